"""Tails of the continuous distributions that approximations lean on."""

import bisect
import math
from typing import NamedTuple

import numpy as np

from nonparam_core.distributions.engines.null import PValue, Tails

_NEAR_ZERO = 1e-7


class Cumulants(NamedTuple):
    second: float
    third: float
    fourth: float

    @classmethod
    def from_central_moments(cls, second: float, third: float, fourth: float) -> "Cumulants":
        return cls(second, third, fourth - 3 * second**2)

    @property
    def skewness(self) -> float:
        return float(self.third / self.second**1.5)

    @property
    def excess_kurtosis(self) -> float:
        return self.fourth / self.second**2


def chi_squared_p(statistic: float, degrees: float) -> PValue:
    from scipy.special import chdtrc

    return PValue(chdtrc(degrees, max(statistic, 0)), "asymptotic chi-squared")


def student_p(statistic: float, degrees: float, alternative: str) -> float:
    from scipy.special import stdtr

    if alternative == "two-sided":
        return float(2 * stdtr(degrees, -abs(statistic)))
    return float(stdtr(degrees, statistic if alternative == "less" else -statistic))


def student_point(confidence: float, degrees: float) -> float:
    """The t that a two-sided interval needs."""
    from scipy.special import stdtrit

    return float(-stdtrit(degrees, (1 - confidence) / 2))


def noncentrality_limits(statistic: float, degrees: int, confidence: float) -> tuple[float, float]:
    """The noncentralities at which a chi-squared statistic cuts off either tail, after Patnaik (1949)."""
    from scipy.special import chdtrc

    def above(noncentrality: float) -> float:
        stretch = (degrees + 2 * noncentrality) / (degrees + noncentrality)
        return float(chdtrc((degrees + noncentrality) / stretch, statistic / stretch))

    steps, unit = range(2**40), (2 * statistic + 200) / 2**40
    low, high = (
        unit * bisect.bisect_left(steps, chance, key=lambda step: above(step * unit))
        for chance in ((1 - confidence) / 2, (1 + confidence) / 2)
    )
    return low, high


def normal_range_tail(width: float, count: int) -> float:
    """The chance that `count` standard normal values span at least `width`."""
    from scipy.special import log_ndtr

    step = 0.02
    top = np.arange(-9, 9, step) + width / 2
    below_top = log_ndtr(top)
    too_low = np.minimum(np.exp(log_ndtr(top - width) - below_top), 1 - 1e-16)
    some_too_low = -np.expm1((count - 1) * np.log1p(-too_low))
    density = count * np.exp(-(top**2) / 2 + (count - 1) * below_top) / math.sqrt(2 * math.pi)
    return float(density @ some_too_low) * step


def pearson_tail(z: float, skewness: float, excess_kurtosis: float) -> float:
    """P(Z >= z) on the Pearson curve with mean 0, variance 1 and this shape."""
    from scipy.special import betainc

    if math.isinf(z):
        return float(z < 0)
    # The density solves f'/f = -(d z + c1) / (c0 + c1 z + c2 z^2).
    c2 = 2 * excess_kurtosis - 3 * skewness**2
    c2 = -_NEAR_ZERO if abs(c2) < _NEAR_ZERO else c2  # the normal and gamma curves, as their nearest beta
    kurtosis = 3 + (c2 + 3 * skewness**2) / 2
    c0, c1, d = 4 * kurtosis - 3 * skewness**2, skewness * (kurtosis + 3), 10 * kurtosis - 12 * skewness**2 - 18
    discriminant = c1**2 - 4 * c0 * c2
    if discriminant <= 0:
        return _type_four_tail(z, c0, c1, c2, d)
    half = -(c1 + math.copysign(math.sqrt(discriminant), c1)) / 2
    low, high = sorted((half / c2, c0 / half))
    a, b = 1 + (d * low + c1) / (c2 * (high - low)), 1 - (d * high + c1) / (c2 * (high - low))
    if c2 < 0:
        return float(betainc(b, a, min(max((high - z) / (high - low), 0), 1)))
    if skewness > 0:
        return float(betainc(1 - a - b, b, (high - low) / (max(z, high) - low)))
    return float(betainc(a, 1 - a - b, (low - min(z, low)) / (high - min(z, low))))


def _type_four_tail(z: float, c0: float, c1: float, c2: float, d: float) -> float:
    root = math.sqrt(max(4 * c0 * c2 - c1**2, 1e-300))

    def area(start: float, stop: float) -> float:
        x = np.linspace(start, stop, 20_001)
        angle = np.arctan2(root * x, 2 * c0 + c1 * x)
        logs = -d / (2 * c2) * np.log1p((c1 + c2 * x) * x / c0) + (d / c2 - 2) * c1 / root * angle
        return float(np.trapezoid(np.exp(logs), x))

    return area(max(z, -60), max(z, 0) + 60) / area(-60, 60)


def pearson_p(cumulants: Cumulants, tails: Tails, *, mean: float = 0.0, floor: float = 0.0) -> PValue:
    """The chance of the tails on the curve with these four moments.

    The curve may end before the distribution does, so it is held up by `floor`, a known lower bound.
    """
    spread, skewness, kurtosis = math.sqrt(cumulants.second), cumulants.skewness, cumulants.excess_kurtosis
    upper = pearson_tail((tails.high - mean) / spread, skewness, kurtosis)
    lower = pearson_tail((mean - tails.low) / spread, -skewness, kurtosis)
    return PValue(max(upper + lower, floor), "approximate (curve through four exact moments)")


def series_chance(moments: list[float], lowest: float, highest: float, tails: Tails) -> float:
    """The tails of a standardised variable: a beta curve between its ends, times the polynomial that fits `moments`."""
    share = np.linspace(0, 1, 20_001)
    z, centre = lowest + (highest - lowest) * share, -lowest / (highest - lowest)
    weight = centre * (1 - centre) * (highest - lowest) ** 2 - 1
    curve = (share / centre) ** (centre * weight - 1) * ((1 - share) / (1 - centre)) ** ((1 - centre) * weight - 1)
    powers = np.vander(z, len(moments), increasing=True)
    density = curve * (powers @ np.linalg.solve(powers.T @ (powers * curve[:, None]), moments))
    below = np.cumsum(density) - density / 2
    return float(np.interp(tails.low, z, below) + density.sum() - np.interp(tails.high, z, below))
