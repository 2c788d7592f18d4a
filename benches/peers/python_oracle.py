"""The Python package's oracle, and a Numba loop on the recurrence, each on one thread.

Usage: python_oracle.py PARTS SEED. Prints the nanoseconds for a fresh order of each.
"""

import os
import sys
import time
from collections.abc import Callable
from typing import cast

import numba
import numpy as np
from numpy.typing import NDArray

import taktnet

ORDERS = 1024
ROUNDS = 300
Integers = NDArray[np.int64]


def recurrence(times: Integers, orders: Integers) -> Integers:
    """It warms up on the order's end, as the oracle does. It checks nothing."""
    size = orders.shape[1]
    scores = np.empty(len(orders), np.int64)
    for row in range(len(orders)):
        y = b = c = older_c = 0
        first = size - 16
        while True:
            before, waits = y, 0
            for part in orders[row, first:]:
                x = max(b, older_c - y)
                y = max(times[part, 0] - x, 0)
                waits += x + y
                b, c, older_c = times[part, 1], times[part, 2], c
            if first == 0 and y == before:
                break
            first = 0
        scores[row] = waits + 20 * size
    return scores


def main() -> None:
    """Times both on the same orders, and checks that they agree."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    parts, seed = map(int, sys.argv[1:])
    random = np.random.default_rng(seed)
    times = random.integers(10, 101, size=(parts, 3))
    oracle = taktnet.Oracle(taktnet.Cell(times))
    compiled = cast(Callable[[Integers, Integers], Integers], numba.njit(recurrence))
    reduced = np.maximum(times - 12, 0)
    scorers: list[Callable[[Integers], object]] = [oracle.score, lambda it: compiled(reduced, it)]
    best = [float("inf")] * len(scorers)
    for _ in range(ROUNDS):
        orders = random.random((ORDERS, parts)).argsort(axis=1)
        scores = []
        for at, score in enumerate(scorers):
            began = time.perf_counter()
            scores.append(score(orders))
            best[at] = min(best[at], time.perf_counter() - began)
        assert np.array_equal(np.asarray(scores[0]), np.asarray(scores[1]))
    print(*(seconds / ORDERS * 1e9 for seconds in best))


if __name__ == "__main__":
    main()
