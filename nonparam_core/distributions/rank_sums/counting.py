"""The sum of scores of a random sample from tied levels, by counting. Every term is positive."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.binomial import log_binomial
from nonparam_core.distributions.engines.compositions import composition_counts, spread_out
from nonparam_core.distributions.engines.null import OUT_OF_REACH, Cost


@dataclass(frozen=True, eq=False)
class Urn:
    """Levels with rising scores from 0, how many items each holds, and how many items are drawn."""

    scores: Ints
    sizes: Ints
    drawn: int

    @cached_property
    def total(self) -> int:
        return int(self.sizes.sum())

    @cached_property
    def lowest_draw(self) -> Ints:
        """How many of each level the sample with the least sum holds."""
        return np.maximum(np.minimum(self.drawn - np.cumsum(self.sizes) + self.sizes, self.sizes), 0)

    @cached_property
    def least(self) -> int:
        return int(self.lowest_draw @ self.scores)

    @cached_property
    def most(self) -> int:
        return self.drawn * int(self.scores[-1]) - self.mirrored.least

    @cached_property
    def mirrored(self) -> "Urn":
        return Urn(self.scores[-1] - self.scores[::-1], self.sizes[::-1], self.drawn)


def recursion_cost(urn: Urn) -> Cost:
    cells = (urn.drawn + 1) * (urn.most + 1)
    overflows = urn.drawn * math.log(math.e * urn.total / urn.drawn) > 690
    return OUT_OF_REACH if overflows else Cost(urn.total * (3e-6 + 6e-10 * cells), 16e-6 * cells)


def by_recursion(urn: Urn) -> Floats:
    """The number of samples with each sum from 0 up, adding one item at a time."""
    drawn, total, width = urn.drawn, urn.total, urn.most + 1
    counts = np.zeros((drawn + 1, width))
    counts[0, 0] = 1
    scores = np.repeat(urn.scores, urn.sizes).tolist()
    reach = 1
    for seen, score in stoppable(enumerate(scores)):
        first, last = max(0, drawn - (total - seen)), min(seen + 1, drawn)
        used = min(reach, width - score)
        counts[first + 1 : last + 1, score : score + used] += counts[first:last, :used]
        reach += score - (scores[seen - drawn + 1] if seen >= drawn - 1 else 0)
    return counts[drawn].copy()


def _halves(urn: Urn) -> tuple[Ints, Ints]:
    """The levels in two sets with about equally many ways to draw from them."""
    by_size = np.argsort(urn.sizes, kind="stable")
    return by_size[::2], by_size[1::2]


def listing_cost(urn: Urn) -> Cost:
    if len(urn.sizes) > 300:
        return OUT_OF_REACH
    halves = [urn.sizes[half] for half in _halves(urn)]
    ways = sum(composition_counts(sizes, min(urn.drawn, int(sizes.sum()))).sum() for sizes in halves)
    joins = min(urn.drawn, *(int(sizes.sum()) for sizes in halves))
    return Cost(ways * (2.5e-7 + 2e-9 * len(urn.sizes)) + 3e-5 * joins + 1e-4 * len(urn.sizes), 70e-6 * ways)


def _draws(urn: Urn, levels: Ints) -> tuple[Ints, Ints, Floats]:
    """Every draw of up to `drawn` items from these levels: count, sum and weight, sorted by count and sum."""
    counts, sums, weights = np.zeros(1, np.int64), np.zeros(1, np.int64), np.ones(1)
    for size, score in stoppable(zip(urn.sizes[levels].tolist(), urn.scores[levels].tolist(), strict=True)):
        logs = log_binomial(np.arange(min(size, urn.drawn) + 1), size, urn.drawn / urn.total)
        owners, taken = spread_out(np.minimum(urn.drawn - counts, size) + 1)
        counts, sums = counts[owners] + taken, sums[owners] + taken * score
        weights = weights[owners] * np.exp(logs - logs.max())[taken]
    order = np.argsort(counts * (urn.most + 1) + sums)
    return counts[order], sums[order], weights[order]


def by_listing(urn: Urn, low: int, high: int) -> float:
    """P(sum <= low or sum >= high), by listing the draws from two halves of the levels and joining them."""
    (counts, sums, weights), (other_counts, other_sums, other_weights) = (_draws(urn, half) for half in _halves(urn))
    extreme = everything = 0.0
    for count in stoppable(range(max(0, urn.drawn - int(other_counts[-1])), int(counts[-1]) + 1)):
        mine = slice(*np.searchsorted(counts, (count, count + 1)))
        theirs = slice(*np.searchsorted(other_counts, (urn.drawn - count, urn.drawn - count + 1)))
        below = np.concatenate(([0], np.cumsum(other_weights[theirs])))
        above = np.concatenate((np.cumsum(other_weights[theirs][::-1])[::-1], [0]))
        lower = below[np.searchsorted(other_sums[theirs], low - sums[mine], side="right")]
        upper = above[np.searchsorted(other_sums[theirs], high - sums[mine])]
        extreme += weights[mine] @ (lower + upper)
        everything += weights[mine].sum() * below[-1]
    return float(extreme / everything)
