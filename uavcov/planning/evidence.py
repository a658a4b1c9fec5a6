"""Whether one design meets a target, on the least evidence that settles it."""

import dataclasses
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .._base.checks import AssumptionWarning
from ..simulation.estimate import Estimate
from ..simulation.results import Simulation
from .kinds import Design, kind_of
from .scenario_kind import DAYS

MEETS, MISSES, STRADDLES, RULED_OUT = "meets", "misses", "too close to call", "ruled out"

CONFIRMING_RUNS = 96  # the fewest replications that can pass a design
# Replications at each look, and the confidence that ends the search there. The early looks
# must be very sure, because looking three times gives chance three tries.
LOOKS = ((16, 0.9999), (CONFIRMING_RUNS, 0.999), (512, 0.95))


@dataclass(frozen=True)
class Evidence:
    """`low` and `high` are a 95% interval, or equal to `value` when that is exact."""

    status: str
    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    replications: int = 0


@lru_cache(maxsize=128)  # a new price or target needs no new simulation
def run_design(design: Design, replications: int, **settings: Any) -> Simulation:
    """A run long enough to stand for the long run, unless `settings` say otherwise."""
    settings |= {"replications": replications, "progress": False}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AssumptionWarning)  # the result's notes keep them
        return kind_of(design).simulate(**settings)


def simulate_design(design: Design, replications: int, **settings: Any) -> Estimate:
    """The target's measure, from `run_design`."""
    estimate = run_design(design, replications, **settings).measures[kind_of(design).measure]
    if not estimate.defined:
        raise ValueError("days in settings must cover a whole day, to see if the tempo is met.")
    return estimate


def weigh(design: Design, target: float, settings: Mapping[str, Any]) -> Evidence:
    """Only a proof or a simulation rejects a design. An approximation never does."""
    if (exact := kind_of(design).exact()) is not None:
        return Evidence(MEETS if exact >= target else MISSES, exact, exact, exact)
    if (bound := min(kind_of(design).limits().values(), default=1.0)) < target:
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
