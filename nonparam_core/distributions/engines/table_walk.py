"""A score summed over all contingency tables with given margins, one whole row at a time.

The state is the vector of column counts so far, and holds the distribution of the score so far. A row with
counts a adds row_score * (a . column_scores), and for Kendall's S the pairs it forms with earlier rows.
"""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.compositions import composition_counts, compositions, multinomial_weights
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Cost, Table, Tails
from nonparam_core.distributions.engines.shifting import gathered

MOST_COLUMNS = 36
"""With more, there are too many states whatever their sizes."""

_BLOCK = 60_000


class _Layer(NamedTuple):
    states: Ints
    weights: Floats
    """One row per state, one column per score from that state's `lowest` up."""
    lowest: Ints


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
    """A trend's class asks for one of the tails that its p-value has just summed, so each is remembered."""

    @cached_property
    def _places(self) -> Ints:
        """Weights that turn a state into one number, in dictionary order. Above each count stands a spare bit."""
        bits = [size.bit_length() + 1 for size in self.columns[::-1].tolist()]
        return np.asarray(1 << np.cumsum([0, *bits]))[::-1]

    def _pull(self, counts: Ints) -> Ints:
        """For an item in each column: how many of `counts` lie to its left, less how many to its right."""
        if self.scores:
            return np.zeros_like(counts)
        if self.signs is not None:
            return counts @ self.signs
        return np.asarray(2 * np.cumsum(counts, axis=-1) - counts - counts.sum(axis=-1, keepdims=True))

    def _moves(self, states: Ints, row: int, targets: Ints, direction: int) -> tuple[Ints, Ints, Floats]:
        """A row for each target, with the source, the gain and the weight of each move that leads to it."""
        fillings = compositions(int(self.rows[row]), self.columns)
        places, spare = self._places[1:], int(self._places[:-1].sum()) >> 1
        own, sign = np.zeros(len(fillings), np.int64), direction
        if self.scores:
            own, sign = self.scores[0][row] * (fillings @ self.scores[1]), 0
        elif self.silent is not None and self.silent[row]:
            # `_halves` credits each row of the back walk with all its pairs, which a silent one must give back.
            own, sign = min(direction, 0) * (fillings @ self._pull(self.columns)), 0
        # A target is a state and a filling. Whichever are fewer are tried against it, and the other is looked up.
        by_state = len(states) < len(fillings)
        tried, others = (states, fillings) if by_state else (fillings, states)
        tried_codes, other_codes, target_codes = tried @ places, others @ places, targets @ places
        # The pairs within the state, like those within the filling, cancel. So the target may stand for the other.
        pull = (sign if by_state else -sign) * self._pull(tried).T.astype(np.float64)
        chances, found = multinomial_weights(fillings, self.columns), []
        for start in stoppable(range(0, len(targets), step := max(1, _BLOCK // len(tried)))):
            codes = target_codes[start : start + step]
            # A count that is too large borrows its spare bit.
            pairs = np.flatnonzero(((codes | spare)[:, None] - tried_codes) & spare == spare)
            at, one = np.divmod(pairs, len(tried))
            other = other_codes.searchsorted(codes[at] - tried_codes[one])
            source, filling = (one, other) if by_state else (other, one)
            gain = own[filling] + ((targets[start : start + step] @ pull).take(pairs) if sign else 0)
            found.append((np.bincount(at), source.astype(np.int32), gain.astype(np.int32), filling.astype(np.int32)))
        sizes, source, gain, filling = map(np.concatenate, zip(*found, strict=True))
        del found
        is_move = np.arange(sizes.max()) < sizes[:, None]
        # The places that are left over repeat the first move, without weight.
        at = np.cumsum(sizes)[:, None] - sizes[:, None] + np.arange(sizes.max()) * is_move
        return source[at], gain[at], chances[filling[at]] * is_move

    @cached_property
    def _stride(self) -> int:
        """Among single items, turning a pair round changes S by twice its sign. So a state's scores lie 2 apart."""
        return 2 if not self.scores and self.silent is None and self.rows.max() == self.columns.max() == 1 else 1

    def _walk(self, rows: Sequence[int], direction: int) -> Iterator[_Layer]:
        """Before the first row, and after each."""
        layer = _Layer(np.zeros((1, len(self.columns)), np.int64), np.ones((1, 1)), np.zeros(1, np.int64))
        yield layer
        for row in rows:
            yield (layer := self._step(layer, row, direction))

    def _step(self, layer: _Layer, row: int, direction: int) -> _Layer:
        states = compositions(int(layer.states[0].sum() + self.rows[row]), self.columns)
        sources, gains, chances = self._moves(layer.states, row, states, direction)
        gains = gains + layer.lowest[sources]
        lowest = gains.min(axis=1)
        gains -= lowest[:, None]
        gains //= self._stride
        weights = gathered(layer.weights, sources, gains, chances)
        return _Layer(states, weights[:, : np.flatnonzero(weights.any(axis=0))[-1] + 1], lowest)

    def table(self) -> Table:
        ((_, weights, lowest),) = deque(self._walk(range(len(self.rows)), 1), maxlen=1)
        return lowest[0] + self._stride * np.arange(float(weights.size)), weights[0] / weights.sum()

    def chance(self, tails: Tails) -> float:
        sides = [side for side in (Tails(low=tails.low), Tails(high=tails.high)) if side != Tails()]
        if unknown := [side for side in sides if side not in self._known]:
            halves = self._halves()
            self._known.update({side: self._joined(*halves, side) for side in unknown})
        return sum(self._known[side] for side in sides)

    @cached_property
    def _is_mirrored(self) -> bool:
        """Whether the rows are the same from either end, so that one walk serves for both halves."""
        steps = np.diff(self.scores[0]) if self.scores else self.rows
        return self.silent is None and all(np.array_equal(one, one[::-1]) for one in (self.rows, steps))

    def _halves(self) -> tuple[Floats, Floats, Ints]:
        """Walk in from both ends: the weights of each half, matched row by row, and their lowest score together."""
        middle, count = self._plan[1], len(self.rows)
        layers = deque(self._walk(range(middle), 1), maxlen=1 + count % 2 if self._is_mirrored else 1)
        front = layers[-1]
        if self._is_mirrored:
            states, weights, lowest = layers[0]
            top = self.scores[0][-1] * (states @ self.scores[1]) if self.scores else 0
            back = _Layer(states, weights[:, ::-1], top - lowest - self._stride * (weights.shape[1] - 1))
        else:
            (back,) = deque(self._walk(range(count - 1, middle - 1, -1), -1), maxlen=1)
        across = -front.states @ self._pull(self.columns)
        return front.weights, back.weights[::-1], front.lowest + back.lowest[::-1] + across

    def _joined(self, front: Floats, back: Floats, lowest: Ints, side: Tails) -> float:
        """The chance that the scores of both halves together reach one tail."""
        width, steps = back.shape[1], front.shape[1] + back.shape[1] - 2
        if math.isfinite(side.high):
            needed = -((lowest - math.ceil(side.high)) // self._stride)
        else:  # counted from the top down
            front, back, needed = front[:, ::-1], back[:, ::-1], steps - (math.floor(side.low) - lowest) // self._stride
        extreme, step = 0.0, max(1, _BLOCK // (steps + 1))
        for part in (slice(start, start + step) for start in stoppable(range(0, len(front), step))):
            # Entry k is the weight of the k highest scores of the back half.
            highest = np.zeros((len(back[part]), width + 1))
            np.cumsum(back[part, ::-1], axis=1, out=highest[:, 1:])
            enough = np.clip(width - needed[part, None] + np.arange(front.shape[1]), 0, width)
            enough += (width + 1) * np.arange(len(highest))[:, None]
            extreme += float(np.einsum("ij,ij->", front[part], highest.take(enough)))
        return extreme / float(front.sum(axis=1) @ back.sum(axis=1))

    def _widths(self, direction: int) -> Floats:
        """About how many scores are possible after 0, 1, ... rows from one end."""
        rows = self.rows[::direction]
        if self.scores:
            scores, seen = self.scores[0][::direction], np.cumsum(rows)
            # The rows' distances from their mean, as if they lay evenly between the first and the last.
            distances = np.abs(np.cumsum(rows * scores) - seen * scores[0]) / 2
            return 1 + 1.2 * int(self.scores[1][-1]) * np.append(0, distances)
        untied = 1 - float(((self.columns / self.columns.sum()) ** 2).sum())
        scoring = rows if self.silent is None or direction < 0 else rows * ~self.silent
        pairs = np.cumsum(np.concatenate(([0.0], scoring * (np.cumsum(rows) - rows))))
        if self.silent is not None and direction < 0:
            pairs += 0.3 * np.append(0, np.cumsum(rows * self.silent[::-1])) * self.rows.sum()
        weight = 1 if self.signs is None else max(1.0, 0.7 * float(np.abs(self.signs).mean()))
        return np.asarray(1 + 2 * weight * pairs * min(1, 1.3 * untied) / self._stride)

    def _step_costs(self, direction: int) -> tuple[Floats, Floats, Floats]:
        """For a walk from one end, after 0, 1, ... rows: its seconds, its most megabytes, and the scores it holds."""
        rows = self.rows[::direction]
        ways = composition_counts(self.columns, int(rows.sum()))
        seen = np.cumsum(np.concatenate(([0], rows)))
        states, widths = ways[seen], self._widths(direction)
        # A row fits into a state about as often as into the flattest, in which the columns are filled evenly.
        filled = (np.arange(self.columns.max())[:, None] < self.columns).nonzero()[1]
        fits = [
            composition_counts(np.bincount(filled[:total]), row)[row] if row > 1 else min(total, len(self.columns))
            for row, total in zip(rows.tolist(), seen[1:].tolist(), strict=True)
        ]
        pairs = states[1:] * np.minimum(fits, states[:-1])
        tries = states[1:] * np.minimum(ways[rows], states[:-1])
        listing = (states[1:] + ways[rows]) * 4e-8 * len(self.columns)
        moved = np.where(np.arange(len(rows)) < 2, 0, widths[1:])  # after one row, a state has one score
        seconds = 3e-4 + listing + 2e-9 * tries + pairs * (7e-8 + 6e-10 * moved) + 8e-9 * states[1:] * widths[1:]
        held = 8 * states * (widths + 2 * len(self.columns))
        megabytes = 1e-6 * (2.2 * held[:-1] + held[1:] + 45 * pairs)
        return np.append(0, seconds.cumsum()), np.append(0, np.maximum.accumulate(megabytes)), states * widths

    @cached_property
    def _is_hopeless(self) -> bool:
        bits = sum(size.bit_length() + 1 for size in self.columns[:64].tolist())
        return bool(bits > 62 or np.log1p(self.columns).sum() > 25 or self.columns.sum() > 20_000)

    @cached_property
    def _plan(self) -> tuple[Cost, int]:
        """What the walk costs, and how many rows it best takes from the front."""
        if self._is_hopeless:
            return OUT_OF_REACH, 0
        front, front_memory, front_held = self._step_costs(1)
        if self._is_mirrored:
            middle = (len(self.rows) + 1) // 2
            return Cost(float(front[middle] + 1e-8 * front_held[middle]), float(front_memory[middle])), middle
        back, back_memory, back_held = (part[::-1] for part in self._step_costs(-1))
        seconds = front + back + 5e-9 * (front_held + back_held)
        megabytes = np.maximum(front_memory, back_memory + 8e-6 * front_held)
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
        seconds, megabytes, _ = self._step_costs(1)
        return Cost(float(seconds[-1]), float(megabytes[-1]))
