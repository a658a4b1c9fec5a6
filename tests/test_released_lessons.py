"""Students keep their copies of the lessons, so the code of version 0.1's must go on running.

tests/data/lessons_0.1 holds its code cells, never edited. Each solution asserts its check.
"""

import shutil

import pytest

from tests.lessons import ROOT
from uavcov.classroom import Panel

RELEASED = [
    pytest.param(path, id=path.stem, marks=[pytest.mark.slow] * (path.stem > "05"))
    for path in sorted((ROOT / "tests" / "data" / "lessons_0.1").glob("*.txt"))
]


@pytest.mark.parametrize("path", RELEASED)
def test_the_code_runs_and_its_panels_draw(path, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "notebooks" / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    errors, redraw = [], Panel.redraw

    def watched(panel, *change):
        redraw(panel, *change)
        errors.append(panel.error)

    monkeypatch.setattr(Panel, "redraw", watched)
    exec(compile(path.read_text(encoding="utf-8"), path, "exec"), {})
    assert set(errors) == {None}
