"""Prediction limits of the form mean + k sd, for normal values with retesting (Davis and McNichols, 1987)."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from nonparam_core.distributions.extremes.retesting import Plan

_MEANS = np.arange(-9, 9.01, 0.15)
"""Of the background's mean, in its own standard errors."""


def normal_risk(n: int, comparisons: int, plan: Plan, k: float) -> float:
    """The chance that any comparison fails, over all normal samples of n.

    It integrates over the sample's mean, and over the logarithm of its standard deviation. The integrand is smooth and
    dies away on every side, so equal steps give all but the last digits.
    """
    from scipy.special import ndtr

    freedom = n - 1
    spread = (2 * freedom) ** -0.5
    logs = np.arange(-40 / freedom - 9 * spread, min(9 * spread, 2.5), min(0.02, spread / 4))
    density = np.exp(freedom * (logs - np.expm1(2 * logs) / 2))
    weights = np.outer(np.exp(-(_MEANS**2) / 2), density)
    beyond = ndtr(-_MEANS[:, None] / math.sqrt(n) - k * np.exp(logs))
    with np.errstate(divide="ignore"):
        alarms = -np.expm1(comparisons * np.log1p(-np.minimum(plan.failing(beyond), 1)))
    return float((weights * alarms).sum() / weights.sum())


@lru_cache(maxsize=4096)
def normal_k(n: int, comparisons: int, plan: Plan, risk: float) -> float:
    """The k that has this risk. With many resamples and a large risk it is negative."""
    from scipy.optimize import brentq

    def excess(scaled: float) -> float:
        """In log odds, on a scale that reaches the very large k of a background of two or three."""
        found = min(max(normal_risk(n, comparisons, plan, math.sinh(scaled)), 1e-300), 1 - 1e-16)
        return math.log(found / (1 - found) * (1 - risk) / risk)

    low, high = 0.5, 2.0
    while excess(low) < 0:
        low, high = low - 2, low
    while excess(high) > 0:
        low, high = high, high + 2
    return math.sinh(brentq(excess, low, high, xtol=1e-12))
