"""No silent misuse: warn when a scenario holds something that a formula leaves out."""

from .._base import checks as check
from ..scenario import Scenario

DAILY_LIMITS = ("daily_tempo", "maintenance_crew_hours", "flight_crew_hours")
FAILURE_TIMES = ("time_to_failure", "sensor_time_to_failure")
REPAIR_TIMES = ("repair_time", "sensor_repair_time")


def _not_exponential(s: Scenario, fields: tuple[str, ...]) -> list[str]:
    times = {field: getattr(s, field) for field in fields}
    return [field for field, time in times.items() if time and time.mean and time.rate is None]


def check_scenario(
    model: str,
    s: Scenario,
    *,
    exponential: bool = False,
    no_flight_limit: bool = False,
    fifo: bool = False,
    one_relief: bool = False,
    no_turn: bool = False,
) -> None:
    """Warn once, listing every broken assumption. The keywords are the model's own."""
    check.instance("scenario", s, Scenario)
    broken = [f"no {field}" for field in DAILY_LIMITS if getattr(s, field) is not None]
    if s.wear and _not_exponential(s, FAILURE_TIMES):
        broken.append("that each sortie starts as new (no wear)")
    if exponential:
        broken += [f"an exponential {f}" for f in _not_exponential(s, FAILURE_TIMES + REPAIR_TIMES)]
    if no_flight_limit and s.max_in_flight is not None and s.max_in_flight < s.uavs:
        broken.append("that all UAVs may fly at once (no max_in_flight)")
    if fifo and s.queue != "fifo" and s.uavs > s.maintenance_paths + 1:
        broken.append("queue='fifo'")
    if one_relief and s.relaunch != "once":
        broken.append("relaunch='once'")
    if no_turn and s.turn_time:
        broken.append("no turn_time")
    if broken:
        check.warn(
            f"{model} assumes {', and '.join(broken)}. "
            "Its answer ignores the difference; simulate(scenario) does not."
        )
