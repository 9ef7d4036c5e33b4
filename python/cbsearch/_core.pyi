from typing import Callable, Optional

import numpy as np
from numpy.typing import NDArray

_Progress = Callable[[str, float], None]
version: str


class Draw:
    dimensions: int
    size: int
    def rows(self, first: int, count: int, threads: Optional[int], /) -> NDArray[np.float64]: ...


class Source:
    name: str
    randomization: str
    family: str
    on_triangle: bool
    is_sequence: bool
    has_factors: bool
    def draw(self, settings: dict[str, str], /) -> Draw: ...
    def evaluate(self, settings: dict[str, str], by: str, extras: set[str], threads: Optional[int],
                 progress: _Progress, /) -> str: ...
    def export(self, settings: dict[str, str], format: Optional[str], path: Optional[str], /) -> str: ...


def open_source(name: str, content: Optional[bytes], family: Optional[str], set: Optional[str], transpose: bool,
                /) -> tuple[Source, Optional[bytes]]: ...
def from_array(points: NDArray[np.float64], /) -> Source: ...
def search(settings: dict[str, str], extend: Optional[str], threads: Optional[int], progress: _Progress, /) -> str: ...
def published_names() -> str: ...
