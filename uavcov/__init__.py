from . import examples
from ._checks import AssumptionWarning
from .distributions import *
from .fleet import Fleet
from .scenario import Scenario
