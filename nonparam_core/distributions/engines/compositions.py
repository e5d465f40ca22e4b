"""The ways to spread a number of items over classes of limited size."""

import math

import numpy as np

from nonparam_core.arrays import Floats, Ints


def spread_out(counts: Ints) -> tuple[Ints, Ints]:
    """For each i, counts[i] entries: which i they belong to, and their number 0, 1, ... within it."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


def pick_within(counts: Ints, share: float, generator: np.random.Generator) -> tuple[Ints, Ints]:
    """As `spread_out`, but for a share below 1 only a random sample of the entries."""
    if share >= 1:
        return spread_out(counts)
    ends = np.cumsum(counts)
    picks = np.sort(generator.integers(max(ends[-1], 1), size=generator.poisson(ends[-1] * share)))
    owners = np.searchsorted(ends, picks, side="right")
    return owners, ends[owners] - 1 - picks


def compositions(total: int, caps: Ints) -> Ints:
    """Every row of counts up to `caps` that sums to `total`, in dictionary order."""
    rows, left = np.zeros((1, 0), np.int64), np.array([total])
    for cap, room_after in zip(caps.tolist(), (caps.sum() - np.cumsum(caps)).tolist(), strict=True):
        least = np.maximum(left - room_after, 0)
        owners, extra = spread_out(np.minimum(left, cap) - least + 1)
        taken = least[owners] + extra
        rows, left = np.column_stack((rows[owners], taken)), left[owners] - taken
    return rows


def composition_counts(caps: Ints, largest_total: int) -> Floats:
    """How many compositions there are of each total; accurate enough to predict work."""
    counts = np.zeros(largest_total + 1)
    counts[0] = 1
    for cap in caps.tolist():
        running = np.cumsum(counts)
        running[cap + 1 :] -= running[: max(largest_total - cap, 0)].copy()
        counts = np.clip(running, 0, 1e100)
    return counts


def log_factorials(counts: Ints) -> Floats:
    distinct, places = np.unique(counts, return_inverse=True)
    return np.array([math.lgamma(count + 1) for count in distinct.tolist()])[places].reshape(counts.shape)


def multinomial_weights(rows: Ints, caps: Ints) -> Floats:
    """The chance of each composition if items fell freely, in proportion to `caps`.

    Among tables with fixed margins, the product of these is proportional to the table's chance.
    """
    logs = math.lgamma(int(rows[0].sum()) + 1) - log_factorials(rows).sum(axis=1) + rows @ np.log(caps / caps.sum())
    return np.asarray(np.exp(logs))


def merge(keys: Ints, weights: Floats) -> tuple[Ints, Floats]:
    """The distinct keys in rising order, each with the sum of its weights."""
    bits = len(keys).bit_length()
    if len(keys) > 2_000 and max(-int(keys.min()), int(keys.max())) < 1 << (62 - bits):
        packed = np.sort(keys << bits | np.arange(len(keys)))  # several times quicker than sorting positions
        keys, order = packed >> bits, packed & ((1 << bits) - 1)
    else:
        order = np.argsort(keys)
        keys = keys[order]
    starts = np.flatnonzero(np.concatenate(([True], keys[1:] != keys[:-1])))
    return keys[starts], np.add.reduceat(weights[order], starts)
