"""Everything that a simulated company knows and counts. All times are in hours."""

from typing import Any, NamedTuple

from .agenda import Agenda, push
from .jit import handler
from .lines import Line

# Heath's (1999) events. Those at one instant run in this order,
# so that whatever frees a resource comes before the job or launch that needs it.
EVENTS = (
    "tempo_met",
    "new_day",
    "perform_mission",
    "mission_aborted",
    "mission_incomplete",
    "egress",
    "land",
    "end_maintenance",
    "end_turn",
    "launch_due",
    "start_maintenance",
    "launch",
    "recall",  # part of tempo_met, once for each UAV that it turns back
)
(
    TEMPO_MET,
    NEW_DAY,
    PERFORM_MISSION,
    MISSION_ABORTED,
    MISSION_INCOMPLETE,
    EGRESS,
    LAND,
    END_MAINTENANCE,
    END_TURN,
    LAUNCH_DUE,
    START_MAINTENANCE,
    LAUNCH,
    RECALL,
) = range(len(EVENTS))

ACTIVITIES = ("ready", "ingress", "on_station", "egress", "queue", "maintenance", "turn")
READY, INGRESS, ON_STATION, FLYING_HOME, QUEUEING, MAINTENANCE, TURNING = range(len(ACTIVITIES))

# An event's code sorts it within its instant: by kind, then by rank, then by UAV number.
KIND_SHIFT, RANK_SHIFT = 56, 16
SLACK = 1e-7  # hours: differences this small are rounding, not gaps or overtime
RENEWED = -1.0  # in place of a remaining life: draw a new one at launch


class Plan:
    """The Scenario's numbers. Whatever is switched off is infinite."""

    transit: float
    on_station: float
    endurance: float
    paths: int
    max_in_flight: int
    turn_time: float
    minor_fault_rate: float
    minor_fault_time: float
    no_fault_chance: float  # on a full sortie
    service_interval: float
    service_time: float
    shortest_first: bool
    wear: bool
    relaunch_on_every_failure: bool
    daily_tempo: float
    surge_cycle: int  # days, the last of them for recovery; 0 for no surge
    recovery_tempo: float
    maintenance_crew_hours: float
    warm_up: float
    end: float


class Uav:
    activity: int
    since: float
    behind: int
    launched: float
    landed: float
    failure: float  # X: hours from launch to the first failure
    flight: float  # hours from launch to landing
    platform_life: float
    sensor_life: float
    hours_since_service: float
    repair: float  # these four are drawn at launch, and used at landing if needed
    delay: float
    preventive: float
    fault_luck: float
    job: float
    failed: bool
    serviced: bool


class Company:
    now: float
    phase: int  # 0 in the warm-up, 1 while observed, 2 when finished
    draws_used: int
    launch_is_due: bool
    flying: int
    on_station: int
    in_shop: int  # queueing or on a path
    busy_paths: int
    shop_changed: bool
    jobs_ended: int
    last_job_end: float
    stranded: int  # UAVs whose job is longer than the crew's day
    gap: float  # uncovered hours so far
    day: int
    midnight: float
    goal: float  # hours of coverage wanted today
    tempo_time: float  # when that will be reached, if coverage holds
    stood_down: bool
    met_at: float
    covered_today: float
    flown_today: float
    may_fly_today: float
    may_fly_tomorrow: float
    crew_hours_left: float
    traced: int


class Tally:
    """Sums over the warm-up, or over the observed window."""

    covered: float
    gaps: int
    gap_hours: float
    longest_gap: float
    sorties: int
    landings: int
    unfailed_hours: float
    jobs: int
    services: int
    wait_hours: float
    job_hours: float
    repairs: int
    failure_to_start: float
    failure_to_end: float


class DayTally:
    """Sums over the observed days of one kind: ordinary or recovery."""

    days: int
    met: int
    hours_to_meet: float
    rested: int
    rest_hours: float


class Draws(NamedTuple):
    """One block of variates for each purpose. The nth sortie uses the nth of each."""

    platform_life: Any
    sensor_life: Any
    platform_repair: Any
    sensor_repair: Any
    delay: Any
    preventive: Any
    fault_luck: Any


class World(NamedTuple):
    """One replication."""

    plan: Plan
    flight_policy: Any  # rows of (first day, hours)
    company: Company
    uavs: list[Uav]
    agenda: Agenda
    ready: Line
    queue: Line
    tally: Tally
    hours: Any  # UAV-hours by activity
    day_tallies: list[DayTally]
    daily: Any  # hours covered on each day; empty unless asked for
    trace: Any  # rows of (time, event, UAV); empty unless asked for


@handler
def schedule(w: World, time: float, event: int, number: int, rank: int = 0) -> None:
    push(w.agenda, time, (event << KIND_SHIFT) + (rank << RANK_SHIFT) + number)


@handler
def decode(code: int) -> tuple[int, int]:
    """An event's kind, and its UAV's number."""
    return code >> KIND_SHIFT, code & ((1 << RANK_SHIFT) - 1)


@handler
def note(w: World, event: int, number: int) -> None:
    if len(w.trace):
        row = w.trace[w.company.traced]
        row[0], row[1], row[2] = w.company.now, event, number
        w.company.traced += 1


@handler
def begin(w: World, uav: Uav, activity: int) -> None:
    """Book the hours of the UAV's last activity, and start the next."""
    w.hours[uav.activity] += w.company.now - uav.since
    uav.activity, uav.since = activity, w.company.now


@handler
def end_gap(w: World) -> None:
    if w.company.gap > SLACK:
        w.tally.gaps += 1
        w.tally.gap_hours += w.company.gap
        w.tally.longest_gap = max(w.tally.longest_gap, w.company.gap)
    w.company.gap = 0.0
