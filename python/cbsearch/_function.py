"""The user's own function, and what it must return."""

from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

Function = Callable[[NDArray[np.float64]], ArrayLike]


def checked(values: NDArray[Any], rows: NDArray[np.float64]) -> NDArray[Any]:
    values = values.astype(complex if np.iscomplexobj(values) else float, copy=False)
    if values.shape[:1] != (len(rows),):
        raise ValueError(f"the function should return one finite value, or one array, for each of the {len(rows)} rows "
                         f"that it is given, and returned the shape {values.shape}")
    finite = np.isfinite(values).reshape(len(rows), -1).all(axis=1)
    if not finite.all():
        row = int(np.argmin(finite))
        raise ValueError(f"the function should return one finite value for each point, and gave {values[row]} at the "
                         f"point {np.array2string(rows[row], separator=', ', threshold=40, precision=17)}")
    return values[:, 0] if values.shape[1:] == (1,) else values


def unit_of(values: NDArray[Any]) -> Any:
    """A power of 2 near the largest along the first axis. Dividing by it is exact, and keeps squares in range."""
    return np.ldexp(1.0, np.clip(np.frexp(abs(values).max(axis=0))[1], -1000, 1000))
