"""Straight lines that lean on no normal distribution: Theil's, and the older ones beside it."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import as_typed, differences
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import SEED
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.ranks import levels, varying_levels
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.common.shifts import PairEstimate, has_ties, median_of, too_few
from nonparam_core.methods.lines.pair_slopes import PairSlopes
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


def _read_points(y: Any, x: Any) -> Data:
    data = read_paired(y=y, x=x)
    varying_levels(data.samples[1])
    return data


def residuals(y: Floats, x: Floats, slope: float) -> Floats:
    """y - slope * x, without the rounding noise that would hide a perfect fit."""
    with np.errstate(over="ignore"):
        fitted = slope * x
    if not np.isfinite(fitted).all():
        raise ImpossibleError("The line is too steep to compute. Express the values in other units.")
    return differences(y, as_typed(fitted))


def slope_estimate(y: Floats, x: Floats, confidence: float, seasons: Ints | None = None) -> PairEstimate:
    """The median of the slopes between points with different x, within seasons if there are any."""
    parts = [x] if seasons is None else split_by(x, seasons)
    counts = [levels(part).sizes for part in parts]
    return PairEstimate(
        PairSlopes(y, x, seasons),
        FactorProduct.of_sum([FactorProduct.of_groups(sizes) for sizes in counts if len(sizes) > 1]),
        confidence,
        tied=has_ties(y),
        shortage=lambda: (
            too_few(confidence, "slope", math.factorial, "points at different x")
            if seasons is None
            else f"A {confidence * 100:.10g}% interval for the slope needs more values in each season."
        ),
    )


def split_by(values: Floats, codes: Ints) -> list[Floats]:
    return np.split(values[np.argsort(codes, kind="stable")], np.cumsum(np.bincount(codes))[:-1])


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


def slope_band(y: Floats, x: Floats, slopes: Interval, at: Floats) -> tuple[Floats, Floats]:
    """The lines with the lowest and the highest slope, each through the median of its own residuals."""
    first, second = (quantile(residuals(y, x, slope), 0.5) + slope * at for slope in (slopes.low, slopes.high))
    centre = quantile(residuals(y, x, slopes.estimate), 0.5) + slopes.estimate * at
    return np.minimum(np.minimum(first, second), centre), np.maximum(np.maximum(first, second), centre)


@dataclass(frozen=True, kw_only=True, eq=False)
class TheilResult(Result):
    confidence: float
    kind: str

    @cached_property
    def _slopes(self) -> PairEstimate:
        y, x = self.data.values
        return slope_estimate(y, x, self.confidence)

    @cached_property
    def _half_slopes(self) -> Floats:
        return half_slopes(*self.data.values)

    @property
    def slope(self) -> float:
        return self._slopes.estimate if self.kind == "complete" else quantile(self._half_slopes, 0.5)

    @cached_property
    def intercept(self) -> float:
        y, x = self.data.values
        return quantile(residuals(y, x, self.slope), 0.5)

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
        y, x = self.data.values
        return slope_band(y, x, self.interval, at)


def theil(y: Any, x: Any, *, confidence: float = 0.95, kind: str = "complete") -> TheilResult:
    """Theil's line, with `slope`, `intercept`, the slope's `interval` and the joint `rectangle`."""
    confidence, kind = options.fraction("confidence", confidence), options.choice("kind", kind, THEIL_KINDS)
    return TheilResult(data=_read_points(y, x), confidence=confidence, kind=kind)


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
        slope = median_of(PairSlopes(y, x))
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
    return line_fit(y, x).slope


def theil_intercept(y: Any, x: Any) -> float:
    """The median of y - slope * x."""
    return line_fit(y, x).intercept


def theil_ci(y: Any, x: Any, *, confidence: float = 0.95, kind: str = "complete") -> Interval:
    """Theil's slope with its interval."""
    return theil(y, x, confidence=confidence, kind=kind).interval


def theil_region(y: Any, x: Any, *, confidence: float = 0.95) -> Rectangle:
    """Limits that hold for Theil's slope and intercept at once."""
    return theil(y, x, confidence=confidence).rectangle
