"""Which samples were compared with which, for the brackets and letters of a figure or a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from string import ascii_letters
from typing import NamedTuple

import numpy as np

from nonparam_core.distributions.engines.null import ROUNDING, PValue
from nonparam_core.errors import ImpossibleError, TooLargeError


class ComparedPair(NamedTuple):
    first: int
    second: int
    """Both are positions among the result's samples."""

    p: PValue
    """Adjusted for the number of pairs, where that was asked for."""


@dataclass(frozen=True)
class Compared:
    pairs: tuple[ComparedPair, ...]
    alpha: float
    heights: Sequence[float]
    """For each sample, anything that is larger if the sample ranks higher."""

    method: str
    """The test and the adjustment, in a few words."""

    @property
    def differing(self) -> tuple[ComparedPair, ...]:
        return tuple(pair for pair in self.pairs if pair.p.value <= self.alpha * (1 + ROUNDING))

    @property
    def has_letters(self) -> bool:
        """Letters speak of every pair, so all must have been compared."""
        return 2 * len(self.pairs) == len(self.heights) * (len(self.heights) - 1)

    @cached_property
    def letters(self) -> tuple[str, ...]:
        """Two samples share a letter just when they are not shown to differ. The highest has "a"."""
        if not self.has_letters:
            raise ImpossibleError("Letters need every pair to be compared, and not only those with the control.")
        count = len(self.heights)
        alike = np.ones((count, count), bool)
        for first, second, _ in self.differing:
            alike[first, second] = alike[second, first] = False
        order = np.argsort(np.negative(self.heights), kind="stable")
        alike = alike[np.ix_(order, order)]
        unmarked, sets = alike.copy(), []
        while unmarked.any():  # grow the first pair without a letter into a set of samples that are all alike
            members = set(np.argwhere(unmarked)[0].tolist())
            for other in range(count):
                members |= {other} if alike[other, list(members)].all() else set()
            unmarked[np.ix_(list(members), list(members))] = False
            sets.append(set(order[list(members)].tolist()))
        if len(sets) > len(ascii_letters):
            raise TooLargeError("The pattern of differences is too tangled for letters. Read it pair by pair.")
        named = list(zip(ascii_letters, sets, strict=False))
        return tuple("".join(letter for letter, members in named if at in members) for at in range(count))
