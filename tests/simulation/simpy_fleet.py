"""The cold-standby, keep-flying fleet in plain SimPy, with its own random numbers."""

from dataclasses import dataclass

import numpy as np
import simpy


@dataclass
class Run:
    availability: float
    flights: int  # take-offs, the warm-up's included


def variates(distribution, rng):
    while True:
        yield from distribution.sample(rng, 1024).tolist()


class Patrol:
    def __init__(self, fleet, warm_up, seed):
        rng = np.random.default_rng(seed)
        self.env, self.warm_up = simpy.Environment(), warm_up
        self.flight_times = variates(fleet.flight_time, rng)
        self.charge_times = variates(fleet.charge_time, rng)
        self.posts = simpy.Resource(self.env, fleet.required)
        self.chargers = simpy.Resource(self.env, fleet.chargers or fleet.drones)
        self.flying = self.flights = 0
        self.whole = self.changed = 0.0
        for _ in range(fleet.drones):
            self.env.process(self.drone())

    def drone(self):
        while True:
            with self.posts.request() as post:
                yield post
                self.flights += 1
                self.change_flying(+1)
                yield self.env.timeout(next(self.flight_times))
                self.change_flying(-1)
            if charge := next(self.charge_times):  # with none to take, it needs no charger
                with self.chargers.request() as charger:
                    yield charger
                    yield self.env.timeout(charge)

    def change_flying(self, change):
        if self.flying == self.posts.capacity:
            self.whole += max(self.env.now - max(self.changed, self.warm_up), 0)
        self.flying += change
        self.changed = self.env.now


def run(fleet, duration, warm_up=0, seed=1):
    if fleet.standby_share or fleet.when_short != "keep_flying":
        raise ValueError("This model is of cold standby with when_short='keep_flying' only.")
    patrol = Patrol(fleet, warm_up, seed)
    patrol.env.run(until=warm_up + duration)
    patrol.change_flying(0)
    return Run(patrol.whole / duration, patrol.flights)
