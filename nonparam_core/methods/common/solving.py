"""Turning a chance around: the whole number at which it first reaches a confidence."""

import bisect
from collections.abc import Callable

from nonparam_core import options
from nonparam_core.errors import TooLargeError

LARGEST_COUNT = 10**12


def size(name: str, value: object, least: int = 1) -> int:
    """A number of items, small enough to compute with."""
    count = options.whole(name, value, least)
    if count > LARGEST_COUNT:
        raise TooLargeError(f"The {name} can be at most {LARGEST_COUNT:,}.")
    return count


def meets(chance: float, confidence: float) -> bool:
    """Whether a chance reaches a confidence. One that equals it but for rounding does."""
    return chance >= confidence - 1e-12 * min(confidence, 1 - confidence) - 2e-16 * confidence


def first_where(holds: Callable[[int], bool], low: int, high: int = LARGEST_COUNT) -> int | None:
    """The smallest number from low to high at which a condition holds, given that it holds from there on."""
    stride = 1
    while low <= high:  # small numbers are the cheap ones, so feel upwards first
        trial = min(low + stride - 1, high)
        if holds(trial):
            return bisect.bisect_left(range(trial), True, lo=low, key=holds)
        low, stride = trial + 1, stride * 4
    return None


def last_where(holds: Callable[[int], bool], low: int, high: int = LARGEST_COUNT) -> int | None:
    """The largest number from low to high at which a condition holds, given that it holds up to there."""
    failing = first_where(lambda number: not holds(number), low, high)
    last = high if failing is None else failing - 1
    return last if last >= low else None
