"""Items that were answered on one scale, and whether groups answer them differently."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.null import PValue
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.adjusting import adjusted
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.groups.follow_up import ADJUSTMENTS, CERTAIN
from nonparam_core.methods.groups.independent import kruskal
from nonparam_core.methods.one_sample.quantiles import fraction_ci
from nonparam_core.methods.two_samples.rank_sum import wilcoxon
from nonparam_core.tables.items import Items, read_items
from nonparam_core.tables.samples import Sample


class Tally(NamedTuple):
    item: str
    group: str
    """Empty without groups."""
    answers: Sample
    counts: Ints
    """Of each grade, from the lowest up."""

    def upper_share(self, confidence: float) -> Interval:
        """Of the answers above the middle of the scale, such as those that agree."""
        return fraction_ci(
            int(self.counts[(len(self.counts) + 1) // 2 :].sum()), len(self.answers), confidence=confidence
        )


class ItemTest(NamedTuple):
    item: str
    p: PValue
    adjusted: float
    superiority: Interval | None = None
    """With two groups: the chance that the first answers higher, with ties counted half."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Questionnaire(Result):
    items: Items
    adjust: str
    confidence: float

    @property
    def grades(self) -> tuple[str, ...]:
        return self.data.samples[0].grades

    def _tally(self, item: Sample, group: str, answers: Sample) -> Tally:
        return Tally(item.called or item.name, group, answers, answers.grade_counts)

    @cached_property
    def totals(self) -> tuple[Tally, ...]:
        """Of each item, over all groups."""
        return tuple(self._tally(item, "", item) for item in self.data.samples)

    @cached_property
    def tallies(self) -> tuple[Tally, ...]:
        """Of each item, within each group that answered it."""
        pairs = zip(self.data.samples, self.items.by_group, strict=False)
        return tuple(self._tally(item, one.name, one) for item, groups in pairs for one in groups) or self.totals

    def _tested(self, name: str, groups: tuple[Sample, ...]) -> ItemTest:
        try:
            if len(self.items.groups) != 2 or len(groups) != 2:
                return ItemTest(name, kruskal([one.values for one in groups]).p, 1.0)
            test = wilcoxon(groups[0].values, groups[1].values, confidence=self.confidence)
        except ImpossibleError:  # all gave one answer, or only one group answered
            return ItemTest(name, CERTAIN, 1.0)
        return ItemTest(name, test.p, 1.0, test.superiority_interval if min(test.m, test.n) > 1 else None)

    @cached_property
    def tests(self) -> tuple[ItemTest, ...]:
        """For each item, Wilcoxon's rank-sum test of two groups, or Kruskal and Wallis's of more."""
        found = list(map(self._tested, self.data.names, stoppable(self.items.by_group)))
        after = adjusted(np.array([one.p.value for one in found]), self.adjust).tolist()
        return tuple(one._replace(adjusted=p) for one, p in zip(found, after, strict=True))

    @property
    def differing(self) -> tuple[ItemTest, ...]:
        return tuple(one for one in self.tests if one.adjusted <= (1 - self.confidence) * (1 + 1e-12))


def questionnaire(
    items: Any, groups: Any = None, *, points: int | None = None, adjust: str = "holm", confidence: float = 0.95
) -> Questionnaire:
    """The answers to items on one scale: a column per item, a row per person. With `groups`, a test for each item."""
    adjust, confidence = options.choice("adjustment", adjust, ADJUSTMENTS), options.fraction("confidence", confidence)
    read = read_items(items, groups, None if points is None else options.whole("number of points", points, 2))
    return Questionnaire(data=read.data, items=read, adjust=adjust, confidence=confidence)
