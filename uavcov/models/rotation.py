"""A finite fleet on scheduled relief, with limited maintenance paths: the kit's own model.

UAVs go round a loop. Each launch holds the one relief slot for H = min(X, S), until the next
launch falls due. The rest of the flight B, a job J on a path and the turn then follow.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .._base import checks as check
from .._base.display import Displayed, described
from ..distributions.base import Array
from ..scenario import Scenario
from .assumptions import REPAIR_TIMES, check_scenario
from .bounds import coverage_at, shortest_intervals
from .laps import full_lap, slot_lap
from .sortie import mean_sortie
from .stages import FLIGHT, JOB, SLOT, Outcomes, outcomes

_HORIZON = 100  # the sortie of each UAV at which to ask whether the fleet is still in step
_NEGLIGIBLE = 1e-7  # a share of time too small to be worth another solution of the queues


@dataclass(frozen=True, repr=False)
class Rotation(Displayed):
    """Reliefs never overlap on station, so coverage is `launch_rate` times E[A]."""

    coverage: float = described("share of time with a UAV on station")
    launch_rate: float = described("launches per hour")
    bottleneck: str = described("what limits the launch rate most")
    upper_bound: float = described("the most coverage that the bottleneck allows")
    ceiling: float = described("coverage with unlimited reliefs")
    notes: tuple[str, ...] = ()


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


def _launch_rates(s: Scenario, means: Array, cov: Array) -> Iterator[float]:
    """Launch rates from two moments: of the whole fleet, then with a UAV and a path fewer, ..."""
    slot, flight, job = means
    cycle = flight + job + s.turn_time
    slot_variability = _slot_variability(means, cov, FLIGHT - SLOT + JOB, s.turn_time)
    for uavs, paths in zip(range(s.uavs, 0, -1), range(s.maintenance_paths, 0, -1), strict=False):
        pace, airborne = slot, s.max_in_flight or uavs
        if airborne < uavs:
            # Places in the air go round a smaller loop, whose pace stands in for the slot.
            variability = _slot_variability(means, cov, FLIGHT - SLOT)
            pace = float(slot_lap(airborne, flight, slot, variability)) / airborne
        shortest = max(slot, cycle / uavs, job / paths, flight / airborne)
        lap = full_lap(
            uavs,
            paths,
            cycle=cycle,
            slot=pace,
            job=job,
            slot_variability=slot_variability,
            path_variability=_path_variability(s, means, cov, shortest),
        )
        yield 1 / max(lap / uavs, shortest)


def _random_interval(s: Scenario, means: Array, ways: Outcomes) -> float:
    """The mean time between launches if long jobs fall at random.

    Two moments cannot tell how long a rare job lasts. Once the fleet has gone round, the rest of
    such a job is an outage instead: the others carry on with one UAV and one path fewer.
    """
    slot, flight, job = means
    cut, kept = ways.cut_at(max((s.uavs - 1) * slot, flight + s.turn_time, job))
    means, cov, outage = np.array([slot, flight, job * kept]), cut.covariances(), job * (1 - kept)
    # Outages are a birth-death chain. Erlang's recursion adds its states one at a time: `share`
    # is the newest state's share of time, and `mean_rate` the launch rate over all so far.
    share, mean_rate = 1.0, 0.0
    for outages, rate in enumerate(_launch_rates(s, means, cov)):
        mean_rate += share * rate
        odds = share * rate * outage / (outages + 1)
        share, mean_rate = odds / (1 + odds), mean_rate / (1 + odds)
        if share < _NEGLIGIBLE:
            break
    return float(1 / mean_rate)


def _synchrony(s: Scenario, ways: Outcomes) -> float:
    """1 if every UAV's service falls due in the same lap, and 0 if they fall independently.

    Failures cut flights short, so each UAV's flight hours drift like a random walk round a circle
    of one service interval. This is the mean cosine of that drift, multiplied over the fleet.
    """
    if s.uavs == 1 or not s.service_interval:
        return 0
    drift = _HORIZON * FLIGHT @ ways.covariances() @ FLIGHT
    return math.exp(-2 * math.pi**2 * s.uavs * drift / s.service_interval / s.service_interval)


def _batch_interval(s: Scenario, means: Array, ways: Outcomes) -> float:
    """The mean time between launches if all UAVs come to one path for service in the same lap."""
    extra = max((s.service_time or 0) - s.preventive_time.mean, 0)
    due = ways.chance @ ways.serviced
    usual = (means - JOB * due * extra).clip(0)
    pace = _random_interval(s, usual, replace(ways, job=(ways.job - ways.serviced * extra).clip(0)))
    # Counted from the batch's first launch, its last UAV is wanted again 2N - 1 launches later.
    ready = usual @ FLIGHT + s.uavs * (usual @ JOB + extra) + s.turn_time
    late = max(ready - (2 * s.uavs - 1) * pace, 0)
    return float(pace + due * late / s.uavs)


def _mean_interval(s: Scenario, means: Array, ways: Outcomes, synchrony: float) -> float:
    interval = _random_interval(s, means, ways)
    # A UAV that overtakes another gains a sortie on it, so only a strict order keeps the step.
    in_order = s.maintenance_paths == 1 and (s.queue == "fifo" or s.uavs == 2)
    if in_order and synchrony > _NEGLIGIBLE:
        # A gain is left out: more paths get no such credit, so one more could seem to hurt.
        interval += synchrony * max(_batch_interval(s, means, ways) - interval, 0)
    return interval


def _notes(s: Scenario, slot: float, synchrony: float) -> tuple[str, ...]:
    if synchrony < 0.5 or (s.service_time or 0) <= slot:
        return ()
    return (
        "These sorties vary little in length, so long services fall in a pattern. Coverage "
        "depends on that pattern and can be off by more than 0.06: confirm it with "
        "simulate(scenario).",
    )


def _check_variances(s: Scenario) -> None:
    for field in (*REPAIR_TIMES, "logistics_delay", "preventive_time"):
        if (time := getattr(s, field)) is not None and not math.isfinite(time.sd):
            check.warn(
                f"rotation assumes that {field} has a finite variance. "
                "Its answer can be far too low; simulate(scenario) needs no such assumption."
            )


def rotation(scenario: Scenario) -> Rotation:
    """Long-run coverage by a finite fleet that relieves on schedule and queues for maintenance.

    An approximation for any distributions. It is exact for one UAV and for identical sorties.
    Many UAVs with no `max_in_flight` reach `upper_bound`, unless their services stay in step.
    `docs/rotation.md` gives its errors, and `notes` says when to confirm it by simulation.
    """
    s = scenario
    check_scenario("rotation", s, one_relief=True)
    _check_variances(s)
    sortie = mean_sortie(s)
    intervals = shortest_intervals(s, sortie)
    bottleneck = max(intervals, key=intervals.__getitem__)
    means, ways = np.array([intervals["relief"], sortie.flight, sortie.job()]), outcomes(s)
    synchrony = _synchrony(s, ways)
    interval = max(_mean_interval(s, means, ways, synchrony), intervals[bottleneck])
    return Rotation(
        coverage=coverage_at(sortie, interval),
        launch_rate=1 / interval,
        bottleneck=bottleneck,
        upper_bound=coverage_at(sortie, intervals[bottleneck]),
        ceiling=coverage_at(sortie, intervals["relief"]),
        notes=_notes(s, intervals["relief"], synchrony),
    )
