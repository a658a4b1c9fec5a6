"""The mean lap, launch to launch, of UAVs that queue for the relief slot and for paths.

Each queue has a variability: 0 if its times are fixed, and 1 if they are exponential. For either
queue alone, the lap is exact at both of those values. `docs/rotation.md` gives the equations.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaincc, gammaln, xlogy

from ..distributions.base import Array
from .birth_death import steady_state

_MOST_PARTS = 1e12  # a fleet cut finer than this is as good as fluid, and rounding takes over
_NEAR_ZERO, _NEAR_PEAK = np.linspace(0, 1, 200), np.linspace(-8, 8, 257)


def _waiting_parts(parts: Array, load: Array) -> Array:
    """The mean number at the server of a machine-repair queue, through Erlang's loss formula.

    The incomplete gamma function extends that formula to a fractional number of parts.
    """
    tail = gammaincc(parts + 1, load)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        loss = np.exp(xlogy(parts, load) - load - gammaln(parts + 1)) / tail
        # Before the tail underflows, parts come so seldom that the open M/M/1 queue takes over.
        waiting = np.where(tail > 1e-250, parts - load * (1 - loss), parts / (load - parts))
    return np.minimum(np.maximum(waiting, 0), parts)


def slot_lap(uavs: ArrayLike, cycle: ArrayLike, slot: float, variability: float) -> Array:
    """The lap if only the slot has a queue. `cycle` is the lap with no waiting.

    Each of the other UAVs is cut into 1 / variability exponential parts. Together the parts
    hold the slot for the same mean time, and its squared coefficient of variation is that value.
    """
    others, cycle = np.asarray(uavs) - 1.0, np.asarray(cycle)
    part = np.maximum(variability, (others + 1) / _MOST_PARTS)
    away = np.maximum(cycle - slot, 0)
    return cycle + part * slot * _waiting_parts(others / part, away / (part * slot))


def _waits(uavs: int, cycle: float, step: float, variability: float) -> Array:
    """Path waits to integrate over: dense near 0, and near the wait if the paths never rest."""
    peak, width = uavs * step - cycle, step * np.sqrt(variability * uavs)
    decay = step * variability
    longest = max(peak, 0) + 8 * width + 25 * decay
    near_zero = longest * (decay / 1000 / longest) ** _NEAR_ZERO
    near_peak = peak + width * _NEAR_PEAK
    return np.unique(np.concatenate([[0], near_zero, near_peak]).clip(0, longest))


def _running_integral(values: Array, waits: Array) -> Array:
    """The trapezoid rule. SciPy's own spends longer on its checks than on these few points."""
    areas = (values[1:] + values[:-1]) * (waits[1:] - waits[:-1]) / 2
    return np.concatenate([[0], areas.cumsum()])


def full_lap(
    uavs: int,
    paths: int,
    *,
    cycle: float,
    slot: float,
    job: float,
    slot_variability: float,
    path_variability: float,
) -> float:
    """The lap with both queues: `slot_lap`, averaged over the wait for a path."""
    no_wait = float(slot_lap(uavs, cycle, slot, slot_variability))
    if uavs <= paths or job == 0:
        return no_wait
    step = job / paths  # hours between the ends of jobs while every path is busy
    variability = max(path_variability, uavs / _MOST_PARTS)
    # UAVs leave a queue in a bunch, which carries the paths' variability on to the slot.
    bunched = max(slot_variability, variability)

    def arrival_rate(outside: Array | int, wait: Array | float) -> Array:
        return outside / slot_lap(outside, cycle - job + wait, slot, bunched)

    # While a path is free, the number that the other UAVs hold is a birth-death chain.
    busy = np.arange(paths - 1, dtype=float)
    one_free = steady_state(arrival_rate(uavs - 1 - busy, 0) * job / (busy + 1))[-1]

    # Once all are busy, the wait rises and falls through each level equally often.
    waits = _waits(uavs, cycle, step, variability)
    rates = arrival_rate(uavs - paths, waits)
    climb = _running_integral((rates - 1 / step) / variability, waits)
    at_zero = np.exp(-climb.max())  # all weights are scaled by this, so that none overflows
    density = one_free * rates / variability * np.exp(climb - climb.max())

    laps = slot_lap(uavs, cycle + waits, slot, bunched)
    total = at_zero + _running_integral(density, waits)[-1]
    return float((at_zero * no_wait + _running_integral(density * laps, waits)[-1]) / total)
