"""A rotation of standard normal inputs that turns a function's main direction into the first coordinate.

The idea is that of Imai and Tan (2006). The direction is that of the best function of one linear combination, as in
projection pursuit (Friedman and Stuetzle 1981), so it takes no gradient.
"""

import operator
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize, sparse

from ._function import Function, checked, unit_of
from ._points import block_rows, draw_settings
from ._settings import Int, Seed, either, whole_seed
from ._tables import as_table

Reals = NDArray[np.float64]
_REPLICATES = 16
# The real replicates have about so many times the points of the pilot's.
_GROWTH = 16
_FEWEST, _USUAL, _MOST = 256, 2**13, 2**15
# The pilot's ratio of variances has a standard error of about this factor.
_NOISE = 2
# A rotation is worth a try only if its ridge leaves at most this share of what a plain slope leaves.
_MOST_LEFT = 0.35
# The ridge is piecewise linear, with knots so far apart out to so many standard deviations.
_SPACING, _REACH = 0.25, 4


def pilot_beside(planned: int) -> int:
    """A quarter of the planned evaluations, so that a pilot in vain costs little."""
    return min(max(planned // 4, _FEWEST), _MOST)


def pilot_within(budget: int, reserved: int = 0) -> int:
    """Under a tolerance, which plans no number of evaluations."""
    size = min(_USUAL, budget // 4, budget - reserved)
    if size < _FEWEST:
        raise ValueError(f"a budget of {budget} leaves fewer than {_FEWEST} evaluations for the pilot of rotate=True; "
                         "raise it")
    return size


def _ridge(along: NDArray[Any], values: Reals) -> tuple[Reals, Reals]:
    """The best function of one coordinate: what it leaves of each value, and its slope there."""
    knots = round(2 * _REACH / _SPACING) + 1
    place = (along.astype(float) + _REACH) / _SPACING
    left = np.clip(place.astype(int), 0, knots - 2)
    hats = sparse.csr_matrix((np.c_[left + 1 - place, place - left].ravel(), np.c_[left, left + 1].ravel(),
                              np.arange(0, 2 * len(left) + 1, 2)), shape=(len(left), knots))
    # A slight stiffness carries it over knots that no point is near.
    bends = np.diff(np.eye(knots), 2, axis=0)
    heights = np.linalg.solve((hats.T @ hats).toarray() + bends.T @ bends, hats.T @ values)
    return values - hats @ heights, np.diff(heights, axis=0)[left] / _SPACING


def _misfit(direction: Reals, inputs: NDArray[np.float32], values: Reals) -> tuple[float, Reals]:
    """The logarithm of what the ridge along a direction leaves unexplained, and its gradient."""
    length = np.linalg.norm(direction)
    residuals, slopes = _ridge(inputs @ (direction / length).astype(np.float32), values)
    # This is the sum of their squares, with the price of the stiffness.
    misfit = (residuals * values).sum() + 1e-10 * values.size
    gradient = (((residuals * slopes).sum(axis=1) * (-2 / misfit)).astype(np.float32) @ inputs).astype(float)
    return float(np.log(misfit)), (gradient - direction * (gradient @ direction) / length**2) / length


def _main_direction(inputs: NDArray[np.float32], values: Reals) -> Optional[Reals]:
    """For values with the mean 0 and the variance 1 in each column. None if their slopes could be chance."""
    count, d = inputs.shape
    axes, sizes, _ = np.linalg.svd((inputs.T @ values.astype(np.float32)).astype(float) / count, full_matrices=False)
    if sizes[0]**2 * count < d + 3 * np.sqrt(2 * d):
        return None
    found = optimize.minimize(_misfit, axes[:, 0], (inputs, values), "L-BFGS-B", True, options={"maxfun": 100}).x
    return np.asarray(found / np.linalg.norm(found))


class Pilot:
    """Half of its evaluations find the direction. The other half try the rotation, at the same size."""

    def __init__(self, function: Function, d: int, size: int, seed: int, show: Callable[[float], None]) -> None:
        self._function, self._show, self._size = function, show, size
        self._points = 2**((size // (2 * _REPLICATES)).bit_length() - 1)
        self._replicates = size // (2 * self._points)
        source = as_table("sobol:tuned")._source
        if d > int(source.defaults["dimensions"]):
            source = as_table("latin-hypercube")._source
        self._draw = source.draw(
            draw_settings(source, seed, True, None, {"dimensions": d, "points": self._points, "normal": True}), False)
        self.evaluations = 0
        self.has_direction = False
        self._axis, self._normal = 0, np.zeros(d)

        inputs = np.empty((self._replicates * self._points, d), np.float32)
        values = self._values(function, 0, inputs)
        self._unit = unit_of(values)
        values /= self._unit
        self._varies = values.std(axis=0) > 2**-40
        values = values[:, self._varies]
        self._spread = values.std(axis=0)
        values = (values - values.mean(axis=0)) / self._spread
        direction = _main_direction(inputs, values) if values.size > 0 and d > 1 else None
        if direction is None:
            return
        self.has_direction = True
        # The nearest axis is reflected onto the direction, which leaves the coordinates that are not in it as they are.
        self._axis = int(np.argmax(abs(direction)))
        self._normal = direction * np.sign(direction[self._axis])
        self._normal[self._axis] += 1
        self._normal *= np.sqrt(2) / np.linalg.norm(self._normal)

        # Without a rotation, the points integrate a slope well, and any function of the nearest axis.
        along = (inputs @ direction.astype(np.float32)).astype(float)
        plain = _ridge(inputs[:, self._axis], np.c_[along, values])[0]
        plain = plain[:, 1:] - plain[:, :1] @ np.linalg.lstsq(plain[:, :1], plain[:, 1:], rcond=None)[0]
        self._most_left = _MOST_LEFT * (plain**2).mean() - 1e-8
        self._left = (_ridge(along, values)[0]**2).mean()
        self._plain_variances = self._variances(values, plain)

    def gains_clearly(self) -> bool:
        if not self.has_direction or self._left > self._most_left:
            return False
        ratios = self._tried_ratios()
        return bool(self._left < self._most_left and ratios.max() <= 1 and np.log(ratios).mean() < -np.log(_NOISE))

    def loses_clearly(self) -> bool:
        return not self.has_direction or bool(self._tried_ratios().max() > _NOISE)

    def rotate(self, rows: Reals) -> Reals:
        """In place."""
        rows[:, [0, self._axis]] = rows[:, [self._axis, 0]]
        rows -= np.outer(rows @ self._normal, self._normal)
        return rows

    def rotated(self, rows: Reals) -> ArrayLike:
        return self._function(self.rotate(rows))

    def _tried_ratios(self) -> Reals:
        """For each component that varies, its variance with the rotation over that without."""
        first = np.empty((self._replicates * self._points, 1), np.float32)
        values = (self._values(self.rotated, self._replicates, first) / self._unit)[:, self._varies] / self._spread
        residuals = _ridge(first[:, 0], values)[0]
        # In many dimensions the first points flatter the ridge that was fitted to them.
        self._left = (residuals**2).mean()
        return self._variances(values, residuals) / self._plain_variances

    def _values(self, function: Function, first: int, kept: NDArray[np.float32]) -> Reals:
        """A column for each component, or for its real and its imaginary part. It keeps the first inputs."""
        done = 0
        blocks: list[NDArray[Any]] = []
        for number in range(first, first + self._replicates):
            draw = self._draw.replicate(number + 1)
            for begin in range(0, self._points, block_rows(draw)):
                rows = draw.rows(begin, min(block_rows(draw), self._points - begin), 1)
                kept[done:done + len(rows)] = rows[:, :kept.shape[1]]
                done += len(rows)
                blocks.append(np.array(checked(np.asarray(function(rows)), rows)))
                self.evaluations += len(rows)
                self._show(self.evaluations / self._size)
        values = np.concatenate(blocks)
        return np.ascontiguousarray(values).reshape(len(values), -1).view(np.float64)

    def _variances(self, values: Reals, interactions: Reals) -> Reals:
        """At the size of the real replicates, up to a factor. Terms in one coordinate fall like n^-2, and the rest like
        n^-1."""
        rest, single = (part.reshape(self._replicates, self._points, -1).mean(axis=1).var(axis=0)
                        for part in (interactions, values - interactions))
        return np.asarray(rest + single / _GROWTH + 2**-100)


def rotation(function: Function, d: Int, n: Int = _USUAL, *, rng: Seed = None, seed: Seed = None) -> Reals:
    """Returns an orthogonal matrix q, whose first column is the direction in which the function varies most.

    `function` takes standard normal inputs, one point in each row, and is evaluated at up to n of them. Then
    `function(z @ q.T)` has the same expectation, and suits quasi-Monte Carlo points z better. If the function has
    no slope, or would clearly lose by the rotation, q is the identity.

    >>> q = cbsearch.rotation(lambda z: np.maximum(z @ [0.6, 0.0, 0.8] - 1, 0), 3, rng=1)
    >>> abs(q[:, 0]).round(2).tolist()
    [0.6, 0.0, 0.8]
    """
    d, n = operator.index(d), operator.index(n)
    if n < _FEWEST:
        raise ValueError(f"a rotation needs at least {_FEWEST} evaluations; raise n from {n}")
    # The same seed may yet be given to the points.
    own = np.random.SeedSequence(whole_seed(either(seed=seed, rng=rng)), spawn_key=(1,))
    pilot = Pilot(function, d, n, whole_seed(own), lambda part: None)
    return np.eye(d) if pilot.loses_clearly() else pilot.rotate(np.eye(d)).T
