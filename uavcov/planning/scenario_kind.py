"""What planning asks of a `Scenario`."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from ..models.bounds import coverage_limits
from ..models.first_failure import FirstFailure
from ..models.rotation import rotation
from ..scenario import DAY, Scenario
from ..simulation.company import simulate
from ..simulation.results import Simulation

if TYPE_CHECKING:
    from .prices import Prices

DAYS = 90  # the least that a replication observes


@dataclass(frozen=True)
class ScenarioKind:
    design: Scenario

    SETTINGS = ("days", "warm_up_days", "seed", "workers")
    LAST_RESORT = "move the base closer or make the aircraft more reliable"
    model: ClassVar[Any] = staticmethod(rotation)

    @property
    def aircraft(self) -> int:
        return self.design.uavs

    @property
    def times(self) -> tuple[float, float]:
        """The endurance, and the work that can be made faster."""
        return self.design.endurance, self.design.repair_time.mean

    @property
    def measure(self) -> str:
        """What a target refers to. With a daily tempo it is the share of days that reach it."""
        return "etos" if self.design.daily_tempo is None else "tempo_met"

    def bays(self, prices: "Prices") -> tuple[int, float]:
        """The number of paths, and the price of each."""
        if prices.charger and not prices.path:
            raise ValueError("A Scenario has paths: price path, or they would count as free.")
        return self.design.maintenance_paths, prices.path

    def exact(self) -> float | None:
        return None

    def formula(self) -> float:
        return math.nan if self.measure == "tempo_met" else rotation(self.design).coverage

    def limits(self) -> dict[str, float]:
        """Proven long-run upper bounds, by their cause. Empty where the proofs do not hold."""
        s = self.design
        if s.flight_crew_hours and s.flight_crew_hours[-1][1] < min(s.endurance, DAY):
            return {"flight_crew_hours": 0.0}  # from the policy's last row on, nothing can launch
        if _ages(s) or s.daily_tempo is not None or s.relaunch != "once":
            return {}
        return coverage_limits(s)

    def generous(self, plenty: int) -> dict[str, Any]:
        lifted = dict.fromkeys(["max_in_flight", "maintenance_crew_hours", "flight_crew_hours"])
        return {"uavs": plenty, "maintenance_paths": plenty} | lifted

    def simulate(self, **settings: Any) -> Simulation:
        slowest = _slowest_days(self.design)
        lengths: dict[str, Any] = {"warm_up_days": max(30, slowest), "days": max(DAYS, 5 * slowest)}
        return simulate(self.design, **(lengths | settings))


def _ages(s: Scenario) -> bool:
    return s.wear and FirstFailure(s).rate is None


def _slowest_days(s: Scenario) -> int:
    """About how long the fleet takes to show every side of itself, up to two years.

    That is a service and a worn-out life for each UAV in turn, a long repair, a surge and
    the last row of the flight policy.
    """
    flight_hours = [s.service_interval or 0]
    if _ages(s):
        flight_hours.append(min(float(part.quantile(0.5)) for part in FirstFailure(s).parts))
    hours = s.uavs * max(flight_hours) + (s.service_time or 0) + 3 * s.repair_time.mean
    last_row = s.flight_crew_hours[-1][0] if s.flight_crew_hours else 0
    return math.ceil(min(max(hours / DAY, s.surge_days or 0, last_row), 730))
