"""Kendall's S for many short series at once: untied times, and values with ties and lower detection limits."""

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints


class ManyChains:
    """The product of `chain_product`, for a row of `runs` each.

    A row goes through a series from low to high. It holds 0 for a non-detect, and for a measured value its number among
    those equal to it, from 1 up. The value at place r then adds the factor (1 - q^r) / (1 - q^run).
    """

    def __init__(self, runs: Ints) -> None:
        places = np.arange(1, runs.shape[1] + 1)
        gains = np.where(runs > 0, places - runs, 0)
        self.degrees: Ints = gains.sum(axis=1)
        """The largest S."""
        width = int(self.degrees.max()) // 2 + 1
        counts = np.zeros((width + len(places), len(runs)))
        counts[0] = 1
        for place, run, reach in zip(places.tolist(), runs.T, gains.cumsum(axis=1).max(axis=0).tolist(), strict=True):
            end = min(reach + 1, width)
            for size in set(run.tolist()) - {0, place}:
                own = np.flatnonzero(run == size)
                part = counts[: -(-end // size) * size].take(own, axis=1)
                part[place:] -= part[: max(len(part) - place, 0)]
                counts[:end, own] = part.reshape(-1, size, len(own)).cumsum(axis=0).reshape(-1, len(own))[:end]
        totals = np.where(runs > 0, places / np.maximum(runs, 1), 1).prod(axis=1)
        self._running: Floats = counts[:width].cumsum(axis=0) / totals

    def at_least(self, scores: Ints) -> Floats:
        """P(S >= score), which is also P(S <= -score)."""
        is_upper = scores >= 0
        falls = np.where(is_upper, self.degrees - scores, self.degrees + scores - 2) // 2
        tail = np.where(falls < 0, 0, self._running[np.maximum(falls, 0), np.arange(len(scores))])
        return np.where(is_upper, tail, 1 - tail)

    def outside(self, chance: float) -> Ints:
        """The most falling pairs that have at most this chance, which must be under a half; -1 if none have."""
        is_rare: Flags = (self._running <= chance) & (np.arange(len(self._running))[:, None] <= self.degrees // 2)
        return np.asarray(is_rare.sum(axis=0) - 1)
