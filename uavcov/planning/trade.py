"""Choosing among the rows of a `sweep`: the frontier, and a value ranking."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from .. import _checks as check

if TYPE_CHECKING:
    import pandas as pd


def frontier(
    table: "pd.DataFrame", effect: str | None = None, cost: str = "cost"
) -> "pd.DataFrame":
    """The rows that no other matches for less, or beats for the same: cheapest first.

    `effect` is the column to raise; by default coverage or availability.
    """
    effect = effect or ("coverage" if "coverage" in table else "availability")
    check.known("The table", [effect, cost], [str(name) for name in table.columns])
    ordered = table.dropna(subset=[cost, effect]).sort_values(
        [cost, effect], ascending=[True, False]
    )
    best_so_far = ordered[effect].astype(float).cummax().shift(fill_value=-float("inf"))
    return ordered[ordered[effect] > best_so_far]


def value_ranking(
    table: "pd.DataFrame",
    *,
    more: Mapping[str, float] | None = None,
    less: Mapping[str, float] | None = None,
    scales: Mapping[str, tuple[float, float]] | None = None,
) -> "pd.DataFrame":
    """The rows with a multi-attribute `score` from 0 to 1, best first.

    `more` and `less` weigh the columns where more, or less, is better. Each is scored
    linearly from 0 at its worst to 1 at its best, and the weights are scaled to add up to 1.
    Worst and best are those in the table, so a new row can reorder the others; to prevent
    that, fix a column's (lowest, highest) in `scales`.
    """
    more, less, scales = more or {}, less or {}, scales or {}
    check.known("The table", [*more, *less, *scales], [str(name) for name in table.columns])
    if both := set(more) & set(less):
        raise ValueError(f"{both.pop()} is in both more and less. Keep it in one.")
    weights = {
        name: check.amount(f"The weight of {name}", w) for name, w in {**more, **less}.items()
    }
    if not sum(weights.values()):
        raise ValueError("Give a weight above zero in more or less, as in less={'cost': 1}.")

    score = 0.0
    for name, weight in weights.items():
        if table[name].dtype.kind not in "iufb" or table[name].abs().max() == float("inf"):
            raise ValueError(f"{name} must be a column of finite numbers to be weighed.")
        column = table[name].astype(float)
        low, high = scales.get(name, (column.min(), column.max()))
        if name in scales and not check.real(name, low) < check.real(name, high):
            raise ValueError(f"scales[{name!r}] must be (lowest, highest), in that order.")
        position = ((column - low) / ((high - low) or 1)).clip(0, 1)
        score = score + weight * (position if name in more else 1 - position)
    scored = table.assign(score=score / sum(weights.values()))
    return scored.sort_values("score", ascending=False, kind="stable")
