"""The numbers printed in Heath (1999). `heath_conclusions` covers his figures."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from .. import formulas
from ..distributions import Distribution, Exponential, SculpturedA, SculpturedB, Triangular, Weibull
from ..examples import (
    HEATH_ALTERNATIVES,
    HEATH_CASE_I,
    HEATH_CASE_II,
    HEATH_COMPANY,
    HEATH_LOGNORMAL,
)
from ..models.renewal import single_uav
from ..scenario import Scenario
from .claims import Attempts, Claim, Range, by_transit, column, numbered, or_truncated, simulated

DOUBLE_COUNT = "relaunch='every_failure', overlaps summed"

FAILURE_TIMES = {  # Table 17
    "Exponential": Exponential(mean=20),
    "Weibull": Weibull(shape=0.5, scale=10),
    "Sculptured(a)": SculpturedA(mean=20),
    "Sculptured(b)": SculpturedB(mean=20),
    "Triangular": Triangular(low=0, mode=0, high=60),
}
SHAPES = (0.25, 0.75, 1.25, 1.75)  # Tables 20 and 22

# Measure: the printed interval.
TABLE_A2 = {
    "etos": "0.8913..0.9182",
    "sorties": "1461.5742..1501.2258",
    "sorties_per_day": "6.2195..6.3882",
    "queue_wait": "1.6214..1.9615",
    "unavailable_time": "2.8329..3.7071",
    "failure_free_flight": "5.1041..5.2584",
    "maintenance_time": "2.5825..2.6991",
    "service_ratio": "0.1051..0.1082",
}


def readings(s: Scenario, inputs: str) -> dict[str, Scenario]:
    """The thesis as it reads, then the two changes that its numbers point to."""
    relaunching = s.replace(relaunch="every_failure")
    return {
        inputs: s,
        f"{inputs}, {DOUBLE_COUNT}": relaunching,
        f"{inputs}, {DOUBLE_COUNT}, no sensor failures": relaunching.replace(
            sensor_time_to_failure=None
        ),
    }


def measured(s: Scenario, name: str = "etos", days: int = 30, warm_up_days: int = 230) -> Any:
    summed = name == "etos" and s.relaunch == "every_failure"
    return simulated(s, days, warm_up_days).measures["summed_etos" if summed else name]


def _uavsim(inputs: str, **run: int) -> Attempts:
    def attempt(label: str, s: Scenario) -> Any:
        return measured(readings(s, inputs)[label], "etos", **run)

    return {label: partial(attempt, label) for label in readings(HEATH_COMPANY, inputs)}


def _slipped_equation_1(s: Scenario) -> float:
    """Equation 1 if E[B], inside E[D] alone, has exp(-λ) for exp(-λT); cut at four digits."""
    one, rate = single_uav(s), s.time_to_failure.rate
    slipped = 2 * -math.expm1(-rate * s.transit) / rate + math.exp(-rate) * formulas.on_station(
        transit=0, planned_on_station=s.planned_on_station, failure_rate=rate
    )
    routine_per_hour = (one.routine - s.logistics_delay.mean) / one.flight
    cycle = one.cycle + routine_per_hour * (slipped - one.flight)
    return math.floor(1e4 * one.on_station / cycle) / 1e4


def _verification() -> Iterator[Claim]:
    rows = by_transit(HEATH_CASE_I)
    yield from column(
        "Table 7, analytic",
        rows,
        "0.5298 0.4507 0.3802 0.3164 0.2576 0.2027",
        {
            "HEATH_CASE_I": lambda s: single_uav(s).coverage,
            "HEATH_CASE_I, exp(-λ) for exp(-λT) inside E[D], truncated": _slipped_equation_1,
        },
    )
    for simulator, values in {
        "MASS": "0.5177..0.5355 0.4368..0.4532 0.3671..0.3875 0.3093..0.3312 0.2502..0.2691 "
        "0.2008..0.2164",
        "UAVSim": "0.5060..0.5418 0.4331..0.4680 0.3694..0.3988 0.3070..0.3357 0.2456..0.2790 "
        "0.1937..0.2199",
    }.items():
        attempts: Attempts = {"HEATH_CASE_I": lambda s: simulated(s).etos}
        yield from column(f"Table 7, {simulator}", rows, values, attempts)

    rows, table_5 = by_transit(HEATH_CASE_II), "HEATH_CASE_II (Table 5's intervals)"
    case_2: Attempts = {
        "Table 8's inputs": lambda s: (
            simulated(s.replace(service_interval=50_000, minor_fault_interval=50_000)).etos
        ),
        table_5: lambda s: simulated(s).etos,
    }
    yield from column(
        "Table 9, MASS",
        rows,
        "0.9516..0.9617 0.8939..0.9232 0.8247..0.8653 0.7637..0.7957 0.6489..0.6887 0.5184..0.5539",
        case_2,
    )
    case_2[f"{table_5}, {DOUBLE_COUNT}"] = lambda s: (
        simulated(s.replace(relaunch="every_failure")).summed_etos
    )
    yield from column(
        "Table 9, UAVSim",
        rows,
        "0.9673..0.9943 0.9141..0.9717 0.8424..0.9067 0.7337..0.8109 0.5932..0.6634 0.4844..0.5418",
        case_2,
    )


def _sample_range(statistic: Any, time: Distribution) -> Range:
    """Where 99% of samples of 1,000, the size that he drew, put a statistic."""
    values = statistic(time.sample(np.random.default_rng(1), (1000, 1000)), axis=1)
    return Range(float(values.mean()), *map(float, np.quantile(values, [0.005, 0.995])))


def _distributions() -> Iterator[Claim]:
    samples = "99% of samples of 1,000"
    for name, statistic, values in [
        ("mean", np.mean, "19.82 19.89 19.81 19.46 19.93"),
        ("variance", np.var, "1848.16 1935.12 1742.33 9916.76 194.55"),
    ]:
        attempts: Attempts = {samples: partial(_sample_range, statistic)}
        yield from column(f"Table 17, empirical {name}", FAILURE_TIMES, values, attempts)
    sculptured = {name: time for name, time in FAILURE_TIMES.items() if "Sculptured" in name}
    yield from column("Table 17, α", sculptured, "9.5 0.7917", {"mean 20": lambda t: t.alpha})

    weibulls = {f"mean {m}, shape {a}": Weibull(shape=a, mean=m) for m in (20, 54) for a in SHAPES}
    yield from column(
        "Table 20, scale",
        weibulls,
        "0.8333 16.7977 21.4734 22.4563 2.2500 45.3537 57.97825 60.63207",
        or_truncated({"Weibull(shape=, mean=)": lambda time: time.scale}, 4),
    )
    yield from column(
        "Table 20, variance",
        weibulls,
        "27600.01 732.09 259.21 139.12 201204.01 5336.96 1889.65 1014.17",
        {"Weibull(shape=, mean=)": lambda time: time.sd**2},
    )


def _studies() -> Iterator[Claim]:
    def failing(times: dict[str, Any]) -> dict[str, Scenario]:
        return {name: HEATH_LOGNORMAL.replace(time_to_failure=t) for name, t in times.items()}

    yield from column(
        "Table 19",
        failing(FAILURE_TIMES),
        "0.9179..0.9381 0.7312..0.7888 0.7509..0.7973 0.3984..0.4870 0.9213..0.9499",
        _uavsim("HEATH_LOGNORMAL"),
    )
    yield from column(
        "Table 22",
        failing({f"shape {shape}": Weibull(shape=shape, mean=20) for shape in SHAPES}),
        "0.3460..0.4383 0.8629..0.8912 0.9416..0.9656 0.9663..0.9851",
        _uavsim("HEATH_LOGNORMAL"),
    )
    yield from column(
        "Table 27",
        dict(HEATH_ALTERNATIVES),
        "0.9080..0.9391 0.9869..0.9939 0.9759..0.9928",
        _uavsim("HEATH_ALTERNATIVES", warm_up_days=360),
    )
    company = readings(HEATH_COMPANY, "HEATH_COMPANY")
    yield from column(
        "Table A-2",
        numbered(TABLE_A2, "{}"),
        " ".join(TABLE_A2.values()),
        {label: partial(measured, s, days=235, warm_up_days=0) for label, s in company.items()},
    )


def claims() -> list[Claim]:
    return [*_verification(), *_distributions(), *_studies()]
