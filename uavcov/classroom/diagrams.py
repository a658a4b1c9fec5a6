"""Pictures that come before the algebra: timelines, state diagrams and the event graph."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from ..models.timeline import Spell
from . import style
from .canvas import Picture, picture
from .style import BLUE, COMPANY_ACTIVITIES, GREY, INK, RED

AIR, GROUND, PLAIN, SHORT = "#D5E8F5", "#FBE8C0", "#F0F0F0", "#F6D5BF"

Boxes = dict[str, tuple[float, float, str]]  # text: (x, y, colour), on a 0 to 1 page
Arrows = Iterable[tuple[str, str, str, float]]  # from, to, label, bend


def _graph(boxes: Boxes, arrows: Arrows, caption: str, alt: str, height: float = 2.6) -> Picture:
    def draw(ax: Axes) -> str:
        ax.set_position((0.01, 0.01, 0.98, 1 - 0.45 / height))
        ax.set(xlim=(0, 1), ylim=(0, 1))
        ax.set_axis_off()
        drawn = {}
        for text, (x, y, colour) in boxes.items():
            box = {"boxstyle": "round,pad=0.45", "facecolor": colour, "edgecolor": GREY}
            drawn[text] = ax.text(x, y, text, ha="center", va="center", bbox=box, size=10, zorder=2)
        tall = (height - 0.45) / 8.2  # a bend is measured on the page, not in these units
        for start, end, label, bend in arrows:
            (x0, y0, _), (x1, y1, _) = boxes[start], boxes[end]
            ends: Any = {
                "patchA": drawn[start].get_bbox_patch(),
                "patchB": drawn[end].get_bbox_patch(),
            }
            curve: Any = {"connectionstyle": f"arc3,rad={bend}", "arrowstyle": "-|>"}
            ax.add_patch(
                FancyArrowPatch(
                    (x0, y0), (x1, y1), mutation_scale=14, color=INK, zorder=3, **ends, **curve
                )
            )
            x = (x0 + x1) / 2 + bend * (y1 - y0) * tall / 2
            y = (y0 + y1) / 2 - bend * (x1 - x0) / tall / 2
            above = 0 if y0 != y1 else 0.16 / (height - 0.45) * (-1 if y < y0 else 1)
            cover = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
            ax.text(
                x,
                y + above,
                label,
                ha="center",
                va="center",
                color=BLUE,
                size=9.5,
                bbox=cover,
                zorder=4,
            )
        return caption

    return picture(draw, alt, height=height)


def _chain(
    names: list[str], colours: list[str], rises: list[str], falls: list[str]
) -> tuple[Boxes, Arrows]:
    step = 0.88 / (len(names) - 1)
    boxes = {name: (0.06 + n * step, 0.5, colours[n]) for n, name in enumerate(names)}
    pairs = list(zip(names, names[1:], rises, falls, strict=False))
    arrows = [(a, b, rise, -0.45) for a, b, rise, _ in pairs]
    return boxes, arrows + [(b, a, fall, -0.45) for a, b, _, fall in pairs]


def repairman_chain() -> Picture:
    chain = _chain(
        [f"{n} down" for n in range(5)],
        [AIR, PLAIN, PLAIN, PLAIN, GROUND],
        ["4γ", "3γ", "2γ", "γ"],
        ["ρ", "2ρ", "2ρ", "2ρ"],
    )
    caption = (
        "Four UAVs and two paths. Each UAV that is up lands at rate γ; "
        "each busy path finishes at rate ρ."
    )
    return _graph(*chain, caption, "State diagram of the repairman chain.", height=2.1)


def standby_chain() -> Picture:
    chain = _chain(
        [
            "0 down\n2 flying",
            "1 down\n2 flying",
            "2 down\n2 flying",
            "3 down\n1 flying",
            "4 down\n0 flying",
        ],
        [AIR, AIR, AIR, SHORT, SHORT],
        ["(2 + 2a) / flight", "(2 + a) / flight", "2 / flight", "1 / flight"],
        ["1 / charge", "2 / charge", "3 / charge", "3 / charge"],
    )
    caption = "Two of four drones must fly, with three chargers. The last two states are gaps."
    return _graph(*chain, caption, "State diagram of the standby chain.", height=2.1)


def network() -> Picture:
    down, out, station, home = "Maintenance", "Flying out", "On station", "Flying home"
    boxes = {
        down: (0.12, 0.5, GROUND),
        out: (0.5, 0.85, AIR),
        station: (0.88, 0.5, AIR),
        home: (0.5, 0.12, AIR),
    }
    arrows = [
        (down, out, "job done", -0.15),
        (out, down, "fails: λ", -0.15),
        (out, station, "arrives: 1/T", -0.1),
        (station, home, "leaves: 1/stay", -0.1),
        (home, down, "lands: 1/T", -0.1),
    ]
    caption = "UAVs circulate among four centres. Only maintenance has a queue."
    return _graph(boxes, arrows, caption, "Diagram of the closed network.")


def event_graph() -> Picture:
    boxes = {
        "launch_due": (0.07, 0.9, PLAIN),
        "launch": (0.07, 0.5, AIR),
        "perform_mission": (0.33, 0.8, AIR),
        "egress": (0.66, 0.94, AIR),
        "mission_incomplete": (0.64, 0.66, SHORT),
        "mission_aborted": (0.42, 0.42, SHORT),
        "land": (0.94, 0.5, AIR),
        "start_maintenance": (0.86, 0.08, GROUND),
        "end_maintenance": (0.5, 0.08, GROUND),
        "end_turn": (0.16, 0.08, GROUND),
    }
    arrows = [
        ("launch", "launch_due", "min(X, S)", -0.5),
        ("launch_due", "launch", "", -0.5),
        ("launch", "perform_mission", "T", 0),
        ("launch", "mission_aborted", "X, if X < T", 0),
        ("perform_mission", "egress", "S", 0),
        ("perform_mission", "mission_incomplete", "X − T", 0),
        ("egress", "land", "T", -0.15),
        ("mission_incomplete", "land", "T", 0),
        ("mission_aborted", "land", "X", 0),
        ("land", "start_maintenance", "a path is free", 0),
        ("start_maintenance", "end_maintenance", "the job", 0),
        ("end_maintenance", "end_turn", "turn time", 0),
        ("end_turn", "launch", "a launch is due", 0),
    ]
    caption = (
        "Each box is an event. An arrow schedules the next, after the delay or on the condition "
        "shown."
    )
    return _graph(boxes, arrows, caption, "Event graph of the UAV company.", height=3.7)


def rotation_loop() -> Picture:
    ready, slot = "Ready line", "Relief slot\none UAV, for min(X, S)"
    flight, paths = "Rest of the flight", "Queue, paths\nand turn"
    boxes = {
        ready: (0.08, 0.7, PLAIN),
        slot: (0.45, 0.7, AIR),
        flight: (0.88, 0.7, AIR),
        paths: (0.45, 0.17, GROUND),
    }
    arrows = [
        (ready, slot, "launch", 0),
        (slot, flight, "next is due", 0),
        (flight, paths, "land", -0.12),
        (paths, ready, "ready", -0.12),
    ]
    caption = (
        "UAVs go round one loop. Its slowest stage limits the launch rate, and so the coverage."
    )
    return _graph(boxes, arrows, caption, "Diagram of the rotation loop.", height=2.4)


def fleet_loop() -> Picture:
    spare, flying, queue, chargers = "Spares", "Flying\nk required", "Queue", "Chargers"
    boxes = {
        spare: (0.1, 0.72, PLAIN),
        flying: (0.5, 0.72, AIR),
        queue: (0.9, 0.72, SHORT),
        chargers: (0.5, 0.15, GROUND),
    }
    arrows = [
        (spare, flying, "fewer than k flying", 0),
        (flying, queue, "after the flight time", 0),
        (queue, chargers, "one is free", -0.12),
        (chargers, spare, "after the charge time", -0.12),
    ]
    caption = "Money buys more drones, more chargers, shorter charges or longer flights."
    return _graph(boxes, arrows, caption, "Diagram of a fleet's loop.", height=2.3)


def course_map() -> Picture:
    one, many, relief, standby = "01 One UAV", "02 Many UAVs", "03 Relief", "04 k of N drones"
    company, always, tempo = "05 Simulation", "06 Continuous", "07 Daily tempo"
    buy, own, ledger = "08 What to buy", "09 Your own fleet", "10 The ledger"
    boxes = {
        one: (0.07, 0.6, AIR),
        many: (0.27, 0.25, AIR),
        relief: (0.28, 0.7, AIR),
        standby: (0.5, 0.1, AIR),
        company: (0.5, 0.7, GROUND),
        always: (0.86, 0.74, GROUND),
        tempo: (0.86, 0.53, GROUND),
        buy: (0.86, 0.1, PLAIN),
        own: (0.86, 0.32, PLAIN),
        ledger: (0.86, 0.94, PLAIN),
    }
    links = [(one, many), (one, relief), (relief, company), (many, standby), (company, always)]
    links += [(company, tempo), (standby, buy), (company, own), (company, ledger), (company, buy)]
    caption = "Formulas (blue), simulation (yellow) and decisions (grey). Read along the arrows."
    return _graph(
        boxes, [(a, b, "", 0) for a, b in links], caption, "Map of the course.", height=2.9
    )


def sortie_spells(
    row: int, transit: float, planned: float, failure: float, start: float = 0
) -> list[Spell]:
    """One flight, given the hour X of its failure."""
    turn = min(failure, transit + planned)
    arrive = min(turn, transit)
    ends = [start + hour for hour in (0, arrive, turn, turn + arrive)]
    activities = ("ingress", "on_station", "egress")
    return [Spell(row, name, a, b) for name, a, b in zip(activities, ends, ends[1:], strict=False)]


def draw_flights(
    ax: Axes, spells: list[Spell], rows: list[str], failures: dict[int, float], hours: float
) -> None:
    used = {spell.activity for spell in spells}
    style.gantt(ax, spells, {a: look for a, look in COMPANY_ACTIVITIES.items() if a in used})
    marks: Any = {"markersize": 11, "markeredgecolor": "white", "label": "failure", "zorder": 4}
    ax.plot(list(failures.values()), list(failures), "X", color=INK, **marks)
    style.frame(ax, "Hours from the first launch", "", (0, hours), (len(rows) - 0.5, -0.5))
    ax.set_yticks(range(len(rows)), rows)


def three_sorties() -> Picture:
    def draw(ax: Axes) -> str:
        spells = []
        for row, (failure, ground) in enumerate([(99, 9), (10, 8.5), (2, 5)]):
            spells += sortie_spells(row, 3, 14, failure)
            spells.append(Spell(row, "maintenance", spells[-1].end, spells[-1].end + ground))
        rows = ["No failure", "Fails on station", "Fails on the way"]
        draw_flights(ax, spells, rows, {1: 10, 2: 2}, 30)
        return (
            "Three cycles with a transit T of 3 hours and a planned stay S of 14. "
            "Only dark blue is coverage."
        )

    return picture(draw, "Timelines of three sorties.", height=2.7, left=1.45)


def relief_timeline() -> Picture:
    def draw(ax: Axes) -> str:
        launches = [(0, 99), (14, 9), (23, 2), (25, 99)]
        spells = [
            s for row, (at, x) in enumerate(launches) for s in sortie_spells(row, 3, 14, x, at)
        ]
        draw_flights(ax, spells, ["First", "Second", "Third", "Fourth"], {1: 23, 2: 25}, 46)
        ax.axvspan(23, 28, color=RED, alpha=0.15, linewidth=0, label="gap", zorder=0)
        ax.annotate(
            "", (26, 0), (28, 0), arrowprops={"arrowstyle": "|-|,widthA=.3,widthB=.3", "color": INK}
        )
        ax.text(28.5, 0, "L: late by 2 hours", va="center")
        return (
            "The second UAV relieves the first on time, then fails. "
            "Its own relief fails on the way out."
        )

    return picture(draw, "Timeline of four UAVs on scheduled relief.", height=2.9)
