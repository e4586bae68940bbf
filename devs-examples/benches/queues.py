"""M/M/1 and the call centre in SimPy, for experiments.rs. Prints the seconds taken, the customers and
their mean wait.

Usage: queues.py UNTIL SEED ARRIVAL_RATE SERVICE_RATE [SERVERS PATIENCE]
"""

import random
import sys
import time

import simpy


def simulate(until, seed, arrival_rate, service_rate, servers=1, patience=None):
    draw = random.Random(seed).expovariate
    env = simpy.Environment()
    server = simpy.Resource(env, capacity=int(servers))
    count, waited = 0, 0.0

    def customer():
        nonlocal count, waited
        arrival = env.now
        with server.request() as turn:
            yield turn | env.timeout(draw(1 / patience)) if patience else turn
            waited += env.now - arrival
            count += 1
            if turn.triggered:
                yield env.timeout(draw(service_rate))

    def door():
        while True:
            yield env.timeout(draw(arrival_rate))
            env.process(customer())

    env.process(door())
    env.run(until=until)
    return count, waited / count


start = time.perf_counter()
customers, mean_wait = simulate(*map(float, sys.argv[1:]))
print(time.perf_counter() - start, customers, mean_wait)
