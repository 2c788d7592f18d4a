"""CP-SAT on a one-gripper cell, with a 0-1 variable for each pair of carries and one worker.

Usage: cp_sat_programs.py SECONDS, with the cell as JSON on standard input: `travel`, `handling`,
`counts` by station, and `parts`, each a list of [station, time, longest, carry] up to the output.
Prints the cycle time (or inf), the bound, the seconds taken, and 1 if it is proven.
"""

import json
import sys
from dataclasses import dataclass
from itertools import combinations

from ortools.sat.python import cp_model


@dataclass
class Carry:
    """A move of one part, and the stay that follows it."""

    origin: int
    target: int
    takes: int
    time: int
    longest: int | None


def main() -> None:
    """Builds the model, solves it and prints the result."""
    cell = json.load(sys.stdin)
    travel, handling, counts = cell["travel"], cell["handling"], cell["counts"]
    carries: list[Carry] = []
    entries = []
    for route in cell["parts"]:
        entries.append(len(carries))
        origin = 0
        for station, time, longest, carry in route:
            way = travel[origin][station] if carry is None else carry
            carries.append(Carry(origin, station, way + 2 * handling, time, longest))
            origin = station
    horizon = sum(carry.takes + carry.time for carry in carries) + len(entries) * travel[-1][0]

    model = cp_model.CpModel()
    period = model.new_int_var(sum(carry.takes for carry in carries), horizon, "")
    starts = [model.new_int_var(0, horizon, "") for _ in carries]
    model.add(starts[0] == 0)
    before: dict[tuple[int, int], cp_model.LiteralT] = {}
    for i, j in combinations(range(len(carries)), 2):
        first = model.new_bool_var("")
        before[i, j], before[j, i] = first, ~first
    for (i, j), holds in before.items():
        a, b = carries[i], carries[j]
        model.add(starts[j] >= starts[i] + a.takes + travel[a.target][b.origin]).only_enforce_if(
            holds
        )
        model.add(
            starts[i] + period >= starts[j] + b.takes + travel[b.target][a.origin]
        ).only_enforce_if(holds)

    stays = [i for i, carry in enumerate(carries) if carry.target < len(travel) - 1]
    for i in stays:
        carry = carries[i]
        longest = horizon if carry.longest is None else carry.longest
        stay = starts[i + 1] - starts[i] - carry.takes
        model.add_linear_constraint(stay, carry.time, longest).only_enforce_if(before[i, i + 1])
        model.add_linear_constraint(stay + period, carry.time, longest).only_enforce_if(
            before[i + 1, i]
        )
    uses = {i: [model.new_bool_var("") for _ in range(counts[carries[i].target])] for i in stays}
    for machines in uses.values():
        model.add_exactly_one(machines)
    for i, j in combinations(stays, 2):
        if carries[i].target == carries[j].target:
            # Two stays on one machine take turns, so going round them passes the cycle's end once.
            links = [before[i, i + 1], before[i + 1, j], before[j, j + 1], before[j + 1, i]]
            for both in zip(uses[i], uses[j], strict=True):
                model.add(cp_model.LinearExpr.sum(links) == 3).only_enforce_if(both)
    for (i, route), (j, other) in combinations(zip(entries, cell["parts"], strict=True), 2):
        if route == other:
            model.add_bool_or([before[i, j]])
    model.minimize(period)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = float(sys.argv[1])
    solver.parameters.num_workers = 1
    status = solver.solve(model)
    found = solver.objective_value if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else "inf"
    print(found, solver.best_objective_bound, solver.wall_time, int(status == cp_model.OPTIMAL))


if __name__ == "__main__":
    main()
