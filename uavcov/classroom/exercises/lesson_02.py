"""The exercises of lesson 02. Students: spoilers."""

import math
from typing import Any

import sympy as sp

import uavcov as uc

from ...examples import (
    GAVER,
    GAVER_SPREADSHEET,
)
from .kinds import Exercise

gamma, rho = sp.symbols("gamma rho", positive=True)


def _fewest(model: Any, s: uc.Scenario, field: str, target: float) -> int:
    return next(n for n in range(1, 99) if model(s.replace(**{field: n})).coverage >= target)


EXERCISES = {
    "2.1": Exercise(
        lambda: _fewest(uc.ample_service, GAVER, "uavs", 0.95),
        "The station is empty only when every UAV is elsewhere.",
        {
            "Shares do not add: independent UAVs overlap.": lambda: math.ceil(
                0.95 / uc.single_uav(GAVER).coverage
            ),
            "That falls just short. Round up.": lambda: (
                _fewest(uc.ample_service, GAVER, "uavs", 0.95) - 1
            ),
        },
    ),
    "2.2": Exercise(
        lambda: 2 * gamma**2 / (rho**2 + 2 * gamma * rho + 2 * gamma**2),
        "Write the three weights with the cut equations, then divide by their sum.",
        {
            "That has a path for each UAV. Here there is one.": lambda: (
                gamma**2 / (gamma + rho) ** 2
            ),
            "With both UAVs up, either one can land.": lambda: (
                gamma**2 / (rho**2 + gamma * rho + gamma**2)
            ),
            "That is a weight. Divide it by the sum of all three.": lambda: 2 * gamma**2 / rho**2,
        },
    ),
    "2.3": Exercise(
        lambda: uc.limited_service(GAVER_SPREADSHEET.replace(uavs=100)).coverage,
        "Try 10, 30 and 100 UAVs in limited_service.",
        {
            "One path cannot keep up with a large fleet.": lambda: 1,
            "That has the exact chance of a repair. The paper approximates it.": lambda: (
                uc.limited_service(
                    GAVER_SPREADSHEET.replace(uavs=100), failure_chance="exact"
                ).coverage
            ),
        },
        0.002,
    ),
}
