"""Timelines: what each aircraft does, and when the cover breaks."""

import math
from collections.abc import Sequence
from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MultipleLocator

from ..models.timeline import Spell, Timeline
from ..simulation.trace import Trace
from . import style
from .canvas import Picture, picture
from .style import INK, frame


def _gaps(
    spells: Sequence[Spell], activity: str, needed: int, end: float
) -> list[tuple[float, float]]:
    """The (start, length) of each stretch with fewer than `needed` aircraft at `activity`."""
    busy = [spell for spell in spells if spell.activity == activity]
    changes = sorted([(s.start, 1) for s in busy] + [(s.end, -1) for s in busy] + [(end, 0)])
    gaps, since, count = [], 0.0, 0
    for time, change in changes:
        if count < needed and time > since:
            gaps.append((since, time - since))
        since, count = time, count + change
    return gaps


def draw_timeline(ax: Axes, run: Trace | Timeline, rows: int | None = None) -> str:
    """`rows` fixes the axis, so that a panel's picture holds still as aircraft are added."""
    spells, name = run.spells, "UAV" if isinstance(run, Trace) else "drone"
    rows = rows or 1 + max(spell.drone for spell in spells)
    if isinstance(run, Trace):
        style.gantt(ax, spells, style.COMPANY_ACTIVITIES)
        frame(ax, "Hours", "", (0, run.hours), (rows - 0.5, -1.5))
        ax.xaxis.set_major_locator(MultipleLocator(12 * math.ceil(run.hours / 100)))
        gaps = _gaps(spells, "on_station", 1, run.hours)
        caption = f"The station is covered for {run.coverage:.1%} of these {run.hours:g} hours."
    else:
        style.gantt(ax, spells, style.FLEET_ACTIVITIES)
        frame(ax, "Time", "", (0, run.duration), (rows - 0.5, -1.5))
        gaps = _gaps(spells, "flying", run.required, run.duration)
        caption = f"Long-run availability: {run.availability:.3f}."
        if run.upper_bound < 1:
            caption += f" No schedule could pass {run.upper_bound:.3f}."
    ax.broken_barh(gaps, (-1.2, 0.4), color=INK, linewidth=0)
    numbers = range(0, rows, math.ceil(rows / 12))
    ax.set_yticks(
        [-1, *numbers],
        ["gap" if isinstance(run, Timeline) else "no cover", *(f"{name} {n}" for n in numbers)],
    )
    return caption


def timeline(run: Trace | Timeline) -> Picture:
    """What each aircraft does, from `trace` or `timeline`."""
    return picture(
        partial(draw_timeline, run=run), "Timeline of each aircraft's activities.", height=3.2
    )
