"""Generated formulas, and the models built on them."""

from functools import partial

import numpy as np

import uavcov as uc
from tests.benchmarks.peers import standby_group
from tests.benchmarks.timing import race, report
from uavcov.examples import GAVER, HEATH_COMPANY

# As a careful NumPy user would write them. Unlike the generated ones, they fail at a rate of 0.
BY_HAND = {
    "on_station": lambda T, S, r: -np.exp(-r * T) * np.expm1(-r * S) / r,
    "flight": lambda T, S, r: -(2 * np.expm1(-r * T) + np.exp(-r * T) * np.expm1(-r * S)) / r,
    "failure_chance": lambda T, S, r: -np.expm1(-r * (2 * T + S)),
    "lateness": lambda T, S, r: (np.expm1(r * T) - r * T) / r,
    "relief_cycle": lambda T, S, r: -np.exp(r * T) * np.expm1(-r * S) / r,
    "relief_gap": lambda T, S, r: -np.expm1(r * T) * np.expm1(-r * S) / r,
    "relief_coverage": lambda T, S, r: np.exp(-r * T),
    "ingress_failures": lambda T, S, r: np.expm1(r * T),
    "station_failures": lambda T, S, r: -np.expm1(-r * (S + T)),
    "fleet_failure_rate": lambda T, S, r: r * np.expm1(-r * (S + 2 * T)) / np.expm1(-r * S),
}


def fleet(drones):
    half = drones // 2
    return uc.Fleet(required=half, drones=drones, chargers=half, flight_time=90, charge_time=90)


def main():
    rng = np.random.default_rng(1)
    T, S, rate = (rng.uniform(*ends, 10**6) for ends in [(1, 6), (8, 18), (0.005, 0.2)])
    pairs = {}
    for name, by_hand in BY_HAND.items():
        plan = {"transit": T, "planned_on_station": S, "failure_rate": rate}
        if name in ("lateness", "relief_coverage", "ingress_failures"):
            del plan["planned_on_station"]
        pairs[name] = partial(getattr(uc.formulas, name), **plan), partial(by_hand, T, S, rate)
    pairs["at_least_one"] = (
        partial(uc.formulas.at_least_one, share=rate, owned=S),
        lambda: -np.expm1(S * np.log1p(-rate)),
    )
    for name, (generated, by_hand) in pairs.items():
        np.testing.assert_allclose(generated(), by_hand(), rtol=1e-9)
        ours, theirs = race(generated, by_hand, rounds=15)
        report(f"{name}, a million points", f"{1e3 * ours:.1f} ms, {ours / theirs:.2f}× by hand")

    small = fleet(4000)
    np.testing.assert_allclose(
        standby_group(small).mean_availability(), uc.availability(small).availability
    )
    ours, theirs = race(
        partial(uc.availability, small), lambda: standby_group(small).mean_availability(), rounds=3
    )
    report("availability, 4,000 drones", f"{1e3 * ours:.2f} ms; RePyability {1e3 * theirs:.0f} ms")
    weibulls = HEATH_COMPANY.replace(uavs=10, time_to_failure=uc.Weibull(shape=0.75, mean=20))
    for name, work in {
        "availability, 100,000 drones": partial(uc.availability, fleet(10**5)),
        "availability, 1,000,000 drones": partial(uc.availability, fleet(10**6)),
        "closed_network, 1,000 UAVs": partial(uc.closed_network, GAVER.replace(uavs=1000)),
        "rotation, 10 UAVs": partial(uc.rotation, HEATH_COMPANY.replace(uavs=10)),
        "rotation, 10 UAVs, Weibull and sensor": partial(uc.rotation, weibulls),
    }.items():
        report(name, f"{1e3 * race(work, rounds=15)[0]:.2f} ms")
