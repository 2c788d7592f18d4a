"""Cells and nets."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import Arguments, warn
from ._files import as_csv, as_ron, is_number, rows_of
from ._native import InputError

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

    from ._options import InputOptions, Path, Table


class Model:
    """A file's contents with the options that it was read under. It never changes."""

    _arguments: Arguments
    _native: _native.Model
    _warnings: list[str]

    def _load(self, arguments: Arguments, told: Iterable[str] = ()) -> None:
        self._arguments = arguments
        self._native, self._warnings = _native.load(arguments.words(), dict(arguments.files))
        warn(it for it in self._warnings if it not in told)

    def with_options(self, **options: Unpack[InputOptions]) -> Self:
        """The same with more options, such as `count={"mill": 2}`."""
        changed = object.__new__(type(self))
        changed._load(self._arguments.plus(options), self._warnings)
        return changed

    def __getstate__(self) -> tuple[Arguments, list[str]]:
        return self._arguments, self._warnings

    def __setstate__(self, state: tuple[Arguments, list[str]]) -> None:
        self._load(*state)


class Cell(Model):
    """A robot, the machines that it serves, and the mix of parts that repeats for ever.

    `times` is read by the same rules as a sheet. If it holds nothing but numbers, a row is a part
    and a column a machine, and `machines` may name those.
    """

    def __init__(self, times: Table, **options: Unpack[InputOptions]) -> None:
        rows = rows_of(times)
        if rows and all(it is None or is_number(it) for row in rows for it in row):
            rows, options["machines"] = _with_names(rows, options)
        self._load(Arguments.of_file("the table", as_csv(rows)).plus(options))

    @classmethod
    def from_fields(cls, **fields: Any) -> Cell:
        """A cell from the fields of a `Cell(…)` file, with a dict for each record."""
        cell = object.__new__(cls)
        cell._load(Arguments.of_file("the cell", as_ron("Cell", fields)))
        return cell

    @property
    def machines(self) -> list[str]:
        """The machines' names, in the order of their stations."""
        return self._native.machines()

    @property
    def parts(self) -> list[str]:
        """The part types' names. An order for the `Oracle` holds positions in this list."""
        return self._native.parts()

    @property
    def part_set(self) -> list[int]:
        """The parts of one cycle as listed. Any rearrangement of it is an order."""
        return self._native.part_set()

    def __repr__(self) -> str:
        return f"<Cell: {_listed(self.parts)} on {_listed(self.machines)}>"


class Net(Model):
    """A timed Petri net, from the fields of a `Net(…)` file, with a dict for each record."""

    def __init__(
        self, places: Iterable[Mapping[str, Any]], transitions: Iterable[Mapping[str, Any]]
    ) -> None:
        self._load(
            Arguments.of_file(
                "the net", as_ron("Net", {"places": places, "transitions": transitions})
            )
        )

    @property
    def places(self) -> list[str]:
        """The places' names."""
        return self._native.places()

    @property
    def transitions(self) -> list[str]:
        """The transitions' names."""
        return self._native.transitions()

    def __repr__(self) -> str:
        return f"<Net: places {_listed(self.places)}; transitions {_listed(self.transitions)}>"

    def _repr_svg_(self) -> str | None:
        words = ["export", "--to=svg", *self._arguments.words()]
        try:
            drawing, _ = _native.call(words, dict(self._arguments.files))
        except InputError:
            return None
        return str(json.loads(drawing.json())["text"])


def read(path: Path, **options: Unpack[InputOptions]) -> Cell | Net:
    """Reads a part table, a cell or a net, telling the format by the content."""
    return from_arguments(Arguments.of_path(path).plus(options))


def from_arguments(arguments: Arguments) -> Cell | Net:
    """The cell or the net that these give."""
    found = Model()
    found._load(arguments)
    model = object.__new__(Cell) if found._native.is_cell() else object.__new__(Net)
    vars(model).update(vars(found))
    return model


def _with_names(rows: list[list[Any]], options: InputOptions) -> tuple[list[list[Any]], list[str]]:
    """Bare numbers with headings and names, so that nothing about them is left to guess."""
    if len(set(map(len, rows))) > 1:
        raise InputError("the table's rows differ in length")
    if options.pop("machines_as_rows", False):
        rows = [list(column) for column in zip(*rows, strict=True)]
    count = len(rows[0]) if rows else 0
    given = options.get("machines") or [f"M{at + 1}" for at in range(count)]
    machines = given.split(",") if isinstance(given, str) else list(given)
    if len(machines) != count:
        raise InputError(f"`machines` has {len(machines)} names, but the table has {count} columns")
    return [["part", *machines], *([f"P{at + 1}", *row] for at, row in enumerate(rows))], machines


def _listed(names: list[str], most: int = 6) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
