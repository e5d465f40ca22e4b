"""Tables of counts with given margins."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.counts.network import Network
from nonparam_core.distributions.engines.binomial import hypergeometric
from nonparam_core.distributions.engines.curves import chi_squared_p
from nonparam_core.distributions.engines.null import (
    AUTO_BUDGET,
    EXACT_BUDGET,
    OUT_OF_REACH,
    Cost,
    Draws,
    Null,
    PValue,
    Tails,
    normal_p,
    simulate,
)
from nonparam_core.errors import TooLargeError

_SECONDS_AN_EDGE = 2.5e-8
_EQUAL = 1e-10


class Margins(Null):
    """All tables with the margins of one, none of which is 0. The statistic is the sum of ln(count!)."""

    def __init__(self, counts: Ints) -> None:
        self.counts, self.rows, self.columns = counts, counts.sum(axis=1), counts.sum(axis=0)
        self.is_fourfold = counts.shape == (2, 2)

    @cached_property
    def _log_factorials(self) -> Floats:
        total = int(self.rows.sum())
        return np.fromiter(map(math.lgamma, range(1, total + 2)), float, total + 1)

    @cached_property
    def expected(self) -> Floats:
        return np.outer(self.rows / self.rows.sum(), self.columns)

    @cached_property
    def chi_squared(self) -> float:
        return float(((self.counts - self.expected) ** 2 / self.expected).sum())

    @cached_property
    def corner(self) -> tuple[Ints, Floats]:
        """Of a 2 x 2 table: each count that its first cell can hold, with its chance."""
        return hypergeometric(int(self.rows[0]), int(self.rows[1]), int(self.columns[0]))

    def corner_p(self, count: int, alternative: str) -> float:
        counts, chances = self.corner
        if alternative != "two-sided":
            return float(chances[counts >= count if alternative == "greater" else counts <= count].sum())
        return float(chances[chances <= chances[count - counts[0]] * (1 + _EQUAL)].sum())

    def p_value(self, alternative: str, method: str) -> PValue:
        """Only a 2 x 2 table has a direction."""
        if method in ("asymptotic", "uncorrected"):
            if alternative == "two-sided":
                return self.asymptotic(Tails(), corrected=False)
            z = math.copysign(math.sqrt(self.chi_squared), self.counts[0, 0] - self.expected[0, 0])
            return PValue(normal_p(z, alternative), "asymptotic normal, uncorrected")
        if method != "monte-carlo" and self.is_fourfold:
            return self.exact_p(self.corner_p(int(self.counts[0, 0]), alternative), Tails())
        if alternative != "two-sided":
            return simulate(_Corner(self.counts), Tails.beyond(int(self.counts[0, 0]), alternative))
        if method != "monte-carlo":
            work = (EXACT_BUDGET if method == "exact" else AUTO_BUDGET).seconds / _SECONDS_AN_EDGE
            if (exact := Network(self.counts, self._log_factorials, work).p_value()) is not None:
                return self.exact_p(exact, Tails())
        if method == "exact":
            raise TooLargeError(
                'An exact p-value would take too long for this table. Use the method "auto", which simulates it, '
                'or "asymptotic".'
            )
        return self.approximate(Tails.at_least(float(self._log_factorials[self.counts].sum())))

    @property
    def draw_work(self) -> int:
        return 10 * self.counts.size

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        logs, left, costs = self._log_factorials, np.tile(self.rows[:, None], count), np.zeros(count)
        for size in self.columns[:-1].tolist():
            wanted, below = np.full(count, size), left.sum(axis=0)
            for row in left:
                below -= row
                cell = generator.hypergeometric(row, below, wanted)
                row -= cell
                wanted -= cell
                costs += logs[cell]
        return np.asarray(costs + logs[left].sum(axis=0))

    def cost(self) -> Cost:
        """The margins alone do not tell it: the network predicts each stage from the one before."""
        return OUT_OF_REACH

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        return chi_squared_p(self.chi_squared, (len(self.rows) - 1) * (len(self.columns) - 1))

    def approximate(self, tails: Tails) -> PValue:
        return simulate(self, tails)


class _Corner(Margins):
    """The statistic is the first cell of a 2 x 2 table."""

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        return generator.hypergeometric(self.rows[0], self.rows[1], self.columns[0], count)
