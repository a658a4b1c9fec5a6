"""`simulate`: Heath's (1999) UAV company. docs/simulator.md gives the rules."""

from concurrent.futures import Executor
from functools import partial

from .._base import checks as check
from ..models.first_failure import FirstFailure
from ..scenario import DAY, Scenario
from .results import CompanySimulation
from .runner import MAX_AIRCRAFT, Runner

MAX_DAYS = 1_000_000
MAX_MINOR_FAULTS = 500  # the mean on a full sortie; beyond it exp(-mean) nears underflow

_SHOWN_WITH = {
    "daily_tempo": ("tempo_met", "hours_to_tempo", "down_time"),
    "surge_days": ("recovery_met", "hours_to_recovery", "recovery_down_time"),
    "maintenance_crew_hours": ("stranded",),
}


def check_company(s: Scenario, days: float) -> tuple[str, ...]:
    """Refuse what cannot be simulated, and warn at once of a standstill that is certain."""
    check.instance("scenario", s, Scenario)
    check.count("uavs", s.uavs, most=MAX_AIRCRAFT)
    if s.minor_fault_interval and s.endurance > MAX_MINOR_FAULTS * s.minor_fault_interval:
        raise ValueError(
            f"minor_fault_interval must be at least 1/{MAX_MINOR_FAULTS} of the endurance."
        )
    notes = []
    rows = [row for row in s.flight_crew_hours or () if row[0] - 1 < days]
    grounded = [
        f"{hours:g} h from day {day}" for day, hours in rows if hours < min(s.endurance, DAY)
    ]
    if grounded:
        problem = (
            f"A sortie of {s.endurance:g} h cannot launch while flight_crew_hours allows only "
            f"{', '.join(grounded)}. Shorten the endurance or raise the hours."
        )
        if len(grounded) == len(rows):
            raise ValueError(problem)
        notes.append(problem)
    if s.maintenance_crew_hours:
        shortest = float(s.logistics_delay.quantile(0))
        service = shortest + (s.service_time or 0) * (s.service_interval is not None)
        if service > s.maintenance_crew_hours:
            job = "Every job" if shortest > s.maintenance_crew_hours else "A scheduled service"
            notes.append(
                f"{job} takes longer than maintenance_crew_hours ({s.maintenance_crew_hours:g} h), "
                "so it can never start and its UAV is stranded. Raise the hours."
            )
    for note in notes:
        check.warn(note)
    return tuple(notes)


def most_sorties(s: Scenario, days: float) -> float:
    """About the most that one replication can fly. Each day counts as one, for its own events."""
    slot = FirstFailure(s).hours_unfailed(0, s.planned_on_station)
    return days + days * DAY / max(slot, 1e-300)


def simulate(
    scenario: Scenario,
    days: float = 90,
    warm_up_days: float = 0,
    replications: int = 50,
    seed: int = 1,
    *,
    confidence: float = 0.95,
    bonferroni: int = 1,
    precision: float | None = None,
    measure: str = "etos",
    max_replications: int = 10_000,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> CompanySimulation:
    """Simulate the company, starting with every UAV new and ready.

    Parameters
    ----------
    days, warm_up_days
        Each replication runs the warm-up unobserved, then `days` more.
    replications, seed
        One seed gives the same numbers on any workers, and the same luck to any scenario.
    confidence, bonferroni
        With `bonferroni=m`, intervals are widened so that any m hold together at `confidence`.
    precision, measure, max_replications
        Add replications until the half-width of `measure` is at most `precision` times its
        mean. If the cap comes first, the result's `notes` and a warning say so.
    workers, executor
        The number of local threads (default: one a core), or an executor to use instead.
    progress
        Show a bar once a run has taken three seconds. Ctrl-C, or Jupyter's stop, ends it.
    """
    s = scenario
    days = check.positive("days", days, most=MAX_DAYS)
    warm_up_days = check.amount("warm_up_days", warm_up_days, most=MAX_DAYS)
    seed = check.seed(seed)
    certain = check_company(s, warm_up_days + days)
    measure = "etos" if measure == "coverage" else measure
    off = {feature: names for feature, names in _SHOWN_WITH.items() if getattr(s, feature) is None}
    for feature, names in off.items():
        if measure in names:
            raise ValueError(f"measure={measure!r} needs a scenario with {feature}.")
    runner = Runner(
        replications, confidence, bonferroni, precision, measure, max_replications,
        workers, executor, progress,
    )  # fmt: skip
    runner.validate(CompanySimulation.__annotations__, most_sorties(s, warm_up_days + days), "days")

    from .company_run import load_engine, run_group  # numba loads here, not with uavcov

    load_engine()
    fields = runner.run(partial(run_group, s, warm_up_days, days, seed))
    if stranded := int((fields["stranded"].values > 0).sum()):
        fields["notes"] += (
            f"In {stranded} of {fields['replications']} replications a job was longer than "
            f"maintenance_crew_hours ({s.maintenance_crew_hours:g} h), so its UAV was stranded.",
        )
    for note in fields["notes"]:
        check.warn(note)
    fields["notes"] = certain + fields["notes"]
    return CompanySimulation(**fields, _hidden=frozenset().union(*off.values()))
