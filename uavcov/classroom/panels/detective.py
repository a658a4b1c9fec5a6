"""Panels on the ledger: lesson 10."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...examples import GAVER
from ...models.queues import limited_service
from ...published.claims import UNEXPLAINED, Range
from ...published.ledger import printed_values
from .. import style
from ..panel import Panel, menu, slider
from ..style import frame


def find_the_repair_time() -> Panel:
    values = printed_values("Gaver", "Section 4 by T, analytic")

    def draw(ax: Axes, repair_time: float) -> str:
        transits = range(1, 7)
        cases = [GAVER.replace(transit=transit, repair_time=repair_time) for transit in transits]
        misses = [limited_service(s).coverage - v.mean for s, v in zip(cases, values, strict=True)]
        style.printed(ax, transits, [Range(0, -0.005, 0.005)] * 6, "printed, with its rounding")
        style.formula(ax, transits, misses, "recomputed", marker=".")
        frame(ax, style.TRANSIT, "Coverage, less the printed value", (0.7, 6.3), (-0.04, 0.04))
        return f"{sum(abs(miss) <= 0.005 for miss in misses)} of 6 values round to what is printed."

    return Panel(
        draw,
        "Section 4's table, recomputed with any repair time.",
        repair_time=slider("Mean repair time (h)", 2.4, 1.5, 4.0, 0.1),
    )


def ledger_table(ledger: pd.DataFrame) -> Panel:
    """Browse the columns of coverage in a `ledger`, one at a time."""
    columns = {
        f"{source}: {where}": rows
        for (source, where), rows in ledger.groupby(["source", "where"], sort=False)
        if 3 <= len(rows) <= 6
        and rows["printed_low"].min() > 0.1
        and rows["printed_high"].max() < 1
    }

    def draw(ax: Axes, name: str) -> str:
        rows, x = columns[name], np.arange(len(columns[name]))
        middle = (rows["printed_low"] + rows["printed_high"]) / 2
        reach = rows["printed_high"] - middle
        style.printed(ax, x - 0.08, [Range(0, -r, r) for r in reach], "printed range")
        off = rows[["recomputed", "low", "high"]].sub(middle, axis=0)
        style.simulated(ax, x, [Range(*row) for row in off.to_numpy()], "recomputed")
        for position, case in enumerate(rows["case"]):
            ax.text(position, -0.082, case.replace(", ", "\n"), ha="center", va="bottom", size=9.5)
        frame(ax, "Case", "Difference from print", (-0.5, 5.5), (-0.085, 0.09))
        ax.set_xticks([])
        return f"{name}. Not explained: {(rows['verdict'] == UNEXPLAINED).sum()} of {len(rows)}."

    return Panel(
        draw,
        "Printed and recomputed values of one table.",
        name=menu("Table", {name: name for name in columns}),
    )
