"""Quantiles and ranked values of a sample, some of whose values may lie beyond a detection limit.

Either only rises when a value does. So it lies between what it is with every unmeasured value as low as it can be,
and what it is with each as high as it can be. Where the two agree, it is a number.
"""

import math
from typing import NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.cells.decimals import between
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.tables.samples import Sample


class Unmeasured(str):
    """An answer that detection limits leave open, such as "below 5", with the least and the most that it can be."""

    least: float
    most: float
    may_equal: bool
    """Whether an answer with only one end can lie on it, as a lowest value can on the lowest that was measured."""

    @classmethod
    def within(cls, least: float, most: float, *, may_equal: bool = False) -> "Unmeasured":
        below, above = ("at most", "at least") if may_equal else ("below", "above")
        if math.isinf(least) and most == 0 and math.copysign(1, most) < 0:  # what a bare "ND" gets if all are such
            text = cls("not detected")
        elif math.isinf(least):
            text = cls("unknown" if math.isinf(most) else f"{below} {most:.10g}")
        else:
            text = cls(f"{above} {least:.10g}" if math.isinf(most) else f"between {least:.10g} and {most:.10g}")
        text.least, text.most, text.may_equal = least, most, may_equal
        return text


Reading = float | Unmeasured


class MarkedInterval(NamedTuple):
    """As Interval, for a sample with detection limits."""

    estimate: Reading
    low: Reading
    high: Reading
    confidence: float
    basis: str = "at least"


def reading(least: float, most: float, *, may_equal: bool = False) -> Reading:
    return float(least) if least == most else Unmeasured.within(float(least), float(most), may_equal=may_equal)


def is_strict(value: Reading) -> bool:
    """Whether it is one such as "below 5", which 5 itself is not."""
    return isinstance(value, Unmeasured) and math.isinf(value.most - value.least) and not value.may_equal


def least(value: Reading) -> float:
    return value.least if isinstance(value, Unmeasured) else value


def most(value: Reading) -> float:
    return value.most if isinstance(value, Unmeasured) else value


def is_below(value: Reading, level: float) -> bool:
    """Whether that is certain: "below 5" is below 5, and "below 6" need not be."""
    return most(value) < level or (is_strict(value) and most(value) == level)


def is_above(value: Reading, level: float) -> bool:
    return least(value) > level or (is_strict(value) and least(value) == level)


def typed_level(name: str, level: float | None) -> float | None:
    """An optional level to compare values with, at the 15 digits that they have."""
    return None if level is None else float(f"{options.number(name, level):.15g}")


def extents(sample: Sample) -> tuple[Floats, Floats]:
    """The least and the most that each value can be."""
    if sample.marks is None:
        return sample.values, sample.values
    below, above = sample.marks == BELOW, sample.marks == ABOVE
    return np.where(below, -np.inf, sample.values), np.where(above, np.inf, sample.values)


def at_position(values: Floats, position: float) -> float:
    """The value so far along the sorted values, counted from 0, on a straight line between two neighbours."""
    share, below = math.modf(round(position, 9))
    places = [int(below), min(int(below) + 1, len(values) - 1)]
    low, high = np.partition(values, places)[places].tolist()
    if math.isinf(low) or math.isinf(high):
        return float(low if math.isinf(low) or not share else high)
    return between(low, high, share)


def ranked(sample: Sample, rank: float) -> Reading:
    """The value at a rank, whole or not, where 1 is the smallest."""
    if sample.marks is None:
        return at_position(sample.values, rank - 1)
    lows, highs = extents(sample)
    low, high = at_position(lows, rank - 1), at_position(highs, rank - 1)
    if math.isinf(low) == math.isinf(high):
        return reading(low, high)
    # The known end can be reached only if it is made of measured values.
    order, position = np.lexsort((sample.marks, highs if math.isinf(low) else lows)), round(rank - 1, 9)
    neighbours = order[math.floor(position) : math.ceil(position) + 1]
    return reading(low, high, may_equal=not sample.marks[neighbours].any())


def sample_quantile(sample: Sample, q: float) -> Reading:
    """Excel's PERCENTILE.INC, or text such as "below 5" where it falls among values that were not measured."""
    return ranked(sample, 1 + q * (len(sample) - 1))


def outer_limit(sample: Sample, depth: int, side: str) -> Reading:
    """The value so many places in from the "lower" or "upper" end, as a limit on that side; at depth 0, no limit.

    Where it is only known to lie between two numbers, the outer one keeps the limit's promise.
    """
    if not depth:
        return -math.inf if side == "lower" else math.inf
    value = ranked(sample, depth if side == "lower" else len(sample) + 1 - depth)
    if not isinstance(value, Unmeasured) or math.isinf(value.least) or math.isinf(value.most):
        return value
    outer = value.least if side == "lower" else value.most
    if outer in sample.measured:
        return outer
    return Unmeasured.within(outer, math.inf) if side == "lower" else Unmeasured.within(-math.inf, outer)
