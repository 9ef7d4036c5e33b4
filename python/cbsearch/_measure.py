"""How good a point set is."""

import csv
import io
import os
from fractions import Fraction
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._progress import Progress
from ._settings import Int, Seed, Setting, as_text, either, seed_setting
from ._tables import Path, SourceLike, Table, as_table

_LISTS = {"projection", "worst_projection", "cqe_projection", "k", "cqe_k"}


def _parsed(name: str, field: str) -> Any:
    if field in ("", "none"):
        return None
    if name == "profile":
        return field
    if name.endswith("exact"):
        return Fraction(field)
    if name in _LISTS or " " in field:
        return tuple(int(word) for word in field.split())
    return field == "yes" if name == "cqe" else int(field) if field.isdigit() else float(field)


def evaluate(source: Union[SourceLike, ArrayLike], *, by: str = "summary", dimensions: Optional[Int] = None,
             points: Setting = None, criterion: Optional[str] = None, discrepancy: bool = False, t_value: bool = False,
             cqe: bool = False, repair_base: bool = False, exact: bool = False, threads: Optional[Int] = None,
             progress: bool = True, d: Optional[Int] = None, n: Setting = None, seed: Seed = None, rng: Seed = None,
             spectral: bool = False, **settings: Setting) -> dict[str, Any]:
    """Measures an array of shape (n, d), or any source, as `cbsearch evaluate` does.

    Returns its columns by name. For the summary each is one value, such as "max", "mean" and "worst_projection"; the
    switches add theirs. For `by` = "dimension", "projection", "level", "pair" or "profile" each is a list, so the
    result suits pandas.DataFrame. Coordinates count from 1, as in tables.

    >>> found = cbsearch.evaluate("halton", d=8, n=16, order=2)
    >>> round(found["max"], 3), found["worst_projection"]
    (2.667, (7, 8))
    """
    if isinstance(source, (Table, str, os.PathLike)):
        opened = as_table(source)._source
    else:
        array = np.asarray(source, dtype=float)
        opened = _core.from_array(array[:, None] if array.ndim == 1 else array)
    switches = {"discrepancy": discrepancy, "t_value": t_value, "cqe": cqe, "repair_base": repair_base, "exact": exact,
                "spectral": spectral}
    text = as_text({"dimensions": either(d=d, dimensions=dimensions), "points": either(n=n, points=points),
                    "criterion": criterion, "seed": seed_setting(seed, rng), **settings})
    with Progress(progress) as shown:
        found = opened.evaluate(text, by, {name for name, wanted in switches.items() if wanted}, threads, shown)
    names, *rows = csv.reader(io.StringIO(found))
    columns = {name: [_parsed(name, row[c]) for row in rows] for c, name in enumerate(names)}
    return {name: column[0] for name, column in columns.items()} if by.lower() == "summary" else columns


def report(*sources: SourceLike, path: Optional[Path] = None, d: Optional[Int] = None, n: Setting = None,
           dimensions: Optional[Int] = None, points: Setting = None, function: str = "g", replicates: Int = 16,
           seed: Seed = None, rng: Seed = None, threads: Optional[Int] = None, progress: bool = True,
           **settings: Setting) -> str:
    """Returns the HTML page of `cbsearch report` on these sources, and writes it to `path` if that is given.

    >>> page = cbsearch.report("halton", "halton:gain", d=4, n=256, replicates=4)
    >>> "halton:gain" in page
    True
    """
    if not sources or not 2 <= replicates <= 100000:
        raise ValueError("a report needs at least one source, and from 2 to 100000 replicates")
    text = as_text({"dimensions": either(d=d, dimensions=dimensions), "points": either(n=n, points=points),
                    "seed": seed_setting(seed, rng), **settings})
    with Progress(progress) as shown:
        page = _core.report([as_table(source)._source for source in sources], text, function, replicates, threads,
                            shown)
    if path is not None:
        _core.write_whole(os.fspath(path), page)
    return page.decode(errors="replace")
