"""A score summed over all contingency tables with given margins, one whole row at a time.

The state is the vector of column counts so far, and holds the distribution of the score so far. A row with
counts a adds row_score * (a . column_scores), and for Kendall's S the pairs it forms with earlier rows.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.compositions import composition_counts, compositions, multinomial_weights
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Cost, Table, Tails

MOST_COLUMNS = 36
"""With more, there are too many states whatever their sizes."""

_BLOCK = 40_000
"""So many numbers are moved at a time, which keeps them in the processor's cache."""


class _Layer(NamedTuple):
    states: Ints
    weights: Floats
    """One row per state, one column per score from `lowest` up."""
    lowest: int


class _Move(NamedTuple):
    sources: Ints
    targets: Ints
    gains: Ints
    weight: float


@dataclass(frozen=True, eq=False)
class TableWalk:
    rows: Ints
    columns: Ints
    scores: tuple[Ints, Ints] | None = None
    """Row and column scores, rising from 0, for a sum of products. Without them the score is Kendall's S."""

    signs: Ints | None = None
    """What a pair adds to S, by the columns of its earlier and its later row, if the columns do not simply rise."""

    silent: Flags | None = None
    """The rows that form no pairs with those before them."""

    _known: dict[Tails, float] = field(default_factory=dict, init=False)

    @cached_property
    def _places(self) -> Ints:
        """Weights that turn a state into one number, in dictionary order."""
        return np.cumprod(np.concatenate(([1], self.columns[:0:-1] + 1)))[::-1]

    def _pull(self, counts: Ints) -> Ints:
        """For an item in each column: how many of `counts` lie to its left, less how many to its right."""
        if self.scores:
            return np.zeros_like(counts)
        if self.signs is not None:
            return counts @ self.signs
        return np.asarray(2 * np.cumsum(counts, axis=-1) - counts - counts.sum(axis=-1, keepdims=True))

    def _moves(self, states: Ints, row: int, targets: Ints, direction: int) -> Iterator[_Move]:
        fillings = compositions(int(self.rows[row]), self.columns)
        codes, target_codes = states @ self._places, targets @ self._places
        room, pull = np.ascontiguousarray((self.columns - states).T), direction * self._pull(states).T
        if self.silent is not None and self.silent[row]:
            # `chance` credits each row of the back walk with all its pairs, which a silent one must give back.
            pull = np.broadcast_to(min(direction, 0) * self._pull(self.columns)[:, None], pull.shape)
        for filling, weight in stoppable(
            zip(fillings, multinomial_weights(fillings, self.columns).tolist(), strict=True)
        ):
            used = np.flatnonzero(filling)
            sources = np.flatnonzero((room[used] >= filling[used, None]).all(axis=0))
            if sources.size:
                own = int(self.scores[0][row] * (filling @ self.scores[1])) if self.scores else 0
                gains = (filling[used] @ pull[used])[sources] + own
                places = np.searchsorted(target_codes, codes[sources] + filling @ self._places)
                yield _Move(sources, places, gains, weight)

    def _walk(self, rows: Sequence[int], direction: int) -> _Layer:
        layer = _Layer(np.zeros((1, len(self.columns)), np.int64), np.ones((1, 1)), 0)
        for row in rows:
            states = compositions(int(layer.states[0].sum() + self.rows[row]), self.columns)
            moves = list(self._moves(layer.states, row, states, direction))
            least, most = min(int(m.gains.min()) for m in moves), max(int(m.gains.max()) for m in moves)
            width = layer.weights.shape[1]
            weights = np.zeros((len(states), width + most - least))
            windows = sliding_window_view(weights, width, axis=1, writeable=True)
            for sources, targets, gains, weight in stoppable(_in_blocks(moves, width)):
                windows[targets, gains - least] += weight * layer.weights[sources]
            first, last = np.flatnonzero(weights.any(axis=0))[[0, -1]].tolist()
            layer = _Layer(states, weights[:, first : last + 1], layer.lowest + least + first)
        return layer

    def table(self) -> Table:
        layer = self._walk(range(len(self.rows)), 1)
        return layer.lowest + np.arange(float(layer.weights.size)), layer.weights[0] / layer.weights.sum()

    def chance(self, tails: Tails) -> float:
        """A trend's class asks for one of the tails that its p-value has just summed, so each is remembered."""
        sides = [Tails(low=tails.low), Tails(high=tails.high)] if self.scores is None else [tails]
        sides = [side for side in sides if side != Tails()]
        if unknown := [side for side in sides if side not in self._known]:
            self._known.update(zip(unknown, self._chances(unknown), strict=True))
        return sum(self._known[side] for side in sides)

    def _chances(self, asked: Sequence[Tails]) -> list[float]:
        """Walk in from both ends; the middle row then needs only dot products."""
        middle = self._plan[1]
        front, back = self._walk(range(middle), 1), self._walk(range(len(self.rows) - 1, middle, -1), -1)
        reached = self.columns - back.states[::-1]
        across = self._pull(reached) @ self.columns  # the pairs between the back rows and all before them
        moves = [m._replace(gains=m.gains + across[m.targets]) for m in self._moves(front.states, middle, reached, 1)]
        least, most = min(int(m.gains.min()) for m in moves), max(int(m.gains.max()) for m in moves)
        width = front.weights.shape[1]
        so_far = front.lowest + least + back.lowest + np.arange(width + most - least)
        front_totals, back_totals = front.weights.sum(axis=1), back.weights.sum(axis=1)[::-1]
        everything = sum(m.weight * (front_totals[m.sources] @ back_totals[m.targets]) for m in moves)

        def extreme(tails: Tails) -> float:
            windows = sliding_window_view(_extreme_weights(back.weights[::-1], so_far, tails), width, axis=1)
            return sum(
                weight * float(np.vdot(front.weights[sources], windows[targets, gains - least]))
                for sources, targets, gains, weight in stoppable(_in_blocks(moves, width))
            )

        return [float(extreme(tails) / everything) for tails in asked]

    def _widths(self, rows: Ints, row_scores: Ints | None) -> Floats:
        """About how many scores are possible after 0, 1, ... of these rows."""
        if self.scores and row_scores is not None:
            return 1 + 0.7 * int(self.scores[1][-1]) * np.cumsum(np.concatenate(([0.0], rows * row_scores)))
        untied = 1 - float(((self.columns / self.columns.sum()) ** 2).sum())
        pairs = np.cumsum(np.concatenate(([0.0], rows * (np.cumsum(rows) - rows))))
        weight = 1 if self.signs is None else max(1.0, 0.7 * float(np.abs(self.signs).mean()))
        return np.asarray(1 + 2 * weight * pairs * min(1, 1.3 * untied))

    def _step_costs(self, direction: int) -> tuple[Floats, Floats]:
        """Seconds for each row of a walk from one end, and megabytes held after it."""
        rows = self.rows[::direction]
        total = int(rows.sum())
        ways = composition_counts(self.columns, total)
        states = ways[np.cumsum(np.concatenate(([0], rows)))]
        widths = self._widths(rows, self.scores[0][::direction] if self.scores else None)
        pairs = 0.75 * np.minimum(states[:-1], states[1:]) * ways[rows]
        seconds = 4e-5 * ways[rows] + pairs * (8e-8 + 2.2e-9 * widths[:-1]) + states[1:] * (4e-7 + 2e-9 * widths[1:])
        held = 8 * states * (widths + 4 * len(self.columns))
        return seconds + 3e-4, 1e-6 * (held[:-1] + held[1:] + 24 * pairs)

    @cached_property
    def _is_hopeless(self) -> bool:
        return bool(np.log1p(self.columns).sum() > 25 or self.columns.sum() > 20_000)

    @cached_property
    def _plan(self) -> tuple[Cost, int]:
        """The cheapest middle row, and what the walk then costs."""
        if self._is_hopeless:
            return OUT_OF_REACH, 0
        (front, front_memory), (back, back_memory) = self._step_costs(1), self._step_costs(-1)
        seconds = np.cumsum(front) + (np.cumsum(back) - back)[::-1]
        behind = np.concatenate(([0], np.maximum.accumulate(back_memory)[:-1]))[::-1]
        megabytes = np.maximum.accumulate(front_memory) + behind
        costs = [Cost(*pair) for pair in zip(seconds.tolist(), megabytes.tolist(), strict=True)]
        middle = min(range(len(costs)), key=lambda row: costs[row].burden)
        return costs[middle], middle

    @property
    def cost(self) -> Cost:
        return self._plan[0]

    @property
    def table_cost(self) -> Cost:
        if self._is_hopeless:
            return OUT_OF_REACH
        seconds, megabytes = self._step_costs(1)
        return Cost(float(seconds.sum()), float(megabytes.max()))


def _in_blocks(moves: Sequence[_Move], width: int) -> Iterator[_Move]:
    step = max(1, _BLOCK // width)
    for sources, targets, gains, weight in moves:
        for start in range(0, len(sources), step):
            part = slice(start, start + step)
            yield _Move(sources[part], targets[part], gains[part], weight)


def _extreme_weights(weights: Floats, so_far: Ints, tails: Tails) -> Floats:
    """For each state and score so far, the weight of the column numbers that bring the score into the tails."""
    width, edge = weights.shape[1], np.zeros((len(weights), 1))
    extreme = np.zeros((len(weights), len(so_far)))
    if math.isfinite(tails.low):
        below = np.hstack((edge, np.cumsum(weights, axis=1)))
        extreme += below[:, np.clip(math.floor(tails.low) - so_far + 1, 0, width)]
    if math.isfinite(tails.high):
        above = np.hstack((np.cumsum(weights[:, ::-1], axis=1)[:, ::-1], edge))
        extreme += above[:, np.clip(math.ceil(tails.high) - so_far, 0, width)]
    return extreme
