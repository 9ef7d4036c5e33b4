"""Finding, loading and exporting tables."""

import functools
import json
import os
import pathlib
import tempfile
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._progress import Progress
from ._settings import Setting, as_text

Path = Union[str, "os.PathLike[str]"]


class Table:
    """A source that has been read: a table of a search, a named construction, or another tool's file.

    It pickles whole, without the file that it came from. A source with no parameters to list, such as a file of points,
    raises ValueError for the attributes that would list them.
    """

    def __init__(self, name: str, content: Optional[bytes] = None, family: Optional[str] = None,
                 set: Optional[str] = None, transpose: bool = False) -> None:
        self._source, read = _core.open_source(name, content, family, set, transpose)
        self._arguments = (name, content if read is None else read, family, set, transpose)

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, self._arguments

    def __repr__(self) -> str:
        return f"<cbsearch.Table {self._source.name!r}>"

    @functools.cached_property
    def _listed(self) -> Any:
        return json.loads(export(self, "json"))

    @property
    def family(self) -> str:
        """One of halton, faure, faure-triangular, lattice and sobol; empty for other sources."""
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
        return self._source.draw({"points": "1"}).dimensions if not self.family else len(self.factors)

    @property
    def factors(self) -> NDArray[np.int64]:
        """Each coordinate's factor or generator; for Sobol' points, its polynomial."""
        return self.columns["polynomial" if self.family == "sobol" else "factor"]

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
    name = os.fspath(source)
    return _published(name) if name in tables() and not os.path.exists(name) else load(name)


@functools.cache
def _published(name: str) -> Table:
    """Reading the largest takes as long as drawing millions of points."""
    return load(name)


def tables() -> list[str]:
    """The names of the published tables."""
    return _core.published_names().split(", ")


def load(source: Path, *, family: Optional[str] = None, set: Union[None, int, str] = None,
         transpose: bool = False) -> Table:
    """Reads a name, such as "sobol:gain", or a file.

    `family` says what a bare list of numbers holds. `set` picks one of a file's point sets, by name or by number from
    1, and `transpose` says that the file has a point in each column.
    """
    return Table(os.fspath(source), None, family, None if set is None else str(set), transpose)


def search(family: str, *, dimensions: Optional[int] = None, points: Setting = None, criterion: Optional[str] = None,
           preset: Optional[str] = None, extend: Optional[SourceLike] = None, threads: Optional[int] = None,
           progress: bool = True, **settings: Setting) -> Table:
    """Searches "halton", "faure", "lattice" or "sobol" parameters, as `cbsearch search` does.

    `points` is a number, a list, or a range such as "2^8..2^16". `preset="low-variance"` gives the settings of the
    family's published table. `extend` keeps the coordinates of a table or of "SOURCE@K". Further settings are flags of
    the command, such as `window="all"` or `beam=4096`. Ctrl-C stops the search.
    """
    text = as_text({"family": family, "dimensions": dimensions, "points": points, "criterion": criterion,
                    "preset": preset, **settings})
    with tempfile.TemporaryDirectory() as folder, Progress(progress) as shown:
        if isinstance(extend, Table):
            name, content = extend._arguments[:2]
            extend = name if content is None else pathlib.Path(folder, "table")
            if content is not None:
                pathlib.Path(extend).write_bytes(content)
        found = _core.search(text, None if extend is None else os.fspath(extend), threads, shown)
    return Table("the table", found.encode())


def export(source: SourceLike, format: Optional[str] = None, *, path: Optional[Path] = None,
           dimensions: Optional[int] = None, points: Setting = None, base: Optional[int] = None) -> str:
    """Returns the source's parameters in a form that other tools load, and writes them to `path` if it is given.

    `format` is one of `cbsearch export`, such as "dnet", "soboljk", "lattice" or "python". It defaults to the one that
    the path's extension stands for, or without a path to "csv".
    """
    settings = as_text({"dimensions": dimensions, "points": points, "base": base})
    return as_table(source)._source.export(settings, format, None if path is None else os.fspath(path))
