"""Kendall's S for many short series at once: untied times, and values with ties and lower detection limits."""

import math
from functools import lru_cache

import numpy as np

from nonparam_core.arrays import Floats, Ints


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


@lru_cache(maxsize=8)
def _waves(count: int) -> tuple[Floats, Floats, Floats]:
    """For series of so many values, at enough angles t: ln |sin(r t) / r|, where that is negative, and the kernel."""
    points = 2 ** math.comb(count, 2).bit_length()  # a power of 2, so that no sine is 0
    angles, places = np.pi * (np.arange(points // 2) + 0.5) / points, np.arange(1, count + 1)[:, None]
    sines = np.sin(places * angles) / places
    kernel = np.sin(np.outer(angles, np.arange(math.comb(count, 2) + 2))) / (points * np.sin(angles)[:, None])
    return np.log(np.abs(sines)), (sines < 0).astype(np.float64), kernel


def largest_accepted(runs: Ints, chance: float) -> Ints:
    """For rows as `ManyChains` takes them: 1 less than the lowest S whose tail has at most this chance.

    Such a chance needs no relative accuracy, so the characteristic function serves, which is a product of sines.
    """
    (count, n), is_measured = runs.shape, runs > 0
    logs, negative, kernel = _waves(n)
    divisors = np.bincount((runs + (n + 1) * np.arange(count)[:, None]).ravel(), minlength=count * (n + 1))
    powers = (is_measured - divisors.reshape(count, -1)[:, 1:]).astype(np.float64)
    degrees = (powers @ np.arange(1, n + 1)).astype(np.int64)
    waves = np.exp(powers @ logs) * (1 - 2 * ((powers @ negative).astype(np.int32) & 1))
    # Halfway between two outcomes, the tail is a half less this sum. Hoeffding's bound says how far out to look.
    reach = math.sqrt(-2 * math.log(chance) * n * (n - 1) * (2 * n + 5) / 18) + 3
    edges = np.arange(min(int(reach), kernel.shape[1]))
    is_rare = (0.5 - waves @ kernel[:, : len(edges)] <= chance) & ((edges + degrees[:, None]) % 2 == 1)
    return np.asarray(is_rare.argmax(axis=1))
