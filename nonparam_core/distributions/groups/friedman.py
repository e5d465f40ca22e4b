"""The m rankings: the sum of squared column totals of centred doubled ranks, which is 4 S."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.correlations.rank_product import moment_factors
from nonparam_core.distributions.engines.curves import Cumulants, chi_squared_p, pearson_p
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import (
    FAR_WORK,
    Cost,
    Draws,
    Null,
    PValue,
    Table,
    Tails,
    p_value,
    simulate,
)
from nonparam_core.distributions.groups.friedman_walk import FriedmanWalk
from nonparam_core.errors import ImpossibleError


class Concordance(Null):
    def __init__(self, ranks: Ints) -> None:
        """`ranks` has a row of centred doubled ranks per block; not all are zero."""
        self.blocks, self.treatments = ranks.shape
        self.rows = np.sort(ranks[ranks.any(axis=1)], axis=1)
        self.mean = float(np.square(self.rows, dtype=np.float64).sum())
        self.is_tied = len(self.rows) < self.blocks or bool((np.diff(self.rows, axis=1) == 0).any())

    @cached_property
    def _walk(self) -> FriedmanWalk:
        return FriedmanWalk(self.rows)

    @property
    def draw_work(self) -> int:
        return self.rows.size

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        totals = generator.permuted(np.tile(self.rows, (count, 1, 1)), axis=2).sum(axis=1)
        return np.asarray(np.square(totals, dtype=np.float64).sum(axis=1))

    def cost(self) -> Cost:
        return Cost(0) if self.treatments == 2 or len(self.rows) == 1 else self._walk.cost

    def exact(self, tails: Tails) -> float:
        if len(self.rows) == 1:
            return 1.0
        if self.treatments > 2:
            return self._walk.at_least(tails.high) or 0.0
        lead = math.sqrt(max(tails.high, 0) / 2)  # two treatments: the sign test
        return FactorProduct.of_signs(np.ones(len(self.rows), np.int64)).chance(Tails(-lead, lead))

    def far_tail(self, tails: Tails) -> float | None:
        return self._walk.at_least(tails.high, FAR_WORK) if self._walk.can_pack else None

    def table_cost(self) -> Cost:
        # Listing the outcomes takes the last row as dearly as the others.
        return FriedmanWalk(np.vstack((self.rows, self.rows[-1]))).cost

    def table(self) -> Table:
        return self._walk.table()

    def smallest_p(self, alternative: str, enough: float) -> float:
        utmost = float(np.square(self.rows.sum(axis=0), dtype=np.float64).sum())
        markov = self.mean / utmost
        return markov if markov <= enough else p_value(self, Tails.at_least(utmost), "auto").value

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        return chi_squared_p((self.treatments - 1) * tails.high / self.mean, self.treatments - 1)

    @cached_property
    def cumulants(self) -> Cumulants:
        """The statistic is its mean plus twice the sum over pairs of rows of T, their sum of products."""
        values, degrees = self.rows.astype(np.float64), self.treatments - 1
        squared = values * values
        squares = squared.sum(axis=1)
        sums = np.array([squares, (squared * values).sum(axis=1), (squared * squared).sum(axis=1)])
        second, third, fourth = moment_factors(sums, self.treatments)

        def over_pairs(factors: Floats) -> float:
            return float((factors.sum(axis=1) ** 2).sum() - (factors**2).sum()) / 2

        # Rings of three or four rows, and a triangle with one side doubled, are the other terms with a mean.
        rings = [np.ones(len(squares))]
        for _ in range(4):
            rings.append(np.concatenate(([0], np.cumsum(rings[-1] * squares)[:-1])))
        triples, quadruples = float(rings[2] @ squares), float(rings[3] @ squares)
        with_own_rows = ((third * squares).sum(axis=1) @ third.sum(axis=1)) - (third**2 * squares).sum()
        doubled = (over_pairs(third) * squares.sum() - with_own_rows) / degrees
        pair_fourth = over_pairs(fourth) - 3 * over_pairs(squares[None] ** 2 / degrees)
        return Cumulants(
            4 * over_pairs(second),
            8 * (over_pairs(third) + 6 * triples / degrees**2),
            16 * (pair_fourth + 12 * doubled + 72 * quadruples / degrees**3),
        )

    def approximate(self, tails: Tails) -> PValue:
        step = self._walk.unit**2  # half the usual gap between outcomes
        floor = math.exp(-(len(self.rows) - 1) * math.lgamma(self.treatments + 1))
        curve = pearson_p(self.cumulants, Tails(high=tails.high - step), mean=self.mean, floor=floor)
        is_lumpy = np.count_nonzero(np.diff(self.rows, axis=1)) < 3 * self.treatments and len(self.rows) > 4
        return simulate(self, tails) if is_lumpy and curve.value > 1e-5 and self.draw_work < 15_000 else curve

    @property
    def beta_degrees(self) -> tuple[float, float]:
        """The degrees of freedom of the F distribution that matches W's mean and variance."""
        m = self.blocks
        variance = self.cumulants.second / (m * self.mean) ** 2
        first = 2 * (m - 1) / (m**3 * variance) - 2 / m if len(self.rows) > 1 else 0
        if first <= 1e-9:
            raise ImpossibleError("The beta and z approximations need more rows with different values.")
        return first, (m - 1) * first

    def beta_p(self, statistic: float, name: str, *, corrected: bool) -> PValue:
        """The beta approximation; Fisher's z is the same test. Without ties it has a continuity correction."""
        from scipy.special import betainc

        step = 4 if corrected and not self.is_tied else 0
        w = max(statistic - step, 0) / (self.blocks * self.mean + 2 * step)
        first, second = self.beta_degrees
        label = f"asymptotic {name}" + (", continuity-corrected" if step else "")
        return PValue(betainc(second / 2, first / 2, max(1 - w, 0)), label)
