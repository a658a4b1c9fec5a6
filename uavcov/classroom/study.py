"""Lesson 09's three panels: a logbook, the aircraft, and what to buy."""

import itertools
import warnings
from functools import lru_cache
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes

from .._base import checks as check
from ..distributions import Fixed
from ..files.export import export
from ..files.logbook import Log, read_log
from ..files.studies import save
from ..lifetimes.fitting import Fit, Interval, fit
from ..models.rotation import rotation
from ..planning.evidence import simulate_design
from ..planning.prices import Prices
from ..planning.sizing import Recommendation, cheapest
from ..planning.uncertainty import coverage_interval
from ..scenario import Scenario
from . import style
from .panel import Panel, menu, number_box, slider, text_box
from .plots import draw_fit

FAMILIES = ("weibull", "exponential", "lognormal", "gamma")
UNITS = ("hours", "minutes", "seconds", "h:mm", "mm:ss")
MAX_UAVS, MAX_PATHS = 10, 4


@lru_cache(maxsize=1)  # choosing another family needs no new reading
def _read_and_fit(source: bytes, **reading: Any) -> tuple[Log, Fit, list[str]]:
    with warnings.catch_warnings(record=True) as caught:
        log = read_log(source, **{key: value or None for key, value in reading.items()})
        best = fit(log.durations, log.failed)
    return log, best, [str(warning.message) for warning in caught]


@lru_cache(maxsize=64)
def _doubt(fitted: Fit, design: Scenario) -> Interval:
    return coverage_interval(fitted, design, draws=40)


class Study:
    """Sizes a fleet from a logbook. Each panel redraws when the one before it changes.

    `log`, `fit`, `scenario` and `recommendation` hold the latest results, or None.
    """

    def __init__(self, sample_log: str | Path) -> None:
        self._sample_log = Path(sample_log)
        self.log: Log | None = None
        self.fit: Fit | None = None
        self.scenario: Scenario | None = None
        self.recommendation: Recommendation | None = None
        self._panels: dict[str, Panel] = {}

    def _add(self, name: str, panel: Panel, follower: str = "") -> Panel:
        self._panels[name] = panel
        panel.after_redraw.append(lambda: self._redraw(follower))
        self._redraw(follower)
        return panel

    def _redraw(self, name: str) -> None:
        if name in self._panels:
            self._panels[name].redraw()

    def logbook(self) -> Panel:
        """Upload a log, and fit it."""

        def draw(ax: Axes, upload: Any, family: str, **reading: Any) -> str:
            self.log = self.fit = None
            source = bytes(upload[0]["content"]) if upload else self._sample_log.read_bytes()
            log, best, cautions = _read_and_fit(source, **reading)
            for caution in cautions:
                check.warn(caution)
            chosen = [f for f in best.ranking if f.family == (family or best.family)]
            self.fit = chosen[0] if chosen else fit(log.durations, log.failed, family)
            self.log = log
            name = upload[0]["name"][-24:] if upload else "Synthetic log"
            return f"{name}: {draw_fit(ax, self.fit, log)}\n{' '.join(log.notes)}"

        look = {"description": "Upload a log (CSV or xlsx)", "layout": {"width": "410px"}}
        panel = Panel(
            draw,
            "Fitted survival curves over the logbook's.",
            upload=widgets.FileUpload(accept=".csv,.tsv,.txt,.xlsx", **look),
            family=menu("Family", {name: name for name in FAMILIES} | {"lowest AIC": ""}),
            duration=text_box("Duration column", hint="found automatically"),
            failed=text_box("Failure column", hint="found automatically"),
            sheet=text_box("Sheet", hint="found automatically"),
            unit=menu("Duration unit", {"from the column's title": ""} | {u: u for u in UNITS}),
            decimal=menu("Decimal mark", {"from the file": "", "point": ".", "comma": ","}),
        )
        return self._add("logbook", panel, follower="aircraft")

    def aircraft(self) -> Panel:
        """Describe the operation, and compare `rotation` with simulation."""

        def draw(ax: Axes, routine: float, **settings: Any) -> str:
            self.scenario = None
            if self.fit is None:
                raise ValueError("There is no fit yet. Mend the logbook panel first.")
            if routine < 0:
                raise ValueError(f"Routine work must be zero or more, not {routine:g}.")
            settings["service_interval"] = settings["service_interval"] or None
            s = Scenario(
                time_to_failure=self.fit.distribution, logistics_delay=Fixed(routine), **settings
            )
            if self.log and s.endurance > 1.1 * self.log.durations.max():
                check.warn(
                    f"The longest logged flight is {self.log.durations.max():.3g} h. Beyond that "
                    "the fit is a guess: compare the families in the logbook panel."
                )
            sizes = range(1, 9)
            fleets = [s.replace(uavs=n) for n in sizes]
            formulas, runs = [rotation(f) for f in fleets], [simulate_design(f, 16) for f in fleets]
            style.formula(ax, sizes, [r.coverage for r in formulas], "rotation")
            style.simulated(ax, sizes, runs)
            style.limit(ax, formulas[0].ceiling, "ceiling")
            style.frame(ax, "UAVs owned", style.COVERAGE, (0.7, 8.3), whole_x=True)
            self.scenario = s
            errors = [abs(r.coverage - e.mean) for r, e in zip(formulas, runs, strict=True)]
            return (
                f"The ceiling is {formulas[0].ceiling:.3f}. Formula and simulation differ most, "
                f"by {max(errors):.3f}, at a fleet of {sizes[errors.index(max(errors))]}."
            )

        panel = Panel(
            draw,
            "Coverage against fleet size, by formula and by simulation.",
            transit=number_box("Transit (h)", 0.5),
            endurance=number_box("Endurance (h)", 6),
            repair_time=number_box("Mean repair time (h)", 5),
            routine=number_box("Routine work, each job (h)", 1.5),
            service_interval=number_box("Hours between services", 60),
            service_time=number_box("Service time (h)", 8),
            turn_time=number_box("Turn time (h)", 0.5),
            maintenance_paths=slider("Paths, in this picture", 1, 1, MAX_PATHS),
        )
        return self._add("aircraft", panel, follower="purchase")

    def purchase(self) -> Panel:
        """Set a target and prices, get a recommendation, and save it."""
        panel = Panel(
            self._draw_purchase,
            "The designs weighed, and the cheapest that meets the target.",
            target=slider("Target coverage", 0.9, 0.5, 0.99, 0.01),
            drone=number_box("Price of a UAV", 120),
            path=number_box("Price of a path", 70),
        )
        name, button, status = (
            text_box("Save as", "my_study"),
            widgets.Button(description="Save"),
            widgets.Label(),
        )

        def on_click(_: object) -> None:
            try:
                status.value = f"Saved {self.save(name.value)}, and a CSV beside it."
            except (ValueError, OSError) as error:
                status.value = str(error)

        button.on_click(on_click)
        panel.children = (*panel.children, widgets.HBox([name, button]), status)
        return self._add("purchase", panel)

    def _draw_purchase(self, ax: Axes, target: float, **prices: float) -> str:
        self.recommendation = None
        if self.scenario is None or self.fit is None:
            raise ValueError("There is no scenario yet. Mend the panels above first.")
        ranges: dict[str, Any] = {
            "uavs": range(1, MAX_UAVS + 1),
            "maintenance_paths": range(1, MAX_PATHS + 1),
        }
        best = cheapest(self.scenario, target, Prices(**prices), **ranges)
        if not isinstance(best.design, Scenario) or best.simulated is None:
            raise ValueError(" ".join(best.notes))
        self.recommendation, table, doubt = best, best.table(), _doubt(self.fit, best.design)
        run, bounded = table[table["replications"] > 0], table[table["replications"] == 0]
        ax.plot(
            bounded["cost"], bounded["high"], "v", color=style.GREY, label="ruled out by this bound"
        )
        style.simulated(ax, run["cost"], run.assign(mean=run["value"]).itertuples())
        # The formula says how far the logbook's doubt moves coverage; simulation says from where.
        low, high = (
            min(best.simulated.mean + end - doubt.value, 1) for end in (doubt.low, doubt.high)
        )
        ax.vlines(
            best.cost, low, high, color=style.SKY, linewidth=9, label="doubt from the log", zorder=1
        )
        style.limit(ax, target, "target")
        for row in run.tail(8).itertuples():
            ax.text(row.cost, row.value - 0.06, f"{row.uavs}/{row.maintenance_paths}", ha="center")
        style.frame(
            ax,
            "Cost (labels show UAVs/paths)",
            style.COVERAGE,
            (0, 1.1 * best.cost or 1),
            (0.3, 1.03),
        )
        for note in best.notes:
            check.warn(note)
        risk = ", so the target is not certain" if low < target else ""
        return (
            f"UAVs: {best.design.uavs}, paths: "
            f"{best.design.maintenance_paths}, cost {best.cost:,.6g}. "
            f"Simulated coverage {best.simulated}.\n"
            f"Allowing for the size of the log, it lies from {low:.3f} to {high:.3f}{risk}."
        )

    def save(self, name: str | Path) -> Path:
        """Write the recommended scenario as `name`.toml and the designs weighed as `name`.csv.

        Neither replaces a file: a number is added to a name that is taken.
        """
        best = self.recommendation
        if best is None or best.design is None or self.fit is None:
            raise ValueError("There is no recommendation to save yet.")
        if not str(name).strip():
            raise ValueError("Type a name to save under.")
        first = stem = str(name).strip().removesuffix(".toml")
        for number in itertools.count(2):
            if not any(Path(stem + suffix).exists() for suffix in (".toml", ".csv")):
                break
            stem = f"{first}_{number}"
        prices = self._panels["purchase"].values
        log = {"flights": self.fit.flights, "failures": self.fit.failures}
        study = {"target": prices.pop("target"), "cost": best.cost, "prices": prices, "log": log}
        save(best.design, f"{stem}.toml", study=study)
        export(best.table(), f"{stem}.csv")
        return Path(f"{stem}.toml")
