"""Write the lessons to a folder, without touching anything that is already there."""

import json
from pathlib import Path

PACKAGE = Path(__file__).parent.parent


def source_folder() -> Path:
    """The lessons: inside an installed wheel, or beside the package in a checkout."""
    packaged = PACKAGE / "notebooks"
    return packaged if packaged.is_dir() else PACKAGE.parent / "notebooks"


def lessons_in(folder: Path) -> list[Path]:
    lessons = sorted(folder.glob("[0-9][0-9]_*.ipynb"))
    if not lessons:
        raise ValueError(f"There are no lessons in {folder}. Their names begin like 01_.")
    return lessons


def without_solutions(notebook: bytes) -> bytes:
    document = json.loads(notebook)
    cells = document["cells"]
    document["cells"] = [
        cell for cell in cells if "solution" not in cell["metadata"].get("tags", ())
    ]
    return (json.dumps(document, indent=1, ensure_ascii=False) + "\n").encode()


def write_lessons(folder: Path, *, student: bool = False) -> dict[Path, str]:
    """Returns each file with "written", "unchanged" or, if it differs from ours, "kept"."""
    source = source_folder()
    data = sorted(path for path in (source / "data").iterdir() if path.is_file())
    outcomes = {}
    for original in [*lessons_in(source), *data]:
        content = original.read_bytes()
        if student and original.suffix == ".ipynb":
            content = without_solutions(content)
        target = folder / original.relative_to(source)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with target.open("xb") as file:  # "x" fails on an existing file: nothing is replaced
                file.write(content)
            outcomes[target] = "written"
        except FileExistsError:
            same = target.is_file() and target.read_bytes() == content
            outcomes[target] = "unchanged" if same else "kept"
    return outcomes
