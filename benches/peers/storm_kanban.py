"""Storm on the four-cell kanban system, with the number of cards as its argument.

Prints the markings, the throughput, and the seconds to build the chain and solve it.
"""

import os
import sys
import tempfile
import time

import stormpy  # type: ignore[import-untyped]

# For each cell: the rates of passing a part, of rejecting it, and of sending it back.
RATES = [(0.84, 0.36, 0.3), (0.98, 0.42, 0.3), (0.91, 0.39, 0.3), (0.77, 0.33, 0.3)]
# What brings a part into each cell and what takes it out, with the rate where it is stated.
JOINS = [
    (("enter", 1.0), ("fork", 0.4)),
    (("fork", 1.0), ("join", 0.5)),
    (("fork", 1.0), ("join", 1.0)),
    (("join", 1.0), ("leave", 0.9)),
]


def model(cards: int) -> str:
    """The system in the PRISM language."""
    lines = ["ctmc"]
    for cell, ((ok, redo, back), (start, end)) in enumerate(zip(RATES, JOINS, strict=True)):
        work, fix, done = f"work{cell}", f"fix{cell}", f"done{cell}"
        lines += [
            f"module cell{cell}",
            *(f"{place} : [0..{cards}];" for place in (work, fix, done)),
            f"<{start[0]}> {work}+{fix}+{done}<{cards} -> {start[1]} : ({work}'={work}+1);",
            f"<> {work}>0 -> {ok} : ({work}'={work}-1) & ({done}'={done}+1);",
            f"<> {work}>0 -> {redo} : ({work}'={work}-1) & ({fix}'={fix}+1);",
            f"<> {fix}>0 -> {back} : ({fix}'={fix}-1) & ({work}'={work}+1);",
            f"<{end[0]}> {done}>0 -> {end[1]} : ({done}'={done}-1);",
            "endmodule",
        ]
    return "\n".join([*lines, "rewards done3>0 : 0.9; endrewards"])


def main() -> None:
    # Storm writes its warnings to standard output, which is for the numbers.
    numbers = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    with tempfile.NamedTemporaryFile("w", suffix=".sm") as file:
        file.write(model(int(sys.argv[1])))
        file.flush()
        program = stormpy.parse_prism_program(file.name, prism_compatibility=True)
    question = stormpy.parse_properties("R=? [LRA]", program)
    began = time.perf_counter()
    chain = stormpy.build_model(program, question)
    answer = stormpy.model_checking(chain, question[0])
    throughput = answer.get_value(chain.initial_states[0])
    print(chain.nr_states, throughput, time.perf_counter() - began, file=numbers)
    numbers.close()


if __name__ == "__main__":
    main()
