"""Two designs on the same random numbers."""

import dataclasses
from functools import partial
from typing import Any

import numpy as np

from .._base import checks as check
from .._base.display import frozen
from ..fleet import Fleet
from ..scenario import Scenario
from .company import simulate
from .estimate import Estimate
from .fleet import simulate_fleet
from .results import CompanySimulation


def _minus(a: Estimate, b: Estimate) -> Estimate:
    """Paired by replication. Two runs with next to no gaps do not show the designs equal."""
    unseen = None
    if (a.rests_on_few and b.rests_on_few) or (a.yes_or_no and b.yes_or_no):
        unseen = 1.0 if a.yes_or_no else max(a.unseen or 0, b.unseen or 0)
    return Estimate(frozen(a.contributions - b.contributions), a.confidence, unseen=unseen)


def _gap_chances_minus(a: CompanySimulation, b: CompanySimulation, hours: float) -> Estimate:
    return _minus(a.chance_of_gap(hours), b.chance_of_gap(hours))


def compare(first: Scenario | Fleet, second: Scenario | Fleet, **settings: Any) -> Any:
    """Every measure of `first` minus that of `second`, replication by replication.

    Both see the same luck and the same weather, so the interval of the difference is usually
    far narrower than either design's own. A difference is shown when its interval excludes 0.

    Parameters
    ----------
    first, second : Scenario or Fleet
        Two designs of the same kind. Stations are matched by name.
    **settings
        Passed to `simulate` or `simulate_fleet`.

    Returns
    -------
    CompanySimulation or FleetSimulation
        In which each value is a difference.

    Examples
    --------
    >>> import uavcov as uc
    >>> company = uc.examples.HEATH_COMPANY
    >>> uc.compare(company.replace(maintenance_paths=2), company).etos.low > 0
    True
    """
    check.instance("first", first, Scenario, Fleet)
    check.instance("second", second, type(first))
    if settings.get("precision") is not None:
        raise ValueError("precision would give the two unequal runs. Set replications instead.")
    if isinstance(first, Fleet) and isinstance(second, Fleet) and first.in_hours != second.in_hours:
        raise ValueError("Only one fleet's times have units. Give units to both, or to neither.")
    simulator: Any = simulate if isinstance(first, Scenario) else simulate_fleet
    a, b = simulator(first, **settings), simulator(second, **settings)
    fields: dict[str, Any] = {name: _minus(x, b.measures[name]) for name, x in a.measures.items()}
    if isinstance(a, CompanySimulation):
        never = Estimate(np.zeros(a.replications), a.confidence)
        fields["stations"] = {
            name: _minus(x, b.stations[name])
            for name, x in a.stations.items()
            if name in b.stations
        }
        fields["uncovered"] = {
            cause: _minus(a.uncovered.get(cause, never), b.uncovered.get(cause, never))
            for cause in a.uncovered | b.uncovered
        }
        fields["_chance_of_gap"] = partial(_gap_chances_minus, a, b)
    notes = ("Each value is the first design's minus the second's.", *a.notes, *b.notes)
    return dataclasses.replace(
        a,
        **fields,
        over_time=frozen(a.over_time - b.over_time),
        notes=tuple(dict.fromkeys(notes)),
        _about=tuple(dict.fromkeys((*a._about, *b._about[1:]))),
        _hidden=a._hidden & b._hidden,
    )
