"""Durations that may not be what they seem: totals, meter readings and a spreadsheet's slips."""

import copy
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from ...distributions.base import Array
from ..moments import DAY, HOUR, MINUTE
from ..questions import Question, counted
from . import titles as t
from .durations import UNITS
from .layout import Layout, Reading
from .rows import Flights

SAMPLE = 10_000  # these slips are made by hand, and show long before this many rows
LONG_FLIGHT = 7  # hours; a typical flight beyond it may have been typed as minutes


def _whole(values: Array, within: float = 1e-6) -> np.ndarray:
    return np.abs(values - values.round()) < within


def check_unit(flights: Flights, layout: Layout, said: Reading) -> None:
    """Mend or doubt a column that a spreadsheet, or a habit, has put in another unit."""
    if len(layout.parts) != 1:
        return
    if flights["clock"].any():
        _check_clocks(flights, layout, said)
        return
    unit, title = layout.parts[0].unit, layout.title
    if said.unit or unit.number not in (HOUR, MINUTE) or unit.dotted:
        return
    name = "hours" if unit.number == HOUR else "minutes"
    values = flights["hours"][:SAMPLE] * HOUR / unit.number
    # Times that lost their format are whole seconds only if they are read as days.
    in_days = _whole(values * DAY, 1e-3).all() and not _whole(values * unit.number, 1e-3).all()
    # Or they were rounded, and are nearly whole minutes, or leave flights of a few seconds.
    typical = np.median(values) * unit.number
    rounded = typical < 20 or (typical < 10 * MINUTE and _whole(values * 24 * 60, 0.08).all())
    long_fractions = len(np.unique(values[~_whole(values * 1000)])) >= 3
    if values.max() < 2 and long_fractions and (in_days or rounded):
        problem = (
            f"{title!r} was read as {name}. But values such as {values.max():.6g} may be "
            "a spreadsheet's times that lost their format, which are shares of a day."
        )
        said.doubts.append(Question(problem, "unit", {name: name, "days": "days"}))
    hundredths = np.unique((values % 1 * 100).round(6))
    # By chance, each decimal fraction is under .60 only six times in ten.
    if _whole(hundredths).all() and hundredths.max() < 60 and (hundredths % 10 > 0).sum() >= 8:
        problem = f"{title!r} was read as decimal {name}, but no value has over 59 after the point."
        dotted = {"1.35 is 1:35": "h.mm" if unit.number == HOUR else "mm.ss"}
        said.doubts.append(Question(problem, "unit", {name: name} | dotted))


def _check_clocks(flights: Flights, layout: Layout, said: Reading) -> None:
    """A spreadsheet takes 18:30, typed as minutes and seconds, for 18:30:00."""
    hours, clock, title = flights["hours"], flights["clock"], layout.title
    unit = layout.parts[0].unit
    if unit.clock == HOUR or (said.unit and unit.clock is None):
        return
    no_seconds = clock & _whole(hours * 60)
    slipped = no_seconds & (hours >= 1)
    mostly = slipped.sum() > clock.sum() / 2
    too_long = mostly and np.median(hours[clock]) >= LONG_FLIGHT
    choices = {"hours, minutes and seconds": "h:mm:ss", "minutes and seconds": "mm:ss"}
    example = "{}:{:02}".format(
        *divmod(round(hours[(slipped if mostly else clock).argmax()] * 60), 60)
    )
    reason = f"a spreadsheet turns {example} into {example}:00"
    if unit.clock is None:
        if too_long and t.stated_unit(title) not in UNITS:
            problem = f"{title!r} was read as hours, but may be minutes and seconds: {reason}."
            said.doubts.append(Question(problem, "unit", choices))
    elif said.unit and UNITS[said.unit.strip().casefold()].clock is None:
        return
    elif too_long or (said.unit and (mostly or no_seconds.all())):
        # If a cell has seconds, someone knew how to type them, and 0:45:00 is 45 minutes.
        slipped = no_seconds if (no_seconds == clock).all() else slipped
        hours[slipped] /= 60
        cells = counted(slipped.sum(), "cell")
        said.notes.append(f"In {title!r}, {cells} were read as minutes and seconds: {reason}.")
    elif mostly or (no_seconds.all() and not said.unit):
        problem = f"{title!r} should hold minutes, but holds clock times with hours, and {reason}."
        if no_seconds.all():
            raise Question(problem, "unit", choices)
        said.doubts.append(Question(f"{problem} They were read as they stand.", "unit", choices))


def unlabelled_totals(hours: Array, is_life_data: bool) -> tuple[list[int], str]:
    """The rows that may be totals or an opening balance though nothing says so, and why."""

    def equal(first: float, second: float) -> bool:
        return first > 0 and abs(first - second) < 1e-3 * first

    found: list[int] = []
    page, lines, grand = 0.0, 0, 0.0
    for index, value in enumerate(hours[:SAMPLE].tolist()):
        if (lines >= 3 and equal(value, page)) or (found and equal(value, grand)):
            found.append(index)
            page, lines = 0.0, 0
        else:
            page, lines, grand = page + value, lines + 1, grand + value
    # Small whole numbers add up by chance, but are then no longer than other flights.
    if found and hours[found].min() > np.delete(hours[:SAMPLE], found).max():
        return found, "equals the sum of the rows above it, as a total would"
    if len(hours) > 2 and equal(hours[-1], hours[:-1].sum()):
        return [len(hours) - 1], "equals the sum of the rows above it, as a total would"
    if len(hours) > 3 and not is_life_data and hours[0] > 15 * hours[1:].max() > 0:
        return [0], "is far longer than any other, as hours brought forward would be"
    return [], ""


def in_order_flown(flights: Flights) -> np.ndarray:
    """Positions, airframe by airframe and oldest first. Some exports put the newest first."""
    order = np.arange(len(flights["hours"]), dtype=np.int32)
    if "date" in flights.arrays and (known := np.isfinite(dates := flights["date"])).any():
        if not known.all():  # a date left out, or a ditto mark, is that of the row above
            dates = dates[np.maximum.accumulate(np.where(known, order, known.argmax()))]
        if falls := (dates[1:] < dates[:-1]).sum():
            order = order[::-1] if falls > (dates[1:] > dates[:-1]).sum() else order
            order = order[np.argsort(dates[order], kind="stable")]
    if "aircraft" in flights.arrays:
        order = order[np.argsort(flights["aircraft"][order], kind="stable")]
    return order


def _meter_steps(flights: Flights) -> tuple[np.ndarray, Array]:
    """Positions in order, and the rise to each. An airframe's first reading has NaN."""
    order = in_order_flown(flights)
    if "date" not in flights.arrays and np.sign(np.diff(flights["hours"][order])).sum() < 0:
        order = order[::-1]
    steps = np.diff(flights["hours"][order], prepend=np.nan).round(9)
    if "aircraft" in flights.arrays:
        steps[1:][np.diff(flights["aircraft"][order]) != 0] = np.nan
    return order, steps


def doubt_meter(flights: Flights, layout: Layout, said: Reading) -> None:
    """Doubt a column that only ever rises."""
    if len(flights["hours"]) > SAMPLE:
        flights = copy.copy(flights)
        flights.keep(np.arange(SAMPLE))
    steps = _meter_steps(flights)[1]
    steps = steps[~np.isnan(steps)]
    rises = (steps > 0).sum()
    # Five flights come in rising order by chance once in 120 logs. A meter's steps are small too.
    small = rises >= 2 and steps.max() < flights["hours"].min() / 10
    if (rises >= 4 or small) and rises >= 0.8 * len(steps) and (steps < 0).mean() < 0.02:
        problem = (
            f"{layout.title!r} was read as each flight's own duration. But it rises from flight "
            "to flight, as an airframe's hour meter does."
        )
        choices = {"each flight's duration": False, "a running total": True}
        mend = (
            "Give cumulative=True if it is a running total, and cumulative=False if not. A first "
            "flight's length is then unknown, unless meter_start gives the reading before it."
        )
        said.doubts.append(Question(problem, "cumulative", choices, mend=mend))


def from_meter(
    flights: Flights, layout: Layout, said: Reading, start: float | Mapping[str, float] | None
) -> None:
    """Turn running totals into durations. `start` is the reading before the log, in hours."""
    order, steps = _meter_steps(flights)
    firsts = np.flatnonzero(np.isnan(steps))
    if start is None and len(firsts) == 1 and flights.opening is not None:
        with suppress(ValueError):
            start = layout.parts[0].hours(flights.opening)
    if isinstance(start, Mapping):
        names = [flights.aircraft_names[code] for code in flights["aircraft"][order[firsts]]]
        steps[firsts] = flights["hours"][order[firsts]] - [start.get(n, np.nan) for n in names]
    elif start is not None:
        steps[firsts] = flights["hours"][order[firsts]] - start
    if (steps < 0).any():
        raise ValueError(
            f"{flights.place(order[(steps < 0).argmax()])}: the running total in {layout.title!r} "
            "is below the one before it. Correct it, or give each airframe's name in a column."
        )
    flights["hours"][order] = steps.round(9)
    said.notes.append(f"{layout.title!r} is a running total, so each flight is its rise.")
    if (unknown := np.isnan(flights["hours"])).any():
        if unknown.all():
            raise ValueError("A running total needs two readings of an airframe to give a flight.")
        said.notes.append(
            f"Left out {counted(unknown.sum(), 'flight')} with no earlier reading to start from, "
            f"as in {flights.place(unknown.argmax()).lower()}."
        )
        flights.keep(~unknown)
