"""The rows of a CSV or xlsx file, numbered as a spreadsheet program shows them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from typing import Any

from .disk import Source, decode, read_bytes

MAX_ROWS = 2_000_000
MAX_COLUMNS = 16_384  # as in Excel
MAX_BYTES = 200 * 10**6
MAX_UNPACKED_BYTES = 500 * 10**6
DELIMITERS = ",;\t|"
UNCOMPUTED = "=formula"

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TOO_LONG = f"The file has more rows than the limit of {MAX_ROWS:,}. Split it."

# The fast reader shows the first two as empty cells, and fills memory up to a far-off cell.
_AWKWARD = [
    re.compile(rb"(</f>|<f\b[^>]*/>)(?!<v>[^<])"),  # a formula with no stored result
    re.compile(rb't="e"'),  # an error, such as #DIV/0!
    re.compile(rb' r="(?:[A-Z]{2,}\d|[A-Z]\d{8})'),  # beyond column Z, or absurdly far down
    re.compile(rb":worksheet|:sheetData|r='"),  # XML written in a style that these would miss
]

Rows = Iterator[tuple[int, Sequence[Any]]]


@dataclass(frozen=True)
class Table:
    """One `sheet` of a workbook, or a text file split at one `delimiter`. An empty cell is ""."""

    rows: Rows
    sheet: str = ""
    delimiter: str = ""

    def place(self, number: int) -> str:
        """A row as a message names it."""
        return f"Row {number}" + (f" of sheet {self.sheet!r}" if self.sheet else "")


class SplitError(ValueError):
    """A row of text that cannot be split at this delimiter, though another might do."""


def read_tables(source: Source, encoding: str | None) -> list[Table]:
    """Every table that the file might hold. Rows are read only when they are asked for."""
    content = read_bytes(source, most=MAX_BYTES)
    if content.startswith(_OLD_EXCEL):
        raise ValueError(
            "This is an old .xls workbook, or one with a password. "
            "Save it as .xlsx with no password, or as CSV."
        )
    return _sheets(content) if content.startswith(_ZIP) else _splits(decode(content, encoding))


def _splits(text: str) -> list[Table]:
    if text.count("\n") + (not text.endswith("\n")) > MAX_ROWS:
        raise ValueError(_TOO_LONG)
    delimiters = DELIMITERS
    # Excel obeys a first line such as "sep=;" and does not show it as a row.
    if stated := re.match(r'"?sep=([^"\n])"?[,;\t ]*\n', text, re.IGNORECASE):
        delimiters, text = stated[1], text[stated.end() :]
    lines = io.StringIO(text).readlines()
    return [Table(_split(lines, delimiter), delimiter=delimiter) for delimiter in delimiters]


def _split(lines: list[str], delimiter: str) -> Rows:
    # The reader would let an unclosed quote swallow the rest of the file; an extra line shows that.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if len(cells) > MAX_COLUMNS:
                raise SplitError(f"Row {number} has more cells than the limit of {MAX_COLUMNS:,}.")
            if cells and reader.line_num > len(lines):
                raise SplitError(f'Row {number} has an unclosed quotation mark ("). Remove it.')
            yield number, cells
    except csv.Error:
        raise SplitError(
            f"Row {number + 1} has a cell of over {csv.field_size_limit():,} characters. "
            'Shorten it, or remove an unclosed quotation mark (") there.'
        ) from None


@contextmanager
def _reading_workbook() -> Iterator[None]:
    """openpyxl has no error class of its own for a damaged file."""
    try:
        yield
    except Exception as error:
        raise ValueError(
            f"The file is not an xlsx workbook, or is damaged ({str(error)[:80]}). "
            "Open it in a spreadsheet program and save it as .xlsx or CSV."
        ) from error


def _open_sheets(content: bytes, *, results: bool) -> list[Any]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # about styles, which hold no data
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state too small a size, which would hide rows
    return book.worksheets


def _needs_care(content: bytes) -> bool:
    """Whether to pass over the fast reader for openpyxl, which is ten times slower."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = [name for name in archive.namelist() if re.search(r"sheets/[^/]+$", name)]
        return not sheets or any(
            pattern.search(xml) for xml in map(archive.read, sheets) for pattern in _AWKWARD
        )


def _plain_rows(book: Any, name: str) -> Rows:
    with _reading_workbook():
        rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    if len(rows) > MAX_ROWS:
        raise ValueError(_TOO_LONG)
    yield from enumerate(rows, 1)


def _sheets(content: bytes) -> list[Table]:
    from python_calamine import CalamineWorkbook

    with _reading_workbook(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > MAX_UNPACKED_BYTES:
        raise ValueError(
            f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB. "
            "Save the log's sheet as CSV."
        )
    with _reading_workbook():
        if not _needs_care(content):
            book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            return [Table(_plain_rows(book, name), sheet=name) for name in book.sheet_names]
        sheets = _open_sheets(content, results=False)
    return [
        Table(_sheet_rows(sheet, _results(content, index)), sheet=sheet.title)
        for index, sheet in enumerate(sheets)
    ]


def _results(content: bytes, index: int) -> Rows:
    """A sheet with each formula's stored result: a second pass, begun only at a formula."""
    yield from enumerate(_open_sheets(content, results=True)[index].iter_rows(), 1)


def _sheet_rows(sheet: Any, results: Rows) -> Rows:
    with _reading_workbook():
        for number, cells in enumerate(sheet.iter_rows(), 1):
            if number > MAX_ROWS:
                break
            values = [cell.value for cell in cells]
            formulas = [index for index, cell in enumerate(cells) if cell.data_type == "f"]
            if formulas:
                stored = next(row for at, row in results if at == number)
                for index in formulas:
                    # A result of "" is also read as None, but is marked as text.
                    missing = stored[index].value is None and stored[index].data_type == "n"
                    values[index] = UNCOMPUTED if missing else stored[index].value
            yield number, ["" if value is None else value for value in values]
        else:
            return
    raise ValueError(_TOO_LONG)
