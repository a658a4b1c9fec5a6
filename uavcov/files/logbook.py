"""Reading a logbook: how long each flight lasted, and whether it ended in a failure."""

import dataclasses
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from .._base import checks as check
from .disk import Source, code_page_question
from .headers import cell_place
from .logs import doubts
from .logs import titles as t
from .logs.layout import Layout, Reading, find_logs
from .logs.log import Log
from .logs.outcomes import Outcomes, spelled
from .logs.rows import Flights, RowName, ask_for_failures
from .numbers import unreadable
from .questions import Question, counted, joined, listed
from .tables import MAX_ROWS, read_tables
from .workbooks import UNCOMPUTED

__all__ = ["Log", "read_log"]


def read_log(
    source: Source,
    *,
    duration: str | Sequence[str] | None = None,
    takeoff: str | None = None,
    landing: str | None = None,
    unit: str | None = None,
    cumulative: bool | None = None,
    meter_start: float | Mapping[str, float] | None = None,
    failed: str | None = None,
    failure_words: Iterable[str | int] | None = None,
    failed_rows: Iterable[RowName] | None = None,
    failed_flights: Iterable[str | int] | None = None,
    count: str | Literal[False] | None = None,
    aircraft: str | Literal[False] | None = None,
    totals: str | None = None,
    skip_rows: Iterable[RowName] | None = None,
    sheet: str | Sequence[str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Log:
    """Read a CSV or xlsx logbook: each flight's hours, and whether it ended in a failure.

    Start with no keywords. Where the file leaves a doubt, an error or a warning asks for the
    one that settles it. The duration of a failed flight is the time flown until the failure.

    Parameters
    ----------
    source
        A path, a file's bytes (as an upload gives them) or a file opened with "rb".
    duration
        The title of the duration column, or a list of titles to add up, such as
        ``["Hours", "Minutes"]``.
    takeoff, landing
        The titles of two columns of clock times, to use in place of a duration.
    unit
        "hours", "minutes", "seconds", "milliseconds" or "days" for plain numbers; "h:mm",
        "mm:ss" or "h:mm:ss" for clock readings; "h.mm" if 1.35 means 1 h 35 min.
    cumulative
        Whether the duration column is each airframe's running total, as on an hour meter.
    meter_start
        That total before the first flight, in hours, or a dictionary of them by aircraft.
        Without it, each airframe's first flight has no known length and is left out.
    failed
        The title of the column that tells the outcome.
    failure_words
        The values of that column that mean a failure, such as ``["crash", "motor"]`` or
        ``[0]``. A word also counts inside a longer remark. Every other value means none.
    failed_rows
        For a file with no such column: the rows of the failed flights, numbered as a
        spreadsheet shows them. If several sheets are read, give (sheet, row) pairs.
    failed_flights
        The same, by a value that only that flight's row holds, such as its ID or its date.
    count
        The title of a column that says how many flights or units a row stands for. False
        reads each row as one.
    aircraft
        The title of the column that names the airframe. False means that one flew them all.
    totals
        "skip" or "keep", for rows that look like totals but have no label.
    skip_rows
        Rows to leave out, numbered as for `failed_rows`.
    sheet
        The sheet of a workbook to read, or a list of them.
    decimal
        "." or ",", to tell what 1,234 or 1.234 means.
    encoding
        The code page of a text file, such as "cp1251", if its words come out garbled.

    Returns
    -------
    Log
        `durations` in hours and `failed`, with one entry for each flight or unit, and `notes`
        on what was done. `by_aircraft()` adds them up into hours between failures.

    Raises
    ------
    ValueError
        If the file cannot be read without a guess. It names the row, the column and the mend.

    Warns
    -----
    AssumptionWarning
        If the file has a second likely reading, or shows wear that a fit to single flights
        would hide.

    Examples
    --------
    >>> import uavcov as uc
    >>> log = uc.read_log("data/wildfire_watch_log.csv")
    >>> len(log.durations), int(log.failed.sum())
    (400, 102)

    A drone platform's export has no failure column, so name the flights that failed:

    >>> export = b"flight_id,Air Seconds\\nF1,1080\\nF2,450\\nF3,1260"
    >>> uc.read_log(export, failed_flights=["F2"]).failed.tolist()
    [False, True, False]
    """
    names = {"takeoff": takeoff, "landing": landing, "failed": failed, "unit": unit}
    for keyword, name in (names | {"count": count or None, "aircraft": aircraft or None}).items():
        if name is not None:
            _name(keyword, name)
    for keyword, word, options in [
        ("decimal", decimal, ".,"),
        ("totals", totals, ("skip", "keep")),
    ]:
        if word is not None:
            check.choice(keyword, word, tuple(options))
    if cumulative is not None:
        cumulative = check.flag("cumulative", cumulative)
    if isinstance(meter_start, Mapping):
        meter_start = {str(k): check.amount("meter_start", x) for k, x in meter_start.items()}
    elif meter_start is not None:
        meter_start = check.amount("meter_start", meter_start)
    words = _list("failure_words", failure_words, lambda _, word: str(word))
    rows = _list("failed_rows", failed_rows, _row)
    ids = _list("failed_flights", failed_flights, lambda _, name: spelled(name))
    skipped = _list("skip_rows", skip_rows, _row) or []
    sheets = _list("sheet", sheet, _name)
    said = Reading(
        _list("duration", duration, _name),
        takeoff,
        landing,
        failed,
        count,
        aircraft,
        unit,
        decimal,
        duration_is_title=isinstance(duration, str),
        failures_named=(rows is not None or ids is not None) and words is None,
    )

    tables = read_tables(source, encoding, sheets)
    headers, every_sheet = find_logs(tables, said, sheets), [table.sheet for table in tables]
    del tables  # so that the file's bytes are let go as soon as its rows have been read
    try:
        layouts = [Layout(header, said) for header in headers]
        layout = layouts[0]
        if any(each.columns().keys() != layout.columns().keys() for each in layouts):
            raise ValueError("The sheets have different kinds of column. Read them one at a time.")
        flights = Flights(layouts, skipped, ids or [])
        _name_aircraft(flights, layouts, said)
        doubts.check_unit(flights, layout, said)
        if cumulative or (cumulative is None and layout.parts and _is_meter(layout, meter_start)):
            doubts.from_meter(flights, layout, said, meter_start)
        else:
            _check_totals(flights, layout, said, totals)
            if cumulative is None and layout.parts and not layout.is_life_data:
                doubts.doubt_meter(flights, layout, said)
        if layout.failed is None and not said.failures_named:
            raise ask_for_failures(layouts, flights)
        flights.arrays["failed"] = _failures(flights, layout, said, words)
        _mark(flights, said, rows, ids)
        _check_instant_failures(flights, layout, said, skipped)
    except Question as question:
        question.titles = tuple(filter(None, headers[0].titles))
        raise

    read = [header.table.sheet for header in headers]
    if len(read) > 1:
        said.notes.append(f"Read the sheets {listed(read)} as one log.")
    if others := [name for name in every_sheet if name not in read]:
        said.notes.append(f"Only sheet {listed(read)} was read, not {listed(others)}.")
    return _log(flights, layout, said)


def _name(keyword: str, name: Any) -> str:
    if not (isinstance(name, str) and name.strip()):
        raise ValueError(f"{keyword} must be a name, not {check.shown(name)}.")
    return name


def _row(keyword: str, row: Any) -> RowName:
    if isinstance(row, tuple | list) and len(row) == 2:
        return _name(f"A sheet in {keyword}", row[0]), check.count(keyword, row[1], most=MAX_ROWS)
    return check.count(f"A row in {keyword}", row, most=MAX_ROWS)


def _list(keyword: str, values: Any, read: Any) -> list[Any] | None:
    """One value or several, each checked by `read`."""
    if values is None:
        return None
    several = isinstance(values, Iterable) and not isinstance(values, str)
    return [read(keyword, value) for value in (values if several else [values])]


def _is_meter(layout: Layout, meter_start: Any) -> bool:
    return meter_start is not None or t.fits(t.METER, layout.title)


def _name_aircraft(flights: Flights, layouts: list[Layout], said: Reading) -> None:
    """Give each airframe one code and one name, from its column or from its sheet."""
    sheets = [layout.header.table.sheet for layout in layouts]
    period = r"(?i).*\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|sheet|page|week|q\d|20\d\d)"
    if "aircraft" in flights.arrays:
        first: dict[str, str] = {}
        names = [str(cell).strip().removesuffix(".0") for cell in flights.aircraft.values]
        keys = [first.setdefault(name.casefold(), name) for name in names]
        place = {name: code for code, name in enumerate(first.values())}
        codes = np.array([place[key] for key in keys], flights["aircraft"].dtype)[
            flights["aircraft"]
        ]
        blank = np.isin(codes, [place.get(mark, -1) for mark in ("", '"', "〃", "ditto")])
        if blank.any():
            codes = codes[np.maximum.accumulate(np.where(blank, 0, np.arange(len(codes))))]
            said.notes.append(
                f"The aircraft of the row above was taken for {counted(blank.sum(), 'row')} "
                "with none of their own."
            )
        flights.arrays["aircraft"], flights.aircraft_names = codes, list(place)
    elif said.aircraft is False:
        flights.arrays["aircraft"] = np.zeros(len(flights["row"]), np.int8)
        flights.aircraft_names = ["the aircraft"]
    elif len(sheets) > 1 and not any(re.match(period, sheet) for sheet in sheets):
        flights.arrays["aircraft"] = flights["row"].astype(int) // (MAX_ROWS + 1)
        flights.aircraft_names = sheets
        said.notes.append("Each sheet was taken to be one aircraft's.")


def _check_totals(flights: Flights, layout: Layout, said: Reading, totals: str | None) -> None:
    suspects, reason = doubts.unlabelled_totals(flights["hours"], layout.is_life_data)
    if not suspects or totals == "keep":
        return
    if totals == "skip":
        flights.set_aside += [f"{flights.place(i).lower()} (a total)" for i in suspects]
        flights.keep(np.delete(np.arange(len(flights["row"])), suspects))
        return
    more = f" So do {counted(len(suspects) - 1, 'later row')}." if len(suspects) > 1 else ""
    problem = f"{flights.place(suspects[0])} was read as a flight, but it {reason}.{more}"
    said.doubts.append(Question(problem, "totals", {"a flight": "keep", "no flight": "skip"}))


def _failures(
    flights: Flights, layout: Layout, said: Reading, words: list[str] | None
) -> NDArray[np.bool_]:
    if layout.failed is None:
        return np.zeros(len(flights["row"]), bool)
    title, codes = layout.header.titles[layout.failed], flights["outcome"]
    cells = flights.outcomes.values
    values = [spelled(cell) for cell in cells]
    present = np.zeros(len(values), bool)
    present[codes] = True
    outcomes = Outcomes(
        title, [values[i] for i in np.flatnonzero(present)], bool(said.failed), words
    )
    meanings = [outcomes.meaning.get(value) for value in values]
    if (unread := np.array([each is None for each in meanings])[codes]).any():
        index = int(unread.argmax())
        cell = str(cells[codes[index]]).strip()
        # A total's count of failures is unreadable too, and the total is then the real cause.
        for doubt in said.doubts:
            if doubt.argument == "totals":
                problem = doubt.problem.replace("was read as a flight, but it ", "")
                raise Question(problem, "totals", {"no flight": "skip"})
        problem = f"{cell_place(flights.place(index), title, cell)} {unreadable(cell, 'yes or no')}"
        raise ValueError(problem) if cell == UNCOMPUTED else outcomes.question(problem)
    said.notes += filter(None, [outcomes.note])
    said.doubts += filter(None, [outcomes.doubt])
    return np.array(meanings, bool)[codes]


def _mark(
    flights: Flights, said: Reading, rows: list[RowName] | None, ids: list[str] | None
) -> None:
    """Mark the flights that the user named as failed."""
    if rows is None and ids is None:
        return
    rows = list(rows or [])
    if ids:
        complete = {
            title: sorted(found[name][0] for name in ids)
            for title, found in flights.found.items()
            if all(len(found.get(name, [])) == 1 for name in ids)
        }
        labels = [title for title in complete if t.fits(r".*\b(id|no|number|name|flight)|", title)]
        answers = [complete[title] for title in labels or complete]
        if not answers or any(answer != answers[0] for answer in answers):
            seen = {name for found in flights.found.values() for name in found}
            fault = "do not each pick out one row by one column"
            if missing := [name for name in ids if name not in seen]:
                fault = f"include {listed(missing)}, which no cell holds"
            raise ValueError(f"The failed flights {fault}. Check them, or give their row numbers.")
        rows += answers[0]
    for row in rows:
        if (index := flights.index(row)) is None:
            raise ValueError(
                f"Row {row} was named as failed, but holds no flight. The flights run from row "
                f"{flights.name(0)} to row {flights.name(-1)}, as a spreadsheet numbers them."
            )
        flights["failed"][index] = True
    said.notes.append(f"Marked as failed: {f'row {listed(rows)}' if rows else 'no flight'}.")


def _check_instant_failures(
    flights: Flights, layout: Layout, said: Reading, skipped: list[RowName]
) -> None:
    if (instant := np.flatnonzero(flights["failed"] & (flights["hours"] == 0))).size:
        for doubt in said.doubts:
            if doubt.argument == "duration":  # a wrong column is the likelier cause
                raise Question(doubt.problem, "duration", dict(list(doubt.choices.items())[1:]))
        raise Question(
            f"{flights.place(instant[0])}, column {check.shown(layout.title)}: a failure after no "
            "time at all cannot be fitted. Write the time flown, however short, or leave the row "
            "out if the aircraft never launched.",
            "skip_rows",
            {"it never launched": skipped + [flights.name(index) for index in instant[:100]]},
        )


def _log(flights: Flights, layout: Layout, said: Reading) -> Log:
    columns, table = layout.columns(), layout.header.table
    roles = [f"{title!r} ({role.replace('failed', 'failures')})" for role, title in columns.items()]
    notes = [f"Read from {joined(roles)}."]
    if aside := flights.set_aside:
        shown = aside[:8] + [f"{len(aside) - 8:,} more"] * (len(aside) > 8)
        notes.append(f"Left out {joined(shown)}.")
    if flights.midnights:
        notes.append(f"{counted(flights.midnights, 'flight')} landed after midnight.")
    if "count" in flights.arrays:
        rows, total = len(flights["count"]), flights["count"].sum()
        if not 0 < total <= MAX_ROWS:
            raise ValueError(f"The counts add up to {total:,}. The limit is 1 to {MAX_ROWS:,}.")
        notes.append(f"By {columns['count']!r}, {counted(rows, 'row')} stand for {total:,} units.")
        flights.keep(np.repeat(np.arange(rows), flights["count"]))
    if table.guessed_encoding and (doubt := code_page_question(flights.aircraft_names)):
        said.notes.append(doubt.problem)

    questions = tuple({doubt.problem: doubt for doubt in said.doubts}.values())
    known = not layout.is_life_data and flights.arrays.keys() & {"aircraft", "date"}
    order = doubts.in_order_flown(flights) if known or flights.aircraft_names else None
    flights.arrays.pop("date", None)
    if flights.aircraft_names:
        flights.arrays["name"] = np.array(flights.aircraft_names, object)[flights["aircraft"]]
    for values in flights.arrays.values():
        values.flags.writeable = False
    log = Log(
        flights["hours"],
        flights["failed"],
        (*notes, *dict.fromkeys(said.notes), *(doubt.problem for doubt in questions)),
        questions,
        columns,
        tuple(filter(None, layout.header.titles)),
        flights.arrays.get("name"),
        order,
    )
    for doubt in questions:
        doubt.titles = log.titles
        check.warn(str(doubt))
    if not (known and log.shows_wear):
        return log
    wear = (
        "This log shows wear: failures come more often as an airframe's hours since its last "
        "one add up. A fit to single flights would hide that."
    )
    check.warn(f"{wear} Fit lives = log.by_aircraft(), and set wear=True in the Scenario.")
    return dataclasses.replace(log, notes=(*log.notes, wear))
