"""Whether paired values differ, or one sample differs from a given number."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import differences, paired_differences
from nonparam_core.cells.ranges import is_single
from nonparam_core.distributions.engines.binomial import binomial
from nonparam_core.distributions.rank_sums.signed_rank import SignedRank
from nonparam_core.distributions.rank_sums.tabulated import Tabulated
from nonparam_core.errors import Code, ImpossibleError, InputError
from nonparam_core.methods.common.compared import Compared
from nonparam_core.methods.common.gehan import certain_signs
from nonparam_core.methods.common.order_statistics import at_position, extents
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions
from nonparam_core.methods.common.shifts import PairEstimate, pseudo_median
from nonparam_core.methods.one_sample.quantiles import fraction_ci, order_interval, order_ranks
from nonparam_core.tables.layouts import read_paired, read_samples
from nonparam_core.tables.samples import Data, Sample

_NO_SIZES = (
    "The median difference, or its interval, needs the sizes of values beyond the detection limits; "
    "the share of positive differences does not."
)


def _read_pairs(x: Any, y: Any) -> tuple[Data, float | None]:
    """The data, and y if that is one number."""
    if y is None or is_single(y):
        return read_samples(x=x, limits=("x",)), 0.0 if y is None else float(read_samples(y=y).values[0][0])
    return read_paired(x=x, y=y, limits=("x", "y"), pooled=True), None


def _both(data: Data, reference: float | None) -> tuple[Sample, Sample]:
    first = data.samples[0]
    if reference is None:
        return first, data.samples[1]
    return first, replace(first, values=np.full(len(first), reference), marks=None)


def _require_some(signs: Floats | Ints, data: Data) -> None:
    if signs.any():
        return
    if not any(len(sample.measured) for sample in data.samples):
        raise ImpossibleError("No value was measured, so there is nothing to test.", code=Code.NOTHING_DETECTED)
    unknown = " or unknown" if data.has_limits else ""
    raise ImpossibleError(f"Every difference is zero{unknown}, so there is nothing to test.", code=Code.ALL_EQUAL)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PairedResult(RankTestResult):
    differences: Floats
    """NaN where a value of the pair was not measured."""
    signs: Ints
    """0 also where detection limits leave the order unknown."""
    reference: float | None
    """The number tested against, or None for pairs."""

    @property
    def positive(self) -> int:
        return int((self.signs > 0).sum())

    @property
    def negative(self) -> int:
        return int((self.signs < 0).sum())

    @property
    def zeros(self) -> int:
        return len(self.signs) - self.n

    @property
    def n(self) -> int:
        """The differences that the p-value rests on."""
        return int(np.count_nonzero(self.signs))

    @property
    def unknown_rows(self) -> Ints:
        """The rows whose order the detection limits leave open."""
        return self.data.samples[0].rows[np.isnan(self.differences) & (self.signs == 0)]

    @property
    def lead(self) -> float:
        """Positive if the statistic says that x is the higher."""
        return self.positive - self.negative

    @property
    def compared(self) -> Compared | None:
        return self.one_pair(self.lead) if self.reference is None else None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SignResult(PairedResult):
    statistic_name = "Positive differences"

    @cached_property
    def _extents(self) -> tuple[Floats, Floats]:
        """The least and the most that each difference can be."""
        if not self.data.has_limits:
            return self.differences, self.differences
        x, y = _both(self.data, self.reference)
        (x_least, x_most), (y_least, y_most), as_written = extents(x), extents(y), differences(x.values, y.values)
        least = np.where(np.isinf(x_least) | np.isinf(y_most), -np.inf, as_written)
        return least, np.where(np.isinf(x_most) | np.isinf(y_least), np.inf, as_written)

    @cached_property
    def estimate(self) -> float:
        least, most = (at_position(ends, (len(ends) - 1) / 2) for ends in self._extents)
        if least != most:
            raise ImpossibleError(_NO_SIZES, code=Code.DETECTION_LIMIT)
        return least

    @cached_property
    def interval(self) -> Interval:
        what = "pairs" if self.reference is None else "values"
        if not self.data.has_limits:
            return order_interval(self.differences, 0.5, self.confidence, what)
        depth, _, achieved = order_ranks(len(self.signs), 0.5, self.confidence, what=what)
        low, high = float(np.sort(self._extents[0])[depth - 1]), float(np.sort(self._extents[1])[-depth])
        if np.isinf((low, high)).any():
            raise ImpossibleError(_NO_SIZES, code=Code.DETECTION_LIMIT)
        return Interval(self.estimate, low, high, achieved, "at least")

    @cached_property
    def positive_share(self) -> Interval:
        return fraction_ci(self.positive, self.n, confidence=self.confidence)

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return (outcomes + self.n) / 2


def sign_test(data: Data, reference: float | None, question: TestOptions) -> SignResult:
    x, y = _both(data, reference)
    found = np.where((x.all_marks != 0) | (y.all_marks != 0), np.nan, differences(x.values, y.values))
    signs = certain_signs(x, y) if data.has_limits else np.sign(found).astype(np.int64)
    # Unknown pairs hide rises and falls alike. Against a number they would hide one kind only.
    if reference is not None and (unknown := x.rows[np.isnan(found) & (signs == 0)]).size:
        raise InputError(
            f"Row {unknown[0]} of {x.name} is beyond a detection limit and may lie on either side of {reference:g}, "
            "so it has no sign. The interval for the median still works."
        )
    _require_some(signs, data)
    n, positive = int(np.count_nonzero(signs)), int((signs > 0).sum())
    answered = question.answer_score(data, Tabulated(np.arange(-n, n + 1, 2), binomial(n, 0.5)), 2 * positive - n)
    return SignResult(statistic=positive, differences=found, signs=signs, reference=reference, **answered)


def sign(
    x: Any, y: Any = None, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> SignResult:
    """The sign test. `y` is a paired sample, or one number to test against; 0 if it is left out."""
    question = TestOptions(alternative, method, confidence)
    return sign_test(*_read_pairs(x, y), question)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SignedRankResult(PairedResult):
    statistic_name = "Sum of positive ranks"

    @cached_property
    def _centre(self) -> PairEstimate:
        return pseudo_median(self.differences, self.confidence)

    @property
    def estimate(self) -> float:
        return self._centre.estimate

    @property
    def interval(self) -> Interval:
        return self._centre.interval

    @property
    def rank_biserial(self) -> float:
        """The positive less the negative share of the ranks."""
        return 4 * self.statistic / (self.n * (self.n + 1)) - 1

    @property
    def z(self) -> float:
        """The standardised rank sum, corrected for ties but not for continuity. It is positive if x is the higher."""
        assert isinstance(self.null, SignedRank)
        return (4 * self.statistic - self.n * (self.n + 1)) / math.sqrt(self.null.variance)

    @property
    def r(self) -> float:
        """The effect size: z over the root of the number of pairs, those without a difference included."""
        return self.z / math.sqrt(len(self.signs))

    @property
    def lead(self) -> float:
        return self.rank_biserial

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return (outcomes + self.n * (self.n + 1)) / 4


def signed_rank_test(data: Data, reference: float | None, question: TestOptions) -> SignedRankResult:
    for sample in (sample for sample in data.samples if sample.marks is not None):
        raise InputError(
            f"Row {sample.rows[sample.all_marks != 0][0]} of {sample.name} marks a detection limit, and the "
            "signed-rank test needs the sizes of the differences. The sign test (SIGN_P) needs only their direction.",
            code=Code.DETECTION_LIMIT,
            column=sample.name,
        )
    found = paired_differences(*(sample.values for sample in _both(data, reference)))
    _require_some(found, data)
    signed = found[found != 0]
    sizes = levels(np.abs(signed))
    null = SignedRank(sizes.sizes)
    doubled = null.scores[sizes.codes]
    positive = int(doubled[signed > 0].sum())
    answered = question.answer_score(data, null, 2 * positive - int(doubled.sum()))
    signs = np.sign(found).astype(np.int64)
    return SignedRankResult(statistic=positive / 2, differences=found, signs=signs, reference=reference, **answered)


def signed_rank(
    x: Any, y: Any = None, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> SignedRankResult:
    """Wilcoxon's signed-rank test, exact with ties. `y` is a paired sample, or one number; 0 if it is left out."""
    question = TestOptions(alternative, method, confidence)
    return signed_rank_test(*_read_pairs(x, y), question)
