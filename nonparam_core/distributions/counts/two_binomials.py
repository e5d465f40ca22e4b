"""The power of Fisher's two-sided test for two groups of one size."""

import math
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.binomial import log_binomial
from nonparam_core.distributions.engines.null import ROUNDING

_REACH = 7.5
"""In standard deviations. The counts further out add less than 1e-12."""


class FisherPower(NamedTuple):
    power: float
    bound: float
    """The power if a lottery used up the whole level (Tocher, 1950). It is never less, and it rises with the size."""


def _likely_counts(n: int, share: float) -> tuple[Ints, Floats]:
    if share in (0, 1):
        return np.array([round(n * share)]), np.ones(1)
    reach = _REACH * math.sqrt(n * share * (1 - share)) + 10
    counts = np.arange(max(math.floor(n * share - reach), 0), min(math.ceil(n * share + reach), n) + 1)
    return counts, np.exp(log_binomial(counts, n, share))


def fisher_power(n: int, first: float, second: float, alpha: float) -> FisherPower:
    (x, x_chances), (y, y_chances) = _likely_counts(n, first), _likely_counts(n, second)
    totals = np.arange(x[0] + y[0], x[-1] + y[-1] + 1)[:, None]
    # With equal groups, the count of one given the total is symmetric, so each tail may hold half the level.
    depth = math.ceil(_REACH * math.sqrt((totals * (2 * n - totals)).max() / (8 * n))) + 10
    counts = totals // 2 - np.arange(depth, -1, -1)
    logs = np.pad(log_binomial(np.arange(n + 1), n, 0.5), depth + 1, constant_values=-np.inf)
    ways = logs[counts + depth + 1] + logs[totals - counts + depth + 1]
    ways = np.exp(ways - ways[:, -1:])
    chances = ways / (2 * ways.sum(axis=1, keepdims=True) - (totals % 2 == 0))
    tails, rows = np.cumsum(chances, axis=1), np.arange(len(totals))
    edge = (tails <= alpha / 2 * (1 + ROUNDING)).sum(axis=1)  # the place of the first count that is not rejected
    lottery = 1 - (tails[rows, edge] - alpha / 2) / chances[rows, edge]
    lottery = np.minimum(lottery * (1 + (2 * counts[rows, edge] == totals[:, 0])), 1)
    row, smaller = np.add.outer(x, y) - totals[0], np.minimum.outer(x, y)
    kept_from = counts[rows, edge][row]
    power = float(x_chances @ (smaller < kept_from) @ y_chances)
    return FisherPower(min(power, 1.0), power + float(x_chances @ ((smaller == kept_from) * lottery[row]) @ y_chances))
