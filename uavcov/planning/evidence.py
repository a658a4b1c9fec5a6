"""Whether one design meets a target, on the least evidence that settles it."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ..fleet import Fleet
from ..models.first_failure import FirstFailure
from ..models.rotation import coverage_limits
from ..models.standby import availability, availability_limits, is_exponential
from ..simulation.company import simulate
from ..simulation.estimate import Estimate
from ..simulation.fleet import simulate_fleet
from .designs import Design

MEETS, MISSES, STRADDLES, RULED_OUT = "meets", "misses", "too close to call", "ruled out"

# Replications at each look, and the confidence that ends the search there. The early looks
# must be very sure, because looking three times gives chance three tries.
LOOKS = ((16, 0.9999), (96, 0.999), (512, 0.95))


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


def limits(design: Design) -> dict[str, float]:
    """Proven long-run upper bounds, by their cause. Empty where the proofs do not hold."""
    if isinstance(design, Fleet):
        return availability_limits(design)
    ages = design.wear and FirstFailure(design).rate is None
    if ages or design.daily_tempo is not None or design.relaunch != "once":
        return {}
    return coverage_limits(design)


@lru_cache(maxsize=512)  # a new price or target needs no new simulation
def simulate_design(design: Design, replications: int, **settings: Any) -> Estimate:
    """The target's measure in the long run: after a warm-up, unless `settings` say otherwise."""
    settings |= {"replications": replications, "progress": False}
    if isinstance(design, Fleet):
        settings.setdefault("warm_up", 50 * (design.flight_time.mean + design.charge_time.mean))
        return simulate_fleet(design, **settings).availability
    settings.setdefault("warm_up_days", 30)
    return simulate(design, **settings).measures[measure_of(design)]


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
        # Sixteen runs can all miss a rare gap, so they may reject a design but not pass it.
        passed = sure.low >= target and replications > LOOKS[0][0]
        status = MEETS if passed else MISSES if sure.high < target else STRADDLES
        if status != STRADDLES:
            break
    return Evidence(status, estimate.mean, estimate.low, estimate.high, replications)
