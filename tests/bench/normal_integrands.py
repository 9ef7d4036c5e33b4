"""Functions of standard normal inputs, for measuring rotations. The lists were fixed before the method was written.

Each takes one point in each row.
"""

import numpy as np
from scipy.special import expit

RATE, VOLATILITY = 0.05, 0.3


def fixed(label):
    return np.random.RandomState(label)


def unit(label, d):
    weights = fixed(label).normal(size=d)
    return weights / np.linalg.norm(weights)


def prices(z):
    d = z.shape[1]
    return 50 * np.exp(np.cumsum((RATE - VOLATILITY**2 / 2) / d + VOLATILITY * z / np.sqrt(d), axis=1))


def assets(z, correlation):
    d = z.shape[1]
    volatilities = fixed(1).uniform(0.1, 0.5, d)
    root = np.linalg.cholesky(correlation + (1 - correlation) * np.eye(d))
    return np.exp(volatilities * (z @ root.T) - volatilities**2 / 2)


def bond(z):
    """Under Vasicek's short rate, for five years."""
    lags = np.subtract.outer(np.arange(50), np.arange(50))
    return np.exp(-0.1 * (0.04 + 0.03 * np.sqrt(0.1) * z @ np.tril(0.97**lags).T).sum(axis=1))


def barrier(z):
    path = prices(z)
    return np.maximum(path[:, -1] - 50, 0) * (path.min(axis=1) > 42)


def spread(z):
    value = assets(z, 0.3)
    return np.maximum(value[:, :5].sum(axis=1) - value[:, 5:].sum(axis=1) - 0.2, 0)


def likelihood(z):
    return expit(0.5 + z @ fixed(2).normal(0.2, 0.4, (5, 8))).prod(axis=1)


# By name: the dimension and the function. These are of a Brownian path, step by step.
PATHS = {
    "Asian call, 40 steps": (40, lambda z: np.maximum(prices(z).mean(axis=1) - 50, 0)),
    "Asian call, 75 steps": (75, lambda z: np.maximum(prices(z).mean(axis=1) - 45, 0)),
    "Asian call, mostly 0": (32, lambda z: np.maximum(prices(z).mean(axis=1) - 70, 0)),
    "Asian put": (24, lambda z: np.maximum(50 - prices(z).mean(axis=1), 0)),
    "lookback put": (32, lambda z: np.ptp(np.maximum(prices(z), prices(z)[:, -1:]), axis=1)),
    "barrier call": (32, barrier),
    "bond": (50, bond),
}
OTHERS = {
    "basket call": (30, lambda z: np.maximum(assets(z, 0.3).mean(axis=1) - 1, 0)),
    "basket put": (10, lambda z: np.maximum(0.95 - assets(z, 0).mean(axis=1), 0)),
    "spread of baskets": (10, spread),
    "exceedance of a plane": (16, lambda z: z @ unit(3, 16) > 1),
    "exceedance of a lognormal sum": (20, lambda z: assets(z, 0.2).mean(axis=1) > 1.3),
    "logit likelihood": (5, likelihood),
}
# A rotation could only harm these.
AT_RISK = {
    "linear": (20, lambda z: z @ unit(4, 20)),
    "sum of exponentials": (20, lambda z: np.exp(0.5 * z).sum(axis=1)),
    "sum of kinks": (12, lambda z: np.maximum(z - 0.3, 0).sum(axis=1)),
    "sum of jumps": (6, lambda z: (z > 0.5).sum(axis=1)),
    "no slope": (10, lambda z: np.cos(z @ unit(5, 10)) + abs(z).sum(axis=1)),
    "radial": (8, lambda z: np.cos(np.linalg.norm(z, axis=1) / np.sqrt(2))),
    "smooth product": (3, lambda z: expit(z + 0.5).prod(axis=1)),
    "neighbouring pairs": (16, lambda z: (expit(z[:, 1:]) * expit(z[:, :-1])).sum(axis=1)),
    "a corner": (2, lambda z: (z > 0.2).all(axis=1)),
    "one coordinate of many": (30, lambda z: np.exp(z[:, 17])),
}
