"""Allowing for values that follow each other."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.correlations.shuffled_years import ShuffledYears
from nonparam_core.distributions.engines.null import normal_p, two_sided_point
from nonparam_core.errors import Code, ImpossibleError, TooLargeError
from nonparam_core.methods.association.concordance import Concordances
from nonparam_core.methods.common.gehan import pooled_spans
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.trends.series import Series
from nonparam_core.tables.samples import Sample
from nonparam_core.tables.splitting import members

MOST_YEARS, FEWEST_TIMES = 2_000, 8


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


class Persistence(NamedTuple):
    """How much the value at one time says of the next, apart from a rise or fall of any shape."""

    correlation: float
    times: int

    @property
    def is_shown(self) -> bool:
        """At about the 5% level. The fit takes some 4 / n from the correlation of independent values."""
        return self.correlation > 1.645 / math.sqrt(self.times) - 4 / self.times

    @property
    def _on_the_high_side(self) -> float:
        return min(self.correlation + 4 / self.times + 1 / math.sqrt(self.times), 0.95)

    @property
    def inflation(self) -> float:
        """How many times too small the variance of a statistic may be."""
        return (1 + self._on_the_high_side) / (1 - self._on_the_high_side)

    @property
    def is_strong(self) -> bool:
        """Then the series may wander, and the fit has taken up so much of that that `inflation` is no bound."""
        return self._on_the_high_side > 0.6


def rising_fit(values: list[float]) -> Floats:
    """The closest sequence that never falls: neighbours that are out of order are pooled."""
    means: list[float] = []
    sizes: list[int] = []
    for mean in values:
        size = 1
        while means and means[-1] >= mean:
            before = sizes.pop()
            mean, size = (means.pop() * before + mean * size) / (before + size), before + size
        means.append(mean)
        sizes.append(size)
    return np.repeat(means, sizes)


def persistence(scores: Floats | Ints, moments: Ints, direction: float) -> Persistence | None:
    """`moments` number the times from 0 up. Values at one time have no order, so they are taken together."""
    series = math.copysign(1, direction) * np.bincount(moments, scores) / np.bincount(moments)
    if len(series) < FEWEST_TIMES:
        return None
    left = series - rising_fit(series.tolist())
    squares = float(left @ left)
    return Persistence(float(left[1:] @ left[:-1]) / squares if squares > 1e-18 else -1.0, len(series))


def scores_within(y: Sample, blocks: Ints) -> Floats:
    """Gehan's scores within each season or site, on one scale from -1 to 1."""
    order, scores = pooled_spans(y), np.zeros(len(y))
    for at in members(blocks):
        scores[at] = order.taken(at).scores / len(at)
    return scores


def years_differ(scores: Floats, years: Ints) -> bool:
    """Whether whole years run high or low around a straight trend, at the 5% level."""
    sizes = np.bincount(years)
    means, degrees = np.bincount(years, scores) / sizes, (len(sizes) - 2, len(scores) - len(sizes))
    if min(degrees) < 1:
        return True  # nothing speaks against it
    from scipy.special import fdtri

    within = float(np.square(scores - means[years]).sum())
    between = float(np.square(scores - np.polyval(np.polyfit(years, scores, 1), years)).sum()) - within
    return bool(between / degrees[0] > fdtri(*degrees, 0.95) * within / degrees[1])


def limit_trend(limits: Floats, time: Floats) -> int:
    """1 if the limits of the non-detects rose over time, -1 if they fell, and 0 if that is not shown at 5%."""
    if len(limits) < 4 or not all((pairs := Concordances(levels(time), levels(limits))).untied):
        return 0
    return int(np.sign(pairs.s)) if normal_p(pairs.s / math.sqrt(pairs.null.variance), "two-sided") <= 0.05 else 0


def is_marginal(pvalue: float, level: float) -> bool:
    """Whether it is significant, but so narrowly that a small error could have made it so."""
    return level / 10 < pvalue <= level


def hamed_rao_factor(detrended: Floats) -> float:
    """How many times larger the variance of S is, from all lags at which the ranks correlate significantly."""
    n, correlations = len(detrended), autocorrelations(levels(detrended).centred_ranks)[1:]
    left = n - np.arange(1.0, n)
    counting = np.abs(correlations) > two_sided_point(0.95) / np.sqrt(n)
    return 1 + 2 * float((left * (left - 1) * (left - 2) * correlations)[counting].sum()) / (n * (n - 1) * (n - 2))
