"""CP-SAT on the S6 cell with δ = ε = 1, as a circuit with the recurrence on its arcs.

Usage: cp_sat.py SECONDS WORKERS, with each part's three times on standard input.
Prints the cycle time, the bound, the seconds taken, and then the order.
"""

import sys

from ortools.sat.python import cp_model


def main() -> None:
    """Builds the model, solves it and prints the result."""
    times = [max(0, int(word) - 12) for word in sys.stdin.read().split()]
    a, b, c = times[0::3], times[1::3], times[2::3]
    parts = range(len(a))
    model = cp_model.CpModel()
    follows = {(i, j): model.new_bool_var("") for i in parts for j in parts if i != j}
    model.add_circuit([(i, j, literal) for (i, j), literal in follows.items()])

    # y is the wait at M1 for a part, and x the wait at M3 and M2 that comes next.
    x = [model.new_int_var(b[j], max(times), "") for j in parts]
    y = [model.new_int_var(0, a[j], "") for j in parts]
    for (i, j), literal in follows.items():
        model.add(y[j] + x[i] >= a[j]).only_enforce_if(literal)
    for j in parts:
        others = [i for i in parts if i != j]
        model.add(x[j] + y[j] >= sum(c[i] * follows[i, j] for i in others))
    # Implied, but it gives the relaxation the first machine's load.
    waits = sum(x) + sum(y)
    model.add(waits >= sum(a))
    model.minimize(waits + 20 * len(a))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = float(sys.argv[1])
    solver.parameters.num_workers = int(sys.argv[2])
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        sys.exit("CP-SAT found no order")
    successor = {i: j for (i, j), literal in follows.items() if solver.value(literal)}
    order = [0]
    while len(order) < len(a):
        order.append(successor[order[-1]])
    print(solver.objective_value, solver.best_objective_bound, solver.wall_time, *order)


if __name__ == "__main__":
    main()
