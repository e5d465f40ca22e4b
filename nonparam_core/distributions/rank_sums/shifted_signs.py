"""The signed-rank sum when normal differences lie `shift` standard deviations above zero."""

import math
from statistics import NormalDist

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import normal_tail

_ALL_FREQUENCIES_UP_TO = 40


def critical_sum(n: int, alpha: float) -> tuple[int, float]:
    """The largest sum of negative ranks that is significant two-sided, and the test's real level."""
    critical, tail = FactorProduct.of_signs(np.arange(1, n + 1)).critical(alpha / 2)
    return critical, 2 * tail


def _moments(n: int, shift: float) -> tuple[float, float]:
    """The exact mean and standard deviation of the sum of negative ranks."""
    one, two = normal_tail(shift), normal_tail(shift * math.sqrt(2))
    points, weights = np.polynomial.hermite_e.hermegauss(40)
    # The chance that a difference has a negative sum with each of two others.
    three = float(weights @ [normal_tail(z + 2 * shift) ** 2 for z in points] / weights.sum())
    pairs = n * (n - 1)
    variance = n * one * (1 - one) + pairs / 2 * (2 * (one - two) ** 2 + 3 * two * (1 - two))
    return n * one + pairs / 2 * two, math.sqrt(max(variance + pairs * (n - 2) * (three - two**2), 1e-300))


def power_by_curve(n: int, shift: float, alpha: float) -> float:
    """From normal curves for the critical value and for the shifted sum. It rises steadily with n."""
    top, (mean, spread) = n * (n + 1) / 2, _moments(n, shift)
    edge = top / 2 + NormalDist().inv_cdf(alpha / 2) * math.sqrt(top * (2 * n + 1) / 12)
    return normal_tail((mean - edge) / spread) + normal_tail((top - edge - mean) / spread)


def exact_powers(sizes: range, shift: float, alpha: float) -> list[float]:
    """For sizes that lie close together, by integrating over the ordered absolute differences (Klotz, 1963).

    What is integrated is the characteristic function of the sum, of which few frequencies matter.
    """
    from scipy.special import expit, ndtr

    period = sizes[-1] * (sizes[-1] + 1) // 2 + 1 | 1
    count = period // 2
    if sizes[0] > _ALL_FREQUENCIES_UP_TO:
        count = min(count, math.ceil(period / _moments(sizes[0], shift)[1]))
    angles = 2 * np.pi * np.arange(count + 1) / period
    # The places of the absolute differences in their own distribution, closer together towards the top.
    turns, step = np.linspace(0, np.pi / 2, 400 + 5 * sizes[-1], retstep=True)
    places, widths = np.sin(turns), np.cos(turns) * step
    amounts = np.linspace(0, shift + 8, 20_000)
    negative = expit(-2 * shift * np.interp(places, ndtr(amounts - shift) - ndtr(-amounts - shift), amounts))
    powers, below = [], np.ones((len(angles), len(places)), np.complex128)
    for rank in stoppable(range(1, sizes[-1] + 1)):
        below *= rank * widths + np.outer(np.exp(1j * rank * angles) - 1, rank * widths * negative)
        # The trapezoid rule with Euler and Maclaurin's correction, as its errors add up over the ranks.
        slopes = np.asarray(np.gradient(below, axis=1, edge_order=2))
        below = np.cumsum(below, axis=1) - below / 2 - slopes / 12
        below -= below[:, :1]
        if rank in sizes:
            powers.append(_both_tails(below[:, -1] / below[0, -1], period, rank, alpha))
    return powers


def _both_tails(characteristic: Floats, period: int, n: int, alpha: float) -> float:
    chances, critical = np.fft.irfft(characteristic.conj(), period), critical_sum(n, alpha)[0]
    top = n * (n + 1) // 2
    return float(np.clip(chances[: critical + 1].sum() + chances[top - critical : top + 1].sum(), 0, 1))
