"""scipy.stats.qmc with our engines: `from cbsearch import qmc`. Every name that is not here is SciPy's own."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.stats import qmc as _scipy

from ._drop_in import Halton, Lattice, Sobol
from ._settings import Int, Seed, either

__all__ = ["Halton", "Lattice", "Sobol"]
__all__ += [name for name in dir(_scipy) if name[0] != "_" and name not in __all__]


class MultivariateNormalQMC(_scipy.MultivariateNormalQMC):  # type: ignore[misc]
    """SciPy's, with our Sobol as the engine unless another is given.

    >>> cbsearch.qmc.MultivariateNormalQMC([1, 5], rng=1).random(1024).mean(axis=0).round(2).tolist()
    [1.0, 5.0]
    """

    def __init__(self, mean: ArrayLike, cov: Any = None, *, cov_root: Any = None, inv_transform: bool = True,
                 engine: Any = None, rng: Seed = None, seed: Seed = None) -> None:
        d = np.atleast_1d(mean).shape[0]
        if engine is None:
            # The Box-Muller transform takes coordinates in pairs.
            engine = Sobol(d if inv_transform else d + d % 2, rng=either(rng=rng, seed=seed))
        super().__init__(mean, cov, cov_root=cov_root, inv_transform=inv_transform, engine=engine)

    def random(self, n: Int = 1) -> NDArray[np.float64]:
        """Draws the next n samples, one in each row."""
        return np.asarray(super().random(n))


class MultinomialQMC(_scipy.MultinomialQMC):  # type: ignore[misc]
    """SciPy's, with our Sobol as the engine unless another is given.

    >>> cbsearch.qmc.MultinomialQMC([0.25, 0.75], 64, rng=1).random(1).astype(int).tolist()
    [[16, 48]]
    """

    def __init__(self, pvals: ArrayLike, n_trials: Int, *, engine: Any = None, rng: Seed = None,
                 seed: Seed = None) -> None:
        super().__init__(pvals, n_trials, engine=Sobol(1, rng=either(rng=rng, seed=seed)) if engine is None else engine)

    def random(self, n: Int = 1) -> NDArray[np.float64]:
        """Draws the next n samples, one in each row."""
        return np.asarray(super().random(n))


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_scipy, name)
