"""Panels on the simulated company: lessons 05 to 07. Each redraw simulates afresh."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...distributions import Weibull
from ...examples import HEATH_BRIGADE, HEATH_CASE_I, HEATH_CASE_II, HEATH_COMPANY, HEATH_LOGNORMAL
from ...models.relief import relief
from ...models.renewal import single_uav
from ...models.timeline import Spell
from ...scenario import Scenario
from ...simulation.company import simulate
from ...simulation.estimate import Estimate
from ...simulation.results import CompanySimulation
from ...simulation.trace import trace
from .. import style
from ..exercises.lesson_05 import sortie_events
from ..panel import Panel, menu, slider
from ..style import COVERAGE, INK, PINK, TRANSIT, formula, frame, simulated
from ..timelines import draw_timeline
from . import controls


def _quick(s: Scenario) -> CompanySimulation:
    return simulate(s, days=60, warm_up_days=20, replications=32, progress=False)


def _two_uavs() -> list[tuple[int, str, float, float]]:
    """Two sorties each of lesson 05's UAVs, as (UAV, event, its hour, when it joins the list)."""
    rows = []
    for uav, failures in enumerate([(9, np.inf), (np.inf, np.inf)]):
        launch = landing = 0.0
        for x in failures:
            events = sortie_events(launch, x, T=3, S=14)
            rows.append((uav, "launch", launch, landing))
            rows += [(uav, event, hour, launch) for hour, event in events]
            landing, how = events[-1]
            launch = landing + 8 + 2.4 * (how == "land_failed")
    return sorted(rows, key=lambda row: row[2])


def event_list() -> Panel:
    """Step through a small simulation, and see which events are waiting."""
    events, then = _two_uavs(), {"launch": "ingress", "arrive": "on_station", "leave": "egress"}

    def draw(ax: Axes, handled: int) -> str:
        past, (_, latest, clock, _) = events[:handled], events[handled - 1]
        spells = []
        for n, (uav, event, hour, _) in enumerate(past):
            until = next((row[2] for row in past[n + 1 :] if row[0] == uav), clock)
            spells.append(Spell(uav, then.get(event, "maintenance"), hour, until))
        shown = [*then.values(), "maintenance"]
        style.gantt(ax, spells, {name: style.COMPANY_ACTIVITIES[name] for name in shown})
        waiting = [row for row in events[handled:] if row[3] <= clock]
        hours, uavs = [row[2] for row in waiting], [row[0] for row in waiting]
        ax.plot(hours, uavs, "o", color=INK, markerfacecolor="none", label="on the event list")
        ax.axvline(clock, color=INK, linewidth=1.2, linestyle="--", label="the clock")
        frame(ax, "Hours", "", (-1, 50), (1.6, -0.6))
        ax.set_yticks([0, 1], ["UAV 0", "UAV 1"])
        listed = ", ".join(f"{event} at {hour:g}" for _, event, hour, _ in waiting)
        return f"Just handled: {latest} at hour {clock:g}. On the list: {listed}."

    return Panel(
        draw,
        "Two UAVs' past, and their scheduled events.",
        height=2.6,
        handled=slider("Events handled", 5, 2, 12),
    )


def company_timeline() -> Panel:
    def draw(ax: Axes, seed: int, **settings: Any) -> str:
        return draw_timeline(ax, trace(HEATH_CASE_II.replace(**settings), 6, seed), rows=6)

    return Panel(
        draw,
        "Timeline of six simulated days.",
        uavs=controls.uavs(4, 6),
        maintenance_paths=controls.paths(),
        transit=controls.transit(3, 10),
        seed=slider("Seed", 1, 1, 20),
    )


def many_intervals() -> Panel:
    def draw(ax: Axes, replications: int, days: int, seed: int) -> str:
        truth = single_uav(HEATH_CASE_I).coverage
        runs = simulate(HEATH_CASE_I, days, 20, 40 * replications, seed, progress=False)
        studies = [Estimate(values) for values in runs.etos.values.reshape(40, -1)]
        missed = [n for n, e in enumerate(studies) if not e.low <= truth <= e.high]
        ax.axhline(truth, color=style.BLUE, label="exact value")
        simulated(ax, range(40), studies, "95% interval")
        ax.plot(
            missed,
            [studies[n].mean for n in missed],
            "X",
            color=INK,
            ms=10,
            label="misses it",
            zorder=4,
        )
        frame(ax, "Independent study", COVERAGE, (-1, 40), (0.48, 0.58))
        width = np.mean([e.high - e.low for e in studies])
        return (
            f"{len(missed)} of 40 intervals miss the exact value. Their mean width is {width:.4f}."
        )

    return Panel(
        draw,
        "Forty confidence intervals around the exact coverage.",
        replications=slider("Replications in a study", 10, 5, 40, 5),
        days=slider("Days in a replication", 30, 10, 120, 10),
        seed=slider("Seed", 1, 1, 20),
    )


def double_count() -> Panel:
    def draw(ax: Axes, **settings: Any) -> str:
        transits = range(1, 5)
        cases = [HEATH_CASE_II.replace(transit=transit, **settings) for transit in transits]
        runs = [simulate(s, replications=96, progress=False) for s in cases]
        ceilings = [relief(s.replace(relaunch="once")).coverage for s in cases]
        formula(ax, transits, ceilings, "ceiling", style.GREY, linestyle="--")
        simulated(ax, np.add(transits, 0.06), [r.summed_etos for r in runs], "hours summed", PINK)
        simulated(ax, transits, [r.etos for r in runs], "true coverage")
        frame(ax, TRANSIT, COVERAGE, (0.7, 4.3), (0.65, 1.02), whole_x=True)
        first = runs[0]
        return (
            f"At T = 1: true coverage {first.etos.mean:.3f}, hours summed "
            f"{first.summed_etos.mean:.3f}, ceiling {ceilings[0]:.3f}."
        )

    rules = {"one relief for each UAV": "once", "again on every failure": "every_failure"}
    return Panel(
        draw,
        "True and summed coverage against the ceiling.",
        relaunch=menu("Launch", rules),
        time_to_failure=slider("Mean time to failure (h)", 25, 15, 100, 5),
    )


def positioning() -> Panel:
    def draw(ax: Axes, **settings: Any) -> str:
        s, transits = HEATH_COMPANY.replace(**settings), np.arange(0.25, 2.6, 0.25)
        cases = [s.replace(transit=t) for t in transits if 2 * t < s.endurance]
        runs = [_quick(case).etos for case in cases]
        ceilings = [relief(case).coverage for case in cases]
        formula(ax, transits[: len(cases)], ceilings, "ceiling", style.GREY, linestyle="--")
        simulated(ax, transits[: len(cases)], runs)
        frame(ax, TRANSIT, COVERAGE, (0, 2.7))
        return f"At T = 1 the company covers {runs[3].mean:.3f} of the time."

    return Panel(
        draw,
        "Simulated coverage against transit time.",
        endurance=controls.endurance(6, 3, 16),
        uavs=controls.uavs(),
    )


def workshop() -> Panel:
    def draw(left: Axes, right: Axes, **settings: Any) -> str:
        paths = range(1, 5)
        runs = [_quick(HEATH_COMPANY.replace(maintenance_paths=n, **settings)) for n in paths]
        simulated(left, paths, [r.etos for r in runs])
        simulated(right, paths, [r.queue_wait for r in runs])
        frame(left, "Maintenance paths", COVERAGE, (0.6, 4.4), (0.6, 1), whole_x=True)
        frame(
            right,
            "Maintenance paths",
            "Wait for a path (hours)",
            (0.6, 4.4),
            (-0.2, 7),
            whole_x=True,
        )
        return (
            f"With one path: coverage {runs[0].etos.mean:.3f}, wait {runs[0].queue_wait.mean:.2f} "
            f"h. With two: {runs[1].etos.mean:.3f} and {runs[1].queue_wait.mean:.2f} h."
        )

    return Panel(
        draw,
        "Coverage and queue wait against maintenance paths.",
        columns=2,
        queue=menu(
            "Queue", {"first in, first out": "fifo", "shortest job first": "shortest_first"}
        ),
        service_time=slider("Scheduled service (h)", 7, 1, 20),
    )


def failure_shape() -> Panel:
    def draw(left: Axes, right: Axes, shape: float, mean: int, wear: bool) -> str:
        time, hours = Weibull(shape=shape, mean=mean), np.linspace(0, 6, 100)
        formula(left, hours, time.survival(hours), "Weibull survival")
        formula(left, hours, np.exp(-hours / mean), "exponential, same mean", style.SKY)
        frame(left, "Hours into a first sortie", "Chance of no failure yet", (0, 6))
        shapes = np.arange(0.25, 2.1, 0.25)
        base = HEATH_LOGNORMAL.replace(wear=wear)
        runs = [
            _quick(base.replace(time_to_failure=Weibull(shape=a, mean=mean))).etos for a in shapes
        ]
        simulated(right, shapes, runs)
        chosen = runs[round(shape / 0.25) - 1].mean
        style.here(right, shape, chosen)
        frame(right, "Weibull shape", COVERAGE, (0.1, 2.15), (0, 1.05))
        return f"Mean {mean} h, standard deviation {time.sd:.0f} h: coverage {chosen:.3f}."

    return Panel(
        draw,
        "Survival over a sortie, and coverage against Weibull shape.",
        columns=2,
        shape=slider("Weibull shape", 0.75, 0.25, 2.0, 0.25),
        mean=slider("Mean time to failure (h)", 20, 10, 60, 2),
        wear=menu("Each sortie starts", {"as new": False, "worn": True}),
    )


def tempo_timeline() -> Panel:
    def draw(ax: Axes, seed: int, **settings: Any) -> str:
        run = trace(HEATH_BRIGADE.replace(**settings), 3, seed)
        draw_timeline(ax, run, rows=6)
        met = [hour for hour, event, _ in run.events if event == "tempo_met"]
        ax.vlines(met, -0.5, 5.5, color=INK, linewidth=1.2, linestyle="--")
        hours = ", ".join(f"{hour - 24 * (np.ceil(hour / 24) - 1):.1f}" for hour in met)
        return (
            f"Dashed lines: the tempo is met, after {hours} hours of the day."
            if met
            else "The tempo is never met."
        )

    return Panel(
        draw,
        "Timeline of three days with a daily tempo.",
        daily_tempo=slider("Tempo (h a day)", 12, 2, 24),
        uavs=controls.uavs(4, 6),
        seed=slider("Seed", 1, 1, 20),
    )


def hours_to_tempo() -> Panel:
    def draw(left: Axes, right: Axes, **settings: Any) -> str:
        s, sizes = HEATH_BRIGADE.replace(**settings), range(1, 7)
        runs = [_quick(s.replace(uavs=n)) for n in sizes]
        simulated(left, sizes, [r.hours_to_tempo for r in runs])
        style.limit(left, (s.daily_tempo or 0) + s.transit, "one flight out, then no gap")
        simulated(right, sizes, [r.tempo_met for r in runs])
        frame(left, "UAVs owned", "Hours to reach the tempo", (0.6, 6.4), (4, 25), whole_x=True)
        frame(
            right,
            "UAVs owned",
            "Share of days met",
            (0.6, 6.4),
            (-0.04, 1.04),
            whole_x=True,
        )
        one, two, four = (runs[n - 1].tempo_met.mean for n in (1, 2, 4))
        return f"Days met: {one:.0%} with one UAV, {two:.0%} with two, {four:.0%} with four."

    return Panel(
        draw,
        "Hours to reach the tempo, and days that reach it, against fleet size.",
        columns=2,
        daily_tempo=slider("Tempo (h a day)", 12, 6, 20),
        endurance=controls.endurance(6, 3, 14),
    )


def crews() -> Panel:
    def draw(ax: Axes, **settings: Any) -> str:
        s, hours = HEATH_BRIGADE.replace(**settings), range(6, 25, 2)
        runs = [_quick(s.replace(flight_crew_hours=h)).tempo_met for h in hours]
        simulated(ax, hours, runs)
        frame(
            ax,
            "Hours that the ground-control crew may fly a day",
            "Share of days met",
            (5, 25),
            (-0.04, 1.04),
        )
        ax.set_xticks(hours)
        enough = [h for h, e in zip(hours, runs, strict=True) if e.mean >= 0.9]
        return (
            f"Nine days in ten need {enough[0]} crew hours."
            if enough
            else "No crew hours give nine days in ten."
        )

    return Panel(
        draw,
        "Days that reach the tempo against ground-control hours.",
        daily_tempo=slider("Tempo (h a day)", 12, 4, 18),
        maintenance_crew_hours=slider("Maintenance (h a day)", 20, 6, 24, 2),
    )
