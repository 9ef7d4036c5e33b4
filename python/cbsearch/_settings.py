"""Keywords as the library takes them, and its warnings as Python's."""

import inspect
import re
import warnings
from typing import Any, Iterable, Mapping, Optional, Union

import numpy as np

Scalar = Union[bool, int, float, str]
Setting = Union[None, Scalar, Iterable[Scalar], Mapping[tuple[int, ...], float]]
Seed = Union[None, int, np.integer[Any], np.random.SeedSequence, np.random.BitGenerator, np.random.Generator,
             np.random.RandomState]

# The flags whose values are names, and the words that follow a flag in a sentence without being its value.
_TAKE_NAMES = {"randomize", "criterion", "family", "format", "by", "map", "matrix", "preset", "method", "fold", "bound"}
_NO_VALUES = set("a and are changes does for has if is leave may must needs or says takes that to with".split())
_SWITCHES = {"tent", "normal", "transpose", "exact", "cqe", "t-value", "repair-base", "discrepancy", "spectral"}
_FLAG = re.compile(r"(?<!\w)'[^']*'|(?<![\w/.-])(?:-([sn])|--([a-z][a-z-]*))(?![\w-])(?: ([\w^@:-]+(?:\.+[\w^]+)*))?")


class InputWarning(UserWarning):
    """Input that is legal, but probably a mistake."""


def _text(value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        return ":".join(["projection-dependent", *(f"{_text(key)}:{weight}" for key, weight in value.items())])
    if isinstance(value, Iterable):
        return ", ".join(_text(item) for item in value)
    return str(value)


def as_text(keywords: Mapping[str, Setting]) -> dict[str, str]:
    """Each value as it would be typed after its flag. None leaves the default."""
    text = {key.replace("_", "-"): _text(value) for key, value in keywords.items() if value is not None}
    if "weights" in text and ":" not in text["weights"] and not text["weights"].startswith("@"):
        text["weights"] = "product:" + text["weights"]
    return text


def either(**synonyms: Any) -> Any:
    """The value of the one keyword that is given."""
    given = [value for value in synonyms.values() if value is not None]
    if len(given) > 1 and not all(isinstance(value, int) and value == given[0] for value in given):
        raise ValueError(" and ".join(synonyms) + " mean the same; give one of them")
    return given[0] if given else None


def whole_seed(seed: Seed) -> int:
    """A number of 64 bits is taken as it is, so that it gives the points of the command line's --seed."""
    if isinstance(seed, (int, np.integer)) and 0 <= seed < 2**64:
        return int(seed)
    if isinstance(seed, np.random.RandomState):
        return int.from_bytes(seed.bytes(8), "little")
    return int.from_bytes(np.random.default_rng(seed).bytes(8), "little")


def seed_setting(seed: Seed, rng: Seed) -> Optional[int]:
    """For work that is not random unless it is given a seed."""
    given = either(seed=seed, rng=rng)
    return None if given is None else whole_seed(given)


def _keyword(match: "re.Match[str]") -> str:
    letter, flag, word = match.groups()
    if not letter and not flag:
        return match.group()
    name = {"s": "d", "n": "n"}[letter] if letter else flag.replace("-", "_")
    if word and word[0].isdigit():
        return f"{name}={word}" if word.isdigit() else f"{name}={word!r}"
    if word and flag in _TAKE_NAMES and word not in _NO_VALUES and not word.startswith("-"):
        return f"{name}={word!r}"
    rest = " " + _FLAG.sub(_keyword, word) if word else ""
    return name + ("=True" if flag in _SWITCHES and match.string[:match.start()].endswith("add ") else "") + rest


def with_keywords(message: bytes) -> str:
    """A message of the library, with keywords in place of the command's flags."""
    return _FLAG.sub(_keyword, message.decode(errors="replace"))


def warn(message: bytes) -> None:
    """Blames the first caller outside this package and SciPy's engines."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(("cbsearch._", "scipy.stats._qmc")):
        level, frame = level + 1, frame.f_back
    warnings.warn(with_keywords(message), InputWarning, level)
