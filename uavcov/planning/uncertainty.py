"""From the doubt in a fitted failure time to the doubt in coverage."""

from collections.abc import Callable
from typing import Any

from .._base import checks as check
from ..lifetimes.fitting import Fit, Interval
from ..models.rotation import rotation
from ..scenario import Scenario
from .designs import headline


def coverage_interval(
    fit: Fit, scenario: Scenario, model: Callable[[Scenario], Any] = rotation, **settings: Any
) -> Interval:
    """The scenario's coverage with `fit` as its time to failure, and a 95% interval.

    The interval holds the doubt that comes from a finite logbook, not the model's own error.
    `settings` (confidence, draws, seed) go to `Fit.interval`.
    """
    check.instance("fit", fit, Fit)
    check.instance("scenario", scenario, Scenario)
    return fit.interval(lambda t: headline(model(scenario.replace(time_to_failure=t))), **settings)
