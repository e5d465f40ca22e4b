"""Whether a series rises or falls over time."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.ranges import is_single
from nonparam_core.cells.text import BELOW
from nonparam_core.distributions.correlations.block_sum import BlockSum
from nonparam_core.distributions.correlations.pair_score import PairScore
from nonparam_core.distributions.engines.curves import chi_squared_p
from nonparam_core.distributions.engines.null import QUICK, Centred, PValue, Tails, normal_p, normal_tail, p_value
from nonparam_core.errors import Code, ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.association.concordance import Concordances, concordances, of_spans
from nonparam_core.methods.common.gehan import gehan_scores, pooled_spans, spans
from nonparam_core.methods.common.kaplan_meier import KaplanMeier
from nonparam_core.methods.common.order_statistics import Reading, extents, reading
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions
from nonparam_core.methods.common.shifts import PairEstimate
from nonparam_core.methods.lines.slopes import InvertedSlope, intercept_at, residuals, slope_band, slope_of
from nonparam_core.methods.trends import dependence
from nonparam_core.methods.trends.series import Series, read_series
from nonparam_core.tables.samples import Sample
from nonparam_core.tables.splitting import members

MOST_SEASONS = 2_000
SERIALS = ("none", "years", "prewhiten", "hamed-rao")
DAYS_A_YEAR = 365.25
INCREASING, PROBABLY_INCREASING, DECREASING, PROBABLY_DECREASING = (
    "Increasing", "Probably increasing", "Decreasing", "Probably decreasing"
)  # fmt: skip
NO_TREND, STABLE, NOT_DETECTED, TOO_FEW = "No trend", "Stable", "Not detected", "Too few"


class Agreement(NamedTuple):
    """Van Belle and Hughes's (1984) test that the seasons or sites share their trend."""

    chi_squared: float
    degrees: int
    pvalue: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TrendResult(RankTestResult):
    statistic_name = "S"
    tau: float
    series: Series
    parts: tuple[Concordances, ...]
    """One for each season or site, or just one."""

    serial: str = "none"
    variance: float | None = None
    """Of S, where it allows for dependence."""

    @property
    def seasons(self) -> Ints | None:
        return self.series.blocks and self.series.blocks.codes

    @property
    def season_count(self) -> int:
        return len(self.parts)

    @cached_property
    def _slopes(self) -> PairEstimate | InvertedSlope:
        return slope_of(self.data.samples[0], self.data.values[1], self.confidence, self.seasons, self.variance)

    @property
    def slope(self) -> float:
        return self._slopes.estimate

    @cached_property
    def intercept(self) -> float:
        return intercept_at(self.data.samples[0], self.data.values[1], self.slope)

    @property
    def interval(self) -> Interval:
        return self._slopes.interval

    def band(self, at: Floats) -> tuple[Floats, Floats]:
        """The fan of lines that the slope's interval allows."""
        return slope_band(self.data.samples[0], self.data.values[1], self.interval, at)

    @property
    def slope_in_percent(self) -> float | None:
        """Of the median, if that is a positive number: per year for dates, and else per unit of time."""
        y, slope = self.data.samples[0], self.slope
        median, mark = (float(np.median(y.values)), 0) if y.marks is None else KaplanMeier(y).quantile(0.5)
        return 100 * slope * (DAYS_A_YEAR if self.series.has_dates else 1) / median if median > 0 and not mark else None

    @property
    def share_detected(self) -> float:
        return share_detected(self.data.samples[0])

    @property
    def latest(self) -> Reading:
        return latest(*self.data.samples)

    @cached_property
    def agreement(self) -> Agreement | None:
        z = np.array([part.s / math.sqrt(part.null.variance) for part in self.parts if all(part.untied)])
        if len(z) < 2:
            return None
        statistic = float(np.square(z - z.mean()).sum())
        return Agreement(statistic, len(z) - 1, chi_squared_p(statistic, len(z) - 1).value)

    @cached_property
    def one_sided_pvalue(self) -> float:
        """In the direction of S. The class goes by it."""
        if self.serial in ("prewhiten", "hamed-rao"):
            return self.pvalue / 2 if self.alternative == "two-sided" else min(self.pvalue, 1 - self.pvalue)
        tails = Tails.beyond(self.statistic, "greater" if self.statistic > 0 else "less")
        return p_value(self.null, tails, "auto").value if self.statistic else 1

    @cached_property
    def trend_class(self) -> str:
        y = self.data.samples[0]
        return _class_without_test(y) or _class(y, self.statistic, self.one_sided_pvalue)

    @cached_property
    def _own_seasons(self) -> tuple[str, Series] | None:
        return self.series.with_own_seasons()

    @cached_property
    def by_own_seasons(self) -> tuple[str, float] | None:
        """If no seasons were given but the values follow them: which ones, and about what p-value they would give."""
        if self._own_seasons is None:
            return None
        word, series = self._own_seasons
        try:
            other = trend_test(series, TestOptions(self.alternative, "asymptotic", self.confidence), "none")
        except ImpossibleError:
            return None
        return word, p_value(other.null, other.tails, "auto").value if other.null.cost().fits(QUICK) else other.pvalue

    @cached_property
    def persistence(self) -> dependence.Persistence | None:
        """From one time to the next; with seasons or sites, from one year to the next."""
        y, time = self.data.samples
        if self.seasons is not None:
            return dependence.persistence(
                dependence.scores_within(y, self.seasons), self.series.years(), self.statistic
            )
        blocks = self._own_seasons and self._own_seasons[1].blocks
        scores = dependence.scores_within(y, blocks.codes) if blocks else gehan_scores(y)
        return dependence.persistence(scores, levels(time.values).codes, self.statistic)

    @property
    def years_differ(self) -> bool:
        assert self.seasons is not None
        return dependence.years_differ(
            dependence.scores_within(self.data.samples[0], self.seasons), self.series.years()
        )

    @property
    def shuffled_variance(self) -> float:
        """Of S, as its null distribution has it."""
        assert isinstance(self.null, Centred)
        return self.null.variance

    def pvalue_if_inflated(self, factor: float) -> float:
        """Roughly, if the variance of S were so many times as large."""
        return normal_p(self.statistic / math.sqrt(factor * self.shuffled_variance), self.alternative)

    @cached_property
    def pvalue_by_years(self) -> float | None:
        """What shuffling whole years would give, roughly where that is far from the significance level."""
        try:
            null, s = dependence.by_years(self.series)
        except ImpossibleError:
            return None
        tails, level = Tails.beyond(s, self.alternative), 1 - self.confidence
        rough = null.asymptotic(tails, corrected=True).value
        return rough if null.years > 8 and not level / 4 < rough < 3 * level else p_value(null, tails, "auto").value

    @cached_property
    def serial_correlation(self) -> tuple[float, int]:
        """The rank correlation of each value with the next, without trend and seasons; and the number of times."""
        (y, _), time = self.data.samples, self.data.values[1]
        moments = levels(time)
        if len(moments.sizes) < 8:
            raise ImpossibleError("Serial correlation needs at least 8 times, with scatter around the trend.")
        left = _detrended(y.values, time, self.slope)
        for at in () if self.seasons is None else members(self.seasons):
            left[at] -= np.median(left[at])
        # With limits, the residuals of the non-detects would follow the line itself.
        scores = levels(left).centred_ranks if y.marks is None else spans(left, y.marks).scores
        used = np.ones(len(time)) if y.marks is None else y.marks == 0
        # Values at one time have no order, so they are taken together.
        counts = np.bincount(moments.codes, used)
        series = np.bincount(moments.codes, scores * used)[counts > 0] / counts[counts > 0]
        series -= series.mean()
        if len(series) < 8 or not series.any():
            raise ImpossibleError("Serial correlation needs at least 8 times, with scatter around the trend.")
        return float(series[1:] @ series[:-1] / (series @ series)), len(series)


def share_detected(y: Sample) -> float:
    return 1.0 if y.marks is None else float((y.marks != BELOW).mean())


def latest(y: Sample, time: Sample) -> Reading:
    at = len(time) - 1 - int(time.values[::-1].argmax())
    return reading(*(ends[at] for ends in extents(y)))


def _detrended(y: Floats, time: Floats, slope: float) -> Floats:
    """To ten digits of their range, so that rounding noise is no scatter."""
    left, size = y / 2 - slope / 2 * (time - time[0]), float(np.abs(y).max()) or 1.0
    return np.round(left / size, 11) if np.ptp(left) > 1e-7 * size else residuals(y, time, slope)


def _class_without_test(y: Sample) -> str:
    detected = len(y) if y.marks is None else int((y.marks != BELOW).sum())
    return NOT_DETECTED if not detected else TOO_FEW if len(y) < 4 or detected < 2 else ""


def class_from(s: float, one_sided_p: float, *, steady: bool) -> str:
    """After Aziz and others (2003)."""
    if one_sided_p < 0.05 * (1 - 1e-12):
        return INCREASING if s > 0 else DECREASING
    if one_sided_p <= 0.1 * (1 + 1e-12):
        return PROBABLY_INCREASING if s > 0 else PROBABLY_DECREASING
    return STABLE if s <= 0 and steady else NO_TREND


def is_steady(mean: float, sd: float) -> bool:
    return mean > 0 and sd < mean * (1 - 1e-12)


def _class(y: Sample, s: float, one_sided_p: float) -> str:
    if y.marks is None:
        scaled = y.values / (np.abs(y.values).max() or 1)
        return class_from(s, one_sided_p, steady=is_steady(scaled.mean(), scaled.std(ddof=1)))
    curve = KaplanMeier(y) if s <= 0 and len(y.measured) else None
    return class_from(s, one_sided_p, steady=curve is not None and is_steady(curve.mean, curve.sd))


def _within_blocks(series: Series) -> tuple[Centred, list[Concordances]]:
    assert series.blocks is not None
    if len(series.blocks.names) > MOST_SEASONS:
        raise TooLargeError(
            f"There are {len(series.blocks.names):,} seasons or sites; at most {MOST_SEASONS:,} can be used."
        )
    values, times = map(pooled_spans, series.data.samples)
    parts = [of_spans(times.taken(at), values.taken(at)) for at in members(series.blocks.codes)]
    varying = [part.null for part in parts if all(part.untied)]
    if not varying:
        raise ImpossibleError("No season or site has different values at two different times.", code=Code.TOO_FEW)
    plain = Counter(
        (tuple(one.rows.tolist()), tuple(one.columns.tolist())) for one in varying if type(one) is PairScore
    )
    kinds = [(PairScore(np.array(rows), np.array(columns)), repeats) for (rows, columns), repeats in plain.items()]
    kinds += [(one, 1) for one in varying if type(one) is not PairScore]
    return varying[0] if len(varying) == 1 else BlockSum(kinds, correction=1), parts


def trend_test(series: Series, question: TestOptions, serial: str) -> TrendResult:
    y, time = series.data.samples
    whole = concordances(time, y)
    null, parts = _within_blocks(series) if series.blocks else (whole.null, [whole])
    s, variance = sum(part.s for part in parts), None
    tau = s / math.sqrt(math.prod(sum(part.untied[side] for part in parts) for side in (0, 1)))
    if serial == "years":
        if series.blocks is None:
            raise InputError('Shuffling whole years needs seasons. Give those, or use "prewhiten" or "hamed-rao".')
        null, s = dependence.by_years(series)
        variance = null.variance
    tails, p = Tails.beyond(s, question.alternative), None
    if serial in ("prewhiten", "hamed-rao"):
        null, s, variance, tested = _corrected(series, whole, serial, question)
        tails, step = Tails.beyond(s, question.alternative), question.method != "uncorrected"
        chance = normal_tail((tails.high - step) / math.sqrt(tested)) + normal_tail(
            (-tails.low - step) / math.sqrt(tested)
        )
        p = PValue(chance, f"asymptotic normal, {'prewhitened' if serial == 'prewhiten' else 'Hamed-Rao variance'}")
    answered = question.answer(series.data, null, tails, p)
    kind = _CorrectedResult if p else TrendResult
    return kind(statistic=s, tau=tau, series=series, parts=tuple(parts), serial=serial, variance=variance, **answered)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _CorrectedResult(TrendResult):
    @cached_property
    def null_shape(self) -> None:
        """Its p-value does not come from shuffling."""


def _corrected(
    series: Series, whole: Concordances, serial: str, question: TestOptions
) -> tuple[Centred, int, float, float]:
    """The null distribution and S, the variance for the slope's interval, and that for the test."""
    y, time = series.data.samples
    if series.blocks or y.marks is not None:
        raise InputError(f'"{serial}" takes no seasons and no detection limits. With seasons, "years" takes both.')
    if question.method in ("exact", "monte-carlo"):
        raise InputError(f'"{serial}" is an approximation, so its method cannot be "{question.method}".')
    if whole.x.has_ties or len(y) < 5:
        raise ImpossibleError(f'"{serial}" needs at least 5 values, and one at each time.', code=Code.TOO_FEW)
    values, times = y.values[np.argsort(time.values)], np.sort(time.values)
    if serial == "hamed-rao":
        factor = dependence.hamed_rao_factor(residuals(values, times, slope_of(y, time.values, 0.95).estimate))
        if factor <= 0:
            raise ImpossibleError(
                f"Hamed and Rao's correction fails here: it multiplies the variance by {factor:.3g}, and a variance "
                'must be positive. Use "prewhiten", or "none".'
            )
        return whole.null, whole.s, factor * whole.null.variance, factor * whole.null.variance
    r = float(dependence.autocorrelations(values)[1])
    white = replace(y, values=as_typed(values[1:] - r * values[:-1]))
    pairs = concordances(replace(time, values=times[1:]), white)
    return pairs.null, pairs.s, whole.null.variance * max(1, (1 + r) / (1 - r)), pairs.null.variance


def mann_kendall(
    y: Any,
    time: Any = None,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    seasons: Any = None,
    confidence: float = 0.95,
    serial: str = "none",
) -> TrendResult:
    """The Mann-Kendall test with its slope. `seasons` is a label per row, "month", "quarter" or a cycle's length."""
    question, serial = TestOptions(alternative, method, confidence), options.choice("serial", serial, SERIALS)
    return trend_test(read_series(y, time, seasons), question, serial)


class RegionalTrend(TrendResult):
    """Its blocks are sites."""


def regional_kendall(
    y: Any,
    time: Any,
    sites: Any,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    serial: str = "years",
    confidence: float = 0.95,
) -> RegionalTrend:
    """One trend over many sites (Helsel and Frans, 2006). Only values of one site are compared."""
    question, serial = TestOptions(alternative, method, confidence), options.choice("serial", serial, SERIALS[1::-1])
    if is_single(sites):
        raise InputError("The sites must be a range with a label for each value.")
    return trend_test(read_series(y, time, sites, "sites"), question, serial).recast(RegionalTrend)


def trend_class(y: Any, time: Any = None) -> str:
    """The trend in a word or two, from the exact one-sided p-value."""
    series = read_series(y, time)
    values, times = series.data.samples
    if lacking := _class_without_test(values):
        return lacking
    if np.ptp(times.values) == 0:
        return TOO_FEW
    if not pooled_spans(values).ordered_pairs:
        return _class(values, 0, 1)
    return trend_test(series, TestOptions("two-sided", "asymptotic", 0.95), "none").trend_class
