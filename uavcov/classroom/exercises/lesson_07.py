"""The exercises of lesson 07. Students: spoilers."""

import sympy as sp

from ...derivations.symbols import T
from ...examples import HEATH_BRIGADE
from .common import NO_EGRESS, long_run
from .kinds import Exercise

EXERCISES = {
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
        lambda: long_run(HEATH_BRIGADE.replace(uavs=3, daily_tempo=18), "tempo_met"),
        "Change uavs and daily_tempo, simulate, and read tempo_met.",
        {
            "That is the share of hours covered, not of days met.": lambda: long_run(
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
}
