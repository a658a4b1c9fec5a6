"""Released instructions say `python .ci/tasks.py TASK`. This passes them on to tasks.py."""

import runpy
from pathlib import Path

runpy.run_path(str(Path(__file__).resolve().parent.parent / "tasks.py"), run_name="__main__")
