"""Print the derived formulas as a NumPy module."""

import subprocess
import sys
import textwrap
from pathlib import Path

import sympy as sp
from sympy.printing.numpy import NumPyPrinter

from . import chains, operations, relief, sortie, standby
from .formula import Formula
from .stable import stable
from .symbols import CODE_NAMES

TARGET = Path(__file__).parent.parent / "formulas.py"

HEADER = '''\
"""The kit's formulas as NumPy functions. Generated from `uavcov.derivations`: do not edit.

Arguments broadcast, and are not checked: the models in `uavcov.models` do that.
A `failure_rate` of 0 gives the limit. A result too large for a float is infinity.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, gammaln

from ._base.special import Values, exprel, exprelm1, floats, xlog1py
'''


class _Printer(NumPyPrinter):
    def _module_format(self, name: str, register: bool = True) -> str:
        return name.replace("numpy.", "np.")

    def _call(self, name: str, call: sp.Expr) -> str:
        return f"{name}({', '.join(self._print(argument) for argument in call.args)})"

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return CODE_NAMES[symbol]

    def _print_AppliedUndef(self, call: sp.Expr) -> str:
        return self._call(call.func.__name__, call)

    _print_gammaln = _print_exprel = _print_exprelm1 = _print_xlog1py = _print_AppliedUndef

    def _print_betainc_regularized(self, call: sp.Expr) -> str:
        a, b, _zero, x = map(self._print, call.args)
        return f"betainc({a}, {b}, {x})"

    def _print_Min(self, call: sp.Expr) -> str:
        return self._call("np.minimum", call)

    def _print_Max(self, call: sp.Expr) -> str:
        return self._call("np.maximum", call)

    def _print_Pow(self, power: sp.Expr, rational: bool = False) -> str:
        if power.exp == -1:
            return f"1/({self._print(power.base)})"
        return super()._print_Pow(power, rational)


def function_source(formula: Formula) -> str:
    """The text of one generated function, before formatting."""
    expression = stable(formula.expression)
    names = [name for symbol, name in CODE_NAMES.items() if symbol in expression.free_symbols]
    listed = ", ".join(names)
    body = [
        *textwrap.wrap(f'"""{formula.doc}"""', 96),
        f"{listed} = floats({listed})",
        f"return {_Printer().doprint(expression)}",
    ]
    arguments = ", ".join(f"{name}: ArrayLike" for name in names)
    head = f'@np.errstate(over="ignore")\ndef {formula.name}(*, {arguments}) -> Values:'
    return "\n    ".join([head, *body])


def module_source() -> str:
    """The whole of `uavcov/formulas.py`, laid out by ruff."""
    parts = (sortie, relief, chains, standby, operations)
    functions = [function_source(formula) for part in parts for formula in part.formulas()]
    ruff = [sys.executable, "-m", "ruff", "format", "--isolated", "--line-length=100", "-"]
    text = "\n".join([HEADER, *functions])
    return subprocess.check_output(ruff, input=text, encoding="utf-8")
