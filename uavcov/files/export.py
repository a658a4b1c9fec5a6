"""Writing a table to a file."""

import os
from typing import TYPE_CHECKING, Any

from .._base.frames import as_table

if TYPE_CHECKING:
    import pandas as pd


def export(table: "pd.DataFrame", path: str | os.PathLike[str]) -> None:
    """Write a table as CSV that a spreadsheet opens safely: text never becomes a formula."""
    table = as_table(table)

    def as_text(cell: Any) -> Any:
        is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if is_formula else cell

    labelled = table.index.name is not None or table.index.dtype.kind != "i"
    plain = table.reset_index() if labelled else table
    plain.map(as_text).rename(columns=as_text).to_csv(path, index=False, encoding="utf-8-sig")
