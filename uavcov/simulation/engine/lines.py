"""A waiting line of aircraft. Each one records the number of the aircraft `behind` it."""

from typing import Any

from .jit import handler

NOBODY = -1


class Line:
    first: int
    last: int


@handler
def join(line: Line, aircraft: Any, number: int, ahead: int) -> None:
    """Put `number` just behind `ahead`: NOBODY for the front, `line.last` for the back."""
    if ahead == NOBODY:
        aircraft[number].behind = line.first
        line.first = number
    else:
        aircraft[number].behind = aircraft[ahead].behind
        aircraft[ahead].behind = number
    if ahead == line.last:
        line.last = number


@handler
def leave(line: Line, aircraft: Any, ahead: int) -> int:
    """Take out and return whoever is just behind `ahead`: NOBODY for the first in line."""
    if ahead == NOBODY:
        number = line.first
        line.first = aircraft[number].behind
    else:
        number = aircraft[ahead].behind
        aircraft[ahead].behind = aircraft[number].behind
    if number == line.last:
        line.last = ahead
    return number
