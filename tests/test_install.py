"""Clean environments outside the checkout. Run with: python tasks.py test -m install"""

import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import uavcov as uc
from tests.lessons import LESSONS, ROOT

pytestmark = pytest.mark.install

CLASSIFIERS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["classifiers"]
VERSIONS = [line.split()[-1] for line in CLASSIFIERS if "Python :: 3." in line]
UV = [sys.executable, "-m", "uv"]


def run(*command, cwd, **variables):
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, (done.stdout + done.stderr)[-4000:]
    return done


def interpreter(version):
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for python in [
        *pyenv.glob(f"versions/{version}.*/bin/python"),
        shutil.which(f"python{version}"),
    ]:
        if python and subprocess.run([python, "-V"], capture_output=True).returncode == 0:
            return python
    pytest.skip(f"Python {version} is not installed")


def install(folder, *packages, python=sys.executable):
    """A new environment in `folder`. Returns its bin folder."""
    run(*UV, "venv", "--python", python, "env", cwd=folder)
    locked = ["-c", ROOT / "requirements.lock", "--compile-bytecode"]
    run(*UV, "pip", "install", "--python", "env", *locked, *packages, cwd=folder)
    return folder / "env" / "bin"


def check_lessons(bin_, folder, *lessons):
    """nbval runs them in that environment, and compares every number."""
    nbval = ["-m", "pytest", "--nbval", "--nbval-current-env", *lessons]
    return run(bin_ / "python", *nbval, cwd=folder / "course").stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(*UV, "build", "--out-dir", folder, cwd=ROOT)  # through the sdist, so that is tested too
    return next(folder.glob("*.whl"))


@pytest.mark.parametrize("version", VERSIONS)
def test_the_wheel_on_each_python(wheel, version, tmp_path):
    bin_ = install(tmp_path, wheel, "nbval", python=interpreter(version))
    assert "Compiling" in run(bin_ / "uavcov", "compile", cwd=tmp_path).stderr
    assert run(bin_ / "uavcov", "compile", cwd=tmp_path).stderr == ""
    run(bin_ / "uavcov", "lessons", "course", cwd=tmp_path)
    assert LESSONS[-1].name in check_lessons(bin_, tmp_path)


def test_the_student_copy_from_a_git_url(tmp_path):
    bin_ = install(tmp_path, f"uavcov @ git+{ROOT.as_uri()}")  # with no test tools
    run(bin_ / "uavcov", "lessons", "course", "--student", cwd=tmp_path)
    path = f"{bin_}{os.pathsep}{os.environ['PATH']}"
    copies = sorted((tmp_path / "course").glob("*.ipynb"))
    assert len(copies) == len(LESSONS)
    run(bin_ / "jupyter", "execute", *copies, cwd=tmp_path, PATH=path)
    run(bin_ / "uavcov", "site", "site", cwd=tmp_path)


def test_without_numba(wheel, tmp_path):
    bin_ = install(tmp_path, wheel, "nbval")
    run(*UV, "pip", "uninstall", "--python", "env", "numba", "llvmlite", cwd=tmp_path)
    assert "No numba" in run(bin_ / "uavcov", "compile", cwd=tmp_path).stdout
    code = "import uavcov as uc; print(uc.simulate(uc.examples.HEATH_BRIGADE, 20).etos.mean)"
    plain = float(run(bin_ / "python", "-c", code, cwd=tmp_path).stdout)
    assert plain == uc.simulate(uc.examples.HEATH_BRIGADE, 20).etos.mean
    run(bin_ / "uavcov", "lessons", "course", cwd=tmp_path)
    check_lessons(bin_, tmp_path, LESSONS[1].name, LESSONS[9].name)


def test_binders_post_build_leaves_a_warm_cache(tmp_path):
    run("git", "clone", ROOT, "home", cwd=tmp_path)
    home, bin_ = tmp_path / "home", install(tmp_path, "pip", "-r", ROOT / "requirements.lock")
    inside = {"HOME": str(home), "PATH": f"{bin_}{os.pathsep}{os.environ['PATH']}"}
    assert "Compiling" in run("binder/postBuild", cwd=home, **inside).stderr
    assert run("binder/start", "uavcov", "compile", cwd=home, **inside).stderr == ""
    assert LESSONS[0].name in run("jupyter", "lab", "--show-config", cwd=home, **inside).stdout
