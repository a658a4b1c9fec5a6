"""A finite fleet on scheduled relief, with limited maintenance paths: the kit's own model."""

import math
from dataclasses import dataclass

from .. import _checks as check
from .._display import Displayed, described
from ..scenario import Scenario
from .assumptions import check_scenario
from .first_failure import FirstFailure
from .sortie import Sortie, mean_sortie


@dataclass(frozen=True, repr=False)
class Rotation(Displayed):
    """Reliefs never overlap on station, so coverage is `launch_rate` times E[A]."""

    coverage: float = described("share of time with a UAV on station")
    launch_rate: float = described("launches per hour")
    bottleneck: str = described("what limits the launch rate most")
    upper_bound: float = described("the most coverage that the bottleneck allows")
    ceiling: float = described("coverage with unlimited reliefs")


def _shortest_intervals(s: Scenario, sortie: Sortie) -> dict[str, float]:
    """The least mean time between launches that each resource allows."""
    return {
        "relief": FirstFailure(s).hours_unfailed(0, s.planned_on_station),
        "uavs": (sortie.flight + sortie.job() + s.turn_time) / s.uavs,
        "maintenance_paths": sortie.job() / s.maintenance_paths,
        "max_in_flight": sortie.flight / (s.max_in_flight or math.inf),
    }


def _coverage(on_station: float, interval: float) -> float:
    return min(on_station / interval, 1.0) if interval else 1.0


def coverage_limits(scenario: Scenario) -> dict[str, float]:
    """The most long-run coverage that each resource allows, by Little's law."""
    check.instance("scenario", scenario, Scenario)
    sortie = mean_sortie(scenario)
    intervals = _shortest_intervals(scenario, sortie)
    return {name: _coverage(sortie.on_station, hours) for name, hours in intervals.items()}


def rotation(scenario: Scenario) -> Rotation:
    """Coverage by a finite fleet that relieves on schedule and queues for maintenance."""
    s = scenario
    check_scenario("rotation", s, one_relief=True)
    sortie = mean_sortie(s)
    intervals = _shortest_intervals(s, sortie)
    bottleneck = max(intervals, key=intervals.__getitem__)
    interval = intervals[bottleneck]
    return Rotation(
        coverage=_coverage(sortie.on_station, interval),
        launch_rate=1 / interval,
        bottleneck=bottleneck,
        upper_bound=_coverage(sortie.on_station, interval),
        ceiling=_coverage(sortie.on_station, intervals["relief"]),
    )
