"""The commands. Each takes a cell, a net or a file's name, and its flags as keywords."""

from __future__ import annotations

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from ._arguments import ORDERS, Arguments, warn
from ._files import is_sequence
from ._models import Cell, Model, Net, from_arguments, read
from ._native import InputError
from ._results import Advised, Analyzed, Optimized, Reproduced, Result, Simulated, Validated

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _options
    from ._options import Path

_R = TypeVar("_R", bound=Result)


def optimize(cell: Cell | Net | Path, **options: Unpack[_options.OptimizeOptions]) -> Optimized:
    """Finds a cell's best order or robot program, and proves how good it is.

    After Ctrl-C, the `KeyboardInterrupt` has the best so far as its `result`.
    """
    return _run("optimize", Optimized, cell, options)


def advise(cell: Cell | Net | Path, **options: Unpack[_options.AdviseOptions]) -> Advised:
    """Ranks the changes that would raise a cell's output."""
    return _run("advise", Advised, cell, options)


def simulate(model: Cell | Net | Path, **options: Unpack[_options.SimulateOptions]) -> Simulated:
    """Plays a cell or a net to its steady state, or `until` a time."""
    return _run("simulate", Simulated, model, options)


def analyze(model: Cell | Net | Path, **options: Unpack[_options.AnalyzeOptions]) -> Analyzed:
    """Finds what limits a cell or a net, with no simulation."""
    return _run("analyze", Analyzed, model, options)


def validate(model: Cell | Net | Path, **options: Unpack[_options.ValidateOptions]) -> Validated:
    """Sets every way of computing a cell's cycle time or a net's long run side by side."""
    return _run("validate", Validated, model, options)


def export(model: Cell | Net | Path, **options: Unpack[_options.ExportOptions]) -> str:
    """The text of a net or a cell in another format, or with `output` the name of its file."""
    written = _run("export", Result, model, options)
    return str(written.file if options.get("output") else written.text)


def generate(**options: Unpack[_options.GenerateOptions]) -> Cell:
    """A cell drawn by the paper's rules, with whole times from 10 to 100."""
    written = _run("generate", Result, None, options)
    if options.get("output"):
        cell = read(written.file)
    else:
        cell = from_arguments(Arguments.of_file("the table", written.text.encode()))
    assert isinstance(cell, Cell)
    return cell


def reproduce(**options: Unpack[_options.ReproduceOptions]) -> Reproduced:
    """Reruns the paper's Tables 2 and 3."""
    return _run("reproduce", Reproduced, None, options)


def _run(command: str, kind: type[_R], model: object, options: Mapping[str, Any]) -> _R:
    if command in ("generate", "reproduce"):
        arguments, told = Arguments(), []
    elif isinstance(model, Model):
        arguments, told = model._arguments, model._warnings
    elif isinstance(model, str | os.PathLike):
        arguments, told = Arguments.of_path(model), []
    else:
        raise TypeError(f"{command} takes a Cell, a Net or a file's name; Cell(…) takes a table")
    orders = {it: _named(options[it], arguments) for it in ORDERS if is_sequence(options.get(it))}
    arguments = arguments.plus({**options, **orders})
    try:
        answer, warnings = _native.call([command, *arguments.words()], dict(arguments.files))
    except KeyboardInterrupt as interrupt:
        so_far = vars(interrupt).pop("answer", None)
        vars(interrupt)["result"] = so_far and kind(so_far)
        raise
    warn(it for it in warnings if it not in told)
    return kind(answer)


def _named(given: Iterable[Any], arguments: Arguments) -> list[Any]:
    """An order by the parts' names, if it is by their positions."""
    order = list(given)
    if not all(isinstance(part, numbers.Integral) for part in order):
        return order
    parts = _native.load(arguments.words(), dict(arguments.files))[0].parts()
    for part in order:
        if not 0 <= part < len(parts):
            raise InputError(f"the order holds part {part}, but the cell has 0 to {len(parts) - 1}")
    return [parts[part] for part in order]
