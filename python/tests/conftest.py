import json
import subprocess
import sysconfig
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def _in_the_repository(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT)


@pytest.fixture
def command() -> str:
    """The `taktnet` command that the wheel installed."""
    return str(Path(sysconfig.get_path("scripts"), "taktnet"))


@pytest.fixture
def printed(command: str) -> Callable[..., dict[str, Any]]:
    """What the command line prints with `--json`."""
    return lambda *words: json.loads(subprocess.check_output([command, *words, "--json"]))
