"""Straight lines that lean on no normal distribution: Theil's, and the older ones beside it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.cells.decimals import as_typed, differences
from nonparam_core.distributions.engines.null import SEED
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.association.concordance import Concordances, of_spans
from nonparam_core.methods.common.gehan import pooled_spans
from nonparam_core.methods.common.ranks import levels, varying_levels
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.common.shifts import PairEstimate, median_of
from nonparam_core.methods.lines.pair_slopes import pair_slopes
from nonparam_core.methods.lines.slopes import (
    InvertedSlope,
    intercept_at,
    residuals,
    slope_band,
    slope_estimate,
    slope_of,
)
from nonparam_core.methods.one_sample.quantiles import order_depth, order_interval, quantile, values_needed
from nonparam_core.tables.layouts import read_paired
from nonparam_core.tables.samples import Data

ESTIMATORS = ("theil", "wald", "bartlett", "housner-brennan", "least-squares")
THEIL_KINDS = ("complete", "incomplete")


class Line(NamedTuple):
    slope: float
    intercept: float


class Rectangle(NamedTuple):
    """Limits that hold for the slope and the intercept at once."""

    slope: Interval
    intercept: Interval
    confidence: float


def _read_points(y: Any, x: Any, *, limits: bool = False) -> Data:
    data = read_paired(y=y, x=x, limits=("y",) * limits)
    varying_levels(data.samples[1])
    return data


def half_slopes(y: Floats, x: Floats) -> Floats:
    """Theil's incomplete method: each point of the left half against its counterpart in the right half."""
    order = np.lexsort((y, x))
    # Among equal x the order must follow neither y, which voids the interval, nor the rows.
    order = order[np.random.default_rng(SEED).permutation(len(x))]
    order = order[np.argsort(x[order], kind="stable")]
    left, right = order[: len(x) // 2], order[(len(x) + 1) // 2 :]
    left, right = left[x[left] != x[right]], right[x[left] != x[right]]
    with np.errstate(over="ignore"):
        slopes = differences(y[right], y[left]) / differences(x[right], x[left])
    if not np.isfinite(slopes).all():
        raise ImpossibleError("The line is too steep to compute. Express the values in other units.")
    return as_typed(slopes)


@dataclass(frozen=True, kw_only=True, eq=False)
class TheilResult(Result):
    confidence: float
    kind: str

    @cached_property
    def _slopes(self) -> PairEstimate | InvertedSlope:
        return slope_of(self.data.samples[0], self.data.values[1], self.confidence)

    @cached_property
    def pairs(self) -> Concordances:
        y, x = self.data.samples
        return of_spans(pooled_spans(x), pooled_spans(y))

    @cached_property
    def _half_slopes(self) -> Floats:
        return half_slopes(*self.data.values)

    @property
    def slope(self) -> float:
        return self._slopes.estimate if self.kind == "complete" else quantile(self._half_slopes, 0.5)

    @cached_property
    def intercept(self) -> float:
        return intercept_at(self.data.samples[0], self.data.values[1], self.slope)

    @cached_property
    def interval(self) -> Interval:
        if self.kind == "complete":
            return self._slopes.interval
        if not order_depth(len(self._half_slopes), 0.5, (1 - self.confidence) / 2)[0]:
            needed = 2 * values_needed(0.5, self.confidence)
            raise ImpossibleError(
                f"A {self.confidence * 100:.10g}% incomplete interval needs at least {needed} points."
            )
        return order_interval(self._half_slopes, 0.5, self.confidence)

    @cached_property
    def _joint_slope(self) -> tuple[Interval, int, float]:
        """The slope's limits at half the risk, and the depth and risk of the limits for the height."""
        if self.data.has_limits:
            raise ImpossibleError("Limits for the intercept need values without detection limits.")
        (y, x), each = self.data.values, (1 + self.confidence) / 2
        depth, risk = order_depth(len(y), 0.5, (1 - each) / 2)
        if not depth:
            raise ImpossibleError(
                f"A {self.confidence * 100:.10g}% rectangle for slope and intercept needs at least "
                f"{values_needed(0.5, each)} points."
            )
        return slope_estimate(y, x, each).interval, depth, 2 * risk

    def _height_limits(self, at: float) -> tuple[float, float]:
        (y, x), (slopes, depth, _) = self.data.values, self._joint_slope
        first, second = residuals(y, x - at, slopes.low), residuals(y, x - at, slopes.high)
        lows, highs = np.minimum(first, second), np.maximum(first, second)
        return float(np.partition(lows, depth - 1)[depth - 1]), float(np.partition(highs, -depth)[-depth])

    @cached_property
    def rectangle(self) -> Rectangle:
        """The risk is split in half; the intercept's limits allow for every slope within its own."""
        (y, x), (slopes, _, risk) = self.data.values, self._joint_slope
        joint, estimate = slopes.confidence - risk, quantile(residuals(y, x, slopes.estimate), 0.5)
        return Rectangle(slopes, Interval(estimate, *self._height_limits(0), joint, "at least"), joint)

    def band(self, at: Floats) -> tuple[Floats, Floats]:
        """The fan of lines that the slope's interval allows."""
        return slope_band(self.data.samples[0], self.data.values[1], self.interval, at)


def theil(y: Any, x: Any, *, confidence: float = 0.95, kind: str = "complete") -> TheilResult:
    """Theil's line, with `slope`, `intercept`, the slope's `interval` and the joint `rectangle`."""
    confidence, kind = options.fraction("confidence", confidence), options.choice("kind", kind, THEIL_KINDS)
    return TheilResult(data=_read_points(y, x, limits=kind == "complete"), confidence=confidence, kind=kind)


def _contrast(x: Floats, estimator: str) -> Floats:
    """Weights w, summing to zero, for which the slope is (w . y) / (w . x). Equal x share their weights."""
    n, found = len(x), levels(x)
    if estimator == "housner-brennan":
        return found.centred_ranks.astype(np.float64)
    outer = n // 2 if estimator == "wald" else round(n / 3)
    by_rank = (np.arange(n) >= n - outer).astype(np.float64) - (np.arange(n) < outer)
    return np.asarray(np.add.reduceat(by_rank, np.cumsum(found.sizes) - found.sizes) / found.sizes)[found.codes]


def fit(y: Floats, x: Floats, estimator: str) -> Line:
    if estimator == "theil":
        slope = median_of(pair_slopes(y, x))
        return Line(slope, quantile(residuals(y, x, slope), 0.5))
    # Measured from a value of their own, in decimals, large readings keep all their digits.
    rise, run = (differences(values, np.full(len(values), np.sort(values)[len(values) // 2])) for values in (y, x))
    y_unit, x_unit = float(np.abs(rise).max()) or 1.0, float(np.abs(run).max())
    rise, run = rise / y_unit, run / x_unit
    weights = run - run.mean() if estimator == "least-squares" else _contrast(x, estimator)
    slope = float(weights @ rise) / float(weights @ run) * y_unit / x_unit
    return Line(slope, float((residuals(y, x, slope) / len(y)).sum()))


@dataclass(frozen=True, kw_only=True, eq=False)
class LineResult(Result):
    estimator: str
    slope: float
    intercept: float

    @cached_property
    def others(self) -> dict[str, Line]:
        y, x = self.data.values
        return {name: fit(y, x, name) for name in ESTIMATORS if name != self.estimator}


def line_fit(y: Any, x: Any, *, estimator: str = "theil") -> LineResult:
    """A straight line. All estimators but Theil's put it through the means."""
    estimator, data = options.choice("estimator", estimator, ESTIMATORS), _read_points(y, x)
    line = fit(data.values[0], data.values[1], estimator)
    return LineResult(data=data, estimator=estimator, slope=line.slope, intercept=line.intercept)


def theil_slope(y: Any, x: Any) -> float:
    """The median of the slopes between all pairs of points with different x."""
    data = _read_points(y, x, limits=True)
    if data.has_limits:
        return TheilResult(data=data, confidence=0.95, kind="complete").slope
    return median_of(pair_slopes(data.values[0], data.values[1]))


def theil_intercept(y: Any, x: Any) -> float:
    """The median of y - slope * x."""
    return theil(y, x).intercept


def theil_ci(y: Any, x: Any, *, confidence: float = 0.95, kind: str = "complete") -> Interval:
    """Theil's slope with its interval."""
    return theil(y, x, confidence=confidence, kind=kind).interval


def theil_region(y: Any, x: Any, *, confidence: float = 0.95) -> Rectangle:
    """Limits that hold for Theil's slope and intercept at once."""
    return theil(y, x, confidence=confidence).rectangle
