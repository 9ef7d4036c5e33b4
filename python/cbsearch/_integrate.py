"""The integral of the user's own function."""

import math
from typing import Any, Callable, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray
from scipy import special

from . import _core
from ._doubts import Doubt, Values
from ._function import Function, checked, unit_of
from ._points import block_rows, bounds, draw_settings
from ._progress import Progress
from ._rotation import Pilot, pilot_beside, pilot_within
from ._settings import Int, Seed, Setting, as_text, either, warn, whole_seed
from ._tables import SourceLike, as_table, search_ahead, tables

_FIRST_POINTS = 256
# A function that has only been 0 may be just that, so the search for its event is given up here.
_MOST_VAIN_EVALUATIONS = 2**20
# Nobody has asked for the memory and the time that the search of a larger design takes.
_MOST_UNASKED_POINTS = 2**22


class _Pair(NamedTuple):
    estimate: Any
    standard_error: Any


class Estimate(_Pair):
    """The mean of the replicates' estimates and its standard error, as a pair. Each has the shape of one value.

    `points` is the n of each of the `replicates`. `converged` is False only if a tolerance was given, and could not be
    shown to hold. `evaluations` counts the points at which the function was called, those of a pilot too, and `rotated`
    says whether the inputs were rotated.

    >>> found = cbsearch.integrate(lambda u: u[:, 0], "sobol:tuned", d=1, n=256, rng=1)
    >>> estimate, standard_error = found
    >>> round(estimate, 4), found.evaluations
    (0.5, 4096)
    """

    points = 0
    replicates = 0
    converged = True
    evaluations = 0
    rotated = False

    def __repr__(self) -> str:
        return (f"Estimate(estimate={self.estimate!r}, standard_error={self.standard_error!r}, points={self.points}, "
                f"replicates={self.replicates}{'' if self.converged else ', converged=False'}"
                f"{', rotated=True' if self.rotated else ''})")


class _Replicate:
    """The sums over the first points of one randomization."""

    def __init__(self, source: _core.Source, settings: dict[str, str]) -> None:
        self._source, self._settings = source, settings
        self.forget()

    def forget(self) -> None:
        self._sums: list[tuple[Any, Any]] = []
        self.count = 0

    def draw(self, points: Optional[int], warns: bool = False, progress: bool = False) -> _core.Draw:
        settings = {**self._settings, "points": str(points)} if points else self._settings
        search_ahead(self._source, settings, progress)
        return self._source.draw(settings, warns)

    def extend(self, function: Function, points: int, seen: Values, show: Callable[[float], None]) -> None:
        draw, begun = self.draw(points), self.count
        while self.count < points:
            rows = draw.rows(draw.first + self.count, min(block_rows(draw), points - self.count), 1)
            returned = np.asarray(function(rows))
            values = checked(returned, rows)
            seen.add(values, returned.dtype == bool, self.count == begun)
            unit = unit_of(values)
            # Along the last axis, NumPy adds pairwise.
            self._sums.append((np.ascontiguousarray(np.moveaxis(values / unit, 0, -1)).sum(axis=-1), unit))
            self.count += len(rows)
            show((self.count - begun) / (points - begun))

    def mean(self) -> Any:
        sums, units = map(np.array, zip(*self._sums))
        unit = (units * (sums != 0)).max(axis=0)
        sums = sums * (units / np.maximum(units, unit))
        return (math.fsum(sums) if sums.ndim == 1 and sums.dtype == float else sums.sum(axis=0)) / self.count * unit


def _mean_and_error(means: NDArray[Any]) -> tuple[NDArray[Any], NDArray[np.float64]]:
    unit = unit_of(means)
    return (np.asarray(np.mean(means / unit, axis=0) * unit),
            np.asarray(np.std(means / unit, axis=0, ddof=1) / math.sqrt(len(means)) * unit))


def _default_source(is_seeded: bool, randomize: Optional[str], plain_size: Setting) -> str:
    """Only numbers that nobody can repeat are free to come from a better source. `plain_size` is the n of a call that
    asks for nothing which needs a sequence."""
    if is_seeded:
        warn(b"a seeded call without a source keeps its numbers, from sobol:gain; for a much smaller error, give the "
             b"source 'sobol:tuned'")
    if is_seeded or randomize is not None:
        return "sobol:gain"
    if plain_size is None:
        return "sobol:tuned"
    count = as_table("sobol")._source.draw(as_text({"dimensions": 1, "points": plain_size}), False).count
    return "design" if count & (count - 1) and count <= _MOST_UNASKED_POINTS else "sobol:tuned"


def integrate(function: Function, source: Optional[SourceLike] = None, *, d: Optional[Int] = None, n: Setting = None,
              dimensions: Optional[Int] = None, points: Setting = None, abs_tol: Optional[float] = None,
              rel_tol: Optional[float] = None, budget: Int = 2**26, confidence: float = 0.99, replicates: Int = 16,
              seed: Seed = None, rng: Seed = None, randomize: Optional[str] = None, normal: bool = False,
              lower: Setting = None, upper: Setting = None, rotate: bool = False, progress: bool = True,
              **settings: Setting) -> Estimate:
    """Estimates an integral over the unit cube, from independently randomized copies of a point set.

    `function` takes an array of shape (m, d) and returns its m values, which may be complex, or arrays. It gets the
    points in blocks, so memory stays small. `lower` and `upper` make the domain a box, and `normal=True` gives the
    expectation under independent standard normal inputs. The source is randomized as by Engine. It defaults to
    "sobol:tuned", or to "design" where n is no power of 2, but to "sobol:gain" in a call with a seed or a
    randomization.

    Without a tolerance, each replicate has `n` points. With `abs_tol` or `rel_tol`, n is only the start: it doubles,
    keeping the points so far, until Student's interval at this `confidence` is within either tolerance, in every
    component. If that would take more than `budget` evaluations in all, or more points than the source has, there is a
    warning, and the result has `converged` False. A design is no sequence, so it is searched again at each n, and its
    earlier points are dropped.

    The standard error is no guide if the replicates tie on a jump, or if the mean rests on a few points. Then a
    tolerance takes more points, and a plain `n` gets a warning.

    With `normal=True`, `rotate=True` first spends up to a quarter more evaluations on a pilot, as `rotation` does. It
    counts against `budget`. The inputs are rotated only if the pilot shows a clear gain.

    >>> found = cbsearch.integrate(lambda u: np.exp(u.sum(axis=1)), "sobol:tuned", d=3, abs_tol=1e-4, rng=1)
    >>> round(found.estimate, 3), round((np.e - 1)**3, 3), found.converged
    (5.073, 5.073, True)
    >>> def call(z):
    ...     return np.maximum(z.sum(axis=1) / 5, 0)
    >>> found = cbsearch.integrate(call, "design", d=25, n=1000, normal=True, rotate=True, rng=1)
    >>> round(found.estimate, 3), found.rotated
    (0.399, True)
    """
    d, n, given_seed = either(d=d, dimensions=dimensions), either(n=n, points=points), either(seed=seed, rng=rng)
    replicates, budget = int(replicates), int(budget)
    has_tolerance = abs_tol is not None or rel_tol is not None
    if source is None:
        source = _default_source(given_seed is not None, randomize, None if has_tolerance or settings or not d else n)
    opened = as_table(source)._source
    _check_tolerance(opened, settings, abs_tol, rel_tol, confidence)
    if rotate and not normal:
        raise ValueError("rotate=True needs normal=True, since only independent standard normal inputs keep their "
                         "distribution under a rotation")
    if n is None and has_tolerance:
        left = budget - pilot_within(budget) if rotate else budget
        n = min(_FIRST_POINTS, 2**max((left // max(replicates, 1)).bit_length() - 1, 0))
    if d is None and opened.name in tables():
        warn(f"d is not given, so the function gets all {opened.defaults['dimensions']} dimensions of {opened.name}; "
             "give d".encode())
    text = draw_settings(opened, 0, True, randomize, {"dimensions": d, "points": n, "normal": normal or None,
                                                      "lower": lower, "upper": upper, **settings})
    if replicates < 2 or (text["randomize"] == "none" and not opened.is_random):
        raise ValueError("a standard error needs at least 2 replicates, and a randomization")
    *seeds, pilot_seed = np.random.SeedSequence(whole_seed(given_seed)).generate_state(replicates + 1, "u8")
    copies = [_Replicate(opened, {**text, "seed": str(own)}) for own in seeds]
    # Under a tolerance, only the last n is worth a warning.
    first = copies[0].draw(None, warns=not has_tolerance, progress=progress)
    volume = float(np.prod(np.broadcast_to(bounds(upper, 1) - bounds(lower, 0), first.dimensions)))
    width = special.stdtrit(replicates - 1, (1 + confidence) / 2)
    count, seen = first.count, Values(replicates)
    # Those of the pilot, and of designs that were too small.
    spent, is_rotated = 0, False
    with Progress(progress) as shown:
        if rotate:
            allotted = pilot_within(budget, count * replicates) if has_tolerance else pilot_beside(count * replicates)
            pilot = Pilot(function, first.dimensions, allotted, int(pilot_seed), lambda part: shown("rotating", part))
            is_rotated = pilot.gains_clearly()
            spent = pilot.evaluations
            function = pilot.rotated if is_rotated else function
        while True:
            seen.begin_round()
            for number, replicate in enumerate(copies):
                replicate.extend(function, count, seen,
                                 lambda part: shown(f"integrating, n = {count}", (number + part) / len(copies)))
            means = np.array([replicate.mean() for replicate in copies])
            found = Estimate(*(own.item() if means.ndim == 1 else own for own in _mean_and_error(means * volume)))
            found.points, found.replicates = count, replicates
            found.evaluations, found.rotated = spent + count * replicates, is_rotated
            doubts = seen.doubts(*_mean_and_error(means), confidence)
            if not has_tolerance:
                if grave := next((doubt for doubt in doubts if doubt.is_grave.any()), None):
                    warn(f"the standard error is no guide: {grave.cause}; {grave.remedy}".encode())
                return found
            allowed = np.maximum(abs_tol or 0, (rel_tol or 0) * abs(found.estimate))
            error, doubt = _shortfall(width * found.standard_error, allowed, doubts, volume)
            if error == 0:
                break
            is_vain = doubt is doubts[0] and not seen.is_boolean and seen.count >= _MOST_VAIN_EVALUATIONS
            if opened.name == "design":
                spent += count * replicates
            affordable = (budget - spent) // replicates
            if limit := "more seem vain" if is_vain else _limit(copies[0], 2 * count, affordable, progress):
                size = "of any size" if math.isinf(error) else f"{error:.2g}"
                warn((f"the tolerance is not met: with {replicates} replicates of {count} points the error may be "
                      f"{size}, and {limit}" + (f". The cause is that {doubt.cause}; {doubt.remedy}" if doubt else "")
                      ).encode())
                found.converged = False
                break
            count *= 2
            if opened.name == "design":
                seen = Values(replicates)
                for replicate in copies:
                    replicate.forget()
    copies[0].draw(count, warns=True)
    return found


def _shortfall(half_width: Any, allowed: Any, doubts: list[Doubt], volume: float) -> tuple[float, Optional[Doubt]]:
    """The largest error that may pass its tolerance, or 0, and any doubt that it comes from."""
    errors = [np.max(np.where(error > allowed, error, 0), initial=0)
              for error in (half_width, *(doubt.floor * volume for doubt in doubts))]
    # More points may yet be needed for another component, whatever the one that has shown nothing.
    worst = max(range(len(errors)), key=lambda k: (errors[k] > 0 and k != 1, errors[k]))
    return float(errors[worst]), doubts[worst - 1] if worst > 0 and errors[worst] > 0 else None


def _check_tolerance(source: _core.Source, settings: dict[str, Setting], abs_tol: Optional[float],
                     rel_tol: Optional[float], confidence: float) -> None:
    if habits := sorted(settings.keys() & {"tol", "tolerance", "atol", "rtol", "epsabs", "epsrel"}):
        raise ValueError(f"integrate has no {habits[0]}; give an absolute tolerance as abs_tol, or a relative one as "
                         "rel_tol")
    given = [tolerance for tolerance in (abs_tol, rel_tol) if tolerance is not None]
    if given and not (all(tolerance >= 0 for tolerance in given) and max(given) > 0):
        raise ValueError("abs_tol and rel_tol must not be negative, and one must be above 0")
    if not 0 < confidence < 1:
        raise ValueError(f"confidence must be between 0 and 1, not {confidence}")
    can_grow = source.is_sequence or source.name == "design"
    if given and (not can_grow or settings.keys() & {"fold", "supercube", "map"}):
        raise ValueError(f"a tolerance needs a sequence, and the points of {source.name} depend on their number, at "
                         "least with these settings; give n in its place")


def _limit(replicate: _Replicate, count: int, affordable: int, progress: bool) -> Optional[str]:
    """Why a replicate cannot have so many points."""
    if count > affordable:
        return "the budget allows no more; raise it, or the tolerance"
    try:
        replicate.draw(count, progress=progress)
    except ValueError:
        return "the source has no more; take a longer one, or raise the tolerance"
    return None
