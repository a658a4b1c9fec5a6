"""The cheapest design that meets a target."""

import itertools
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .. import _checks as check
from .._display import Displayed, described, rounded
from ..fleet import Fleet
from ..models.rotation import rotation
from ..models.standby import availability
from ..simulation.estimate import Estimate
from .designs import Design, grid
from .evidence import (
    LOOKS,
    MEETS,
    RULED_OUT,
    STRADDLES,
    Evidence,
    limits,
    measure_of,
    simulate_design,
    weigh,
)
from .prices import Prices

if TYPE_CHECKING:
    import pandas as pd

SETTINGS = ("days", "warm_up_days", "seed", "workers")
FLEET_SETTINGS = ("duration", "warm_up", "seed", "workers")

_MENDS = {
    "uavs": "try more uavs",
    "maintenance_paths": "try more maintenance_paths or shorter jobs",
    "max_in_flight": "allow more in flight",
    "drones": "try more drones or faster charging",
    "chargers": "try more chargers or faster charging",
}


@dataclass(frozen=True)
class Candidate:
    changes: dict[str, Any]
    design: Design
    cost: float
    evidence: Evidence

    def __str__(self) -> str:
        return _listed(self.changes)


def _listed(changes: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}={rounded(value)}" for name, value in changes.items()) or "the base"


@dataclass(frozen=True, repr=False, eq=False)
class Recommendation(Displayed):
    """`design` is None when nothing was shown to meet the target; `notes` then say why."""

    design: Design | None
    choice: str = described("the cheapest design shown to meet the target")
    cost: float = described("its cost")
    formula: float = described("by rotation, or for a Fleet by the exponential chain")
    simulated: Estimate | None = described("by simulation, with a 95% interval")
    notes: tuple[str, ...] = ()
    _candidates: tuple[Candidate, ...] = ()

    def table(self) -> "pd.DataFrame":
        """Every design weighed, cheapest first. One that was ruled out has its bound as `high`."""
        import pandas as pd

        return pd.DataFrame(
            c.changes | {"cost": c.cost} | vars(c.evidence) for c in self._candidates
        )


def _formula(design: Design) -> float:
    """Shown only beside the simulation that checks it, so its warnings would add nothing."""
    if measure_of(design) == "tempo_met":
        return math.nan
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", check.AssumptionWarning)
        if isinstance(design, Fleet):
            return availability(design).availability
        return rotation(design).coverage


def _why_none(candidates: list[Candidate], target: float) -> str:
    weighed = [c for c in candidates if c.evidence.status != RULED_OUT]
    if weighed:
        best = max(weighed, key=lambda c: c.evidence.value)
        text = f"No design was shown to reach {target:g}. The best, {best}, gives "
        text += f"{rounded(best.evidence.value)}."
    else:
        best = max(candidates, key=lambda c: c.evidence.high)
        text = f"No design here can reach {target:g}: none can pass {rounded(best.evidence.high)}."
    ceiling = max(limits(c.design).get("relief", math.inf) for c in candidates)
    if ceiling < target:
        return (
            f"{text} The ceiling for any fleet under this launch rule is {rounded(ceiling)}: "
            "move the base closer or make the aircraft more reliable."
        )
    bounds = {cause: bound for cause, bound in limits(best.design).items() if cause != "relief"}
    if not bounds:
        return text
    cause = min(bounds, key=bounds.__getitem__)
    return f"{text} The bottleneck is {cause}: {_MENDS[cause]}."


def _close_calls(candidates: list[Candidate], below: float) -> list[str]:
    close = [c for c in candidates if c.evidence.status == STRADDLES and c.cost < below]
    notes = [
        f"Too close to call: {c} costs {rounded(c.cost)}, and its interval "
        f"({rounded(c.evidence.low)} to {rounded(c.evidence.high)}) straddles the target."
        for c in close[:3]
    ]
    return notes + [f"So do {len(close) - 3} more: see table()."] * (len(close) > 3)


def cheapest(
    base: Design,
    target: float,
    prices: Prices,
    *,
    settings: Mapping[str, Any] | None = None,
    **choices: Any,
) -> Recommendation:
    """Search the combinations of `choices`, such as `uavs=range(1, 9)`, from the cheapest up.

    `target` is long-run coverage for a Scenario (with a daily tempo, the share of days that
    reach it) and availability for a Fleet. Formulas rule out what provably falls short, and
    simulation judges the rest: a design meets the target when its whole interval does.
    `settings` may change the simulator's run length, warm-up, seed and workers.
    """
    target, settings = check.share("target", target), settings or {}
    check.instance("prices", prices, Prices)
    check.known("settings", settings, FLEET_SETTINGS if isinstance(base, Fleet) else SETTINGS)
    combinations = grid(base, choices)
    priced = [
        (prices.cost(d, base), changes, d) for changes, d in combinations if not isinstance(d, str)
    ]
    if not priced:
        raise ValueError(f"None of these choices makes a design: {combinations[0][1]}")

    candidates: list[Candidate] = []
    for cost, equals in itertools.groupby(sorted(priced, key=lambda p: p[0]), key=lambda p: p[0]):
        here = [Candidate(changes, d, cost, weigh(d, target, settings)) for _, changes, d in equals]
        candidates += here
        if passed := [c for c in here if c.evidence.status == MEETS]:
            best = max(passed, key=lambda c: c.evidence.value)
            runs = best.evidence.replications or LOOKS[1][0]
            return Recommendation(
                design=best.design,
                choice=str(best),
                cost=cost,
                formula=_formula(best.design),
                simulated=simulate_design(best.design, runs, **settings),
                notes=tuple(_close_calls(candidates, cost)),
                _candidates=tuple(candidates),
            )
    notes = (_why_none(candidates, target), *_close_calls(candidates, math.inf))
    return Recommendation(None, "none", math.nan, math.nan, None, notes, tuple(candidates))
