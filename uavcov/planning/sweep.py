"""Run models over a grid of designs, into a table."""

import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .._base import checks as check
from ..simulation.estimate import Estimate
from ..simulation.results import CompanySimulation
from .designs import grid, read_choices
from .kinds import Design
from .prices import Prices

if TYPE_CHECKING:
    import pandas as pd

Model = Callable[[Any], Any]


def _named(models: Model | Sequence[Model] | Mapping[str, Model]) -> dict[str, Model]:
    if isinstance(models, Mapping):
        named = dict(models)
    else:
        listed = list(models) if isinstance(models, Sequence) else [models]
        named = {getattr(getattr(m, "func", m), "__name__", "model"): m for m in listed}
        if len(named) < len(listed):
            raise ValueError("Two models share a name. Give models as a dict of name: model.")
    if not named or not all(callable(model) for model in named.values()):
        raise ValueError("models must be a function such as uavcov.relief, or several of them.")
    return named


def _columns(result: Any) -> dict[str, Any]:
    """A result's single values. An estimate fills three columns."""
    whole = hasattr(result, "__dict__") and not isinstance(result, Estimate)
    values = result if isinstance(result, Mapping) else vars(result) if whole else {"value": result}
    if isinstance(result, CompanySimulation):
        values = {"coverage": result.etos, **values}
    columns: dict[str, Any] = {}
    for name, value in values.items():
        if isinstance(value, Estimate):
            columns |= {name: value.mean, f"{name}_low": value.low, f"{name}_high": value.high}
        elif isinstance(value, numbers.Real | str):
            columns[name] = value
    return columns


def sweep(
    base: Design,
    models: Model | Sequence[Model] | Mapping[str, Model],
    *,
    prices: Prices | None = None,
    **choices: Any,
) -> "pd.DataFrame":
    """One row for each model and each combination of `choices`, such as `uavs=range(1, 7)`.

    A model is any function of the design; give a simulator its settings with
    `functools.partial`. `prices` adds a `cost` column. A combination that cannot exist
    keeps its row, with the reason under `note`.
    """
    import pandas as pd

    named, rows = _named(models), []
    if prices is not None:
        check.instance("prices", prices, Prices)
    for changes, design in grid(base, read_choices(base, choices)):
        for name, model in named.items():
            row = changes | {"model": name}
            if isinstance(design, str):
                row["note"] = design
            else:
                row |= {"cost": prices.cost(design, base)} if prices else {}
                row |= _columns(model(design))
            rows.append(row)
    return pd.DataFrame(rows)
