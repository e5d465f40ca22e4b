"""Kemperman's approximation of U for a small sample against a large one: a sum of uniform variables."""

import math

import numpy as np

from nonparam_core.errors import TooLargeError

LARGEST_SMALL_SAMPLE = 1_000


def uniform_sum_cdf(total: float, terms: int) -> float:
    """P(a sum of so many standard uniform variables <= total), by a recurrence of positive terms."""
    if not 0 < total < terms:
        return float(total > 0)
    places = total - np.arange(terms + 1)
    chances = (places >= 0).astype(np.float64)
    for k in range(1, terms + 1):
        share = np.clip(places[: terms + 1 - k] / k, 0, 1)
        chances = share * chances[:-1] + (1 - share) * chances[1:]
    return float(chances[0])


def kemperman_cdf(u: int, m: int, n: int) -> float:
    """P(U <= u), with the sum stretched to U's own variance."""
    small, large = sorted((m, n))
    if small > LARGEST_SMALL_SAMPLE:
        raise TooLargeError(f"Kemperman's method is for a smaller sample of up to {LARGEST_SMALL_SAMPLE:,} values.")
    return uniform_sum_cdf(small / 2 + (u - m * n / 2 + 0.5) / math.sqrt(large * (m + n + 1)), small)
