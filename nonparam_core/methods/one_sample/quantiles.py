"""Intervals that rest on the binomial distribution: for a quantile, and for a fraction."""

import bisect
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.cells.decimals import between
from nonparam_core.distributions.engines.null import ROUNDING
from nonparam_core.distributions.extremes.coverage import beta_point
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.common.solving import size
from nonparam_core.tables.layouts import read_samples


def quantile(values: Floats, q: float) -> float:
    """Excel's PERCENTILE.INC."""
    share, below = math.modf(round(q * (len(values) - 1), 9))
    places = [int(below), min(int(below) + 1, len(values) - 1)]
    low, high = np.partition(values, places)[places].tolist()
    return between(low, high, share)


def order_depth(n: int, q: float, risk: float) -> tuple[int, float]:
    """The highest rank whose value exceeds the q-quantile with a chance of at most `risk`, and that chance."""
    from scipy.special import betaincc

    def chance(rank: int) -> float:
        return float(betaincc(rank, n - rank + 1, q)) if rank else 0.0

    depth = bisect.bisect_right(range(n + 1), risk * (1 + ROUNDING), key=chance) - 1
    return depth, chance(depth)


def values_needed(q: float, confidence: float) -> int:
    """The fewest values whose extremes are limits for the q-quantile."""
    return math.ceil(math.log((1 - confidence) / 2) / math.log1p(-min(q, 1 - q)) - 1e-9)


def order_interval(values: Floats, q: float, confidence: float, what: str = "values") -> Interval:
    """The narrowest pair of order statistics that misses the quantile on neither side too often."""
    n, risk = len(values), (1 - confidence) / 2
    (low, low_risk), (high, high_risk) = order_depth(n, q, risk), order_depth(n, 1 - q, risk)
    if not low or not high:
        target = "median" if q == 0.5 else f"{q:g} quantile"
        raise ImpossibleError(
            f"A {confidence * 100:.10g}% interval for the {target} needs at least "
            f"{values_needed(q, confidence):,} {what}, and there {'is' if n == 1 else 'are'} {n:,}."
        )
    rising = np.sort(values)
    basis = "at least" if (rising[1:] == rising[:-1]).any() else "exact"
    return Interval(quantile(rising, q), float(rising[low - 1]), float(rising[-high]), 1 - low_risk - high_risk, basis)


@dataclass(frozen=True, kw_only=True, eq=False)
class QuantileResult(Result):
    q: float
    confidence: float
    estimate: float

    @cached_property
    def interval(self) -> Interval:
        return order_interval(self.data.values[0], self.q, self.confidence)


def estimate_quantile(x: Any, q: float = 0.5, *, confidence: float = 0.95) -> QuantileResult:
    """A quantile, which is known even when the sample is too small for its interval."""
    q, confidence = options.fraction("quantile q", q), options.fraction("confidence", confidence)
    data = read_samples(x=x)
    return QuantileResult(data=data, q=q, confidence=confidence, estimate=quantile(data.values[0], q))


def quantile_ci(x: Any, q: float, *, confidence: float = 0.95) -> Interval:
    """The q-quantile with limits from order statistics."""
    return estimate_quantile(x, q, confidence=confidence).interval


def median_ci(x: Any, *, confidence: float = 0.95) -> Interval:
    """The median with limits from order statistics."""
    return quantile_ci(x, 0.5, confidence=confidence)


def fraction_ci(count: int, n: int, *, confidence: float = 0.95, side: str = "both") -> Interval:
    """Clopper and Pearson's limits for the chance behind `count` cases in `n`."""
    count, n = size("count", count, 0), size("number of items n", n)
    confidence, side = options.fraction("confidence", confidence), options.choice("side", side, options.SIDES)
    if count > n:
        raise InputError(f"The count, {count:,}, cannot be more than the number of items, {n:,}.")
    risk = (1 - confidence) / (2 if side == "both" else 1)
    low = -math.inf if side == "upper" else float(beta_point(count, n - count + 1, risk)) if count else 0.0
    high = (
        math.inf if side == "lower" else float(beta_point(count + 1, n - count, risk, above=True)) if count < n else 1.0
    )
    return Interval(count / n, low, high, confidence, "at least")


@dataclass(frozen=True, kw_only=True, eq=False)
class FractionResult(Result):
    count: int
    n: int
    interval: Interval


def estimate_fraction(count: int, n: int, *, confidence: float = 0.95, side: str = "both") -> FractionResult:
    interval = fraction_ci(count, n, confidence=confidence, side=side)
    return FractionResult(count=size("count", count, 0), n=size("n", n), interval=interval)
