"""A genetic algorithm with taktnet's oracle as its fitness, beside what `optimize` proves."""

import numpy as np
from numpy.typing import NDArray

import taktnet

POPULATION = 500
GENERATIONS = 400
MUTANTS = 0.5

Orders = NDArray[np.int64]


def cross(mothers: Orders, fathers: Orders, random: np.random.Generator) -> Orders:
    """Each child has its mother's first parts, and then the others in its father's order."""
    size = mothers.shape[1]
    in_mother, in_father = mothers.argsort(axis=1), fathers.argsort(axis=1)
    cuts = random.integers(size, size=(len(mothers), 1))
    return np.where(in_mother < cuts, in_mother, size + in_father).argsort(axis=1)


def mutate(orders: Orders, random: np.random.Generator) -> None:
    """Exchanges two parts in some of the orders."""
    rows = np.flatnonzero(random.random(len(orders)) < MUTANTS)
    first, second = random.integers(orders.shape[1], size=(2, len(rows)))
    orders[rows, first], orders[rows, second] = orders[rows, second], orders[rows, first]


def evolve(cell: taktnet.Cell, seed: int = 0) -> Orders:
    """The best order that it finds. It breeds permutations of the part set's positions."""
    oracle, parts = taktnet.Oracle(cell), np.array(cell.part_set)
    random = np.random.default_rng(seed)
    population = random.random((POPULATION, len(parts))).argsort(axis=1)
    scores = oracle.score(parts[population])
    for _ in range(GENERATIONS):
        children = cross(population, random.permutation(population), random)
        mutate(children, random)
        # A child takes only its mother's place, which keeps the population diverse.
        child_scores = oracle.score(parts[children])
        is_fit = child_scores <= scores
        population[is_fit], scores[is_fit] = children[is_fit], child_scores[is_fit]
    best: Orders = parts[population[scores.argmin()]]
    return best


def main() -> None:
    """Sets the two side by side on a problem of 25 parts."""
    cell = taktnet.generate(parts=25, seed=1)
    evolved, best = taktnet.simulate(cell, order=evolve(cell)), taktnet.optimize(cell)
    print(f"as listed: {taktnet.simulate(cell).cycle_time}")
    print(f"genetic algorithm: {evolved.cycle_time}")
    print(f"optimize: {best.cycle_time}")
    print(f"no order beats: {best.lower_bound}")


if __name__ == "__main__":
    main()
