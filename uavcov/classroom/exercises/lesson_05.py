"""The exercises of lesson 05. Students: spoilers."""

import sympy as sp

from ...derivations.symbols import N
from ...examples import HEATH_CASE_II
from .common import NO_EGRESS, long_run
from .kinds import Exercise

EXERCISES = {
    "5.1": Exercise(
        lambda: 2 * 3 + (11 - 3),
        "Where is the UAV at hour 11, and how far is home?",
        {NO_EGRESS: lambda: 11, "It does not stay on station after the failure.": lambda: 20},
        0.01,
    ),
    "5.2": Exercise(
        lambda: long_run(HEATH_CASE_II.replace(transit=3, max_in_flight=1)),
        "Change transit and max_in_flight, and simulate.",
        {
            "That still lets two UAVs fly at once.": lambda: long_run(
                HEATH_CASE_II.replace(transit=3)
            )
        },
        0.01,
    ),
    "5.3": Exercise(
        lambda: N / sp.Symbol("r") ** 2,
        "Look at how n depends on h, above.",
        {
            "Twice the replications do not halve the width.": lambda: N / sp.Symbol("r"),
            "A narrower interval needs more replications, not fewer.": lambda: (
                N * sp.Symbol("r") ** 2
            ),
        },
    ),
}
