import io
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import taktnet

FRAME = pd.DataFrame(
    {"part": ["A", "B"], "lathe": [100.1, 10], "mill": [10, 10], "washer": [10, 100]}
)
TIMES = FRAME.set_index("part")


@pytest.mark.parametrize(
    "table",
    [
        FRAME,
        FRAME.set_axis([7, 3]),
        FRAME.convert_dtypes(),
        FRAME.to_dict("records"),
        FRAME.to_dict("list"),
        FRAME.to_records(index=False),
        [list(FRAME.columns), *FRAME.to_numpy()],
        FRAME.melt("part", var_name="machine", value_name="time"),
        TIMES,
        TIMES.rename_axis(None),
        TIMES.astype("float32"),
        TIMES.apply(pd.to_timedelta, unit="s"),
    ],
)
def test_every_shape_of_one_table_is_one_cell(table: object) -> None:
    cell = taktnet.Cell(table)
    assert (cell.parts, cell.machines) == (["A", "B"], ["lathe", "mill", "washer"])
    assert taktnet.simulate(cell).cycle_time == Fraction(1281, 10)


def test_bare_numbers_are_never_guessed_at() -> None:
    # As a file, this would have a counter, a constant column and fewer parts than machines.
    numbers = np.array([[1, 50, 7, 900], [2, 50, 8, 950], [3, 50, 9, 20]])
    for table in [numbers, numbers.tolist(), pd.DataFrame(numbers)]:
        cell = taktnet.Cell(table)
        assert (cell.parts, cell.machines) == (["P1", "P2", "P3"], ["M1", "M2", "M3", "M4"])
    assert len(taktnet.Cell(numbers, machines_as_rows=True).parts) == 4
    assert taktnet.Cell([[0.1 + 0.2]], travel=0, handling=0).machines == ["M1"]


def test_a_frame_is_read_as_its_sheet_is() -> None:
    sheet = "Part,Qty,Lathe (min),Mill (min),Setup (min)\nA,2000,1.5,0.5,30\nB,1000,0.25,-,45\n"
    with pytest.warns(taktnet.InputWarning, match="Setup") as told:
        cell = taktnet.Cell(pd.read_csv(io.StringIO(sheet)))
    assert told[0].filename == __file__
    # A warning that came with the cell is not given again.
    run = taktnet.simulate(cell)
    assert (run.order, run.unit, run.policy) == (["A", "A", "B"], "s", "free")


def test_a_blank_is_refused_unless_it_skips() -> None:
    holed = FRAME.assign(mill=[None, 10])
    with pytest.raises(taktnet.InputError, match="`blank_skips`"):
        taktnet.Cell(holed)
    assert taktnet.simulate(taktnet.Cell(holed, blank_skips=True)).policy == "free"


def test_tables_add_travel_and_changeovers() -> None:
    travel = 2 * abs(np.arange(5)[:, None] - np.arange(5))
    linear = taktnet.simulate(taktnet.Cell(FRAME, travel=2, layout="linear")).cycle_time
    assert taktnet.simulate(taktnet.Cell(FRAME, travel=travel)).cycle_time == linear
    rules = [{"machine": "lathe", "from": "A", "to": "B", "time": 500}]
    by_table = taktnet.simulate(taktnet.Cell(FRAME, changeovers=rules, handling=[1, 2, 2, 2, 1]))
    by_fields = taktnet.Cell.from_fields(
        machines=TIMES.columns,
        parts=[{"name": name, "times": times} for name, times in TIMES.iterrows()],
        changeovers=[{"at": "lathe", "from": "A", "to": "B", "time": 500}],
        handling=[1, 2, 2, 2, 1],
        layout="circular",
    )
    assert by_table.cycle_time == taktnet.simulate(by_fields).cycle_time > 610


def test_names_stay_as_they_are() -> None:
    names = ['a "b", c', "é\\n😀", "<i>", "007"]
    by_fields = taktnet.Cell.from_fields(parts=[{"name": it, "times": [5, 6]} for it in names])
    by_table = taktnet.Cell({"part": names, "lathe": [5, 6, 7, 8], "mill": [8, 5, 7, 6]})
    assert by_fields.parts == by_table.parts == names
    assert taktnet.simulate(by_table, order=names[::-1]).order == names[::-1]


@pytest.mark.parametrize(
    "table",
    [[], [[]], [1, 2], 5, "parts.csv", None, [[1, 2], [3]], [[1, -2]], [[1, np.inf]], [[np.nan, 1]]]
    + [np.ones((2, 2, 2)), pd.DataFrame(), [[True, False]], [[1e30]], {"a": [1], "b": [1, 2]}],
)
def test_what_is_no_table_is_an_input_error(table: object) -> None:
    with pytest.raises(taktnet.InputError):
        taktnet.Cell(table)


def test_a_fault_in_a_record_shows_the_record() -> None:
    with pytest.raises(taktnet.InputError, match=r'(?s)stok.*did you mean "stock"'):
        taktnet.Net([{"name": "stock"}], [{"name": "cut"}, {"name": "pack", "inputs": ["stok"]}])


def test_pandas_is_not_needed() -> None:
    code = "import sys; sys.modules['pandas'] = None; import taktnet as t; "
    code += "print(t.Oracle(t.Cell([[100, 10, 10], [10, 10, 100]])).score([[0, 1]]))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"[128.]"
