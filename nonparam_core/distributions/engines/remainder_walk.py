"""Kendall's S over all tables with given margins, for margins that hold many single values.

Each row is scored against the items that are still left. What is to come then depends only on the sizes of the columns
that are left, in their order, and not on which columns those are: far fewer states than in `table_walk`.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.compositions import composition_counts, spread_out
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Cost, Table, Tails

_MOST_ITEMS = 62
"""A state is a whole number, with a bit set wherever a column ends."""

_BLOCK = 60_000
_RESERVE = 4
"""Its cost is overstated so many times, as it serves everyday cases, of which a sheet may hold hundreds."""


@dataclass(frozen=True, eq=False)
class RemainderWalk:
    rows: Ints
    columns: Ints

    @cached_property
    def cost(self) -> Cost:
        total = int(self.rows.sum())
        if total > _MOST_ITEMS:
            return OUT_OF_REACH
        left = total - np.cumsum(self.rows) + self.rows
        states = self._state_counts()[left]
        shares = [np.minimum(self.columns, math.ceil(self.columns.max() * items / total)) for items in left.tolist()]
        fillings = [composition_counts(caps, row)[row] for caps, row in zip(shares, self.rows.tolist(), strict=True)]
        moves = states * np.maximum(fillings * (left / total) ** (0.6 * self.rows), 1)
        widths = 1 + np.cumsum(self.rows * (left - self.rows)) * 1.5
        seconds = 4e-4 * len(self.rows) + float(moves @ (3e-9 * widths + 3e-7))
        return Cost(_RESERVE * seconds, float((24e-6 * states * widths + 1e-4 * moves).max()))

    @property
    def table_cost(self) -> Cost:
        return self.cost

    def _state_counts(self) -> Floats:
        """By the number of items left. Each state is counted once, with its columns as far left as they fit."""
        sizes, total = self.columns.tolist(), int(self.columns.sum())
        ending = np.zeros((len(sizes) + 1, total + 1))
        ending[0, 0] = 1
        for start in range(len(sizes)):
            largest = 0
            for at in range(start, len(sizes)):
                for size in range(largest + 1, sizes[at] + 1):
                    ending[at + 1, size:] += ending[start, : total + 1 - size]
                largest = max(largest, sizes[at])
        return np.asarray(ending.sum(axis=0))

    def table(self) -> Table:
        keys, weights, lowest = np.array([(1 << np.cumsum(self.columns)).sum() | 1]), np.ones((1, 1)), 0
        left = int(self.rows.sum())
        for row in stoppable(self.rows.tolist()):
            sources, after, gains, ways = _moves(keys, left, row)
            keys, targets = np.unique(after, return_inverse=True)
            least = int(gains.min())
            weights = _gathered(weights, sources, targets, gains - least, ways / math.comb(left, row))
            first, last = np.flatnonzero(weights.any(axis=0))[[0, -1]].tolist()
            weights, lowest, left = weights[:, first : last + 1], lowest + least + first, left - row
        return lowest + np.arange(float(weights.size)), weights[0] / weights.sum()

    def chance(self, tails: Tails) -> float:
        outcomes, chances = self.table()
        return float(chances[tails.hold(outcomes)].sum())


def _moves(keys: Ints, left: int, row: int) -> tuple[Ints, Ints, Ints, Floats]:
    """Every way to take a row from each state: that state, the next one's key, the gain, and the number of ways."""
    is_end = (keys[:, None] >> np.arange(left + 1) & 1).astype(bool)
    ends = np.sort(np.where(is_end, np.arange(left + 1), left), axis=1)[:, : is_end.sum(axis=1).max()]
    binomials = np.array([[math.comb(n, k) for k in range(row + 1)] for n in range(left + 1)], np.float64)
    sources = np.arange(len(keys))
    wanted, after, gains, ways = np.full(len(keys), row), np.ones_like(keys), np.zeros_like(keys), np.ones(len(keys))
    for starts, stops in zip(ends.T[:-1], ends.T[1:], strict=True):
        size, above = (stops - starts)[sources], left - stops[sources]
        least = np.maximum(wanted - above, 0)
        owners, extra = spread_out(np.minimum(wanted, size) - least + 1)
        sources, taken = sources[owners], least[owners] + extra
        wanted, ways = wanted[owners] - taken, ways[owners] * binomials[size[owners], taken]
        gains = gains[owners] + taken * (left - stops - starts)[sources]
        after = after[owners] | 1 << (stops[sources] - row + wanted)
    return sources, after, gains, ways


def _gathered(weights: Floats, sources: Ints, targets: Ints, shifts: Ints, chances: Floats) -> Floats:
    """For each target, the sum of its sources' weights, each shifted and scaled."""
    reach = int(shifts.max())
    width = weights.shape[1] + reach
    windows = sliding_window_view(np.pad(weights, ((0, 0), (reach, reach))), width, axis=1)
    order, step = np.argsort(targets), max(1, _BLOCK // width)
    sources, targets, offsets, chances = sources[order], targets[order], reach - shifts[order], chances[order]
    found = np.zeros((targets[-1] + 1, width))
    for part in (slice(start, start + step) for start in stoppable(range(0, len(order), step))):
        own = targets[part]
        spread = np.zeros((own[-1] - own[0] + 1, len(own)))
        spread[own - own[0], np.arange(len(own))] = chances[part]
        found[own[0] : own[-1] + 1] += spread @ windows[sources[part], offsets[part]]
    return found
