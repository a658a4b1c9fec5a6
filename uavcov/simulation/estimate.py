"""One measure over independent replications."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import betaincinv, stdtrit

from .._base.display import UNDEFINED, frozen, rounded
from ..distributions.base import Array


@dataclass(frozen=True, repr=False, eq=False)
class Estimate:
    """A mean, with a t interval from `low` to `high`.

    `values` has one entry for each replication, NaN where that one saw nothing to measure.
    With no observations at all the estimate is undefined: `defined` is False and the
    numbers are NaN. An interval needs two.

    A `yes_or_no` measure gets the exact binomial (Clopper-Pearson) interval instead, because
    a t interval would shrink to nothing when every answer is the same.

    With `counts`, the values are `totals` per count, and the mean is the ratio of their sums,
    with the delta method's interval. A plain mean of ratios is biased when counts are small.
    """

    values: Array
    confidence: float = 0.95
    yes_or_no: bool = False
    totals: Array | None = None
    counts: Array | None = None

    @cached_property
    def contributions(self) -> Array:
        """What each replication adds to the mean: its value, unless this is a ratio of sums."""
        if self.totals is None or self.counts is None or not self.counts.any():
            return self.values
        pooled = self.totals.sum() / self.counts.sum()
        return pooled + (self.totals - pooled * self.counts) / self.counts.mean()

    @cached_property
    def _observed(self) -> Array:
        return self.contributions[~np.isnan(self.contributions)]

    @property
    def count(self) -> int:
        """Replications that observed the measure."""
        return len(self._observed)

    @property
    def defined(self) -> bool:
        return self.count > 0

    @property
    def mean(self) -> float:
        return float(self._observed.mean()) if self.defined else math.nan

    @property
    def standard_error(self) -> float:
        if self.count < 2:
            return math.nan
        return float(self._observed.std(ddof=1)) / math.sqrt(self.count)

    @cached_property
    def _interval(self) -> tuple[float, float]:
        tail = (1 - self.confidence) / 2
        if self.yes_or_no:
            yes = float(self._observed.sum())
            no = self.count - yes
            low = betaincinv(yes, no + 1, tail) if yes else 0.0
            return float(low), float(betaincinv(yes + 1, no, 1 - tail) if no else 1.0)
        if self.count < 2:
            return math.nan, math.nan
        reach = float(stdtrit(self.count - 1, 1 - tail)) * self.standard_error
        return self.mean - reach, self.mean + reach

    @property
    def low(self) -> float:
        return self._interval[0]

    @property
    def high(self) -> float:
        return self._interval[1]

    @property
    def relative_precision(self) -> float:
        """Half the interval's width, as a share of the mean."""
        half = (self.high - self.low) / 2
        if half == 0:
            return 0.0
        return half / abs(self.mean) if self.mean else math.inf

    def __repr__(self) -> str:
        if not self.defined:
            return UNDEFINED
        if math.isnan(self.low):
            return f"{rounded(self.mean)} (no interval)"
        return f"{rounded(self.mean)} ({rounded(self.low)} to {rounded(self.high)})"


def estimate(values: Array, confidence: float, yes_or_no: bool) -> Estimate:
    """From a value for each replication, or from a row of (total, count) for each."""
    if values.ndim == 1:
        return Estimate(frozen(values), confidence, yes_or_no)
    totals, counts = values.T
    return Estimate(frozen(ratio(totals, counts)), confidence, totals=totals, counts=counts)


def ratio(total: np.ndarray, count: np.ndarray) -> Array:
    """Each replication's mean of something counted; NaN where the count is zero."""
    return np.divide(total, count, out=np.full(len(total), np.nan), where=count > 0)
