"""Whether a series follows the seasons, although nobody said so."""

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.tables.periods import month_numbers

_ONE_PERCENT = 2.326
_FEWEST_DAYS, _FEWEST_VALUES = 600, 8


def is_monthly(months: Ints) -> Flags:
    """For a row of month numbers each: whether over half of the months in its span have a value."""
    rising = np.sort(months, axis=-1)
    return np.asarray(2 * (1 + (np.diff(rising) > 0).sum(axis=-1)) > rising[..., -1] - rising[..., 0] + 1)


def follow_seasons(scores: Floats | Ints, days: Floats) -> Flags:
    """For a row of rank scores and a row of dates each: Kruskal and Wallis's test around a straight trend, at 1%."""
    (count, n), months = scores.shape, month_numbers(days)
    seasons = np.where(is_monthly(months)[:, None], months % 12, months % 12 // 3)
    cells = (seasons + 12 * np.arange(count)[:, None]).ravel()
    time, left = days - days.mean(axis=1, keepdims=True), scores - scores.mean(axis=1, keepdims=True)
    left -= time * ((left * time).sum(axis=1) / np.maximum(np.square(time).sum(axis=1), 1))[:, None]
    sizes, sums = (np.bincount(cells, weights, 12 * count).reshape(count, 12) for weights in (None, left.ravel()))
    between = (sums**2 / np.maximum(sizes, 1)).sum(axis=1) / np.maximum(np.square(left).sum(axis=1), 1)
    degrees = np.maximum((sizes > 0).sum(axis=1) - 1, 1)
    # Wilson and Hilferty's (1931) point of chi-squared, which spares a table of trends the loading of scipy.
    limit = degrees * (1 - 2 / (9 * degrees) + _ONE_PERCENT * np.sqrt(2 / (9 * degrees))) ** 3
    return np.asarray(((n - 2) * between > limit) & (np.ptp(days, axis=1) >= _FEWEST_DAYS) & (n >= _FEWEST_VALUES))
