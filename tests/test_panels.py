"""Every control of every panel, moved to both ends."""

import re
from datetime import datetime

import ipywidgets as widgets
import matplotlib.pyplot as plt
import pytest

import uavcov as uc
from tests.lessons import LESSONS, SAMPLE_LOG, panel_count, read
from tests.panel_makers import MAKERS
from uavcov.classroom import Panel, Study, panels, plots, slider
from uavcov.classroom.panels.coverage import FOREST

# These say how to read an uploaded file, and are tested with uploads below.
READING = {"upload", "duration", "failed", "sheet", "unit", "decimal"}


def ends(control):
    if isinstance(control, widgets.Dropdown):
        return control.options[0][1], control.options[-1][1]
    if isinstance(control, widgets.FloatText):
        return control.value / 2, control.value * 2
    return control.min, control.max


def upload(panel, content, name="log.csv"):
    file = {"name": name, "content": memoryview(content), "type": "", "size": len(content)}
    panel.controls["upload"].value = (file | {"last_modified": datetime.now()},)


@pytest.mark.parametrize("name", MAKERS)
def test_each_control_changes_the_picture_with_no_exception(name):
    panel = MAKERS[name]()
    start = panel.image.value
    assert panel.error is None
    for label, control in panel.controls.items():
        if label in READING:
            continue
        home, pictures = control.value, []
        for value in ends(control):
            control.value = value
            # An impossible setting is a message. Anything else is a fault.
            assert panel.error is None or re.search("must be|required|No design", str(panel.error))
            assert type(panel.error) in (type(None), ValueError)
            pictures.append(panel.image.value)
        assert pictures[0] != pictures[1], label
        if hasattr(control, "min"):  # one step must show too
            control.value = home + control.step
            assert panel.image.value != start, label
        control.value = home
        assert panel.image.value == start, f"{label} left a trace"


def test_these_are_all_the_panels_in_the_lessons():
    code = "\n".join(
        c.source for path in LESSONS for c in read(path).cells if c.cell_type == "code"
    )
    used = re.findall(r"^(?:panels|study)\.(\w+)\(", code, re.MULTILINE)
    assert sorted(used) == sorted(MAKERS)
    assert len(used) == sum(map(panel_count, LESSONS))


def test_lesson_00_builds_the_scenario_that_its_panel_starts_from():
    (source,) = [cell.source for cell in read(LESSONS[0]).cells if "forest = " in cell.source]
    names = {"uc": uc}
    exec(source, names)
    assert names["forest"] == FOREST.replace(**panels.playground().values)


def test_an_impossible_setting_is_a_message_and_the_panel_recovers():
    panel = panels.one_uav()
    panel.controls["transit"].value = 12
    assert "under half the endurance" in panel.message.value
    panel.controls["endurance"].value = 40
    assert panel.message.value == ""


def test_a_fault_in_the_drawing_is_shown_as_text():
    def draw(ax, x):
        raise KeyError("<b>$x$")

    panel = Panel(draw, "A test.", x=slider("x", 1, 0, 2))
    assert "KeyError: &#x27;&lt;b&gt;$x$" in panel.message.value


def test_panels_share_no_state_and_open_no_pyplot_figures():
    first, second = panels.one_uav(), panels.one_uav()
    before = second.image.value
    first.controls["transit"].value = 5
    second.redraw()
    assert second.image.value == before != first.image.value
    assert plt.get_fignums() == []


def test_a_panel_is_live_in_jupyter_and_a_picture_elsewhere():
    data, metadata = panels.one_uav()._repr_mimebundle_()
    assert set(data) == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}
    assert "coverage 0.382" in data["text/plain"] == metadata["image/png"]["alt"]


@pytest.fixture
def study():
    study = Study(SAMPLE_LOG)
    return study, study.logbook(), study.aircraft(), study.purchase()


def test_an_upload_flows_through_to_the_recommendation(study):
    study, logbook, _, purchase = study
    before = purchase.caption
    upload(logbook, b"Time;Kaputt\n" + b"6,0;0\n" * 500 + b"1,5;1\n4,5;1\n" * 6, "<i>mine.csv")
    assert logbook.error and purchase.error and study.recommendation is None
    logbook.controls["duration"].value = "Time"
    logbook.controls["failed"].value = "Kaputt"
    logbook.controls["unit"].value = "hours"
    logbook.controls["family"].value = "exponential"
    assert study.scenario.time_to_failure.mean == pytest.approx(3036 / 12)
    assert purchase.error is None
    assert purchase.caption != before


def test_a_log_with_few_failures_is_flagged_in_the_panel(study):
    _, logbook, _, _ = study
    upload(logbook, b"duration_hours,failed\n" + b"6,no\n" * 50 + b"1,yes\n3,yes\n")
    assert "Too few failures" in logbook.message.value


def test_the_save_button_writes_a_study_and_replaces_nothing(study, tmp_path):
    study, _, _, purchase = study
    (name, button), status = purchase.children[-2].children, purchase.children[-1]
    (tmp_path / "plan.csv").write_text("the user's own logbook")
    name.value = str(tmp_path / "plan")
    button.click()
    assert "plan_2.toml" in status.value
    assert (tmp_path / "plan.csv").read_text() == "the user's own logbook"
    scenario, notes = uc.load_study(tmp_path / "plan_2.toml")
    assert scenario == study.recommendation.design
    assert (notes["target"], notes["prices"]) == (0.9, {"drone": 120, "path": 70})
    name.value = str(tmp_path / "missing" / "plan")
    button.click()
    assert "no folder" in status.value


def test_the_still_picture_of_a_fit_names_its_family():
    log = uc.read_log(SAMPLE_LOG)
    picture = plots.fits(uc.fit(log.durations, log.failed, "gamma"), log)
    assert picture.png.startswith(b"\x89PNG")
    assert "102 failures in 400 flights. Thick line: gamma" in repr(picture)
