"""Results against a standard: the verdict on the latest sample, and what the whole record shows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.errors import InputError
from nonparam_core.methods.common.order_statistics import Reading, sample_quantile, typed_level
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.one_sample.quantiles import QuantileResult
from nonparam_core.tables.duplicates import best_of_each, highest_first
from nonparam_core.tables.layouts import read_paired
from nonparam_core.tables.samples import Sample

MEETS, INCONCLUSIVE, EXCEEDS, NO_STANDARD = GRADES = ("meets", "inconclusive", "exceeds", "no standard")


def _against(values: Floats, marks: Ints, upper: float) -> Ints:
    """The place in GRADES of each value, against an upper standard. A value that equals it meets it."""
    exceeds = np.where(marks == ABOVE, values >= upper, (marks == 0) & (values > upper))
    may_exceed = (marks == ABOVE) | (values > upper)
    return np.asarray(np.where(exceeds, 2, may_exceed.astype(np.int64)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Compliance(Result):
    upper: float | None
    lower: float | None
    confidence: float

    @property
    def sample(self) -> Sample:
        return self.data.samples[0]

    @property
    def time(self) -> Sample:
        return self.data.samples[1]

    @property
    def has_standard(self) -> bool:
        return (self.upper, self.lower) != (None, None)

    @cached_property
    def places(self) -> Ints:
        """For each value, the place of its grade in GRADES."""
        values, marks = self.sample.values, self.sample.all_marks
        sides = [
            _against(sign * values, sign * marks, sign * end)
            for sign, end in ((1, self.upper), (-1, self.lower))
            if end is not None
        ]
        return np.max(sides, axis=0) if sides else np.full(len(values), GRADES.index(NO_STANDARD))

    @cached_property
    def latest(self) -> int:
        """Its position. Of one day's duplicates, one that exceeds stands, and else one that decides."""
        days = np.floor(self.time.values) if self.time.is_date else self.time.values
        worst_first = np.array([1, 2, 0, 0])[self.places]
        demerits = (-days, worst_first, *highest_first(self.sample.values, self.sample.all_marks))
        return int(best_of_each(np.zeros(len(days), np.int64), *demerits)[0])

    @property
    def grade(self) -> str:
        return GRADES[self.places[self.latest]]

    @property
    def is_below_the_lower(self) -> bool:
        """Whether it is the lower standard that the latest sample fails."""
        value, mark = self.sample.values[self.latest], self.sample.all_marks[self.latest]
        return bool(self.grade == EXCEEDS and self.lower is not None and value <= self.lower and mark != ABOVE)

    @property
    def exceedances(self) -> int | None:
        return int((self.places == GRADES.index(EXCEEDS)).sum()) if self.has_standard else None

    @cached_property
    def highest(self) -> int | None:
        """The position of the highest detected value: its latest, if it came more than once."""
        demerits = (*highest_first(self.sample.values, self.sample.all_marks), -self.time.values)
        at = int(best_of_each(np.zeros(len(self.sample), np.int64), *demerits)[0])
        return None if self.sample.all_marks[at] == BELOW else at

    @cached_property
    def median(self) -> Reading:
        return sample_quantile(self.sample, 0.5)

    def median_against(self, standard: float) -> str:
        """Whether the median's interval lies above the standard, below it, or neither."""
        result = QuantileResult(
            data=self.data, q=0.5, confidence=self.confidence, estimate=self.median, standard=standard
        )
        assert result.judgement is not None
        return result.judgement.verdict


def against_standard(
    x: Any, time: Any, *, upper: float | None = None, lower: float | None = None, confidence: float = 0.95
) -> Compliance:
    """Judge the latest sample of a series against an upper standard, a lower one, or both."""
    upper, lower = typed_level("upper standard", upper), typed_level("lower standard", lower)
    if upper is not None and lower is not None and lower > upper:
        raise InputError(f"The lower standard, {lower:g}, lies above the upper one, {upper:g}.")
    data = read_paired(x=x, time=time, limits=("x",))
    data = replace(data, samples=(data.samples[0], replace(data.samples[1].as_time(), is_axis=True)))
    return Compliance(data=data, upper=upper, lower=lower, confidence=options.fraction("confidence", confidence))
