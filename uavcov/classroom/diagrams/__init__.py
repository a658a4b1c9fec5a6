"""Pictures that come before the algebra: timelines, state diagrams and the event graph."""

from .chains import chain_history, gap_history, merged_landings, repairman_chain, standby_chain
from .flights import (
    draw_flights,
    looking_back,
    relief_cases,
    relief_timeline,
    sortie_pieces,
    sortie_spells,
    three_sorties,
)
from .systems import block_diagram, course_map, event_graph, fleet_loop, network, rotation_loop

__all__ = [
    "block_diagram",
    "chain_history",
    "course_map",
    "draw_flights",
    "event_graph",
    "fleet_loop",
    "gap_history",
    "looking_back",
    "merged_landings",
    "network",
    "relief_cases",
    "relief_timeline",
    "repairman_chain",
    "rotation_loop",
    "sortie_pieces",
    "sortie_spells",
    "standby_chain",
    "three_sorties",
]
