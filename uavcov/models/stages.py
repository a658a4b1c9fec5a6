"""How the stages of one sortie vary, and vary together: the second moments behind `rotation`."""

import numpy as np

from .. import formulas
from ..distributions.base import Array, Distribution
from ..scenario import Scenario
from .first_failure import FirstFailure

# A stage is a weighted sum of H, B and J, so `FLIGHT - SLOT` is the flight after the slot.
SLOT, FLIGHT, JOB = np.eye(3)

_WIDEST = 1e3  # the most that sd / mean counts for, which keeps an infinite variance out of sums


def _variance(time: Distribution) -> float:
    return float(np.fmin(time.sd, _WIDEST * time.mean)) ** 2


def _outcomes(s: Scenario) -> tuple[Array, Array, Array, Array]:
    """The ways that a sortie can go: the chance of each, X, and the repair's mean and variance.

    There is one for each part failing first in each narrow band of X. The last has no failure.
    """
    edges = FirstFailure(s).edges(0, s.endurance)
    middles = (edges[:-1] + edges[1:]) / 2
    platform = s.time_to_failure.chance_before(edges)
    chances, repairs = [np.diff(platform)], [s.repair_time]
    if s.sensor_time_to_failure is not None:
        sensor = s.sensor_time_to_failure.chance_before(edges)
        # If both fail in one band, it is the platform's failure.
        chances = [np.diff(platform) * (1 - sensor[:-1]), np.diff(sensor) * (1 - platform[1:])]
        repairs.append(s.sensor_repair_time)
    return (
        np.append(chances, 1 - np.sum(chances)).clip(0),
        np.append(np.tile(middles, len(repairs)), s.endurance),
        np.append(np.repeat([repair.mean for repair in repairs], len(middles)), 0),
        np.append(np.repeat([_variance(repair) for repair in repairs], len(middles)), 0),
    )


def _job(s: Scenario, flight: Array, repair: Array, repair_variance: Array) -> tuple[Array, Array]:
    """The job's mean and variance for each of the `_outcomes`.

    Services are taken to fall at random, although each UAV's come at regular intervals.
    """
    failed = np.append(np.ones(len(flight) - 1), 0)
    fault_rate = 1 / s.minor_fault_interval if s.minor_fault_interval else 0
    service_rate = 1 / s.service_interval if s.service_interval else 0
    fault_time, service_time = s.minor_fault_time or 0, s.service_time or 0
    routine = formulas.routine(
        transit=s.transit,
        planned_on_station=s.planned_on_station,
        flight=flight,
        failure_chance=failed,
        delay=s.logistics_delay.mean,
        preventive_time=s.preventive_time.mean,
        minor_fault_rate=fault_rate,
        minor_fault_time=fault_time,
        service_rate=service_rate,
        service_time=service_time,
    )
    mean = formulas.down_time(routine=routine, failure_chance=failed, repair_time=repair)

    serviced = formulas.services_per_sortie(service_rate=service_rate, flight=flight)
    service_adds = service_time - (1 - failed) * s.preventive_time.mean  # it replaces that work
    variance = (
        _variance(s.logistics_delay)
        + flight * fault_rate * fault_time**2
        + repair_variance
        + serviced * (1 - serviced) * service_adds**2
        + (1 - failed) * (1 - serviced) * _variance(s.preventive_time)
    )
    return np.asarray(mean), variance


def covariances(s: Scenario) -> Array:
    """The 3 × 3 covariance matrix of the slot H, the flight B and the job J, in hours².

    All three depend on the time to failure X: an early failure frees the slot, shortens the
    flight and lengthens the job.
    """
    chances, x, repair, repair_variance = _outcomes(s)
    slot = np.minimum(x, s.planned_on_station)
    flight = np.minimum(x + np.minimum(x, s.transit), s.endurance)
    job, job_variance = _job(s, flight, repair, repair_variance)
    between_outcomes = np.cov([slot, flight, job], aweights=chances, bias=True)
    return between_outcomes + np.outer(JOB, JOB) * (chances @ job_variance)
