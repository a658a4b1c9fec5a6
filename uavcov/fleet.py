"""A pool of drones of which some number must fly: the input of the availability models."""

from dataclasses import dataclass
from typing import Any

from ._base import checks as check
from ._base.inputs import Inputs, checked, one_of
from .distributions import Distribution
from .distributions.convert import lifetime, task_time

STANDBY_SHARES = {"cold": 0.0, "hot": 1.0}
STARTS = ("together", "staggered")


def _standby(name: str, value: Any) -> str | float:
    if isinstance(value, str) and value in STANDBY_SHARES:
        return value
    try:
        return check.amount(name, value, most=1)
    except ValueError:
        raise ValueError(
            f"{name} must be 'cold', 'hot' or a number from 0 to 1, not {check.shown(value)}."
        ) from None


def _flight_time(name: str, value: Any) -> Distribution:
    return lifetime(name, task_time(name, value))


@dataclass(frozen=True, kw_only=True, repr=False)
class Fleet(Inputs):
    """Keep `required` of `drones` flying, while landed ones queue for a charger.

    Times are in any one unit. A random time is a distribution, or a bare number for an
    exponential with that mean; it is stored as a `Distribution`.
    """

    required: int = checked(check.count, "drones that must be flying")
    drones: int = checked(check.count, "drones owned")
    flight_time: Any = checked(_flight_time, "time that one charge keeps a drone flying")
    charge_time: Any = checked(task_time, "time that a drone holds a charger")
    chargers: int | None = checked(check.count, "drones that can charge at once", None)
    standby: str | float = checked(_standby, "how fast a waiting spare drains", "cold")
    when_short: str = checked(
        one_of("keep_flying", "suspend"), "what the others do during a gap", "keep_flying"
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.required > self.drones:
            raise ValueError(
                f"required ({self.required}) is more than the drones owned ({self.drones}). "
                "Lower required or add drones."
            )

    @property
    def spares(self) -> int:
        """Drones that can be on the ground with no gap."""
        return self.drones - self.required

    @property
    def standby_share(self) -> float:
        """A spare's drain as a share of a flying drone's: 0 for cold, 1 for hot."""
        return STANDBY_SHARES[self.standby] if isinstance(self.standby, str) else self.standby

    @property
    def usable_chargers(self) -> int:
        """The chargers that drones can fill: one for each drone when `chargers` is not set."""
        return min(self.chargers or self.drones, self.drones)
