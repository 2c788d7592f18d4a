"""Python's values as the files that the library reads, so that one set of rules holds for both."""

from __future__ import annotations

import csv
import io
import json
import numbers
from collections.abc import Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from typing import Any

from ._native import InputError


def is_number(value: object) -> bool:
    """Whether it is a number of any kind, and not a truth value or a duration."""
    kind = getattr(getattr(value, "dtype", None), "kind", "f")
    return isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool) and kind != "m"


def is_sequence(value: object) -> bool:
    """Whether it holds several values in a row."""
    is_scalar = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_scalar


def as_text(value: Any) -> str:
    """One value as a person would type it."""
    if getattr(getattr(value, "dtype", None), "kind", "") == "m":
        value = value.astype("timedelta64[us]").item()
    if isinstance(value, timedelta):
        return f"{as_text(value.total_seconds())} s"
    if is_number(value) and not isinstance(value, numbers.Integral | Decimal):
        # As a spreadsheet does, so that 0.1 + 0.2 is 0.3. A narrower float prints its own digits.
        exact = value if isinstance(value, numbers.Rational) else str(value)
        return f"{float(exact):.15g}"
    return str(value)


def rows_of(table: Any) -> list[list[Any]]:
    """The rows of a DataFrame, an array, columns by name, records or rows, headings first."""
    if hasattr(table, "itertuples"):
        return _frame_rows(table)
    if hasattr(table, "to_dicts"):
        table = table.to_dicts()
    elif getattr(getattr(table, "dtype", None), "names", None):
        return [list(table.dtype.names), *map(list, table)]
    elif isinstance(table, Mapping) and all(map(is_sequence, table.values())):
        columns = [list(column) for column in table.values()]
        if len(set(map(len, columns))) > 1:
            raise InputError("the table's columns differ in length")
        return [list(table), *map(list, zip(*columns, strict=True))]
    rows = list(table) if is_sequence(table) else [table]
    if rows and all(isinstance(row, Mapping) for row in rows):
        headings = list(dict.fromkeys(key for row in rows for key in row))
        return [headings, *([row.get(key) for key in headings] for row in rows)]
    if not all(map(is_sequence, rows)):
        raise InputError("a table is a DataFrame, a 2-D array or a list of rows")
    return [list(row) for row in rows]


def _frame_rows(frame: Any) -> list[list[Any]]:
    def says_something(labels: Any) -> bool:
        return any(name is not None for name in labels.names) or labels.dtype.kind not in "iu"

    columns = [frame.iloc[:, at].to_numpy() for at in range(frame.shape[1])]
    rows = [list(row) for row in zip(*columns, strict=True)]
    for row, blanks in zip(rows, frame.isna().to_numpy(), strict=True):
        row[:] = (None if is_blank else value for value, is_blank in zip(row, blanks, strict=True))
    labelled = says_something(frame.index)
    if labelled:
        labels = frame.index.to_frame().itertuples(index=False)
        rows = [[*label, *row] for label, row in zip(labels, rows, strict=True)]
    if not says_something(frame.columns):
        return rows
    return [[*(frame.index.names if labelled else []), *map(_heading, frame.columns)], *rows]


def _heading(label: object) -> str:
    return " ".join(map(as_text, label)).strip() if isinstance(label, tuple) else as_text(label)


def as_csv(rows: Iterable[Iterable[Any]]) -> bytes:
    """Rows as a spreadsheet would save them. `None` and NaN are blanks."""

    def field(value: Any) -> str:
        if is_sequence(value) or isinstance(value, Mapping):
            raise InputError(f"a table's cell holds one value, not {value!r:.60}")
        is_nan = is_number(value) and str(value).lower() == "nan"
        return "" if value is None or is_nan else as_text(value)

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(field, row) for row in rows)
    return text.getvalue().encode(errors="replace")


def as_ron(name: str, fields: Mapping[str, Any]) -> bytes:
    """A `Cell(…)` or `Net(…)` file with these fields."""
    return (name + _ron(fields)).encode(errors="replace")


def _ron(value: Any, field: str = "") -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return value.capitalize() if field == "layout" else json.dumps(value, ensure_ascii=False)
    if isinstance(value, Mapping) and field == "random":
        return "".join(f"{name}{_ron(fields)}" for name, fields in value.items())
    if isinstance(value, Mapping):
        fields = (f"{key}: {_ron(it, key)}" for key, it in value.items() if it is not None)
        return f"({', '.join(fields)})"
    if not is_sequence(value):
        return as_text(value)
    items = list(value)
    if len(items) == 2 and isinstance(items[0], str) and is_number(items[1]):
        return f"({_ron(items[0])}, {_ron(items[1])})"
    # A line for each record, so that an error shows the one at fault.
    between = ",\n" if any(isinstance(item, Mapping) for item in items) else ", "
    return f"[{between.join(map(_ron, items))}]"
