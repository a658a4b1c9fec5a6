"""Two designs on the same random numbers."""

import dataclasses
from typing import Any

from .._base import checks as check
from .._base.display import frozen
from ..fleet import Fleet
from ..scenario import Scenario
from .company import simulate
from .estimate import Estimate
from .fleet import simulate_fleet


def compare(first: Scenario | Fleet, second: Scenario | Fleet, **settings: Any) -> Any:
    """Every measure of `first` minus that of `second`, replication by replication.

    Both see the same luck, so the interval of the difference is usually far narrower than
    either design's own. `settings` go to `simulate` or `simulate_fleet`.
    """
    check.instance("first", first, Scenario, Fleet)
    check.instance("second", second, type(first))
    if settings.get("precision") is not None:
        raise ValueError("precision would give the two unequal runs. Set replications instead.")
    simulator: Any = simulate if isinstance(first, Scenario) else simulate_fleet
    a, b = simulator(first, **settings), simulator(second, **settings)
    differences = {
        name: Estimate(
            frozen(estimate.contributions - b.measures[name].contributions), a.confidence
        )
        for name, estimate in a.measures.items()
    }
    notes = ("Each value is the first design's minus the second's.", *a.notes, *b.notes)
    hidden = a._hidden & b._hidden
    return dataclasses.replace(a, **differences, notes=tuple(dict.fromkeys(notes)), _hidden=hidden)
