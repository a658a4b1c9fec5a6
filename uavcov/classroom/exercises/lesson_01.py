"""The exercises of lesson 01. Students: spoilers."""

from typing import Any

import sympy as sp

import uavcov as uc

from ...derivations import sortie
from ...derivations.symbols import S, T, lam
from .common import NO_EGRESS, RATE_FOR_MEAN, WILDFIRE, inverse
from .kinds import Exercise


def _one(**changes: Any) -> float:
    return uc.single_uav(WILDFIRE.replace(**changes)).coverage


EXERCISES = {
    "1.1": Exercise(
        lambda: sortie.flight(),
        "Check each piece: where is the UAV when it fails, and how far is home from there?",
        {
            NO_EGRESS: lambda: (1 - sp.exp(-lam * (T + S))) / lam,
            "A UAV that fails on the way out must still fly back.": lambda: (
                sortie.flight() - sortie.expectation([(sortie.x, 0, T)])
            ),
            RATE_FOR_MEAN: lambda: inverse(sortie.flight()),
        },
    ),
    "1.2": Exercise(
        _one,
        "Put each number of the question into a Scenario, and ask single_uav.",
        {
            RATE_FOR_MEAN: lambda: _one(time_to_failure=1 / 40),
            "The hour of work after every sortie is missing.": lambda: _one(logistics_delay=0),
            "Endurance includes both transits, not only the stay.": lambda: _one(endurance=7),
        },
        0.002,
    ),
    "1.3": Exercise(
        lambda: sp.exp(-lam * T) / (2 - sp.exp(-lam * T)),
        "Divide E[A] by E[B], then let S grow without limit.",
        {
            NO_EGRESS: lambda: sp.exp(-lam * T),
            "Failures still end sorties, however large the tank.": lambda: sp.Integer(1),
        },
    ),
}
