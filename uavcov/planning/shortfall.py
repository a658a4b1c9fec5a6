"""Why a design falls short of a target: the ceiling, or the bottleneck."""

from collections.abc import Mapping
from typing import Any

from .._base.display import rounded
from ..simulation.runner import MAX_AIRCRAFT
from .evidence import CONFIRMING_RUNS, simulate_design
from .kinds import Design, kind_of


def _eased(design: Design) -> dict[str, Any]:
    """Each resource that the design limits, with a value that is far more generous."""
    owned = kind_of(design).aircraft
    plenty = max(min(2 * owned + 4, MAX_AIRCRAFT), owned)
    generous = kind_of(design).generous(plenty)
    return {name: value for name, value in generous.items() if value != getattr(design, name)}


def _score(design: Design, settings: Mapping[str, Any]) -> float:
    if (exact := kind_of(design).exact()) is not None:
        return exact
    if kind_of(design).limits().get("flight_crew_hours") == 0:
        return 0.0
    return simulate_design(design, CONFIRMING_RUNS, **settings).mean


def explain(best: Design, ceiling: float, target: float, settings: Mapping[str, Any]) -> str:
    """`ceiling` is the highest proven one among the designs, or infinite if there is none."""
    if ceiling < target:
        return (
            f"The ceiling for any fleet under this launch rule is {rounded(ceiling)}: "
            f"{kind_of(best).LAST_RESORT}."
        )
    # Bounds ignore chance and crews, so find the bottleneck by easing one resource at a time.
    eased = _eased(best)
    alone = {name: _score(best.replace(**{name: x}), settings) for name, x in eased.items()}
    together = _score(best.replace(**eased), settings)
    cause = max(alone, key=alone.__getitem__)
    if alone[cause] >= min(target, together - 0.005) and together >= target:
        return f"The bottleneck is {cause}: easing that alone gives {rounded(alone[cause])}."
    if together >= target:
        return (
            f"The tightest bottleneck is {cause}, but easing that alone gives only "
            f"{rounded(alone[cause])}. Easing all of {', '.join(eased)} gives {rounded(together)}."
        )
    return (
        f"Even with over twice the aircraft and no other limit it gives only {rounded(together)}: "
        f"add many more, or {kind_of(best).LAST_RESORT}."
    )
