"""Numbers of 32 digits, each held as the sum of two floats (Dekker, 1971)."""

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass
class Pair:
    """`high` is the nearest float to the number, and `low` is what that leaves out."""

    high: Any
    low: Any = 0.0

    def __neg__(self) -> "Pair":
        return Pair(-self.high, -self.low)

    def __add__(self, other: "Pair") -> "Pair":
        total = two_sum(self.high, other.high)
        return two_sum(total.high, total.low + (self.low + other.low))

    def __sub__(self, other: "Pair") -> "Pair":
        return self + -other

    def __mul__(self, other: "Pair") -> "Pair":
        (a, b), (c, d), high = halves(self.high), halves(other.high), self.high * other.high
        low = (a * c - high) + a * d + b * c + b * d
        low += self.high * other.low + self.low * other.high
        total = high + low
        return Pair(total, low - (total - high))

    def __truediv__(self, other: "Pair") -> "Pair":
        guess = self.high / other.high
        return two_sum(guess, (self - other * Pair(guess)).high / other.high)

    def exp(self) -> "Pair":
        """exp(x) is 2**n (1 + e)**256, where e is small enough for a short series."""
        n = np.rint(np.clip(self.high, -800, 800) / np.log(2))
        small = (self - Pair(0.6931471805599453, 2.3190468138462996e-17) * Pair(n)) / Pair(256.0)
        series = Pair(1.0)
        for coefficient in (9, 72, 504, 3024, 15120, 60480, 181440, 362880):  # 9!/8!, 9!/7!, ...
            series = series * small + Pair(float(coefficient))
        e = series * small / Pair(362880.0)
        for _ in range(8):
            e = e * (e + Pair(2.0))
        e += Pair(1.0)
        high, low = (np.ldexp(part, n.astype(np.int32)) for part in (e.high, e.low))
        return Pair(np.where(self.high < -800, 0, high), np.where(self.high < -800, 0, low))

    def log(self) -> "Pair":
        guess = Pair(np.log(self.high))
        miss = self * (-guess).exp() - Pair(1.0)
        return guess + miss - Pair(miss.high**2 / 2)

    def sqrt(self) -> "Pair":
        guess = Pair(np.sqrt(self.high))
        return two_sum(guess.high, (self - guess * guess).high / (2 * guess.high + 1e-300))


def two_sum(a: Any, b: Any) -> Pair:
    """The sum of two floats, exactly."""
    total = a + b
    from_b = total - a
    return Pair(total, (a - (total - from_b)) + (b - from_b))


def halves(x: Any) -> tuple[Any, Any]:
    """Two floats of 26 bits that add up to x. The product of two such floats is exact."""
    shifted = x * (2.0**27 + 1)
    top = shifted - (shifted - x)
    return top, x - top
