"""Means under several densities, against numerical integration of SciPy's."""

import math

import pytest
import sympy as sp
from scipy import stats
from scipy.integrate import quad
from sympy import exp, oo

from uavcov.derivations import relief, sortie
from uavcov.derive import expectation, numeric, renewal

t, a, k, T, S = sp.symbols("t a k T S", positive=True)
VALUES = {"a": 0.08, "k": 1.7, "T": 3, "S": 14}
WEIBULL = k * a * (a * t) ** (k - 1) * exp(-((a * t) ** k))
DENSITIES = {
    "weibull": (WEIBULL, stats.weibull_min(1.7, scale=12.5).pdf),
    "weibull in floats": (WEIBULL.subs({k: 0.6, a: 0.08}), stats.weibull_min(0.6, scale=12.5).pdf),
    "gamma": (a**k * t ** (k - 1) * exp(-a * t) / sp.gamma(k), stats.gamma(1.7, scale=12.5).pdf),
    "lognormal": (
        exp(-(sp.log(a * t) ** 2) / (2 * k**2)) / (t * k * sp.sqrt(2 * sp.pi)),
        stats.lognorm(1.7, scale=12.5).pdf,
    ),
    "two stages": (
        a * k * (exp(-a * t) - exp(-k * t)) / (k - a),
        lambda t: quad(lambda u: 0.08 * 1.7 * math.exp(-0.08 * (t - u) - 1.7 * u), 0, min(t, 30))[
            0
        ],
    ),
    "uniform": (sp.Piecewise((a, t < 1 / a), (0, True)), stats.uniform(0, 12.5).pdf),
}


@pytest.mark.parametrize("name", DENSITIES)
def test_a_mean_and_a_renewal_equation(name, monkeypatch):
    if name != "uniform":  # sympy would take minutes over some of the others
        monkeypatch.delattr(sp, "integrate")
    density, pdf = DENSITIES[name]

    def weighed(value, start, end):
        return quad(lambda t: value(t) * pdf(t), start, end, points=[min(12.5, end)])[0]

    mean = expectation([((t - T) ** 2, T, T + S), (S**2, T + S, oo)], t, density)
    expected = weighed(lambda t: (t - 3) ** 2, 3, 17) + 196 * (1 - weighed(lambda t: 1, 0, 17))
    assert numeric(mean, [a, k])(**VALUES) == pytest.approx(expected, rel=1e-7)

    late = sp.Symbol("late")
    solution = renewal(late, [(t + late, 0, T)], t, density)
    expected = weighed(lambda t: t, 0, 3) / (1 - weighed(lambda t: 1, 0, 3))
    assert numeric(solution, [a, k, S])(**VALUES) == pytest.approx(expected, rel=1e-7)


def test_a_weibull_that_seldom_or_never_fails():
    flown = expectation([(t, 0, T)], t, WEIBULL)  # about k/(k + 1) T (a T)**k
    expected = [0, 2 / 3 * 3 * (3e-12) ** 2]
    assert numeric(flown)(a=[0, 1e-12], k=2, T=3) == pytest.approx(expected, rel=1e-9, abs=0)


def test_symbols_need_no_assumptions_and_the_defaults_are_the_users_own():
    x, lam, end = sp.symbols("x lam end")
    assert expectation([(1, 0, end)], density=lam * exp(-lam * x)) == 1 - exp(-lam * end)
    assert expectation(lam * x**2) == 2 / lam
    assert expectation([(1, 0, 10)], density=0.1 * exp(-0.1 * x)) == 1 - exp(-1)


def test_the_kits_derivations_use_these_tools():
    assert (sortie.expectation, relief.renewal) == (expectation, renewal)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: expectation([(1, 0)]), r"\(value, from, to\)"),
        (lambda: expectation([("x", 0, T)]), "sympy expression"),
        (lambda: expectation([(1, T + S, T)]), "ends before it starts"),
        (lambda: expectation([(1, 0, t)], t), "must not depend"),
        (lambda: expectation([(t, 0, T)], density=WEIBULL), "variable=t"),
        (lambda: expectation([(t, 0, T)], WEIBULL), "density="),
        (lambda: expectation([(sp.Symbol("t"), 0, T)], t), "Two different symbols are named t"),
        (lambda: renewal(k, [(t + k, 0, oo)], t), "no finite value"),
        (lambda: renewal(k, [(k**2, 0, T)], t), "linear"),
        (lambda: renewal("k", [(k, 0, T)]), "unknown must be"),
    ],
)
def test_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()
