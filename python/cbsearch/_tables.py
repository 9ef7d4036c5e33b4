"""Finding, loading and exporting tables."""

import functools
import html
import json
import os
import pathlib
import tempfile
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._progress import Progress
from ._settings import Int, Seed, Setting, as_text, either, remembered, seed_setting

Path = Union[str, "os.PathLike[str]"]
_SHOWN = 12


class Table:
    """A source that has been read: a table of a search, a named construction, or another tool's file.

    It pickles whole, without the file that it came from. A source with no parameters to list, such as a file of points,
    raises ValueError for the attributes that would list them.

    >>> table = cbsearch.load("halton:gain")
    >>> table.family, len(table), table.columns["base"][:4].tolist()
    ('halton', 1000, [2, 3, 5, 7])
    """

    def __init__(self, name: str, content: Optional[bytes] = None, family: Optional[str] = None,
                 set: Optional[str] = None, transpose: bool = False, bit_order: Optional[str] = None) -> None:
        options = (family, set, transpose, bit_order)
        is_published = content is None and not any(options) and name in _published_names()
        self._source, read = _published_source(name) if is_published else _core.open_source(name, content, *options)
        self._arguments = (name, content if read is None else read, *options)

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, self._arguments

    def __copy__(self) -> "Table":
        return self

    def __deepcopy__(self, memo: dict[int, Any]) -> "Table":
        return self

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        if "dimensions" not in self._source.defaults:
            raise TypeError(f"{self._source.name} has no dimension of its own, and so no length")
        return self.dimensions

    def __eq__(self, other: object) -> bool:
        """Tables are equal if they list the same parameters, values and settings, whatever their files are called."""
        if not isinstance(other, Table):
            return NotImplemented
        if self._source is other._source or self._arguments == other._arguments:
            return True
        if self._has_rows and other._has_rows:
            return bool(self._listed == other._listed)
        return self._arguments[1] is not None and self._arguments[1:] == other._arguments[1:]

    def __hash__(self) -> int:
        return hash((self.family, self._source.defaults.get("dimensions")))

    def __repr__(self) -> str:
        known = self._source.defaults
        sizes = known.get("points", "").split()
        facts = [self.family, "dimensions" in known and f"d={known['dimensions']}",
                 sizes and "n=" + "..".join(dict.fromkeys([sizes[0], sizes[-1]])),
                 "criterion" in known and f"criterion {known['criterion']}"]
        return ", ".join([f"<cbsearch.Table {self._source.name!r}", *(str(fact) for fact in facts if fact)]) + ">"

    def _repr_html_(self) -> str:
        """Its first and last rows, for a notebook."""
        title = f"<p><code>{html.escape(repr(self))}</code></p>"
        if not self._has_rows:
            return title
        columns = list(self._listed["columns"].items())[:_SHOWN]
        rows = [[name for name, _ in columns], *([column[j] for _, column in columns] for j in range(len(self)))]
        if len(self) > _SHOWN:
            rows[1 + _SHOWN // 2:-(_SHOWN // 2)] = [["..."] * len(columns)]
        lines = ("".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in row)
                 for row, tag in zip(rows, ["th"] + ["td"] * len(rows)))
        return title + "<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>"

    @remembered
    def _has_rows(self) -> bool:
        try:
            return bool(self.family and self._listed)
        except ValueError:
            return False

    @remembered
    def _listed(self) -> Any:
        return json.loads(export(self, "json"))

    @property
    def family(self) -> str:
        """One of halton, faure, faure-triangular, lattice, polynomial, sobol, scramble and design; else empty."""
        return self._source.family

    @property
    def settings(self) -> dict[str, str]:
        """The flags that repeat its search; empty if no search of ours found it."""
        return dict(self._listed["settings"])

    @property
    def columns(self) -> dict[str, NDArray[Any]]:
        """The columns of its file, by name, with a row per dimension."""
        return {name: np.array(column) for name, column in self._listed["columns"].items()}

    @property
    def dimensions(self) -> int:
        return int(self._source.defaults.get("dimensions") or self._source.draw({"points": "1"}, False).dimensions)

    @property
    def factors(self) -> NDArray[np.int64]:
        """Each coordinate's factor or generator; for Sobol' points, its polynomial."""
        return list(self.columns.values())[2]

    @property
    def values(self) -> NDArray[np.float64]:
        """Each coordinate's value under the criterion of the search; empty if there was none."""
        return self.columns.get("value", np.empty(0))

    def save(self, path: Path) -> None:
        """Writes it in the format that the extension stands for, whole or not at all."""
        export(self, path=path)


SourceLike = Union[Table, Path]


def as_table(source: SourceLike) -> Table:
    if isinstance(source, Table):
        return source
    if not isinstance(source, (str, os.PathLike)):
        raise TypeError(f"source must be a name, a path or a Table, not {type(source).__name__}")
    return load(source)


@functools.cache
def _published_source(name: str) -> tuple[_core.Source, Optional[bytes]]:
    """Reading the largest takes as long as drawing millions of points."""
    return _core.open_source(name, None, None, None, False, None)


@functools.cache
def _published_names() -> tuple[str, ...]:
    return tuple(_core.published_names().split(", "))


def tables() -> list[str]:
    """The names of the published tables.

    >>> "sobol:tuned" in cbsearch.tables()
    True
    """
    return list(_published_names())


def load(source: Path, *, family: Optional[str] = None, set: Union[None, Int, str] = None,
         transpose: bool = False, bit_order: Optional[str] = None) -> Table:
    """Reads a name, such as "sobol:tuned", or a file.

    `family` says what a bare list of numbers holds. `set` picks one of a file's point sets, by name or by number from
    1, and `transpose` says that the file has a point in each column. `bit_order` is that of bare matrices.

    >>> cbsearch.load("lattice:tent").dimensions
    3600
    """
    return Table(os.fspath(source), None, family, None if set is None else str(set), transpose, bit_order)


def search(family: str, *, dimensions: Optional[Int] = None, points: Setting = None, criterion: Optional[str] = None,
           preset: Optional[str] = None, extend: Optional[SourceLike] = None, threads: Optional[Int] = None,
           progress: bool = True, d: Optional[Int] = None, n: Setting = None, seed: Seed = None, rng: Seed = None,
           net: Optional[SourceLike] = None, **settings: Setting) -> Table:
    """Searches a family, as `cbsearch search` does: halton, faure, lattice, polynomial, sobol, scramble or design.

    `n`, or `points`, is a number, a list, or a range such as "2^8..2^16". `preset="low-variance"` gives the settings
    of the family's published table. `extend` keeps the coordinates of a table or of "SOURCE@K". A list of `weights`
    gives product weights, and a dict such as {(1, 2, 5): 0.3} those of single projections, which count from 1.
    Further settings are flags of the command, such as `window="all"` or `beam=4096`. Ctrl-C
    stops the search.

    >>> table = cbsearch.search("halton", d=8, n=16, order=2)
    >>> table.factors.tolist()
    [1, 2, 2, 6, 7, 1, 2, 15]
    """
    with tempfile.TemporaryDirectory() as folder, Progress(progress) as shown:
        text = as_text({"family": family, "dimensions": either(d=d, dimensions=dimensions),
                        "points": either(n=n, points=points), "criterion": criterion, "preset": preset,
                        "seed": seed_setting(seed, rng), "net": _name_or_file(net, pathlib.Path(folder, "net")),
                        **settings})
        found = _core.search(text, _name_or_file(extend, pathlib.Path(folder, "table")), threads, shown)
    return Table("the table", found.encode())


def _name_or_file(source: Optional[SourceLike], spare: pathlib.Path) -> Optional[str]:
    """The library opens a search's sources itself, so a table that has been read is written out again."""
    if not isinstance(source, Table):
        return None if source is None else os.fspath(source)
    name, content, *options = source._arguments
    if content is None:
        return name
    # Bare matrices mean nothing without the options that they were read with.
    spare.write_bytes(export(source, "dnet").encode() if options[0] == "matrices" else content)
    return os.fspath(spare)


def search_ahead(source: _core.Source, settings: dict[str, str], progress: bool = True, value_bytes: int = 0) -> None:
    """Searches a design where it can show progress, and be stopped by Ctrl-C."""
    if source.name == "design":
        with Progress(progress) as shown:
            source.search_ahead(settings, value_bytes, shown)


def export(source: SourceLike, format: Optional[str] = None, *, path: Optional[Path] = None,
           dimensions: Optional[Int] = None, points: Setting = None, base: Optional[Int] = None,
           d: Optional[Int] = None, n: Setting = None) -> str:
    """Returns the source's parameters in a form that other tools load, and writes them to `path` if it is given.

    `format` is one of `cbsearch export`, such as "dnet", "soboljk", "lattice" or "python". It defaults to the one that
    the path's extension stands for, or without a path to "csv".

    >>> cbsearch.export("halton:dl", "csv", d=2).splitlines()[-2:]
    ['1,2,1', '2,3,2']
    """
    settings = as_text({"dimensions": either(d=d, dimensions=dimensions), "points": either(n=n, points=points),
                        "base": base})
    opened = as_table(source)._source
    search_ahead(opened, settings)
    return opened.export(settings, format, None if path is None else os.fspath(path))
