"""The generalized extreme value distribution, fitted by L-moments (Hosking, Wallis and Wood, 1985).

A positive `shape` is a heavy tail; it is minus Hosking's k. At 0 this is the Gumbel distribution.
"""

from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.null import SEED

_MOST_RANKS = 160
_WIDEST_SHAPE = 8.0


class Parameters(NamedTuple):
    location: Floats
    scale: Floats
    shape: Floats


def _off_zero(shape: Floats | float) -> Floats:
    """So near 0 that no digit changes, but fit to divide by."""
    return np.where(np.abs(shape) < 1e-30, 1e-30, shape)


def from_gumbel(variates: Floats | float, shape: Floats | float) -> Floats:
    """The standard values that are as rare as these of the standard Gumbel distribution."""
    shape = _off_zero(shape)
    with np.errstate(over="ignore"):
        return np.asarray(np.expm1(shape * variates) / shape)


def to_gumbel(standard: Floats | float, shape: Floats | float) -> Floats:
    """Infinite beyond the end of the distribution."""
    shape = _off_zero(shape)
    with np.errstate(divide="ignore", over="ignore"):
        return np.asarray(np.log1p(np.maximum(shape * standard, -1)) / shape)


def _weights(n: int) -> Floats:
    """Sorted values times these are the first three unbiased L-moments."""
    below = np.arange(n, dtype=np.float64)
    one, two = below / (n - 1), below * (below - 1) / ((n - 1) * (n - 2))
    return np.column_stack([np.ones(n), 2 * one - 1, 6 * two - 6 * one + 1]) / n


def l_moments(rising: Floats) -> Floats:
    """The mean, the L-scale and the L-skewness of sorted values, or of each row of them."""
    mean, spread, third = (rising @ _weights(rising.shape[-1])).T
    return np.array([mean, spread, third / spread])


def estimates(moments: Floats) -> Parameters:
    from scipy.special import gammaln

    mean, spread, skewness = moments
    low, high = np.full_like(mean, -50.0), np.ones_like(mean)
    for _ in range(58):
        shape = (low + high) / 2
        is_less = 2 * from_gumbel(np.log(3), shape) / from_gumbel(np.log(2), shape) - 3 < skewness
        low, high = np.where(is_less, shape, low), np.where(is_less, high, shape)
    # Near 0, 1 - shape has lost the digits that the division needs.
    growth = np.where(
        np.abs(shape) < 1e-5, np.euler_gamma + np.pi**2 / 12 * shape, gammaln(1 - shape) / _off_zero(shape)
    )
    scale = spread / (from_gumbel(np.log(2), shape) * np.exp(growth * shape))
    return Parameters(mean - scale * from_gumbel(growth, shape), scale, shape)


def _bands(n: int) -> tuple[Floats, Floats]:
    """Ranks that stand for all n, with their weights. In the tails each rank stands for itself."""
    from scipy.special import expit

    if n <= _MOST_RANKS:
        return np.arange(1.0, n + 1), _weights(n)
    starts = np.unique(np.rint(n * expit(np.linspace(-1, 1, _MOST_RANKS) * np.log(3 * n))).astype(np.int64))
    return (starts[:-1] + starts[1:] + 1) / 2, np.add.reduceat(_weights(n), starts[:-1])


def sorted_gumbels(ranks: Floats, n: int, count: int, generator: np.random.Generator) -> Floats:
    """The values at some ranks of `count` standard Gumbel samples of n."""
    gaps = generator.standard_gamma(np.diff(ranks, prepend=0, append=n + 1), (count, len(ranks) + 1))
    below, above = np.cumsum(gaps, axis=1)[:, :-1], np.cumsum(gaps[:, ::-1], axis=1)[:, -2::-1]
    return np.asarray(-np.log(np.log1p(above / below)))


def _matched(variates: Floats, weights: Floats, moments: Floats) -> Floats:
    """For each row, the parameters that turn it into a sample with these L-moments. Skewness rises with shape."""
    mean, spread, skewness = moments

    def miss(rows: Floats, shape: Floats) -> Floats:
        _, second, third = (from_gumbel(rows, shape[:, None]) @ weights).T
        return np.asarray(np.arctanh(np.clip(third / second, -1 + 1e-12, 1 - 1e-12)) - np.arctanh(skewness))

    shape = np.full(len(variates), np.clip(estimates(moments).shape, -_WIDEST_SHAPE, 1))
    off, slope, active = miss(variates, shape), np.full(len(variates), 0.7), np.arange(len(variates))
    for _ in range(40):  # the secant method, on a curve that is almost straight
        trial = np.clip(shape[active] - np.clip(off[active] / slope[active], -1, 1), -_WIDEST_SHAPE, _WIDEST_SHAPE)
        moves = np.abs(trial - shape[active]) > 1e-7
        active, trial = active[moves], trial[moves]
        if not len(active):
            break
        now = miss(variates[active], trial)
        slope[active] = np.maximum((now - off[active]) / (trial - shape[active]), 1e-3)
        shape[active], off[active] = trial, now
    first, second, _ = (from_gumbel(variates, shape[:, None]) @ weights).T
    return np.array([mean - spread / second * first, spread / second, shape])


def plausible(moments: Floats, n: int, draws: int) -> Parameters:
    """Parameters that could have given a sample of n with these L-moments: one set for each seeded random sample.

    A bootstrap draws from the fitted distribution, whose tail is too light just when the estimate is too low.
    """
    generator, (ranks, weights), batch = np.random.default_rng(SEED), _bands(n), 1_000
    found = [
        _matched(sorted_gumbels(ranks, n, min(batch, draws - done), generator), weights, moments)
        for done in stoppable(range(0, draws, batch))
    ]
    return Parameters(*np.concatenate(found, axis=1))
