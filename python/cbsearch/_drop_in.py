"""Engines with the signatures of scipy.stats.qmc, on the best table of each kind."""

import copy
import functools
import operator
from typing import Any, ClassVar, Optional, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from . import _core
from ._engine import TableEngine
from ._settings import Int, Seed, either, engine_seed, remembered, warn
from ._tables import Table

_Self = TypeVar("_Self", bound="_DropIn")


@functools.cache
def _table(name: str) -> Table:
    return Table(name)


class _DropIn(TableEngine):
    MAXDIM: ClassVar[int]
    maxn = 2**48
    bits: Optional[int] = None

    def _start(self, source: str, d: Int, scramble: bool, optimization: Optional[str], seed: Seed, rng: Seed) -> None:
        if not isinstance(d, (int, np.integer)) or isinstance(d, bool) or d < 0:
            raise ValueError("d must be a non-negative integer value")
        if d > self.MAXDIM:
            raise ValueError(f"Maximum supported dimensionality is {self.MAXDIM}.")
        d = int(d)
        self._seed = engine_seed(either(seed=seed, rng=rng), scramble or optimization is not None)
        self._table = _table(source)
        self._settings = {"dimensions": str(max(d, 1))}
        if scramble:
            self._settings.update(randomize="recommended", seed=str(self._seed))
        self.scramble = scramble
        self._init_quad: dict[str, Any] = {"d": d, "scramble": True, "optimization": optimization}
        if optimization is not None:
            qmc.QMCEngine.__init__(self, d, optimization=optimization, seed=np.random.default_rng(self._seed))
            return
        # SciPy's own start makes and copies a generator, which takes longer than most draws and is seldom used.
        self.d = d
        self.num_generated = 0
        self.optimization_method = self._optimization = None

    @remembered
    def rng_seed(self) -> np.random.Generator:
        return np.random.default_rng(self._seed)

    @remembered
    def rng(self) -> np.random.Generator:
        return copy.deepcopy(self.rng_seed)

    def reset(self: _Self) -> _Self:
        """Goes back to the first point."""
        self.__dict__.pop("rng", None)
        self.num_generated = self._skipped_to = 0
        return self

    def _random(self, n: Int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        total = self.num_generated + operator.index(n)
        if total > self.maxn and self.bits is not None:
            raise ValueError(f"At most 2**{self.bits}={self.maxn} distinct points can be generated. "
                             f"{self.num_generated} points have been previously generated, then: "
                             f"n={self.num_generated}+{n}={total}. Consider increasing `bits`.")
        return super()._random(n, workers=workers) if self.d > 0 else np.empty((int(n), 0))

    def __repr__(self) -> str:
        return (f"<cbsearch.{type(self).__name__} on {self._table._source.name!r}, d={self.d}, "
                f"scramble={self.scramble}, {self.num_generated} drawn>")


class Sobol(_DropIn, qmc.Sobol):  # type: ignore[misc]
    """scipy.stats.qmc.Sobol, on the table sobol:tuned under a random digital shift.

    `rng`, or `seed`, is what SciPy takes; a whole number gives the points of Engine("sobol:tuned", d, seed=...). There
    are at most 2^bits points. They have all the digits of a double unless `bits` is given, which cuts them to so many.
    `scramble=False` gives sobol:long in Gray-code order, which in 13 dimensions or fewer is exactly what SciPy gives.

    >>> x = cbsearch.Sobol(3, rng=1).random(1024)
    >>> x.shape, x.mean(axis=0).round(3).tolist()
    ((1024, 3), [0.5, 0.5, 0.5])
    """

    MAXDIM = 21201

    def __init__(self, d: Int, *, scramble: bool = True, bits: Optional[Int] = None, rng: Seed = None,
                 optimization: Optional[str] = None, seed: Seed = None) -> None:
        if bits is not None and not 0 < bits <= 64:
            raise ValueError("Maximum supported 'bits' is 64" if bits > 0 else "bits must be at least 1")
        self._start("sobol:tuned" if scramble else "sobol:long", d, scramble, optimization, seed, rng)
        self._init_quad["bits"] = self._digits = bits
        self.bits = 30 if bits is None else int(bits)
        self.maxn = 2**self.bits
        self.dtype_i = np.uint32 if self.bits <= 32 else np.uint64

    def _warn_of_imbalance(self, draw: _core.Draw, count: int) -> bool:
        """In SciPy's words, by which programs filter it."""
        if count & (count - 1):
            warn(f"The balance properties of Sobol' points require n to be a power of 2. With {count} points the error "
                 f"can be many times larger; take {1 << count.bit_length() - 1} or {1 << count.bit_length()}, or "
                 f"cbsearch.design({count}, {self.d})".encode())
        return count & (count - 1) != 0

    def _rows(self, first: int, count: int, workers: int) -> NDArray[np.float64]:
        rows = super()._rows(first, count, workers) if self.scramble else self._gray_rows(first, count, workers)
        if self._digits is not None and self._digits < 53:
            rows *= self.maxn
            np.floor(rows, out=rows)
            rows /= self.maxn
        return rows

    def _gray_rows(self, first: int, count: int, workers: int) -> NDArray[np.float64]:
        """The Gray code takes each aligned run of a power of 2 indices to another."""
        runs, end = [np.empty((0, self.d))], first + count
        while first < end:
            length = min(first & -first or end, 1 << (end - first).bit_length() - 1)
            codes = np.arange(first, first + length)
            codes ^= codes >> 1
            runs.append(super()._rows(int(codes[0]) // length * length, length, workers)[codes % length])
            first += length
        return np.concatenate(runs)


class Halton(_DropIn, qmc.Halton):  # type: ignore[misc]
    """scipy.stats.qmc.Halton, on the table halton:gain under a random scramble that keeps its factors.

    Past the table's 1000 dimensions it is the plain Halton sequence, scrambled linearly. `scramble=False` gives the
    plain sequence as it is, as SciPy does.

    >>> cbsearch.Halton(2, scramble=False).random(3).round(3).tolist()
    [[0.0, 0.0], [0.5, 0.333], [0.25, 0.667]]
    """

    MAXDIM = 100000

    def __init__(self, d: Int, *, scramble: bool = True, optimization: Optional[str] = None, rng: Seed = None,
                 seed: Seed = None) -> None:
        fits = isinstance(d, (int, np.integer)) and d <= 1000
        self._start("halton:gain" if scramble and fits else "halton", d, scramble, optimization, seed, rng)

    @remembered
    def base(self) -> list[int]:
        """The prime of each coordinate."""
        text = _table("halton")._source.export({"dimensions": str(max(self.d, 1))}, "csv", None)
        return [int(line.split(",")[1]) for line in text.splitlines() if line[0].isdigit()][:self.d]


class Lattice(_DropIn):
    """An embedded rank-1 lattice with a random shift and the tent map, as an engine like Sobol.

    There are at most 2^bits points. Up to 20 bits, the default, the table is lattice:tent, which has 3600 dimensions.
    Up to 28 it is lattice:large, which has 128. `scramble=False` gives the lattice as it is, from the origin.

    >>> x = cbsearch.Lattice(5, rng=1).random(1024)
    >>> round(float(x.prod(axis=1).mean() * 2**5), 2)
    1.0
    """

    MAXDIM = 3600

    def __init__(self, d: Int, *, scramble: bool = True, bits: Optional[Int] = None, rng: Seed = None,
                 optimization: Optional[str] = None, seed: Seed = None) -> None:
        self.bits = 20 if bits is None else int(bits)
        if not 0 < self.bits <= 28:
            raise ValueError("bits must be from 1 to 28")
        self._start("lattice:tent" if self.bits <= 20 else "lattice:large", d, scramble, optimization, seed, rng)
        if d > len(self._table):
            raise ValueError(f"past 20 bits the lattice has {len(self._table)} dimensions; lower d or bits")
        self._init_quad["bits"] = bits
        self.maxn = 2**self.bits
