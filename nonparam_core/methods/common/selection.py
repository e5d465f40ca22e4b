"""The k-th smallest among all pairs, without listing them.

A random sample of the pairs gives two pivots close around the rank that is wanted. Counting the pairs below
each is quick, and leaves a window so much narrower that a few rounds make it small enough to list.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.null import SEED

Pair = tuple[int, int]


class Cut(NamedTuple):
    """A place in the sorted pairs."""

    below: int
    state: Ints
    """Whatever tells which pairs lie below it."""


class Pairs(ABC):
    """Numbers that each come from two of the data."""

    count: int
    items: int
    """The size of the data, which sets how many pairs are worth handling at a time."""

    blur = 0.0
    """A cut may lie this share of its value further out."""

    @abstractmethod
    def ends(self) -> tuple[Cut, Cut]:
        """The cuts before all pairs and after them."""

    @abstractmethod
    def cut(self, value: float, *, inclusive: bool) -> Cut:
        """The cut just before this value, or just after it."""

    @abstractmethod
    def between(self, low: Cut, high: Cut, share: float, generator: np.random.Generator) -> tuple[Ints, Ints, Floats]:
        """Both members and the value of all pairs between two cuts or, for a share below 1, of a random sample."""

    @abstractmethod
    def as_typed(self, pair: Pair) -> float:
        """A pair's value in decimal arithmetic."""

    def ranked(self, ranks: Iterable[int]) -> dict[int, float]:
        """The values at these ranks, counted from 0."""
        found = self._narrow(*self.ends(), sorted(set(ranks)), np.random.default_rng(SEED))
        return {rank: self.as_typed(pair) for rank, pair in found}

    def _narrow(
        self, low: Cut, high: Cut, ranks: list[int], generator: np.random.Generator
    ) -> Iterator[tuple[int, Pair]]:
        if not ranks:
            return
        count, handful = high.below - low.below, 5_000 + self.items
        share = 1 if count <= 4 * handful else handful / count
        first, second, values = self.between(low, high, share, generator)
        if share == 1:
            order = np.argpartition(values, [rank - low.below for rank in ranks])
            yield from ((rank, (int(first[at]), int(second[at]))) for rank in ranks for at in [order[rank - low.below]])
            return
        rising, margin = np.sort(values), int(1.5 * math.sqrt(len(values)))
        places = [(rank - low.below) * len(values) // count for rank in ranks]
        start = 0
        for stop in (i for i in range(1, len(ranks) + 1) if i == len(ranks) or places[i] - places[i - 1] > 4 * margin):
            bottom = float(rising[max(places[start] - margin, 0)])
            top = float(rising[min(places[stop - 1] + margin, len(rising) - 1)])
            reach = 3 * self.blur * max(abs(bottom), abs(top))
            if np.count_nonzero((rising >= bottom - reach) & (rising <= top + reach)) > len(rising) / 2:
                bottom = top = float(rising[places[start]])  # masses of equal values: take one of them out
            before = max(low, self.cut(bottom, inclusive=False), key=lambda cut: cut.below)
            after = min(high, self.cut(top, inclusive=True), key=lambda cut: cut.below)
            near, start = ranks[start:stop], stop
            inside = [rank for rank in near if before.below <= rank < after.below]
            if bottom == top:
                at = int((values == bottom).argmax())
                yield from ((rank, (int(first[at]), int(second[at]))) for rank in inside)
            else:
                yield from self._narrow(before, after, inside, generator)
            yield from self._narrow(low, before, [rank for rank in near if rank < before.below], generator)
            yield from self._narrow(after, high, [rank for rank in near if rank >= after.below], generator)
