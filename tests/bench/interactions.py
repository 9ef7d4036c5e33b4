"""Integrands of 16 to 100 dimensions with real interactions. The list was fixed before `design` was tuned.

Each takes points in the unit cube, with the coordinates along the last axis.
"""

import numpy as np
from scipy.special import expit, ndtri


def fixed(label):
    return np.random.RandomState(label)


def normal(u):
    return ndtri(np.clip(u, 2**-53, 1 - 2**-53))


def standard(u):
    return (u - 0.5) * np.sqrt(12)


def direction(label, d):
    weights = fixed(label).normal(size=d)
    return weights / np.linalg.norm(weights)


def rosenbrock(u):
    x = 4 * u - 2
    return (100 * (x[..., 1:] - x[..., :-1]**2)**2 + (1 - x[..., :-1])**2).sum(axis=-1)


def longest_path(u):
    durations = -np.log1p(-u)
    return durations.reshape(*u.shape[:-1], 6, 4).sum(axis=-1).max(axis=-1)


def basket(u):
    volatilities = fixed(3).uniform(0.1, 0.5, 30)
    return np.maximum(np.exp(volatilities * normal(u) - volatilities**2 / 2).mean(axis=-1) - 1, 0)


def shuffled_g(u):
    a = fixed(4).permutation(25) + 1
    return ((abs(4 * u - 2) + a) / (1 + a)).prod(axis=-1)


def network(u):
    inner = standard(u) @ fixed(6).normal(size=(20, 32)) / np.sqrt(20) + fixed(7).normal(size=32)
    return np.maximum(inner, 0) @ fixed(8).normal(size=32)


def scattered_pairs(u):
    order = fixed(10).permutation(60)
    return (u[..., order] * np.exp(u[..., np.roll(order, 1)])).sum(axis=-1)


# By name: the dimension and the function.
INTERACTIONS = {
    "Rosenbrock's chain": (20, rosenbrock),
    "a Gaussian chain": (32, lambda u: np.exp(-(np.diff(u)**2).sum(axis=-1) / 2)),
    "kinks between neighbours": (64, lambda u: abs(np.diff(u)).sum(axis=-1)),
    "a logistic ridge of normals": (16, lambda u: expit(normal(u).sum(axis=-1) / 4 + 0.5)),
    "a cosine ridge": (100, lambda u: np.cos(standard(u) @ direction(1, 100) + 1)),
    "a kinked ridge": (40, lambda u: np.maximum(standard(u) @ direction(2, 40) - 0.5, 0)),
    "the longest of six paths": (24, longest_path),
    "the maximum of a random walk": (32, lambda u: np.cumsum(normal(u), axis=-1).max(axis=-1)),
    "a basket call": (30, basket),
    "kinks in no order": (25, shuffled_g),
    "a distance": (50, lambda u: np.linalg.norm(u - fixed(5).uniform(size=50), axis=-1)),
    "a network of rectifiers": (20, network),
    "a lognormal in no order": (80, lambda u: np.exp(normal(u) @ (0.4 / (fixed(9).permutation(80) + 1)))),
    "pairs in no order": (60, scattered_pairs),
}
