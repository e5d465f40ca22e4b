"""The distribution of k = (W - mean) / sd in normal samples of n, when kappa = (W - mu) / sigma.

k sqrt(n) is a noncentral t (Johnson and Welch, 1940). One integral serves every size and noncentrality:
P(K <= k) is the mean of Phi(sqrt(n) (k S - kappa)) over S = sd / sigma. All its terms are positive, so a far
tail keeps its digits. The upper tail is the lower one of -k at -kappa. Arguments may be arrays.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.numerics import gauss_panels, rising_root

_TINY = 1e-300


def _arrays(*values: ArrayLike) -> list[Floats]:
    return [np.array(array, dtype=np.float64) for array in np.broadcast_arrays(*values)]


def k_spread(k: Floats, n: Floats) -> Floats:
    """The large-sample standard deviation of mean + k sd, in units of sigma."""
    return np.hypot(1 / np.sqrt(n), k / np.sqrt(2 * (n - 1)))


def k_cdf(k: ArrayLike, kappa: ArrayLike, n: ArrayLike, *, accurate_to: float = _TINY) -> Floats:
    """P(K <= k), with full relative accuracy down to `accurate_to`."""
    from scipy.special import ndtr, xlogy

    factor, centre, size = (array[..., None] for array in _arrays(k, kappa, n))
    reach = math.sqrt(2 * (34 - math.log(accurate_to)))
    # Panels for each factor of the integrand, as either may be the steep one; a far tail is steeper still.
    width = 2.0 if accurate_to > 1e-12 else 1.5
    of_density = np.maximum(1 + np.arange(-reach, 1.42 * reach + 2, width) / np.sqrt(2 * (size - 1)), 0)
    slope = np.where(np.abs(factor) < 1e-100, 1e-100, factor)
    of_step = (centre + np.arange(-reach, 10, width) / np.sqrt(size)) / slope
    of_step = np.clip(of_step, of_density[..., :1], of_density[..., -1:])
    s, weights = gauss_panels(np.sort(np.concatenate([of_density, of_step], axis=-1)))
    weights = weights * np.exp(xlogy(size - 2, s) - (size - 1) * (s - 1) * (s + 1) / 2)
    return np.asarray((weights * ndtr(np.sqrt(size) * (factor * s - centre))).sum(axis=-1) / weights.sum(axis=-1))


def _excess(k: Floats, kappa: Floats, n: Floats, chance: float) -> Floats:
    """How far P(K <= k) lies above `chance`, on the normal scale, where it is nearly a straight line."""
    from scipy.special import ndtri

    return np.asarray(ndtri(np.clip(k_cdf(k, kappa, n, accurate_to=chance), _TINY, 1 - 1e-16)) - ndtri(chance))


def k_quantile(chance: float, kappa: ArrayLike, n: ArrayLike) -> Floats:
    """The k with P(K <= k) = chance."""
    from scipy.special import ndtri

    centre, size = _arrays(kappa, n)
    if chance > 0.5:
        return -k_quantile(1 - chance, -centre, size)

    def k_at(score: Floats) -> Floats:
        # Small samples have tails like a power, which the hyperbolic sine straightens.
        return np.asarray(np.sinh(np.clip(score, -300, 300)) / np.sqrt(size))

    guess = np.arcsinh(np.sqrt(size) * (centre + ndtri(chance) * k_spread(centre, size)))
    return k_at(rising_root(lambda score: _excess(k_at(score), centre, size, chance), guess, 2 / size))


def kappa_for(chance: float, k: ArrayLike, n: ArrayLike) -> Floats:
    """The kappa with P(K <= k) = chance: an upper confidence limit whose risk is `chance`."""
    from scipy.special import ndtri

    factor, size = _arrays(k, n)
    if chance > 0.5:
        return -kappa_for(1 - chance, -factor, size)
    spread = k_spread(factor, size)
    guess = factor - ndtri(chance) * spread
    return rising_root(lambda kappa: -_excess(factor, kappa, size, chance), guess, spread / np.sqrt(size))


def two_sided_factor(n: int, coverage: float, confidence: float) -> float:
    """The k for which mean - k sd to mean + k sd encloses `coverage` with the given confidence."""
    from scipy.special import chdtr, chdtrc, ndtri

    scores, weights = gauss_panels(np.arange(0, 12.1, 0.25))
    weights = weights * np.exp(-(scores**2) / 2)
    widths = _half_widths(scores / math.sqrt(n), coverage)
    tail, target, sign = (chdtr, 1 - confidence, -1) if confidence > 0.5 else (chdtrc, confidence, 1)

    def excess(log_k: Floats) -> Floats:
        chance = weights @ tail(n - 1, (n - 1) * (widths / np.exp(log_k)) ** 2) / weights.sum()
        return np.asarray(sign * (ndtri(np.clip(chance, _TINY, 1 - 1e-16)) - ndtri(target)))

    return math.exp(rising_root(excess, np.log(widths[0]), 1 / math.sqrt(n)))


def _half_widths(offsets: Floats, coverage: float) -> Floats:
    """For each offset of the mean, the half width that holds `coverage` of a standard normal."""
    from scipy.special import ndtr

    def excess(log_width: Floats) -> Floats:
        width = np.exp(log_width)
        if coverage > 0.5:
            return np.asarray(-np.log((ndtr(offsets - width) + ndtr(-offsets - width) + _TINY) / (1 - coverage)))
        return np.asarray(np.log((ndtr(width - offsets) - ndtr(-width - offsets) + _TINY) / coverage))

    return np.exp(rising_root(excess, np.log1p(offsets), 0.5))
