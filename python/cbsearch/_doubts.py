"""What the spread of a few replicates cannot show: a jump that all of them miss alike, or mass that none has met.

After N evaluations, a part of the cube of volume c / N has been missed with the probability exp(-c). The function's
values say how much such a part could hold, and that is a floor under any error that is claimed.
"""

import math
from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
# The values at each end from which a tail is judged. Hill's estimate of its index is then good to an eighth.
_TAIL = 64
# A tail of index 1/2 has no variance. Smooth bounded functions stay below 1/3, but for narrow peaks.
_LIGHT_INDEX, _HEAVY_INDEX = 1 / 3, 1 / 2
_FEW_HITS = 8
# A gap in the values is a jump if it is so many times as wide as the runs of values on both its sides.
_RUN, _ISOLATION = 32, 4
_MOST_SAMPLED, _MOST_SAMPLED_IN_ALL = 2**13, 2**21


class Doubt(NamedTuple):
    """For each component of the value: how large the error may be, and whether the standard error is then no guide."""

    floor: Reals
    is_grave: NDArray[np.bool_]
    cause: str
    remedy: str


def _parts(values: NDArray[Any]) -> Reals:
    """A column for each component, or for its real and its imaginary part."""
    return np.ascontiguousarray(values).reshape(len(values), -1).view(np.float64)


class Values:
    """What is remembered of the function's values: both ends of their order, and the first few of each replicate."""

    def __init__(self, replicates: int) -> None:
        self._replicates = replicates
        self._samples: list[Reals] = []
        self._ends: Optional[Reals] = None
        self.is_boolean = True
        self.count = 0

    def begin_round(self) -> None:
        """Jumps are sought in the latest round, since the first may have been too short to show them."""
        self._samples = []

    def add(self, values: NDArray[Any], is_boolean: bool, is_first: bool) -> None:
        parts = _parts(values)
        self.count += len(parts)
        self.is_boolean &= is_boolean
        if is_first:
            most = min(_MOST_SAMPLED, _MOST_SAMPLED_IN_ALL // max(parts.shape[1], 1)) // self._replicates
            self._samples.append(parts[:max(most, 1)].copy())
        if self._ends is not None:
            if len(self._ends) == 2 * _TAIL:
                parts = parts[((parts < self._ends[_TAIL - 1]) | (parts > self._ends[_TAIL])).any(axis=1)]
            parts = np.concatenate([self._ends, parts])
        parts = np.sort(parts, axis=0)
        self._ends = parts if len(parts) <= 2 * _TAIL else np.concatenate([parts[:_TAIL], parts[-_TAIL:]])

    def _unseen(self, mean: NDArray[Any]) -> NDArray[np.bool_]:
        """The components that have been 0 at every point, or that are an event which has always happened."""
        assert self._ends is not None
        constant = (self._ends[0] == self._ends[-1]) & (self.is_boolean | (self._ends[0] == 0))
        return np.asarray(constant.reshape(mean.size, -1).all(axis=1).reshape(mean.shape))

    def doubts(self, mean: NDArray[Any], standard_error: NDArray[Any], confidence: float) -> list[Doubt]:
        """The mean and its standard error are those of the values themselves, not times a volume.

        The first doubt is about components that have shown nothing. Only an event's unseen values have a known size.
        """
        def by_component(parts: Reals) -> Reals:
            return np.asarray(parts.reshape(mean.size, -1).max(axis=1).reshape(mean.shape))

        missed = 1 - math.log1p(-confidence)
        with np.errstate(all="ignore"):
            index, tail = map(by_component, self._tails(_parts(mean[None])[0], missed))
            jump = by_component(self._find_jumps()) * (missed / self.count)
        unseen = self._unseen(mean)
        return [
            Doubt(np.where(unseen, missed / self.count if self.is_boolean else np.inf, 0), unseen,
                  f"the function had the same value at all {self.count} points, as a rare event would",
                  "raise n, or shift the inputs towards the event and weight the values (importance sampling)"),
            Doubt(tail, (index > _HEAVY_INDEX) & (tail > standard_error),
                  "the mean rests on a few points, as under a rare event, a narrow peak or a heavy tail",
                  "raise n, or change the variables so that more points fall there (importance sampling)"),
            Doubt(jump, jump > 8 * standard_error,
                  "the function jumps, and the replicates tie in their count of the points on either side",
                  "raise n or replicates, or integrate each side of the jump by itself")]

    def _tails(self, mean: Reals, missed: float) -> tuple[Reals, Reals]:
        """The index of the heavier tail, by Hill (1975), and what a Pareto tail like it holds in the missed part."""
        assert self._ends is not None
        k = min(_TAIL, self.count // 16)
        if k < 8:
            return np.zeros_like(mean), np.zeros_like(mean)
        largest = np.sort(abs(np.concatenate([self._ends[:k], self._ends[-k:]]) - mean), axis=0)[-k:]
        index = np.nan_to_num(np.log(largest[1:] / largest[0]).mean(axis=0))
        # The runs that stop early are those whose index came out low, so it is raised by its standard error.
        high = index * (1 + k**-0.5)
        excess = np.where(high < 1, largest[0] * (k / missed)**high * high / (1 - high), np.inf)
        excess[index <= _LIGHT_INDEX] = 0
        # The few values that differ from all the others may be the smallest that the event has.
        hits = (self._ends != self._ends[k - 1]).sum(axis=0)
        is_rare = (self._ends[k - 1] == self._ends[-k]) & (hits > 0) & (not self.is_boolean)
        excess = np.where(is_rare, largest[-1] * (1 + _FEW_HITS / hits), excess)
        # A function that is constant but for its roundings has no tail.
        is_varied = largest[-1] > 2**-40 * abs(mean)
        return np.where(is_rare, 1, index) * is_varied, np.where(is_varied, excess * (missed / self.count), 0)

    def _find_jumps(self) -> Reals:
        """The values of a continuous function fill an interval, and those of two replicates differ."""
        pooled = np.sort(np.concatenate(self._samples), axis=0)
        gaps = np.diff(pooled, axis=0)
        jumps = np.zeros(pooled.shape[1])
        if len(pooled) > 2 * _RUN + 1:
            # The far side of a rare jump may be among the ends alone.
            assert self._ends is not None
            known = np.sort(np.concatenate([pooled, self._ends]), axis=0)
            runs, inner = known[_RUN:] - known[:-_RUN], np.diff(known, axis=0)[_RUN:-_RUN]
            jumps = (inner * (inner > _ISOLATION * np.maximum(runs[:-_RUN - 1], runs[_RUN + 1:]))).max(axis=0)
        distinct = 1 + (gaps > 0).sum(axis=0)
        apart = sum(1 + (np.diff(np.sort(own, axis=0), axis=0) > 0).sum(axis=0) for own in self._samples)
        for part in np.flatnonzero((distinct > 1) & (distinct < 0.6 * apart)):
            jumps[part] = max(jumps[part], np.median(gaps[gaps[:, part] > 0, part]))
        return np.asarray(jumps * (jumps > 2**-40 * abs(pooled).max(axis=0)))
