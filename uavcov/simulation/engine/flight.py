"""A sortie's events, from launch to the turn for home (Heath 1999, Table 1)."""

import math

from . import state as st
from .jit import handler
from .lines import NOBODY, leave
from .state import Draws, World, begin, end_gap, note, schedule


@handler
def can_launch(w: World) -> bool:
    c = w.company
    if not c.launch_is_due or w.ready.first == NOBODY or c.flying == w.plan.max_in_flight:
        return False
    if c.tempo_time <= c.now + st.SLACK:  # the tempo is met, but for rounding
        return False
    # Flights that overlap share the crew's hours, and the newest one is planned to end last.
    fits_today = c.flown_today + w.plan.endurance <= c.may_fly_today + st.SLACK
    return fits_today and c.now + w.plan.endurance - c.midnight <= c.may_fly_tomorrow + st.SLACK


@handler
def launch(w: World, draws: Draws, lane: int) -> None:
    c, plan = w.company, w.plan
    number = leave(w.ready, w.uavs, NOBODY)
    uav = w.uavs[number]
    note(w, st.LAUNCH, number)
    begin(w, uav, st.INGRESS)
    c.launch_is_due = False
    c.flying += 1
    w.tally.sorties += 1

    n = c.draws_used
    c.draws_used += 1
    if not plan.wear or uav.platform_life == st.RENEWED:
        uav.platform_life = draws.platform_life[lane, n]
    if not plan.wear or uav.sensor_life == st.RENEWED:
        uav.sensor_life = draws.sensor_life[lane, n]
    sensor_first = uav.sensor_life < uav.platform_life
    uav.repair = draws.sensor_repair[lane, n] if sensor_first else draws.platform_repair[lane, n]
    uav.delay, uav.preventive = draws.delay[lane, n], draws.preventive[lane, n]
    uav.fault_luck = draws.fault_luck[lane, n]
    uav.launched, uav.failure = c.now, min(uav.platform_life, uav.sensor_life)

    schedule(w, c.now + min(uav.failure, plan.on_station), st.LAUNCH_DUE, number)
    if uav.failure < plan.transit:
        schedule(w, c.now + uav.failure, st.MISSION_ABORTED, number)
    else:
        schedule(w, c.now + plan.transit, st.PERFORM_MISSION, number)


@handler
def perform_mission(w: World, number: int) -> None:
    c, plan, uav = w.company, w.plan, w.uavs[number]
    begin(w, uav, st.ON_STATION)
    c.on_station += 1
    if c.on_station == 1:
        end_gap(w)
        c.tempo_time = c.now + max(c.goal - c.covered_today, 0.0)
    if uav.failure < plan.transit + plan.on_station:
        schedule(w, uav.launched + uav.failure, st.MISSION_INCOMPLETE, number)
    else:  # added in the same order as a punctual relief's arrival, so that the two are equal
        schedule(w, uav.launched + plan.on_station + plan.transit, st.EGRESS, number)


@handler
def turn_for_home(w: World, number: int, flight: float, way_back: float) -> None:
    """Land after `way_back` more hours, making `flight` hours in all."""
    c, uav = w.company, w.uavs[number]
    if uav.activity == st.ON_STATION:
        c.on_station -= 1
        if c.on_station == 0 and c.tempo_time > c.now + st.SLACK:
            c.tempo_time = math.inf
    begin(w, uav, st.FLYING_HOME)
    uav.flight = flight
    uav.failed = uav.failure < flight
    schedule(w, c.now + way_back, st.LAND, number)


@handler
def _fail(w: World, number: int) -> None:
    uav = w.uavs[number]
    uav.failed = True  # even if it lands at this same instant
    if w.plan.relaunch_on_every_failure and uav.failure > w.plan.on_station:
        schedule(w, w.company.now, st.LAUNCH_DUE, number)


@handler
def mission_aborted(w: World, number: int) -> None:
    flown = w.uavs[number].failure
    turn_for_home(w, number, flight=2 * flown, way_back=flown)
    _fail(w, number)


@handler
def mission_incomplete(w: World, number: int) -> None:
    flown = w.uavs[number].failure
    turn_for_home(w, number, flight=flown + w.plan.transit, way_back=w.plan.transit)
    _fail(w, number)


@handler
def egress(w: World, number: int) -> None:
    turn_for_home(w, number, w.plan.endurance, w.plan.transit)
