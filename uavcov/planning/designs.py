"""A grid of designs around a base one, and the number by which each is judged."""

import dataclasses
import itertools
import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

from .._base import checks as check
from ..distributions import Distribution
from ..simulation.estimate import Estimate
from ..simulation.results import CompanySimulation
from .kinds import Design, kind_of

MAX_DESIGNS = 100_000


def _values(field: dataclasses.Field, values: Any) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        values = [values]
    listed = list(itertools.islice(values, MAX_DESIGNS + 1))
    if not listed:
        raise ValueError(f"{field.name} needs at least one value to try.")
    return listed


def grid(base: Design, choices: Mapping[str, Any]) -> list[tuple[dict[str, Any], Design | str]]:
    """Each combination of `choices` with its design, or with the reason why there is none.

    A value that is wrong in itself is an error. One that only clashes with another field
    (fewer drones than required, say) is a corner of the grid, and gets the reason.
    """
    kind_of(base)
    fields = {field.name: field for field in dataclasses.fields(base)}
    check.known(type(base).__name__, choices, fields)
    lists = {name: _values(fields[name], values) for name, values in choices.items()}
    if math.prod(map(len, lists.values())) > MAX_DESIGNS:
        raise ValueError(f"The limit is {MAX_DESIGNS:,} designs. Try fewer {', '.join(lists)}.")
    for name, values in lists.items():
        for value in values:
            if value is not None or fields[name].default is not None:
                fields[name].metadata["read"](name, value)
        time = getattr(base, name)
        shaped = isinstance(time, Distribution) and time.mean > 0 and time.rate is None
        if shaped and any(
            not hasattr(value, "mean") or hasattr(value, "dtype") for value in values
        ):
            check.warn(
                f"A bare number makes {name} exponential, but the base has {time}. "
                f"To keep that shape, list base.{name}.with_mean(...) instead."
            )

    designs: list[tuple[dict[str, Any], Design | str]] = []
    for combination in itertools.product(*lists.values()):
        changes = dict(zip(lists, combination, strict=True))
        try:
            designs.append((changes, base.replace(**changes)))
        except ValueError as clash:
            designs.append((changes, str(clash)))
    return designs


def size_of(value: Any) -> float | None:
    """The number to vary: a mean, a time or a count. None if there is nothing to scale."""
    size = value.mean if isinstance(value, Distribution) else value
    numeric = isinstance(size, int | float) and not isinstance(size, bool)
    return size if numeric and 0 < size < math.inf else None


def headline(result: Any) -> float:
    """Coverage or availability; with a daily tempo, the share of days that reach it.

    A model may also return a plain number, or one estimate.
    """
    value = getattr(result, "coverage", getattr(result, "availability", result))
    if isinstance(result, CompanySimulation) and result.tempo_met.defined:
        value = result.tempo_met
    if not isinstance(value, Estimate | numbers.Real):
        raise ValueError(f"model must give a coverage or a number, not a {type(result).__name__}.")
    return value.mean if isinstance(value, Estimate) else float(value)
