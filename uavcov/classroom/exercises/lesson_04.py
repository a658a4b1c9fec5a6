"""The exercises of lesson 04. Students: spoilers."""

from typing import Any

import sympy as sp

import uavcov as uc

from ...derivations.symbols import charge_time, flight_time
from .kinds import Exercise

HOT_FOR_COLD = "That is the answer if waiting spares drain. Do these?"
SUSPENDED = "That stops the other drones' clocks during a gap. Do these drones wait?"
DELIVERY = uc.Fleet(required=3, drones=6, chargers=3, flight_time=40, charge_time=30)


def _ao(**changes: Any) -> float:
    return uc.availability(DELIVERY.replace(**changes)).availability


def _one_spare(drain_when_full: int) -> sp.Expr:
    """Two drones, one required, one charger."""
    load = charge_time / flight_time
    weights = [1, drain_when_full * load, drain_when_full * load**2]
    return sum(weights[:2]) / sum(weights)


EXERCISES = {
    "4.1": Exercise(
        lambda: _one_spare(1),
        "There are three states. The fleet is whole in the first two.",
        {
            HOT_FOR_COLD: lambda: _one_spare(2),
            "That is the share of time short.": lambda: 1 - _one_spare(1),
            "Flight and charge have changed places: a rate is one over a mean.": lambda: _one_spare(
                1
            ).subs({flight_time: charge_time, charge_time: flight_time}, simultaneous=True),
        },
    ),
    "4.2": Exercise(
        _ao,
        "Put each number of the question into a Fleet, and ask availability.",
        {
            HOT_FOR_COLD: lambda: _ao(standby="hot"),
            SUSPENDED: lambda: _ao(when_short="suspend"),
            "That is MacCarthy's formula, with hot spares. Are these hot?": lambda: _ao(
                standby="hot", when_short="suspend", chargers=4
            ),
        },
        0.002,
    ),
    "4.3": Exercise(
        lambda: uc.mission_success(DELIVERY, 120),
        "One function gives the chance of no gap in a whole mission.",
        {
            "That is the long-run share of time, not the chance of no gap.": _ao,
            "That is the chance at the last minute alone.": lambda: uc.availability_over_time(
                DELIVERY, 120
            ),
            "This fleet's times are in minutes.": lambda: uc.mission_success(DELIVERY, 2),
        },
        0.002,
    ),
}
