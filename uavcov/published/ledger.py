"""Every printed result beside its recomputed value."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from .._base import checks as check
from . import gaver, heath, heath_conclusions, maccarthy
from .claims import Claim, Printed

if TYPE_CHECKING:
    import pandas as pd

SOURCES = {"Gaver": [gaver], "Heath": [heath, heath_conclusions], "MacCarthy": [maccarthy]}


def _claims(source: str | None, where: str) -> Iterator[tuple[str, Claim]]:
    sources = list(SOURCES) if source is None else [check.choice("source", source, SOURCES)]
    every = [(name, claim) for name in sources for part in SOURCES[name] for claim in part.claims()]
    if not any(claim.where.startswith(str(where)) for _, claim in every):
        check.choice("where", where, dict.fromkeys(claim.where for _, claim in every))
    return ((name, claim) for name, claim in every if claim.where.startswith(where))


def printed_values(source: str, where: str) -> list[Printed]:
    """One printed column, such as `printed_values("Heath", "Table 9, MASS")`."""
    return [claim.printed for _, claim in _claims(source, where)]


def ledger(source: str | None = None, where: str = "") -> "pd.DataFrame":
    """One row for each result printed by "Gaver", "Heath" or "MacCarthy", or by all three.

    `where` keeps only the places that begin so, such as "Table 9".
    `printed_low` and `printed_high` bound the values that would print as the paper's does.
    `low` and `high` are the recomputed value's interval; they are equal for a formula.
    `inputs` names the attempt that agreed, or the nearest if none did.
    """
    import pandas as pd

    rows = []
    for name, claim in _claims(source, where):
        verdict, value, inputs = claim.judge()
        rows.append(
            {
                "source": name,
                "where": claim.where,
                "case": claim.case,
                "printed": claim.printed.text,
                "recomputed": value.mean,
                "verdict": verdict,
                "inputs": inputs,
                "printed_low": claim.printed.low,
                "printed_high": claim.printed.high,
                "low": value.low,
                "high": value.high,
            }
        )
    return pd.DataFrame(rows)
