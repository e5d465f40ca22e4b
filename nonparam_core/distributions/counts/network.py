"""Fisher's p-value for any table, by the network of Mehta and Patel (1983), a whole stage at a time.

With its margins given, a table is the less likely the higher its cost, the sum of ln(count!) over its cells. Columns
are filled one by one. A node is what is left of the row totals, in rising order. A path to it has a slack: how much
more than the least possible the remaining columns must cost, for the table to be as unlikely as the one observed.
A path whose slack is used up counts with all its endings, and one whose slack cannot be used up with none.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.compositions import spread_out

_NODE_SHIFT = 43
"""A path is one integer: its node in the high bits, and its slack in the low ones."""
_EQUAL = 1e-8  # tables whose chances differ by a smaller share are equally likely
_BLOCK = 60_000  # so many edges at a time stay in the processor's cache
_MOST_HELD = 4_000_000
_MOST_NODES = 1 << (62 - _NODE_SHIFT)
# The work of each item, in units of one edge of the last stage.
_INNER_EDGE, _PATH = 8, 6


class _Paths(NamedTuple):
    nodes: Ints
    """One row for each."""
    least: Ints
    """For each node, a bound under the cost of the remaining columns."""
    keys: Ints
    """In rising order."""
    chances: Floats


class _Edges(NamedTuple):
    sources: Ints
    costs: Floats
    """Of the column, together with the ln(total!) of what it leaves of each row."""
    cells: list[Ints]


def _summed(keys: Ints, chances: Floats) -> tuple[Ints, Floats]:
    """Sorted, with the chances added up of keys that differ by rounding alone."""
    order = np.argsort(keys)
    keys = keys[order]
    starts = np.flatnonzero(np.append(True, keys[1:] - keys[:-1] > 16))
    return keys[starts], np.add.reduceat(chances[order], starts)


class Network:
    def __init__(self, table: Ints, log_factorials: Floats, work: float) -> None:
        table = table if table.shape[0] <= table.shape[1] else table.T
        self._rows, self._columns = np.sort(table.sum(axis=1)), np.sort(table.sum(axis=0))
        self._logs, self._work = log_factorials, work
        self._threshold = float(log_factorials[table].sum()) - _EQUAL - 1e-15 * log_factorials[-1]
        self._extreme = 0.0

    def p_value(self) -> float | None:
        """None as soon as a stage is seen to take more work than is left."""
        root = self._rows[None]
        slack = self._threshold - float(self._least(root, self._columns)[0])
        if slack <= 0:
            return 1.0
        self._scale = min(2.0 ** (_NODE_SHIFT - 1) / (slack + self._rows.size * self._columns.size), 2.0**37)
        self._scale = min(self._scale, 2.0**61 / self._logs[-1])
        least = self._whole(self._least(root, self._columns))
        paths: _Paths | None = _Paths(root, least, int(self._threshold * self._scale) - least, np.ones(1))
        for stage in range(len(self._columns) - 1):
            if paths is None or not len(paths.keys):
                break
            paths = self._advance(paths, self._columns[stage:])
        return None if paths is None else self._extreme

    def _whole(self, costs: Floats) -> Ints:
        return np.rint(costs * self._scale).astype(np.int64)

    def _least(self, nodes: Ints, columns: Ints) -> Floats:
        """Free of the margins, each cell would take the mode of a Poisson count with its expected value."""
        expected = nodes[:, :, None] * (columns / columns.sum())
        modes = expected.astype(np.int64)
        return np.asarray((self._logs[modes] + (expected - modes) * np.log(expected + 1e-300)).sum(axis=(1, 2)))

    def _most(self, nodes: Ints, columns: Ints) -> Floats:
        """No column costs more than if it had the largest rows to itself, and likewise no row."""
        rows, columns = nodes[:, ::-1, None], columns[::-1]
        down = np.clip(columns - (np.cumsum(rows, axis=1) - rows), 0, rows)
        across = np.clip(rows - (np.cumsum(columns) - columns), 0, columns)
        return np.asarray(np.minimum(self._logs[down].sum(axis=(1, 2)), self._logs[across].sum(axis=(1, 2))))

    def _edge_counts(self, nodes: Ints, size: int) -> Floats:
        """In how many ways a column of this size can be taken from each node."""
        if nodes.shape[1] == 2:
            return np.minimum(nodes[:, 1], size) - np.maximum(size - nodes[:, 0], 0) + 1.0
        if len(nodes) * size * nodes.shape[1] > 5 * _MOST_HELD:
            return np.full(1, np.inf)
        totals, each = np.arange(size + 1), np.arange(len(nodes))[:, None]
        ways = (totals <= nodes[:, :1]).astype(float)
        for row in nodes.T[1:]:
            running = np.zeros((len(nodes), size + 2))
            np.cumsum(ways, axis=1, out=running[:, 1:])
            ways = running[:, 1:] - running[each, np.maximum(totals - row[:, None], 0)]
        return ways[:, size]

    def _edges(self, nodes: Ints, size: int, counts: Floats, *, with_cells: bool) -> Iterator[_Edges]:
        """Every way to take the column, in blocks."""
        logs, below = self._logs, np.cumsum(nodes[:, ::-1], axis=1)[:, ::-1] - nodes
        blocks = np.flatnonzero(np.diff(np.cumsum(counts) // _BLOCK)) + 1
        for sources in stoppable(np.split(np.arange(len(nodes)), blocks) if blocks.size else [np.arange(len(nodes))]):
            left, costs, cells = np.full(len(sources), size), np.zeros(len(sources)), list[Ints]()
            for row in range(nodes.shape[1] - 1):
                total = nodes[sources, row]
                low = np.maximum(left - below[sources, row], 0)
                ways = np.minimum(total, left) - low + 1
                cell = np.arange(ways.sum()) + (low + ways - np.cumsum(ways)).repeat(ways)
                sources, left = sources.repeat(ways), left.repeat(ways) - cell
                costs = costs.repeat(ways) + logs.take(cell) + logs.take(total.repeat(ways) - cell)
                cells = [*(earlier.repeat(ways) for earlier in cells), cell] if with_cells else []
            costs += logs.take(left) + logs.take(nodes[:, -1].take(sources) - left)
            yield _Edges(sources, costs, [*cells, left])

    def _advance(self, paths: _Paths, columns: Ints) -> _Paths | None:
        """Fill the first of these columns. Of the last two, the one fills the other."""
        nodes, logs, size, is_last = paths.nodes, self._logs, int(columns[0]), len(columns) == 2
        counts = self._edge_counts(nodes, size)
        self._work -= counts.sum() * (1 if is_last else _INNER_EDGE) * max(nodes.shape[1] / 3, 1)
        if self._work < 0 or (counts.max() if is_last else counts.sum()) > _MOST_HELD:
            return None
        total = int(columns.sum())
        shares = logs[nodes].sum(axis=1) + (logs[size] + logs[total - size] - logs[total])
        tally = _Tally(paths)
        blocks = self._edges(nodes, size, counts, with_cells=not is_last)
        if is_last:
            for sources, costs, _ in blocks:
                self._extreme += tally.ending(sources, costs * self._scale, np.exp(shares.take(sources) - costs))
            return paths
        return self._follow(paths, tally, list(blocks), shares, columns[1:])

    def _follow(
        self, paths: _Paths, tally: "_Tally", blocks: list[_Edges], shares: Floats, rest: Ints
    ) -> _Paths | None:
        sources, costs = np.concatenate([b.sources for b in blocks]), np.concatenate([b.costs for b in blocks])
        reached = paths.nodes[sources] - np.concatenate([np.column_stack(block.cells) for block in blocks])
        nodes, targets = _distinct(reached)
        if len(nodes) >= _MOST_NODES or nodes.size * len(rest) > 3 * _MOST_HELD:
            return None
        chances = np.exp(shares[sources] - costs)
        least, most = self._whole(self._least(nodes, rest)), self._whole(self._most(nodes, rest))
        own = self._whole(costs - self._logs[nodes].sum(axis=1)[targets])
        losses = own + least[targets] - paths.least[sources]
        first = tally.after(sources, losses)
        self._extreme += float(chances @ tally.before(sources, first))
        ways = tally.after(sources, losses + (most - least)[targets] + 64) - first
        self._work -= _PATH * int(ways.sum())
        if self._work < 0 or ways.sum() > _MOST_HELD:
            return None
        edges, offsets = spread_out(ways)
        if not len(edges):
            return paths._replace(keys=edges)
        taken, is_alive = first[edges] + offsets, np.bincount(targets, ways, len(nodes)) > 0
        moves = ((np.cumsum(is_alive) - 1)[targets] - sources << _NODE_SHIFT) - losses
        keys, carried = _summed(paths.keys[taken] + moves[edges], paths.chances[taken] * chances[edges])
        return _Paths(nodes[is_alive], least[is_alive], keys, carried)


def _distinct(reached: Ints) -> tuple[Ints, Ints]:
    """The different nodes among these rows of totals, and which each row is."""
    reached.sort(axis=1)
    codes = np.zeros(len(reached), np.int64)
    for totals in reached.T[:-1]:
        if int(codes.max() + 1) * int(totals.max() + 1) >= 1 << 62:
            codes = np.unique(codes, return_inverse=True)[1]
        codes = codes * (totals.max() + 1) + totals
    distinct, targets = np.unique(codes, return_inverse=True)
    examples = np.empty(len(distinct), np.int64)
    examples[targets] = np.arange(len(targets))
    return reached[examples], targets


class _Tally:
    """The chances of a node's paths up to any slack."""

    def __init__(self, paths: _Paths) -> None:
        self._paths, owners = paths, paths.keys >> _NODE_SHIFT
        self._starts = np.searchsorted(owners, np.arange(len(paths.nodes) + 1))
        # One running sum over all nodes would drown the small chances, so each is summed by itself, in doubling steps.
        running, step = paths.chances.copy(), 1
        while step < len(owners) and (same := owners[step:] == owners[:-step]).any():
            running[step:] += running[:-step] * same
            step *= 2
        self._running, lasts = running, self._starts[1:] - 1
        self._totals = running[lasts]
        self._dearest = (paths.keys[lasts] & (1 << _NODE_SHIFT) - 1) + paths.least

    def after(self, sources: Ints, losses: Ints) -> Ints:
        """The first path of each source whose slack outlasts the loss."""
        bounded = np.minimum(np.maximum(losses, 0), (1 << _NODE_SHIFT) - 1)
        return np.searchsorted(self._paths.keys, (sources << _NODE_SHIFT) + bounded, "right")

    def before(self, sources: Ints, places: Ints) -> Floats:
        return np.asarray(self._running[places - 1] * (places > self._starts[sources]))

    def ending(self, sources: Ints, costs: Floats, chances: Floats) -> float:
        """The chance of the paths that these last edges make into extreme tables."""
        weights = self._totals.take(sources)
        near = np.flatnonzero(costs < self._dearest.take(sources))
        own = sources[near]
        weights[near] = self.before(own, self.after(own, costs[near].astype(np.int64) - self._paths.least[own]))
        return float(chances @ weights)
