"""The company's event loop."""

from typing import Any

from . import state as st
from .agenda import next_time, pop
from .days import new_day, tempo_met
from .flight import can_launch, egress, launch, mission_aborted, mission_incomplete, perform_mission
from .ground import end_maintenance, end_turn, land, start_maintenance
from .jit import entry_point, handler
from .lines import join
from .state import Draws, World, begin, end_gap, note

NOT_STARTED = -1


@handler
def move_clock(w: World, time: float) -> None:
    c = w.company
    passed, c.now = time - c.now, time
    if c.on_station:
        w.tally.covered += passed
        c.covered_today += passed
    elif not c.stood_down:
        c.gap += passed
    if c.flying:
        c.flown_today += passed


@handler
def handle(w: World, code: int) -> None:
    event, number = st.decode(code)
    note(w, event, number)
    if event == st.LAUNCH_DUE:
        w.company.launch_is_due = True
    elif event == st.PERFORM_MISSION:
        perform_mission(w, number)
    elif event == st.MISSION_ABORTED:
        mission_aborted(w, number)
    elif event == st.MISSION_INCOMPLETE:
        mission_incomplete(w, number)
    elif event == st.EGRESS:
        egress(w, number)
    elif event == st.LAND:
        land(w, number)
    elif event == st.END_MAINTENANCE:
        end_maintenance(w, number)
    else:
        end_turn(w, number)


@handler
def run_until(w: World, until: float, draws: Draws, lane: int) -> bool:
    """Run the clock to `until`. Returns False if the block of variates runs out first."""
    c = w.company
    while True:
        alarm, soonest = min(c.tempo_time, c.midnight), next_time(w.agenda)
        if min(alarm, soonest, until) > c.now:  # all else at this instant has happened
            if c.shop_changed:
                start_maintenance(w)
                continue
            if can_launch(w):
                if c.draws_used == draws.delay.shape[1]:
                    return False
                launch(w, draws, lane)
                continue
        move_clock(w, min(alarm, soonest, until))
        if c.now == c.tempo_time:
            tempo_met(w)
        elif c.now == c.midnight:
            new_day(w)
        elif c.now == until:
            return True
        else:
            handle(w, pop(w.agenda))


@handler
def close_books(w: World) -> None:
    """Cut the open activities and gap at the window's edge, so that no hour is lost."""
    for number in range(len(w.uavs)):
        begin(w, w.uavs[number], w.uavs[number].activity)
    end_gap(w)


@entry_point
def advance(
    plans: Any,
    flight_policy: Any,
    companies: Any,
    uavs: Any,
    agendas: Any,
    lines: Any,
    tallies: Any,
    hours: Any,
    day_tallies: Any,
    daily: Any,
    trace: Any,
    variates: tuple[Any, ...],
) -> float:
    """Take each replication through one block of variates. Returns the slowest clock."""
    plan, draws, slowest = plans[0], Draws(*variates), plans[0].end
    for lane in range(len(companies)):
        c = companies[lane]
        if c.draws_used == NOT_STARTED:
            for number in range(len(uavs[lane])):
                join(lines[lane][0], uavs[lane], number, number - 1)
        c.draws_used = c.traced = 0
        while c.phase < 2:
            w = World(
                plan,
                flight_policy,
                c,
                uavs[lane],
                agendas[lane],
                lines[lane][0],
                lines[lane][1],
                tallies[lane][c.phase],
                hours[lane][c.phase],
                day_tallies[lane],
                daily,
                trace,
            )
            if not run_until(w, plan.end if c.phase else plan.warm_up, draws, lane):
                slowest = min(slowest, c.now)
                break
            close_books(w)
            c.phase += 1
    return slowest
