"""The interval of a rank correlation, from how much it changes when each row is left out."""

import math
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.curves import student_point
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.methods.common.results import Interval

_SPARSE, _FEW, _STRONG = 0.3, 0.4, 0.7
"""Found by simulation: see benchmarks/coverage.py."""


class Jackknife(NamedTuple):
    estimate: float
    without: Floats
    """The estimate without each row."""

    highest: float
    """Half a step short of perfect order, where formulas for the error give zero."""

    least_variance: float
    """Of atanh(estimate): what normal data would have."""

    degree: int
    """How many rows make one term of the correlation."""

    unusual: int
    """The rows that differ from the commonest value, in the variable that has fewer of them."""

    @property
    def fisher(self) -> tuple[float, float]:
        """atanh(estimate) and its variance."""
        return self._centre(self.highest), max(self._variance(self.highest), self.least_variance)

    def _centre(self, highest: float) -> float:
        return math.copysign(math.atanh(min(abs(self.estimate), highest, 1 - 1e-16)), self.estimate)

    def _variance(self, highest: float) -> float:
        return (len(self.without) - 1) * float(self.without.var()) * math.cosh(self._centre(highest)) ** 4

    @property
    def is_fragile(self) -> bool:
        """Whether a few rows carry the estimate: most share one value, or a strong relation has stray rows."""
        is_uneven = abs(self.estimate) >= _STRONG and self._variance(self.highest) > self.least_variance
        return is_uneven or self.unusual < _FEW * len(self.without)

    def plain_interval(self, confidence: float) -> Interval:
        centre, variance = self.fisher
        margin = two_sided_point(confidence) * math.sqrt(variance)
        low, high = min(math.tanh(centre - margin), self.estimate), max(math.tanh(centre + margin), self.estimate)
        return Interval(self.estimate, low, high, confidence, "nominal")

    def interval(self, confidence: float) -> Interval:
        """With allowances for an estimate that rests on a few rows."""
        n, z = len(self.without), two_sided_point(confidence)
        # Where most rows share one value, the few others carry the estimate, and can agree by luck.
        sparseness = _SPARSE * max(1 / self.unusual - 2 / n, 0)
        highest = min(self.highest, 1 - sparseness)
        # A variance that rests on a few rows has few degrees of freedom: 3/4 of Satterthwaite's (1946) here.
        squares = (self.without - self.without.mean()) ** 2
        degrees = 1.5 * squares.sum() ** 2 / (squares @ squares) if squares @ squares else n
        reach = max(student_point(confidence, degrees) ** 2 * self._variance(highest), z**2 * self.least_variance)
        margin, centre = math.sqrt(reach + z**2 * sparseness), abs(self._centre(highest))
        size = abs(self.estimate)
        # A small sample easily lacks the stray row that would lower the correlation.
        stray = self.degree * size / n * z / 2
        inner, outer = size - math.hypot(size - math.tanh(centre - margin), stray), math.tanh(centre + margin)
        low, high = sorted(np.copysign(1, self.estimate) * np.clip([inner, max(outer, size)], -1, 1))
        return Interval(self.estimate, float(low), float(high), confidence, "nominal")
