"""How the stages of one sortie vary, and vary together: the second moments behind `rotation`."""

import numpy as np

from .. import formulas
from ..distributions.base import Array, Distribution
from ..scenario import Scenario
from .first_failure import FirstFailure
from .sortie import Sortie

# A stage is a weighted sum of H, B and J, so `FLIGHT - SLOT` is the flight after the slot.
SLOT, FLIGHT, JOB = np.eye(3)

_WIDEST = 1e3  # standard deviations per mean; it keeps an infinite variance out of the sums


def _variance(time: Distribution) -> float:
    return float(np.fmin(time.sd, _WIDEST * time.mean)) ** 2


def _repair_variance(s: Scenario, failure: FirstFailure) -> float:
    """A repair is the platform's or the sensor's, so its variance is that of a mixture."""
    share = failure.sensor_share(s.endurance)
    if not share:
        return _variance(s.repair_time)
    platform, sensor = s.repair_time, s.sensor_repair_time
    between = share * (1 - share) * (platform.mean - sensor.mean) ** 2
    return (1 - share) * _variance(platform) + share * _variance(sensor) + between


def _job(s: Scenario, flight: Array, repair: float, repair_variance: float) -> tuple[Array, Array]:
    """The job's mean and variance after each flight. Every flight but the last one failed.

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
        + failed * repair_variance
        + serviced * (1 - serviced) * service_adds**2
        + (1 - failed) * (1 - serviced) * _variance(s.preventive_time)
    )
    return np.asarray(mean), variance


def covariances(s: Scenario, sortie: Sortie) -> Array:
    """The 3 × 3 covariance matrix of the slot H, the flight B and the job J, in hours².

    All three depend on the time to failure X: an early failure frees the slot, shortens the
    flight and lengthens the job. So sum over narrow bands of X, and one for "no failure".
    """
    failure = FirstFailure(s)
    edges = failure.edges(0, s.endurance)
    chances = np.diff(failure.chance_before(edges[1:]), prepend=0, append=1).clip(0)
    x = np.append((edges[:-1] + edges[1:]) / 2, s.endurance)

    slot = np.minimum(x, s.planned_on_station)
    flight = np.minimum(x + np.minimum(x, s.transit), s.endurance)
    job, job_variance = _job(s, flight, sortie.repair, _repair_variance(s, failure))
    between_bands = np.cov([slot, flight, job], aweights=chances, bias=True)
    return between_bands + np.outer(JOB, JOB) * (chances @ job_variance)
