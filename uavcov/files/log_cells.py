"""What one cell of a logbook means. An error here finishes the sentence "'abc' ..."."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from .._base import checks as check
from .tables import UNCOMPUTED


class Unit(NamedTuple):
    """The seconds in a plain 1, and in the clock reading 1:00. None where it cannot be told."""

    number: float | None = None
    clock: float | None = None


MINUTE, HOUR, DAY = 60, 3600, 86400
UNITS = {
    spelling: unit
    for spellings, unit in [
        ("hours hour hrs hr h", Unit(HOUR, HOUR)),
        ("minutes minute mins min m", Unit(MINUTE, MINUTE)),
        ("seconds second secs sec s", Unit(1)),
        ("days day d", Unit(DAY)),
        ("h:mm hh:mm h:m h:min", Unit(clock=HOUR)),
        ("mm:ss m:ss m:s min:sec", Unit(clock=MINUTE)),
        ("h:mm:ss hh:mm:ss h:m:s hms", Unit()),
    ]
    for spelling in spellings.split()
}
UNIT_CHOICES = "'hours', 'minutes', 'seconds', 'days', 'h:mm' or 'mm:ss'"

# A spreadsheet writes TRUE and FALSE in the language that it runs in.
_FLAGS = {
    word: flag
    for words, flag in [
        ("yes y true t 1 1.0 1,0 1.00 1,00 wahr vrai verdadero vero waar", True),
        ("no n false f 0 0.0 0,0 0.00 0,00 falsch faux falso onwaar", False),
    ]
    for word in words.split()
}

_PLAIN = re.compile(r"\d+(\.(\d{1,2}|\d{4,}))?")  # three decimals could be a thousands group
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)")
_SHORT_CLOCK = re.compile(r"(\d+):([0-5]\d)")
_WITH_UNIT = re.compile(r"(\d[\d.,]*)\s*([a-z]+)\s*")
_WITH_UNITS = re.compile(f"(?:{_WITH_UNIT.pattern})+")
_NUMBERS = {
    mark: re.compile(
        rf"\+?(\d+|[1-9]\d{{0,2}}([{group}'’\s]\d{{3}})+|(?=[{mark}]\d))([{mark}]\d*)?(e[+-]?\d+)?",
        re.IGNORECASE,
    )
    for mark, group in [(".", ","), (",", ".")]
}


def _unreadable(cell: Any, wanted: str) -> ValueError:
    if cell == UNCOMPUTED:
        return ValueError(
            "has no stored result. Open the workbook in a spreadsheet program and save it again."
        )
    return ValueError(f"{'is empty' if cell == '' else 'cannot be read'}. Write {wanted}.")


def is_flag(cell: Any) -> bool:
    return str(cell).casefold() in _FLAGS


def read_flag(cell: Any) -> bool:
    """Whether the flight ended in a failure."""
    if not is_flag(cell):
        raise _unreadable(cell, "yes or no, 1 or 0, or true or false")
    return _FLAGS[str(cell).casefold()]


def _readings(text: str) -> dict[str, float]:
    """The number under each decimal mark that makes sense of it: 1,234 has two readings."""
    return {
        mark: float(re.sub(rf"[^\deE+\-{mark}]", "", text).replace(",", "."))
        for mark, pattern in _NUMBERS.items()
        if pattern.fullmatch(text)
    }


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks that a column shows beyond doubt, as in 1,5 or 0.125."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str):
            fitting = [mark for mark, pattern in _NUMBERS.items() if pattern.fullmatch(cell)]
            if len(fitting) == 1:
                marks.add(fitting[0])
    return marks


@dataclass(frozen=True)
class DurationReader:
    """Reads the cells of one column, given what is known about the column as a whole."""

    unit: Unit
    unknown_unit: str  # what the title gives in place of a unit that we know
    decimal: str | None  # the mark that the user stated
    likely_decimal: str | None  # the mark that the rest of the file points to

    def hours(self, cell: Any) -> float:
        hours = self._seconds(cell) / HOUR
        if hours < 0:
            raise ValueError("is negative. Write the time flown.")
        if not (hours == 0 or check.SMALLEST <= hours <= check.LARGEST):
            raise ValueError("is not a possible duration. Write the time flown.")
        return hours

    def _seconds(self, cell: Any) -> float:
        if isinstance(cell, str):
            return self._text(cell)
        if isinstance(cell, datetime.timedelta):
            return cell.total_seconds()
        if isinstance(cell, datetime.time):
            return self._text(cell.isoformat())
        if isinstance(cell, datetime.date):
            raise ValueError("is a date. Retype it; for 24 hours or more, format it as [h]:mm:ss.")
        # Only a float has a decimal mark to lose; as text, TRUE is refused and not read as 1.
        return self._in_unit(cell) if isinstance(cell, float) else self._text(str(cell))

    def _text(self, text: str) -> float:
        if self.decimal != "," and _PLAIN.fullmatch(text):  # nearly every cell, so it comes first
            return self._in_unit(float(text))
        if clock := _CLOCK.fullmatch(text):
            days, hours, minutes, seconds = (float(x.replace(",", ".")) for x in clock.groups("0"))
            return days * DAY + hours * HOUR + minutes * MINUTE + seconds
        if clock := _SHORT_CLOCK.fullmatch(text):
            if self.unit.clock is None:
                raise ValueError(
                    "could be h:mm or mm:ss. Write it as h:mm:ss, "
                    "or say which with unit='h:mm' or unit='mm:ss'."
                )
            return float(clock[1]) * self.unit.clock + int(clock[2]) * self.unit.clock / 60
        if _WITH_UNITS.fullmatch(text.lower()):
            return sum(self._part(*part) for part in _WITH_UNIT.findall(text.lower()))
        if text.startswith(("-", "−")) and text[1:2].isdigit():
            return -self._text(text[1:])
        return self._in_unit(self._number(text))

    def _part(self, number: str, word: str) -> float:
        """The seconds in one part of "1 h 30 min"."""
        seconds = UNITS.get(word, Unit()).number
        if seconds is None:
            raise ValueError(f"has an unknown unit, {word!r}. Write h, min or s.")
        return self._number(number) * seconds

    def _number(self, text: str) -> float:
        readings = _readings(text)
        if not readings:
            raise _unreadable(text, "the time flown, as a number or as h:mm:ss")
        if self.decimal:
            if self.decimal not in readings:
                raise ValueError(f"does not fit decimal={self.decimal!r}. Correct one of them.")
            return readings[self.decimal]
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if self.likely_decimal and self.likely_decimal in text:
            return readings[self.likely_decimal]
        raise ValueError(
            f"could be {readings['.']:g} or {readings[',']:g}. "
            "Give the decimal mark: decimal='.' for the first, decimal=',' for the second."
        )

    def _in_unit(self, number: float) -> float:
        if self.unit.number is None:
            fault = f"an unknown unit, {self.unknown_unit!r}" if self.unknown_unit else "no unit"
            raise ValueError(
                f"has {fault}. Put the unit in the title, as in 'Duration (min)', "
                "or give unit='hours', 'minutes', 'seconds' or 'days'."
            )
        return number * self.unit.number
