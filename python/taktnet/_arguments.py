"""Keywords as the command line's arguments, so that each means exactly what its flag does."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from . import _native
from ._files import as_csv, as_text, is_sequence, rows_of

# The options that take a table or an order, each with what stands before its file's name.
_TABLES = {"changeovers": "", "program": "", "start_program": "", "travel": "@"}
ORDERS = ("order", "start")


class InputWarning(UserWarning):
    """Something was assumed, rounded or left out, or a result needs care."""


@dataclass(frozen=True)
class Arguments:
    """Flags, and the contents of the files that they name."""

    flags: tuple[str, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    # The name of the cell's or the net's file, for a command that reads one.
    source: str | None = None

    @classmethod
    def of_file(cls, name: str, content: bytes) -> Arguments:
        """Those that read this file and nothing more."""
        return cls(files={name: content}, source=name)

    @classmethod
    def of_path(cls, path: str | os.PathLike[str]) -> Arguments:
        """The same for a file on disk, as it is now."""
        return cls.of_file(os.fsdecode(path), _native.read_file(path))

    def words(self) -> list[str]:
        """All of them, as they would be typed."""
        return [*self.flags, *([] if self.source is None else ["--", self.source])]

    def plus(self, options: Mapping[str, Any]) -> Arguments:
        """These arguments, and then those for `options`."""
        flags, files = list(self.flags), dict(self.files)
        for option, value in options.items():
            flag = "--" + option.replace("_", "-")
            if value is True:
                flags.append(flag)
            elif value is not None and value is not False:
                flags += (f"{flag}={text}" for text in _values(option, value, files))
        return replace(self, flags=tuple(flags), files=files)


def _values(option: str, value: Any, files: dict[str, bytes]) -> list[str]:
    """What the flag is given, once for each time that it is. A table is added to `files`."""
    is_table = is_sequence(value) or isinstance(value, Mapping)
    # Text is a time for `travel`, and a file's name for the others.
    is_path = isinstance(value, os.PathLike) or (isinstance(value, str) and option != "travel")
    if option in _TABLES and (is_table or is_path):
        name = f"the {option.replace('_', ' ')} table" if is_table else os.fsdecode(value)
        content = as_csv(rows_of(value)) if is_table else _native.read_file(value)
        # An earlier table of the same name may still be in use.
        while files.setdefault(name, content) != content:
            name += "'"
        return [_TABLES[option] + name]
    if option in ORDERS and is_sequence(value):
        files["the order"] = "\n".join(map(str, value)).encode(errors="replace")
        return ["@the order"]
    if isinstance(value, Mapping):
        return [f"{name}={as_text(each)}" for name, each in value.items()]
    return [",".join(map(as_text, value)) if is_sequence(value) else as_text(value)]


def warn(messages: Iterable[str]) -> None:
    """Gives each as a warning, at the line of the nearest caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=level)
