"""The few helpers that generated formulas call."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Values = Any  # a NumPy float for scalar arguments, otherwise an array of them


def floats(values: ArrayLike) -> NDArray[np.float64]:
    """Products and powers of integer arrays wrap around; those of floats do not."""
    return np.asarray(values, dtype=float)


def exprel(x: NDArray[np.float64]) -> Values:
    """(exp(x) - 1) / x, and 1 at 0. Unlike SciPy's, it uses NumPy's vectorised `expm1`."""
    result = np.asarray(np.expm1(x))
    with np.errstate(invalid="ignore"):
        result /= x
    result[x == 0] = 1
    return result


def exprel2(x: NDArray[np.float64]) -> Values:
    """(exp(x) - 1 - x) / x², by its series where the subtraction would cancel."""
    result = exprel(x)
    result -= 1
    with np.errstate(invalid="ignore"):
        result /= x
    small = np.abs(x) < 1e-3
    y = np.asarray(x)[small]
    result[small] = 1 / 2 + y * (1 / 6 + y * (1 / 24 + y / 120))
    return result
