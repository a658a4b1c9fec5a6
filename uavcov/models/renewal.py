"""UAVs that never wait for each other: Gaver, Jacobs and Stoneman (1998), sections 1 to 3."""

from dataclasses import dataclass

from .. import formulas
from .._base.display import Displayed, described
from ..scenario import Scenario
from .assumptions import check_scenario
from .sortie import mean_sortie


@dataclass(frozen=True, repr=False)
class SingleUav(Displayed):
    """One UAV's cycle. `cycle` is `flight` plus `down`."""

    coverage: float = described("share of time on station")
    on_station: float = described("E[A]: hours on station per sortie")
    flight: float = described("E[B]: hours from launch to landing")
    routine: float = described("E[D]: ground hours other than repair")
    down: float = described("all ground hours: E[D] and repair")
    cycle: float = described("E[C]: hours from launch to launch")
    failure_chance: float = described("chance that a sortie needs repair")
    ideal_coverage: float = described("coverage with no failures and the same E[D]")


@dataclass(frozen=True, repr=False)
class AmpleService(Displayed):
    """Independent UAVs."""

    coverage: float = described("share of time with at least one UAV on station")
    each: float = described("each UAV's share of time on station")


def one_cycle(s: Scenario) -> SingleUav:
    """`single_uav` without the warnings, for models that give their own."""
    sortie = mean_sortie(s)
    routine, down = sortie.routine + s.turn_time, sortie.job() + s.turn_time
    coverage = formulas.single_uav_coverage(
        on_station=sortie.on_station, flight=sortie.flight, down_time=down
    )
    ideal = formulas.ideal_coverage(
        transit=s.transit, planned_on_station=s.planned_on_station, routine=routine
    )
    return SingleUav(
        coverage=float(coverage),
        on_station=sortie.on_station,
        flight=sortie.flight,
        routine=routine,
        down=down,
        cycle=float(formulas.cycle(flight=sortie.flight, down_time=down)),
        failure_chance=sortie.failure_chance,
        ideal_coverage=float(ideal),
    )


def single_uav(scenario: Scenario) -> SingleUav:
    """Coverage by one UAV that relaunches as soon as it is ready (equations 1.1 and 2.1).

    Exact in the long run for any distributions, if each sortie starts as new.
    The scenario's number of UAVs is not used.
    """
    check_scenario("single_uav", scenario)
    return one_cycle(scenario)


def ample_service(scenario: Scenario) -> AmpleService:
    """Coverage by UAVs that each launch when ready and never queue (section 3).

    Any distributions. Nobody schedules these UAVs, so their time on station overlaps.
    """
    check_scenario("ample_service", scenario, no_flight_limit=True)
    each = one_cycle(scenario).coverage
    return AmpleService(float(formulas.at_least_one(share=each, owned=scenario.uavs)), each)
