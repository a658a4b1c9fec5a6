"""Reading a logbook: one row a flight, with its duration and whether it ended in a failure."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base import checks as check
from .._base.display import Displayed, described, frozen
from .disk import Source
from .log_cells import (
    HOUR,
    MINUTE,
    UNIT_CHOICES,
    UNITS,
    DurationReader,
    Unit,
    decimal_marks,
    is_flag,
    read_flag,
)
from .log_header import Header, find_header, stated_unit
from .tables import read_tables

_SUMMARY = re.compile(
    r"((grand |sub-?)?totals?|sum|average|mean)( (hours|minutes|time|flights))?:?", re.IGNORECASE
)


@dataclass(frozen=True, repr=False, eq=False)
class Log(Displayed):
    """The flights of a logbook, in the order of its rows."""

    durations: NDArray[np.float64] = described("hours flown, until the failure if there was one")
    failed: NDArray[np.bool_] = described("whether each flight ended in a failure")
    notes: tuple[str, ...] = ()

    def _title(self) -> str:
        return (
            f"Log (flights: {len(self.failed):,}, failures: {self.failed.sum():,}, "
            f"hours: {self.durations.sum():,.1f})"
        )


def read_log(
    source: Source,
    *,
    duration: str | None = None,
    failed: str | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Log:
    """Read a CSV or xlsx logbook from a path, an upload's bytes or a binary file.

    The keywords are needed only where the file leaves a doubt, and the error then asks for them.

    Parameters
    ----------
    duration, failed
        The titles of the two columns. The duration of a failed flight is the time flown
        until the failure.
    unit
        "hours", "minutes", "seconds", "days", "h:mm" or "mm:ss", if the title gives none.
    decimal
        "." or ",", to tell what 1,234 or 1.234 means.
    sheet
        The sheet to read, if several hold a log.
    encoding
        The code page of a text file, such as "cp1251", if its titles come out garbled.
    """
    names = {"duration": duration, "failed": failed}
    for keyword, text in (names | {"unit": unit, "sheet": sheet}).items():
        if text is not None and not (isinstance(text, str) and text.strip()):
            raise ValueError(f"{keyword} must be a name, not {check.shown(text)}.")
    if decimal is not None:
        check.choice("decimal", decimal, (".", ","))

    tables = read_tables(source, encoding)
    sheets = [table.sheet for table in tables if table.sheet]
    if sheet is not None:
        if not sheets:
            raise ValueError("This is a text file, which has no sheets. Leave out sheet.")
        tables = [tables[sheets.index(check.choice("sheet", sheet, sheets))]]
    header = find_header(tables, names)
    rows, times, flags = _flights(header)

    reader = _duration_reader(header, times, unit, decimal)
    hours = frozen(_read_column(header, header.duration, rows, times, reader.hours))
    failures = frozen(_read_column(header, header.failed, rows, flags, read_flag))
    if (instant := np.flatnonzero(failures & (hours == 0))).size:
        raise ValueError(
            f"{_place(header, header.duration, rows[instant[0]])}: a failure after no time at all "
            "cannot be fitted. Write the time flown, however short, or delete the row if the "
            "aircraft never launched."
        )

    notes = [f"Read from {header.titles[header.duration]!r} and {header.titles[header.failed]!r}."]
    if others := [repr(name) for name in sheets if name != header.table.sheet]:
        notes.append(f"Only sheet {header.table.sheet!r} was read, not {', '.join(others)}.")
    return Log(hours, failures, tuple(notes))


def _flights(header: Header) -> tuple[list[int], list[Any], list[Any]]:
    """The number, the duration cell and the failed cell of each row that is not empty."""
    rows, times, flags = [], [], []
    width = len(header.titles)
    for number, raw in header.table.rows:
        cells = [cell.strip() if isinstance(cell, str) else cell for cell in raw]
        first = next((cell for cell in cells if cell != ""), None)
        if first is None:
            continue
        if isinstance(first, str) and _SUMMARY.fullmatch(first):
            raise ValueError(
                f"{header.table.place(number)} is a summary ({first!r}), not a flight. Delete it."
            )
        if header.table.delimiter:
            _check_split(header, number, raw)
        cells += [""] * (width - len(cells))
        rows.append(number)
        times.append(cells[header.duration])
        flags.append(cells[header.failed])
    if not rows:
        raise ValueError("The log has a header but no flights. Add one row for each flight.")
    return rows, times, flags


def _check_split(header: Header, number: int, cells: Sequence[str]) -> None:
    """Refuse a row of text in which a stray delimiter or quote would shift or hide values."""
    delimiter, width = header.table.delimiter, len(header.titles)
    if "".join(cells[width:]).strip():
        raise ValueError(
            f"Row {number} has {len(cells)} cells, but the header has {width}: "
            f"{check.shown(delimiter.join(cells))}. Put quotation marks round any value that "
            f"holds a {delimiter!r}, or give the extra column a title."
        )
    if "\n" in "".join(cells):
        lines = [line.split(delimiter) for line in delimiter.join(cells).split("\n")]
        if sum(len(line) >= width and is_flag(line[header.failed].strip()) for line in lines) > 1:
            raise ValueError(
                f'Row {number} has a quotation mark (") that swallows the next flight. Remove it.'
            )


def _duration_reader(
    header: Header, cells: list[Any], unit: str | None, decimal: str | None
) -> DurationReader:
    title = header.titles[header.duration]
    stated = stated_unit(title)
    known = _unit(title, UNITS.get(stated, Unit()), unit)
    if known.clock == MINUTE and all(map(_is_whole_minutes_clock, cells)):
        raise ValueError(
            f"Column {title!r} should hold minutes, but holds times such as {cells[0]}, and a "
            "spreadsheet turns 45:30 into 45:30:00. If they are hours, minutes and seconds, title "
            "it 'Duration (h:mm:ss)' and give no unit. If not, retype them, as in 0:45:30."
        )
    # Commas between cells go with decimal points, and semicolons with decimal commas.
    # Elsewhere, 1.234 hours is no flight of seven weeks.
    usual = {",": ".", ";": ","}.get(header.table.delimiter, "." if known.number == HOUR else None)
    marks = decimal_marks(set(cells))
    likely = usual if not marks else marks.pop() if len(marks) == 1 else None
    return DurationReader(known, "" if stated in UNITS else stated, decimal, likely)


def _unit(title: str, titled: Unit, unit: str | None) -> Unit:
    """What the title and the `unit` keyword say together."""
    if unit is None:
        return titled
    given = UNITS.get(unit.strip().casefold())
    if given is None:
        raise ValueError(f"unit must be {UNIT_CHOICES}, not {check.shown(unit)}.")
    if titled.number and given.number:
        agree = titled.number == given.number
    else:
        agree = None in (titled.clock, given.clock) or titled.clock == given.clock
    if not agree:
        raise ValueError(
            f"unit={unit!r} contradicts the title {title!r}. Leave out unit, or correct the title."
        )
    return Unit(titled.number or given.number, titled.clock or given.clock)


def _is_whole_minutes_clock(cell: Any) -> bool:
    clock = isinstance(cell, str | datetime.time | datetime.timedelta)
    return clock and re.search(r"\d:\d\d:00$", str(cell)) is not None


def _read_column(
    header: Header, column: int, rows: list[int], cells: Sequence[Any], read: Callable[[Any], Any]
) -> list[Any]:
    values, faults = [], []
    for number, cell in zip(rows, cells, strict=True):
        try:
            values.append(read(cell))
        except ValueError as error:
            faults.append((number, cell, error))
            if len(faults) > 5:
                break
    if not faults:
        return values
    number, cell, fault = faults[0]
    value = "the cell" if cell == "" else check.shown(str(cell))
    more = ", ".join(f"row {later}" for later, _, _ in faults[1:])
    raise ValueError(
        f"{_place(header, column, number)}: {value} {fault}"
        + (f" Look next at {more}." if more else "")
    )


def _place(header: Header, column: int, number: int) -> str:
    return f"{header.table.place(number)}, column {check.shown(header.titles[column])}"
