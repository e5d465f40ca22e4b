"""Kendall's S over all tables with given margins, for margins that hold many single values.

Each row is scored against the items that are still left. What is to come then depends only on the sizes of the columns
that are left, in their order, and not on which columns those are: far fewer states than in `table_walk`. The walk runs
backwards, from the last row, because few items allow few scores.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.cache import CACHE
from nonparam_core.distributions.engines.compositions import composition_counts, spread_out
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Cost, Table, Tails
from nonparam_core.distributions.engines.shifting import gathered

_MOST_ITEMS = 62
"""A state is a whole number, with a bit set wherever a column ends."""

_RESERVE = 2
"""Its cost is overstated so many times, as it serves everyday cases, of which a sheet may hold hundreds."""


@dataclass(frozen=True, eq=False)
class RemainderWalk:
    rows: Ints
    columns: Ints
    silent: Flags | None = None
    """The rows that form no pairs with those after them."""

    @cached_property
    def _steps(self) -> list[tuple[int, int, bool]]:
        """For each row but the last, which has no choice: the items that are left, its size, and whether it scores."""
        steps, left = [], int(self.rows.sum())
        for at, row in enumerate(self.rows[:-1].tolist()):
            if self.silent is not None and self.silent[at]:
                steps += [(left - taken, 1, False) for taken in range(row)]
            else:
                steps.append((left, row, True))
            left -= row
        return steps

    @cached_property
    def cost(self) -> Cost:
        total = int(self.rows.sum())
        if total > _MOST_ITEMS:
            return OUT_OF_REACH
        columns = tuple(self.columns.tolist())
        counts, seconds, megabytes, width = _state_counts(columns), 0.0, 0.0, 1.0
        for left, row, scores in reversed(self._steps):
            width += 2 * row * (left - row) * scores
            after_merging = counts[left - row] * row * (left - row)
            moves = counts[left] * min(_fillings(columns, left, row), after_merging)
            seconds += 1e-4 + moves * (0.9e-9 * width + 6e-8)
            if row > 1:
                seconds += len(columns) * (6e-5 + 1e-8 * row * moves)
            megabytes = max(megabytes, 24e-6 * max(counts[left], counts[left - row]) * width + 6e-5 * moves)
        return Cost(_RESERVE * seconds, megabytes + 8e-6 * sum(counts))

    @property
    def table_cost(self) -> Cost:
        return self.cost

    def _chances(self) -> Floats:
        """The lowest score, and after it the chance of each score from there up."""
        columns = tuple(self.columns.tolist())
        chances, lowest = np.ones((len(_states(columns, int(self.rows[-1]))), 1)), 0
        for left, row, scores in stoppable(self._steps[::-1]):
            targets, gains, weights = _moves_of(columns, left, row)
            gains = gains if scores else np.zeros_like(gains)
            chances, lowest = gathered(chances, targets, gains, weights), lowest + int(gains.min())
        first, last = np.flatnonzero(chances[0])[[0, -1]].tolist()
        return np.append(lowest + first, chances[0, first : last + 1] / chances.sum())

    def table(self) -> Table:
        found = CACHE.get(("remainder", self.columns.tobytes(), repr(self._steps).encode()), self._chances)
        return found[0] + np.arange(len(found) - 1.0), found[1:]

    def chance(self, tails: Tails) -> float:
        outcomes, chances = self.table()
        return float(chances[tails.hold(outcomes)].sum())


@lru_cache(maxsize=256)
def _state_counts(columns: tuple[int, ...]) -> list[float]:
    """By the number of items left. Each state is counted once, with its columns as far left as they fit."""
    total, tallest = sum(columns), max(columns)
    ending = np.zeros((len(columns) + 1, total + 1))
    ending[0, 0] = 1
    for start in range(len(columns)):
        largest = 0
        for at in range(start, len(columns)):
            for size in range(largest + 1, columns[at] + 1):
                ending[at + 1, size:] += ending[start, : total + 1 - size]
            if (largest := max(largest, columns[at])) == tallest:
                break
    return list(ending.sum(axis=0).tolist())


@lru_cache(maxsize=4096)
def _fillings(columns: tuple[int, ...], left: int, row: int) -> float:
    """How many ways there are to take a row from the flattest state with so many items left, which has the most."""
    if row == 1:
        return float(min(left, len(columns)))
    layers = np.arange(max(columns))[:, None] < np.array(columns)
    return float(composition_counts(np.bincount(layers.nonzero()[1][:left]), row)[row])


def _column_ends(keys: Ints, left: int) -> Ints:
    """A row for each state, from 0 up. States with fewer columns than others have empty ones at the end."""
    is_end = (keys[:, None] >> np.arange(left + 1) & 1).astype(bool)
    return np.sort(np.where(is_end, np.arange(left + 1), left), axis=1)[:, : is_end.sum(axis=1).max()]


def _less_one(keys: Ints, places: Ints) -> Ints:
    """Each state without the item at each of its places."""
    return keys[:, None] & ((2 << places) - 1) | keys[:, None] >> (places + 1) << places


def _states(columns: tuple[int, ...], left: int) -> Ints:
    """All that can be left of the columns with so many items, in rising order."""

    def find() -> Ints:
        if left == sum(columns):
            return np.array([(1 << np.cumsum(columns)).sum() | 1])
        return np.unique(_less_one(_states(columns, left + 1), np.arange(left + 1)))

    return CACHE.get(("remainder states", columns, left), find)


def _moves_of(columns: tuple[int, ...], left: int, row: int) -> tuple[Ints, Ints, Floats]:
    """A row for each state, with the target, gain and chance of each move. The series of one site share them."""

    def find() -> Ints:
        keys = _states(columns, left)
        after, gains, ways = _single_moves(keys, left) if row == 1 else _row_moves(keys, left, row)
        return np.stack((_states(columns, left - row).searchsorted(after) * (ways > 0), gains * (ways > 0), ways))

    targets, gains, ways = CACHE.get(("remainder moves", columns, left, row), find)
    return targets, gains, ways / math.comb(left, row)


def _single_moves(keys: Ints, left: int) -> tuple[Ints, Ints, Ints]:
    ends = _column_ends(keys, left)
    starts, stops = ends[:, :-1], ends[:, 1:]
    return _less_one(keys, np.minimum(starts, left - 1)), left - stops - starts, stops - starts


def _row_moves(keys: Ints, left: int, row: int) -> tuple[Ints, Ints, Ints]:
    """Every way to take a row from each state: the next one's key, the gain, and the number of ways."""
    ends = _column_ends(keys, left)
    binomials = np.array([[math.comb(n, k) for k in range(row + 1)] for n in range(left + 1)])
    sources = np.arange(len(keys))
    wanted, after, gains, ways = np.full(len(keys), row), np.ones_like(keys), np.zeros_like(keys), np.ones_like(keys)
    for starts, stops in zip(ends.T[:-1], ends.T[1:], strict=True):
        size, above = (stops - starts)[sources], left - stops[sources]
        least = np.maximum(wanted - above, 0)
        owners, extra = spread_out(np.minimum(wanted, size) - least + 1)
        sources, taken = sources[owners], least[owners] + extra
        wanted, ways = wanted[owners] - taken, ways[owners] * binomials[size[owners], taken]
        gains = gains[owners] + taken * (left - stops - starts)[sources]
        after = after[owners] | 1 << (stops[sources] - row + wanted)
        if row > 2:  # many choices among single values come to the same
            first, ways = _merged(sources * 4096 + gains, after, ways)
            sources, wanted, after, gains = sources[first], wanted[first], after[first], gains[first]
    places = spread_out(np.bincount(sources))[1]
    moves = np.zeros((3, len(keys), places.max() + 1), np.int64)
    moves[:, sources, places] = after, gains, ways
    return moves[0], moves[1], moves[2]


def _merged(major: Ints, minor: Ints, ways: Ints) -> tuple[Ints, Ints]:
    """One position for each distinct pair of keys, in their order, and the sum of its ways."""
    order = np.lexsort((minor, major))
    major, minor = major[order], minor[order]
    starts = np.flatnonzero(np.append(True, (major[1:] != major[:-1]) | (minor[1:] != minor[:-1])))
    return order[starts], np.add.reduceat(ways[order], starts)
