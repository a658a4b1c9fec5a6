"""The exercises of lesson 06. Students: spoilers."""

import math

import sympy as sp

import uavcov as uc

from ...derivations.symbols import lam
from ...examples import (
    HEATH_COMPANY,
    HEATH_LOGNORMAL,
)
from .common import long_run
from .kinds import Exercise


def _early_failures(mean: float) -> uc.Scenario:
    return HEATH_LOGNORMAL.replace(time_to_failure=uc.Weibull(shape=0.4, mean=mean))


EXERCISES = {
    "6.1": Exercise(
        lambda: -sp.log(sp.Symbol("c")) / (lam + sp.Symbol("nu")),
        "At what rate does the first of the two failures come?",
        {"The sensor can fail too.": lambda: -sp.log(sp.Symbol("c")) / lam},
    ),
    "6.2": Exercise(
        lambda: long_run(HEATH_COMPANY.replace(uavs=5)) - long_run(HEATH_COMPANY),
        "Use compare, with the larger company first.",
        {
            "The sign is reversed: compare gives the first minus the second.": lambda: (
                long_run(HEATH_COMPANY) - long_run(HEATH_COMPANY.replace(uavs=5))
            ),
            "That is the coverage. Give the gain.": lambda: long_run(HEATH_COMPANY.replace(uavs=5)),
        },
        0.004,
    ),
    "6.3": Exercise(
        lambda: long_run(_early_failures(54)),
        "Give HEATH_LOGNORMAL that Weibull as its time to failure, and simulate.",
        {
            "54 hours is the mean, not the scale.": lambda: long_run(
                _early_failures(54 * math.gamma(1 + 1 / 0.4))
            ),
            "A bare 54 is an exponential.": lambda: long_run(
                HEATH_LOGNORMAL.replace(time_to_failure=54)
            ),
        },
        0.01,
    ),
}
