"""Two methods on the same samples: the line between them, the bias at chosen levels, and how far they differ."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.cancelling import stoppable
from nonparam_core.cells.decimals import paired_differences, rounding_step, to_float, typed
from nonparam_core.distributions.engines.null import SEED
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.agreement.passing_bablok import ShiftedSlopes
from nonparam_core.methods.common.order_statistics import at_position
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.lines.slopes import slope_estimate
from nonparam_core.methods.one_sample.quantiles import order_interval, quantile, values_needed
from nonparam_core.methods.two_samples.smirnov import smirnov
from nonparam_core.tables.layouts import read_paired, read_samples
from nonparam_core.tables.samples import Data


class Estimate(NamedTuple):
    """As Interval, with None for what takes more data."""

    estimate: float | None
    low: float | None = None
    high: float | None = None
    confidence: float | None = None


class Bias(NamedTuple):
    level: float
    interval: Estimate


ACCEPTABLE, INCONCLUSIVE, NOT_ACCEPTABLE = _VERDICTS = ("acceptable", "inconclusive", "not acceptable")


class JudgedBias(NamedTuple):
    level: float
    interval: Estimate
    allowed: float

    @property
    def verdict(self) -> str:
        """Only the whole interval can show that the bias is within what is allowed, or beyond it."""
        _, low, high, _ = self.interval
        if low is None or high is None:
            return INCONCLUSIVE
        edge = self.allowed + 1e-13 * abs(self.level)  # a bias that equals it but for rounding is allowed
        if low > edge or high < -edge:
            return NOT_ACCEPTABLE
        return ACCEPTABLE if -edge <= low and high <= edge else INCONCLUSIVE


@dataclass(frozen=True, kw_only=True, eq=False)
class Agreement(Result):
    """The differences y - x."""

    coverage: float
    confidence: float

    @property
    def n(self) -> int:
        return len(self.data.samples[0])

    @cached_property
    def differences(self) -> Floats:
        return paired_differences(*self.data.values)

    @property
    def median_difference(self) -> float:
        return quantile(self.differences, 0.5)

    @property
    def median_interval(self) -> Interval:
        return order_interval(self.differences, 0.5, self.confidence, "pairs")

    @property
    def _tail(self) -> float:
        return float((1 - typed(self.coverage)) / 2)

    @property
    def pairs_for_limits(self) -> int:
        return math.ceil(1 / self._tail - 1 - 1e-9)

    def limit(self, side: str) -> float:
        """At rank p (n + 1), so that the next difference lies between the two with the chance `coverage`."""
        if self.n < self.pairs_for_limits:
            raise ImpossibleError(
                f"Limits for {self.coverage * 100:.10g}% of the differences need at least {self.pairs_for_limits:,} "
                f"pairs, and there are {self.n:,}.",
                code=Code.TOO_FEW,
            )
        position = max(self._tail * (self.n + 1) - 1, 0)
        return at_position(self.differences, position if side == "lower" else self.n - 1 - position)

    def limit_interval(self, side: str) -> Interval:
        if self.n < (needed := values_needed(self._tail, self.confidence)):
            raise ImpossibleError(
                f"A {self.confidence * 100:.10g}% interval around each limit of agreement needs at least {needed:,} "
                f"pairs, and there are {self.n:,}.",
                code=Code.TOO_FEW,
            )
        q = self._tail if side == "lower" else 1 - self._tail
        return order_interval(self.differences, q, self.confidence, "pairs")._replace(estimate=self.limit(side))

    @property
    def limits(self) -> tuple[Estimate, Estimate, Estimate]:
        """The median, the lower limit and the upper limit."""
        rows = [Estimate(self.median_difference), Estimate(None), Estimate(None)]
        with suppress(ImpossibleError):  # each takes more pairs than the one before
            rows[0] = Estimate(*self.median_interval[:4])
        with suppress(ImpossibleError):
            rows[1:] = [Estimate(self.limit(side)) for side in ("lower", "upper")]
            rows[1:] = [Estimate(*self.limit_interval(side)[:4]) for side in ("lower", "upper")]
        return rows[0], rows[1], rows[2]

    def _heading(self) -> str:
        median, lower, upper = ("None" if row.estimate is None else f"{row.estimate:.6g}" for row in self.limits)
        return f"{super()._heading()}(median_difference={median}, lower_limit={lower}, upper_limit={upper})"


@dataclass(frozen=True, kw_only=True, eq=False)
class MethodComparison(Agreement):
    slopes: ShiftedSlopes
    line: tuple[Fraction, Fraction]
    """The slope and the intercept."""
    levels: tuple[float, ...] = ()
    allowable_bias: float = 0.0
    allowable_percent: float = 0.0
    """Each is 0 if it was not given."""

    @property
    def slope(self) -> float:
        return to_float(self.line[0])

    @property
    def intercept(self) -> float:
        return to_float(self.line[1])

    def _lines(self, slopes: list[Fraction]) -> list[tuple[float, float]]:
        return [(to_float(slope), to_float(self.slopes.intercept(slope))) for slope in slopes]

    @cached_property
    def _outer_lines(self) -> list[tuple[float, float]]:
        """Slope and intercept at each limit of the slope."""
        return self._lines(self.slopes.limits(self.confidence))

    @cached_property
    def _cautious_lines(self) -> list[tuple[float, float]]:
        return self._lines(self.slopes.cautious_limits(self.confidence, self.slope))

    @property
    def cautious_rows(self) -> tuple[Estimate, Estimate]:
        """The slope and the intercept, with limits that also hold where the scatter is uneven."""
        (low, _), (high, _) = self._cautious_lines
        return Estimate(self.slope, low, high, self.confidence), self.bias_at(0)

    @cached_property
    def rows_without_rounding(self) -> tuple[Estimate, Estimate] | None:
        """Where rounding has stuck many slopes on one limit: slope and intercept with each value moved within its step.

        Each number is the median of several seeded tries.
        """
        y, x = self.data.values
        most_alike = max(self.slopes.count_of(slope) for slope, _ in self._outer_lines)
        if most_alike < max(self.slopes.count / 10, 5):
            return None
        steps = [rounding_step(y), rounding_step(x)]
        # Steps far wider than the scatter are those of exact standards, and no rounding.
        steps = [step if step <= 2 * np.ptp(self.residuals) else min(steps) for step in steps]
        generator, tries = np.random.default_rng(SEED), []
        for _ in stoppable(range(15 if self.n <= 5_000 else 1)):
            moved = (
                values + step * generator.uniform(-0.5, 0.5, self.n) for values, step in zip((y, x), steps, strict=True)
            )
            line = method_comparison(*moved, confidence=self.confidence)
            tries.append([line.slope_interval[:4], line.intercept_interval[:4]])
        slope, intercept = np.median(tries, axis=0).tolist()
        return Estimate(*slope), Estimate(*intercept)

    def rows_if_noisier(self, name: str) -> tuple[Estimate, Estimate]:
        """Slope and intercept if all the error were in "y", or all in "x". Theil's line is then the right one."""
        y, x = self.data.values
        slopes = list(slope_estimate(*((y, x) if name == "y" else (x, y)), self.confidence).interval[:3])
        if min(slopes) <= 0:
            raise ImpossibleError("The methods rise together too loosely for that.")
        slopes = slopes if name == "y" else [1 / slopes[at] for at in (0, 2, 1)]
        intercepts = [to_float(self.slopes.intercept(typed(slope))) for slope in slopes]
        return (
            Estimate(slopes[0], slopes[1], slopes[2], self.confidence),
            Estimate(intercepts[0], min(intercepts), max(intercepts), self.confidence),
        )

    @property
    def slope_interval(self) -> Interval:
        (low, _), (high, _) = self._outer_lines
        return Interval(self.slope, low, high, self.confidence, "nominal")

    @property
    def intercept_interval(self) -> Interval:
        ends = [self.intercept, *(intercept for _, intercept in self._outer_lines)]
        return Interval(self.intercept, min(ends), max(ends), self.confidence, "nominal")

    @property
    def rows(self) -> tuple[Estimate, Estimate]:
        """The slope and the intercept."""
        try:
            return Estimate(*self.slope_interval[:4]), Estimate(*self.intercept_interval[:4])
        except ImpossibleError:
            return Estimate(self.slope), Estimate(self.intercept)

    @cached_property
    def residuals(self) -> Floats:
        """Exactly 0 for a point on the line."""
        y, x = self.data.values
        found = y - self.intercept - self.slope * x
        return np.where(np.abs(found) <= 1e-14 * (np.abs(y) + np.abs(self.slope * x)), 0.0, found)

    def band(self, levels: Floats) -> tuple[Floats, Floats]:
        """Limits for the line's height: the error of the median residual and that of the slope, taken as correlated."""
        centre = order_interval(self.residuals, 0.5, self.confidence, "pairs")
        height = self.intercept + self.slope * levels
        turns = np.array([intercept + slope * levels - height for slope, intercept in self._cautious_lines])
        down, up = (
            np.hypot(abs(shift) + np.abs(turn) / 2, math.sqrt(0.75) * turn)  # whose squares could overflow
            for shift, turn in ((centre.low, turns.min(axis=0, initial=0)), (centre.high, turns.max(axis=0, initial=0)))
        )
        return height - down, height + up

    def bias_at(self, level: float) -> Estimate:
        """By how much y reads higher than x, where x is at this level."""
        bias = to_float(self.line[1] + (self.line[0] - 1) * typed(level))
        try:
            low, high = (float(end[0]) - level for end in self.band(np.array([level])))
        except ImpossibleError:
            return Estimate(bias)
        return Estimate(bias, min(low, bias), max(high, bias), self.confidence)

    @property
    def biases(self) -> tuple[Bias, ...]:
        return tuple(Bias(level, self.bias_at(level)) for level in self.levels)

    def allowed_at(self, level: float) -> float:
        return max(self.allowable_bias, to_float(typed(self.allowable_percent) * typed(abs(level)) / 100))

    @cached_property
    def judged(self) -> tuple[JudgedBias, ...]:
        """At the decision levels; without any, at the lowest, the median and the highest x."""
        if not (self.allowable_bias or self.allowable_percent):
            return ()
        levels = self.levels or dict.fromkeys(quantile(self.data.values[1], q) for q in (0, 0.5, 1))
        return tuple(JudgedBias(level, self.bias_at(level), self.allowed_at(level)) for level in levels)

    @property
    def verdict(self) -> str | None:
        """That of the level which fares worst; None if no allowable bias was given."""
        return max((one.verdict for one in self.judged), key=_VERDICTS.index, default=None)

    @cached_property
    def linearity_pvalue(self) -> float:
        """The paper's cusum test, which is Smirnov's on where along the line the points above and below it lie."""
        y, x = self.data.values
        along = y / 2 + x / 2 / self.slope if abs(self.slope) > 1 else self.slope * y / 2 + x / 2  # neither overflows
        above, below = along[self.residuals > 0], along[self.residuals < 0]
        return smirnov(above, below).pvalue if above.size and below.size else 1.0


def _read(y: Any, x: Any, coverage: float, confidence: float) -> tuple[Data, float, float]:
    checked = options.fraction("coverage", coverage), options.fraction("confidence", confidence)
    data = read_paired(x=x, y=y, pooled=True)  # in the unit of x, as the decision levels are
    return replace(data, samples=data.samples[::-1]), *checked


def method_comparison(
    y: Any,
    x: Any,
    *,
    levels: Any = None,
    coverage: float = 0.95,
    confidence: float = 0.95,
    allowable_bias: float | None = None,
    allowable_percent: float | None = None,
) -> MethodComparison:
    """A new method y against the established one x. `levels` are the values of x at which the bias matters.

    With both kinds of allowable bias, the greater counts at each level.
    """
    data, coverage, confidence = _read(y, x, coverage, confidence)
    if len(data.samples[0]) < 3:
        raise ImpossibleError("A line between two methods needs at least 3 pairs.", code=Code.TOO_FEW)
    for sample in (sample for sample in data.samples if sample.values.min() == sample.values.max()):
        raise ImpossibleError(f"All values of {sample.name} are equal, so there is no line.", code=Code.ALL_EQUAL)
    for sample in (sample for sample in data.samples if np.abs(sample.values).max() > 1e300):
        raise ImpossibleError(f"{sample.name} holds a value that is too large to compute a line with.")
    is_given = levels is not None and not (isinstance(levels, list | tuple) and not levels)
    chosen = tuple(read_samples(levels=levels).values[0].tolist()) if is_given else ()
    slopes = ShiftedSlopes(*data.values)
    line = (slope := slopes.median()), slopes.intercept(slope)
    return MethodComparison(
        data=data,
        coverage=coverage,
        confidence=confidence,
        slopes=slopes,
        line=line,
        levels=chosen,
        allowable_bias=0.0 if allowable_bias is None else options.positive("allowable bias", allowable_bias),
        allowable_percent=0.0 if allowable_percent is None else options.positive("allowable bias", allowable_percent),
    )


def passing_bablok(y: Any, x: Any, *, confidence: float = 0.95) -> MethodComparison:
    """The line of Passing and Bablok (1983): see `slope_interval` and `intercept_interval`."""
    return method_comparison(y, x, confidence=confidence)


def agreement_limits(y: Any, x: Any, *, coverage: float = 0.95, confidence: float = 0.95) -> Agreement:
    """The median of y - x, and distribution-free limits for the differences: see `limits`."""
    data, coverage, confidence = _read(y, x, coverage, confidence)
    return Agreement(data=data, coverage=coverage, confidence=confidence)
