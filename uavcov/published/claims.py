"""A printed result, the attempts to recompute it, and the verdict that follows."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, partial
from typing import Any

from ..scenario import Scenario
from ..simulation.company import simulate
from ..simulation.results import CompanySimulation

REPRODUCED, CHANGED, UNEXPLAINED = VERDICTS = (
    "reproduced",
    "reproduced with a stated change",
    "not explained",
)
REPLICATIONS = 400
TRANSITS = {f"T = {transit}": transit for transit in range(1, 7)}


@dataclass(frozen=True)
class Range:
    """A recomputed value with its interval; an `Estimate` serves as one too."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Printed:
    """What a paper says, and the range of values that would print that way."""

    text: str
    low: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    def __str__(self) -> str:
        return self.text


def printed(text: str) -> Printed:
    """Read "0.52", or an interval "0.5200..0.5332". Each end may be off by its rounding."""
    ends = [Decimal(end) for end in text.split("..")]
    halves = [Decimal("0.5000001").scaleb(int(end.as_tuple().exponent)) for end in ends]
    return Printed(
        text.replace("..", " to "), float(ends[0] - halves[0]), float(ends[-1] + halves[-1])
    )


# What was used, and how to recompute with it. The first is the paper's own statement.
Attempts = dict[str, Callable[..., Any]]


@dataclass(frozen=True)
class Claim:
    """One printed result. Nothing is computed until it is judged."""

    where: str
    case: str
    printed: Printed
    attempts: Attempts

    def judge(self) -> tuple[str, Range, str]:
        """The verdict, value and inputs of the first attempt that meets the printed range."""
        tried: list[tuple[Range, str]] = []
        for inputs, recompute in self.attempts.items():
            x = recompute()
            value = Range(x.mean, x.low, x.high) if hasattr(x, "low") else Range(x, x, x)
            if value.low <= self.printed.high and self.printed.low <= value.high:
                return CHANGED if tried else REPRODUCED, value, inputs
            tried.append((value, inputs))
        nearest = min(tried, key=lambda attempt: abs(attempt[0].mean - self.printed.mean))
        return UNEXPLAINED, *nearest


def column(where: str, cases: dict[str, Any], values: str, attempts: Attempts) -> Iterator[Claim]:
    """A table's column: `values` holds one printed value for each case, apart by spaces."""
    for (name, case), text in zip(cases.items(), values.split(), strict=True):
        for_case: Attempts = {inputs: partial(how, case) for inputs, how in attempts.items()}
        yield Claim(where, name, printed(text), for_case)


def by_transit(s: Scenario) -> dict[str, Scenario]:
    return {name: s.replace(transit=transit) for name, transit in TRANSITS.items()}


@cache
def simulated(s: Scenario, days: int = 90, warm_up_days: int = 0) -> CompanySimulation:
    return simulate(s, days, warm_up_days, REPLICATIONS, seed=1, progress=False)


def numbered(labels: Iterable[Any], form: str) -> dict[str, Any]:
    return {form.format(label): label for label in labels}


def or_truncated(attempts: Attempts, digits: int) -> Attempts:
    """One more attempt: the last one again, with its later digits dropped instead of rounded."""
    inputs, how = list(attempts.items())[-1]
    scale = 10**digits
    return attempts | {f"{inputs}, truncated": lambda case: math.floor(how(case) * scale) / scale}
