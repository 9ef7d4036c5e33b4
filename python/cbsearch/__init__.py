"""Quasi-Monte Carlo points with searched parameters.

    x = cbsearch.design(1000, 8, rng=1)
    x = cbsearch.Sobol(8, rng=1).random(4096)
    table = cbsearch.search("halton", d=50, n=1000)

A source is what the command line takes: a published table, a named construction, or a file. Further keywords are its
long flags, with underscores for dashes. `d`, `n` and `rng` are the same as `dimensions`, `points` and `seed`. Bad input
raises ValueError.
"""

from . import _core, qmc
from ._drop_in import Halton, Lattice, Sobol
from ._engine import Engine
from ._integrate import Estimate, integrate
from ._measure import evaluate, report
from ._points import design, points
from ._rotation import rotation
from ._settings import InputWarning
from ._tables import Table, export, load, search, tables

__version__: str = _core.version
__all__ = ["Engine", "Estimate", "Halton", "InputWarning", "Lattice", "Sobol", "Table", "design", "evaluate",
           "export", "integrate", "load", "points", "qmc", "report", "rotation", "search", "tables"]
