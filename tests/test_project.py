"""The package's layering, and the files that set it up."""

import ast
import importlib.util
import shutil
import subprocess
import sys
import tomllib

import pytest
import yaml

from tests.lessons import ROOT

# A part may import only from those before it.
LAYERS = ["_base", "distributions", "derive", "derivations", "formulas", "models", "simulation"]
LAYERS += ["files", "lifetimes", "planning", "published", "classroom", "course"]


def imports(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{base}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_run_one_way(layer):
    banned = [f"uavcov.{later}" for later in LAYERS[LAYERS.index(layer) + 1 :]]
    banned += [] if layer == "classroom" else ["matplotlib", "ipywidgets"]
    files = [*(ROOT / "uavcov").glob(f"{layer}.py"), *(ROOT / "uavcov" / layer).rglob("*.py")]
    assert files
    assert [
        (f.name, name) for f in files for name in imports(f) if name.startswith(tuple(banned))
    ] == []


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, uavcov; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & {"sympy", "numba", "matplotlib", "pandas", "ipywidgets", "scipy.stats"}


def test_both_conda_environments_agree_with_the_lock_file():
    root, binder = ROOT / "environment.yml", ROOT / "binder" / "environment.yml"
    assert not binder.is_symlink()
    assert root.read_text() == binder.read_text()
    pins = yaml.safe_load(root.read_text())["dependencies"][-1]["pip"]
    assert set(pins) <= set((ROOT / "requirements.lock").read_text().splitlines())
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    assert {line.split(">")[0] for line in needed} <= {pin.split("==")[0] for pin in pins}


@pytest.mark.skipif(sys.platform == "win32", reason="repo2docker does not support Windows")
def test_binders_dry_run_uses_our_files(tmp_path):
    shutil.copytree(ROOT / "binder", tmp_path / "binder")
    for name in ("environment.yml", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    command = [
        sys.executable,
        "-m",
        "repo2docker",
        "--no-build",
        "--user-id=1000",
        "--user-name=u",
        ".",
    ]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    for step in ('--file "binder/environment.yml"', "./binder/postBuild", "binder/start"):
        assert step in run.stdout
