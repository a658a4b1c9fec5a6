"""Sweeps, sizing, cost and sensitivity."""

import sys

from ..files import logbook, studies
from ..lifetimes import fitting

# Released programs import these three from here.
files = studies
for _name, _module in {"files": files, "fitting": fitting, "logbook": logbook}.items():
    sys.modules[f"{__name__}.{_name}"] = _module
