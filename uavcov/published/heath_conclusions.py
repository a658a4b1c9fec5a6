"""Heath's (1999) figures print no data, so they are checked by what he concludes from them.

Words need a reading. Here "about" is within 0.025 of coverage, and a difference is
"noticeable" from 0.01 of coverage or a quarter of an hour of the day.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from ..distributions import Weibull
from ..examples import (
    HEATH_ALTERNATIVES,
    HEATH_BRIGADE,
    HEATH_CASE_I,
    HEATH_COMPANY,
    HEATH_LOGNORMAL,
)
from ..scenario import Scenario
from ..simulation.estimate import Estimate
from ..simulation.normality import normality
from .claims import Claim, Printed, simulated
from .heath import SHAPES, measured, readings

ABOUT, COVERAGE, HOURS = 0.025, 0.01, 0.25
WAIT_REACH = 0.17  # half of Table A-2's interval for the wait: he prints none for the others

Measure = Callable[[Scenario], Any]


def _at(name: str = "etos", **changes: Any) -> Measure:
    return lambda s: measured(s.replace(**changes), name)


def _change(before: Measure, after: Measure) -> Measure:
    return lambda s: Estimate(after(s).values - before(s).values)


def _field_change(field: str, before: float, after: float, name: str, **others: Any) -> Measure:
    return _change(_at(name, **others, **{field: before}), _at(name, **others, **{field: after}))


_THRESHOLD, _OBJECTIVE = (Weibull(shape=0.75, mean=mean) for mean in (20, 54))
_COMPANY = ("HEATH_COMPANY", HEATH_COMPANY)
_WEIBULL = ("HEATH_LOGNORMAL, Weibull 0.75", HEATH_LOGNORMAL.replace(time_to_failure=_THRESHOLD))
_BRIGADE = ("HEATH_BRIGADE", HEATH_BRIGADE)
_UAV_C = HEATH_ALTERNATIVES["UAV-C"]
_TO_TEMPO = "hours_to_tempo"

# where, what is measured, what he concludes, its inputs, and how to measure it
CONCLUSIONS: list[tuple[str, str, Printed, tuple[str, Scenario], Measure]] = [
    (
        "Figure 4",
        "Kolmogorov-Smirnov p-value of ETOS",
        Printed("normality not rejected", 0.05, 1),
        ("HEATH_CASE_I", HEATH_CASE_I),
        lambda s: normality(simulated(s).etos.values[:30]).ks_p_value,
    ),
    (
        "Figure 4",
        "chi-square p-value of ETOS",
        Printed("normality not rejected", 0.05, 1),
        ("HEATH_CASE_I", HEATH_CASE_I),
        lambda s: normality(simulated(s).etos.values[:30]).chi_square_p_value,
    ),
    (
        "Figure 12",
        "ETOS after 460 days, less after 230",
        Printed("steady by 230 days", -COVERAGE, COVERAGE),
        ("HEATH_CASE_I", HEATH_CASE_I),
        _change(measured, partial(measured, warm_up_days=460)),
    ),
    (
        "Figure 13",
        "down time after 720 days, less after 360",
        Printed("steady by 360 days", -HOURS, HOURS),
        ("HEATH_CASE_I, tempo 12", HEATH_CASE_I.replace(daily_tempo=12)),
        _change(*(partial(measured, name="down_time", warm_up_days=d) for d in (360, 720))),
    ),
    (
        "Figure 14",
        "recovery down time after 900 days, less after 450",
        Printed("steady by 450 days", -HOURS, HOURS),
        (
            "HEATH_CASE_I, three days of 12 h and one of 8",
            HEATH_CASE_I.replace(daily_tempo=12, surge_days=3, recovery_tempo=8),
        ),
        _change(
            *(partial(measured, name="recovery_down_time", warm_up_days=d) for d in (450, 900))
        ),
    ),
    ("Figure 15", "ETOS at T = 1", Printed("about 90%", 0.9 - ABOUT, 0.9 + ABOUT), _COMPANY, _at()),
    (
        "Figure 16",
        "ETOS with 8 h of endurance",
        Printed("reaches 95%", 0.95, math.inf),
        _COMPANY,
        _at(endurance=8),
    ),
    (
        "Figure 17",
        "ETOS gained by short jobs first",
        Printed("nothing noticeable", -COVERAGE, COVERAGE),
        _COMPANY,
        _change(_at(), _at(queue="shortest_first")),
    ),
    (
        "Figure 17",
        "wait with short jobs first",
        Printed("1.5950 h", 1.595 - WAIT_REACH, 1.595 + WAIT_REACH),
        _COMPANY,
        _at("queue_wait", queue="shortest_first"),
    ),
    (
        "Figure 18",
        "ETOS gained by a second path",
        Printed("significant", COVERAGE, 1),
        _COMPANY,
        _field_change("maintenance_paths", 1, 2, "etos"),
    ),
    (
        "Figure 18",
        "ETOS gained by paths three and four",
        Printed("none", -COVERAGE, COVERAGE),
        _COMPANY,
        _field_change("maintenance_paths", 2, 4, "etos"),
    ),
    (
        "Figure 20",
        "ETOS gained from a mean life of 54 h over 20 h",
        Printed("not significant", -COVERAGE, COVERAGE),
        _WEIBULL,
        _change(_at(), _at(time_to_failure=_OBJECTIVE)),
    ),
    *(
        (
            "Figure 21",
            f"ETOS gained with wear, shape {shape}",
            Printed("a decrease", -1, 0),
            (
                "HEATH_LOGNORMAL",
                HEATH_LOGNORMAL.replace(time_to_failure=Weibull(shape=shape, mean=20)),
            ),
            _change(_at(), _at(wear=True)),
        )
        for shape in SHAPES
    ),
    (
        "Figure 22",
        "hours to tempo, sensor life 160 h less 110 h",
        Printed("nothing noticeable", -HOURS, HOURS),
        _BRIGADE,
        _field_change("sensor_time_to_failure", 110, 160, _TO_TEMPO, transit=1.5),
    ),
    (
        "Figure 23",
        "hours to tempo, six UAVs less four",
        Printed("very little gain", -HOURS, HOURS),
        _BRIGADE,
        _field_change("uavs", 4, 6, _TO_TEMPO),
    ),
    (
        "Figure 24",
        "hours to tempo with two UAVs, endurance 8 h less 7 h",
        Printed("very little gain", -HOURS, HOURS),
        _BRIGADE,
        _field_change("endurance", 7, 8, _TO_TEMPO, uavs=2),
    ),
    (
        "Figure 25",
        "ETOS of UAV-B less UAV-C",
        Printed("no significant difference", -COVERAGE, COVERAGE),
        ("HEATH_ALTERNATIVES", HEATH_ALTERNATIVES["UAV-B"]),
        _change(
            _at(), _at(endurance=10, maintenance_paths=1, time_to_failure=_UAV_C.time_to_failure)
        ),
    ),
]


def claims() -> list[Claim]:
    return [
        Claim(
            where,
            case,
            claim,
            {label: partial(measure, reading) for label, reading in readings(s, inputs).items()},
        )
        for where, case, claim, (inputs, s), measure in CONCLUSIONS
    ]
