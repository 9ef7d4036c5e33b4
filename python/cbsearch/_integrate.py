"""The integral of the user's own function."""

import math
from typing import Any, Callable, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from . import _core
from ._points import block_rows, bounds, draw_settings
from ._progress import Progress
from ._settings import Seed, Setting, either, warn, whole_seed
from ._tables import SourceLike, as_table, tables

Function = Callable[[NDArray[np.float64]], ArrayLike]
_FIRST_POINTS = 256


class _Pair(NamedTuple):
    estimate: Any
    standard_error: Any


class Estimate(_Pair):
    """The mean of the replicates' estimates and its standard error, as a pair. Each has the shape of one value.

    `points` is the n of each of the `replicates`. `converged` is False only if a tolerance was not met.
    """

    points = 0
    replicates = 0
    converged = True

    def __repr__(self) -> str:
        return (f"Estimate(estimate={self.estimate!r}, standard_error={self.standard_error!r}, points={self.points}, "
                f"replicates={self.replicates}{'' if self.converged else ', converged=False'})")


def _values(function: Function, rows: NDArray[np.float64]) -> NDArray[Any]:
    values = np.asarray(function(rows))
    values = values.astype(complex if np.iscomplexobj(values) else float, copy=False)
    if values.shape[:1] != (len(rows),):
        raise ValueError(f"the function should return one finite value, or one array, for each of the {len(rows)} rows "
                         f"that it is given, and returned the shape {values.shape}")
    finite = np.isfinite(values).reshape(len(rows), -1).all(axis=1)
    if not finite.all():
        row = int(np.argmin(finite))
        raise ValueError(f"the function should return one finite value for each point, and gave {values[row]} at the "
                         f"point {np.array2string(rows[row], separator=', ', threshold=40, precision=17)}")
    return values[:, 0] if values.shape[1:] == (1,) else values


class _Replicate:
    """The sums over the first points of one randomization."""

    def __init__(self, source: _core.Source, settings: dict[str, str]) -> None:
        self._source, self._settings = source, settings
        self._sums: list[Any] = []
        self.count = 0

    def draw(self, points: Optional[int], warns: bool = False) -> _core.Draw:
        return self._source.draw({**self._settings, "points": str(points)} if points else self._settings, warns)

    def extend(self, function: Function, points: int, show: Callable[[float], None]) -> None:
        draw, begun = self.draw(points), self.count
        while self.count < points:
            rows = draw.rows(draw.first + self.count, min(block_rows(draw), points - self.count), 1)
            # Along the last axis, NumPy adds pairwise.
            self._sums.append(np.ascontiguousarray(np.moveaxis(_values(function, rows), 0, -1)).sum(axis=-1))
            self.count += len(rows)
            show((self.count - begun) / (points - begun))

    def mean(self) -> Any:
        sums = np.array(self._sums)
        return (math.fsum(sums) if sums.ndim == 1 and sums.dtype == float else sums.sum(axis=0)) / self.count


def _estimate(replicates: list[_Replicate], volume: float) -> Estimate:
    means = np.array([replicate.mean() for replicate in replicates]) * volume
    pair = np.mean(means, axis=0), np.std(means, axis=0, ddof=1) / math.sqrt(len(means))
    found = Estimate(*(value.item() if means.ndim == 1 else value for value in pair))
    found.points, found.replicates = replicates[0].count, len(replicates)
    return found


def integrate(function: Function, source: SourceLike = "sobol:gain", *, d: Optional[int] = None, n: Setting = None,
              dimensions: Optional[int] = None, points: Setting = None, abs_tol: Optional[float] = None,
              rel_tol: Optional[float] = None, budget: int = 2**26, confidence: float = 0.99, replicates: int = 16,
              seed: Seed = None, rng: Seed = None, randomize: Optional[str] = None, normal: bool = False,
              lower: Setting = None, upper: Setting = None, progress: bool = True, **settings: Setting) -> Estimate:
    """Estimates an integral over the unit cube, from independently randomized copies of a point set.

    `function` takes an array of shape (m, d) and returns its m values, which may be complex, or arrays. It gets the
    points in blocks, so memory stays small. `lower` and `upper` make the domain a box, and `normal=True` gives the
    expectation under independent standard normal inputs. The source is randomized as by Engine.

    Without a tolerance, each replicate has `n` points. With `abs_tol` or `rel_tol`, n is only the start: it doubles,
    keeping the points so far, until Student's interval at this `confidence` is within either tolerance, in every
    component. If that would take more than `budget` evaluations in all, or more points than the source has, there is a
    warning, and the result has `converged` False.
    """
    opened = as_table(source)._source
    has_tolerance = abs_tol is not None or rel_tol is not None
    _check_tolerance(opened, settings, abs_tol, rel_tol, confidence)
    d, n = either(d=d, dimensions=dimensions), either(n=n, points=points)
    if n is None and has_tolerance:
        n = min(_FIRST_POINTS, 2**max((int(budget) // max(replicates, 1)).bit_length() - 1, 0))
    if d is None and opened.name in tables():
        warn(f"d is not given, so the function gets all {opened.defaults['dimensions']} dimensions of {opened.name}; "
             "give d".encode())
    text = draw_settings(opened, 0, True, randomize, {"dimensions": d, "points": n, "normal": normal or None,
                                                      "lower": lower, "upper": upper, **settings})
    if replicates < 2 or (text["randomize"] == "none" and not opened.is_random):
        raise ValueError("a standard error needs at least 2 replicates, and a randomization")
    seeds = np.random.SeedSequence(whole_seed(either(seed=seed, rng=rng))).generate_state(replicates, "u8")
    copies = [_Replicate(opened, {**text, "seed": str(own)}) for own in seeds]
    first = copies[0].draw(None, warns=True)
    volume = float(np.prod(np.broadcast_to(bounds(upper, 1) - bounds(lower, 0), first.dimensions)))
    width = special.stdtrit(replicates - 1, (1 + confidence) / 2)
    count, overreached = first.count, False
    with Progress(progress) as shown:
        while True:
            for number, replicate in enumerate(copies):
                replicate.extend(function, count, lambda part: shown(f"integrating, n = {count}",
                                                                     (number + part) / replicates))
            found = _estimate(copies, volume)
            error = width * found.standard_error
            if not has_tolerance or np.all(error <= np.maximum(abs_tol or 0, (rel_tol or 0) * abs(found.estimate))):
                return found
            count *= 2
            if limit := _limit(copies[0], count, int(budget) // replicates):
                warn(f"the tolerance is not met: with {replicates} replicates of {found.points} points the error may "
                     f"be {np.max(error):.2g}, and {limit}".encode())
                found.converged = False
                return found
            overreached = overreached or first.warn_of_overreach(first.first + count)


def _check_tolerance(source: _core.Source, settings: dict[str, Setting], abs_tol: Optional[float],
                     rel_tol: Optional[float], confidence: float) -> None:
    given = [tolerance for tolerance in (abs_tol, rel_tol) if tolerance is not None]
    if given and not (all(tolerance >= 0 for tolerance in given) and max(given) > 0):
        raise ValueError("abs_tol and rel_tol must not be negative, and one must be above 0")
    if not 0 < confidence < 1:
        raise ValueError(f"confidence must be between 0 and 1, not {confidence}")
    if given and (not source.is_sequence or settings.keys() & {"fold", "supercube", "map"}):
        raise ValueError(f"a tolerance needs a sequence, and the points of {source.name} depend on their number, at "
                         "least with these settings; give n in its place")


def _limit(replicate: _Replicate, count: int, affordable: int) -> Optional[str]:
    """Why a replicate cannot have so many points."""
    if count > affordable:
        return "the budget allows no more; raise it, or the tolerance"
    try:
        replicate.draw(count)
    except ValueError:
        return "the source has no more; take a longer one, or raise the tolerance"
    return None
