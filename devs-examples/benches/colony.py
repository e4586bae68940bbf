"""The colony in SimPy, for structure.rs. Prints the seconds taken, the events and the sum.

Usage: colony.py FOUNDERS UNTIL_NANOSECONDS
"""

import sys
import time

import simpy

WORD = (1 << 64) - 1


def simulate(founders, until):
    env = simpy.Environment()
    events = total = 0

    def member(x, parent):
        nonlocal events, total
        is_alive = [True]
        while True:
            x ^= x << 13 & WORD
            x ^= x >> 7
            x ^= x << 17 & WORD
            yield env.timeout(1 + (x >> 44))
            if x % 8 < 3:
                env.process(member(x * 0x2545F4914F6CDD1D & WORD | 1, is_alive))
            elif x % 8 < 6:
                events += 1
                is_alive[0] = False
                return
            elif parent is None:
                continue
            elif parent[0]:
                total += x & 0xFFFF
            events += 1

    for i in range(founders):
        env.process(member((i + 1) * 0x9E3779B97F4A7C15 & WORD, None))
    start = time.perf_counter()
    env.run(until=until)
    return time.perf_counter() - start, events, total


print(*simulate(*map(int, sys.argv[1:])))
