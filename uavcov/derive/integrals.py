"""Integrals against the Weibull, gamma and lognormal densities.

With a symbolic shape, sympy takes minutes over these, or answers in complex numbers. Each term
is a power of x times an exponential, and one substitution turns it into a known function.
"""

from itertools import product

import sympy as sp


def integral(integrand: sp.Expr, x: sp.Symbol, start: sp.Expr, end: sp.Expr) -> sp.Expr:
    """The definite integral: by the rules below if they fit every term, and else by sympy."""
    terms = _terms(integrand, x)
    found = [_by_rule(term, x, start, end) for term in terms] if start.is_nonnegative else [None]
    if any(part is None for part in found):
        return sp.integrate(integrand, (x, start, end))
    return sp.Add(*found)


def _terms(expression: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """Multiply out the brackets that hold x. sympy's `expand` would scramble the rest."""
    if not expression.has(x):
        return [expression]
    if expression.is_Add:
        return [term for part in expression.args for term in _terms(part, x)]
    if expression.is_Mul:
        return [sp.Mul(*each) for each in product(*(_terms(f, x) for f in expression.args))]
    if expression.is_Pow and expression.is_polynomial(x):
        return list(sp.Add.make_args(sp.expand(expression)))
    return [expression]


def _by_rule(term: sp.Expr, x: sp.Symbol, start: sp.Expr, end: sp.Expr) -> sp.Expr | None:
    factors = sp.Mul.make_args(term)
    exponent = sp.Add(*(f.exp for f in factors if isinstance(f, sp.exp) and f.has(x)))
    rest = sp.Mul(*(f for f in factors if not (isinstance(f, sp.exp) and f.has(x))))
    if exponent == 0 or (power := _degree(rest, x)) is None:
        return None
    size, shape = rest.subs(x, 1), _degree(exponent, x)
    if shape is not None:
        part = _gamma_rule(power + 1, -exponent.subs(x, 1), shape, start, end)
    else:
        part = _normal_rule(power + 1, exponent, x, start, end)
    return None if part is None else _one_power_each(size * part)


def _one_power_each(term: sp.Expr) -> sp.Expr:
    """Let a scale's powers cancel, as in eta**k eta**(1 - k)."""
    powers = sp.powsimp(sp.expand_power_base(term, deep=False), deep=False).as_powers_dict()
    return sp.Mul(*(b ** (sp.expand(e) if b.is_Symbol else e) for b, e in powers.items()))


def _degree(expression: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """p, if the expression is a constant times x**p."""
    degree = sp.S.Zero
    for factor in sp.Mul.make_args(expression):
        base, power = factor.as_base_exp()
        if not factor.has(x):
            continue
        if power.has(x) or base.as_independent(x, as_Add=False)[1] != x:
            return None
        degree += power
    return degree


def _gamma_rule(
    n: sp.Expr, rate: sp.Expr, shape: sp.Expr, a: sp.Expr, b: sp.Expr
) -> sp.Expr | None:
    """The integral of x**(n - 1) exp(-rate x**shape), by putting u = rate x**shape."""
    if not (n.is_positive and rate.is_positive and shape.is_positive):
        return None
    s = sp.expand(n / shape)
    if b is sp.oo:
        area = sp.uppergamma(s, rate * a**shape)
    else:
        area = sp.lowergamma(s, rate * b**shape) - sp.lowergamma(s, rate * a**shape)
    return area / (shape * sp.powdenest(rate**s))


def _normal_rule(
    n: sp.Expr, exponent: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr
) -> sp.Expr | None:
    """The integral of x**(n - 1) exp(a quadratic in log x), by putting u = log x."""
    u = sp.Dummy(real=True)
    quadratic = sp.expand_log(exponent.subs(x, sp.exp(u))) + n * u
    bend = -quadratic.diff(u, 2)
    if bend.has(u) or not bend.is_positive:
        return None
    peak = sp.expand(quadratic.diff(u).subs(u, 0) / bend)

    def below(end: sp.Expr) -> sp.Expr:
        if end in (0, sp.oo):
            return sp.Integer(0 if end == 0 else 2)
        return sp.erfc((peak - sp.log(end)) * sp.sqrt(bend / 2))

    height = sp.exp(sp.expand(quadratic.subs(u, peak)))
    return height * sp.sqrt(sp.pi / (2 * bend)) * (below(b) - below(a))
