"""Shares, and how two of them differ."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.binomial import log_binomial
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.methods.common.results import Interval
from nonparam_core.methods.one_sample.quantiles import fraction_ci


class Share(NamedTuple):
    group: str
    answer: str
    hits: int
    n: int
    interval: Interval


def shares_of(counts: Ints, groups: Sequence[str], answers: Sequence[str], confidence: float) -> tuple[Share, ...]:
    """Of each answer in each group; of two answers, only the first."""
    return tuple(
        Share(group, answer, hits, sum(row), fraction_ci(hits, sum(row), confidence=confidence))
        for group, row in zip(groups, counts.tolist(), strict=True)
        for answer, hits in zip(answers[: 1 if len(answers) == 2 else None], row, strict=False)
    )


def _wilson(hits: int, n: int, z: float) -> tuple[float, float]:
    """With a continuity correction, without which small samples are covered only 91% of the time."""

    def lower_limit(count: float) -> float:
        return (count + z * z / 2 - z * math.sqrt(count * (n - count) / n + z * z / 4)) / (n + z * z)

    return lower_limit(max(hits - 0.5, 0)), 1 - lower_limit(max(n - hits - 0.5, 0))


def difference_apart(counts: Ints, confidence: float) -> Interval:
    """The first row's share of the first column less the second row's, by Newcombe's (1998) score interval."""
    (a, b, c, d), z = counts.ravel().tolist(), two_sided_point(confidence)
    first, second = a / (a + b), c / (c + d)
    (low_1, high_1), (low_2, high_2) = _wilson(a, a + b, z), _wilson(c, c + d, z)
    lead = (a * d - b * c) / ((a + b) * (c + d))
    low, high = lead - math.hypot(first - low_1, high_2 - second), lead + math.hypot(high_1 - first, second - low_2)
    return Interval(lead, max(low, -1.0), min(high, 1.0), confidence, "nominal")


def difference_paired(first_only: int, second_only: int, n: int, confidence: float) -> Interval:
    """By Tango's (1998) score interval, with a continuity correction."""
    z = two_sided_point(confidence)

    def lower_limit(ahead: int, behind: int) -> float:
        low, high = -1.0, (ahead - behind) / n
        for _ in range(55):
            gap = (low + high) / 2
            # The likeliest chance of a change that falls behind, if the shares differ by this much.
            linear = (2 * n - ahead + behind) * gap - ahead - behind
            chance = (math.sqrt(max(linear**2 + 8 * n * behind * gap * (1 - gap), 0)) - linear) / (4 * n)
            is_rejected = max(ahead - behind - n * gap - 0.5, 0) ** 2 > z * z * n * (2 * chance + gap * (1 - gap))
            low, high = (gap, high) if is_rejected else (low, gap)
        return low

    low, high = lower_limit(first_only, second_only), -lower_limit(second_only, first_only)
    return Interval((first_only - second_only) / n, low, high, confidence, "nominal")


def odds_ratio(counts: Ints, confidence: float) -> Interval:
    """Fisher's conditional estimate for a 2 x 2 table, with the limits at which the one-sided tests turn."""
    (a, b), (c, d) = counts.tolist()
    # Further out than 40 standard errors, no count has a chance that matters at these limits.
    reach = 200 + int(40 * math.sqrt(min(a, b, c, d)))
    steps = np.arange(-min(a, d, reach), min(b, c, reach) + 1)
    logs = log_binomial(a + steps, a + b, 0.5) + log_binomial(c - steps, c + d, 0.5)
    return conditional_odds_ratio(steps, logs, confidence)


def conditional_odds_ratio(steps: Ints, logs: Floats, confidence: float) -> Interval:
    """From how far each possible count lies from the observed one, and its log chance at an odds ratio of 1."""

    def where(mean_of: Floats, value: float) -> float:
        """The odds ratio at which the mean of something that rises with the first cell has this value."""
        low, high = -60.0, 60.0
        for _ in range(55):
            tilted = logs + (middle := (low + high) / 2) * steps
            chances = np.exp(tilted - tilted.max())
            low, high = (middle, high) if chances @ mean_of < value * chances.sum() else (low, middle)
        return float(f"{math.exp(low):.13g}")

    risk, is_least, is_most = (1 - confidence) / 2, steps[0] == 0, steps[-1] == 0
    return Interval(
        0.0 if is_least else math.inf if is_most else where(steps.astype(float), 0),
        0.0 if is_least else where((steps >= 0).astype(float), risk),
        math.inf if is_most else where(-(steps <= 0).astype(float), -risk),
        confidence,
        "at least",
    )
