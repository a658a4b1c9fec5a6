"""Scheduled relief: Gaver, Jacobs and Stoneman (1998), sections 5 and 6."""

import math
from dataclasses import dataclass

import numpy as np

from .. import formulas
from .._base import checks as check
from .._base.display import Displayed, described, frozen
from ..distributions.base import Array
from ..scenario import Scenario
from .assumptions import check_scenario
from .birth_death import steady_state
from .first_failure import FirstFailure
from .sortie import mean_sortie


@dataclass(frozen=True, repr=False)
class Relief(Displayed):
    """A cycle runs from one arrival on station to the next."""

    coverage: float = described("share of time with a UAV on station")
    lateness: float = described("E[L]: hours that a relief is late")
    cycle: float = described("E[C]: hours from arrival to arrival")
    gap: float = described("E[V]: uncovered hours per cycle")


@dataclass(frozen=True, repr=False, eq=False)
class ReliefWithRepairs(Displayed):
    """Relief coverage, scaled by the chance that enough UAVs are up."""

    coverage: float = described("share of time with a UAV on station")
    ready_chance: float = described("chance that at least `ready` UAVs are up")
    ingress_failures: float = described("E[X_I]: failed reliefs per cycle")
    station_failures: float = described("E[X_O]: later failures per cycle")
    failure_rate: float = described("failures per hour, over the whole fleet")
    down_distribution: Array = described("chance that 0, 1, 2, ... UAVs are down")


def _per_arrival(per_launch: float, arrival_chance: float) -> float:
    return per_launch / arrival_chance if arrival_chance else math.inf


def _closed_forms(s: Scenario, failure: FirstFailure) -> dict[str, float] | None:
    """The generated formulas' arguments, where they hold.

    They need exponential failures, and a relief that is not due before the UAV that it
    relieves has arrived.
    """
    if failure.rate is None or s.planned_on_station < s.transit:
        return None
    plan = {"transit": s.transit, "planned_on_station": s.planned_on_station}
    return plan | {"failure_rate": failure.rate}


def _any_failures(s: Scenario, failure: FirstFailure) -> Relief:
    """Renewal reward over launches: each holds the slot for min(X, S) and earns E[A]."""
    transit, planned = s.transit, s.planned_on_station
    slot = failure.hours_unfailed(0, planned)
    arrives, aborts = float(failure.survival(transit)), float(failure.chance_before(transit))
    wasted = failure.integral(lambda x: aborts - failure.chance_before(x), 0, min(transit, planned))
    # slot - E[A], from the failure chances, so that it survives for reliable aircraft
    uncovered = failure.integral(failure.chance_before, transit, transit + planned)
    uncovered -= failure.integral(failure.chance_before, 0, planned)
    return Relief(
        coverage=min(failure.hours_unfailed(transit, transit + planned) / slot, 1.0),
        lateness=_per_arrival(wasted, arrives),
        cycle=_per_arrival(slot, arrives),
        gap=_per_arrival(max(uncovered, 0.0), arrives),
    )


def _relief(s: Scenario, as_printed: bool) -> Relief:
    failure = FirstFailure(s)
    inputs = _closed_forms(s, failure)
    check.flag("as_printed", as_printed)
    if inputs is None:
        if as_printed:
            check.warn(
                "Equation (5.6) assumes exponential failures and a transit no longer than the time "
                "on station. as_printed is ignored: this is the general, corrected relief model."
            )
        return _any_failures(s, failure)

    rate = inputs["failure_rate"]
    coverage = formulas.relief_coverage(transit=s.transit, failure_rate=rate)
    lateness = formulas.lateness(transit=s.transit, failure_rate=rate)
    cycle, gap = formulas.relief_cycle(**inputs), formulas.relief_gap(**inputs)
    if as_printed and math.isfinite(cycle):
        omitted = formulas.omitted_gap(
            planned_on_station=s.planned_on_station, failure_rate=rate, lateness=lateness
        )
        coverage, gap = coverage + omitted / cycle, gap - omitted
    return Relief(float(coverage), float(lateness), float(cycle), float(gap))


def relief(scenario: Scenario, *, as_printed: bool = False) -> Relief:
    """Coverage when a relief is always ready (section 5): the ceiling for any fleet.

    Exact in the long run for any distributions, if each sortie starts as new.
    `as_printed` drops the term of E[V] that equation (5.6) leaves out.
    """
    check_scenario("relief", scenario, one_relief=True)
    return _relief(scenario, as_printed)


def relief_with_repairs(
    scenario: Scenario, ready: int = 1, *, as_printed: bool = False
) -> ReliefWithRepairs:
    """Relief coverage times the chance that `ready` UAVs are out of maintenance (section 6).

    The paper tries `ready` of 1 and 2. Only failed sorties join its queue, although every
    sortie needs maintenance, so it can be far too hopeful: `rotation` counts them all.
    """
    s = scenario
    check_scenario(
        "relief_with_repairs",
        s,
        exponential=True,
        no_flight_limit=True,
        fifo=True,
        one_relief=True,
        no_turn=True,
    )
    if check.count("ready", ready) > s.uavs:
        raise ValueError(f"ready ({ready}) is more than the uavs owned ({s.uavs}). Lower it.")
    failure = FirstFailure(s)
    if inputs := _closed_forms(s, failure):
        ingress = formulas.ingress_failures(transit=s.transit, failure_rate=inputs["failure_rate"])
        station, rate = formulas.station_failures(**inputs), formulas.fleet_failure_rate(**inputs)
    else:
        arrives = float(failure.survival(s.transit))
        aborts, fails = failure.chance_before(np.array([s.transit, s.endurance]))
        ingress = _per_arrival(aborts, arrives)
        station = (fails - aborts) / arrives if arrives else 1.0
        rate = fails / failure.hours_unfailed(0, s.planned_on_station)

    ratios = formulas.open_queue_ratio(
        arrival_rate=rate,
        down_time=mean_sortie(s).job("approximate"),
        servers=s.maintenance_paths,
        down=np.arange(s.uavs),
    )
    chances = steady_state(ratios)
    ready_chance = min(float(chances[: s.uavs - int(ready) + 1].sum()), 1.0)
    return ReliefWithRepairs(
        coverage=ready_chance * _relief(s, as_printed).coverage,
        ready_chance=ready_chance,
        ingress_failures=float(ingress),
        station_failures=float(station),
        failure_rate=float(rate),
        down_distribution=frozen(chances),
    )
