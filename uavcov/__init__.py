from . import examples
from ._checks import AssumptionWarning
from .distributions import *
from .fleet import Fleet
from .scenario import Scenario
from .models.mission import availability_over_time, mission_success
from .models.queues import closed_network, limited_service
from .models.relief import relief, relief_with_repairs
from .models.renewal import ample_service, single_uav
from .models.spreadsheet import spreadsheet
from .models.standby import availability, standby_formula
from .models.timeline import timeline
from .simulation.company import simulate
from .simulation.fleet import simulate_fleet
from .simulation.compare import compare
from .simulation.normality import normality
from .simulation.trace import trace
from .simulation.warm_up import warm_up
