"""One group of a company's replications: from a Scenario to the engine, and back to measures."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from ..distributions import Exponential, Fixed
from ..distributions.base import Array
from ..scenario import DAY, Scenario
from .engine import state as st
from .engine.agenda import Entry
from .engine.company import NOT_STARTED, advance
from .engine.jit import as_array, notice_if_compiling, records
from .engine.lines import NOBODY, Line
from .estimate import ratio
from .streams import BLOCK, Source, Tick, Uniform, blocks, feed


def sources(s: Scenario) -> tuple[Source, ...]:
    return st.Draws(
        platform_life=s.time_to_failure,
        sensor_life=s.sensor_time_to_failure or Exponential(mean=math.inf),
        platform_repair=s.repair_time,
        sensor_repair=s.sensor_repair_time or Fixed(0),
        delay=s.logistics_delay,
        preventive=s.preventive_time,
        fault_luck=Uniform(),
    )


class CompanyRun:
    """The engine's state for `lanes` replications, side by side."""

    def __init__(
        self,
        s: Scenario,
        warm_up_days: float,
        days: float,
        lanes: int,
        *,
        daily: bool = False,
        trace: bool = False,
    ) -> None:
        self.days, self.uav_count, self.end = days, s.uavs, DAY * (warm_up_days + days)
        fault_rate = 1 / (s.minor_fault_interval or math.inf)
        crew_hours, tempo = s.maintenance_crew_hours or math.inf, s.daily_tempo or math.inf
        policy = [(day, h if h < DAY else math.inf) for day, h in s.flight_crew_hours or [(1, DAY)]]
        daily_rules = s.daily_tempo or s.maintenance_crew_hours or s.flight_crew_hours
        plan = records(
            st.Plan,
            1,
            transit=s.transit,
            on_station=s.planned_on_station,
            endurance=s.endurance,
            paths=s.maintenance_paths,
            max_in_flight=s.max_in_flight or s.uavs,
            turn_time=s.turn_time,
            minor_fault_rate=fault_rate,
            minor_fault_time=s.minor_fault_time or 0.0,
            no_fault_chance=math.exp(-fault_rate * s.endurance),
            service_interval=s.service_interval or math.inf,
            service_time=s.service_time or 0.0,
            shortest_first=s.queue == "shortest_first",
            wear=s.wear,
            relaunch_on_every_failure=s.relaunch == "every_failure",
            daily_tempo=tempo,
            surge_cycle=s.surge_days + 1 if s.surge_days else 0,
            recovery_tempo=s.recovery_tempo or 0.0,
            maintenance_crew_hours=crew_hours,
            warm_up=DAY * warm_up_days,
            end=self.end,
        )
        self.has_tempo = s.daily_tempo is not None
        self.companies = records(
            st.Company,
            lanes,
            draws_used=NOT_STARTED,
            launch_is_due=True,
            day=1,
            midnight=DAY if daily_rules or daily else math.inf,
            goal=tempo,
            tempo_time=math.inf,
            may_fly_today=policy[0][1],
            may_fly_tomorrow=[hours for first_day, hours in policy if first_day <= 2][-1],
            crew_hours_left=crew_hours,
        )
        whole_days = math.ceil(warm_up_days + days)
        self.tallies = records(st.Tally, lanes, 2)
        self.hours = np.zeros((lanes, 2, len(st.ACTIVITIES)))
        self.day_tallies = records(st.DayTally, lanes, 2)
        self.daily = np.zeros(whole_days if daily else 0)
        rows = len(st.EVENTS) * (BLOCK + s.uavs) + 2 * whole_days + 2  # the most in one block
        self.trace_block = np.zeros((rows if trace else 0, 3))
        self.trace: list[Array] = []
        self._state = (
            plan,
            np.array(policy, dtype=float),
            self.companies,
            records(st.Uav, lanes, s.uavs, platform_life=st.RENEWED, sensor_life=st.RENEWED),
            records(Entry, lanes, 2 * s.uavs + 2),
            records(Line, lanes, 2, first=NOBODY, last=NOBODY),
            self.tallies,
            self.hours,
            self.day_tallies,
            self.daily,
            self.trace_block,
        )

    def _advance(self, variates: tuple[Array, ...]) -> float:
        clock = advance(*self._state, variates)
        if len(self.trace_block):
            traced = as_array(st.Company, self.companies)["traced"][0]
            self.trace.append(self.trace_block[:traced].copy())
        return clock

    def run(self, variates: Iterator[tuple[Array, ...]], tick: Tick | None = None) -> "CompanyRun":
        feed(self._advance, variates, self.end, tick)
        return self

    def measures(self) -> dict[str, Array]:
        """Each measure of `CompanySimulation`, for each replication."""
        tally, observed = as_array(st.Tally, self.tallies)[:, 1], DAY * self.days
        hours = self.hours[:, 1]
        measures = {
            "etos": np.minimum(tally["covered"] / observed, 1),
            "summed_etos": hours[:, st.ON_STATION] / observed,
            "sorties": tally["sorties"].astype(float),
            "sorties_per_day": tally["sorties"] / self.days,
            "queue_wait": ratio(tally["wait_hours"], tally["jobs"]),
            "maintenance_time": ratio(tally["job_hours"], tally["jobs"]),
            "service_ratio": ratio(tally["services"], tally["jobs"]),
            "nmc_time": ratio(tally["failure_to_end"], tally["repairs"]),
            "unavailable_time": ratio(tally["failure_to_start"], tally["repairs"]),
            "failure_free_flight": ratio(tally["unfailed_hours"], tally["landings"]),
            "stranded": as_array(st.Company, self.companies)["stranded"].astype(float),
            "gaps_per_day": tally["gaps"] / self.days,
            "gap_length": ratio(tally["gap_hours"], tally["gaps"]),
            "longest_gap": np.where(tally["gaps"] > 0, tally["longest_gap"], np.nan),
        }
        ordinary, recovery = as_array(st.DayTally, self.day_tallies).T
        for day, kind, prefix in [(ordinary, "tempo", ""), (recovery, "recovery", "recovery_")]:
            measures[f"{kind}_met"] = ratio(day["met"], day["days"] * self.has_tempo)
            measures[f"hours_to_{kind}"] = ratio(day["hours_to_meet"], day["met"])
            measures[f"{prefix}down_time"] = ratio(day["rest_hours"], day["rested"])
        shares = hours.T / (observed * self.uav_count)
        return measures | {f"share_{a}": x for a, x in zip(st.ACTIVITIES, shares, strict=True)}


def run_group(
    s: Scenario,
    warm_up_days: float,
    days: float,
    seed: int,
    group: int,
    lanes: int,
    tick: Tick | None = None,
) -> dict[str, Array]:
    run = CompanyRun(s, warm_up_days, days, lanes)
    return run.run(blocks(sources(s), seed, group), tick).measures()


@cache
def load_engine() -> None:
    """Compile the engine, or load it from numba's cache, before any thread needs it."""
    with notice_if_compiling("company simulator"):
        run_group(Scenario(transit=1, endurance=3, time_to_failure=9, repair_time=1), 0, 1, 0, 0, 1)
