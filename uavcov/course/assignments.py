"""Write the assignments as a course folder that nbgrader can use as it stands."""

from pathlib import Path

from .handout import MARKING_CONFIG, is_lesson, source_folder, write_new

SETTINGS = b'''"""nbgrader reads this file when it is run in this folder."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "uavcov"

# Seconds for each cell. A cell that runs longer is stopped, and marking goes on with the next.
c.Execute.timeout = 180
'''


def write_assignments(folder: Path) -> dict[Path, str]:
    """Write nbgrader's settings and source notebooks. The result is that of `write_new`."""
    if any(map(is_lesson, folder.glob("*"))):
        raise ValueError(
            f"{folder} holds lessons, so students may be given it. "
            "The assignments hold their answers: choose another folder."
        )
    source = source_folder("assignments")
    files = {folder / MARKING_CONFIG: SETTINGS}
    for notebook in sorted(source.glob("*/*.ipynb")):
        files[folder / "source" / notebook.relative_to(source)] = notebook.read_bytes()
    return write_new(files)
