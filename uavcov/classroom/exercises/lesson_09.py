"""The exercises of lesson 09. Students: spoilers."""

import sympy as sp

import uavcov as uc

from .common import RATE_FOR_MEAN, WILDFIRE
from .kinds import Exercise

EXERCISES = {
    "9.1": Exercise(
        lambda: sp.Symbol("d") / sp.Symbol("H"),
        "Differentiate the log-likelihood, and set that to zero.",
        {RATE_FOR_MEAN: lambda: sp.Symbol("H") / sp.Symbol("d")},
    ),
    "9.2": Exercise(
        lambda: (6 + 6 + 1.5 + 6 + 4.5 + 3) / 2,
        "Use the result of exercise 9.1, or fit with family='exponential'.",
        {
            "That drops the flights that did not fail. Their hours count.": lambda: (1.5 + 4.5) / 2,
            "That counts every landing as a failure.": lambda: (6 + 6 + 1.5 + 6 + 4.5 + 3) / 6,
            RATE_FOR_MEAN: lambda: 2 / (6 + 6 + 1.5 + 6 + 4.5 + 3),
        },
        0.05,
    ),
    "9.3": Exercise(
        lambda: uc.rotation(WILDFIRE.replace(uavs=9, logistics_delay=7)).upper_bound,
        "Ask rotation for its upper bound.",
        {
            "That is the ceiling. Here something else binds first.": lambda: (
                uc.relief(WILDFIRE).coverage
            ),
        },
        0.002,
    ),
}
