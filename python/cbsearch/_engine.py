"""Any source as an engine of scipy.stats.qmc."""

import copy
import functools
import operator
from typing import Any, ClassVar, Optional, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.stats import qmc

from . import _core
from ._points import draw_settings
from ._settings import Int, Seed, Setting, either, engine_seed
from ._tables import SourceLike, Table, as_table, search_ahead

_Self = TypeVar("_Self", bound="TableEngine")
# What gives an engine a size of its own, and what belongs to cbsearch.points alone.
_NEED_A_SIZE = {"fold", "supercube", "map"}
_NOT_IN_THE_CUBE = {"normal", "lower", "upper", "dtype"}


class TableEngine(qmc.QMCEngine):  # type: ignore[misc]
    """What Engine shares with Sobol, Halton and Lattice."""

    num_generated: int
    _table: Table
    _settings: dict[str, str]
    _draw: Optional[_core.Draw] = None
    # Each warning is given once.
    _unbalanced = False
    _misaligned = False
    _paired = False
    _overreached = False
    _skipped_to = 0

    def _current_draw(self, end: int) -> _core.Draw:
        if self._draw is None:
            self._draw = self._table._source.draw({"points": "1", **self._settings}, False)
        if "points" in self._settings:
            if end > self._draw.count:
                raise ValueError(f"this engine has {self._draw.count} points, and {end} were asked for in all")
        elif self._draw.first + end > self._draw.size:
            # Only a sequence that is made up to a given size has to be made again.
            self._draw = self._table._source.draw({**self._settings, "points": str(end)}, False)
        return self._draw

    def random(self, n: Int = 1, *, workers: Optional[Int] = 1) -> NDArray[np.float64]:
        """Draws the next n points, one in each row. `workers` are threads, and -1 takes every core."""
        points: NDArray[np.float64] = super().random(n, workers=1 if workers is None else workers)
        return points

    def _random(self, n: Int = 1, *, workers: int = 1) -> NDArray[np.float64]:
        done, count = int(self.num_generated), _count(n, "n")
        draw = self._current_draw(done + count)
        # As in SciPy, later draws may be making up a power of 2.
        if done == 0 and count > 0 and not self._unbalanced:
            self._unbalanced = self._warn_of_imbalance(draw, count)
        # A draw begins a sample if the points before it were skipped, or are so few that they will be thrown away.
        if count > 0 and (done == self._skipped_to or (8 * done <= count and count & (count - 1) == 0)):
            self._misaligned = self._misaligned or draw.warn_of_misalignment(draw.first + done, count)
            self._paired = self._paired or draw.warn_of_bad_pair(count)
        if not self._overreached:
            self._overreached = draw.warn_of_overreach(draw.first + done + count)
        return self._rows(done, count, workers)

    def _warn_of_imbalance(self, draw: _core.Draw, count: int) -> bool:
        return draw.warn_of_imbalance(count)

    def _rows(self, first: int, count: int, workers: int) -> NDArray[np.float64]:
        draw = self._current_draw(first + count)
        return draw.rows(draw.first + first, count, workers)

    def random_base2(self, m: Int) -> NDArray[np.float64]:
        """Draws 2^m points. As in SciPy, the total so far must then be a power of 2."""
        total = self.num_generated + 2**_count(m, "m")
        if total & (total - 1):
            raise ValueError("The balance properties of Sobol' points and lattices require n to be a power of 2. "
                             f"{self.num_generated} have been drawn, and 2^{m} more would make {total}, which is no "
                             "power of 2; use random to draw them anyway")
        return self.random(2**int(m))

    def integers(self, l_bounds: ArrayLike, *, u_bounds: Optional[ArrayLike] = None, n: Int = 1, endpoint: bool = False,
                 workers: Optional[Int] = 1) -> NDArray[np.int64]:
        """As in SciPy, but a point so near 1 that its image is rounded up stays within the bounds too."""
        drawn = super().integers(l_bounds, u_bounds=u_bounds, n=n, endpoint=endpoint, workers=workers)
        largest = np.asarray(l_bounds if u_bounds is None else u_bounds, dtype=np.int64) - (0 if endpoint else 1)
        bounded: NDArray[np.int64] = np.minimum(drawn, largest)
        return bounded

    def fast_forward(self: _Self, n: Int) -> _Self:
        """Skips n points, at no cost."""
        self.num_generated += _count(n, "n")
        self._skipped_to = self.num_generated
        return self

    def reset(self: _Self) -> _Self:
        """Goes back to the first point."""
        super().reset()
        self._skipped_to = 0
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_draw": None}

    def __copy__(self: _Self) -> _Self:
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)
        return twin

    def __deepcopy__(self: _Self, memo: dict[int, Any]) -> _Self:
        twin = copy.copy(self)
        twin.__dict__.update(copy.deepcopy(self.__getstate__(), memo), _draw=self._draw)  # a draw never changes
        return twin


class Engine(TableEngine):
    """Points of any source, such as "sobol:tuned", "halton:gain", "lattice:tent" or a table that you have searched.

    `d`, or `dimensions`, defaults to those of a table. `seed`, or `rng`, is what SciPy takes; a whole number gives the
    points of `cbsearch points --seed`. `scramble=False` gives the points as they are, from the origin. A source that
    is no sequence, such as a lattice of one size, has `n` points and no more; a table brings its own n.

    The points get the randomization that the manual recommends for the source. `randomize` names another, and `tent`
    switches the tent map on or off. Further settings are flags of `cbsearch points`, such as `start`, `base` or `pad`.

    >>> cbsearch.Engine("faure", d=3, scramble=False).random(3).round(2).tolist()
    [[0.0, 0.0, 0.0], [0.33, 0.33, 0.33], [0.67, 0.67, 0.67]]
    """

    _defaults: ClassVar[dict[str, Any]] = {"source": "sobol:gain"}

    def __init__(self, source: Union[SourceLike, Int, None] = None, d: Optional[Int] = None, *, seed: Seed = None,
                 rng: Seed = None, scramble: bool = True, randomize: Optional[str] = None, tent: Optional[bool] = None,
                 optimization: Optional[str] = None, **settings: Any) -> None:
        if isinstance(source, (int, np.integer)):
            d = either(source=int(source), d=d)
            source = None
        d = either(d=d, dimensions=settings.pop("dimensions", None))
        own: dict[str, Any] = {"source": source, "randomize": randomize, "tent": tent, **settings,
                               "points": either(n=settings.pop("n", None), points=settings.get("points"))}
        own = {**(self._defaults if source is None else {}),
               **{key: value for key, value in own.items() if value is not None and key != "n"}}
        self._table = own["source"] = as_table(own["source"])
        more = {key: value for key, value in own.items() if key not in ("source", "randomize")}
        opened = self._table._source
        sized = _size_settings(opened, more)
        self._settings = draw_settings(opened, 0, scramble, own.get("randomize"), {"dimensions": d, **sized})
        number = engine_seed(either(seed=seed, rng=rng), "seed" in self._settings or optimization is not None)
        if "seed" in self._settings:
            self._settings["seed"] = str(number)
        # An engine with a size of its own is warned of all its points at once.
        self._misaligned = self._paired = "points" in self._settings
        search_ahead(opened, self._settings)
        self._draw = opened.draw({"points": "1", **self._settings}, True)
        # SciPy has renamed this argument, but takes a generator under the old name in every version.
        super().__init__(self._draw.dimensions, optimization=optimization, seed=np.random.default_rng(number))
        # scipy.integrate.qmc_quad makes its further engines from this. Copies of one set would feign an error of 0.
        self._init_quad = {**own, "d": self.d, "optimization": optimization}
        if own.get("randomize") == "none":
            del self._init_quad["randomize"]
        self._bind()

    def _bind(self) -> None:
        """SciPy's distributions make further engines from the type alone, so the type must know the source."""
        self.scramble = self._settings["randomize"] != "none"
        if type(self) is Engine or "_is_bound" in type(self).__dict__:
            left_out = ("d", "optimization") if self.scramble else ("d", "optimization", "randomize")
            self.__class__ = _bound_engine(tuple((key, _hashable(value)) for key, value in self._init_quad.items()
                                                 if key not in left_out and value is not None))

    def __reduce__(self) -> tuple[Any, ...]:
        return object.__new__, (Engine if "_is_bound" in type(self).__dict__ else type(self),), self.__getstate__()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._bind()

    def __repr__(self) -> str:
        shown = "".join(f", {key.replace('-', '_')}={int(value) if value.isdigit() else value!r}"
                        for key, value in self._settings.items() if key != "dimensions")
        return f"<cbsearch.Engine {self._table._source.name!r}, d={self.d}{shown}, {self.num_generated} drawn>"


def _size_settings(source: _core.Source, settings: dict[str, Setting]) -> dict[str, Setting]:
    """With `points`, if the first points would depend on their number."""
    if outside := sorted(settings.keys() & _NOT_IN_THE_CUBE):
        raise ValueError(f"an Engine gives float64 points in the unit cube, as SciPy's do; for {outside[0]}, use "
                         f"cbsearch.points(source, n=..., d=..., {outside[0]}=...)")
    if "points" in settings or (source.is_sequence and not settings.keys() & _NEED_A_SIZE):
        return settings
    if source.is_sequence or "points" not in source.defaults:
        raise ValueError(f"an Engine needs a sequence or a size, and the points of {source.name} depend on their "
                         "number, at least with these settings; give it as n, or use cbsearch.points")
    return {**settings, "points": source.defaults["points"].split()[-1]}


def _hashable(value: Any) -> Any:
    return tuple(value) if isinstance(value, (list, np.ndarray)) else value


@functools.lru_cache(maxsize=32)
def _bound_engine(defaults: tuple[tuple[str, Any], ...]) -> type[Engine]:
    return type("Engine", (Engine,), {"_defaults": dict(defaults), "_is_bound": True, "__module__": "cbsearch"})


def _count(value: Int, name: str) -> int:
    if not 0 <= operator.index(value) <= 2**48:
        raise ValueError(f"{name} must be from 0 to 2^48, not {value}")
    return operator.index(value)
