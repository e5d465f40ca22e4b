"""The sum of squared column totals when each row is shuffled, adding one row at a time.

Only the sorted totals matter for what follows, so those are the states.
"""

import itertools
import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.compositions import log_factorials, merge
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Cost, Table

_CHUNK = 100_000
_LARGEST_DENSE = 16_000_000


def arrangements(row: Ints) -> Ints:
    """Every distinct order of a row's values."""
    values, counts = np.unique(row, return_counts=True)
    rows, left = np.zeros((1, 0), np.int64), counts[None, :]
    for _ in row:
        owners, chosen = np.nonzero(left)
        rows, left = np.column_stack((rows[owners], values[chosen])), left[owners]
        left[np.arange(len(chosen)), chosen] -= 1
    return rows


def log_arrangements(row: Ints) -> float:
    return math.lgamma(len(row) + 1) - float(log_factorials(np.unique(row, return_counts=True)[1]).sum())


class FriedmanWalk:
    def __init__(self, rows: Ints) -> None:
        """`rows` holds sorted centred ranks. Untied rows go first: they keep the states on a coarser lattice."""
        steps = np.diff(rows, axis=1)
        self.unit = int(np.gcd.reduce(steps, axis=None))
        rows = rows[np.argsort(np.gcd.reduce(steps, axis=1) != 2, kind="stable")]
        self.rows = (rows - rows[:, :1]) // self.unit
        self.width = rows.shape[1]
        self.is_symmetric = bool((rows == -rows[:, ::-1]).all())

    @property
    def can_pack(self) -> bool:
        """Whether a state fits in one whole number."""
        bits = (self.width - 1) * math.log2(int(self.rows[:, -1].sum()) + 1)
        return len(self.rows) <= 5_000 and self.width <= 16 and bits <= 62

    @cached_property
    def cost(self) -> Cost:
        """States are counted as the lattice points in a permutohedron, ignoring what a threshold prunes."""
        k, rows = self.width, self.rows
        if not self.can_pack:
            return OUT_OF_REACH
        radius = np.cumsum(rows.std(axis=1)) / np.arange(k).std() / np.gcd.accumulate(np.gcd.reduce(rows, axis=1))
        volumes = k ** (k - 2) * (radius + 0.25 * k - 0.4) ** (k - 1) / math.factorial(k) / (1 + self.is_symmetric)
        ways = [math.exp(log_arrangements(row)) for row in rows[1:]]
        states, seconds, most = 1.0, 0.0, 0.0
        for added, (count, volume) in enumerate(zip(ways, volumes[1:].tolist(), strict=True), 2):
            per_pair = 2.5e-9 if added == len(rows) else 1.2e-9 * k * (1 + k / 5) + (5e-8 if k > 6 else 0)
            seconds += 2e-4 + states * (count * per_pair + 1.5e-7) + 4e-8 * count * k
            if added < len(rows):
                states = min(states * count, volume)
            most = max(most, states + count)
        return Cost(seconds, 32e-6 * k * most + (130 if most > 20_000 else 5))

    def _squares(self, totals: Floats | Ints) -> Floats:
        """The statistic on the scale of centred doubled ranks."""
        sums = totals.sum(axis=-1)
        return np.asarray((self.width * (totals * totals).sum(axis=-1) - sums * sums) * self.unit**2 / self.width)

    def _add(self, states: Ints, weights: Floats, row: Ints, top: int) -> tuple[Ints, Floats]:
        """The states after one more row; `top` is the highest total then possible."""
        orders: Ints = arrangements(row).astype(np.dtype("int16" if top < 30_000 else "int32"))
        total = states[0].sum() + row.sum()
        lows, highs = states.min(axis=0), states.max(axis=0) + row[-1]
        if self.is_symmetric:
            lows, highs = np.minimum(lows, top - highs[::-1]), np.maximum(highs, top - lows[::-1])
        shape = (highs - lows + 1)[:-1]
        places = np.cumprod(np.concatenate(([1], shape[:0:-1])))[::-1]
        size = int(places[0] * shape[0])
        dense = np.zeros(size) if size <= min(_LARGEST_DENSE, 30 * len(states) * len(orders)) else None
        parts, step = [], max(1, _CHUNK // len(orders))
        for start in stoppable(range(0, len(states), step)):
            chunk = np.ascontiguousarray(states[start : start + step].T, dtype=orders.dtype)
            keys = _sorted_keys(chunk, orders, places, size) - lows[:-1] @ places
            spread = np.tile(weights[start : start + step] / len(orders), len(orders))
            if dense is None:
                parts.append(merge(keys, spread))
            else:
                np.add.at(dense, keys, spread)
        if dense is None:
            keys, weights = merge(*map(np.concatenate, zip(*parts, strict=True)))
        else:
            keys = np.flatnonzero(dense > 0)
            weights = dense[keys]

        def decode(keys: Ints) -> Ints:
            first = np.column_stack(np.unravel_index(keys, tuple(shape))) + lows[:-1]
            return np.column_stack((first, total - first.sum(axis=1)))

        if self.is_symmetric:  # mirror images have the same future
            mirrored = (top - decode(keys)[:, :0:-1] - lows[:-1]) @ places
            keys, weights = merge(np.minimum(keys, mirrored), weights)
        return decode(keys), weights

    def table(self) -> Table:
        states, weights = self.rows[:1], np.ones(1)
        for row, top in stoppable(zip(self.rows[1:], np.cumsum(self.rows[:, -1])[1:].tolist(), strict=True)):
            states, weights = self._add(states, weights, row, top)
        outcomes, chances = merge(np.rint(self._squares(states)).astype(np.int64), weights)
        return outcomes.astype(np.float64), chances

    def at_least(self, threshold: float, allowance: float = math.inf) -> float | None:
        """The chance of reaching the threshold, or None if that takes more work than allowed.

        States whose fate is settled leave the walk early.
        """
        threshold = math.ceil(threshold) - 0.5
        states, weights, settled = self.rows[:1], np.ones(1), 0.0
        tops, rest = np.cumsum(self.rows[:, -1]).tolist(), self.rows[1:].sum(axis=0)
        for row, top in stoppable(zip(self.rows[1:-1], tops[1:-1], strict=True)):
            allowance -= 10_000 + (len(states) + 5) * math.exp(log_arrangements(row)) * self.width / 2
            if allowance < 0:
                return None
            states, weights = self._add(states, weights, row, top)
            rest = rest - row
            certain = np.sqrt(self._squares(states)) - math.sqrt(self._squares(rest)) > math.sqrt(max(threshold, 0))
            settled += weights[certain].sum()
            is_open = ~certain & (self._squares(states + rest) > threshold)
            states, weights = states[is_open], weights[is_open]
            if not len(states):
                return settled
        if (len(states) / 8 + 10) * math.exp(log_arrangements(self.rows[-1])) > allowance:
            return None
        # The last row needs no sorting: |R + r|^2 = |R|^2 + |r|^2 + 2 R.r.
        orders = (arrangements(self.rows[-1]) - self.rows[-1].mean()).T * self.unit**2
        needed = (threshold - self._squares(states) - self._squares(self.rows[-1])) / 2
        step = max(1, _CHUNK // orders.shape[1])
        for part in (slice(start, start + step) for start in stoppable(range(0, len(states), step))):
            settled += weights[part] @ (states[part] @ orders > needed[part, None]).sum(axis=1) / orders.shape[1]
        return float(settled)


def _sorted_keys(states: Ints, orders: Ints, places: Ints, size: int) -> Ints:
    """One number for each state plus each order, after sorting by a network of minima and maxima."""
    columns = [(order[:, None] + state).ravel() for state, order in zip(states, orders.T, strict=True)]
    for last in range(1, len(columns)):
        for upper, lower in itertools.pairwise(range(last, -1, -1)):
            pair = columns[lower], columns[upper]
            columns[lower], columns[upper] = np.minimum(*pair), np.maximum(*pair)
    kind = np.int32 if size * 64 < 2**31 and int(states.max()) * int(places[0]) < 2**29 else np.int64
    keys: Ints = np.zeros(len(columns[0]), kind)
    for column, place in zip(columns, places.tolist(), strict=False):
        keys += np.multiply(column, place, dtype=kind)
    return keys.astype(np.int64)
