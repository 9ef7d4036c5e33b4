"""Keywords as the library takes them, and its warnings as Python's."""

import inspect
import os
import warnings
from typing import Iterable, Mapping, Union

import numpy as np

Scalar = Union[bool, int, float, str]
Setting = Union[None, Scalar, Iterable[Scalar]]


class InputWarning(UserWarning):
    """Input that is legal, but probably a mistake."""


def _text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, str):
        return value
    if isinstance(value, Iterable):
        return ", ".join(_text(item) for item in value)
    return str(value)


def as_text(keywords: Mapping[str, Setting]) -> dict[str, str]:
    """Each value as it would be typed after its flag. None leaves the default."""
    return {key.replace("_", "-"): _text(value) for key, value in keywords.items() if value is not None}


def warn(message: bytes) -> None:
    """Blames the first caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    warnings.warn(message.decode(errors="replace"), InputWarning, level)
