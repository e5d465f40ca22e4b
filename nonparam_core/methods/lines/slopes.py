"""The slope of one variable against another: Theil's, or with detection limits that of Akritas, Murphy and LaValley."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import as_typed, between, differences
from nonparam_core.distributions.correlations.partial_pair_score import product_against
from nonparam_core.distributions.correlations.spans import Spans
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.association.concordance import of_spans
from nonparam_core.methods.common.gehan import spans
from nonparam_core.methods.common.kaplan_meier import KaplanMeier
from nonparam_core.methods.common.order_statistics import at_position
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import Interval
from nonparam_core.methods.common.shifts import PairEstimate, has_ties, too_few
from nonparam_core.methods.lines.pair_slopes import pair_slopes
from nonparam_core.tables.samples import Sample
from nonparam_core.tables.splitting import members

MOST_TRIES, NUDGE = 4, 1e-9
"""In the search for a limit: its rounds, and the share by which it steps past a slope, so that no residuals tie."""


def residuals(y: Floats, x: Floats, slope: float) -> Floats:
    """y - slope * x, without the rounding noise that would hide a perfect fit."""
    with np.errstate(over="ignore"):
        fitted = slope * x
    if not np.isfinite(fitted).all():
        raise ImpossibleError("The line is too steep to compute. Express the values in other units.")
    return differences(y, as_typed(fitted))


def intercept_at(y: Sample, x: Floats, slope: float) -> float:
    """The median of the residuals; with detection limits, Kaplan and Meier's."""
    left = residuals(y.values, x, slope)
    if y.marks is None:
        return at_position(left, (len(left) - 1) / 2)
    median, mark = KaplanMeier(replace(y, values=left)).quantile(0.5)
    if mark:
        raise ImpossibleError("So many values lie beyond a detection limit that the height of the line is not known.")
    return median


def slope_band(y: Sample, x: Floats, slopes: Interval, at: Floats) -> tuple[Floats, Floats]:
    """The lines with the lowest and the highest slope, each through the median of its own residuals."""
    if math.isinf(slopes.high - slopes.low):
        raise ImpossibleError("The slope's interval is open at one end.")
    lines = [intercept_at(y, x, slope) + slope * at for slope in slopes[:3]]
    return np.min(lines, axis=0), np.max(lines, axis=0)


def slope_estimate(y: Floats, x: Floats, confidence: float, blocks: Ints | None = None) -> PairEstimate:
    """The median of the slopes between points with different x, within blocks if there are any."""
    if blocks is None:
        below = FactorProduct.of_groups(levels(x).sizes)
    else:
        counts = [levels(x[at]).sizes for at in members(blocks)]
        below = FactorProduct.of_sum([FactorProduct.of_groups(sizes) for sizes in counts if len(sizes) > 1])
    return PairEstimate(
        pair_slopes(y, x, blocks),
        below,
        confidence,
        tied=has_ties(y),
        shortage=lambda: (
            too_few(confidence, "slope", math.factorial, "points at different x")
            if blocks is None
            else f"A {confidence * 100:.10g}% interval for the slope needs more values in each season or site."
        ),
    )


class InvertedSlope:
    """The slope at which S of the residuals changes sign, and the slopes that the test does not reject.

    Each slope that is passed takes 1 from S if the values have limits, and else 2. So S tells a rank among them.
    A `variance` replaces that of S under shuffling.
    """

    def __init__(
        self, y: Sample, x: Floats, confidence: float, blocks: Ints | None, variance: float | None = None
    ) -> None:
        self._y, self._x, self._confidence, self._variance = y, x, confidence, variance
        self._blocks = [np.arange(len(x))] if blocks is None else [at for at in members(blocks) if len(at) > 1]
        self._slopes = pair_slopes(y.values, x, blocks, y.all_marks)

    @cached_property
    def estimate(self) -> float:
        slopes, name = self._slopes, self._y.called or self._y.name
        if len(self._y.measured) < 2:
            raise ImpossibleError(f"A slope needs at least 2 detected values of {name}.", code=Code.TOO_FEW)
        if not 0 < slopes.rising < slopes.count:
            raise ImpossibleError(f"With these detection limits, the values of {name} fix no slope.")
        found = slopes.ranked((slopes.rising - 1, slopes.rising))
        return between(found[slopes.rising - 1], found[slopes.rising], 0.5)

    @cached_property
    def _times(self) -> list[Spans]:
        return [Spans(codes, codes) for at in self._blocks for codes in [levels(self._x[at]).codes]]

    def _largest_accepted(self, slope: float) -> int:
        """The largest S that is not significant, for the residuals at this slope."""
        if self._variance is not None:
            return int(two_sided_point(self._confidence) * math.sqrt(self._variance) + 1)
        left, marks = self._y.values - slope * (self._x - self._x[0]), self._y.all_marks
        blocks = [(times, spans(left[at], marks[at])) for at, times in zip(self._blocks, self._times, strict=True)]
        blocks = [(times, values) for times, values in blocks if times.ordered_pairs and values.ordered_pairs]
        if not (products := [own for block in blocks if (own := _product(*block))]) or len(products) < len(blocks):
            variance = sum(of_spans(*block).null.variance for block in blocks)
            return int(two_sided_point(self._confidence) * math.sqrt(variance) + 1)
        product = FactorProduct.of_sum(products)
        return product.degree - 2 * product.critical((1 - self._confidence) / 2)[0] - 1

    def _limit(self, side: int, start: int) -> float:
        """Which pairs have an order changes with the slope, so the critical S is sought again at each new limit."""
        slopes, tried, accepted = self._slopes, dict[int, float](), start
        while accepted not in tried and len(tried) < MOST_TRIES:
            rank = slopes.rising + side * accepted - (side < 0)
            inside = min(max(rank, 0), slopes.count - 1)
            found = slopes.ranked([inside])[inside]
            tried[accepted] = found if rank == inside else side * math.inf
            accepted = self._largest_accepted(found + side * NUDGE * abs(found))
        return settled_limit(tried, accepted)

    @cached_property
    def interval(self) -> Interval:
        start = self._largest_accepted(self.estimate)
        low, high = self._limit(-1, start), self._limit(1, start)
        if math.isinf(low) and math.isinf(high):
            raise ImpossibleError(f"A {self._confidence * 100:.10g}% interval for the slope needs more data.")
        return Interval(self.estimate, low, high, self._confidence, "nominal")


def settled_limit(tried: dict[int, float], accepted: int) -> float:
    """Of the limits that were tried, by their critical S: the one nearest to the last S, and of two the wider."""
    return tried[min(tried, key=lambda one: (abs(one - accepted), -one))]


def _product(times: Spans, values: Spans) -> FactorProduct | None:
    """The distribution of S, if it is a product. With untied times, the usual case, the values alone tell."""
    return product_against(times, values) or of_spans(times, values).null.product


def slope_of(
    y: Sample, x: Floats, confidence: float, blocks: Ints | None = None, variance: float | None = None
) -> PairEstimate | InvertedSlope:
    if y.marks is None and variance is None:
        return slope_estimate(y.values, x, confidence, blocks)
    return InvertedSlope(y, x, confidence, blocks, variance)
