"""What the commands give."""

from __future__ import annotations

import json
from fractions import Fraction
from functools import cached_property
from inspect import get_annotations
from typing import Any

from . import _native
from ._native import InputError

Record = dict[str, Any]


def _exact(text: str) -> Any:
    def revive(fields: Record) -> Any:
        is_time = len(fields) == 1 and isinstance(fields.get("/"), str)
        return Fraction(fields["/"]) if is_time else fields

    return json.loads(text, object_hook=revive)


class Result:
    """A command's result. It prints as the command line's text.

    Each field of its JSON is an attribute, with exact times as `Fraction`s. A field that is listed
    in its class and does not apply is `None`.
    """

    def __init__(self, answer: _native.Answer) -> None:
        self._answer = answer

    def to_dict(self) -> Record:
        """What `--json` prints."""
        return dict(json.loads(self._answer.json()))

    @cached_property
    def _fields(self) -> Record:
        listed = (name for kind in type(self).__mro__ for name in get_annotations(kind))
        return {**dict.fromkeys(listed), **_exact(self._answer.exact_json())}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._fields:
            raise AttributeError(f"this {type(self).__name__} has no field {name!r}", name=name)
        return self._fields[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __repr__(self) -> str:
        return self._answer.text().rstrip("\n")


class _Run(Result):
    """A result that has a run to show."""

    def schedule(self) -> list[Record]:
        """The robot's actions in one cycle: `action`, `part`, `at`, `step` and `start`.

        `pandas.DataFrame` takes them, and so does the option `program`.
        """
        return list(_exact(self._answer.actions_json()))

    def trace(self) -> list[Record]:
        """The firings: `start`, `finish`, `transition`, and for a cell `part` and `label`."""
        lines = self._answer.trace().splitlines()
        return [json.loads(line, parse_float=Fraction, parse_int=Fraction) for line in lines]

    def gantt_svg(self) -> str:
        """One period as a Gantt chart."""
        return self._answer.gantt_svg()

    def path_svg(self) -> str:
        """A cell's stations against time, with the robot's path."""
        return self._answer.path_svg()

    def report_html(self, title: str = "taktnet") -> str:
        """The report, as a page that works offline."""
        return self._answer.report_html(title)

    def _repr_svg_(self) -> str | None:
        try:
            return self.gantt_svg()
        except InputError:
            return None


class Optimized(_Run):
    """The best order or program that was found, and how good it is proven to be."""

    cycle_time: Fraction
    time_per_part: Fraction
    lower_bound: Fraction
    gap: float
    status: str
    order: list[str]
    policy: str
    sets: int
    program: list[Record] | None


class Simulated(_Run):
    """How a cell or a net ran. With random times, `cycle_time` is a mean and a float."""

    outcome: str
    cycle_time: Fraction | float | None
    order: list[str] | None
    throughput: dict[str, float] | None
    mean_tokens: dict[str, float | None] | None
    margins: Record | None


class Advised(Result):
    """The changes that would raise a cell's output, best first, as the records `options`."""

    options: list[Record]
    combination: Record | None
    time_per_part: Fraction
    meets_takt: bool | None

    def report_html(self, title: str = "taktnet") -> str:
        """The report, as a page that works offline."""
        return self._answer.report_html(title)


class Analyzed(Result):
    """What can be said of a cell or a net without playing it."""

    cycle_time: Fraction | None
    live: bool | None
    critical_circuit: list[str] | None
    bounded: bool | None
    reversible: bool | None
    throughput: dict[str, float] | None
    mean_tokens: dict[str, float | None] | None


class Validated(Result):
    """Every way of computing the answer, side by side."""

    agree: bool | None
    simulated: Fraction | None
    cycle_ratio: Fraction | None


class Reproduced(Result):
    """The paper's experiment, as the records `problems`."""

    problems: list[Record]
