"""One station to keep covered: the input of every coverage formula and of `simulate`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ._base import checks as check
from ._base.inputs import Inputs, checked, one_of
from .distributions.convert import lifetime, task_time

DAY = 24.0


def _hours_a_day(name: str, value: Any) -> float:
    return check.positive(name, value, most=DAY)


def _hours_or_rest(name: str, value: Any) -> float:
    return check.amount(name, value, most=DAY)


def _policy(name: str, value: Any) -> tuple[tuple[int, float], ...]:
    """Rows of (first day, hours a day). One number is a single row."""
    if isinstance(value, Mapping):
        value = list(value.items())
    if not isinstance(value, list | tuple):
        return ((1, _hours_a_day(name, value)),)
    form = f"{name} must be hours a day, or (first day, hours) rows such as [(1, 14), (8, 8)]"
    if not value or not all(isinstance(row, list | tuple) and len(row) == 2 for row in value):
        raise ValueError(f"{form}, not {check.shown(value)}.")
    rows = tuple(
        (check.count(f"{name}: a first day", day), _hours_or_rest(name, hours))
        for day, hours in value
    )
    days = [day for day, _ in rows]
    if days[0] != 1 or days != sorted(set(days)):
        raise ValueError(f"{form}: start at day 1 and let the days rise.")
    return rows


@dataclass(frozen=True, kw_only=True, repr=False)
class Scenario(Inputs):
    """UAVs that fly out to one station, watch it, fly home and are maintained.

    All times are in hours. A random time is a distribution, or a bare number for an
    exponential with that mean; it is stored as a `Distribution`.
    """

    transit: float = checked(check.amount, "hours from base to station, one way")
    endurance: float = checked(check.positive, "hours of a full sortie, launch to landing")
    time_to_failure: Any = checked(lifetime, "flight hours until a failure ends the mission")
    repair_time: Any = checked(task_time, "hours to repair such a failure")
    uavs: int = checked(check.count, "UAVs owned", 1)
    maintenance_paths: int = checked(check.count, "UAVs that can be worked on at once", 1)
    max_in_flight: int | None = checked(check.count, "UAVs that can be airborne at once", None)
    logistics_delay: Any = checked(task_time, "hours added to every maintenance job", 0)
    preventive_time: Any = checked(task_time, "hours of a job with no repair or service", 0)
    turn_time: float = checked(check.amount, "hours of preparation after maintenance", 0.0)
    sensor_time_to_failure: Any = checked(lifetime, "flight hours until the sensor fails", None)
    sensor_repair_time: Any = checked(task_time, "hours to repair the sensor", None)
    minor_fault_interval: float | None = checked(
        check.positive, "mean flight hours between faults that do not end a sortie", None
    )
    minor_fault_time: float | None = checked(check.amount, "hours to fix each minor fault", None)
    service_interval: float | None = checked(
        check.positive, "flight hours between scheduled services", None
    )
    service_time: float | None = checked(check.amount, "hours of a scheduled service", None)
    queue: str = checked(one_of("fifo", "shortest_first"), "order of maintenance jobs", "fifo")
    wear: bool = checked(check.flag, "remaining life carries over between sorties", False)
    relaunch: str = checked(
        one_of("once", "every_failure"), "whether a late failure launches a second relief", "once"
    )
    daily_tempo: float | None = checked(_hours_a_day, "hours of coverage wanted each day", None)
    surge_days: int | None = checked(check.count, "days at that tempo before a recovery day", None)
    recovery_tempo: float | None = checked(
        _hours_or_rest, "hours of coverage wanted on a recovery day", None
    )
    maintenance_crew_hours: float | None = checked(
        _hours_a_day, "hours the maintenance crew may work each day", None
    )
    flight_crew_hours: Any = checked(
        _policy, "(first day, hours a day) that the ground-control crew may fly", None
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.planned_on_station <= 0:
            raise ValueError(
                f"transit ({self.transit:g} h) must be under half the endurance "
                f"({self.endurance:g} h), or no time is left on station. "
                "Shorten the transit or raise the endurance."
            )
        for given, needed in _NEEDS:
            # A time without its interval is harmless: it lets one field switch a feature off.
            if getattr(self, given) is not None and getattr(self, needed) is None:
                raise ValueError(f"{given} needs {needed} too: set it, or leave both out.")

    def _notes(self) -> list[str]:
        return [
            f"{needed} has no effect without {switch}."
            for switch, needed in _NEEDS
            if needed != "daily_tempo" and getattr(self, switch) is None and getattr(self, needed)
        ]

    @property
    def planned_on_station(self) -> float:
        """S: the hours on station of a sortie with no failure."""
        return self.endurance - 2 * self.transit


_NEEDS = [
    ("sensor_time_to_failure", "sensor_repair_time"),
    ("minor_fault_interval", "minor_fault_time"),
    ("service_interval", "service_time"),
    ("surge_days", "daily_tempo"),
    ("surge_days", "recovery_tempo"),
]
