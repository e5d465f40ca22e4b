"""Wilcoxon's U when the second sample is shifted up: the distributions behind the test's power."""

import math

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.binomial import binomial
from nonparam_core.distributions.engines.cache import CACHE
from nonparam_core.distributions.engines.curves import Cumulants, pearson_tail
from nonparam_core.distributions.engines.null import SEED

DRAWS = 400_000
_NORMAL_REACH = 7.0


def uniform_chances(m: int, n: int, shift: float) -> Floats:
    """P(U = u) for a shift in widths. Only the values in the overlap can count, and those are in random order."""
    overlap = max(1 - shift, 0.0)
    if not 0 < overlap < 1:
        x_inside, y_inside = (np.eye(1, size + 1, size if overlap else 0)[0] for size in (m, n))
    else:
        x_inside, y_inside = binomial(m, overlap), binomial(n, overlap)
    mixture, null = np.zeros(m * n + 1), [np.ones(1)] * (n + 1)
    mixture[0] = x_inside[0] + y_inside[0] * (1 - x_inside[0])
    for r in stoppable(range(1, m + 1)):
        for s in range(1, n + 1):  # the largest value is an x, which adds s, or a y
            chances = np.zeros(r * s + 1)
            chances[s:] = null[s] * (r / (r + s))
            chances[: r * s - r + 1] += null[s - 1] * (s / (r + s))
            null[s] = chances
            mixture[: r * s + 1] += x_inside[r] * y_inside[s] * chances
    return mixture


def _normal_on_grid(m: int, n: int, shift: float, points: int) -> Floats:
    """The chance that i x's and j y's all lie below t with U = u is an integral over where the largest lies."""
    t = np.linspace(-_NORMAL_REACH, _NORMAL_REACH + shift, points)
    step = (t[1] - t[0]) / math.sqrt(2 * math.pi)
    x_density, y_density = np.exp(-(t**2) / 2) * step, np.exp(-((t - shift) ** 2) / 2) * step
    row = [np.ones((1, points))] * (n + 1)
    for i in stoppable(range(m + 1)):
        for j in range(0 if i else 1, n + 1):
            density = np.zeros((i * j + 1, points))
            if i:
                np.multiply(row[j], i * x_density, out=density[j:])
            if j:
                density[: i * j - i + 1] += row[j - 1] * (j * y_density)
            row[j] = np.cumsum(density, axis=1) - density / 2
    return row[n][:, -1]


def normal_chances(m: int, n: int, shift: float) -> Floats:
    """P(U = u) for a shift in standard deviations: the trapezoid rule on three grids, extrapolated.

    The grids are fine enough for some twenty values in all.
    """
    coarse, middle, fine = (_normal_on_grid(m, n, min(shift, 16), 240 * k + 1) for k in (1, 2, 4))
    chances = np.maximum((64 * fine - 20 * middle + coarse) / 45, 0)
    return chances / chances.sum()


def shifted_chances(m: int, n: int, shift: float, distribution: str) -> Floats:
    compute = normal_chances if distribution == "normal" else uniform_chances
    return CACHE.get(("shifted", distribution, m, n, shift), lambda: compute(m, n, shift))


def _cumulant_parts(shift: float, distribution: str) -> Floats:
    """What i x's and j y's add together to each of U's first four cumulants. The r-th has parts of r + 1 values."""
    parts = np.zeros((4, 5, 5))
    for i, j in ((xs, ys) for xs in range(1, 5) for ys in range(1, 6 - xs)):
        chances, outcomes = shifted_chances(i, j, shift, distribution), np.arange(i * j + 1)
        mean = float(chances @ outcomes)
        moments = (float(chances @ (outcomes - mean) ** power) for power in (2, 3, 4))
        own = np.array([mean, *Cumulants.from_central_moments(*moments)])
        parts[:, i, j] = np.where(np.arange(2, 6) >= i + j, own - parts @ _subsets(j) @ _subsets(i), 0)
    return parts


def _subsets(size: int) -> Floats:
    return np.array([float(math.comb(size, taken)) for taken in range(5)])


def shifted_cumulants(m: int, n: int, shift: float, distribution: str) -> tuple[float, Cumulants]:
    """The mean of U and its next three cumulants, exact at any size."""
    parts = CACHE.get(("shifted parts", distribution, shift), lambda: _cumulant_parts(shift, distribution))
    mean, *others = (parts @ _subsets(n) @ _subsets(m)).tolist()
    return mean, Cumulants(*others)


def curve_chances(m: int, n: int, shift: float, distribution: str, edge: float) -> tuple[float, float]:
    """P(U < edge) and P(U > m n - edge), on the Pearson curve with U's first four moments."""
    mean, cumulants = shifted_cumulants(m, n, shift, distribution)
    spread = math.sqrt(max(cumulants.second, 0))
    if edge - mean >= 1_000 * spread:  # Chebyshev's inequality leaves no doubt, and the shape is lost in rounding
        return 1.0, 0.0
    skewness, kurtosis = cumulants.skewness, cumulants.excess_kurtosis
    lower = pearson_tail((mean - edge) / spread, -skewness, kurtosis)
    return lower, pearson_tail((m * n - edge - mean) / spread, skewness, kurtosis)


def simulated_chances(m: int, n: int, shift: float, distribution: str, critical: int) -> tuple[float, float]:
    """P(U <= critical) and P(U >= m n - critical) when one sample is tiny: its values split the other's."""
    from scipy.special import ndtr

    (small, large), generator = sorted((m, n)), np.random.default_rng(SEED)
    if distribution == "normal":
        below = ndtr(np.sort(generator.standard_normal((DRAWS, small))) - shift)
    else:
        below = np.clip(np.sort(generator.random((DRAWS, small))) - shift, 0, 1)
    u = generator.multinomial(large, np.diff(below, prepend=0, append=1)) @ np.arange(small, -1, -1)
    return float((u <= critical).mean()), float((u >= m * n - critical).mean())
