"""Whether groups, such as men and women, need reference limits of their own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nonparam_core.distributions.counts.fisher import Margins
from nonparam_core.distributions.engines.null import PValue
from nonparam_core.methods.common.pooling import Pool
from nonparam_core.methods.groups.independent import kruskal
from nonparam_core.methods.tolerance.reference import ReferenceLimits


class Partition(NamedTuple):
    level: PValue
    """Kruskal and Wallis's test, which for two groups is Wilcoxon's."""
    tails: PValue
    """Fisher's test of how many of each group lie below, within and above the limits of all groups together."""
    heights: tuple[float, ...]
    """Larger for a group that ranks higher."""
    outside: tuple[float, ...]
    """The share of each group that those common limits would flag."""


def partition(groups: Sequence[ReferenceLimits]) -> Partition:
    pool = Pool.for_test([one.sample for one in groups], "auto")
    scores, tail = pool.scores, (1 - groups[0].coverage) / 2
    low, high = np.quantile(scores, [tail, 1 - tail], method="weibull")
    sides = (scores >= low).astype(np.int64) + (scores > high)
    counts = np.bincount(3 * pool.groups.codes + sides, minlength=3 * len(groups)).reshape(-1, 3)
    filled = counts[:, counts.any(axis=0)]
    tails = Margins(filled).p_value("two-sided", "auto") if filled.shape[1] > 1 else PValue(1.0, "exact")
    level = kruskal(scores, pool.groups.codes).p
    outside = 1 - counts[:, 1] / counts.sum(axis=1)
    return Partition(level, tails, tuple(pool.mean_scores.tolist()), tuple(outside.tolist()))
