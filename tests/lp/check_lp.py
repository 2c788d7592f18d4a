"""Has HiGHS solve the exported 0-1 programs of small cells, and compares with the exact search.

Usage: check_lp.py PATH_TO_TAKTNET
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import highspy

MIX = 'part,quantity,a,b,c\n"x\\ End",2,34.1,65.8,0\n=y,2,86.3,79.9,50.6\nz,1,64.1,35.6,94.8\n'

# A table, or the arguments that generate one, and then the cell's flags.
CASES: list[tuple[str | list[str], list[str]]] = [
    *((["--parts", "5", "--seed", str(k)], ["--policy", f"S{k}"]) for k in range(1, 7)),
    (["--parts", "7"], []),
    (["--parts", "5"], ["--policy", "swap", "--switch", "0.5"]),
    (["--parts", "4", "--machines", "5"], ["--policy", "0,2,5,3,1,4", "--travel", "3"]),
    (["--parts", "3", "--machines", "1"], ["--layout", "linear"]),
    ("part,a,b,c\np,21,22,18\n", ["--policy", "S2", "--layout", "linear"]),
    (MIX, ["--handling", "1.25"]),
]


def taktnet(*arguments: str, table: str = "") -> str:
    """Runs the binary on a table and returns what it prints."""
    command = [sys.argv[1], *arguments]
    return subprocess.run(command, input=table, capture_output=True, text=True, check=True).stdout


def solve(program: str) -> float:
    """The optimum of a program in LP format."""
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0.0)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cell.lp"
        path.write_text(program, encoding="utf-8")
        solver.readModel(str(path))
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return math.nan
    return float(solver.getObjectiveValue())


def main() -> int:
    """Runs every case, and returns the exit status."""
    failed = 0
    for source, flags in CASES:
        table = source if isinstance(source, str) else taktnet("generate", *source)
        optimum = solve(taktnet("export", "-", "--to", "lp", *flags, table=table))
        exact = json.loads(
            taktnet("optimize", "-", "--method=exact", "--json", *flags, table=table)
        )
        if exact["status"] != "optimal" or not abs(optimum - exact["cycle_time"]) < 1e-3:
            print(f"{source} {flags}: HiGHS gives {optimum}, exact {exact['cycle_time']}")
            failed += 1
    print(f"{len(CASES) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
