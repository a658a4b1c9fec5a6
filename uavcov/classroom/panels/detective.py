"""Panels on the ledger: lesson 10."""

import pandas as pd
from matplotlib.axes import Axes

from ...examples import GAVER
from ...models.queues import limited_service
from ...published.claims import UNEXPLAINED, Printed, Range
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
        style.printed(ax, transits, [Printed("", -0.005, 0.005)] * 6, "printed, with its rounding")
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
        rows, x = columns[name], range(len(columns[name]))
        ends = zip(rows["printed"], rows["printed_low"], rows["printed_high"], strict=True)
        style.printed(ax, [n - 0.08 for n in x], [Printed(*row) for row in ends])
        ranges = zip(rows["recomputed"], rows["low"], rows["high"], strict=True)
        is_simulated = (rows["high"] > rows["low"]).any()
        style.simulated(
            ax,
            x,
            [Range(*row) for row in ranges],
            "recomputed",
            style.RED if is_simulated else style.BLUE,
        )
        low, high = (
            min(rows["printed_low"].min(), rows["low"].min()),
            max(rows["printed_high"].max(), rows["high"].max()),
        )
        frame(ax, "Case", "Share of time", (-0.5, len(rows) - 0.5), (low - 0.02, high + 0.02))
        ax.set_xticks(x, [case.replace(", ", "\n") for case in rows["case"]], size=9.5)
        return f"{name}. Not explained: {(rows['verdict'] == UNEXPLAINED).sum()} of {len(rows)}."

    return Panel(
        draw,
        "Printed and recomputed values of one table.",
        name=menu("Table", {name: name for name in columns}),
    )
