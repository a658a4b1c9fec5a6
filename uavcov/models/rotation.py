"""A finite fleet on scheduled relief, with limited maintenance paths: the kit's own model.

UAVs go round a loop. Each launch holds the one relief slot for H = min(X, S), until the next
launch falls due. The rest of the flight B, a job J on a path and the turn then follow.
"""

import math
from dataclasses import dataclass

import numpy as np

from .. import _checks as check
from .. import formulas
from .._display import Displayed, described
from ..distributions.base import Array
from ..scenario import Scenario
from .assumptions import REPAIR_TIMES, check_scenario
from .first_failure import FirstFailure
from .laps import full_lap, slot_lap
from .sortie import Sortie, mean_sortie
from .stages import FLIGHT, JOB, SLOT, covariances


@dataclass(frozen=True, repr=False)
class Rotation(Displayed):
    """Reliefs never overlap on station, so coverage is `launch_rate` times E[A]."""

    coverage: float = described("share of time with a UAV on station")
    launch_rate: float = described("launches per hour")
    bottleneck: str = described("what limits the launch rate most")
    upper_bound: float = described("the most coverage that the bottleneck allows")
    ceiling: float = described("coverage with unlimited reliefs")


def _mean_slot(s: Scenario) -> float:
    """E[H], which is the time on station that a sortie would give with no transit."""
    failure, planned = FirstFailure(s), s.planned_on_station
    if (rate := failure.rate) is None:
        return failure.hours_unfailed(0, planned)
    return float(formulas.on_station(transit=0, planned_on_station=planned, failure_rate=rate))


def _shortest_intervals(s: Scenario, sortie: Sortie) -> dict[str, float]:
    """The least mean time between launches that each resource allows, by Little's law."""
    return {
        "relief": _mean_slot(s),
        "uavs": (sortie.flight + sortie.job() + s.turn_time) / s.uavs,
        "maintenance_paths": sortie.job() / s.maintenance_paths,
        "max_in_flight": sortie.flight / (s.max_in_flight or math.inf),
    }


def _coverage(sortie: Sortie, interval: float) -> float:
    return min(sortie.on_station / interval, 1.0) if interval else 1.0


def _slot_variability(means: Array, cov: Array, away: Array, fixed: float = 0) -> float:
    """The peakedness (variance over mean) of the number of UAVs away from a busy slot.

    A UAV is away for the stage `away`, plus `fixed` hours.
    """
    slot, job, hours = means @ SLOT, means @ JOB, means @ away + fixed
    own = float(SLOT @ cov @ SLOT / slot**2)
    if hours <= 0:
        return own
    # Rare long jobs add much variance, but they keep few UAVs away.
    lump = JOB @ cov @ JOB / job if away @ JOB and job else 0
    spread = away @ cov @ away / (hours * (hours + lump))
    return max(float(own + (1 - own) * spread - SLOT @ cov @ away / (slot * hours)), 0)


def _path_variability(s: Scenario, means: Array, cov: Array, interval: float) -> float:
    """Kingman's (ca² + cs²) / 2, allowing for short slots that come with long jobs."""
    slot, job = means @ SLOT, means @ JOB
    if job == 0:
        return 0
    mismatch = JOB / job - SLOT / slot
    variability = mismatch @ cov @ mismatch / 2
    if s.queue == "shortest_first":
        # To first order, it cuts waits by the load times the jobs' Gini coefficient. Order
        # matters only to UAVs beyond those on the paths and the first to wait.
        spread = JOB @ cov @ JOB / job**2
        gini = spread / (1 + spread)  # exact for fixed and for exponential jobs
        overtaking = max(s.uavs - s.maintenance_paths - 1, 0) / s.uavs
        load = overtaking * job / s.maintenance_paths / interval
        variability *= 1 - load * gini
    return float(variability)


def _mean_interval(s: Scenario, sortie: Sortie, slot: float, shortest: float) -> float:
    """The mean time between launches, which the bottleneck keeps at `shortest` or more."""
    means, cov = np.array([slot, sortie.flight, sortie.job()]), covariances(s)
    if (airborne := s.max_in_flight or s.uavs) < s.uavs:
        # Places in the air go round a smaller loop of their own. Its pace stands in for the slot.
        variability = _slot_variability(means, cov, FLIGHT - SLOT)
        slot = float(slot_lap(airborne, sortie.flight, slot, variability)) / airborne
    lap = full_lap(
        s.uavs,
        s.maintenance_paths,
        cycle=sortie.flight + sortie.job() + s.turn_time,
        slot=slot,
        job=sortie.job(),
        slot_variability=_slot_variability(means, cov, FLIGHT - SLOT + JOB, s.turn_time),
        path_variability=_path_variability(s, means, cov, shortest),
    )
    return max(lap / s.uavs, shortest)


def _check_variances(s: Scenario) -> None:
    for field in (*REPAIR_TIMES, "logistics_delay", "preventive_time"):
        if (time := getattr(s, field)) is not None and not math.isfinite(time.sd):
            check.warn(
                f"rotation assumes that {field} has a finite variance. "
                "Its answer can be far too low; simulate(scenario) needs no such assumption."
            )


def coverage_limits(scenario: Scenario) -> dict[str, float]:
    """The most long-run coverage that each resource allows; 1 where it sets no limit.

    The keys are "relief", "uavs", "maintenance_paths" and "max_in_flight". These are bounds,
    not approximations, for any distributions and either queue order. They assume that each
    sortie starts as new, `relaunch="once"` and no daily tempo, and do not warn otherwise.
    """
    check.instance("scenario", scenario, Scenario)
    sortie = mean_sortie(scenario)
    intervals = _shortest_intervals(scenario, sortie)
    return {name: _coverage(sortie, interval) for name, interval in intervals.items()}


def rotation(scenario: Scenario) -> Rotation:
    """Long-run coverage by a finite fleet that relieves on schedule and queues for maintenance.

    An approximation from two moments of any distributions. It is exact for one UAV, for fixed
    times, and for many UAVs with no `max_in_flight`. `docs/rotation.md` gives its errors.
    """
    s = scenario
    check_scenario("rotation", s, one_relief=True)
    _check_variances(s)
    sortie = mean_sortie(s)
    intervals = _shortest_intervals(s, sortie)
    bottleneck = max(intervals, key=intervals.__getitem__)
    interval = _mean_interval(s, sortie, intervals["relief"], intervals[bottleneck])
    return Rotation(
        coverage=_coverage(sortie, interval),
        launch_rate=1 / interval,
        bottleneck=bottleneck,
        upper_bound=_coverage(sortie, intervals[bottleneck]),
        ceiling=_coverage(sortie, intervals["relief"]),
    )
