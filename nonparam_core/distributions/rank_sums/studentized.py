"""Brunner and Munzel's statistic when the two samples are shuffled."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.compositions import composition_counts, compositions, log_factorials
from nonparam_core.distributions.engines.curves import student_p
from nonparam_core.distributions.engines.null import (
    AUTO_BUDGET,
    OUT_OF_REACH,
    SMALL,
    SMALL_BUDGET,
    Cost,
    Draws,
    Null,
    PValue,
    Table,
    Tails,
    simulate,
)
from nonparam_core.distributions.rank_sums.rank_sum import random_counts

_CHUNK = 20_000


def placements(first: Ints, levels: Ints) -> tuple[Floats, Floats, Floats]:
    """From the first sample's count at each level: P(X > Y), and each sample's share in its variance."""
    x, y = first.astype(np.float64), (levels - first).astype(np.float64)

    def moments(own: Floats, other: Floats) -> tuple[Floats, Floats]:
        size, other_size = own.sum(axis=-1), other.sum(axis=-1)
        below = np.cumsum(other, axis=-1) - other / 2
        mean = (own * below).sum(axis=-1) / size
        squares = (own * (below - mean[..., None]) ** 2).sum(axis=-1)
        return mean / other_size, squares / (size * np.maximum(size - 1, 1) * other_size**2)

    (superiority, x_share), (_, y_share) = moments(x, y), moments(y, x)
    return superiority, x_share, y_share


def welch_degrees(x_share: float, y_share: float, m: int, n: int) -> float:
    if not x_share + y_share:
        return max(min(m, n) - 1, 1)
    return (x_share + y_share) ** 2 / (x_share**2 / max(m - 1, 1) + y_share**2 / max(n - 1, 1))


class Studentized(Null):
    def __init__(self, levels: Ints, first: Ints) -> None:
        """`first` holds the observed counts, which the t approximation takes its degrees of freedom from."""
        self.levels, self.first = levels, first
        self.m, self.n = int(first.sum()), int((levels - first).sum())

    def statistic(self, first: Ints) -> Floats:
        superiority, x_share, y_share = placements(first, self.levels)
        # Samples that do not overlap have no variance; they get that of the least overlap, one tied pair.
        variance = np.maximum(x_share + y_share, 0.5 / (self.m * self.n) ** 2)
        return np.asarray(np.round((superiority - 0.5) / np.sqrt(variance), 12))

    @cached_property
    def degrees(self) -> float:
        _, x_share, y_share = placements(self.first, self.levels)
        return welch_degrees(float(x_share), float(y_share), self.m, self.n)

    @property
    def draw_work(self) -> int:
        return 3 * len(self.levels) + min(self.m + self.n, 5 * len(self.levels))

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        return self.statistic(random_counts(generator, self.levels, self.m, count))

    @property
    def auto_budget(self) -> Cost:
        """Its rows may hold two columns."""
        return SMALL_BUDGET if self.m + self.n <= 2 * SMALL else AUTO_BUDGET

    def cost(self) -> Cost:
        return self.table_cost()

    def table_cost(self) -> Cost:
        if len(self.levels) > 500:
            return OUT_OF_REACH
        cells = float(composition_counts(self.levels, min(self.m, self.n))[-1]) * len(self.levels)
        return Cost(cells * (1e-7 + 1e-9 * len(self.levels)), 30e-6 * cells)

    def table(self) -> Table:
        firsts = compositions(self.m, self.levels)
        chunks = np.array_split(firsts, len(firsts) // _CHUNK + 1)
        values = np.concatenate([self.statistic(chunk) for chunk in chunks])
        logs = np.concatenate([-(log_factorials(c) + log_factorials(self.levels - c)).sum(axis=1) for c in chunks])
        outcomes, places = np.unique(values, return_inverse=True)
        weights = np.bincount(places, np.exp(logs - logs.max()))
        return outcomes, weights / weights.sum()

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        value = student_p(tails.low, self.degrees, "less") + student_p(tails.high, self.degrees, "greater")
        return PValue(value, "asymptotic Student's t")

    def approximate(self, tails: Tails) -> PValue:
        curve = self.asymptotic(tails, corrected=False)
        # From here on the curve's error is below the noise of the draws that there is time for.
        return curve if min(self.m, self.n) >= 200 or self.draw_work > 15_000 else simulate(self, tails)

    def smallest_p(self, alternative: str, enough: float) -> float | None:
        if not self.table_cost().fits(Cost(0.3, 100)):
            return None
        outcomes, _ = self.table()
        utmost = {"less": outcomes[0], "greater": outcomes[-1]}.get(alternative, np.abs(outcomes).max())
        return self.exact(loose_tails(float(utmost), alternative))


def loose_tails(observed: float, alternative: str) -> Tails:
    """The tails beyond a statistic that is computed in floating point."""
    tails, slack = Tails.beyond(observed, alternative), 1e-10 * (1 + math.fabs(observed))
    return Tails(tails.low + slack, tails.high - slack)
