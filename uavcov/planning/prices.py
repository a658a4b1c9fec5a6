"""What a design costs."""

from dataclasses import dataclass

from .._base import checks as check
from .._base.inputs import Inputs, checked
from .kinds import Design, kind_of


@dataclass(frozen=True, kw_only=True, repr=False)
class Prices(Inputs):
    """Prices in any one currency. The last two are upgrades on a base design.

    In a `Scenario`, endurance is `endurance` and the work made faster is `repair_time`.
    In a `Fleet` they are `flight_time` and `charge_time`, in the fleet's own unit.
    """

    drone: float = checked(check.amount, "each drone or UAV")
    charger: float = checked(check.amount, "each charger of a Fleet", 0.0)
    path: float = checked(check.amount, "each maintenance path of a Scenario", 0.0)
    longer_endurance: float = checked(check.amount, "each drone, per unit of time gained", 0.0)
    faster_service: float = checked(check.amount, "each charger or path, per unit saved", 0.0)

    def cost(self, design: Design, base: Design | None = None) -> float:
        """The price of `design`. Falling short of `base` earns no refund."""
        kind = kind_of(design, "design")
        base = design if base is None else base
        check.instance("base", base, type(design))
        drones, (bays, bay) = kind.aircraft, kind.bays(self)
        (endurance, service), (base_endurance, base_service) = kind.times, kind_of(base).times
        each_drone = self.drone + self.longer_endurance * max(endurance - base_endurance, 0)
        each_bay = bay + self.faster_service * max(base_service - service, 0)
        return float(f"{drones * each_drone + bays * each_bay:.12g}")  # so that equal costs tie
