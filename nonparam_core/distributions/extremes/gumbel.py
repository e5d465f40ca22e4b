"""Maximum likelihood for the Gumbel distribution, and how its estimates scatter.

Measured in the true location and scale, the estimates have a distribution that depends on n alone
(Thoman, Bain and Antle, 1969), so one seeded simulation serves every sample of that size.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core.arrays import Floats
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.null import SEED

DRAWS = 39_999
LARGEST_SIMULATED = 200


def tail(variate: ArrayLike) -> Floats:
    """The chance of passing a value of the standard distribution."""
    return np.asarray(-np.expm1(-np.exp(-np.maximum(variate, -700.0))))


def point(chance: ArrayLike) -> Floats:
    return np.asarray(-np.log(-np.log1p(np.negative(chance))))


def estimates(samples: Floats) -> tuple[Floats, Floats]:
    """Location and scale of each row, which should have a spread near 1."""
    lowest = samples.min(axis=1)
    above = samples - lowest[:, None]
    mean = above.mean(axis=1)
    low, high = np.zeros_like(mean), mean
    scale = np.minimum(above.std(axis=1) * math.sqrt(6) / math.pi, mean)
    for _ in range(200):  # Newton's method, kept inside a bracket
        weights = np.exp(above / -scale[:, None])
        total, weighted = weights.sum(axis=1), weights * above
        centre = weighted.sum(axis=1) / total
        excess = scale + centre - mean
        if (np.abs(excess) <= 1e-12 * mean).all():
            break
        low, high = np.where(excess < 0, scale, low), np.where(excess > 0, scale, high)
        variance = np.einsum("ij,ij->i", weighted, above) / total - centre**2
        trial = scale - excess / (1 + variance / scale**2)
        scale = np.where((low <= trial) & (trial <= high) & (trial > 0), trial, (low + high) / 2)
    return lowest - scale * np.log(total / samples.shape[1]), scale


@lru_cache(maxsize=16)
def _simulated(n: int) -> tuple[Floats, Floats]:
    generator, batch = np.random.default_rng(SEED), 50_000 // n
    found = [
        estimates(generator.gumbel(size=(min(batch, DRAWS - done), n))) for done in stoppable(range(0, DRAWS, batch))
    ]
    return np.concatenate([location for location, _ in found]), np.concatenate([scale for _, scale in found])


def pivots(n: int) -> tuple[Floats, Floats]:
    """The estimated location and scale of many standard Gumbel samples of n."""
    location, scale = _simulated(min(n, LARGEST_SIMULATED))
    if n <= LARGEST_SIMULATED:
        return location, scale
    ratio = LARGEST_SIMULATED / n

    def shrunk(errors: Floats) -> Floats:
        """From here on the bias falls as 1 / n, and the scatter as its root."""
        return np.asarray(errors.mean() * ratio + (errors - errors.mean()) * math.sqrt(ratio))

    return shrunk(location), np.exp(shrunk(np.log(scale)))
