"""Intervals that rest on the binomial distribution: for a quantile, and for a fraction."""

import bisect
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.null import ROUNDING
from nonparam_core.distributions.extremes.coverage import beta_point
from nonparam_core.errors import Code, ImpossibleError, InputError
from nonparam_core.methods.common.order_statistics import (
    MarkedInterval,
    Reading,
    at_position,
    is_above,
    is_below,
    outer_limit,
    sample_quantile,
    typed_level,
)
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.common.solving import size
from nonparam_core.tables.layouts import read_samples
from nonparam_core.tables.samples import Sample

SHOWN_BELOW, NOT_SHOWN, SHOWN_ABOVE = "shown below", "not shown either way", "shown above"


def quantile(values: Floats, q: float) -> float:
    """Excel's PERCENTILE.INC."""
    return at_position(values, q * (len(values) - 1))


@lru_cache(maxsize=4096)
def order_depth(n: int, q: float, risk: float) -> tuple[int, float]:
    """The highest rank whose value exceeds the q-quantile with a chance of at most `risk`, and that chance."""
    from scipy.special import betaincc

    def chance(rank: int) -> float:
        return float(betaincc(rank, n - rank + 1, q)) if rank else 0.0

    depth = bisect.bisect_right(range(n + 1), risk * (1 + ROUNDING), key=chance) - 1
    return depth, chance(depth)


def values_needed(q: float, confidence: float, side: str = "both") -> int:
    """The fewest values whose extremes are limits for the q-quantile."""
    beyond = {"both": min(q, 1 - q), "lower": q, "upper": 1 - q}[side]
    return math.ceil(math.log((1 - confidence) / (2 if side == "both" else 1)) / math.log1p(-beyond) - 1e-9)


def order_ranks(
    n: int, q: float, confidence: float, side: str = "both", what: str = "values"
) -> tuple[int, int, float]:
    """The ranks of the limits for a quantile, each from its own end and 0 if that is open, and their confidence."""
    risk = (1 - confidence) / (2 if side == "both" else 1)
    low, low_risk = (0, 0.0) if side == "upper" else order_depth(n, q, risk)
    high, high_risk = (0, 0.0) if side == "lower" else order_depth(n, 1 - q, risk)
    if (not low and side != "upper") or (not high and side != "lower"):
        target = "median" if q == 0.5 else f"{q:g} quantile"
        raise ImpossibleError(
            f"A {confidence * 100:.10g}% {'interval' if side == 'both' else f'{side} limit'} for the {target} needs at "
            f"least {values_needed(q, confidence, side):,} {what}, and there {'is' if n == 1 else 'are'} {n:,}.",
            code=Code.TOO_FEW,
        )
    return low, high, 1 - low_risk - high_risk


def order_interval(values: Floats, q: float, confidence: float, what: str = "values", side: str = "both") -> Interval:
    """The narrowest pair of order statistics that misses the quantile on neither side too often."""
    low, high, achieved = order_ranks(len(values), q, confidence, side, what)
    rising = np.sort(values)
    basis = "at least" if (rising[1:] == rising[:-1]).any() else "exact"
    ends = float(rising[low - 1]) if low else -math.inf, float(rising[-high]) if high else math.inf
    return Interval(quantile(rising, q), *ends, achieved, basis)


def sample_interval(sample: Sample, q: float, confidence: float, side: str = "both") -> Interval | MarkedInterval:
    """As `order_interval`. A limit that detection limits leave open is put as far out as it can be."""
    if sample.marks is None:
        return order_interval(sample.values, q, confidence, side=side)
    low, high, achieved = order_ranks(len(sample), q, confidence, side)
    return MarkedInterval(
        sample_quantile(sample, q),
        outer_limit(sample, low, "lower"),
        outer_limit(sample, high, "upper"),
        achieved,
    )


class Judgement(NamedTuple):
    """A quantile against a standard, and the one-sided limit that shows where it lies."""

    verdict: str
    limit: Reading | None = None
    confidence: float | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class QuantileResult(Result):
    q: float
    confidence: float
    estimate: Reading
    side: str = "both"
    standard: float | None = None

    @property
    def sample(self) -> Sample:
        return self.data.samples[0]

    @cached_property
    def interval(self) -> Interval | MarkedInterval:
        return sample_interval(self.sample, self.q, self.confidence, self.side)

    def end(self, side: str) -> tuple[Reading, float] | None:
        """The "lower" or "upper" end of the interval with its own confidence. One may exist without the other."""
        risk = (1 - self.confidence) / (2 if self.side == "both" else 1)
        depth, chance = order_depth(len(self.sample), self.q if side == "lower" else 1 - self.q, risk)
        return (outer_limit(self.sample, depth, side), 1 - chance) if depth and self.side in ("both", side) else None

    @cached_property
    def judgement(self) -> Judgement | None:
        if self.standard is None:
            return None
        for side, verdict, lies in (("lower", SHOWN_ABOVE, is_above), ("upper", SHOWN_BELOW, is_below)):
            if (end := self.end(side)) and lies(end[0], self.standard):
                return Judgement(verdict, *end)
        return Judgement(NOT_SHOWN)


def estimate_quantile(
    x: Any, q: float = 0.5, *, confidence: float = 0.95, side: str = "both", standard: float | None = None
) -> QuantileResult:
    """A quantile, which is known even when the sample is too small for its interval, and its place to a standard."""
    q, confidence = options.fraction("quantile q", q), options.fraction("confidence", confidence)
    side, data = options.choice("side", side, options.SIDES), read_samples(x=x, limits=("x",))
    estimate, standard = sample_quantile(data.samples[0], q), typed_level("standard", standard)
    return QuantileResult(data=data, q=q, confidence=confidence, estimate=estimate, side=side, standard=standard)


def quantile_ci(x: Any, q: float, *, confidence: float = 0.95, side: str = "both") -> Interval | MarkedInterval:
    """The q-quantile with limits from order statistics. Among non-detects, each may be text such as "below 5"."""
    return estimate_quantile(x, q, confidence=confidence, side=side).interval


def median_ci(x: Any, *, confidence: float = 0.95) -> Interval | MarkedInterval:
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
