"""Points of any source, as one array."""

import operator
from typing import Any, Optional

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _core
from ._settings import Int, Seed, Setting, as_text, either, whole_seed
from ._tables import SourceLike, as_table, search_ahead

_BLOCK_VALUES = 2**21


def draw_settings(source: _core.Source, seed: int, scramble: bool, randomize: Optional[str],
                  more: dict[str, Setting]) -> dict[str, str]:
    """With the randomization that the manual recommends, unless another is asked for."""
    if not scramble and randomize is not None:
        raise ValueError("scramble=False is randomize='none'; give one of them")
    text = as_text({"randomize": randomize or ("recommended" if scramble else "none"), **more})
    if text["randomize"] != "none" or source.is_random or "pad" in text or "supercube" in text:
        text["seed"] = str(seed)
    return text


def block_rows(draw: _core.Draw) -> int:
    """So many points at a time keep the memory small."""
    return max(_BLOCK_VALUES // draw.dimensions, 1)


def points(source: SourceLike = "sobol:tuned", n: Setting = None, d: Optional[Int] = None, *, points: Setting = None,
           dimensions: Optional[Int] = None, seed: Seed = None, rng: Seed = None, scramble: bool = True,
           randomize: Optional[str] = None, normal: bool = False, lower: Setting = None, upper: Setting = None,
           dtype: DTypeLike = "float64", workers: Optional[Int] = 1, replicates: Optional[Int] = None,
           progress: bool = True, **settings: Setting) -> NDArray[Any]:
    """Returns n points in d dimensions, one in each row. The source need not be a sequence.

    The points are randomized as by Engine. `normal=True` maps each coordinate to a standard normal variable. `lower`
    and `upper`, each a number or one for each coordinate, scale them to a box. With `dtype="float32"` no point is
    rounded up to 1, nor to `upper`. Further settings are flags of `cbsearch points`, such as `start` or `tent`.

    `replicates=R` gives R independent randomizations, in an array of shape (R, n, d). The first is what the seed gives
    alone.

    >>> x = cbsearch.points("sobol:tuned", 256, 2, rng=1, lower=[0, -1], upper=[10, 1])
    >>> x.shape, round(float(x[:, 0].mean()), 2)
    ((256, 2), 5.0)
    """
    kind = np.dtype(dtype)
    if kind not in (np.float32, np.float64):
        raise ValueError(f"dtype must be float64 or float32, not {kind}")
    opened = as_table(source)._source
    asked = {"dimensions": either(d=d, dimensions=dimensions), "points": either(n=n, points=points),
             "normal": normal or None, "lower": lower, "upper": upper, **settings}
    if replicates is not None and operator.index(replicates) < 1:
        raise ValueError(f"replicates must be at least 1, not {replicates}")
    text = draw_settings(opened, whole_seed(either(seed=seed, rng=rng)), scramble, randomize, asked)
    search_ahead(opened, text, progress, kind.itemsize * int(replicates or 1))
    draw = opened.draw(text, True)
    workers = 1 if workers is None else int(workers)
    is_plain = kind == np.float64 and lower is None and upper is None
    if replicates is None and is_plain:
        return draw.rows(draw.first, draw.count, workers)
    rows = np.empty((1 if replicates is None else int(replicates), draw.count, draw.dimensions), kind)
    for number, own in enumerate(rows):
        _fill(own, draw.replicate(number) if number > 0 else draw, workers)
    if not normal and not is_plain:
        np.minimum(rows, np.nextafter(bounds(upper, 1).astype(kind), np.array(-np.inf, kind)), out=rows)
    return rows.reshape(rows.shape[1:]) if replicates is None else rows


def _fill(rows: NDArray[Any], draw: _core.Draw, workers: int) -> None:
    if draw.count != len(rows):
        raise ValueError("map='drop' keeps another number of points in each replicate; choose another map")
    for begin in range(0, draw.count, block_rows(draw)):
        block = rows[begin:begin + block_rows(draw)]
        block[:] = draw.rows(draw.first + begin, len(block), workers)


def design(n: Setting = None, d: Optional[Int] = None, **options: Any) -> NDArray[Any]:
    """Returns n points in d dimensions that are searched for exactly this n and d, one in each row.

    They are a lattice under a random shift and the tent map, and always a Latin hypercube. A mean over them is an
    unbiased estimate. The options are those of `points`, such as `rng`, `normal`, `lower`, `upper` and `replicates`.
    The latest searches are remembered, so a second call with the same n and d only draws.

    >>> x = cbsearch.design(10, 3, rng=1)
    >>> np.sort((10 * x[:, 2]).astype(int)).tolist()
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]
    >>> cbsearch.design(500, 6, replicates=20, normal=True).shape
    (20, 500, 6)
    """
    return points("design", n, d, **options)


def bounds(given: Setting, usual: float) -> NDArray[np.float64]:
    return np.array(as_text({"bounds": given}).get("bounds", str(usual)).replace(",", " ").split(), dtype=float)
