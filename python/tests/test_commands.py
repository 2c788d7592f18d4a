import pickle
import re
import subprocess
from collections.abc import Callable
from datetime import timedelta
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pandas as pd
import pytest

import taktnet
from taktnet import _options

GEARBOX = "nets/gearbox.csv"
TWO_PARTS = [[100, 10, 10], [10, 10, 100]]


@pytest.mark.parametrize(
    ("name", "file", "options", "flags"),
    [
        ("optimize", GEARBOX, {"travel": 2.5, "policy": "best"}, "--travel 2.5 --policy best"),
        ("optimize", "nets/plating.ron", {"sets": 1}, "--sets 1"),
        ("simulate", GEARBOX, {"until": timedelta(hours=8), "vary": 5}, "--until 8h --vary 5"),
        ("simulate", GEARBOX, {"count": {"mill": 2}, "takt": "1:30"}, "--count mill=2 --takt 90"),
        ("simulate", "nets/kanban.ron", {}, ""),
        ("analyze", "nets/breakdowns.ron", {"markov": True, "reach": False}, "--markov"),
        ("validate", GEARBOX, {"random": 5, "policy": [0, 2, 1, 3]}, "--random 5 --policy 0,2,1,3"),
    ],
)
def test_a_result_is_what_the_command_line_prints(
    printed: Callable[..., dict[str, Any]], name: str, file: str, options: dict, flags: str
) -> None:
    ours = getattr(taktnet, name)(taktnet.read(file), **options).to_dict()
    theirs = printed(name, file, *flags.split())
    assert ours | {"seconds": 0} == theirs | {"seconds": 0}


@pytest.mark.parametrize(
    "name",
    ["optimize", "advise", "simulate", "analyze", "validate", "export", "generate", "reproduce"],
)
def test_the_typed_options_are_the_flags(command: str, name: str) -> None:
    text = subprocess.check_output([command, name, "--help"], text=True)
    flags = re.findall(r"^ {2,6}(?:-\w, )?--([\w-]+)", text, re.MULTILINE)
    typed = getattr(_options, f"{name.title()}Options").__annotations__
    shown = {flag.replace("-", "_") for flag in flags} - {"json", "help", "csv"}
    assert shown <= set(typed) <= shown | {"default_delay", "set"}


def test_exact_times_are_fractions() -> None:
    cell = taktnet.Cell([[100.1, 10, 10], [10, 10, 100], [5, 5, 5]], handling=Fraction(1, 2))
    best = taktnet.optimize(cell)
    assert best.status == "optimal" and best.lower_bound == best.cycle_time
    assert isinstance(best.cycle_time, Fraction) and best.cycle_time.denominator == 10
    assert best.time_per_part * 3 == best.cycle_time == Fraction(best.to_dict()["cycle_time_exact"])
    assert taktnet.validate(cell, order=best.order).simulated == best.cycle_time
    assert best.program is None
    with pytest.raises(AttributeError, match="cycletime"):
        _ = best.cycletime


def test_a_schedule_and_a_trace_are_records() -> None:
    best = taktnet.optimize(taktnet.Cell(TWO_PARTS, machines=["a", "b", "c"]))
    moves, firings = pd.DataFrame(best.schedule()), pd.DataFrame(best.trace())
    assert list(moves.columns) == ["action", "part", "at", "step", "start"] and len(moves) == 16
    assert {type(time) for time in [*moves.start, *firings.finish]} == {Fraction}
    assert set(firings.part) == {"P1", "P2"} and firings.start.is_monotonic_increasing
    replayed = taktnet.simulate(taktnet.Cell(TWO_PARTS, machines="a,b,c"), program=moves)
    assert replayed.cycle_time == best.cycle_time == 128


def test_results_and_nets_show_themselves() -> None:
    net = taktnet.read("nets/kanban.ron")
    best = taktnet.optimize(taktnet.Cell(TWO_PARTS))
    for svg in [best._repr_svg_(), best.path_svg(), net._repr_svg_()]:
        assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert "<svg" in taktnet.simulate(net)._repr_svg_()
    assert repr(best).startswith("Cycle time 128") and "<title>x" in best.report_html("x")
    with pytest.raises(taktnet.InputError, match="no schedule"):
        taktnet.simulate(net).schedule()


def test_advice_reproduces_with_its_flags(printed: Callable[..., dict[str, Any]]) -> None:
    advice = taktnet.advise(taktnet.read("nets/plating.ron", switch=0), time_limit=2)
    first = advice.options[0]
    assert first["flags"][:2] == ["--switch", "0"] and first["time_per_part"] < advice.time_per_part
    again = printed("optimize", "nets/plating.ron", *first["flags"], "--time-limit", "2")
    assert again["time_per_part"] < advice.time_per_part and "<svg" in advice.report_html()


def test_files_are_written_and_read_back(tmp_path: Path) -> None:
    cell = taktnet.generate(parts=6, seed=3, output=tmp_path / "parts.csv")
    assert cell.parts == taktnet.generate(parts=6, seed=3).parts and len(cell.parts) == 6
    best = taktnet.optimize(cell, save_program=tmp_path / "robot.csv")
    saved = taktnet.export(cell, to="cell", output=tmp_path / "cell.ron")
    assert taktnet.simulate(saved, program=tmp_path / "robot.csv").cycle_time == best.cycle_time
    assert "<pnml" in taktnet.export(cell, to="pnml")
    with pytest.raises(taktnet.InputError, match="it is an input"):
        taktnet.optimize(cell, save_program=tmp_path / "parts.csv")
    assert len(taktnet.reproduce(runs=2, max_parts=5).problems) == 7


def test_a_model_survives_pickling_and_its_file(tmp_path: Path) -> None:
    file = tmp_path / "-parts.csv"
    file.write_text("part,lathe,mill,washer\nA,100,10,10\nB,10,10,100\n")
    cell = taktnet.read(file).with_options(travel=2)
    file.unlink()
    assert taktnet.simulate(pickle.loads(pickle.dumps(cell))).travel == 2


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"travel": -1}, "negative"),
        ({"travel": float("nan")}, "`travel`"),
        ({"time_limit": "soon"}, "`time_limit`"),
        ({"sets": 10**30}, "`sets`"),
        ({"method": "anneel"}, "anneal"),
        ({"start": ["P1", "P3"]}, "P3"),
        ({"start": [0, -1]}, "part -1"),
        ({"count": {"M9": 2}}, "M9"),
        ({"handling": [1, 1, 1]}, "5"),
        ({"start": [0, 1], "start_program": [["action", "part", "at"]]}, "`start_program`"),
    ],
)
def test_a_bad_option_is_an_input_error(options: dict, words: str) -> None:
    with pytest.raises(taktnet.InputError, match=words) as raised:
        taktnet.optimize(taktnet.Cell(TWO_PARTS), **options)
    assert isinstance(raised.value, ValueError) and "--" not in str(raised.value)


def test_other_mistakes_are_named() -> None:
    with pytest.raises(TypeError, match="did you mean `time_limit`"):
        taktnet.optimize(GEARBOX, timelimit=1)
    with pytest.raises(TypeError, match="takes a Cell"):
        taktnet.optimize(TWO_PARTS)
    with pytest.raises(taktnet.InputError, match="needs a cell"):
        taktnet.optimize("nets/kanban.ron")
    with pytest.raises(taktnet.InputError, match=r"absent\.csv: cannot read"):
        taktnet.read("absent.csv")


def test_the_command_has_the_exit_codes(command: str) -> None:
    version = subprocess.check_output([command, "--version"], text=True)
    assert version.split() == ["taktnet", taktnet.__version__]
    for words in [["optimize", "absent.csv"], ["optimise"]]:
        refused = subprocess.run([command, *words], check=False, capture_output=True)
        assert (refused.returncode, refused.stdout) == (2, b"")
