"""A derived result, ready to become a function."""

from dataclasses import dataclass

import sympy as sp


@dataclass(frozen=True)
class Formula:
    """`expression` becomes `uavcov.formulas.<name>`, with `doc` as its docstring."""

    name: str
    expression: sp.Expr
    doc: str
