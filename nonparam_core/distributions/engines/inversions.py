"""Pairs that stand in falling order in a permutation of 0 .. n-1, in n log n steps.

The values are split by one bit at a time, from the highest, keeping their order. Padded to a power of
two, every run that agrees on the higher bits is half ones, so a zero's position says how many ones precede it.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nonparam_core.arrays import Flags, Ints
from nonparam_core.distributions.engines.compositions import pick_within

_SHORT_RUN = 32
Among = Sequence[tuple[Flags, Flags]]
"""If not empty, a pair counts once for each entry that allows both its smaller and its larger value."""


def _padded(permutations: Ints) -> NDArray[np.int32]:
    count = permutations.shape[-1]
    values = np.empty((*permutations.shape[:-1], 1 << max(count - 1, 1).bit_length()), np.int32)
    values[..., :count], values[..., count:] = permutations, np.arange(count, values.shape[-1])
    return values


def count_inversions(permutations: Ints) -> Ints:
    """One count for each row."""
    values = _padded(permutations)
    rows, width = values.shape
    totals, run = -np.arange(rows) * (width * width // 2), min(width, _SHORT_RUN)
    bits = range(run.bit_length() - 1, width.bit_length() - 1)
    totals *= len(bits)
    for bit in reversed(bits):
        half, runs = 1 << bit, width >> (bit + 1)
        is_low = (values.ravel() & half) == 0
        low, high = is_low.nonzero()[0].reshape(rows, -1), (~is_low).nonzero()[0].reshape(rows, -1)
        totals += low.sum(axis=1) - (half * half * runs * (runs - 1) + runs * half * (half - 1) // 2)
        values = np.concatenate((values.take(low), values.take(high)), axis=1)
    # Within short runs, comparing every pair is quicker. Their values differ in the last byte only.
    places = np.ascontiguousarray(values.astype(np.uint8).reshape(rows, -1, run).transpose(2, 0, 1))
    falling = np.zeros(places.shape, np.uint8)
    for gap in range(1, run):
        falling[gap:] += places[:-gap] > places[gap:]
    return totals + falling.sum(axis=(0, 2), dtype=np.int64)


def _splits(permutation: Ints) -> Iterator[tuple[NDArray[Any], NDArray[Any], Ints, Ints]]:
    """Per bit: the zeros, the ones, and for each zero where its run's ones begin and how many precede it."""
    values = _padded(permutation)
    places = np.arange(len(values) // 2)
    for bit in reversed(range(len(values).bit_length() - 1)):
        is_low = (values & (1 << bit)) == 0
        positions = np.flatnonzero(is_low)
        low, high, starts = values.take(positions), values.compress(~is_low), places >> bit << bit
        yield low, high, starts, positions - places - starts
        values = np.concatenate((low, high))


def smaller_before(permutation: Ints) -> Ints:
    """For each position, the number of smaller values before it."""
    larger_before = np.zeros(2 * len(permutation) + 2, np.int64)
    for low, _, _, preceding in _splits(permutation):
        larger_before[low] += preceding
    return np.asarray(np.arange(len(permutation)) - larger_before[permutation])


def inversions_by_position(permutation: Ints) -> Ints:
    """For each position, the number of falling pairs that it is part of."""
    return np.asarray(permutation + np.arange(len(permutation)) - 2 * smaller_before(permutation))


def _splits_among(permutation: Ints, among: Among) -> Iterator[tuple[NDArray[Any], NDArray[Any], Ints, Ints]]:
    """As `_splits`, for the pairs that count."""
    for low, high, starts, preceding in _splits(permutation):
        if not among:
            yield low, high, starts, preceding
        for smaller, larger in among:
            is_kept = larger.take(high, mode="clip")
            kept = np.concatenate(([0], np.cumsum(is_kept)))
            counts = (kept[starts + preceding] - kept[starts]) * smaller.take(low, mode="clip")
            yield low, high[is_kept], kept[starts], counts


def count_inversions_among(permutation: Ints, among: Among) -> int:
    if not among:
        return int(count_inversions(permutation[None])[0])
    return sum(int(preceding.sum()) for *_, preceding in _splits_among(permutation, among))


def inverted_pairs(
    permutation: Ints, share: float, generator: np.random.Generator, among: Among = ()
) -> tuple[Ints, Ints]:
    """The values of all falling pairs or, for a share below 1, of a random sample of them."""
    smaller, larger = [], []
    for low, high, starts, preceding in _splits_among(permutation, among):
        owners, within = pick_within(preceding, share, generator)
        smaller.append(low[owners])
        larger.append(high[starts[owners] + within])
    return np.concatenate(smaller), np.concatenate(larger)
