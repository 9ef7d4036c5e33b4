"""The mean of the user's own function."""

import math
from typing import Callable, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._engine import Seed, draw_settings, whole_seed
from ._progress import Progress
from ._settings import Setting
from ._tables import SourceLike, as_table

_BLOCK_VALUES = 2**21


class Estimate(NamedTuple):
    """The mean of the replicates' estimates, and its standard error."""

    estimate: float
    standard_error: float


def integrate(function: Callable[[NDArray[np.float64]], ArrayLike], source: SourceLike = "sobol:gain", *,
              dimensions: Optional[int] = None, points: int, replicates: int = 16, seed: Seed = None,
              randomize: Optional[str] = None, tent: Optional[bool] = None, progress: bool = True,
              **settings: Setting) -> Estimate:
    """Estimates the mean of a function over the unit cube, from independently randomized copies of a point set.

    `function` takes an array of shape (m, dimensions) and returns its m values. It gets the points in blocks, so memory
    stays small. The source need not be a sequence, and is randomized as by Engine.
    """
    opened = as_table(source)._source
    text = draw_settings(opened, dimensions, randomize, tent, {"points": points, **settings})
    if replicates < 2 or (text["randomize"] == "none" and opened.randomization != "none"):
        raise ValueError("a standard error needs at least 2 replicates, and a randomization")
    first, count = int(text.get("start", 0)), int(points)
    estimates = []
    with Progress(progress) as shown:
        for replicate, own_seed in enumerate(np.random.SeedSequence(whole_seed(seed)).generate_state(replicates, "u8")):
            draw = opened.draw({**text, "seed": str(own_seed)})
            block = max(_BLOCK_VALUES // draw.dimensions, 1)
            sums = []
            for begin in range(0, count, block):
                rows = draw.rows(first + begin, min(block, count - begin), 1)
                values = np.asarray(function(rows), dtype=float)
                if values.shape not in ((len(rows),), (len(rows), 1)) or not np.isfinite(values).all():
                    raise ValueError(f"the function should return one finite value for each of the {len(rows)} rows "
                                     f"that it is given, and returned the shape {values.shape}, or values that are not")
                sums.append(float(values.sum()))
                shown("integrating", (replicate + (begin + len(rows)) / count) / replicates)
            estimates.append(math.fsum(sums) / count)
    return Estimate(float(np.mean(estimates)), float(np.std(estimates, ddof=1)) / math.sqrt(replicates))
