import doctest
import re
import runpy
from pathlib import Path

import pytest

import taktnet


def test_the_manual_runs(tmp_path: Path) -> None:
    blocks = re.findall(r"```python\n(.*?)```", Path("docs/python.md").read_text(), re.DOTALL)
    assert len(blocks) == 4
    script = tmp_path / "manual.py"
    script.write_text("".join(blocks))
    runpy.run_path(str(script))


def test_the_package_docstring_runs() -> None:
    assert tuple(doctest.testmod(taktnet)) == (0, 4)


def test_the_genetic_algorithm_comes_near_the_bound(capsys: pytest.CaptureFixture[str]) -> None:
    runpy.run_path("examples/genetic.py", run_name="__main__")
    listed, evolved, best, bound = map(int, re.findall(r"\d+", capsys.readouterr().out))
    assert bound <= best <= evolved < 1.03 * bound < listed
