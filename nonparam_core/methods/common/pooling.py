"""Independent samples ranked together, with Gehan's scores in the place of ranks where there are detection limits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.distributions.engines.null import PValue, normal_p
from nonparam_core.distributions.groups.risk_sets import RiskSets
from nonparam_core.errors import Code, ImpossibleError, TooLargeError
from nonparam_core.methods.common.gehan import gehan_scores, pooled_spans
from nonparam_core.methods.common.order_statistics import Reading, extents, reading
from nonparam_core.methods.common.ranks import Levels, levels
from nonparam_core.methods.common.results import NullShape, RankTestResult
from nonparam_core.tables.samples import Sample

BY_RISK_SETS = "hypergeometric variance"
_CLEARLY = 0.05
_MOST_CELLS = 30_000_000


class Pool:
    def __init__(self, samples: Sequence[Sample], *, was_tied: bool = False) -> None:
        self.samples, self.was_tied = tuple(samples), was_tied
        sizes = np.array([len(sample) for sample in samples])
        self.groups = Levels(np.repeat(np.arange(len(sizes)), sizes), sizes)
        self.has_limits = any(sample.marks is not None for sample in samples)
        self._values = np.concatenate([sample.values for sample in samples])
        self.levels = levels(self.scores if self.has_limits else self._values)
        """The order of the scores."""

    @classmethod
    def for_test(cls, samples: Sequence[Sample], method: str, *, has_risk_sets: bool = False) -> "Pool":
        """Shuffling is unfair to groups whose limits differ. A test with no other way then ties all beyond them."""
        pool = cls(samples)
        shuffles_anyway = method in ("exact", "monte-carlo")
        if not shuffles_anyway and pool.limits_differ and not (has_risk_sets and pool.side):
            pool = pool._tied()
        if len(pool.levels.sizes) > 1:
            return pool
        if not any(len(sample.measured) for sample in samples):
            raise ImpossibleError("No value was measured, so there is nothing to compare.", code=Code.NOTHING_DETECTED)
        cause = "The detection limits leave no values in a certain order" if pool.has_limits else "All values are equal"
        raise ImpossibleError(f"{cause}, so there is nothing to compare.", code=Code.ALL_EQUAL)

    @cached_property
    def scores(self) -> Ints:
        return gehan_scores(*self.samples) if self.has_limits else self.levels.centred_ranks

    @cached_property
    def is_ranking(self) -> bool:
        """Whether the limits, if any, only make ties: then the scores are the ranks."""
        return not self.has_limits or not self.steps[1].any()

    @property
    def level_scores(self) -> Ints | None:
        """The score of each level, unless that is its rank."""
        return None if self.is_ranking else np.unique(self.scores)

    @cached_property
    def _marks(self) -> Ints:
        return np.concatenate([sample.all_marks for sample in self.samples])

    @cached_property
    def steps(self) -> tuple[Levels, Ints]:
        """The items in the order of their numbers, and each level's mark.

        Limits with nothing between them act as one, and one that lies beyond all else acts as a measured value.
        """
        places = levels(3 * levels(self._values).codes + self._marks)
        marks = np.zeros(len(places.sizes), np.int64)
        marks[places.codes] = self._marks
        is_new = np.append(True, (marks[1:] == 0) | (marks[1:] != marks[:-1]))
        codes, marks = (np.cumsum(is_new) - 1)[places.codes], marks[is_new]
        marks[0], marks[-1] = max(marks[0], 0), min(marks[-1], 0)
        return Levels(codes, np.bincount(codes)), marks

    @property
    def side(self) -> int:
        """BELOW or ABOVE if all the limits that leave an order unknown are on that side; else 0."""
        marks = self.steps[1]
        return int(marks.min() + marks.max())

    def table(self, of: Levels) -> Ints:
        """The counts by group and level."""
        k, width = len(self.samples), len(of.sizes)
        if k * width > _MOST_CELLS:
            raise TooLargeError("There are too many groups for so many different values.")
        return np.bincount(self.groups.codes * width + of.codes, minlength=k * width).reshape(k, width)

    def _risk_sets(self, side: int, mark: int) -> RiskSets:
        """Drawn are the items with this mark, coming from the end that lies opposite to `side`."""
        steps, marks = self.steps
        return RiskSets.of(self.table(steps)[:, ::-side], marks[::-side] == mark)

    @cached_property
    def limits_differ(self) -> bool:
        """Whether the limits clearly go with the group: Gehan's test, with the limits as the measured values."""
        sides = () if self.is_ranking else set(self.steps[1].tolist()) - {0}
        return any(self._risk_sets(side, side).chi_squared()[1].value <= _CLEARLY for side in sides)

    def needs_risk_sets(self, method: str) -> bool:
        if self.is_ranking or not self.side:
            return False
        return method in ("asymptotic", "uncorrected") or (method == "auto" and self.limits_differ)

    def difference_by_risk_sets(self) -> tuple[float, PValue]:
        statistic, p = self._risk_sets(self.side, 0).chi_squared()
        return statistic, replace(p, method=f"{p.method}, {BY_RISK_SETS}")

    def trend_by_risk_sets(self, alternative: str, direction: int = 1) -> tuple[float, PValue]:
        """z and p for a rise from the first group to the last, or with `direction` -1 for a fall."""
        z = -self.side * direction * self._risk_sets(self.side, 0).trend()
        return z, PValue(normal_p(z, alternative), f"asymptotic normal, {BY_RISK_SETS}")

    def _tied(self) -> "Pool":
        """With all under the highest limit as one value, and all over the lowest ceiling (Helsel, 2012)."""
        floor = self._values[self._marks == BELOW].max(initial=-np.inf)
        ceiling = self._values[self._marks == ABOVE].min(initial=np.inf)
        if floor > ceiling:
            raise ImpossibleError(
                f'The limits differ between the groups and overlap ("<{floor:g}" and ">{ceiling:g}"), '
                "so no values can be compared fairly."
            )

        def tied(sample: Sample) -> Sample:
            marks = np.where(sample.values < floor, BELOW, np.where(sample.values > ceiling, ABOVE, sample.all_marks))
            values = np.where(marks == BELOW, floor, np.where(marks == ABOVE, ceiling, sample.values))
            return replace(sample, values=values, marks=marks if marks.any() else None)

        return Pool([tied(sample) for sample in self.samples], was_tied=True)

    def value_at(self, level: int) -> Reading | None:
        """The value that a level stands for. None where the levels are only those of the scores."""
        if not self.is_ranking:
            return None
        at = self.levels.codes == level
        least, most = (np.concatenate(ends)[at] for ends in zip(*map(extents, self.samples), strict=True))
        return reading(least.min(), most.max())

    @property
    def level_places(self) -> Floats:
        """A number to draw each level at: its value, the innermost of the limits that tie in it, or else its score."""
        if not self.is_ranking:
            return np.unique(self.scores).astype(np.float64)
        places = np.full(len(self.levels.sizes), -np.inf)
        np.maximum.at(places, self.levels.codes, self._values)
        places[-1] = self._values[self.levels.codes == len(places) - 1].min()
        return places

    @cached_property
    def ordered_pairs(self) -> int:
        """How many pairs from different groups have a certain order."""
        within = sum(int(pooled_spans(sample).below.sum()) for sample in self.samples)
        return int(pooled_spans(*self.samples).below.sum()) - within

    @cached_property
    def mean_scores(self) -> Floats:
        return np.asarray(np.bincount(self.groups.codes, self.scores) / self.groups.sizes)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PooledResult(RankTestResult):
    pool: Pool

    @property
    def pooled(self) -> Levels:
        return self.pool.levels

    @property
    def by_risk_sets(self) -> bool:
        return self.method.endswith(BY_RISK_SETS)

    @cached_property
    def null_shape(self) -> NullShape | None:
        return None if self.by_risk_sets else super().null_shape
