"""Pearson's type III distribution: a gamma distribution, or its mirror image, given by its mean, sd and skew."""

from functools import cache, lru_cache

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.null import SEED
from nonparam_core.distributions.extremes.gev import Parameters

_NEARLY_NORMAL = 5e-3
"""Under this skew the gamma functions lose digits, and two terms of Cornish and Fisher's series do not."""
_SKEWS = np.linspace(0.125, 4.875, 20)
_CLASSES = np.linspace(-6, 6, 161)
"""Normal scores. A simulated sample is a count for each, so it takes no longer for a large n."""


def point(chance: Floats | float, skew: Floats | float) -> Floats:
    """The standard value that is passed with this chance: the hydrologists' frequency factor."""
    from scipy.special import gammainccinv, gammaincinv, ndtri

    chance, skew = np.broadcast_arrays(chance, skew)
    z = -ndtri(chance)
    found = np.array(z + (z**2 - 1) * skew / 6 + (z**3 - 7 * z) * skew**2 / 144)
    for at, inverse in ((skew > _NEARLY_NORMAL, gammainccinv), (skew < -_NEARLY_NORMAL, gammaincinv)):
        found[at] = inverse(4 / skew[at] ** 2, chance[at]) * skew[at] / 2 - 2 / skew[at]
    return found


def tail(standard: Floats | float, skew: Floats | float) -> Floats:
    """The chance of passing a standard value. It is 0 or 1 beyond the end of the distribution."""
    from scipy.special import gammainc, gammaincc, ndtr

    k, skew = np.broadcast_arrays(np.clip(standard, -1e50, 1e50), skew)
    found = np.array(ndtr(-k + (k**2 - 1) * skew / 6 - (7 * k**3 - k) * skew**2 / 144))
    for at, beyond in ((skew > _NEARLY_NORMAL, gammaincc), (skew < -_NEARLY_NORMAL, gammainc)):
        shape = 4 / skew[at] ** 2
        found[at] = beyond(shape, np.maximum(shape + 2 * k[at] / skew[at], 0))
    return found


def estimates(values: Floats) -> Parameters:
    """The mean, sd and skew of the values, or of each row of them, with the usual corrections for n."""
    n, mean, sd = values.shape[-1], values.mean(axis=-1), values.std(axis=-1, ddof=1)
    scores = (values - mean[..., None]) / sd[..., None]
    return Parameters(mean, sd, (scores**2 * scores).sum(axis=-1) * n / ((n - 1) * (n - 2)))


def random_samples(skew: float, count: int, n: int) -> Floats:
    """Seeded samples with this skew, and any mean and sd."""
    shape = 4 / max(abs(skew), _NEARLY_NORMAL) ** 2
    return np.asarray(np.copysign(np.random.default_rng(SEED).standard_gamma(shape, (count, n)), skew))


@cache
def _populations() -> tuple[Floats, Floats]:
    """The share of each class, and its value under each skew. The values are counted from the distribution's end."""
    from scipy.special import gammainccinv, ndtr

    shares = np.exp(-(_CLASSES**2) / 2)
    gammas = gammainccinv(4 / _SKEWS**2, ndtr(-_CLASSES)[:, None])
    return shares / shares.sum(), np.hstack([-gammas[::-1, ::-1], gammas])


def _moments(shares: Floats, values: Floats) -> Parameters:
    """The plain mean, sd and skew of each column of values, for each row of shares."""
    mean, square, cube = (shares @ values**power for power in (1, 2, 3))
    sd = np.sqrt(np.maximum(square - mean**2, 1e-12 * square))
    return Parameters(mean, sd, (cube - mean * (3 * square - 2 * mean**2)) / (sd**2 * sd))


@lru_cache(maxsize=8)
def _simulated(n: int, draws: int) -> tuple[Floats, Parameters]:
    """The true skews, and the estimates that each seeded sample of n gives under each, in units of the true sd."""
    shares, values = _populations()
    true = _moments(shares, values)
    mean, sd, skew = _moments(np.random.default_rng(SEED).multinomial(n, shares, draws) / n, values)
    return true.shape, Parameters(
        (mean - true.location) / true.scale,
        sd / true.scale * np.sqrt(n / (n - 1)),
        skew * np.sqrt(n * (n - 1)) / (n - 2),
    )


def plausible(skew: float, n: int, draws: int) -> Parameters:
    """Parameters that could have given a sample of n with mean 0, sd 1 and this skew: one set for each seeded sample.

    A sample's skew rises with that of its population, so the one that matches lies between two of those tried.
    """
    skews, found = _simulated(n, draws)
    rows, after = np.arange(draws), np.clip((found.shape < skew).sum(axis=1), 1, len(skews) - 1)
    low, high = found.shape[rows, after - 1], found.shape[rows, after]
    share = np.clip((skew - low) / np.maximum(high - low, 1e-12), 0, 1)
    mean, sd, true_skew = (
        (1 - share) * table[rows, after - 1] + share * table[rows, after]
        for table in (found.location, found.scale, np.broadcast_to(skews, found.shape.shape))
    )
    return Parameters(-mean / sd, 1 / sd, true_skew)
