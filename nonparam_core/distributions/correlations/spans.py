"""Values whose order is only partly known, because some lie beyond a detection limit."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.distributions.engines.inversions import smaller_before

FEW_ROWS = 128
"""Up to here, comparing every pair is the quickest way."""


class Chain(NamedTuple):
    """Groups in a row, each certainly above all before it or, if `silent`, above nothing.

    With the `direction` -1 they run downwards, and "above" reads "below".
    """

    sizes: Ints
    silent: Flags
    direction: int


@dataclass(frozen=True, eq=False)
class Spans:
    """The places from 0 up that each value may have. One is certainly below another if its high is under their low."""

    low: Ints
    high: Ints

    def __len__(self) -> int:
        return len(self.low)

    @cached_property
    def below(self) -> Ints:
        """For each value, how many are certainly below it."""
        return np.sort(self.high).searchsorted(self.low, side="left")

    @cached_property
    def above(self) -> Ints:
        return len(self) - np.sort(self.low).searchsorted(self.high, side="right")

    @cached_property
    def scores(self) -> Ints:
        """Gehan's (1965) scores, which sum to zero. Without limits they are `Levels.centred_ranks`."""
        return self.below - self.above

    def above_less_below(self, weights: Floats) -> Floats:
        """For each value, the weights of those certainly above it, less the weights of those certainly below."""
        from_top, from_bottom = (np.append(0, weights[np.argsort(ends)].cumsum()) for ends in (-self.low, self.high))
        return np.asarray(from_top[self.above] - from_bottom[self.below])

    @cached_property
    def ordered_pairs(self) -> int:
        return int(self.below.sum())

    @property
    def is_ranking(self) -> bool:
        """Whether the only pairs without an order are plain ties, so that the scores can be ranked as values are."""
        sizes = np.bincount(self.scores + len(self))
        return 2 * self.ordered_pairs == len(self) ** 2 - int(sizes @ sizes)

    @property
    def signs(self) -> Ints:
        """1 where the column's value is certainly above the row's, -1 where it is certainly below, and else 0."""
        rises = self.high[:, None] < self.low
        return np.asarray(rises.astype(np.int64) - rises.T)

    def taken(self, at: Ints | Flags | slice) -> "Spans":
        return Spans(self.low[at], self.high[at])

    @cached_property
    def mirrored(self) -> "Spans":
        top = self.high.max()
        return Spans(top - self.high, top - self.low)

    @cached_property
    def kinds(self) -> tuple["Spans", Ints]:
        """One of each kind of value that compares alike with all others, by rising score; and how many there are."""
        _, first, sizes = np.unique(self.scores * len(self) + self.below, return_index=True, return_counts=True)
        return self.taken(first), sizes

    @cached_property
    def chain(self) -> Chain | None:
        """There always is one if the limits lie on one side."""
        return self._chain(1) or self.mirrored._chain(-1)

    def _chain(self, direction: int) -> Chain | None:
        risers = self.below > 0
        # Each must be above all that have fewer below them; so the groups follow each other without overlap.
        highest = np.zeros(len(self), np.int64)
        np.maximum.at(highest, self.below[risers], self.high[risers])
        if (np.maximum.accumulate(highest)[self.below[risers] - 1] >= self.low[risers]).any():
            return None
        counts = np.bincount(self.below[risers], minlength=1)
        starts = counts.nonzero()[0]
        edges = np.empty(2 * len(starts) + 2, np.int64)
        edges[0], edges[1:-1:2], edges[2:-1:2], edges[-1] = 0, starts, starts + counts[starts], len(self)
        sizes = edges[1:] - edges[:-1]
        filled = sizes.nonzero()[0]
        return Chain(sizes[filled], filled % 2 == 0, direction)


def _below_in_both(x: Spans, y: Spans) -> Ints:
    """For each row, how many rows are certainly below it in x and in y."""
    n = len(x)

    def counted(across: Ints, up: Ints) -> Ints:
        order, places, counts = np.argsort(across, kind="stable"), np.empty_like(up), np.empty_like(up)
        places[np.argsort(up, kind="stable")] = np.arange(len(up))
        counts[order] = smaller_before(places[order])
        return counts

    # Lows come first among equals, so a high counts only where it is lower; what lows add to lows is taken off.
    return counted(np.append(x.low, x.high), np.append(y.low, y.high))[:n] - counted(x.low, y.low)


def pair_score(x: Spans, y: Spans) -> int:
    """Kendall's S: the pairs that certainly agree in order, less those that certainly do not."""
    if len(x) > 4 * FEW_ROWS:
        return int((_below_in_both(x, y) - _below_in_both(x.mirrored, y)).sum())
    across, up = x.high[:, None] < x.low, y.high[:, None] < y.low
    return int(np.count_nonzero(across & up) - np.count_nonzero(across.T & up))


def ordered_in_both(x: Spans, y: Spans) -> int:
    """The pairs that certainly agree in order, and those that certainly do not."""
    return int((_below_in_both(x, y) + _below_in_both(x.mirrored, y)).sum())


def own_scores(x: Spans, y: Spans) -> Ints:
    """For each row, the part of S that comes from its own pairs."""
    if len(x) <= FEW_ROWS:
        return np.asarray((x.signs * y.signs).sum(axis=1))
    agreeing = _below_in_both(x, y) + _below_in_both(x.mirrored, y.mirrored)
    return np.asarray(agreeing - _below_in_both(x.mirrored, y) - _below_in_both(x, y.mirrored))
