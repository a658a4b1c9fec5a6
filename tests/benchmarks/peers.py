"""A Fleet in RePyability, which the benchmark task installs."""

import surpyval
from repyability import RepairableRBD


def standby_group(fleet):
    """Cold standby, flying on while short, with exponential times."""
    group = {
        "reliability": surpyval.Exponential.from_params([fleet.flight_time.rate]),
        "repairability": surpyval.Exponential.from_params([fleet.charge_time.rate]),
        "standby": {"units": fleet.drones, "k": fleet.required},
    }
    edges = [("in", "fleet"), ("fleet", "out")]
    return RepairableRBD(edges, {"fleet": group}, repair_crews=fleet.chargers)
