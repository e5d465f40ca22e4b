"""Which pairs of groups or treatments differ."""

import itertools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.cells.decimals import differences
from nonparam_core.distributions.engines.curves import normal_range_tail, student_p
from nonparam_core.distributions.engines.null import PValue, normal_p
from nonparam_core.distributions.rank_sums.rank_sum import RankSum
from nonparam_core.errors import ImpossibleError, TooLargeError
from nonparam_core.methods.common.pair_sums import PairSums
from nonparam_core.methods.common.ranks import block_ranks, levels, pooled_levels
from nonparam_core.methods.common.shifts import median_of
from nonparam_core.methods.one_sample.paired import sign, signed_rank
from nonparam_core.methods.two_samples.rank_sum import wilcoxon
from nonparam_core.tables.layouts import read_groups, read_table
from nonparam_core.tables.samples import Data

GROUP_PROCEDURES = ("wilcoxon", "dunn", "conover", "steel-dwass")
BLOCK_PROCEDURES = ("signed-rank", "sign", "dunn", "conover", "nemenyi")
ADJUSTMENTS = ("holm", "bonferroni", "bh", "none")
MOST_COMPARED = 50
_SIMULTANEOUS = ("steel-dwass", "nemenyi")
_CERTAIN = PValue(1.0, "exact")
PairTest = Callable[[int, int], tuple[float, PValue]]


class FollowUp(NamedTuple):
    procedure: str
    adjust: str

    @classmethod
    def checked(cls, procedure: str, adjust: str, procedures: tuple[str, ...]) -> "FollowUp":
        procedure = options.choice("procedure", procedure, procedures)
        adjust = options.choice("adjustment", adjust, ADJUSTMENTS)
        return cls(procedure, "none" if procedure in _SIMULTANEOUS else adjust)


class Comparison(NamedTuple):
    first: str
    second: str
    difference: float
    """Hodges and Lehmann's estimate of first - second."""
    statistic: float
    pvalue: float
    adjusted: float
    method: str


def adjusted(pvalues: Floats, adjust: str) -> Floats:
    order, count = np.argsort(pvalues), len(pvalues)
    rising, found = pvalues[order], np.empty(count)
    if adjust == "holm":
        found[order] = np.maximum.accumulate(rising * np.arange(count, 0, -1))
    elif adjust == "bh":
        found[order] = np.minimum.accumulate((rising * count / np.arange(1, count + 1))[::-1])[::-1]
    else:
        found = pvalues * (count if adjust == "bonferroni" else 1)
    return np.minimum(found, 1.0)


def _compare(
    data: Data, follow_up: FollowUp, test: PairTest, gap: Callable[[Floats, Floats], float]
) -> tuple[Comparison, ...]:
    if len(data.samples) > MOST_COMPARED:
        raise TooLargeError(
            f"Pairs are compared for up to {MOST_COMPARED} groups, and there are {len(data.samples):,}."
        )
    pairs = list(itertools.combinations(range(len(data.samples)), 2))
    tested = [test(i, j) for i, j in pairs]
    corrected = adjusted(np.array([p.value for _, p in tested]), follow_up.adjust).tolist()
    names, values = data.names, data.values
    after = "" if follow_up.adjust == "none" else f"; adjusted: {follow_up.adjust}"
    return tuple(
        Comparison(
            names[i],
            names[j],
            gap(values[i], values[j]),
            statistic,
            p.value,
            adjusted_p,
            f"{p.method}, {follow_up.procedure}{after}",
        )
        for (i, j), (statistic, p), adjusted_p in zip(pairs, tested, corrected, strict=True)
    )


def _judge(z: float, procedure: str, groups: int, degrees: int) -> tuple[float, PValue]:
    """A standardised difference with its two-sided p-value."""
    if procedure in _SIMULTANEOUS:
        return z, PValue(normal_range_tail(abs(z) * math.sqrt(2), groups), "asymptotic range")
    if procedure == "conover":
        return z, PValue(student_p(z, degrees, "two-sided"), "asymptotic Student's t")
    return z, PValue(normal_p(z, "two-sided"), "asymptotic normal")


def _residual_variance(squares: float, degrees: int) -> float:
    if degrees < 1 or squares < 0.25:
        raise ImpossibleError("Conover's procedure needs ranks that vary within the groups. Choose another one.")
    return squares / degrees


def compare_groups(data: Data, follow_up: FollowUp) -> tuple[Comparison, ...]:
    procedure, values, k = follow_up.procedure, data.values, len(data.samples)
    ranks = pooled_levels(*values).centred_ranks.astype(np.float64)
    parts, degrees = np.split(ranks, np.cumsum([len(group) for group in values])[:-1]), len(ranks) - k
    variance = float(ranks.var(ddof=1))
    if procedure == "conover":
        variance = _residual_variance(sum(len(part) * float(part.var()) for part in parts), degrees)

    def test(i: int, j: int) -> tuple[float, PValue]:
        x, y = values[i], values[j]
        if procedure in ("dunn", "conover"):
            z = float(parts[i].mean() - parts[j].mean()) / math.sqrt(variance * (1 / len(x) + 1 / len(y)))
            return _judge(z, procedure, k, degrees)
        both = levels(np.concatenate((x, y)))
        if len(both.sizes) == 1:
            return len(x) * len(y) / 2 if procedure == "wilcoxon" else 0.0, _CERTAIN
        if procedure == "wilcoxon":
            result = wilcoxon(x, y)
            return result.statistic, result.p
        z = int(both.centred_ranks[: len(x)].sum()) / math.sqrt(RankSum(both.sizes, len(x)).variance)
        return _judge(z, procedure, k, degrees)

    return _compare(data, follow_up, test, lambda x, y: median_of(PairSums.differences(x, y)))


def compare_treatments(data: Data, follow_up: FollowUp) -> tuple[Comparison, ...]:
    procedure, values, ranks = follow_up.procedure, data.values, block_ranks(data).astype(np.float64)
    (blocks, k), totals = ranks.shape, ranks.sum(axis=0)
    degrees, variance = (blocks - 1) * (k - 1), float((ranks**2).sum()) / (blocks * (k - 1))
    if procedure == "conover":
        variance = _residual_variance(float(((ranks - totals / blocks) ** 2).sum()), degrees)

    def test(i: int, j: int) -> tuple[float, PValue]:
        if procedure not in ("signed-rank", "sign"):
            return _judge(float(totals[i] - totals[j]) / math.sqrt(2 * blocks * variance), procedure, k, degrees)
        if (values[i] == values[j]).all():
            return 0.0, _CERTAIN
        result = (sign if procedure == "sign" else signed_rank)(values[i], values[j])
        return result.statistic, result.p

    return _compare(data, follow_up, test, lambda x, y: median_of(PairSums.averages(differences(x, y))))


def posthoc(
    values: Any, groups: Any = None, *, procedure: str = "wilcoxon", adjust: str = "holm"
) -> tuple[Comparison, ...]:
    """Compare every pair of independent groups. Steel-Dwass holds for all pairs at once, and is never adjusted."""
    follow_up = FollowUp.checked(procedure, adjust, GROUP_PROCEDURES)
    return compare_groups(read_groups(values, groups), follow_up)


def friedman_posthoc(table: Any, *, procedure: str = "signed-rank", adjust: str = "holm") -> tuple[Comparison, ...]:
    """Compare every pair of treatments within blocks. Nemenyi holds for all pairs at once, and is never adjusted."""
    follow_up = FollowUp.checked(procedure, adjust, BLOCK_PROCEDURES)
    return compare_treatments(read_table(table), follow_up)
