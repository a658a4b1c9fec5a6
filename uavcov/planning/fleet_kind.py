"""What planning asks of a `Fleet`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

from ..fleet import Fleet
from ..models.bounds import availability_limits
from ..models.standby import availability, is_exponential
from ..simulation.fleet import simulate_fleet
from ..simulation.results import Simulation

if TYPE_CHECKING:
    from .prices import Prices


@dataclass(frozen=True)
class FleetKind:
    design: Fleet

    SETTINGS = ("duration", "warm_up", "seed", "workers")
    LAST_RESORT = "shorten the charge or lengthen the flight"
    model: ClassVar[Any] = staticmethod(availability)
    measure = "availability"

    @property
    def aircraft(self) -> int:
        return self.design.drones

    @property
    def times(self) -> tuple[float, float]:
        """The endurance, and the work that can be made faster."""
        return self.design.flight_time.mean, self.design.charge_time.mean

    def bays(self, prices: "Prices") -> tuple[int, float]:
        """The number of chargers, and the price of each."""
        if prices.path and not prices.charger:
            raise ValueError("A Fleet has chargers: price charger, or they would count as free.")
        return self.design.chargers or self.design.drones, prices.charger

    def exact(self) -> float | None:
        return self.formula() if is_exponential(self.design) else None

    def formula(self) -> float:
        return availability(self.design).availability

    def limits(self) -> dict[str, float]:
        return availability_limits(self.design)

    def generous(self, plenty: int) -> dict[str, Any]:
        return {"drones": plenty, "chargers": None}

    def simulate(self, **settings: Any) -> Simulation:
        settings.setdefault("warm_up", 50 * sum(self.times))
        return simulate_fleet(self.design, **settings)
