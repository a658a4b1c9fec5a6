"""Show source code in a lesson."""

import inspect
from collections.abc import Callable
from typing import Any

from IPython.display import Markdown


def show_code(function: Callable[..., Any]) -> Markdown:
    """A function's source, highlighted."""
    source = inspect.getsource(getattr(function, "py_func", function))
    return Markdown(f"```python\n{source}```")
