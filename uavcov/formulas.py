"""The kit's formulas as NumPy functions. Generated from `uavcov.derivations`: do not edit.

Arguments broadcast, and are not checked: the models in `uavcov.models` do that.
A `failure_rate` of 0 gives the limit. A result too large for a float is infinity.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, xlog1py

from ._special import Values, exprel, exprel2, floats


@np.errstate(over="ignore")
def on_station(
    *, transit: ArrayLike, planned_on_station: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """E[A], hours on station per sortie. Gaver, Jacobs and Stoneman (1998), AI.4."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    return (
        planned_on_station*exprel(-planned_on_station*failure_rate)*np.exp(-transit*failure_rate
        )
    )


@np.errstate(over="ignore")
def flight(
    *, transit: ArrayLike, planned_on_station: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """E[B], hours from launch to landing. Gaver, Jacobs and Stoneman (1998), AI.2."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    return (
        transit*exprel(-transit*failure_rate) + (planned_on_station +
        transit)*exprel(-failure_rate*(planned_on_station + transit))
    )


@np.errstate(over="ignore")
def failure_chance(
    *, transit: ArrayLike, planned_on_station: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """P(a sortie needs repair). Gaver, Jacobs and Stoneman (1998), AI.5."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    return -np.expm1(-failure_rate*(planned_on_station + 2*transit))


@np.errstate(over="ignore")
def approximate_failure_chance(
    *, transit: ArrayLike, planned_on_station: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """The failure chance if the endurance were exponential. Gaver, Jacobs and Stoneman (1998),
    section 4."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    return (
        failure_rate*(planned_on_station + 2*transit)/(planned_on_station*failure_rate +
        2*transit*failure_rate + 1)
    )


@np.errstate(over="ignore")
def services_per_sortie(
    *, service_rate: ArrayLike, flight: ArrayLike
) -> Values:
    """The share of jobs with a service."""
    service_rate = floats(service_rate)
    flight = floats(flight)
    return np.minimum(1, flight*service_rate)


@np.errstate(over="ignore")
def preventive_chance(
    *, transit: ArrayLike, planned_on_station: ArrayLike, service_rate: ArrayLike,
    failure_chance: ArrayLike
) -> Values:
    """The share of jobs with no service or repair."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    service_rate = floats(service_rate)
    failure_chance = floats(failure_chance)
    return (
        (1 - failure_chance)*(1 - np.minimum(1, service_rate*(planned_on_station + 2*transit)))
    )


@np.errstate(over="ignore")
def routine(
    *, transit: ArrayLike, planned_on_station: ArrayLike, delay: ArrayLike, minor_fault_rate:
    ArrayLike, minor_fault_time: ArrayLike, service_rate: ArrayLike, service_time: ArrayLike,
    preventive_time: ArrayLike, flight: ArrayLike, failure_chance: ArrayLike
) -> Values:
    """E[D], ground hours other than repair. Gaver, Jacobs and Stoneman (1998), section 2."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    delay = floats(delay)
    minor_fault_rate = floats(minor_fault_rate)
    minor_fault_time = floats(minor_fault_time)
    service_rate = floats(service_rate)
    service_time = floats(service_time)
    preventive_time = floats(preventive_time)
    flight = floats(flight)
    failure_chance = floats(failure_chance)
    return (
        flight*minor_fault_rate*minor_fault_time + preventive_time*(1 - failure_chance)*(1 -
        np.minimum(1, service_rate*(planned_on_station + 2*transit))) +
        service_time*np.minimum(1, flight*service_rate) + delay
    )


@np.errstate(over="ignore")
def down_time(
    *, repair_time: ArrayLike, routine: ArrayLike, failure_chance: ArrayLike
) -> Values:
    """All ground hours of a cycle. Gaver, Jacobs and Stoneman (1998), AI.5."""
    repair_time = floats(repair_time)
    routine = floats(routine)
    failure_chance = floats(failure_chance)
    return routine + failure_chance*repair_time


@np.errstate(over="ignore")
def cycle(
    *, flight: ArrayLike, down_time: ArrayLike
) -> Values:
    """E[C], hours between one UAV's take-offs. Gaver, Jacobs and Stoneman (1998), AI.5."""
    flight = floats(flight)
    down_time = floats(down_time)
    return flight + down_time


@np.errstate(over="ignore")
def single_uav_coverage(
    *, on_station: ArrayLike, flight: ArrayLike, down_time: ArrayLike
) -> Values:
    """One UAV's share on station. Gaver, Jacobs and Stoneman (1998), 2.1."""
    on_station = floats(on_station)
    flight = floats(flight)
    down_time = floats(down_time)
    return on_station/(flight + down_time)


@np.errstate(over="ignore")
def ideal_coverage(
    *, transit: ArrayLike, planned_on_station: ArrayLike, routine: ArrayLike
) -> Values:
    """Coverage with no failures. Gaver, Jacobs and Stoneman (1998), 1.1."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    routine = floats(routine)
    return planned_on_station/(routine + planned_on_station + 2*transit)


@np.errstate(over="ignore")
def at_least_one(
    *, share: ArrayLike, owned: ArrayLike
) -> Values:
    """Coverage by independent UAVs, each on station for `share`. Gaver, Jacobs and Stoneman
    (1998), section 3."""
    share = floats(share)
    owned = floats(owned)
    return -np.expm1(xlog1py(owned, -share))


@np.errstate(over="ignore")
def lateness(
    *, transit: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """E[L], hours that a relief is late. Gaver, Jacobs and Stoneman (1998), 5.1."""
    transit = floats(transit)
    failure_rate = floats(failure_rate)
    return transit**2*failure_rate*exprel2(transit*failure_rate)


@np.errstate(over="ignore")
def relief_cycle(
    *, transit: ArrayLike, planned_on_station: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """E[C], hours between arrivals on station. Gaver, Jacobs and Stoneman (1998), 5.5."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    return (
        planned_on_station*exprel(-planned_on_station*failure_rate)*np.exp(transit*failure_rate)
    )


@np.errstate(over="ignore")
def relief_gap(
    *, transit: ArrayLike, planned_on_station: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """E[V], uncovered hours per cycle. Gaver, Jacobs and Stoneman (1998), 5.6, corrected."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    return (
        planned_on_station*transit*failure_rate*exprel(-planned_on_station*failure_rate)*exprel(
        -transit*failure_rate)*np.exp(transit*failure_rate)
    )


@np.errstate(over="ignore")
def omitted_gap(
    *, planned_on_station: ArrayLike, failure_rate: ArrayLike, lateness: ArrayLike
) -> Values:
    """E[V] as printed in 5.6 is `relief_gap` less this."""
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    lateness = floats(lateness)
    return lateness*np.exp(-planned_on_station*failure_rate)


@np.errstate(over="ignore")
def relief_coverage(
    *, transit: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """The ceiling: coverage with unlimited reliefs."""
    transit = floats(transit)
    failure_rate = floats(failure_rate)
    return np.exp(-transit*failure_rate)


@np.errstate(over="ignore")
def ingress_failures(
    *, transit: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """E[X_I], per cycle. Gaver, Jacobs and Stoneman (1998), 6.2."""
    transit = floats(transit)
    failure_rate = floats(failure_rate)
    return -np.exp(transit*failure_rate)*np.expm1(-transit*failure_rate)


@np.errstate(over="ignore")
def station_failures(
    *, transit: ArrayLike, planned_on_station: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """E[X_O], per cycle. Gaver, Jacobs and Stoneman (1998), 6.3."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    return -np.expm1(-failure_rate*(planned_on_station + transit))


@np.errstate(over="ignore")
def fleet_failure_rate(
    *, transit: ArrayLike, planned_on_station: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """Failures per hour. Gaver, Jacobs and Stoneman (1998), 6.4."""
    transit = floats(transit)
    planned_on_station = floats(planned_on_station)
    failure_rate = floats(failure_rate)
    return (
        failure_rate*(planned_on_station + 2*transit)*exprel(-failure_rate*(planned_on_station +
        2*transit))/(planned_on_station*exprel(-planned_on_station*failure_rate))
    )


@np.errstate(over="ignore")
def repairman_ratio(
    *, up_time: ArrayLike, down_time: ArrayLike, owned: ArrayLike, servers: ArrayLike, down:
    ArrayLike
) -> Values:
    """P(down + 1) / P(down) for UAVs that share `servers` paths. Gaver, Jacobs and Stoneman
    (1998), 4.1."""
    up_time = floats(up_time)
    down_time = floats(down_time)
    owned = floats(owned)
    servers = floats(servers)
    down = floats(down)
    return down_time*(owned - down)/(up_time*np.minimum(servers, down + 1))


@np.errstate(over="ignore")
def open_queue_ratio(
    *, down_time: ArrayLike, arrival_rate: ArrayLike, servers: ArrayLike, down: ArrayLike
) -> Values:
    """P(down + 1) / P(down) when failures come at a steady rate. Gaver, Jacobs and Stoneman
    (1998), section 6."""
    down_time = floats(down_time)
    arrival_rate = floats(arrival_rate)
    servers = floats(servers)
    down = floats(down)
    return arrival_rate*down_time/np.minimum(servers, down + 1)


@np.errstate(over="ignore")
def network_ingress(
    *, transit: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """Hours per launch at the network's ingress centre. Gaver, Jacobs and Stoneman (1998),
    Appendix II."""
    transit = floats(transit)
    failure_rate = floats(failure_rate)
    return transit/(transit*failure_rate + 1)


@np.errstate(over="ignore")
def network_station(
    *, transit: ArrayLike, failure_rate: ArrayLike, stay: ArrayLike
) -> Values:
    """Hours per launch at the network's station centre. Gaver, Jacobs and Stoneman (1998),
    Appendix II."""
    transit = floats(transit)
    failure_rate = floats(failure_rate)
    stay = floats(stay)
    return stay/(transit*failure_rate + 1)


@np.errstate(over="ignore")
def network_egress(
    *, transit: ArrayLike, failure_rate: ArrayLike
) -> Values:
    """Hours per launch at the network's egress centre. Gaver, Jacobs and Stoneman (1998),
    Appendix II."""
    transit = floats(transit)
    failure_rate = floats(failure_rate)
    return transit/(transit*failure_rate + 1)


@np.errstate(over="ignore")
def drain_rate(
    *, owned: ArrayLike, required: ArrayLike, down: ArrayLike, flight_time: ArrayLike,
    standby_share: ArrayLike
) -> Values:
    """The rate at which drones come to need a charge."""
    owned = floats(owned)
    required = floats(required)
    down = floats(down)
    flight_time = floats(flight_time)
    standby_share = floats(standby_share)
    return (
        (standby_share*np.maximum(0, owned - down - required) + np.minimum(required, owned -
        down))/flight_time
    )


@np.errstate(over="ignore")
def charge_rate(
    *, servers: ArrayLike, down: ArrayLike, charge_time: ArrayLike
) -> Values:
    """The rate at which charges end."""
    servers = floats(servers)
    down = floats(down)
    charge_time = floats(charge_time)
    return np.minimum(down, servers)/charge_time


@np.errstate(over="ignore")
def standby_ratio(
    *, owned: ArrayLike, servers: ArrayLike, required: ArrayLike, down: ArrayLike, flight_time:
    ArrayLike, charge_time: ArrayLike, standby_share: ArrayLike
) -> Values:
    """P(down + 1) / P(down) in a Fleet."""
    owned = floats(owned)
    servers = floats(servers)
    required = floats(required)
    down = floats(down)
    flight_time = floats(flight_time)
    charge_time = floats(charge_time)
    standby_share = floats(standby_share)
    return (
        charge_time*(standby_share*np.maximum(0, owned - down - required) + np.minimum(required,
        owned - down))/(flight_time*np.minimum(servers, down + 1))
    )


@np.errstate(over="ignore")
def hot_mtbf_term(
    *, owned: ArrayLike, required: ArrayLike, down: ArrayLike, flight_time: ArrayLike,
    charge_time: ArrayLike
) -> Values:
    """Sum over `down` from 0 to the spares for MTBFs in hot standby. MacCarthy (2019), 3."""
    owned = floats(owned)
    required = floats(required)
    down = floats(down)
    flight_time = floats(flight_time)
    charge_time = floats(charge_time)
    return (
        np.exp((np.log(charge_time) - np.log(flight_time))*(-owned + down + required) -
        gammaln(down + 1) + gammaln(required + 1) - gammaln(owned - down + 1) + gammaln(owned -
        required + 1) - np.log(required) + np.log(flight_time))
    )


@np.errstate(over="ignore")
def cold_mtbf_term(
    *, owned: ArrayLike, required: ArrayLike, down: ArrayLike, flight_time: ArrayLike,
    charge_time: ArrayLike
) -> Values:
    """As `hot_mtbf_term`, for cold standby."""
    owned = floats(owned)
    required = floats(required)
    down = floats(down)
    flight_time = floats(flight_time)
    charge_time = floats(charge_time)
    return (
        np.exp((-owned + down + required)*(np.log(required) + np.log(charge_time) -
        np.log(flight_time)) - gammaln(down + 1) + gammaln(owned - required + 1) -
        np.log(required) + np.log(flight_time))
    )


@np.errstate(over="ignore")
def suspended_mdt(
    *, owned: ArrayLike, required: ArrayLike, charge_time: ArrayLike
) -> Values:
    """MDTs, hot or cold. MacCarthy (2019), 4."""
    owned = floats(owned)
    required = floats(required)
    charge_time = floats(charge_time)
    return charge_time/(owned - required + 1)


@np.errstate(over="ignore")
def operational_availability(
    *, mtbf: ArrayLike, mdt: ArrayLike
) -> Values:
    """Ao. MacCarthy (2019), 2."""
    mtbf = floats(mtbf)
    mdt = floats(mdt)
    return 1/(mdt/mtbf + 1)
