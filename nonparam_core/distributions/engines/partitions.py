"""Moments of sums over a shuffle, by sorting the terms of a power by which of their factors are the same item."""

import math
from collections import Counter
from functools import cache

Partition = tuple[int, ...]


@cache
def set_partitions(items: int) -> Counter[Partition]:
    """How many ways there are to split so many factors into sets of each combination of sizes."""
    ways: Counter[Partition] = Counter() if items else Counter({(): 1})
    for first in range(1, items + 1):
        for rest, count in set_partitions(items - first).items():
            ways[tuple(sorted((first, *rest)))] += math.comb(items - 1, first - 1) * count
    return ways


def distinct_sum(shape: Partition, power_sums: tuple[float, ...]) -> float:
    """The sum over distinct items of the product of their scores to these powers. The scores sum to zero."""
    if not shape:
        return 1.0
    first, *rest = shape
    coinciding = sum(
        rest.count(power)
        * distinct_sum((*rest[: rest.index(power)], power + first, *rest[rest.index(power) + 1 :]), power_sums)
        for power in set(rest)
    )
    return (power_sums[first] * distinct_sum(tuple(rest), power_sums) if first > 1 else 0.0) - coinciding
