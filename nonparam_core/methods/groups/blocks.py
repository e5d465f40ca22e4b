"""Several treatments ranked within each block: whether the rankings agree, and on what order."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.correlations.block_sum import BlockSum
from nonparam_core.distributions.correlations.rank_product import RankProduct
from nonparam_core.distributions.engines.curves import student_point
from nonparam_core.distributions.engines.null import Tails
from nonparam_core.distributions.groups.friedman import Concordance
from nonparam_core.distributions.rank_sums.rank_sum import centred_ranks
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.pooling import Pool
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions
from nonparam_core.methods.common.shown import Rows
from nonparam_core.methods.groups.block_pairs import BLOCK_PROCEDURES, BlockPairs, block_scores
from nonparam_core.methods.groups.follow_up import FollowedUp, FollowUp
from nonparam_core.tables.layouts import read_table

FRIEDMAN_METHODS = (*options.METHODS, "beta", "fisher-z", "chi-squared")


class Standing(NamedTuple):
    """A treatment's place in the order that the rankings agree on. Rank 1 is the lowest."""

    name: str
    rank_total: float
    mean_rank: float
    consensus_rank: float


def _standings(names: tuple[str, ...], ranks: Ints) -> tuple[Standing, ...]:
    blocks, k = ranks.shape
    totals = (ranks.sum(axis=0) + blocks * (k + 1)) / 2
    places = (levels(totals).centred_ranks + k + 1) / 2
    return Rows(map(Standing, names, totals.tolist(), (totals / blocks).tolist(), places.tolist()))


def _squared_totals(ranks: Ints) -> float:
    return float(np.square(ranks.sum(axis=0), dtype=np.float64).sum())


def _concordance(ranks: Ints) -> float:
    return _squared_totals(ranks) / (len(ranks) * float(np.square(ranks, dtype=np.float64).sum()))


def consensus_ranks(table: Any) -> tuple[Standing, ...]:
    """The order of the columns that lies nearest to all rankings."""
    data = read_table(table, limits=True)
    return _standings(data.names, block_scores(data))


def kendall_w(table: Any) -> float:
    """The coefficient of concordance, corrected for ties, without a test."""
    return _concordance(block_scores(read_table(table, limits=True)))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RankingsResult(RankTestResult):
    ranks: Ints
    """Centred and doubled, one row per block; with detection limits, Gehan's scores."""

    @property
    def limits_differ(self) -> bool:
        """Whether the detection limits clearly go with the column."""
        return Pool(self.data.samples).limits_differ

    @cached_property
    def tied_rows(self) -> int:
        return int((np.diff(np.sort(self.ranks, axis=1)) == 0).any(axis=1).sum())

    @property
    def standings(self) -> tuple[Standing, ...]:
        return _standings(self.data.names, self.ranks)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FriedmanResult(FollowedUp, RankingsResult):
    statistic_name = "Chi-squared"
    concordance: Concordance

    @property
    def s(self) -> float:
        return _squared_totals(self.ranks) / 4

    @property
    def w(self) -> float:
        return _concordance(self.ranks)

    @cached_property
    def interval(self) -> Interval:
        """For W among very many blocks: the squared length of the mean ranks, whose error the blocks show."""
        from scipy.special import fdtri

        blocks = len(self.ranks)
        if blocks < 3:
            raise ImpossibleError("An interval for W needs at least 3 rankings.")
        # No true mean lies further from the observed one than the whole error vector is long.
        error = max(1 - self.w, 1 / blocks) / (blocks - 1)
        margin = math.sqrt(error * float(fdtri(1, blocks - 1, self.confidence)))
        low, high = max(math.sqrt(self.w) - margin, 0), min(math.sqrt(self.w) + margin, 1)
        return Interval(self.w, low**2, high**2, self.confidence, "nominal")

    def curve_pvalue(self, *, corrected: bool) -> float:
        """By the beta distribution, which is also Fisher's z test."""
        return self.concordance.beta_p(4 * self.s, "beta", corrected=corrected).value

    @property
    def chi_squared_pvalue(self) -> float:
        return self.null.asymptotic(self.tails, corrected=False).value

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return outcomes * (self.concordance.treatments - 1) / self.concordance.mean


def friedman(
    table: Any,
    *,
    method: str = "auto",
    confidence: float = 0.95,
    procedure: str = "signed-rank",
    adjust: str = "holm",
    control: Any = None,
) -> FriedmanResult:
    """Friedman's test, the method of m rankings, exact with ties. The last three options are for `comparisons`."""
    question = TestOptions("two-sided", method, confidence, FRIEDMAN_METHODS)
    data = read_table(table, limits=True)
    pairwise = BlockPairs(data, FollowUp.checked(procedure, adjust, BLOCK_PROCEDURES, control, data.names))
    ranks = pairwise.scores
    null, squares = Concordance(ranks), _squared_totals(ranks)
    tails, p = Tails(high=squares), None
    if question.method in ("beta", "fisher-z"):
        p = null.beta_p(squares, "beta" if question.method == "beta" else "Fisher z", corrected=True)
    elif question.method == "chi-squared":
        p = null.asymptotic(tails, corrected=False)
    statistic = squares * (null.treatments - 1) / null.mean
    return FriedmanResult(
        statistic=statistic, ranks=ranks, concordance=null, pairwise=pairwise, **question.answer(data, null, tails, p)
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PageResult(RankingsResult):
    statistic_name = "L"
    score: int
    """Four times the excess of L over its null mean."""

    @cached_property
    def _correlations(self) -> Floats:
        """Of each block with the order of the columns; a block of equal values has none, and counts as 0."""
        ranks, order = self.ranks.astype(np.float64), _column_scores(self.ranks.shape[1])
        return np.asarray(ranks @ order / np.sqrt(np.maximum((ranks**2).sum(axis=1), 1) * float(order @ order)))

    @property
    def mean_rho(self) -> float:
        return float(self._correlations.mean())

    @cached_property
    def interval(self) -> Interval:
        """Student's interval for the mean rho, with one block at each extreme mixed into its spread."""
        blocks = len(self.ranks)
        spread = float(np.concatenate((self._correlations, [-1, 1])).std())
        margin = student_point(self.confidence, blocks + 1) * spread / math.sqrt(blocks)
        low, high = max(self.mean_rho - margin, -1.0), min(self.mean_rho + margin, 1.0)
        return Interval(self.mean_rho, low, high, self.confidence, "nominal")

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        blocks, k = self.ranks.shape
        return (outcomes + blocks * k * (k + 1) ** 2) / 4


def _column_scores(k: int) -> Ints:
    return np.arange(1 - k, k, 2)


def page(table: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95) -> PageResult:
    """Page's test for a trend from the first column to the last, within blocks; exact with ties."""
    question, data = TestOptions(alternative, method, confidence), read_table(table, limits=True)
    ranks = block_scores(data)
    blocks, k = ranks.shape
    patterns, repeats = np.unique(np.sort(ranks[ranks.any(axis=1)], axis=1), axis=0, return_counts=True)
    each = np.ones(patterns.shape[1], np.int64)
    tallies = (np.unique(pattern, return_counts=True) for pattern in patterns)
    kinds = [RankProduct(each, sizes, (centred_ranks(each), scores)) for scores, sizes in tallies]
    null = BlockSum(list(zip(kinds, repeats.tolist(), strict=True)), correction=0)
    score = int(ranks.sum(axis=0) @ _column_scores(k))
    statistic = (score + blocks * k * (k + 1) ** 2) / 4
    return PageResult(statistic=statistic, ranks=ranks, score=score, **question.answer_score(data, null, score))
