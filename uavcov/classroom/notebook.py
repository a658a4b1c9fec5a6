"""Small conveniences for the lessons."""

import inspect
from collections.abc import Callable
from typing import Any

from IPython.display import Markdown


def show_code(function: Callable[..., Any]) -> Markdown:
    """A function's source, highlighted."""
    source = inspect.getsource(getattr(function, "py_func", function))
    return Markdown(f"```python\n{source}```")


def compile_engines() -> None:
    """Get both simulators ready now, so that any wait comes at the top of a lesson."""
    from ..simulation import company_run, fleet_run

    company_run.load_engine()
    fleet_run.load_engine()
