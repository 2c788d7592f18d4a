"""An exact, fast timed Petri-net simulator, and a scheduler for robotic cells built on it.

Each command of the command line is a function, and each of its flags a keyword:

>>> import taktnet
>>> cell = taktnet.Cell([[100, 10, 10], [10, 10, 100], [30, 60, 20]], travel=2)
>>> best = taktnet.optimize(cell, time_limit=2)
>>> best.status
'optimal'
"""

from ._arguments import InputWarning
from ._commands import advise, analyze, export, generate, optimize, reproduce, simulate, validate
from ._models import Cell, Net, read
from ._native import VERSION as __version__
from ._native import InputError
from ._oracle import Oracle
from ._results import Advised, Analyzed, Optimized, Reproduced, Result, Simulated, Validated

__all__ = [
    "Advised",
    "Analyzed",
    "Cell",
    "InputError",
    "InputWarning",
    "Net",
    "Optimized",
    "Oracle",
    "Reproduced",
    "Result",
    "Simulated",
    "Validated",
    "__version__",
    "advise",
    "analyze",
    "export",
    "generate",
    "optimize",
    "read",
    "reproduce",
    "simulate",
    "validate",
]
