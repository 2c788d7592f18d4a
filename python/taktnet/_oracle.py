"""The simulator as the fitness of any optimiser."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._models import Cell, Model, Net
from ._native import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


class Oracle:
    """A cell's net, compiled to score orders. It gives what `simulate` does.

    A plain line under a policy is scored in vector lanes. Any other cell is timed an order at a
    time, under its policy or the simple rule.
    """

    def __init__(self, cell: Cell | Net) -> None:
        if not isinstance(cell, Model):
            raise TypeError("Oracle takes a Cell")
        self._cell, self._native = cell, _native.Oracle(cell._native)

    def score(self, orders: ArrayLike) -> NDArray[np.float64]:
        """The cycle time of each row, rounded to the nearest float.

        A row is one or more whole part sets, as positions in `Cell.parts`. Anything else raises
        `InputError`.
        """
        # Here, so that the command line starts without it.
        import numpy as np

        try:
            rows = np.asarray(orders)
        except ValueError as error:
            raise InputError("the orders differ in length") from error
        if rows.ndim != 2 or rows.dtype.kind not in "iu":
            given = f"a {rows.ndim}-D array of {rows.dtype}"
            raise InputError(f"orders are a 2-D array of integers, a row an order, not {given}")
        if np.any(getattr(orders, "_mask", False)):
            raise InputError("some of the orders' entries are masked")
        width = np.int32 if np.can_cast(rows.dtype, np.int32) else np.int64
        return self._native.score(np.require(rows, width, ["C", "A"]))

    @property
    def vector_path(self) -> str:
        """The instruction set and the lane width that it uses here."""
        return self._native.vector_path()

    def __reduce__(self) -> tuple[type[Oracle], tuple[Model]]:
        return Oracle, (self._cell,)

    def __repr__(self) -> str:
        return f"<Oracle: {self.vector_path}>"
