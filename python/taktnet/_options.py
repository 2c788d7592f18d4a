"""The keywords that each function takes, for type checkers. `taktnet COMMAND --help` explains them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

Path: TypeAlias = str | PathLike[str]
#: A number, a duration, or text such as "1:30" or "8 h".
Time: TypeAlias = float | Fraction | Decimal | timedelta | str
#: A DataFrame, a 2-D array, a list of rows or of records, or columns by name.
Table: TypeAlias = Iterable[Any]
#: Parts by name, or by their position in `Cell.parts`.
Order: TypeAlias = str | Iterable[str] | Iterable[int]


class InputOptions(TypedDict, total=False):
    """How a file is read, and what overrides it. Every command takes these too."""

    machines: Iterable[str]
    quantity: str
    blank_skips: bool
    machines_as_rows: bool
    decimal: Literal[".", ","]
    sheet: str
    instance: int
    default_delay: Time
    set: Mapping[str, float]
    policy: str | Iterable[int]
    travel: Time | Table | Path
    handling: Time | Iterable[Time]
    layout: Literal["circular", "linear"]
    grippers: int
    switch: Time
    count: Mapping[str, int]
    shelves: Mapping[str, int]
    changeover: Mapping[str, Time]
    changeovers: Table | Path
    turnaround: Time
    faster: Mapping[str, float]
    faster_robot: float
    shorten_changeovers: float
    widen_limits: float


class _Demand(TypedDict, total=False):
    takt: Time
    shift: Time
    availability: float


class _Plan(TypedDict, total=False):
    order: Order
    program: Table | Path


class _Views(TypedDict, total=False):
    gantt: Path
    path: Path
    report: Path
    trace: Path


class _Search(TypedDict, total=False):
    time_limit: Time
    seed: int
    threads: int


class OptimizeOptions(InputOptions, _Demand, _Search, _Views, total=False):
    """Those of `optimize`."""

    method: Literal["auto", "pso", "anneal", "exact"]
    sets: int | Literal["best"]
    start: Order
    start_program: Table | Path
    iterations: int
    save_order: Path
    save_program: Path
    tight_bound: bool
    particles: int
    c1: float
    c2: float
    inertia_start: float
    inertia_end: float
    vmax: float
    xmax: float


class AdviseOptions(InputOptions, _Demand, _Search, total=False):
    """Those of `advise`."""

    report: Path


class SimulateOptions(InputOptions, _Demand, _Plan, _Views, total=False):
    """Those of `simulate`."""

    until: Time
    max_firings: int
    vary: float
    seed: int
    replications: int
    warm_up: Time


class AnalyzeOptions(InputOptions, _Plan, total=False):
    """Those of `analyze`."""

    reach: bool
    invariants: bool
    markov: bool
    max_markings: int


class ValidateOptions(InputOptions, _Plan, total=False):
    """Those of `validate`."""

    random: int
    seed: int


class ExportOptions(InputOptions, _Plan, total=False):
    """Those of `export`."""

    to: Literal["ron", "pnml", "dot", "svg", "lp", "cell"]
    output: Path


class GenerateOptions(TypedDict, total=False):
    """Those of `generate`."""

    parts: int
    machines: int
    condition: str
    seed: int
    output: Path


class ReproduceOptions(TypedDict, total=False):
    """Those of `reproduce`."""

    runs: int
    max_parts: int
    seed: int
