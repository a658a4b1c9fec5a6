"""The cheapest design that meets a target."""

import itertools
import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .._base import checks as check
from .._base.display import Displayed, described, rounded
from ..simulation.estimate import Estimate
from .designs import grid
from .evidence import (
    CONFIRMING_RUNS,
    MEETS,
    RULED_OUT,
    STRADDLES,
    Evidence,
    run_design,
    weigh,
)
from .kinds import Design, kind_of
from .prices import Prices
from .shortfall import explain

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Candidate:
    changes: dict[str, Any]
    design: Design
    cost: float
    evidence: Evidence

    def __str__(self) -> str:
        listed = (f"{name}={rounded(value)}" for name, value in self.changes.items())
        return ", ".join(listed) or "the base"


@dataclass(frozen=True, repr=False, eq=False)
class Recommendation(Displayed):
    """`design` is None when nothing was shown to meet the target; `notes` then say why."""

    design: Design | None
    choice: str = described("the cheapest design shown to meet the target")
    cost: float = described("its cost")
    formula: float = described("by rotation, or for a Fleet by the exponential chain")
    simulated: Estimate | None = described("by simulation, with a 95% interval")
    notes: tuple[str, ...] = ()
    _candidates: tuple[Candidate, ...] = ()

    def table(self) -> "pd.DataFrame":
        """Every design weighed, cheapest first. One that was ruled out has its bound as `high`."""
        import pandas as pd

        return pd.DataFrame(
            c.changes | {"cost": c.cost} | vars(c.evidence) for c in self._candidates
        )


def _formula(design: Design) -> float:
    """Shown only beside the simulation that checks it, so its warnings would add nothing."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", check.AssumptionWarning)
        return kind_of(design).formula()


def _why_none(candidates: list[Candidate], target: float, settings: Mapping[str, Any]) -> str:
    weighed = [c for c in candidates if c.evidence.status != RULED_OUT]
    if weighed:
        best = max(weighed, key=lambda c: c.evidence.value)
        text = f"No design was shown to reach {target:g}. The best, {best}, gives "
        text += f"{rounded(best.evidence.value)}."
    else:
        best = max(candidates, key=lambda c: c.evidence.high)
        text = f"No design here can reach {target:g}: none can pass {rounded(best.evidence.high)}."
    ceiling = max(kind_of(c.design).limits().get("relief", math.inf) for c in candidates)
    return f"{text} {explain(best.design, ceiling, target, settings)}"


def _free_choices(best: Design, priced: list[tuple[float, dict[str, Any], Design]]) -> list[str]:
    """A search takes the best of whatever costs nothing, which is rarely what was meant."""
    chosen = next(changes for _, changes, design in priced if design is best)
    notes = []
    for name in chosen:
        others = [other for other in chosen if other != name]
        costs = [
            cost for cost, changes, _ in priced if all(changes[o] is chosen[o] for o in others)
        ]
        if len(costs) > 1 and len(set(costs)) == 1:
            notes.append(f"{name} has no effect on the price here, so it was taken to be free.")
    return notes


def _recommend(
    best: Candidate, candidates: list[Candidate], notes: list[str], settings: Mapping[str, Any]
) -> Recommendation:
    run = run_design(best.design, best.evidence.replications or CONFIRMING_RUNS, **settings)
    if "stranded" in run.measures and run.measures["stranded"].mean > 0:
        notes.append(
            "Jobs longer than maintenance_crew_hours strand UAVs in this design, so its coverage "
            "keeps falling: it meets the target only for the first months. Raise the hours."
        )
        check.warn(notes[-1])
    return Recommendation(
        design=best.design,
        choice=str(best),
        cost=best.cost,
        formula=_formula(best.design),
        simulated=run.measures[kind_of(best.design).measure],
        notes=(*notes, *_close_calls(candidates, best.cost)),
        _candidates=tuple(candidates),
    )


def _close_calls(candidates: list[Candidate], below: float) -> list[str]:
    close = [c for c in candidates if c.evidence.status == STRADDLES and c.cost < below]
    notes = [
        f"Too close to call: {c} costs {rounded(c.cost)}, and its interval "
        f"({rounded(c.evidence.low)} to {rounded(c.evidence.high)}) straddles the target."
        for c in close[:3]
    ]
    return notes + [f"So do {len(close) - 3} more: see table()."] * (len(close) > 3)


def cheapest(
    base: Design,
    target: float,
    prices: Prices,
    *,
    settings: Mapping[str, Any] | None = None,
    **choices: Any,
) -> Recommendation:
    """Search the combinations of `choices`, such as `uavs=range(1, 9)`, from the cheapest up.

    `target` is long-run coverage for a Scenario (with a daily tempo, the share of days that
    reach it) and availability for a Fleet. Formulas rule out what provably falls short, and
    simulation judges the rest: a design meets the target when its whole interval does.
    `settings` may change the simulator's run length, warm-up, seed and workers.
    """
    target, settings = check.share("target", target), settings or {}
    check.instance("prices", prices, Prices)
    check.known("settings", settings, kind_of(base).SETTINGS)
    combinations = grid(base, choices)
    priced = [
        (prices.cost(d, base), changes, d) for changes, d in combinations if not isinstance(d, str)
    ]
    if not priced:
        raise ValueError(f"None of these choices makes a design: {combinations[0][1]}")

    candidates: list[Candidate] = []
    for cost, equals in itertools.groupby(sorted(priced, key=lambda p: p[0]), key=lambda p: p[0]):
        here = [Candidate(changes, d, cost, weigh(d, target, settings)) for _, changes, d in equals]
        candidates += here
        if passed := [c for c in here if c.evidence.status == MEETS]:
            best = max(passed, key=lambda c: c.evidence.value)
            return _recommend(best, candidates, _free_choices(best.design, priced), settings)
    notes = (_why_none(candidates, target, settings), *_close_calls(candidates, math.inf))
    return Recommendation(None, "none", math.nan, math.nan, None, notes, tuple(candidates))
