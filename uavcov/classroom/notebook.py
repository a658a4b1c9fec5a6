"""Show source code in a lesson."""

import inspect
from collections.abc import Callable
from typing import Any

from IPython.display import Markdown


def show_code(function: Callable[..., Any]) -> Markdown:
    """Show a function's source in a notebook, highlighted.

    Parameters
    ----------
    function : callable
        A function written in Python, or one that Numba has compiled.

    Returns
    -------
    IPython.display.Markdown
        It appears when it is the last line of a cell.

    Examples
    --------
    >>> import uavcov as uc
    >>> from uavcov.classroom import show_code
    >>> "def on_station(" in show_code(uc.formulas.on_station).data
    True
    """
    source = inspect.getsource(getattr(function, "py_func", function))
    return Markdown(f"```python\n{source}```")
