"""Random expressions of the course's kinds, hard points for them, and mpmath's values there."""

import mpmath as mp
import numpy as np
import sympy as sp

SYMBOLS = lam, mu, T, S = sp.symbols("lam mu T S", positive=True)


def piece(rng):
    """A chance or a mean time, as sympy's integrals write them. Most cancel, or read 0/0."""
    (a, b), t = rng.permutation([lam, mu]), rng.choice([T, S, T + S, 2 * T + S])
    n, shape = int(rng.integers(1, 5)), sp.Rational(int(rng.integers(2, 9)), 3)
    poisson = sum((a * t) ** j / sp.factorial(j) for j in range(n))
    kinds = [
        sp.exp(-a * t),
        1 / (1 + a * t),
        (1 - sp.exp(-a * t) * poisson) / a ** int(rng.integers(0, n + 1)),
        (sp.exp(a * t) - poisson) / a**n,
        (sp.exp(-a * t) - sp.exp(-b * t)) / (b - a),
        1 - (b * sp.exp(-a * t) - a * sp.exp(-b * t)) / (b - a),
        1 - sp.exp(-((a * t) ** shape)),
        sp.lowergamma(1 / shape, (a * t) ** shape) / a,
        sp.log(1 + a * t) / a,
        sp.sqrt(1 + a * t) - 1,
        1 - (b / (a + b)) ** n,
        sp.Piecewise((1 - sp.exp(-a * (S - T)), S > T), (a * t, True)),
        sp.Min(1, a * t),
    ]
    return kinds[rng.integers(len(kinds))]


def expression(rng, depth=2):
    if depth == 0:
        return piece(rng)
    a, b = expression(rng, depth - 1), expression(rng, int(rng.integers(depth)))
    result = [a + b, a - b, a * b, a / (1 + b**2), 1 - a * b][rng.integers(5)]
    return sp.expand(result) if depth == 1 and rng.random() < 0.5 else result


def points(rng):
    """Rows of (lam, mu, T, S): ordinary, tiny, large, nearly equal, equal and zero rates."""
    a, b = 10 ** rng.uniform(-2, 0, 2)
    rates = [(a, b), (a * 1e-3, b), (a * 1e-6, b * 1e-6), (a, b * 1e-12), (a * 1e-40, b * 1e-25)]
    rates += [(30 * a, b), (a, a * (1 + 1e-7)), (a, np.nextafter(a, 1)), (a, a), (0, b), (a, 0)]
    return np.hstack([rates, 10 ** rng.uniform(-1, 1, (len(rates), 2))])


def kummer(a, x):
    """The lower incomplete gamma function, in a form that mpmath sums quickly."""
    return x**a * sp.hyper([a], [a + 1], -x) / a


def by_mpmath(formula, rows):
    """With 900 digits to spare, a point 1e-90 away stands in for a limit."""
    function = sp.lambdify(SYMBOLS, formula.replace(sp.lowergamma, kummer), "mpmath")
    values = []
    for a, b, *times in rows:
        special = a == b or not a * b
        with mp.workdps(1000 if special else 450):
            near = mp.mpf(10) ** -90 * special
            value = function(mp.mpf(a) + near, mp.mpf(b) + 2 * near, *map(mp.mpf, times))
            values.append(0.0 if special and abs(value) < 1e-50 else float(value))
    return np.array(values)
