"""Kaplan and Meier's (1958) distribution of values of which some lie beyond a detection limit."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.cells.decimals import between
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.tables.samples import Sample

_SAME_SHARE = 1e-9


class Bounded(NamedTuple):
    """A number, or with the mark BELOW or ABOVE only a limit that it lies beyond."""

    value: float
    mark: int = 0


def _from_the_top(known: Ints, under: Ints) -> Floats:
    """The share at each level, where `under` counts the values that are only known to lie below it."""
    at_most = np.cumsum(known + under)
    passing = 1 - known / np.maximum(at_most, 1)
    return np.diff(np.append(np.cumprod(passing[::-1])[::-1], 1.0))


def _from_both_ends(known: Ints, under: Ints, over: Ints) -> Floats:
    """Turnbull's (1974) iteration: share out each limit's weight over the levels beyond it, until nothing moves."""
    shares, n = known / known.sum(), (known + under + over).sum()
    for _ in stoppable(range(10_000)):
        lower, higher = np.cumsum(shares) - shares, np.cumsum(shares[::-1])[::-1] - shares
        down, up = under / np.maximum(lower, 1e-300), over / np.maximum(higher, 1e-300)
        handed = np.cumsum(down[::-1])[::-1] - down + np.cumsum(up) - up
        shares, before = (known + shares * handed) / n, shares
        if np.abs(shares - before).max() < 1e-15:
            break
    return np.asarray(shares)


class KaplanMeier:
    """`shares` of the distribution lie at `values`, which rise.

    What lies below all measured values counts at the lowest limit, and likewise above; `marks` tells which those are.
    """

    def __init__(self, sample: Sample) -> None:
        if not len(sample.measured):
            raise ImpossibleError(f"No value of {sample.name} was detected.", code=Code.NOTHING_DETECTED)
        self.sample = sample
        values, marks = sample.values, sample.all_marks
        # Each limit gets a level of its own, just beside the measured values that equal it.
        places, codes = np.unique(values + 1j * marks, return_inverse=True)
        sizes, sides = np.bincount(codes), places.imag.astype(np.int64)
        is_known = sides == 0
        for end, side in ((0, BELOW), (-1, ABOVE)):
            outermost = np.flatnonzero(sides != -side)[end]
            is_known[outermost] = True
        known, under, over = (sizes * kind for kind in (is_known, ~is_known & (sides < 0), ~is_known & (sides > 0)))
        if under.any() and over.any():
            shares = _from_both_ends(known, under, over)
        else:
            shares = _from_the_top(known[::-1], over[::-1])[::-1] if over.any() else _from_the_top(known, under)
        self.values: Floats = places.real[is_known]
        self.shares: Floats = shares[is_known]
        self.marks: Ints = sides[is_known]

    @cached_property
    def mean(self) -> float:
        return float(self.values @ self.shares)

    @cached_property
    def sd(self) -> float:
        """Of the distribution itself, so without the factor n / (n - 1)."""
        return math.hypot(*((self.values - self.mean) * np.sqrt(self.shares)).tolist())

    def quantile(self, q: float) -> Bounded:
        """Where the distribution reaches q; halfway between two values if it stays at q between them."""
        running, last = np.cumsum(self.shares), len(self.values) - 1
        low, high = (min(int(np.searchsorted(running, q + step)), last) for step in (-_SAME_SHARE, _SAME_SHARE))
        ends = [self._bound(at, q) for at in (low, high)]
        return Bounded(between(ends[0].value, ends[1].value, 0.5), ends[0].mark or ends[1].mark)

    def _bound(self, at: int, q: float) -> Bounded:
        """Of several limits beyond all measured values, the tightest that enough of the values are known to pass."""
        side = int(self.marks[at])
        if not side:
            return Bounded(float(self.values[at]))
        outward = side * self.sample.values[self.sample.all_marks == side]
        outward = np.sort(outward[outward >= (side * self.sample.measured).max()])[::-1]
        needed = int((q if side == BELOW else 1 - q) * len(self.sample) + _SAME_SHARE)
        return Bounded(float(side * outward[min(needed, len(outward) - 1)]), side)
