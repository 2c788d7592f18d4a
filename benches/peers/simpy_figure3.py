"""The Figure 3 net in SimPy: a process for each transition and a container for each place.

Usage: simpy_figure3.py UNTIL. Prints the firings started and the seconds taken.
"""

import itertools
import sys
import time
from collections.abc import Generator

import simpy

ROBOT_DELAYS = [1, 1, 2, 1, 1, 1, 4, 1, 2, 1, 4, 1]
# For each machine: its delays, and the robot's steps, from 0, that load and unload it.
MACHINES = [([10, 100], 7, 3), ([10, 10], 5, 11), ([10, 100], 1, 9)]


def main() -> None:
    """Plays the net and prints what that took."""
    env = simpy.Environment()
    firings = itertools.count()

    def transition(
        delays: list[int], inputs: list[simpy.Container], outputs: list[simpy.Container]
    ) -> Generator[simpy.Event, None, None]:
        for delay in itertools.cycle(delays):
            for place in inputs:
                yield place.get(1)
            next(firings)
            yield env.timeout(delay)
            for place in outputs:
                place.put(1)

    ring = [simpy.Container(env, init=int(step == 0)) for step in range(12)]
    inputs = [[place] for place in ring]
    outputs = [[place] for place in ring[1:] + ring[:1]]
    for number, (delays, load, unload) in enumerate(MACHINES):
        loaded, gate = simpy.Container(env, init=int(number == 0)), simpy.Container(env)
        outputs[load].append(loaded)
        inputs[unload].append(gate)
        env.process(transition(delays, [loaded], [gate]))
    for step, delay in enumerate(ROBOT_DELAYS):
        env.process(transition([delay], inputs[step], outputs[step]))

    began = time.perf_counter()
    env.run(until=int(sys.argv[1]))
    print(next(firings), time.perf_counter() - began)


if __name__ == "__main__":
    main()
