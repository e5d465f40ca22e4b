"""Binomial and hypergeometric chances that keep their digits at a million trials."""

import math

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core.arrays import Floats, Ints

_SMALL_REMAINDERS = np.array([0.0] + [math.lgamma(k + 1) - k * math.log(k) + k for k in range(1, 32)])


def _stirling_remainder(k: Floats) -> Floats:
    """ln k! - (k ln k - k)."""
    large = np.maximum(k, 32.0)
    square = large * large
    series = 0.5 * np.log(2 * np.pi * large) + (1 / 12 - (1 / 360 - 1 / (1260 * square)) / square) / large
    return np.where(k < 32, _SMALL_REMAINDERS[np.clip(k, 0, 31).astype(np.int64)], series)


def _deviance(k: Floats, mean: Floats) -> Floats:
    """k ln(k / mean) - (k - mean), whose rounding error shrinks with k - mean."""
    excess = k - mean
    return np.asarray(k * np.log1p(np.divide(excess, mean, out=np.zeros_like(excess), where=k > 0)) - excess)


def log_poisson(count: ArrayLike, mean: ArrayLike) -> Floats:
    """ln P(count), in the saddle-point form of Loader (2000)."""
    k, expected = np.broadcast_arrays(np.asarray(count, np.float64), np.asarray(mean, np.float64))
    return -_stirling_remainder(k) - _deviance(k, expected)


def log_binomial(successes: ArrayLike, trials: ArrayLike, chance: float | Floats) -> Floats:
    """ln P(successes), for successes from 0 to trials."""
    k, n = np.asarray(successes, np.float64), np.asarray(trials, np.float64)
    return log_poisson(k, n * chance) + log_poisson(n - k, n * (1 - chance)) + _stirling_remainder(n)


def log_choose(n: int, k: int) -> float:
    """ln C(n, k), for 0 < k < n."""
    return float(log_binomial(k, n, k / n)) - k * math.log(k / n) - (n - k) * math.log1p(-k / n)


def binomial(trials: int, chance: float) -> Floats:
    """The chance of each count from 0 to `trials`."""
    if trials <= 50:  # plain products are exact here for a fair coin
        ways = np.array([float(math.comb(trials, k)) for k in range(trials + 1)])
        return np.asarray(ways * chance ** np.arange(trials + 1) * (1 - chance) ** np.arange(trials, -1, -1))
    return np.exp(log_binomial(np.arange(trials + 1), trials, chance))


def hypergeometric(marked: int, others: int, drawn: int) -> tuple[Ints, Floats]:
    """Each possible number of marked items among those drawn, with its chance."""
    counts = np.arange(max(0, drawn - others), min(marked, drawn) + 1)
    if len(counts) == 1:
        return counts, np.ones(1)
    share = drawn / (marked + others)
    logs = log_binomial(counts, marked, share) + log_binomial(drawn - counts, others, share)
    chances = np.exp(logs - logs.max())
    return counts, chances / chances.sum()
