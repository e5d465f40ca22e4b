"""What follows a test of two factors: exact tests of one factor within each level of the other."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.binomial import log_choose
from nonparam_core.distributions.engines.null import PValue
from nonparam_core.errors import ImpossibleError, TooLargeError
from nonparam_core.methods.agreement.comparison import Estimate
from nonparam_core.methods.common.adjusting import ADJUSTMENT_NAMES, adjusted
from nonparam_core.methods.common.results import TestOptions
from nonparam_core.methods.groups.follow_up import CERTAIN
from nonparam_core.methods.one_sample.paired import signed_rank_test
from nonparam_core.methods.two_samples.rank_sum import rank_sum_test
from nonparam_core.tables.factors import Design
from nonparam_core.tables.samples import Data

MOST_COMPARISONS = 600


class WithinLevel(NamedTuple):
    factor: int
    """0 if levels of a are compared, and 1 for those of b."""
    within: str
    first: str
    second: str
    cells: tuple[int, int]
    difference: Estimate
    """First minus second, by Hodges and Lehmann."""
    lead: float
    """Positive if the first tends to be the higher."""
    p: PValue
    adjusted: PValue
    best_adjusted: float
    """What the adjusted p-value would be if every pair lay as far apart as can be."""


def method_in_words(design: Design, adjust: str) -> str:
    tests = "Wilcoxon's rank-sum and signed-rank tests" if design.subjects else "Wilcoxon's rank-sum test"
    return f"{tests} within levels, with {ADJUSTMENT_NAMES[adjust]} adjustment"


def _compare(
    design: Design, cells: tuple[int, int], question: TestOptions, *, paired: bool
) -> tuple[Estimate, float, PValue]:
    x, y = (design.data.samples[cell] for cell in cells)
    if paired:
        _, in_x, in_y = np.intersect1d(design.subjects[cells[0]], design.subjects[cells[1]], return_indices=True)
        x, y = x.taken(in_x), y.taken(in_y)
    if not len(x):
        return Estimate(None), 0.0, CERTAIN
    try:
        test = signed_rank_test(Data((x, y)), None, question) if paired else rank_sum_test(Data((x, y)), question)
    except ImpossibleError:  # all values are equal
        return Estimate(0.0), 0.0, CERTAIN
    try:
        return Estimate(*test.interval[:4]), test.z, test.p
    except ImpossibleError:
        return Estimate(test.estimate), test.z, test.p


def _best_p(design: Design, cells: tuple[int, int], *, paired: bool) -> float:
    m, n = (len(design.data.samples[cell]) for cell in cells)
    return 2.0 ** (1 - min(m, n)) if paired else 2 * math.exp(-log_choose(m + n, m))


def compare_within_levels(design: Design, adjust: str, confidence: float) -> tuple[WithinLevel, ...]:
    """The p-values are adjusted for each factor by itself. Later times are compared with the first only."""
    factors, question = design.factors, TestOptions("two-sided", "auto", confidence)
    grid = np.arange(len(design.data.samples)).reshape(len(design.a.levels), -1)
    pairs = [list(itertools.combinations(range(count), 2)) for count in grid.shape]
    if design.subjects:
        pairs[1] = [(later, 0) for later in range(1, grid.shape[1])]
    if (count := len(pairs[0]) * grid.shape[1] + len(pairs[1]) * grid.shape[0]) > MOST_COMPARISONS:
        raise TooLargeError(f"Up to {MOST_COMPARISONS} pairs are compared within levels, and there are {count:,}.")
    found = []
    for factor, lines in enumerate((grid.T.tolist(), grid.tolist())):
        family, own, other = [], factors[factor], factors[1 - factor]
        for (level, line), (i, j) in stoppable(list(itertools.product(enumerate(lines), pairs[factor]))):
            cells = line[i], line[j]
            paired = bool(factor and design.subjects)
            difference, lead, p = _compare(design, cells, question, paired=paired)
            names = other.label(level), own.label(i), own.label(j)
            family.append(
                WithinLevel(factor, *names, cells, difference, lead, p, p, _best_p(design, cells, paired=paired))
            )
        after = adjusted(np.array([one.p.value for one in family]), adjust).tolist()
        best = adjusted(np.array([one.best_adjusted for one in family]), adjust).tolist()
        found += [
            one._replace(adjusted=replace(one.p, value=p), best_adjusted=least)
            for one, p, least in zip(family, after, best, strict=True)
        ]
    return tuple(found)
