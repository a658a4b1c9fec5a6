"""`simulate_fleet`: k out of N drones, with any distributions."""

from concurrent.futures import Executor
from functools import partial

from .._base import checks as check
from ..fleet import STARTS, Fleet
from .results import FleetSimulation
from .runner import MAX_AIRCRAFT, Runner

FEW_GAPS = 10  # in a replication: below this, gaps cut by the window's ends bias a mean per gap


def simulate_fleet(
    fleet: Fleet,
    duration: float | None = None,
    warm_up: float = 0,
    replications: int = 50,
    seed: int = 1,
    *,
    start: str = "together",
    confidence: float = 0.95,
    bonferroni: int = 1,
    precision: float | None = None,
    measure: str = "availability",
    max_replications: int = 10_000,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> FleetSimulation:
    """Simulate the fleet from fully charged: `warm_up` unobserved, then `duration`.

    The default `duration` is 200 cycles of one flight and one charge. With no warm-up,
    `mission_success` is the chance that a mission of that length has no gap.
    `start="staggered"` cuts the first flights to 1/k, 2/k, ... of their length, so that the
    k drones do not all land at once. The other settings are those of `simulate`.
    """
    f = fleet
    check.instance("fleet", f, Fleet)
    check.count("drones", f.drones, most=MAX_AIRCRAFT)
    if 0 < f.standby_share < 1 and f.flight_time.rate is None:
        raise ValueError(
            f"standby={f.standby} is a share of the flying rate, and only an exponential "
            "flight_time has one rate. Use 'cold' or 'hot'."
        )
    cycle = f.flight_time.mean + f.charge_time.mean
    duration = check.positive("duration", 200 * cycle if duration is None else duration)
    warm_up = check.amount("warm_up", warm_up, most=1e6 * duration)
    start, seed = check.choice("start", start, STARTS), check.seed(seed)
    runner = Runner(
        replications, confidence, bonferroni, precision, measure, max_replications,
        workers, executor, progress,
    )  # fmt: skip
    typical_cycle = min(cycle, 1e3 * sum(t.quantile(0.999) for t in (f.flight_time, f.charge_time)))
    flights = f.drones * (1 + (warm_up + duration) / (float(typical_cycle) or cycle))
    runner.validate(FleetSimulation.__annotations__, flights, "duration")

    from .fleet_run import load_engine, run_group  # numba loads here, not with uavcov

    load_engine()
    job = partial(run_group, f, warm_up, duration, start, seed)
    fields = runner.run(job, yes_or_no={"mission_success"})
    for note in fields["notes"]:
        check.warn(note)
    if 0 < fields["gaps"].mean < FEW_GAPS:
        fields["notes"] += (
            "Gaps are few, so mtbf and mdt are rough. Lengthen duration for those.",
        )
    return FleetSimulation(**fields)
