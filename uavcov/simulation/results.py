"""What the simulators return: an `Estimate` for each measure."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .._base.checks import known
from .._base.display import Displayed, described
from .estimate import Estimate

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Simulation(Displayed):
    """`confidence` is that of each single interval; `notes` holds any warnings."""

    replications: int
    confidence: float
    notes: tuple[str, ...] = ()
    _hidden: frozenset[str] = frozenset()  # measures of features that are switched off

    @property
    def measures(self) -> dict[str, Estimate]:
        return {name: value for name, value in vars(self).items() if isinstance(value, Estimate)}

    def table(self, *names: str) -> "pd.DataFrame":
        """The mean and interval of the named measures, or of all."""
        import pandas as pd

        alias = ["coverage"] if hasattr(self, "coverage") else []
        known(type(self).__name__, names, [*self.measures, *alias])
        picked = {name: getattr(self, name) for name in names or self.measures}
        rows = {name: (e.mean, e.low, e.high) for name, e in picked.items()}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["mean", "low", "high"])

    def _title(self) -> str:
        return f"{self.replications:,} replications: mean ({100 * self.confidence:.4g}% interval)"

    def _rows(self) -> list[tuple[str, str, str]]:
        return [row for row in super()._rows() if row[0] not in self._hidden]


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class CompanySimulation(Simulation):
    """The measures of Heath (1999), Tables 4, 15 and A-2, then gaps and the UAVs' hours."""

    etos: Estimate = described("coverage: share of time with at least one UAV on station")
    summed_etos: Estimate = described("the same, counting overlapping hours twice")
    sorties: Estimate = described("launches in the observed days")
    sorties_per_day: Estimate = described("launches a day")
    queue_wait: Estimate = described("hours that a job waits for a path")
    maintenance_time: Estimate = described("hours that a job holds a path")
    service_ratio: Estimate = described("share of jobs with a scheduled service")
    nmc_time: Estimate = described("hours from a failure to the end of its maintenance")
    unavailable_time: Estimate = described("hours from a failure to the start of it")
    failure_free_flight: Estimate = described("hours of a sortie flown before any failure")
    tempo_met: Estimate = described("share of days that reach the daily tempo")
    hours_to_tempo: Estimate = described("hours from midnight to reach it, on those days")
    down_time: Estimate = described("hours left once all is maintained, on days that get so far")
    recovery_met: Estimate = described("share of recovery days that reach their tempo")
    hours_to_recovery: Estimate = described("hours from midnight to reach it, on those days")
    recovery_down_time: Estimate = described("hours left once all is maintained, likewise")
    stranded: Estimate = described("UAVs left with a job longer than the crew's day")
    gaps_per_day: Estimate = described("breaks in wanted coverage, a day")
    gap_length: Estimate = described("hours of such a break")
    longest_gap: Estimate = described("hours of a replication's longest break")
    share_ready: Estimate = described("share of a UAV's hours: ready and waiting")
    share_ingress: Estimate = described("flying out")
    share_on_station: Estimate = described("on station")
    share_egress: Estimate = described("flying home")
    share_queue: Estimate = described("waiting for a path")
    share_maintenance: Estimate = described("on a path")
    share_turn: Estimate = described("being turned round")

    @property
    def coverage(self) -> Estimate:
        """`etos`, under the name that the formulas use."""
        return self.etos


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class FleetSimulation(Simulation):
    """Times are in the fleet's own unit."""

    availability: Estimate = described("share of time with the required drones flying")
    mtbf: Estimate = described("mean up time: time whole, per gap")
    mdt: Estimate = described("mean down time: length of a gap")
    mission_success: Estimate = described("chance of no gap in the whole duration")
    gaps: Estimate = described("gaps in the duration")
    longest_gap: Estimate = described("length of a replication's longest gap")
