"""Real operations: several orbits, weather, and the least equipment that a schedule needs.

An orbit is one chain of reliefs flown to a station. Each result here builds on the coverage of
one orbit whose reliefs are always ready, which is exp(-lambda T).
"""

from functools import cache

import sympy as sp
from sympy.functions.special.beta_functions import betainc_regularized

from . import relief
from .formula import Formula
from .sortie import expectation
from .symbols import M, S, T, closing_rate, flyable, ground, k, lam, overlap, pi, recharge, x


def binomial_ceiling() -> sp.Expr:
    """The chance that k or more of M independent orbits are on station, each with chance pi.

    The sum of the binomial's terms overflows for many orbits. Its slope in pi telescopes to a
    single term, which is a beta density, so the sum is that density's integral from 0 to pi.
    """
    j = sp.Symbol("j", integer=True, positive=True)
    exactly_j = sp.binomial(M, j) * pi**j * (1 - pi) ** (M - j)
    rise = j * exactly_j / pi
    next_rise = rise * sp.gammasimp(sp.powsimp(rise.subs(j, j + 1) / rise))
    assert sp.simplify((rise - next_rise) / exactly_j.diff(pi)) == 1
    slope = rise.subs(j, k)  # all that is left of the sum from j = k to M
    a, b = (slope.as_powers_dict()[base] + 1 for base in (pi, 1 - pi))
    return betainc_regularized(a, b, 0, pi)


@cache
def weather_ceiling() -> sp.Expr:
    """Renewal reward over flyable spells of length x, whose first T hours are a flight out."""
    useful = expectation([(x - T, T, sp.oo)]).subs(lam, closing_rate)
    spell = expectation([(x, 0, sp.oo)]).subs(lam, closing_rate)
    return sp.simplify(flyable * useful / spell * relief.coverage())


def launch_rate() -> sp.Expr:
    """With no failures, each UAV arrives `overlap` before the last one leaves the station."""
    between = sp.Symbol("between")
    (solution,) = sp.solve(sp.Eq(between + T, T + S - overlap), between)
    return 1 / solution


def in_use(hours: sp.Expr) -> sp.Expr:
    """Little's law: the mean number in use is the launch rate times the hours of each use."""
    return launch_rate() * hours


def formulas() -> list[Formula]:
    flight = 2 * T + S
    return [
        Formula(
            "binomial_ceiling",
            binomial_ceiling(),
            "The chance that `required` of `orbits` are on station, each for `share` of the time.",
        ),
        Formula(
            "weather_ceiling",
            weather_ceiling(),
            "One orbit's coverage with unlimited reliefs, when flyable spells are exponential.",
        ),
        Formula("orbit_launch_rate", launch_rate(), "One orbit's launches an hour, if none fails."),
        Formula(
            "uavs_in_use",
            in_use(flight + ground),
            "The mean number of UAVs that one orbit keeps busy, with no failures.",
        ),
        Formula(
            "batteries_in_use",
            in_use(flight + recharge),
            "The mean number of batteries that one orbit keeps flying or charging.",
        ),
        Formula(
            "chargers_in_use",
            in_use(recharge),
            "The mean number of chargers that one orbit keeps busy.",
        ),
    ]
