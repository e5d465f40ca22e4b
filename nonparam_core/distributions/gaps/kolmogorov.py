"""The largest gap between a sample's distribution and the continuous one that it came from."""

import math

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.binomial import log_binomial, log_poisson
from nonparam_core.distributions.engines.null import Cost, Draws, Null, PValue, Tails
from nonparam_core.distributions.gaps.smirnov import limit_tail

_BOTH_SIDES_RARE = 1e-4
"""Below this one-sided chance, crossing both barriers adds less than 1e-12 of it."""


def gaps(chances: Floats, alternative: str) -> Floats:
    """The gap at each value, from the model's chances of the sorted values along the last axis."""
    n = chances.shape[-1]
    sample_lags, sample_leads = chances - np.arange(n) / n, np.arange(1, n + 1) / n - chances
    if alternative == "two-sided":
        return np.maximum(sample_lags, sample_leads)
    return sample_lags if alternative == "greater" else sample_leads


class Kolmogorov(Null):
    def __init__(self, n: int, alternative: str) -> None:
        self.n, self.alternative = n, alternative

    @property
    def draw_work(self) -> int:
        return 2 * self.n

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        return np.asarray(gaps(np.sort(generator.random((count, self.n))), self.alternative).max(axis=1))

    def cost(self) -> Cost:
        width = 4.3 * math.sqrt(self.n) if self.alternative == "two-sided" else 0
        return Cost(2e-7 * self.n + 1.5e-10 * width**3 * math.log2(self.n + 1), 40e-6 * width**2 + 1e-4 * self.n)

    def _one_sided(self, gap: float) -> float:
        """The sum of Birnbaum and Tingey (1951) over the last crossing; every term is positive."""
        if not 0 < gap < 1:
            return float(gap <= 0)
        below = np.arange(self.n)
        below = below[gap + below / self.n < 1]
        places = gap + below / self.n
        return float(np.exp(log_binomial(below, self.n, places)) @ (gap / places))

    def _within(self, gap: float) -> float:
        """The chance to stay between both barriers, from a power of the matrix of Durbin (1973)."""
        n, reach = self.n, math.ceil(self.n * gap)
        width, slack = 2 * reach - 1, reach - n * gap
        jumps = np.arange(width)[:, None] - np.arange(width) + 1
        matrix = (jumps >= 0).astype(np.float64)
        lost = slack ** np.arange(1, width + 1)
        matrix[:, 0] -= lost
        matrix[-1] -= lost[::-1]
        matrix[-1, 0] += max(2 * slack - 1, 0) ** width
        poisson = np.array([math.exp(-1) / math.factorial(k) for k in range(30)] + [0.0])
        matrix *= poisson[np.clip(jumps, 0, 30)]
        state = np.eye(width)[reach - 1]
        for bit in stoppable(range(n.bit_length())):
            if bit:
                matrix = matrix @ matrix
            matrix[matrix < 1e-100] = 0  # products of such entries are subnormal, and slow
            state = matrix @ state if n >> bit & 1 else state
        return float(state[reach - 1] / np.exp(log_poisson(n, n)))

    def exact(self, tails: Tails) -> float:
        one = self._one_sided(tails.high)
        if self.alternative != "two-sided":
            return one
        if tails.high >= 0.5 or one < _BOTH_SIDES_RARE:
            return 2 * one
        return 1 - self._within(tails.high) if 2 * self.n * tails.high > 1 else 1.0

    def can_underflow(self, tails: Tails) -> bool:
        """Values that the model rules out have no chance at all."""
        return max(1 - tails.high, 0) ** self.n < 1e-300

    def approximate(self, tails: Tails) -> PValue:
        one = self._one_sided(tails.high)
        if self.alternative != "two-sided":
            return self.exact_p(one, tails)
        both = limit_tail(math.sqrt(max(-math.log(one), 0) / 2), self.alternative) if one else 0.0
        return PValue(both, "approximate (limit curve through the exact one-sided chance)")

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        return PValue(limit_tail(tails.high * math.sqrt(self.n), self.alternative), "asymptotic Kolmogorov-Smirnov")
