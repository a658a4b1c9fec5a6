"""`derive.numeric` beside `sympy.lambdify`, on a million points."""

from functools import partial

import numpy as np
import sympy as sp
from sympy import exp

from tests.benchmarks.timing import race, report
from uavcov.derive import numeric

lam, mu, nu, T, S, k = sp.symbols("lam mu nu T S k", positive=True)
j, n = sp.symbols("j n", integer=True)
STAY = (1 - exp(-lam * T)) / lam
POISSON = exp(-lam * T) * (lam * T) ** j / sp.factorial(j)
STAGES = [(lam, mu, nu), (mu, nu, lam), (nu, lam, mu)]
ORDINARY = {
    "a product": lam * T,
    "delayed relief": exp(-lam * T) / (1 + lam * S),
    "lateness": (exp(lam * T) - 1 - lam * T) / lam,
    "Erlang, 3 stages": 1 - sum(POISSON.subs(j, term) for term in range(3)),
    "Erlang, 3 stages, as a Sum": 1 - sp.Sum(POISSON, (j, 0, n - 1)),
    "Erlang, 6 stages": 1 - sum(POISSON.subs(j, term) for term in range(6)),
    "3 unequal stages": 1 - sum(exp(-a * T) * b * c / ((b - a) * (c - a)) for a, b, c in STAGES),
    "Weibull integral": sp.lowergamma(1 / k, (lam * T) ** k) / (k * lam),
    "Piecewise": sp.Piecewise((STAY, T < S), (STAY.subs(T, S), True)),
}


def main():
    rng = np.random.default_rng(1)
    ranges = dict.fromkeys([lam, mu, nu], (0.005, 0.2)) | {T: (1, 6), S: (1, 6), k: (0.7, 3)}
    points = {symbol: rng.uniform(*ends, 10**6) for symbol, ends in ranges.items()} | {n: 3}
    cases = [(name, formula, points) for name, formula in ORDINARY.items()]
    # lambdify's answers to these two are wrong, so they only show the price of being right.
    for name, rates in {"tiny rates": points[lam] * 1e-8, "rates of 0": points[lam] * 0}.items():
        cases.append((f"lateness, {name}", ORDINARY["lateness"], points | {lam: rates}))
    for name, formula, at in cases:
        symbols = sorted(formula.free_symbols, key=str)
        values = {symbol.name: at[symbol] for symbol in symbols}
        ours, theirs = (
            partial(f, **values) for f in (numeric(formula), sp.lambdify(symbols, formula))
        )
        with np.errstate(all="ignore"):
            if at is points:
                assert np.median(abs(theirs() / ours() - 1)) < 1e-8
            careful, plain = race(ours, theirs)
        report(name, f"{1e3 * careful:.0f} ms, {careful / plain:.1f}× lambdify")
