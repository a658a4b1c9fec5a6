"""Times that take only listed values."""

from collections.abc import Iterable
from functools import cached_property
from itertools import islice
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .._base import checks as check
from .base import Array, Distribution

MAX_VALUES = 100_000


class Empirical(Distribution):
    """Each of the observed `values`, equally likely."""

    values: tuple[float, ...]

    def __init__(self, values: Iterable[float]) -> None:
        try:
            listed = list(islice(values, MAX_VALUES + 1))
        except TypeError:
            raise ValueError(
                f"values must be a list of times, not {check.shown(values)}."
            ) from None
        if not 1 <= len(listed) <= MAX_VALUES:
            raise ValueError(f"values must hold from 1 to {MAX_VALUES:,} times.")
        times = tuple(check.amount(f"values[{i}]", time) for i, time in enumerate(listed))
        self._keep({"values": times}, mean=float(np.mean(times)), sd=float(np.std(times)))

    @cached_property
    def _sorted(self) -> Array:
        return np.sort(self.values)

    def chance_before(self, time: ArrayLike) -> Array:
        return np.searchsorted(self._sorted, np.asarray(time, dtype=float)) / len(self.values)

    def survival(self, time: ArrayLike) -> Array:
        return 1 - self.chance_before(time)

    def quantile(self, share: ArrayLike) -> Array:
        rank = np.ceil(np.multiply(share, len(self.values))).astype(int)
        return self._sorted[np.clip(rank - 1, 0, len(self.values) - 1)]

    def corners(self) -> Array:
        return np.unique(self._sorted)

    def sample(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        return rng.choice(self._sorted, size)

    def with_mean(self, mean: float) -> Self:
        return type(self)(np.multiply(self.values, self._stretch_to(mean)))

    def __repr__(self) -> str:
        return f"Empirical({len(self.values)} values, mean {self.mean:.6g})"


class Fixed(Empirical):
    """The same `value` every time."""

    value: float

    def __init__(self, value: float) -> None:
        value = check.amount("value", value)
        self._keep({"value": value}, values=(value,), mean=value, sd=0.0)

    def sample(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        return np.full(size, self.value)

    def with_mean(self, mean: float) -> Self:
        return type(self)(mean)

    def __repr__(self) -> str:
        return f"Fixed({self.value:.6g})"
