"""The company of docs/simulator.md in plain SimPy, written from the rules and not the engine.

It shares only the variates with `uavcov`, so the two must give the same trace. Each UAV is a
process. SimPy's resources cannot express the crews' all-or-none rule, so a dispatcher hands
out paths and launches.
"""

import math
from collections import defaultdict, deque, namedtuple
from dataclasses import dataclass, field
from itertools import count, tee

import simpy

from uavcov.simulation.company_run import sources
from uavcov.simulation.streams import GROUP, blocks

DAY = 24.0
ROUNDING = 1e-7
ORDER = (
    "tempo_met new_day stop perform_mission mission_aborted mission_incomplete egress land "
    "end_maintenance end_turn launch_due dispatch"
)
RANK = {name: rank for rank, name in enumerate(ORDER.split(), start=1)}
ACTIVITIES = ("ready", "ingress", "on_station", "egress", "queue", "maintenance", "turn")

Luck = namedtuple("Luck", "lives repairs delay preventive faults")


class Ranked(simpy.Event):
    """A timeout that keeps the documented order within its instant."""

    def __init__(self, env, delay, name, uav=0):
        super().__init__(env)
        self._ok, self._value = True, None
        env.schedule(self, RANK[name] * 100_000 + uav, delay)


@dataclass(eq=False)
class Uav:
    number: int
    lives: list = field(default_factory=lambda: [None, None])  # platform, sensor; None is new
    since_service: float = 0.0
    activity: str = "ready"
    since: float = 0.0
    job: float = 0.0
    process: simpy.Process | None = None
    cleared: simpy.Event | None = None  # the dispatcher's go-ahead


@dataclass
class Run:
    sorties: int
    etos: float
    events: list
    measures: dict


def poisson(mean, luck):
    """The Poisson count whose cumulative chance first passes `luck`."""
    number, chance = 0, math.exp(-mean)
    while luck > chance > 0:
        luck -= chance
        number += 1
        chance *= mean / number
    return number


class Company:
    def __init__(self, scenario, days, warm_up_days, luck, record):
        self.s, self.days, self.luck, self.record = scenario, days, luck, record
        self.start, self.end = DAY * warm_up_days, DAY * (warm_up_days + days)
        self.env = simpy.Environment()
        self.events = []
        self.ready, self.queue, self.job_ends = deque(), [], {}
        self.due, self.dispatching = True, False
        self.airborne = self.on_station = 0
        self.day, self.met_at, self.recalls = 1, None, 0
        self.covered_today = self.flown_today = self.last_job_end = 0.0
        self.crew_left = scenario.maintenance_crew_hours or math.inf
        self.tempo_alarm = None
        self.counted_to = self.covered = self.gap = self.longest_gap = 0.0
        self.sorties = 0
        self.hours = dict.fromkeys(ACTIVITIES, 0.0)
        self.totals, self.counts = defaultdict(float), defaultdict(int)
        self.uavs = [Uav(number) for number in range(scenario.uavs)]
        for uav in self.uavs:
            uav.process = self.env.process(self.life(uav))
        if scenario.daily_tempo or scenario.maintenance_crew_hours or scenario.flight_crew_hours:
            self.env.process(self.calendar())

    # A UAV's life

    def life(self, uav):
        env = self.env
        while True:
            yield self.wait_in(self.ready, uav)
            luck, launched = next(self.luck), env.now
            for part in (0, 1):
                if uav.lives[part] is None or not self.s.wear:
                    uav.lives[part] = luck.lives[part]
            failure = min(uav.lives)
            flight, failed = yield from self.sortie(uav, failure)

            self.observe("failure_free_flight", min(failure, flight))
            uav.job, serviced = self.plan_job(uav, luck, flight, failure, failed)
            landed = env.now
            yield self.wait_in(self.queue, uav)

            self.enter(uav, "start_maintenance", "maintenance")
            self.observe("queue_wait", env.now - landed)
            self.observe("maintenance_time", uav.job)
            self.observe("service_ratio", serviced)
            if failed:
                self.observe("unavailable_time", env.now - launched - failure)
                self.observe("nmc_time", env.now - launched - failure + uav.job)
            yield Ranked(env, uav.job, "end_maintenance", uav.number)
            self.last_job_end = self.job_ends.pop(uav.number)
            self.enter(uav, "end_maintenance", "turn")
            self.wake()
            yield Ranked(env, self.s.turn_time, "end_turn")  # ties keep the order of the jobs
            self.enter(uav, "end_turn", "ready")

    def sortie(self, uav, failure):
        """Fly from launch to landing, and return the hours flown and whether it failed."""
        env, transit, planned = self.env, self.s.transit, self.s.planned_on_station
        launched = env.now
        self.enter(uav, "launch", "ingress")
        self.sorties += launched >= self.start
        self.launch_due_in(min(failure, planned), uav)
        if self.s.relaunch == "every_failure" and planned < failure < transit + planned:
            self.launch_due_in(failure, uav)
        try:
            if failure < transit:
                out, why = failure, "mission_aborted"
                yield Ranked(env, out, why, uav.number)
            else:
                yield Ranked(env, transit, "perform_mission", uav.number)
                self.enter(uav, "perform_mission", "on_station")
                self.change_station(+1)
                out = min(failure, transit + planned)
                why = "mission_incomplete" if failure < transit + planned else "egress"
                yield Ranked(env, out - transit, why, uav.number)
        except simpy.Interrupt:
            out, why = env.now - launched, "recall"
        was_on_station = uav.activity == "on_station"
        self.enter(uav, why, "egress")
        if was_on_station:
            self.change_station(-1)
        home = min(out, transit)
        yield Ranked(env, home, "land", uav.number)
        self.count_hours()
        self.airborne -= 1
        self.enter(uav, "land", "queue")
        # With no way home to fly, a failure that ends the sortie is as long as the flight.
        return out + home, failure < out + home or why in ("mission_aborted", "mission_incomplete")

    def plan_job(self, uav, luck, flight, failure, failed):
        s, job = self.s, luck.delay
        if s.minor_fault_interval:
            job += s.minor_fault_time * poisson(flight / s.minor_fault_interval, luck.faults)
        uav.since_service += flight
        serviced = bool(s.service_interval) and uav.since_service >= s.service_interval - ROUNDING
        if serviced:
            uav.since_service -= s.service_interval
            job += s.service_time
        part = uav.lives.index(failure)
        uav.lives = [life - min(failure, flight) for life in uav.lives]
        if failed:
            job += luck.repairs[part]
            uav.lives[part] = None
        elif not serviced:
            job += luck.preventive
        return job, serviced

    # The dispatcher

    def wait_in(self, line, uav):
        uav.cleared = self.env.event()
        line.append(uav)
        self.wake()
        return uav.cleared

    def launch_due_in(self, delay, uav):
        recalls = self.recalls

        def fall_due(_):
            if recalls == self.recalls:  # a recall cancels the reliefs planned before it
                self.log("launch_due", uav.number)
                self.due = True
                self.wake()

        Ranked(self.env, delay, "launch_due", uav.number).callbacks.append(fall_due)

    def wake(self):
        work = self.queue and len(self.job_ends) < self.s.maintenance_paths
        if not self.dispatching and (work or (self.due and self.ready)):
            self.dispatching = True
            Ranked(self.env, 0, "dispatch").callbacks.append(self.dispatch)

    def dispatch(self, _):
        self.dispatching = False
        if self.start_job() or self.launch():
            self.wake()

    def start_job(self):
        fitting = [uav for uav in self.queue if uav.job <= self.crew_left + ROUNDING]
        if not fitting or len(self.job_ends) == self.s.maintenance_paths:
            return False
        uav = fitting[0] if self.s.queue == "fifo" else min(fitting, key=lambda uav: uav.job)
        self.queue.remove(uav)
        self.crew_left -= uav.job
        self.job_ends[uav.number] = self.env.now + uav.job
        uav.cleared.succeed()
        return True

    def launch(self):
        if not (self.due and self.ready) or self.airborne == self.s.max_in_flight:
            return False
        self.count_hours()
        if self.s.flight_crew_hours and not self.crew_can_fly():
            return False
        if self.tempo_alarm and self.tempo - self.covered_today <= ROUNDING:
            return False  # only rounding has put this launch ahead of the tempo
        self.due = False
        self.airborne += 1
        self.ready.popleft().cleared.succeed()
        return True

    def crew_can_fly(self):
        today, tomorrow = (
            [h if h < 24 else math.inf for first, h in self.s.flight_crew_hours if first <= day][-1]
            + ROUNDING
            for day in (self.day, self.day + 1)
        )
        overnight = self.env.now + self.s.endurance - DAY * self.day
        return self.flown_today + self.s.endurance <= today and overnight <= tomorrow

    # Days

    @property
    def recovering(self):
        return bool(self.s.surge_days) and self.day % (self.s.surge_days + 1) == 0

    @property
    def tempo(self):
        return self.s.recovery_tempo if self.recovering else self.s.daily_tempo

    def calendar(self):
        while True:
            yield Ranked(self.env, DAY, "new_day")
            self.count_hours()
            self.log("new_day")
            if self.s.daily_tempo and DAY * (self.day - 1) >= self.start:
                self.observe_day()
            if self.met_at is not None and self.met_at < DAY - ROUNDING:
                self.due = True
            self.day += 1
            self.met_at, self.covered_today, self.flown_today = None, 0.0, 0.0
            overnight = sum(end - self.env.now for end in self.job_ends.values())
            self.crew_left = (self.s.maintenance_crew_hours or math.inf) - overnight
            self.watch_tempo()
            self.wake()

    def change_station(self, change):
        self.count_hours()
        self.on_station += change
        self.watch_tempo()

    def watch_tempo(self):
        self.tempo_alarm = None
        if self.s.daily_tempo and self.met_at is None:
            left = self.tempo - self.covered_today
            to_midnight = DAY * self.day - self.env.now
            if left <= ROUNDING or (self.on_station and left <= to_midnight + ROUNDING):
                delay = min(left, to_midnight) if left > ROUNDING else 0
                self.tempo_alarm = Ranked(self.env, delay, "tempo_met")
                self.tempo_alarm.callbacks.append(self.meet_tempo)

    def meet_tempo(self, alarm):
        if alarm is not self.tempo_alarm:
            return
        self.count_hours()
        self.tempo_alarm = None
        self.log("tempo_met")
        self.met_at = self.env.now - DAY * (self.day - 1)
        if self.met_at < DAY - ROUNDING:
            self.due = False
            self.recalls += 1
            for uav in self.uavs:
                if uav.activity in ("ingress", "on_station"):
                    uav.process.interrupt()

    # Book-keeping

    def log(self, event, uav=None):
        if self.record:
            self.events.append((self.env.now, event, uav))

    def observed_since(self, then):
        return max(self.env.now - max(then, self.start), 0.0)

    def enter(self, uav, event, activity):
        self.log(event, uav.number)
        self.hours[uav.activity] += self.observed_since(uav.since)
        uav.activity, uav.since = activity, self.env.now

    def observe(self, name, value):
        if self.env.now >= self.start:
            self.totals[name] += value
            self.counts[name] += 1

    def observe_day(self):
        met, hours, down = (
            ("recovery_met", "hours_to_recovery", "recovery_down_time")
            if self.recovering
            else ("tempo_met", "hours_to_tempo", "down_time")
        )
        self.observe(met, self.met_at is not None)
        if self.met_at is not None:
            self.observe(hours, self.met_at)
            if all(uav.activity in ("ready", "turn") for uav in self.uavs):
                self.observe(down, min(self.env.now - self.last_job_end, DAY))

    def count_hours(self):
        """Bring the clocks up to now. Call it before the state that they depend on changes."""
        passed, seen = self.env.now - self.counted_to, self.observed_since(self.counted_to)
        self.counted_to = self.env.now
        if self.airborne:
            self.flown_today += passed
        if self.on_station:
            self.covered_today += passed
            self.covered += seen
        if not self.on_station and self.met_at is None:
            self.gap += seen
        elif self.gap:
            self.close_gap()

    def close_gap(self):
        if self.gap > ROUNDING:
            self.observe("gap_length", self.gap)
            self.longest_gap = max(self.longest_gap, self.gap)
        self.gap = 0.0

    def run(self):
        self.env.run(until=Ranked(self.env, self.end, "stop"))
        self.count_hours()
        self.close_gap()
        for uav in self.uavs:
            self.hours[uav.activity] += self.observed_since(uav.since)
        window, crew = DAY * self.days, self.s.maintenance_crew_hours or math.inf
        measures = defaultdict(
            lambda: math.nan,  # nothing observed
            etos=self.covered / window,
            summed_etos=self.hours["on_station"] / window,
            sorties=self.sorties,
            sorties_per_day=self.sorties / self.days,
            stranded=sum(uav.job > crew + ROUNDING for uav in self.queue),
            gaps_per_day=self.counts["gap_length"] / self.days,
        )
        if self.longest_gap:
            measures["longest_gap"] = self.longest_gap
        measures |= {name: total / self.counts[name] for name, total in self.totals.items()}
        for activity, hours in self.hours.items():
            measures[f"share_{activity}"] = hours / (window * self.s.uavs)
        return Run(self.sorties, measures["etos"], self.events, measures)


def luck_of(group_blocks, lane):
    """One replication's variates, a sortie at a time."""
    for block in group_blocks:
        rows = (draws[lane].tolist() for draws in block)
        for platform, sensor, repair, sensor_repair, *others in zip(*rows, strict=True):
            yield Luck((platform, sensor), (repair, sensor_repair), *others)


def run(scenario, days, seed=1, replication=0, record=False, warm_up_days=0):
    group, lane = divmod(replication, GROUP)
    luck = luck_of(blocks(sources(scenario), seed, group), lane)
    return Company(scenario, days, warm_up_days, luck, record).run()


def run_many(scenario, days, replications, seed=1, warm_up_days=0):
    """The first `replications` runs, drawing each group's blocks once."""
    runs = []
    for group in count():
        lanes = min(GROUP, replications - len(runs))
        if not lanes:
            return runs
        for lane, shared in enumerate(tee(blocks(sources(scenario), seed, group), lanes)):
            runs.append(Company(scenario, days, warm_up_days, luck_of(shared, lane), False).run())
