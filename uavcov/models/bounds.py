"""Proven bounds: the most that each resource allows, whatever the distributions."""

import math

from .. import formulas
from .._base import checks as check
from ..fleet import Fleet
from ..scenario import Scenario
from .first_failure import FirstFailure
from .sortie import Sortie, mean_sortie


def _mean_slot(s: Scenario) -> float:
    """E[H], which is the time on station that a sortie would give with no transit."""
    failure, planned = FirstFailure(s), s.planned_on_station
    if (rate := failure.rate) is None:
        return failure.hours_unfailed(0, planned)
    return float(formulas.on_station(transit=0, planned_on_station=planned, failure_rate=rate))


def shortest_intervals(s: Scenario, sortie: Sortie) -> dict[str, float]:
    """The least mean time between launches that each resource allows, by Little's law."""
    return {
        "relief": _mean_slot(s),
        "uavs": (sortie.flight + sortie.job() + s.turn_time) / s.uavs,
        "maintenance_paths": sortie.job() / s.maintenance_paths,
        "max_in_flight": sortie.flight / (s.max_in_flight or math.inf),
    }


def coverage_at(sortie: Sortie, interval: float) -> float:
    return min(sortie.on_station / interval, 1.0) if interval else 1.0


def coverage_limits(scenario: Scenario) -> dict[str, float]:
    """The most long-run coverage that each resource allows; 1 where it sets no limit.

    The keys are "relief", "uavs", "maintenance_paths" and "max_in_flight". These are bounds,
    not approximations, for any distributions and either queue order. They assume that each
    sortie starts as new, `relaunch="once"` and no daily tempo, and do not warn otherwise.
    """
    check.instance("scenario", scenario, Scenario)
    sortie = mean_sortie(scenario)
    intervals = shortest_intervals(scenario, sortie)
    return {name: coverage_at(sortie, interval) for name, interval in intervals.items()}


def availability_limits(f: Fleet) -> dict[str, float]:
    """For any distributions: the most flying that the drones, or the chargers, can sustain.

    Each is a multiple of the flying required, so availability can exceed neither.
    """
    flight, charge = f.flight_time.mean, f.charge_time.mean
    return {
        "drones": f.drones * flight / (flight + charge) / f.required,
        "chargers": f.usable_chargers * flight / charge / f.required if charge else math.inf,
    }
