"""Keeping k of N drones flying: MacCarthy (2019), equations 2 to 4, and the general chain.

The state i counts the drones that are charging or waiting to. The fleet is whole while
i is at most N - k. It falls short from that edge state, when one of the k lands.
"""

from functools import cache

import sympy as sp

from .chains import check_recurrence, solve_balance, weight_ratio
from .formula import Formula
from .symbols import MDT, MTBF, N, charge_time, flight_time, i, k, s, standby

FLYING = sp.Min(k, N - i)
SPARES = sp.Max(N - k - i, 0)
DRAIN = (FLYING + standby * SPARES) / flight_time
CHARGE = sp.Min(i, s) / charge_time


def _as_gammas(product: sp.Expr) -> sp.Expr:
    """sympy writes N (N - 1) ... as a rising factorial of -N; turn it the right way up."""

    def upright(start: sp.Expr, length: sp.Expr) -> sp.Expr:
        return (-1) ** length * sp.gamma(1 - start) / sp.gamma(1 - start - length)

    return sp.powsimp(product.replace(sp.RisingFactorial, upright).rewrite(sp.gamma))


@cache
def weight(share: int) -> sp.Expr:
    """P(i) / P(0) while the fleet is whole, if no landed drone waits for a charger."""
    whole = {FLYING: k, SPARES: N - k - i, standby: share}
    ratio = weight_ratio(DRAIN.subs(whole), CHARGE.subs(s, i))
    j = sp.Symbol("j", integer=True, nonnegative=True)
    return _as_gammas(sp.product(sp.factor(ratio).subs(i, j), (j, 0, i - 1)))


def mtbf_term(share: int) -> sp.Expr:
    """State i's part of MTBFs: the time spent there for each fall from the edge state."""
    falls = weight(share).subs(i, N - k) * k / flight_time
    return sp.powsimp(weight(share) / falls)


def mdt() -> sp.Expr:
    """MDTs: a suspended fleet is whole again when the first of N - k + 1 charges ends."""
    return 1 / CHARGE.subs(s, i).subs(i, N - k + 1)


def operational_availability() -> sp.Expr:
    """Ao by renewal reward, arranged so that an endless MTBFs gives 1."""
    return 1 / sp.expand((MTBF + MDT) / MTBF)


def closed_form(share: int, owned: int, required: int) -> sp.Expr:
    """Ao of one suspended fleet with N - k + 1 chargers, from the terms above."""
    fleet = {N: owned, k: required}
    terms = [mtbf_term(share).subs(fleet).subs(i, n) for n in range(owned - required + 1)]
    return operational_availability().subs({MTBF: sum(terms), MDT: mdt().subs(fleet)})


def _check_small_fleets() -> None:
    for owned, required in [(1, 1), (3, 1), (4, 2)]:
        fleet = {N: owned, k: required, s: owned - required + 1}
        check_recurrence(DRAIN, CHARGE, fleet | {s: 2}, owned)
        for share in (0, 1):
            drain = DRAIN.subs(fleet).subs(standby, share)
            *_, short = solve_balance(drain, CHARGE.subs(fleet), owned - required + 1)
            assert sp.cancel(closed_form(share, owned, required) - (1 - short)) == 0


def formulas() -> list[Formula]:
    _check_small_fleets()
    return [
        Formula("drain_rate", DRAIN, "The rate at which drones come to need a charge."),
        Formula("charge_rate", CHARGE, "The rate at which charges end."),
        Formula("standby_ratio", weight_ratio(DRAIN, CHARGE), "P(down + 1) / P(down) in a Fleet."),
        Formula(
            "hot_mtbf_term",
            mtbf_term(1),
            "Summed over the whole states, MTBFs in hot standby. MacCarthy (2019), eq. 3.",
        ),
        Formula("cold_mtbf_term", mtbf_term(0), "As `hot_mtbf_term`, for cold standby."),
        Formula("suspended_mdt", mdt(), "MDTs, hot or cold. MacCarthy (2019), eq. 4."),
        Formula(
            "operational_availability", operational_availability(), "Ao. MacCarthy (2019), eq. 2."
        ),
    ]
