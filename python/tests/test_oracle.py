import multiprocessing
import sys

import numpy as np
import pytest

import taktnet

GEARBOX = "nets/gearbox.csv"


def shuffled(cell: taktnet.Cell, count: int, sets: int = 1) -> np.ndarray:
    return np.random.default_rng(0).permuted(np.tile(cell.part_set, (count, sets)), axis=1)


@pytest.mark.parametrize("sets", [1, 3])
@pytest.mark.parametrize("options", [{}, {"travel": 2.37, "policy": "S4"}, {"count": {"mill": 2}}])
def test_scores_are_the_simulated_cycle_times(options: dict, sets: int) -> None:
    cell = taktnet.read(GEARBOX, **options)
    orders = shuffled(cell, 70, sets)
    simulated = [float(taktnet.simulate(cell, order=order).cycle_time) for order in orders]
    assert taktnet.Oracle(cell).score(orders).tolist() == simulated


def test_any_integer_array_will_do() -> None:
    cell = taktnet.generate(parts=40)
    oracle, orders = taktnet.Oracle(cell), shuffled(cell, 20_000)
    scores = oracle.score(orders)
    assert scores.dtype == np.float64 and "lanes" in oracle.vector_path
    assert scores[-3:].tolist() == [oracle.score([order])[0] for order in orders[-3:].tolist()]
    for same in [*map(orders.astype, ["u1", "i2", ">i4", "u4", "u8"]), np.asfortranarray(orders)]:
        assert np.array_equal(oracle.score(same), scores)
    assert np.array_equal(oracle.score(orders[::-3]), scores[::-3])
    assert oracle.score(orders[:0]).shape == (0,)


@pytest.mark.parametrize("options", [{}, {"shelves": {"M1": 1}}])
@pytest.mark.parametrize("entry", [-1, 40, 2**32, 2**32 + 5, -(2**63), 6])
def test_one_wrong_entry_is_found_and_its_row_named(entry: int, options: dict) -> None:
    cell = taktnet.generate(parts=40).with_options(**options)
    orders = shuffled(cell, 2000)
    orders[1999, orders[1999] == 5] = entry
    with pytest.raises(taktnet.InputError, match="row 1999: the order"):
        taktnet.Oracle(cell).score(orders)


@pytest.mark.parametrize(
    "orders",
    [[0, 1], [[0.0, 1.0]], [[False, True]], [[0]], [[0, 1, 0]], [[0, 1], [0]], [[[0, 1]]], None]
    + [[["P1", "P2"]], np.zeros((2, 0), int), np.ma.array([[0, 1]], mask=[[True, False]])],
)
def test_what_is_not_orders_is_refused(orders: object) -> None:
    with pytest.raises(taktnet.InputError):
        taktnet.Oracle(taktnet.Cell([[100, 10, 10], [10, 10, 100]])).score(orders)


def test_a_net_has_no_oracle() -> None:
    with pytest.raises(taktnet.InputError, match="needs a cell"):
        taktnet.Oracle(taktnet.read("nets/kanban.ron"))


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_has_threads_too() -> None:
    cell = taktnet.generate(parts=40)
    oracle, orders = taktnet.Oracle(cell), shuffled(cell, 20_000)
    scores = oracle.score(orders)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(oracle.score, [orders]).get(120), scores)
