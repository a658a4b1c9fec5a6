"""The exercises of lesson 08. Students: spoilers."""

import uavcov as uc

from ...derivations.symbols import charge_time, flight_time
from ...examples import MACCARTHY
from .kinds import Exercise

TRIANGLE = uc.Triangular(low=60, mode=90, high=120)
REALISTIC = MACCARTHY.replace(flight_time=TRIANGLE, charge_time=TRIANGLE)
FLEET_PRICES = uc.Prices(drone=12, charger=3)


def _lowest_cost(base: uc.Fleet) -> float:
    return uc.cheapest(base, 0.99, FLEET_PRICES, drones=range(8, 21), chargers=range(4, 13)).cost


EXERCISES = {
    "8.1": Exercise(
        lambda: (
            uc.simulate_fleet(
                REALISTIC.replace(drones=11, chargers=5), None, 9e3, 96, 0
            ).availability.mean
        ),
        "Change drones and chargers in the realistic fleet, and use simulate_fleet.",
        {
            "That assumes exponential times.": lambda: (
                uc.availability(MACCARTHY.replace(drones=11, chargers=5)).availability
            ),
        },
        0.01,
    ),
    "8.2": Exercise(
        lambda: _lowest_cost(REALISTIC),
        "Give cheapest the target, the prices and the two ranges.",
        {"That is the price of assuming exponential times.": lambda: _lowest_cost(MACCARTHY)},
        0.5,
    ),
    "8.3": Exercise(
        lambda: -charge_time / (flight_time + charge_time),
        "An elasticity is the derivative, times the input, over the result.",
        {
            "That is the derivative. Scale it by the input over the result.": lambda: (
                -flight_time / (flight_time + charge_time) ** 2
            ),
            "Does a longer charge raise availability?": lambda: (
                charge_time / (flight_time + charge_time)
            ),
        },
    ),
}
