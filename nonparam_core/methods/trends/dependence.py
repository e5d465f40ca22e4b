"""Allowing for values that follow each other."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.correlations.shuffled_years import ShuffledYears
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.errors import Code, ImpossibleError, TooLargeError
from nonparam_core.methods.common.gehan import pooled_spans
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.trends.series import Series
from nonparam_core.tables.splitting import members

MOST_YEARS = 2_000


class ByYears(NamedTuple):
    null: ShuffledYears
    s: int
    """Without the pairs within one year, which no shuffle changes."""


def by_years(series: Series) -> ByYears:
    assert series.blocks is not None
    years, order = series.years(), pooled_spans(series.data.samples[0])
    if (count := int(years.max()) + 1) > MOST_YEARS:
        raise TooLargeError(f"There are {count:,} years; at most {MOST_YEARS:,} can be shuffled.")
    rises = np.zeros((count, count), np.int64)
    for block in members(series.blocks.codes):
        own = order.taken(block)
        for at in members(years[block]):
            below = np.sort(own.high[at]).searchsorted(own.low, side="left")
            rises[years[block[at[0]]]] += np.bincount(years[block], below, count).astype(np.int64)
    signs = rises - rises.T
    if not signs.any():
        raise ImpossibleError("Shuffling whole years needs at least 2 years that differ.", code=Code.TOO_FEW)
    return ByYears(ShuffledYears(signs), int(np.triu(signs).sum()))


def autocorrelations(values: Floats | Ints) -> Floats:
    """From lag 0 up; all 0 for equal values."""
    centred = values - values.mean()
    if not centred.any():
        return np.zeros(len(values))
    spectrum = np.fft.rfft(centred / np.abs(centred).max(), 2 * len(values))
    sums = np.fft.irfft(spectrum * spectrum.conj())[: len(values)]
    return np.asarray(sums / sums[0])


def serial_limit(times: int) -> float:
    """The correlation of neighbours that independent values pass in 5% of series (Anderson, 1942)."""
    return (1.645 * math.sqrt(times - 2) - 1) / (times - 1)


def hamed_rao_factor(detrended: Floats) -> float:
    """How many times larger the variance of S is, from all lags at which the ranks correlate significantly."""
    n, correlations = len(detrended), autocorrelations(levels(detrended).centred_ranks)[1:]
    left = n - np.arange(1.0, n)
    counting = np.abs(correlations) > two_sided_point(0.95) / np.sqrt(n)
    return 1 + 2 * float((left * (left - 1) * (left - 2) * correlations)[counting].sum()) / (n * (n - 1) * (n - 2))
