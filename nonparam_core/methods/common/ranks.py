"""Ranks, ties and counts of pairs."""

from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.rank_sums.rank_sum import centred_ranks
from nonparam_core.errors import ImpossibleError
from nonparam_core.tables.samples import Sample

_MANY = 2_000


class Levels(NamedTuple):
    """Values replaced by their place among the distinct values."""

    codes: Ints
    sizes: Ints
    """How often each distinct value occurs, from the lowest up."""

    @property
    def centred_ranks(self) -> Ints:
        """Twice each value's midrank, less n + 1: whole numbers that sum to zero."""
        return centred_ranks(self.sizes)[self.codes]

    @property
    def has_ties(self) -> bool:
        return len(self.sizes) < len(self.codes)

    def counts(self, part: slice) -> Ints:
        """How many values of one part fall on each level."""
        return np.bincount(self.codes[part], minlength=len(self.sizes))


def sorted_with_order(values: Floats | Ints) -> tuple[Floats | Ints, Ints]:
    """The values from low to high, and where each stood."""
    if len(values) < _MANY or values.dtype != np.float64:
        order = np.argsort(values)
        return values[order], order
    # Sorting is several times quicker than argsort, so each value carries its position in place of its last bits.
    last_bits = (1 << len(values).bit_length()) - 1
    bits = values.view(np.int64)
    order = (bits >> 63) & np.iinfo(np.int64).max  # turned over, negative floats sort as integers too
    order ^= bits
    order &= ~last_bits
    order |= np.arange(len(values))
    order.sort()
    order &= last_bits
    rising = values.take(order)
    if (rising[1:] < rising[:-1]).any():  # some differed only in those bits
        mended = np.argsort(rising, kind="stable")
        return rising[mended], order[mended]
    return rising, order


def levels(values: Floats | Ints) -> Levels:
    rising, order = sorted_with_order(values)
    is_new, codes = rising[1:] != rising[:-1], np.empty(len(values), np.int64)
    if is_new.all():
        codes[order] = np.arange(len(values))
        return Levels(codes, np.ones(len(values), np.int64))
    codes[order] = steps = np.concatenate(([0], np.cumsum(is_new)))
    return Levels(codes, np.bincount(steps))


def varying_levels(sample: Sample) -> Levels:
    """The levels of a variable that must take at least two values."""
    if len(sample) < 2:
        raise ImpossibleError("This needs at least 2 complete rows, and there is only 1.")
    found = levels(sample.values)
    if len(found.sizes) < 2:
        raise ImpossibleError(f"All values of {sample.name} are equal, so they cannot be put in order.")
    return found
