"""The lessons' exercises: how each is solved, and its usual mistakes. Students: spoilers."""

import math
from functools import cache
from typing import Any

import sympy as sp

import uavcov as uc

from .._base import checks as _checks
from ..derivations import relief, sortie
from ..derivations.symbols import N, S, T, charge_time, flight_time, lam
from ..examples import (
    GAVER,
    GAVER_SPREADSHEET,
    HEATH_BRIGADE,
    HEATH_CASE_II,
    HEATH_COMPANY,
    HEATH_LOGNORMAL,
    MACCARTHY,
)
from .feedback import Exercise, Feedback, judge

RATE_FOR_MEAN = "That treats a rate as a mean, or the reverse. λ is one over the mean."
NO_EGRESS = "The flight home is missing. It takes as long as the flight out."
HOT_FOR_COLD = "That is the answer if waiting spares drain. Do these?"
SUSPENDED = "That stops the other drones' clocks during a gap. Do these drones wait?"

gamma, rho = sp.symbols("gamma rho", positive=True)
WILDFIRE = uc.Scenario(
    transit=0.5, endurance=6, time_to_failure=40, repair_time=3, logistics_delay=1
)
DELIVERY = uc.Fleet(required=3, drones=6, chargers=3, flight_time=40, charge_time=30)
TRIANGLE = uc.Triangular(low=60, mode=90, high=120)
REALISTIC = MACCARTHY.replace(flight_time=TRIANGLE, charge_time=TRIANGLE)
FLEET_PRICES = uc.Prices(drone=12, charger=3)


def _one(**changes: Any) -> float:
    return uc.single_uav(WILDFIRE.replace(**changes)).coverage


def _fewest(model: Any, s: uc.Scenario, field: str, target: float) -> int:
    return next(n for n in range(1, 99) if model(s.replace(**{field: n})).coverage >= target)


def _ao(**changes: Any) -> float:
    return uc.availability(DELIVERY.replace(**changes)).availability


@cache
def _long_run(s: uc.Scenario, measure: str = "etos") -> float:
    """Far more precise than any tolerance below, whatever seed the student uses."""
    return uc.simulate(s, 90, 30, 480, seed=0, progress=False).measures[measure].mean


def _early_failures(mean: float) -> uc.Scenario:
    return HEATH_LOGNORMAL.replace(time_to_failure=uc.Weibull(shape=0.4, mean=mean))


def _lowest_cost(base: uc.Fleet) -> float:
    return uc.cheapest(base, 0.99, FLEET_PRICES, drones=range(8, 21), chargers=range(4, 13)).cost


def _one_spare(drain_when_full: int) -> sp.Expr:
    """Two drones, one required, one charger."""
    load = charge_time / flight_time
    weights = [1, drain_when_full * load, drain_when_full * load**2]
    return sum(weights[:2]) / sum(weights)


def _inverse(expression: sp.Expr) -> sp.Expr:
    return expression.subs(lam, 1 / lam)


EXERCISES = {
    "1.1": Exercise(
        lambda: sortie.flight(),
        "Check each piece: where is the UAV when it fails, and how far is home from there?",
        {
            NO_EGRESS: lambda: (1 - sp.exp(-lam * (T + S))) / lam,
            "A UAV that fails on the way out must still fly back.": lambda: (
                sortie.flight() - sortie.expectation([(sortie.x, 0, T)])
            ),
            RATE_FOR_MEAN: lambda: _inverse(sortie.flight()),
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
    "3.1": Exercise(
        lambda: relief.ingress_failures(),
        "Write an equation with the unknown on both sides, as for E[L].",
        {
            "The second relief can fail too, and the third.": lambda: 1 - sp.exp(-lam * T),
            "Count only the launches that fail.": lambda: sp.exp(lam * T),
            RATE_FOR_MEAN: lambda: _inverse(relief.ingress_failures()),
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
    "5.1": Exercise(
        lambda: 2 * 3 + (11 - 3),
        "Where is the UAV at hour 11, and how far is home?",
        {NO_EGRESS: lambda: 11, "It does not stay on station after the failure.": lambda: 20},
        0.01,
    ),
    "5.2": Exercise(
        lambda: _long_run(HEATH_CASE_II.replace(transit=3, max_in_flight=1)),
        "Change transit and max_in_flight, and simulate.",
        {
            "That still lets two UAVs fly at once.": lambda: _long_run(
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
    "6.1": Exercise(
        lambda: -sp.log(sp.Symbol("c")) / (lam + sp.Symbol("nu")),
        "At what rate does the first of the two failures come?",
        {"The sensor can fail too.": lambda: -sp.log(sp.Symbol("c")) / lam},
    ),
    "6.2": Exercise(
        lambda: _long_run(HEATH_COMPANY.replace(uavs=5)) - _long_run(HEATH_COMPANY),
        "Use compare, with the larger company first.",
        {
            "The sign is reversed: compare gives the first minus the second.": lambda: (
                _long_run(HEATH_COMPANY) - _long_run(HEATH_COMPANY.replace(uavs=5))
            ),
            "That is the coverage. Give the gain.": lambda: _long_run(
                HEATH_COMPANY.replace(uavs=5)
            ),
        },
        0.004,
    ),
    "6.3": Exercise(
        lambda: _long_run(_early_failures(54)),
        "Give HEATH_LOGNORMAL that Weibull as its time to failure, and simulate.",
        {
            "54 hours is the mean, not the scale.": lambda: _long_run(
                _early_failures(54 * math.gamma(1 + 1 / 0.4))
            ),
            "A bare 54 is an exponential.": lambda: _long_run(
                HEATH_LOGNORMAL.replace(time_to_failure=54)
            ),
        },
        0.01,
    ),
    "7.1": Exercise(
        lambda: sp.Symbol("G") + sp.Symbol("n") * T + (sp.Symbol("n") - 1) * (T + sp.Symbol("D")),
        "List the day in order: out, on station, home, on the ground, out again.",
        {
            "The tempo is met before the last flight home.": lambda: (
                sp.Symbol("G") + 2 * sp.Symbol("n") * T + (sp.Symbol("n") - 1) * sp.Symbol("D")
            ),
            NO_EGRESS: lambda: (
                sp.Symbol("G") + sp.Symbol("n") * T + (sp.Symbol("n") - 1) * sp.Symbol("D")
            ),
        },
    ),
    "7.2": Exercise(
        lambda: _long_run(HEATH_BRIGADE.replace(uavs=3, daily_tempo=18), "tempo_met"),
        "Change uavs and daily_tempo, simulate, and read tempo_met.",
        {
            "That is the share of hours covered, not of days met.": lambda: _long_run(
                HEATH_BRIGADE.replace(uavs=3, daily_tempo=18)
            ),
        },
        0.02,
    ),
    "7.3": Exercise(
        lambda: 2 * 4 + 6,
        "When does the last UAV launch, and what does the crew need in hand at that moment?",
        {
            "Flights that overlap share the crew's hours.": lambda: 3 * 6,
            NO_EGRESS: lambda: 1 + 12,
            "The crew also flies the transits.": lambda: 12,
        },
        0.01,
    ),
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


def check(exercise: str, answer: Any) -> Feedback:
    """Judge the answer to an exercise such as "1.2". Leave it as `...` until you have one."""
    return judge(exercise, EXERCISES[_checks.choice("exercise", exercise, EXERCISES)], answer)
