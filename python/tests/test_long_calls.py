import signal
import threading
from collections.abc import Callable

import pytest

import taktnet

# Each would take many minutes.
CALLS = {
    "optimize": lambda cell: taktnet.optimize(cell, time_limit=3600),
    "advise": lambda cell: taktnet.advise(cell, time_limit=3600),
    "simulate": lambda cell: taktnet.simulate(cell, until=1e9, vary=5, replications=10_000),
    "validate": lambda cell: taktnet.validate(cell, random=10**9),
}


def interrupted(call: Callable[[], object]) -> KeyboardInterrupt:
    # The timer is a Python thread, so it fires only if the call lets go of the interpreter.
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        call()
    return raised.value


@pytest.mark.parametrize("name", CALLS)
def test_ctrl_c_ends_a_call(name: str) -> None:
    cell = taktnet.generate(parts=40, machines=8)
    so_far = interrupted(lambda: CALLS[name](cell)).result
    if name == "optimize" and so_far:
        assert so_far.interrupted and sorted(so_far.order) == sorted(cell.parts)
    assert taktnet.simulate(cell).outcome == "steady"


def test_a_trace_too_long_for_memory_is_refused() -> None:
    run = taktnet.simulate("nets/figure3.ron", until=3e7)
    with pytest.raises(taktnet.InputError, match="write it to a file"):
        run.trace()
