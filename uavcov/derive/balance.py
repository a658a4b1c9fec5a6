"""Solve a chain's balance equations exactly.

The work is done on sympy's bare polynomials, which are far quicker than its expressions.
"""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np
import sympy as sp
from sympy.polys.rings import PolyElement as Polynomial

from .expressions import exact

MAX_WORK = 1_000_000  # products of two terms, in solving one chain: a few seconds

State = Any
Rates = dict[tuple[State, State], Polynomial]


def reachable(states: Iterable[State], moves: Iterable[Any]) -> dict[State, set[State]]:
    """For each state, itself and every state that it can lead to (Warshall's algorithm)."""
    reach = {state: {state} for state in states}
    for a, b in moves:
        reach[a].add(b)
    for via, beyond in reach.items():
        for found in reach.values():
            if via in found:
                found |= beyond
    return reach


class Balance:
    """The long run among `states`, each of which can reach all the others."""

    def __init__(self, states: list[State], rates: Mapping[Any, sp.Expr]) -> None:
        given = {move: rate for move, rate in rates.items() if move[0] in states}
        self.floats = any(rate.has(sp.Float) for rate in given.values())
        # A function such as exp(-lam T) stands in as one more symbol.
        calls = sp.ordered(sp.Tuple(*given.values()).atoms(sp.Function))
        hidden = {call: sp.Dummy() for call in calls}
        self.back = {symbol: call for call, symbol in hidden.items()}
        fractions = [exact(rate.xreplace(hidden)).as_numer_denom() for rate in given.values()]
        parts = [part for fraction in fractions for part in fraction]
        self.ring, (_, *parts) = sp.sring([sp.Dummy(), *parts])  # a ring needs one symbol
        # A change in the unit of time clears the denominators, and leaves the chances alone.
        self.scale, whole = _cleared(parts[::2], parts[1::2])
        self.rates: Rates = dict(zip(given, whole, strict=True))
        self.work = 0
        bulky = self.floats and len(states) > 30 and all(q.is_number for q in given.values())
        self.weights = self._by_pairs(states) or (
            self._in_floats(states, given) if bulky else self._by_reduction(states)
        )

    def share(self, inside: Collection[State]) -> sp.Expr:
        """The share of time in these states."""
        return self._ratio(self._weight(inside), self._weight(self.weights))

    def stay(self, inside: Collection[State]) -> sp.Expr:
        """The mean stay in these states: their share of time, over the frequency of exits."""
        exits = [(a, q) for (a, b), q in self.rates.items() if a in inside and b not in inside]
        if not exits:
            raise ValueError(
                "In the long run this chain never moves between up and down, so it has no MTBF "
                "or MDT. Check up. For the time to a first failure, use mttf."
            )
        frequency = sum(self.weights[a] * q for a, q in exits)
        return self._ratio(self._weight(inside) * self.scale, frequency)

    def _weight(self, inside: Collection[State]) -> Polynomial:
        return sum((w for state, w in self.weights.items() if state in inside), self.ring.zero)

    def _by_pairs(self, states: list[State]) -> dict[State, Polynomial] | None:
        """Weights under which each move balances its reverse, if there are any.

        Birth-death chains and independent parts have them, and are then quick at any size.
        """
        q = self.rates
        if any((b, a) not in q for a, b in q):
            return None
        found, queue = {states[0]: (self.ring.one, self.ring.one)}, [states[0]]
        for a in queue:
            for b in (b for b in states if (a, b) in q):
                top, bottom = self._times(found[a][0], q[a, b]), self._times(found[a][1], q[b, a])
                if b not in found:
                    found[b] = top, bottom
                    queue.append(b)
                elif top * found[b][1] != bottom * found[b][0]:
                    return None
        return dict(zip(found, _cleared(*zip(*found.values(), strict=True))[1], strict=True))

    def _by_reduction(self, states: list[State]) -> dict[State, Polynomial]:
        """Weights for any chain, by the state reduction of Grassmann, Taksar and Heyman.

        Take out one state at a time, and reroute the moves that led through it. As in
        Bareiss's elimination, each division is exact, so that no fractions build up.
        """
        rates, taken, divisor = self.rates, [], self.ring.one
        for state in states[:0:-1]:
            into = {a: q for (a, b), q in rates.items() if b == state}
            out = {b: q for (a, b), q in rates.items() if a == state}
            leaving = sum(out.values())
            rates = {m: self._times(q, leaving) for m, q in rates.items() if state not in m}
            for a, b in ((a, b) for a in into for b in out if a != b):
                rates[a, b] = rates.get((a, b), 0) + self._times(into[a], out[b])
            rates = {move: self._over(q, divisor) for move, q in rates.items()}
            taken.append((state, into, leaving))
            divisor = leaving
        weights = {states[0]: divisor}
        for state, into, leaving in reversed(taken):
            inflow = sum(self._times(weights[a], q) for a, q in into.items())
            weights[state] = self._over(inflow, leaving)
        return weights

    def _in_floats(self, states: list[State], rates: Mapping[Any, Any]) -> dict[State, Polynomial]:
        """The same reduction in floats, where exact fractions would run to thousands of digits."""
        q = np.array([[float(rates.get((a, b), 0)) for b in states] for a in states])
        for n in range(len(states) - 1, 0, -1):
            q[:n, n] /= q[n, :n].sum()
            q[:n, :n] += np.outer(q[:n, n], q[n, :n])
        weights = np.ones(1)
        for n in range(1, len(states)):
            weights = np.append(weights, weights @ q[:n, n])
            weights /= weights.sum()
        whole = [int(Fraction(weight) * 2**1074) for weight in weights]  # with no rounding
        return dict(zip(states, map(self.ring, whole), strict=True))

    def _times(self, a: Polynomial, b: Polynomial) -> Polynomial:
        self._spend(len(a) * len(b))
        return a * b

    def _over(self, a: Polynomial, b: Polynomial) -> Polynomial:
        self._spend(len(a) ** 2 // (8 * len(b)))
        return a.quo(b)

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > MAX_WORK:
            raise ValueError(
                "The formula for this chain is too long to work out. Put numbers in place of "
                "some symbols, or merge states that behave alike."
            )

    def _ratio(self, top: Polynomial, bottom: Polynomial) -> sp.Expr:
        if self.ring.ngens <= 13:  # with more symbols, the search for common factors takes long
            top, bottom = top.cancel(bottom)
        if self.floats:
            largest = max(abs(sp.sympify(coefficient)) for coefficient in bottom.coeffs())
            result = sp.nfloat((top.as_expr() / largest) / (bottom.as_expr() / largest))
        else:
            (a, above), (b, below) = _factored(top), _factored(bottom)
            result = sp.Mul(a / b, above, 1 / below)
        return result.xreplace(self.back)


def _cleared(tops: Iterable[Polynomial], bottoms: Collection[Polynomial]) -> tuple[Any, list[Any]]:
    """The fractions' least common denominator, and their numerators over it."""
    common = reduce(Polynomial.lcm, bottoms)
    return common, [top * common.quo(bottom) for top, bottom in zip(tops, bottoms, strict=True)]


def _factored(polynomial: Polynomial) -> tuple[sp.Expr, sp.Expr]:
    """A number and the other factors, with 1 - c where sympy would write -(c - 1)."""
    if len(polynomial) > 40:  # factoring it in full would take long
        return sp.factor_terms(polynomial.as_expr()).as_coeff_Mul()
    number, factors = sp.factor_list(polynomial.as_expr())
    upright = []
    for factor, power in factors:
        small = dict.fromkeys(factor.free_symbols, sp.Rational(1, 100))
        sign = -1 if factor.xreplace(small).is_negative else 1
        number *= sign**power
        upright.append((sign * factor) ** power)
    return number, sp.Mul(*upright)
