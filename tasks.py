"""Run a project task in `.venv`, making that environment first. Needs only Python and pip.

python tasks.py TASK [arguments for the task]
"""

import hashlib
import os
import shlex
import subprocess
import sys
import venv
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
LOCK = ["-r", "requirements.lock"]
SLOW = "browser or install or slow"
# Each file stays on one worker, because a notebook's cells share a kernel.
QUICK_TESTS = f"-m pytest -n auto --maxprocesses 8 --dist loadfile -m 'not ({SLOW})'"

# name: (what it does, the arguments that follow `python`)
TASKS = {
    "lab": ("open the course in JupyterLab", "-m jupyterlab notebooks/00_start_here.ipynb"),
    "test": ("run the tests, the docstring examples and the lessons", QUICK_TESTS),
    "test-slow": ("run the browser, install and other slow tests", f"-m pytest -m '{SLOW}'"),
    "latest": ("run the tests on the newest library versions", QUICK_TESTS),
    "formulas": ("regenerate uavcov/formulas.py from the derivations", "-m derivations"),
    "refresh": ("re-execute the lessons, ready to commit", "-m uavcov refresh"),
    "site": ("build the course as static HTML in site/", "-m uavcov site site"),
    "benchmark": ("measure speed and memory", "-m tests.benchmarks"),
    "lock": (
        "resolve requirements.lock again; add --upgrade for newer versions",
        "-m uv pip compile pyproject.toml --extra dev --universal --python-version 3.11"
        " --fork-strategy fewest --no-header --no-annotate --quiet -o requirements.lock",
    ),
    "python": ("run the environment's Python", ""),
}

CONDA_HEADER = """\
# Written from requirements.lock by `python tasks.py lock`.
# Create and activate it, then add the package itself: pip install -e .
name: uavcov
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
"""


def environment(folder: Path, packages: list[str], *, always_install: bool = False) -> Path:
    """Install `packages` into the environment at `folder`, and return its Python."""
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    stamp = folder / "installed-from"
    inputs = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", LOCK[1]))
    wanted = hashlib.sha256(inputs + bytes(ROOT)).hexdigest()
    if not always_install and stamp.exists() and stamp.read_text() == wanted:
        return python
    print(f"Installing into {folder.name} ...", flush=True)
    venv.create(folder, symlinks=os.name != "nt", with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "uv"], check=True)
    install = ["-m", "uv", "pip", "install", "--quiet", "--compile-bytecode", *packages]
    subprocess.run([python, *install, "--python", python], check=True, cwd=ROOT)
    stamp.write_text(wanted)
    return python


def write_conda_environments() -> None:
    """Copy the lock file's pins of the direct dependencies into both environment.yml files."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = {line.split(">")[0] for line in project["dependencies"]} | {"nbval", "pytest"}
    locked = (ROOT / LOCK[1]).read_text().splitlines()
    pins = "".join(f"      - {line}\n" for line in locked if line.split("==")[0] in wanted)
    for path in (ROOT / "environment.yml", ROOT / "binder" / "environment.yml"):
        path.write_text(CONDA_HEADER + pins)


def main(task: str = "", *arguments: str) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script runs before anything is installed)
        sys.exit("uavcov needs Python 3.11 or newer.")
    if task not in TASKS:
        listing = "\n".join(f"  {name:10} {purpose}" for name, (purpose, _) in TASKS.items())
        sys.exit(f"{__doc__}\n{listing}")
    if task == "latest":
        newest = ["--upgrade", "-e", ".[dev]"]
        python = environment(ROOT / ".venv-latest", newest, always_install=True)
    elif task == "benchmark":
        python = environment(ROOT / ".venv-benchmark", [*LOCK, "-e", ".", "repyability==0.15"])
    else:
        python = environment(ROOT / ".venv", [*LOCK, "-e", "."])
    path = f"{python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    command = [str(python), *shlex.split(TASKS[task][1]), *arguments]
    if task == "lab" and hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--allow-root")  # as in most containers
    # Run from inside the package, the generator works even if formulas.py is missing or broken.
    folder = ROOT / "uavcov" if task == "formulas" else ROOT
    with subprocess.Popen(command, cwd=folder, env={**os.environ, "PATH": path}) as process:
        while process.poll() is None:
            with suppress(KeyboardInterrupt):  # The task gets it too; JupyterLab asks first.
                process.wait()
    if task == "lock":
        write_conda_environments()
    return process.returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
