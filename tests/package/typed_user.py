"""mypy checks this, as it would a user's program."""

import numpy as np
from numpy.typing import NDArray

import cbsearch
from cbsearch import qmc


def drawn(d: np.int64) -> NDArray[np.float64]:
    return qmc.Sobol(d).random(np.int32(8), workers=None)


def listed(n: np.int64) -> NDArray[np.float64]:
    return cbsearch.points("halton", n, np.int64(2))
