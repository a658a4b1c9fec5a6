"""Every event of one replication."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .._base import checks as check
from .._base.display import Displayed, described
from ..models.timeline import Spell
from ..scenario import DAY, Scenario
from .company import check_company, most_sorties
from .runner import MAX_REPLICATIONS
from .streams import GROUP, blocks

if TYPE_CHECKING:
    import pandas as pd

MAX_SORTIES = 1_000_000

# The activity that each event begins.
_BEGINS = {
    "launch": "ingress",
    "perform_mission": "on_station",
    "mission_aborted": "egress",
    "mission_incomplete": "egress",
    "egress": "egress",
    "recall": "egress",
    "land": "queue",
    "start_maintenance": "maintenance",
    "end_maintenance": "turn",
    "end_turn": "ready",
}


@dataclass(frozen=True, repr=False)
class Trace(Displayed):
    """`events` holds (hour, event, UAV number from 0), with None for the company's own events."""

    hours: float = described("hours simulated")
    uavs: int = described("UAVs in the company")
    coverage: float = described("share of those hours with a UAV on station")
    events: tuple[tuple[float, str, int | None], ...] = ()

    def table(self) -> "pd.DataFrame":
        """One row for each event, in the order in which they ran."""
        import pandas as pd

        return pd.DataFrame(self.events, columns=["hour", "event", "uav"]).astype({"uav": "Int64"})

    @property
    def spells(self) -> tuple[Spell, ...]:
        """Each UAV's activities, named as in the `share_` measures."""
        current = dict.fromkeys(range(self.uavs), ("ready", 0.0))
        spells = []
        for hour, event, uav in self.events:
            if uav is not None and event in _BEGINS:
                spells.append(Spell(uav, *current[uav], hour))
                current[uav] = (_BEGINS[event], hour)
        spells += [Spell(uav, *last, self.hours) for uav, last in current.items()]
        return tuple(spell for spell in spells if spell.end > spell.start)


def trace(scenario: Scenario, days: float = 3, seed: int = 1, replication: int = 0) -> Trace:
    """Replay one replication of `simulate(scenario, days, seed=seed)`, counting from 0."""
    s = scenario
    days = check.positive("days", days)
    check_company(s, days)
    if most_sorties(s, days) > MAX_SORTIES:
        raise ValueError(f"A trace is limited to {MAX_SORTIES:,} sorties. Lower days.")
    replication = check.count("replication", replication, least=0, most=MAX_REPLICATIONS)
    group, lane = divmod(replication, GROUP)

    from .company_run import CompanyRun, load_engine, sources
    from .engine.state import EVENTS

    load_engine()
    whole_blocks = blocks(sources(s), check.seed(seed), group)
    own_rows = (tuple(draws[lane : lane + 1] for draws in block) for block in whole_blocks)
    run = CompanyRun(s, 0, days, 1, trace=True).run(own_rows)
    events = tuple(
        (hour, EVENTS[int(event)], int(uav) if uav >= 0 else None)
        for hour, event, uav in np.concatenate(run.trace).tolist()
    )
    return Trace(DAY * days, s.uavs, float(run.measures()["etos"][0]), events)
