"""Comparisons that rounding cannot decide, so that results do not depend on the unit.

Three flights of 1.1 h add up to a little more than 3.3 h in binary, and three of 110 to
exactly 330. Both must count as a tie.
"""

from .jit import handler

INSTANT = 1e-12  # clock times closer than this share of the clock are one instant
LENGTH = 1e-9  # lengths closer than this share are equal


@handler
def later(time: float, than: float) -> bool:
    return time > than * (1 + INSTANT)


@handler
def shorter(length: float, than: float) -> bool:
    return length < than * (1 - LENGTH)
