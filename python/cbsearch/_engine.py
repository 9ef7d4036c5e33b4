"""Any sequence as an engine of scipy.stats.qmc."""

import operator
import warnings
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from . import _core
from ._settings import InputWarning, Setting, as_text
from ._tables import SourceLike, as_table

Seed = Union[None, int, np.integer[Any], np.random.SeedSequence, np.random.BitGenerator, np.random.Generator,
             np.random.RandomState]


def whole_seed(seed: Seed) -> int:
    """A number of 64 bits is taken as it is, so that it gives the points of the command line's --seed."""
    if isinstance(seed, (int, np.integer)) and 0 <= seed < 2**64:
        return int(seed)
    if isinstance(seed, np.random.RandomState):
        return int.from_bytes(seed.bytes(8), "little")
    return int.from_bytes(np.random.default_rng(seed).bytes(8), "little")


def draw_settings(source: _core.Source, d: Optional[int], randomize: Optional[str], tent: Optional[bool],
                  more: dict[str, Setting]) -> dict[str, str]:
    """With the randomization that the manual recommends, unless another is asked for."""
    if randomize is None:
        randomize = source.randomization
        if randomize == "digital-shift":
            randomize = "unit-linear" if source.has_factors else "linear"
        if tent is None:
            tent = randomize == "shift" and not source.on_triangle
    return as_text({"dimensions": d, "randomize": randomize, "tent": tent or None, **more})


class Engine(qmc.QMCEngine):  # type: ignore[misc]
    """Points of any source that is a sequence, such as "sobol:gain", "halton:gain" or "lattice:tent".

    `d` defaults to the dimensions of a table. `seed`, or `rng`, is what SciPy takes; a whole number gives the points of
    `cbsearch points --seed`. `scramble=False` gives the points as they are, from the origin.

    By default Sobol' points and plain digital sequences are scrambled linearly, tables of factors get the unit-linear
    scramble, which keeps the factors, and lattices are shifted and given the tent map. `randomize` names another
    randomization, and `tent` switches that map on or off. Further settings are flags of `cbsearch points`, such as
    `base`, `scramble_base` or `pad`.
    """

    def __init__(self, source: SourceLike = "sobol:gain", d: Optional[int] = None, *, seed: Seed = None,
                 rng: Seed = None, scramble: bool = True, randomize: Optional[str] = None, tent: Optional[bool] = None,
                 optimization: Optional[str] = None, **settings: Setting) -> None:
        if seed is not None and rng is not None:
            raise ValueError("seed and rng mean the same; give one of them")
        if not scramble and randomize is not None:
            raise ValueError("scramble=False is randomize='none'; give one of them")
        self._table = as_table(source)
        opened = self._table._source
        if not opened.is_sequence or settings.keys() & {"fold", "supercube", "points", "start"} or "map" in settings:
            raise ValueError(f"an Engine needs a sequence, whose points do not depend on their number, and "
                             f"{opened.name} is none, or not with these settings; take an embedded table, or use "
                             "integrate")
        number = whole_seed(rng if seed is None else seed)
        self._settings = draw_settings(opened, d, randomize if scramble else "none", tent, settings)
        if scramble and randomize != "none" or opened.randomization == "none" or "pad" in settings:
            self._settings["seed"] = str(number)
        self._draw: Optional[_core.Draw] = opened.draw({**self._settings, "points": "1"})
        # SciPy has renamed this argument, but takes a generator under the old name in every version.
        super().__init__(self._draw.dimensions, optimization=optimization, seed=np.random.default_rng(number))
        # scipy.integrate.qmc_quad makes its further engines from this.
        self._init_quad = {"source": self._table, "d": self.d, "randomize": randomize, "tent": tent,
                           "optimization": optimization, **settings}

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_draw": None}

    def _random(self, n: int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        first, count = int(self.num_generated), _count(n, "n")
        if self._draw is None or first + count > self._draw.size:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", InputWarning)  # the first draw gave them
                # Only a sequence that is made up to a given size has to be made again.
                self._draw = self._table._source.draw({**self._settings, "points": "1"})
                if first + count > self._draw.size:
                    self._draw = self._table._source.draw({**self._settings, "points": str(first + count)})
        return self._draw.rows(first, count, None if workers == -1 else workers)

    def random_base2(self, m: int) -> NDArray[np.float64]:
        """Draws 2^m points. As in SciPy, the total so far must then be a power of 2."""
        total = self.num_generated + 2**_count(m, "m")
        if total & (total - 1):
            raise ValueError(f"{self.num_generated} points have been drawn, and 2^{m} more would make {total}, which "
                             "is no power of 2; use random to draw them anyway")
        points: NDArray[np.float64] = self.random(2**m)
        return points

    def fast_forward(self, n: int) -> "Engine":
        """Skips n points, at no cost."""
        self.num_generated += _count(n, "n")
        return self


def _count(value: int, name: str) -> int:
    if not 0 <= operator.index(value) <= 2**48:
        raise ValueError(f"{name} must be from 0 to 2^48, not {value}")
    return operator.index(value)
