"""Keywords as the library takes them, and its warnings as Python's."""

import copy
import inspect
import itertools
import re
import warnings
import weakref
from typing import Any, Callable, Generic, Iterable, Iterator, Mapping, Optional, TypeVar, Union, cast

import numpy as np

Int = Union[int, np.integer[Any]]
Scalar = Union[bool, Int, float, np.floating[Any], str]
Setting = Union[None, Scalar, Iterable[Scalar], Mapping[tuple[int, ...], float]]
Seed = Union[None, Int, np.random.SeedSequence, np.random.BitGenerator, np.random.Generator, np.random.RandomState]
_Value = TypeVar("_Value")

# The flags whose values are names, and the words that follow a flag in a sentence without being its value.
_TAKE_NAMES = {"randomize", "criterion", "family", "format", "by", "map", "matrix", "preset", "method", "fold", "bound"}
_NO_VALUES = set("a and are changes does for has if is leave may must needs or says takes that to with".split())
_SWITCHES = {"tent", "normal", "transpose", "exact", "cqe", "t-value", "repair-base", "discrepancy", "spectral"}
_FLAG = re.compile(r"(?<!\w)'[^']*'|(?<![\w/.-])(?:-([sn])|--([a-z][a-z-]*))(?![\w-])(?: ([\w^@:-]+(?:\.+[\w^]+)*))?")


class InputWarning(UserWarning):
    """Input that is legal, but probably a mistake.

    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     x = cbsearch.Sobol(2).random(1000)
    >>> caught[0].category is cbsearch.InputWarning
    True
    """


class remembered(Generic[_Value]):
    """functools.cached_property without its lock, which a forked child could inherit from a thread that it lacks."""

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, owner: Any, _: Optional[type] = None) -> _Value:
        if owner is None:
            return cast(_Value, self)
        return cast(_Value, owner.__dict__.setdefault(self._compute.__name__, self._compute(owner)))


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
    if len(given) > 1 and not all(isinstance(value, (int, np.integer)) and value == given[0] for value in given):
        raise ValueError(" and ".join(synonyms) + " mean the same; give one of them")
    return given[0] if given else None


def whole_seed(seed: Seed) -> int:
    """A number of 64 bits is taken as it is, so that it gives the points of the command line's --seed."""
    if isinstance(seed, (int, np.integer)) and 0 <= seed < 2**64:
        return int(seed)
    if isinstance(seed, np.random.RandomState):
        return int.from_bytes(seed.bytes(8), "little")
    return int.from_bytes(np.random.default_rng(seed).bytes(8), "little")


# The engines that each SeedSequence has seeded. It takes no weak reference, so its pool stands for it.
_engine_counts: dict[int, Iterator[int]] = {}


def engine_seed(seed: Seed, is_random: bool) -> int:
    """As in SciPy, engines from one SeedSequence differ, and one that is not random leaves a generator as it was.

    The sequence is not made to spawn, since that would change the children which its owner takes from it later.
    """
    if not is_random:
        return whole_seed(copy.deepcopy(seed))
    if not isinstance(seed, np.random.SeedSequence):
        return whole_seed(seed)
    earlier = next(_engine_counts.setdefault(id(seed.pool), itertools.count()))
    if earlier == 0:
        weakref.finalize(seed.pool, _engine_counts.pop, id(seed.pool))
        return whole_seed(seed)
    return whole_seed(np.random.SeedSequence(whole_seed(seed), spawn_key=(earlier,)))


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
