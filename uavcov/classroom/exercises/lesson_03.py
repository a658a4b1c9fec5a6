"""The exercises of lesson 03. Students: spoilers."""

import math

import sympy as sp

import uavcov as uc

from ...derivations import relief
from ...derivations.symbols import T, lam
from ...examples import (
    GAVER,
)
from .common import RATE_FOR_MEAN, inverse
from .kinds import Exercise

EXERCISES = {
    "3.1": Exercise(
        lambda: relief.ingress_failures(),
        "Write an equation with the unknown on both sides, as for E[L].",
        {
            "The second relief can fail too, and the third.": lambda: 1 - sp.exp(-lam * T),
            "Count only the launches that fail.": lambda: sp.exp(lam * T),
            RATE_FOR_MEAN: lambda: inverse(relief.ingress_failures()),
        },
    ),
    "3.2": Exercise(
        lambda: -2 / math.log(0.95),
        "Set the ceiling equal to the target, and solve.",
        {
            RATE_FOR_MEAN: lambda: -math.log(0.95) / 2,
            "Only the flight out leaves the station empty.": lambda: -4 / math.log(0.95),
        },
        0.1,
    ),
    "3.3": Exercise(
        lambda: uc.relief(GAVER.replace(time_to_failure=uc.Weibull(shape=2, mean=25))).coverage,
        "Give the scenario a Weibull time to failure, and ask relief.",
        {
            "That ceiling holds only for exponential failures.": lambda: uc.relief(GAVER).coverage,
            "25 hours is the mean, not the scale.": lambda: (
                uc.relief(GAVER.replace(time_to_failure=uc.Weibull(shape=2, scale=25))).coverage
            ),
        },
        0.002,
    ),
}
