"""Panels, pictures and exercise checks: the only part that imports matplotlib or ipywidgets."""

from ..simulation.ahead import compile_engines
from . import diagrams, panels, plots
from .exercises import check
from .notebook import show_code
from .panel import Panel, menu, slider
from .study import Study

__all__ = [
    "Panel",
    "Study",
    "check",
    "compile_engines",
    "diagrams",
    "menu",
    "panels",
    "plots",
    "show_code",
    "slider",
]
