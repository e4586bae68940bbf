"""Runs one schedule of jobs through several stations in Ciw, and prints what became of each job.

Usage: pip install ciw==3.2.7 && python stations.py > stations.json
"""

import json
import math
import random

import ciw

SECOND = 1_000_000
draw = random.Random(1)
jobs, now = [], 0
for _ in range(200):
    now += 1 + int(draw.expovariate(1) * SECOND)
    # The arrival, the class, the service and the patience.
    jobs.append((now, draw.randrange(3), draw.randrange(1, 4 * SECOND), draw.randrange(1, 6 * SECOND)))
by_arrival = {job[0]: job for job in jobs}


class Own(ciw.dists.Distribution):
    """One of the job's own times."""

    def __init__(self, column):
        self.column = column

    def sample(self, t=None, ind=None):
        first = ind.data_records[0].arrival_date if ind.data_records else ind.arrival_date
        return by_arrival[first][self.column]


def gaps(class_):
    times = [job[0] for job in jobs if job[1] == class_]
    return ciw.dists.Sequential([b - a for a, b in zip([0] + times, times)] + [math.inf])


def run(servers, impatient=False, by_class=None, services=None, **more):
    nodes, classes = len(servers), ["0", "1", "2"]
    for key in ("routing", "baulking_functions"):
        if key in more:
            more[key] = {name: more[key]() for name in classes}
    more.setdefault("routing", {name: [[0.0] * nodes] * nodes for name in classes})
    if impatient:
        more["reneging_time_distributions"] = {name: [Own(3)] for name in classes}
    if by_class is not None:
        more["priority_classes"] = ({name: int(name) for name in classes}, [by_class])
    network = ciw.create_network(
        arrival_distributions={name: [gaps(int(name))] + [None] * (nodes - 1) for name in classes},
        service_distributions={name: services or [Own(2)] * nodes for name in classes},
        number_of_servers=servers,
        **more,
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(2000 * SECOND)
    ends = {}
    for individual in simulation.nodes[-1].all_individuals:
        first, last = individual.data_records[0], individual.data_records[-1]
        ends[first.arrival_date] = [last.record_type, int(last.exit_date)]
    return [ends[job[0]] for job in jobs]


def shifts(counts, ends, preemption):
    return ciw.Schedule(counts, [end * SECOND for end in ends], preemption=preemption)


def shortest(individuals, t):
    return min(individuals, key=lambda individual: by_arrival[individual.arrival_date][2])


def balanced():
    first = ciw.routing.LoadBalancing(destinations=[2, 3], tie_break="order")
    return ciw.routing.NetworkRouting([first, ciw.routing.Leave(), ciw.routing.Leave()])


answers = {
    "fifo": run([2]),
    "lifo": run([2], service_disciplines=[ciw.disciplines.LIFO]),
    "shortest": run([2], service_disciplines=[shortest]),
    "priority": run([2], by_class=False),
    "resume": run([2], by_class="resume"),
    "restart": run([3], by_class="restart"),
    "patience": run([1], impatient=True),
    "capacity": run([2], queue_capacities=[2]),
    "baulking": run([1], baulking_functions=lambda: [lambda n, **_: float(n >= 4)]),
    "overtime": run([shifts([3, 0], [20, 30], False)]),
    "shifts": run([shifts([3, 0], [20, 30], "resume")]),
    "shifts_restart": run([shifts([4, 0], [20, 30], "restart")]),
    "blocking": run(
        [3, 2],
        services=[Own(2), Own(3)],
        queue_capacities=[math.inf, 1],
        routing=lambda: [[0.0, 1.0], [0.0, 0.0]],
    ),
    "shortest_line": run(
        [math.inf, 1, 1], services=[ciw.dists.Deterministic(0), Own(2), Own(2)], routing=balanced
    ),
}
lines = [f'"{name}": {json.dumps(ends, separators=(",", ":"))}' for name, ends in {"jobs": jobs, **answers}.items()]
print("{\n" + ",\n".join(lines) + "\n}")
