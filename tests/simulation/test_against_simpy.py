"""The engine against a separate SimPy model that is fed the same variates."""

import pytest

import uavcov as uc

from . import simpy_company
from .support import assert_same_events, standstills_allowed

SMOOTH = uc.examples.HEATH_COMPANY.replace(
    time_to_failure=uc.Weibull(shape=0.75, mean=20),
    sensor_time_to_failure=uc.Gamma(shape=2, mean=40),
    sensor_repair_time=uc.Lognormal(mean=1, sd=0.5),
)
# Half hours add exactly in binary, so events often share an instant, and lives often tie.
TIED = SMOOTH.replace(
    time_to_failure=uc.Empirical([0.5, 1, 2, 2.5, 4, 4.5, 5, 5.5, 6, 9, 20, 30, 40]),
    sensor_time_to_failure=uc.Empirical([2.5, 9, 50, 60, 70]),
    repair_time=uc.Empirical([0, 1, 2, 5]),
    sensor_repair_time=uc.Empirical([0.5, 3]),
    logistics_delay=uc.Empirical([0, 0.5]),
    preventive_time=uc.Empirical([0, 0.5, 1]),
    service_time=4,
)
LARGE = {"uavs": 7, "maintenance_paths": 3, "max_in_flight": None}
FEATURES = {
    "plain": {},
    "one_uav": {"uavs": 1},
    "one_in_flight": {"max_in_flight": 1},
    "shortest_first": {"queue": "shortest_first"},
    "wear": {"wear": True},
    "no_transit": {"transit": 0, "turn_time": 0},
    "long_transit": {**LARGE, "transit": 2.5},
    "every_failure": {**LARGE, "relaunch": "every_failure"},
    "every_failure_long_transit": {**LARGE, "relaunch": "every_failure", "transit": 2.5},
    "tempo": {"daily_tempo": 13.25},
    "tempo_near_midnight": {"daily_tempo": 21.5},
    "tempo_all_day": {"daily_tempo": 24},
    "surge": {"daily_tempo": 18.5, "surge_days": 3, "recovery_tempo": 7.5},
    "surge_with_rest_day": {"daily_tempo": 22.5, "surge_days": 2, "recovery_tempo": 0},
    "maintenance_crew": {"maintenance_crew_hours": 12, "maintenance_paths": 2},
    "stranding": {"maintenance_crew_hours": 8.5},
    "flight_crew": {"flight_crew_hours": 14},
    "flight_policy": {"flight_crew_hours": ((1, 24), (3, 22), (5, 7), (7, 2), (9, 20))},
    "everything": {
        **LARGE,
        "max_in_flight": 3,
        "queue": "shortest_first",
        "wear": True,
        "relaunch": "every_failure",
        "daily_tempo": 14.5,
        "surge_days": 2,
        "recovery_tempo": 5.5,
        "maintenance_crew_hours": 11,
        "flight_crew_hours": ((1, 20), (8, 14)),
    },
}


@pytest.fixture(params=FEATURES)
def features(request):
    return FEATURES[request.param]


@pytest.fixture(params=[SMOOTH, TIED], ids=["smooth", "tied"])
def scenario(request, features):
    return request.param.replace(**features)


def test_the_trace_is_the_same(scenario):
    # Sixty days of continuous flying need a second block; replication 21 is in a second group.
    for days, replication in [(60, 0), (10.3, 21)]:
        with standstills_allowed():
            trace = uc.trace(scenario, days, seed=7, replication=replication)
        peer = simpy_company.run(scenario, days, seed=7, replication=replication, record=True)
        assert_same_events(trace.events, peer.events)
        assert trace.coverage == pytest.approx(peer.etos, abs=1e-9)


@pytest.mark.parametrize("warm_up_days", [0, 2.25])
def test_every_measure_is_the_same(scenario, warm_up_days):
    with standstills_allowed():
        result = uc.simulate(scenario, 15.5, warm_up_days, replications=4, seed=3)
    peers = simpy_company.run_many(scenario, 15.5, 4, seed=3, warm_up_days=warm_up_days)
    for name, estimate in result.measures.items():
        expected = [peer.measures[name] for peer in peers]
        assert list(estimate.values) == pytest.approx(expected, abs=1e-9, nan_ok=True), name


def test_replications_match_across_groups():
    peers = simpy_company.run_many(SMOOTH, 3, 35, seed=5)
    result = uc.simulate(SMOOTH, 3, replications=35, seed=5)
    assert list(result.sorties.values) == [peer.sorties for peer in peers]
    assert list(result.etos.values) == pytest.approx([peer.etos for peer in peers], abs=1e-9)
