"""Compare a student's answer with the solution, and with the usual mistakes."""

import math
import numbers
from collections.abc import Callable
from dataclasses import dataclass, field
from html import escape
from typing import Any

import numpy as np
import sympy as sp

from ..simulation.estimate import Estimate


@dataclass(frozen=True)
class Exercise:
    """The solution and each mistake are functions, so nothing is computed until it is needed.

    A number is right within `tolerance`, which the exercise's text must state.
    """

    solution: Callable[[], Any]
    hint: str
    mistakes: dict[str, Callable[[], Any]] = field(default_factory=dict)  # hint: the wrong answer
    tolerance: float = 0


@dataclass(frozen=True, repr=False)
class Feedback:
    """`correct` is None while the exercise is unanswered."""

    correct: bool | None
    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        colour = {True: "#009E73", False: "#D55E00", None: "#999999"}[self.correct]
        look = f"border-left:4px solid {colour}; padding:2px 10px"
        return f'<div style="{look}">{escape(self.text)}</div>'


def same_expression(answer: sp.Expr, expected: sp.Expr) -> bool:
    """Equal at several points, to nine digits: this accepts any arrangement of a formula.

    Symbols are matched by name, so a student may make their own. The points keep S above 2T
    and give whole numbers to the symbols that count things.
    """
    answer, rng = answer.doit(), np.random.default_rng(0)
    names = sorted({symbol.name for symbol in answer.free_symbols | expected.free_symbols})
    for trial in range(4):
        point = {name: sp.Rational(int(rng.integers(20, 90)), 100) for name in names}
        point |= {
            "S": 2 + point.get("S", 0),
            "N": sp.Integer(5 + trial),
            "k": sp.Integer(2 + trial % 2),
        }
        a, b = (
            complex(
                side.subs({symbol: point[symbol.name] for symbol in side.free_symbols})
                .doit()
                .evalf(30)
            )
            for side in (answer, expected)
        )
        if not abs(a - b) <= 1e-9 * abs(b):
            return False
    return True


def matches(answer: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, sp.Expr):
        return same_expression(sp.sympify(answer, strict=True), expected)
    return math.isclose(float(answer), expected, rel_tol=1e-12, abs_tol=tolerance)


def judge(name: str, exercise: Exercise, answer: Any) -> Feedback:
    """Never raises, so that no answer can stop Run All."""
    if answer is ... or answer is None:
        return Feedback(None, f"Exercise {name} is not answered yet.")
    solution = exercise.solution()
    if isinstance(answer, sp.Equality):
        answer = answer.rhs
    if isinstance(answer, Estimate):
        answer = answer.mean
    if isinstance(answer, np.ndarray) and answer.size == 1:
        answer = answer.item()
    wanted = "a sympy expression" if isinstance(solution, sp.Expr) else "one number"
    unreadable = Feedback(False, f"Exercise {name} needs {wanted} as its answer.")
    if isinstance(answer, bool) or not isinstance(answer, numbers.Real | sp.Expr):
        return unreadable
    try:
        if matches(answer, solution, exercise.tolerance):
            return Feedback(True, f"Exercise {name}: correct.")
        hints = (
            h
            for h, wrong in exercise.mistakes.items()
            if matches(answer, wrong(), exercise.tolerance)
        )
        return Feedback(False, f"Exercise {name}: not yet. {next(hints, exercise.hint)}")
    except Exception:  # sympy can fail in many ways on an expression that it cannot evaluate
        return unreadable
