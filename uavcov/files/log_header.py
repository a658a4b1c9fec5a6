"""Finding a logbook's header row, and its two columns, among a file's tables."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from .._base import checks as check
from .log_cells import UNITS
from .tables import SplitError, Table

HEADER_WITHIN = 100

_DURATION = (
    r"(?:(?:flight|sortie|mission) )?duration|(?:flight|flying|air|airborne) ?time"
    r"|time (?:flown|aloft|airborne)"
)
_UNIT = r"h|hrs?|hours|mins?|minutes|s|secs?|seconds"
# "Time" or "Flight" could be a time of day or a number, so those count only with a unit.
_TITLES = {
    "duration": re.compile(
        rf"({_DURATION})( .*)?|(flight|flying|time) (in )?({_UNIT})|(hours|minutes)( flown)?"
    ),
    "failed": re.compile(
        r"((is|has|flight|sortie|mission|ended in|ended in a) )?fail(ed|ures?)?"
        r"( (y n|yes no|1 0|0 1|true false|1 yes( 0 no)?))?"
    ),
}
_EXAMPLES = {"duration": "Duration (min)", "failed": "Failed"}


@dataclass(frozen=True)
class Header:
    """A header row and the positions of its two columns. The table's next row is a flight."""

    table: Table
    titles: list[str]
    duration: int
    failed: int


def _words(title: str) -> str:
    """The same words for "Duration (min)", "DURATION_MIN" and "durationMin"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", title))
    return " ".join(re.findall(r"(?:[^\W_]|:(?=\w))+", spaced.casefold()))


def stated_unit(title: str) -> str:
    """What a duration's title gives as its unit, known or not; "" if it gives none."""
    words = _words(title)
    if bracketed := re.search(r"[(\[]([^()\[\]]*)[)\]]\W*$", title):
        unit = _words(bracketed[1])
    elif after := re.fullmatch(rf"(?:{_DURATION}) (.*)", words):
        unit = after[1]
    else:
        last = words.removesuffix(" flown").rpartition(" ")[2]
        unit = last if last in UNITS else ""
    return unit.removeprefix("in ").removeprefix("decimal ")


def _columns(titles: Sequence[str], role: str, name: str | None) -> list[int]:
    """The columns that could play `role`: those called `name`, or else those with a usual title."""
    if name is None:
        return [i for i, title in enumerate(titles) if _TITLES[role].fullmatch(_words(title))]
    exact = [i for i, title in enumerate(titles) if title == name.strip()]
    return exact or [i for i, title in enumerate(titles) if title and _words(title) == _words(name)]


def _listed(titles: Sequence[str]) -> str:
    filled = [check.shown(title) for title in titles if title]
    return ", ".join(filled[:20]) + (", ..." if len(filled) > 20 else "")


def find_header(tables: Sequence[Table], names: dict[str, str | None]) -> Header:
    """The first row with both columns. `names` maps each role to the user's name for it."""
    found = []
    nearest = (0, 0), "The file is empty."
    for table in tables:
        try:
            for number, cells in islice(table.rows, HEADER_WITHIN):
                titles = [str(cell).strip() for cell in cells]
                columns = {role: _columns(titles, role, name) for role, name in names.items()}
                missing = [role for role in names if not columns[role]]
                if not missing:
                    found.append((table, titles, columns))
                    break
                likeness = len(names) - len(missing), sum(map(bool, titles))
                if likeness > nearest[0]:
                    nearest = likeness, _not_found(missing, names, table.place(number), titles)
        except SplitError as error:
            nearest = max(nearest, ((0, 1), str(error)), key=lambda attempt: attempt[0])
    if not found:
        raise ValueError(nearest[1])
    sheets = [table.sheet for table, _, _ in found if table.sheet]
    if len(sheets) > 1:
        raise ValueError(
            f"Several sheets hold a log: {_listed(sheets)}. Choose one with sheet={sheets[0]!r}."
        )
    return _header(*found[0])


def _not_found(
    missing: list[str], names: dict[str, str | None], row: str, titles: list[str]
) -> str:
    wanted = " or ".join(
        f"column called {check.shown(names[role])}"
        if names[role]
        else f"{role} column (such as {_EXAMPLES[role]!r})"
        for role in missing
    )
    keywords = " and ".join(f"{role}='its title'" for role in missing)
    return (
        f"Found no {wanted} in the first {HEADER_WITHIN} rows. {row} has: {_listed(titles)}. "
        f"Retitle the column, or name it with {keywords}."
    )


def _header(table: Table, titles: list[str], columns: dict[str, list[int]]) -> Header:
    for role, indices in columns.items():
        rivals = [titles[index] for index in indices]
        if len(rivals) > 1:
            mend = f"Choose with {role}={rivals[0]!r}" if len(set(rivals)) > 1 else "Retitle one"
            raise ValueError(f"Several columns could be {role}: {_listed(rivals)}. {mend}.")
    if columns["duration"] == columns["failed"]:
        raise ValueError("duration and failed must name two different columns.")
    return Header(table, titles, columns["duration"][0], columns["failed"][0])
