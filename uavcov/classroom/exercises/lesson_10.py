"""The exercises of lesson 10. Students: spoilers."""

import math

import sympy as sp

import uavcov as uc

from ...derivations.symbols import S, T, lam
from .common import NO_EGRESS, RATE_FOR_MEAN
from .kinds import Exercise

EXERCISES = {
    "10.1": Exercise(
        lambda: uc.Exponential(mean=20).sd ** 2,
        "How is an exponential's spread related to its mean?",
        {"That is the standard deviation.": lambda: 20, RATE_FOR_MEAN: lambda: 1 / 400},
        0.5,
    ),
    "10.2": Exercise(
        lambda: -1 / math.log(0.9673),
        "Set the ceiling at T = 1 equal to the lower end of the interval.",
        {
            RATE_FOR_MEAN: lambda: -math.log(0.9673),
            "Use the interval's lower end.": lambda: -1 / math.log(0.9943),
        },
        0.1,
    ),
    "10.3": Exercise(
        lambda: (1 - sp.exp(-lam * (2 * T + S))) / lam,
        "Integrate the survival function over a full sortie.",
        {
            NO_EGRESS: lambda: (1 - sp.exp(-lam * (T + S))) / lam,
            "A sortie ends even if nothing fails.": lambda: 1 / lam,
        },
    ),
}
