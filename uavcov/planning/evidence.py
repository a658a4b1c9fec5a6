"""Whether one design meets a target, on the least evidence that settles it."""

import dataclasses
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .._base.checks import AssumptionWarning
from ..fleet import Fleet
from ..models.bounds import availability_limits, coverage_limits
from ..models.first_failure import FirstFailure
from ..models.standby import availability, is_exponential
from ..scenario import DAY, Scenario
from ..simulation.company import simulate
from ..simulation.estimate import Estimate
from ..simulation.fleet import simulate_fleet
from ..simulation.results import Simulation
from .designs import Design

MEETS, MISSES, STRADDLES, RULED_OUT = "meets", "misses", "too close to call", "ruled out"

CONFIRMING_RUNS = 96  # the fewest replications that can pass a design
# Replications at each look, and the confidence that ends the search there. The early looks
# must be very sure, because looking three times gives chance three tries.
LOOKS = ((16, 0.9999), (CONFIRMING_RUNS, 0.999), (512, 0.95))
DAYS = 90  # the least that a replication observes; a Fleet sees 200 cycles


@dataclass(frozen=True)
class Evidence:
    """`low` and `high` are a 95% interval, or equal to `value` when that is exact."""

    status: str
    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    replications: int = 0


def measure_of(design: Design) -> str:
    """What a target refers to. With a daily tempo it is the share of days that reach it."""
    if isinstance(design, Fleet):
        return "availability"
    return "etos" if design.daily_tempo is None else "tempo_met"


def _ages(s: Scenario) -> bool:
    return s.wear and FirstFailure(s).rate is None


def limits(design: Design) -> dict[str, float]:
    """Proven long-run upper bounds, by their cause. Empty where the proofs do not hold."""
    if isinstance(design, Fleet):
        return availability_limits(design)
    if design.flight_crew_hours and design.flight_crew_hours[-1][1] < min(design.endurance, DAY):
        return {"flight_crew_hours": 0.0}  # from the policy's last row on, nothing can launch
    if _ages(design) or design.daily_tempo is not None or design.relaunch != "once":
        return {}
    return coverage_limits(design)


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


@lru_cache(maxsize=128)  # a new price or target needs no new simulation
def run_design(design: Design, replications: int, **settings: Any) -> Simulation:
    """A run long enough to stand for the long run, unless `settings` say otherwise."""
    settings |= {"replications": replications, "progress": False}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)  # the result's notes keep them
        if isinstance(design, Fleet):
            cycle = design.flight_time.mean + design.charge_time.mean
            settings.setdefault("warm_up", 50 * cycle)
            return simulate_fleet(design, **settings)
        slowest = _slowest_days(design)
        lengths: dict[str, Any] = {"warm_up_days": max(30, slowest), "days": max(DAYS, 5 * slowest)}
        return simulate(design, **(lengths | settings))


def simulate_design(design: Design, replications: int, **settings: Any) -> Estimate:
    """The target's measure, from `run_design`."""
    estimate = run_design(design, replications, **settings).measures[measure_of(design)]
    if not estimate.defined:
        raise ValueError("days in settings must cover a whole day, to see if the tempo is met.")
    return estimate


def weigh(design: Design, target: float, settings: Mapping[str, Any]) -> Evidence:
    """Only a proof or a simulation rejects a design. An approximation never does."""
    if isinstance(design, Fleet) and is_exponential(design):
        exact = availability(design).availability
        return Evidence(MEETS if exact >= target else MISSES, exact, exact, exact)
    if (bound := min(limits(design).values(), default=1.0)) < target:
        return Evidence(RULED_OUT, high=bound)
    for replications, confidence in LOOKS:
        estimate = simulate_design(design, replications, **settings)
        sure = dataclasses.replace(estimate, confidence=confidence)
        # Seeing no gap in n days, or cycles, shows only that gaps are rarer than 3 in n.
        provable = 1 - 3 / (replications * DAYS)
        # Sixteen runs can all miss a rare gap, so they may reject a design but not pass it.
        passed = min(sure.low, provable) >= target and replications >= CONFIRMING_RUNS
        status = MEETS if passed else MISSES if sure.high < target else STRADDLES
        if status != STRADDLES:
            break
    return Evidence(status, estimate.mean, min(estimate.low, provable), estimate.high, replications)
