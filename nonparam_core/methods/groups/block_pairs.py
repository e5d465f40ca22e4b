"""The pairs of treatments within blocks."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import paired_differences
from nonparam_core.distributions.engines.null import PValue
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.common.gehan import Spans, certain_signs, pooled_spans
from nonparam_core.methods.common.pair_sums import PairSums
from nonparam_core.methods.common.shifts import median_of
from nonparam_core.methods.groups.follow_up import CERTAIN, TWO_SIDED, Comparison, FollowUp, Pairwise, residual_variance
from nonparam_core.methods.one_sample.paired import sign_test, signed_rank_test
from nonparam_core.tables.layouts import read_table
from nonparam_core.tables.samples import Data

BLOCK_PROCEDURES = ("signed-rank", "sign", "dunn", "conover", "nemenyi")
_PAIR_TESTS = {"signed-rank": signed_rank_test, "sign": sign_test}


def block_scores(data: Data) -> Ints:
    """Within each row, the values certainly below less those certainly above: without limits, centred doubled ranks."""
    height, width = len(data.samples[0]), len(data.samples)
    if min(height, width) < 2:
        raise ImpossibleError(
            "The table needs at least 2 complete rows (blocks) and 2 columns (treatments).", code=Code.TOO_FEW
        )
    # Each row is lifted clear of those before it, which adds the same to all of its scores.
    pooled = pooled_spans(*data.samples)
    low, high = (ends.reshape(width, height).T for ends in (pooled.low, pooled.high))
    rows = np.arange(height)[:, None]
    lift = rows * (high.max() + 1)
    scores = Spans((low + lift).ravel(), (high + lift).ravel()).scores.reshape(height, width)
    scores -= (2 * rows + 1 - height) * width
    if scores.any():
        return scores
    if not any(len(sample.measured) for sample in data.samples):
        raise ImpossibleError("No value was measured, so there is nothing to rank.", code=Code.NOTHING_DETECTED)
    unknown = " or in an unknown order" if data.has_limits else ""
    raise ImpossibleError(
        f"Within every row all values are equal{unknown}, so there is nothing to rank.", code=Code.ALL_EQUAL
    )


class BlockPairs(Pairwise):
    def __init__(self, data: Data, follow_up: FollowUp) -> None:
        if data.has_limits and follow_up.procedure == "signed-rank":  # it needs the sizes of the differences
            follow_up = follow_up._replace(procedure="sign")
        super().__init__(data, follow_up)
        self.scores = block_scores(data)

    @cached_property
    def heights(self) -> Floats:
        return np.asarray(self.scores.mean(axis=0))

    @cached_property
    def _variance(self) -> tuple[float, int]:
        """Of one score, with its degrees of freedom."""
        (blocks, k), scores = self.scores.shape, self.scores.astype(np.float64)
        degrees = (blocks - 1) * (k - 1)
        if self.follow_up.procedure == "conover":
            return residual_variance(float(((scores - self.heights) ** 2).sum()), degrees), degrees
        return float((scores**2).sum()) / (blocks * (k - 1)), degrees

    def test(self, i: int, j: int) -> tuple[float, PValue]:
        pair = self.data.samples[i], self.data.samples[j]
        if self.follow_up.procedure not in _PAIR_TESTS:
            variance, degrees = self._variance
            z = float(self.heights[i] - self.heights[j]) / math.sqrt(2 * variance / len(self.scores))
            return self.judge(z, degrees)
        if not certain_signs(*pair).any():
            return 0.0, CERTAIN
        result = _PAIR_TESTS[self.follow_up.procedure](Data(pair, aligned=True), None, TWO_SIDED)
        return result.statistic, result.p

    def difference(self, x: Floats, y: Floats) -> float:
        return median_of(PairSums.averages(paired_differences(x, y)))

    def best_p(self, i: int, j: int) -> float:
        blocks, k = self.scores.shape
        if self.follow_up.procedure in _PAIR_TESTS:
            return float(0.5 ** (blocks - 1))
        return self.judge((k - 1) * math.sqrt(6 * blocks / (k * (k + 1))))[1].value


def friedman_posthoc(
    table: Any, *, procedure: str = "signed-rank", adjust: str = "holm", control: Any = None
) -> tuple[Comparison, ...]:
    """Compare every pair of treatments within blocks, or each with the control.

    Nemenyi holds for all pairs at once, and is never adjusted. With detection limits, signs replace signed ranks.
    """
    data = read_table(table, limits=True)
    return BlockPairs(data, FollowUp.checked(procedure, adjust, BLOCK_PROCEDURES, control, data.names)).comparisons
