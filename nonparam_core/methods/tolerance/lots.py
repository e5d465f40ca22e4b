"""A lot against its specification: is enough of it within the specification limits?"""

import math
from typing import NamedTuple

from nonparam_core import options
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.common.order_statistics import extents, typed_level
from nonparam_core.methods.common.solving import first_where, meets, size
from nonparam_core.methods.tolerance.plans import (
    TolerancePlan,
    chance_to_reject,
    checked_lot,
    tolerance_confidence,
    tolerance_n,
)
from nonparam_core.tables.samples import Sample

MEETS, UNDECIDED, FAILS = "meets", "not shown either way", "fails"


class Specification(NamedTuple):
    """An end that is not specified is infinite. A value on a limit is within it."""

    low: float
    high: float


class LotVerdict(NamedTuple):
    verdict: str
    confidence: float
    """That the lot fails, if that is the verdict; else that it meets the specification."""
    outside: int
    unknown: int
    """Values that a detection limit leaves on either side of a specification limit."""
    specification: Specification


def specification(low: float | None, high: float | None, side: str) -> Specification | None:
    low, high = typed_level("lower specification limit", low), typed_level("upper specification limit", high)
    if low is None and high is None:
        return None
    if (side == "upper" and low is not None) or (side == "lower" and high is not None):
        other = "lower" if side == "upper" else "upper"
        raise InputError(f"Only the {side} tolerance limit was asked for, but the specification has its {other} limit.")
    found = Specification(-math.inf if low is None else low, math.inf if high is None else high)
    if found.low > found.high:
        raise InputError(f"The lower specification limit, {low:.15g}, lies above the upper one, {high:.15g}.")
    return found


def count_outside(sample: Sample, wanted: Specification) -> tuple[int, int]:
    """How many values are certainly outside, and how many a detection limit leaves on either side."""
    (lowest, highest), marks = extents(sample), sample.all_marks
    on_edge = ((marks == BELOW) & (highest == wanted.low)) | ((marks == ABOVE) & (lowest == wanted.high))
    outside = int(((highest < wanted.low) | (lowest > wanted.high) | on_edge).sum())
    return outside, len(sample) - outside - int(((wanted.low <= lowest) & (highest <= wanted.high)).sum())


def judge_lot(
    sample: Sample, wanted: Specification, coverage: float, confidence: float, lot_size: int | None
) -> LotVerdict:
    """The specification is fixed in advance, so the count outside it says all that the sample can.

    With k values outside, the confidence is at least that of tolerance limits which cut off k + 1 blocks. So a lot
    meets a specification whenever its tolerance limits lie within it.
    """
    n, (outside, unknown) = len(sample), count_outside(sample, wanted)
    against = 1 - tolerance_confidence(n, coverage, cuts=outside, lot_size=lot_size) if outside else 0.0
    if meets(against, confidence):
        return LotVerdict(FAILS, against, outside, unknown, wanted)
    in_favour = chance_to_reject(n, outside + unknown, coverage, lot_size)
    return LotVerdict(MEETS if meets(in_favour, confidence) else UNDECIDED, in_favour, outside, unknown, wanted)


class LotPlan(TolerancePlan):
    """The same numbers, read as a rule: accept the lot if fewer than `cuts` of the n items are outside."""


def lot_plan(coverage: float, confidence: float, *, failures: int = 0, lot_size: int | None = None) -> LotPlan:
    """The smallest sample which shows that a lot meets its specification, with so many of its items outside."""
    coverage, confidence = options.fraction("coverage", coverage), options.fraction("confidence", confidence)
    failures, lot = size("number of items allowed outside", failures, 0), checked_lot(lot_size)
    if lot is None:
        n: int | None = tolerance_n(coverage, confidence, cuts=failures + 1)
    else:
        n = first_where(lambda n: meets(chance_to_reject(n, failures, coverage, lot), confidence), 1, lot)
    if n is None:
        raise ImpossibleError(f"A lot of {lot:,} with {failures:,} outside has too few within. Allow fewer outside.")
    reached = chance_to_reject(n, failures, coverage, lot)
    return LotPlan(n=n, coverage=coverage, confidence=reached, cuts=failures + 1, lot_size=lot)
