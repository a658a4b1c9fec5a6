"""Unscheduled UAVs that share maintenance paths.

Gaver, Jacobs and Stoneman (1998), section 4 and Appendix II.
"""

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


@dataclass(frozen=True, repr=False, eq=False)
class LimitedService(Displayed):
    """The repairman chain. "Down" means on a maintenance path or waiting for one."""

    coverage: float = described("share of time with at least one UAV on station")
    mean_down: float = described("mean number of UAVs down")
    path_use: float = described("share of time that a path is busy")
    down_distribution: Array = described("chance that 0, 1, 2, ... UAVs are down")


@dataclass(frozen=True, repr=False, eq=False)
class ClosedNetwork(LimitedService):
    """The chain, with the UAVs that are up spread over the network's other centres."""

    mean_ingress: float = described("mean number flying out")
    mean_on_station: float = described("mean number on station")
    mean_egress: float = described("mean number flying home")


def _repairman(s: Scenario, on_station: float, up: float, job: float) -> LimitedService:
    """Each UAV is up for `up` hours, `on_station` of them on station, then needs a path."""
    down = np.arange(s.uavs + 1)
    ratios = formulas.repairman_ratio(
        up_time=up, down_time=job, owned=s.uavs, servers=s.maintenance_paths, down=down[:-1]
    )
    chances = steady_state(ratios)
    covered = formulas.at_least_one(share=min(on_station / up, 1), owned=s.uavs - down)
    return LimitedService(
        coverage=min(float(chances @ covered), 1.0),
        mean_down=float(chances @ down),
        path_use=float(chances @ np.minimum(down / s.maintenance_paths, 1)),
        down_distribution=frozen(chances),
    )


def limited_service(scenario: Scenario, *, failure_chance: str = "approximate") -> LimitedService:
    """Coverage by UAVs that launch when ready and queue for maintenance (4.1 to 4.3).

    Flights and jobs are taken as exponential. `failure_chance` is the paper's
    "approximate" λE / (1 + λE), with E the endurance, or the "exact" 1 - exp(-λE).
    """
    s = scenario
    check_scenario("limited_service", s, exponential=True, no_flight_limit=True, fifo=True)
    sortie = mean_sortie(s)
    return _repairman(s, sortie.on_station, sortie.flight + s.turn_time, sortie.job(failure_chance))


def closed_network(scenario: Scenario, *, as_printed: bool = False) -> ClosedNetwork:
    """Coverage from a Markov network of maintenance, ingress, station and egress (Appendix II).

    A UAV that reaches the station stays there for its mean stay. `as_printed` uses the
    paper's E[A], which also averages in the UAVs that never arrived.

    Only maintenance has a queue, so the product form collapses to the repairman chain
    and the cost is linear in the number of UAVs.
    """
    s = scenario
    check_scenario("closed_network", s, exponential=True, no_flight_limit=True, fifo=True)
    sortie, failure = mean_sortie(s), FirstFailure(s)
    rate = failure.rate
    if rate is None:  # the exponential with the same mean; check_scenario has warned
        rate = sum(1 / part.mean for part in failure.parts)
    stay = formulas.on_station(
        transit=s.transit if check.flag("as_printed", as_printed) else 0,
        planned_on_station=s.planned_on_station,
        failure_rate=rate,
    )
    ingress = float(formulas.network_ingress(transit=s.transit, failure_rate=rate))
    station = float(formulas.network_station(transit=s.transit, failure_rate=rate, stay=stay))
    egress = float(formulas.network_egress(transit=s.transit, failure_rate=rate))
    up = ingress + station + egress + s.turn_time
    chain = _repairman(s, station, up, sortie.job())
    launch_rate = float(chain.down_distribution @ np.arange(s.uavs, -1, -1)) / up
    return ClosedNetwork(
        **vars(chain),
        mean_ingress=launch_rate * ingress,
        mean_on_station=launch_rate * station,
        mean_egress=launch_rate * egress,
    )
