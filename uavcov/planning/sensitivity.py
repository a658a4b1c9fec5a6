"""Which inputs matter most."""

import dataclasses
import math
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

from .._base import checks as check
from ..distributions import Distribution
from .designs import headline, size_of
from .kinds import Design, kind_of

if TYPE_CHECKING:
    import pandas as pd


def _moved(
    base: Design, model: Callable[[Any], Any], name: str, step: float
) -> tuple[float, float]:
    """The field's new size, and the result there.

    A count moves by one, and anything else by the share `step`. An impossible move stays put.
    """
    value = getattr(base, name)
    size = size_of(value)
    assert size is not None
    new = size + math.copysign(1, step) if isinstance(value, int) else size * (1 + step)
    try:
        changed = value.with_mean(new) if isinstance(value, Distribution) else new
        return new, headline(model(base.replace(**{name: changed})))
    except ValueError:
        return size, headline(model(base))


def sensitivity(
    base: Design,
    model: Callable[[Any], Any] | None = None,
    *,
    step: float = 0.1,
    fields: Iterable[str] | None = None,
) -> "pd.DataFrame":
    """Move one field at a time down and up, and list the results, widest swing first.

    `model` defaults to `rotation` or `availability`. `elasticity` is the percentage change
    in its coverage or availability for one per cent more of the field. It is sympy's exact
    derivative where the model has a formula, and otherwise the slope across the two moves.
    """
    import pandas as pd

    from .elasticity import exact_elasticities

    kind = kind_of(base)
    step = check.share("step", step)
    model = kind.model if model is None else model
    if not callable(model):
        raise ValueError(
            f"model must be a function such as uavcov.relief, not {check.shown(model)}."
        )
    fields = [fields] if isinstance(fields, str) else fields
    sizes = {f.name: size_of(getattr(base, f.name)) for f in dataclasses.fields(base)}
    names = [name for name, size in sizes.items() if size] if fields is None else list(fields)
    check.known(type(base).__name__, names, sizes)
    centre, exact, rows = headline(model(base)), exact_elasticities(base, model), []
    for name in names:
        if not (size := sizes[name]):
            raise ValueError(f"{name} is not a positive, finite number here, so it cannot move.")
        (low, at_low), (high, at_high) = (_moved(base, model, name, by) for by in (-step, step))
        slope = (
            (at_high - at_low) / (high - low) * size / centre if high > low and centre else math.nan
        )
        rows.append(
            {
                "field": name,
                "low": low,
                "high": high,
                "at_low": at_low,
                "at_base": centre,
                "at_high": at_high,
                "swing": max(at_low, centre, at_high) - min(at_low, centre, at_high),
                "elasticity": exact.get(name, slope),
                "method": "sympy" if name in exact else "difference",
            }
        )
    if not rows:
        raise ValueError("fields must name at least one field.")
    return (
        pd.DataFrame(rows).set_index("field").sort_values("swing", ascending=False, kind="stable")
    )
