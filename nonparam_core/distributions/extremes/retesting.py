"""The chance of a false alarm when many comparisons share one limit from a sample (Davis and McNichols, 1999)."""

import math
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats


class Plan(NamedTuple):
    """A round of one well has stages, and passes at the first stage that does."""

    wording: str
    stages: tuple[int, ...]
    """The number of values in each. A stage of three passes when two of them do, that is, when their median does."""

    def failing(self, beyond: Floats) -> Floats:
        """The chance that a round fails, from the chance that one value lies beyond the limit."""
        two_of_three = beyond * beyond * (3 - 2 * beyond)
        return np.asarray(beyond ** self.stages.count(1) * two_of_three ** self.stages.count(3))


PLANS = {
    "1-of-1": Plan("No resample", (1,)),
    "1-of-2": Plan("One resample (1-of-2)", (1, 1)),
    "1-of-3": Plan("Two resamples (1-of-3)", (1, 1, 1)),
    "1-of-4": Plan("Three resamples (1-of-4)", (1, 1, 1, 1)),
    "modified-california": Plan("Modified California (2 of 3 resamples)", (1, 3)),
    "median-1-of-1": Plan("Median of three", (3,)),
    "median-1-of-2": Plan("Two medians of three", (3, 3)),
}


def false_alarm_risk(n: float, comparisons: float, plan: Plan, rank: int = 1) -> float:
    """The chance that any of the comparisons fails, when all values come from one population.

    The share of the population beyond the limit has a beta distribution. The published sum of its moments alternates
    and cancels, so this integrates over its log odds, where the integrand is positive and so smooth that equal steps
    give all but the last digits.
    """
    a, b = float(rank), n - rank + 1.0
    spread, centre = math.sqrt(1 / a + 1 / b), a / (a + b)
    steps = np.arange(-40 / a - 12 * spread, 40 / b + 12 * spread, min(0.04, spread / 3))
    growth = np.log1p(centre * np.expm1(steps))
    weights, beyond = np.exp(a * steps - (a + b) * growth), np.minimum(centre * np.exp(steps - growth), 1)
    with np.errstate(divide="ignore"):
        alarms = -np.expm1(comparisons * np.log1p(-np.minimum(plan.failing(beyond), 1)))
    return float(weights @ alarms / weights.sum())


def size_curve(risk: float, comparisons: Floats, plan: Plan, rank: int = 1) -> Floats:
    """For a chart: the size of background, whole or not, that has this risk at each rising number of comparisons."""
    sizes, spare = [], 0.0

    def excess(spare: float, count: float) -> float:
        """In log odds, which fall almost in a straight line with the logarithm of the values beyond the rank."""
        found = min(max(false_alarm_risk(rank - 1 + math.exp(spare), count, plan, rank), 1e-300), 1 - 1e-15)
        return math.log(found / (1 - found) * (1 - risk) / risk)

    for count in comparisons.tolist():
        off, slope = excess(spare, count), -float(sum(plan.stages))
        for _ in range(30):
            trial = min(max(spare - min(max(off / slope, -3), 3), -1), 30)
            if abs(trial - spare) < 1e-3:
                break
            now = excess(trial, count)
            spare, off, slope = trial, now, min((now - off) / (trial - spare), -0.1)
        sizes.append(rank - 1 + math.exp(trial))
    return np.array(sizes)
