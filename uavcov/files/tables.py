"""The rows of a CSV or xlsx file, numbered as a spreadsheet program shows them.

Rows come in blocks. A large file is then never held as cells all at once, and a block's
column can be converted in one step.
"""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain, islice
from typing import Any

from .._base import checks as check
from .disk import Source, Text, read_bytes
from .workbooks import Rows, read_sheets

MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384  # as in Excel
MAX_BYTES = 200 * 10**6
BLOCK = 1500
DELIMITERS = ",;\t|"

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TOO_LONG = f"The file has more rows than the limit of {MAX_ROWS:,}. Split it."

Row = list[Any]


class SplitError(ValueError):
    """A row of text that cannot be split at this delimiter, though another might do."""


class Table:
    """One `sheet` of a workbook, or a text file split at one `delimiter`. An empty cell is ""."""

    def __init__(
        self,
        blocks: Iterator[list[Row]],
        *,
        sheet: str = "",
        delimiter: str = "",
        guessed_encoding: bool = False,
    ) -> None:
        self._blocks = blocks
        self.sheet, self.delimiter, self.guessed_encoding = sheet, delimiter, guessed_encoding

    @cached_property
    def head(self) -> list[Row]:
        """The first block, which shows what kind of table this is."""
        return next(self._blocks, [])

    def blocks(self) -> Iterator[list[Row]]:
        """Every block from the first. They can be gone through once."""
        return chain([self.head], self._blocks)

    def place(self, number: int) -> str:
        """A row as a message names it."""
        return f"Row {number}" + (f" of sheet {self.sheet!r}" if self.sheet else "")


def read_tables(source: Source, encoding: str | None, sheets: list[str] | None) -> list[Table]:
    """Every table that the file might hold. Rows are read only when they are asked for."""
    content = read_bytes(source, most=MAX_BYTES)
    if content.startswith(_OLD_EXCEL):
        raise ValueError(
            "This is an old .xls workbook, or one with a password. "
            "Save it as .xlsx with no password, or as CSV."
        )
    if not content.startswith(_ZIP):
        if sheets:
            raise ValueError("This is a text file, which has no sheets. Leave out sheet.")
        return _splits(Text(content, encoding))
    book = read_sheets(content)
    for name in sheets or []:
        check.choice("sheet", name, book)
    return [Table(_in_blocks(rows), sheet=name) for name, rows in book.items()]


def _in_blocks(rows: Rows) -> Iterator[list[Row]]:
    count = 0
    while block := list(islice(rows, BLOCK)):
        if (count := count + len(block)) > MAX_ROWS:
            raise ValueError(_TOO_LONG)
        yield block


def _splits(text: Text) -> list[Table]:
    if text.line_count > MAX_ROWS:
        raise ValueError(_TOO_LONG)
    # Excel obeys a first line such as "sep=;" and does not show it as a row.
    stated = re.match(r'"?sep=([^"\n])"?[,;\t ]*\n', next(text.lines()), re.IGNORECASE)
    return [
        Table(_split(text, bool(stated), mark), delimiter=mark, guessed_encoding=text.guessed)
        for mark in (stated[1] if stated else DELIMITERS)
    ]


def _split(text: Text, skip: int, delimiter: str) -> Iterator[list[Row]]:
    # The reader would let an unclosed quote swallow the rest of the file; an extra line shows that.
    lines = chain(islice(text.lines(), skip, None), ["\n"])
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    count, fault = 0, ""
    while not fault:
        block: list[Row] = []
        fault = (
            f"a cell of over {csv.field_size_limit():,} characters. "
            'Shorten it, or remove an unclosed quotation mark (") there'
        )
        with suppress(csv.Error):
            block.extend(islice(reader, BLOCK))
            fault = ""
        if not (block or fault):
            return
        if max(map(len, block), default=0) > MAX_COLUMNS:
            del block[[len(row) > MAX_COLUMNS for row in block].index(True) :]
            fault = f"more cells than the limit of {MAX_COLUMNS:,}. Check its delimiters"
        elif not fault and block[-1] and reader.line_num + skip > text.line_count:
            del block[-1]
            fault = 'an unclosed quotation mark ("). Remove it'
        count += len(block)
        if block:
            yield block
    raise SplitError(f"Row {count + 1} has {fault}.")
