"""Many short series at once, with or without non-detects. Anything unusual is left to `mann_kendall`, one by one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.decimals import as_typed, between
from nonparam_core.distributions.correlations.many_chains import ManyChains, largest_accepted
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import ROUNDING, Tails
from nonparam_core.methods.common.order_statistics import Reading, reading
from nonparam_core.methods.common.results import TestOptions
from nonparam_core.methods.lines.pair_slopes import subtracts_well, typed_slope
from nonparam_core.methods.lines.slopes import MOST_TRIES, NUDGE, settled_limit
from nonparam_core.methods.trends import dependence
from nonparam_core.methods.trends.mann_kendall import TOO_FEW, class_from, is_steady
from nonparam_core.methods.trends.seasons import follow_seasons

FEWEST, MOST = 5, 60
_OPEN = -math.inf, math.inf
SlopeWithLimits = tuple[float | None, float, float]
"""The slope and its limits."""
Chances = tuple[float, float, float]
"""The p-value, the one-sided one in the direction of S, and the chance of the largest S."""


class QuickTrend(NamedTuple):
    detected: int
    latest: Reading
    s: int
    pvalue: float
    slope: float | None
    low: float
    high: float
    """A limit that is not known is infinite."""
    trend_class: str


class _Batch(NamedTuple):
    """A row for each series."""

    y: Floats
    hidden: Flags
    """Which values are only the limit of a non-detect."""
    time: Floats

    def taken(self, rows: Ints | Flags | list[int]) -> _Batch:
        return _Batch(self.y[rows], self.hidden[rows], self.time[rows])

    def in_order(self, keys: tuple[Floats | Flags, ...]) -> _Batch:
        order = np.lexsort(keys)
        at = np.arange(len(order))[:, None], order
        return _Batch(self.y[at], self.hidden[at], self.time[at])

    def rising(self) -> _Batch:
        """A measured value lies above a limit that equals it."""
        return self.in_order((~self.hidden, self.y))

    def runs(self) -> Ints:
        """As `ManyChains` takes them."""
        y, hidden, _ = self.rising()
        places, is_first = np.arange(y.shape[1]), np.ones_like(hidden)
        is_first[:, 1:] = (y[:, 1:] != y[:, :-1]) | hidden[:, :-1]
        return np.where(hidden, 0, places + 1 - np.maximum.accumulate(places * is_first, axis=1))

    def signs(self) -> Ints:
        """For each pair of a series: 1 if the second is certainly above the first, -1 if below, and else 0."""
        first, second = self.y[:, :, None], self.y[:, None]
        rises = ~self.hidden[:, None] & ((first < second) | (first == second) & self.hidden[:, :, None])
        return np.asarray(rises.astype(np.int8) - rises.transpose(0, 2, 1))

    def steady(self) -> list[bool]:
        """By the mean and sd, which are Kaplan and Meier's where there are non-detects."""
        (y, hidden, _), n = self.rising(), self.y.shape[1]
        leaving = ~hidden / np.arange(1, n + 1)
        leaving[:, 0] = 1  # what lies below all measured values counts at the lowest limit
        shares = leaving.copy()
        shares[:, :-1] *= np.cumprod(1 - leaving[:, :0:-1], axis=1)[:, ::-1]
        means = (shares * y).sum(axis=1)
        variances = (shares * (y - means[:, None]) ** 2).sum(axis=1) * np.where(hidden.any(axis=1), 1, n / (n - 1))
        return list(map(is_steady, means.tolist(), np.sqrt(variances).tolist()))


class _Slopes:
    """Those of all pairs in each series, counted as by `pair_slopes`."""

    def __init__(self, batch: _Batch) -> None:
        y, hidden, time = batch.in_order((batch.time,))
        self._left, self._right = left, right = np.triu_indices(y.shape[1], 1)
        # Short decimals are whole millionths, whose differences are exact: a slope is then rounded only once.
        both = np.stack((y, time))
        whole = np.rint(both * 1e6)
        is_short = ((whole / 1e6 == both) & (np.abs(both) < 1e8)).all(axis=(0, 2))
        rises, runs = np.where(is_short[:, None], whole, both)
        self._slopes = (rises.take(right, 1) - rises.take(left, 1)) / (runs.take(right, 1) - runs.take(left, 1))
        self._y, self._time, self._is_as_typed = y, time, is_short.tolist()
        # A pair can certainly rise if its later value was measured, and certainly fall if its earlier one was.
        kinds = [~hidden[:, right], ~hidden[:, left]] if hidden.any() else [np.ones_like(self._slopes, bool)]
        self.rising, self.counts = kinds[0].sum(axis=1).tolist(), np.sum(kinds, axis=(0, 2)).tolist()
        self._sorted = np.sort(np.hstack([np.where(kind, self._slopes, np.inf) for kind in kinds]), axis=1)

    def ranked(self, row: int, rank: int) -> float:
        if self._is_as_typed[row]:
            return float(self._sorted[row, rank]) + 0.0
        pair = (self._slopes[row] == self._sorted[row, rank]).argmax()
        return typed_slope(self._y[row], self._time[row], (self._left[pair], self._right[pair]))

    def middle(self, row: int, low: int, high: int) -> float:
        first = self.ranked(row, low)
        return first if low == high else between(first, self.ranked(row, high), 0.5)


def _plain_lines(batch: _Batch, chance: float) -> list[SlopeWithLimits]:
    slopes, n = _Slopes(batch), batch.y.shape[1]
    count, outside = math.comb(n, 2), FactorProduct.of_groups([1] * n).critical(chance)[0]

    def line(row: int) -> SlopeWithLimits:
        ends = (slopes.ranked(row, outside), slopes.ranked(row, count - 1 - outside)) if outside >= 0 else _OPEN
        return slopes.middle(row, (count - 1) // 2, count // 2), *ends

    return list(map(line, range(len(batch.y))))


def _inverted_lines(batch: _Batch, chance: float) -> list[SlopeWithLimits]:
    """As `InvertedSlope`, with each round of its search done for all series together."""
    slopes, detected = _Slopes(batch), (~batch.hidden).sum(axis=1)

    def accepted_at(rows: list[int], at: list[float]) -> list[int]:
        y, hidden, time = batch.taken(rows)
        residuals = _Batch(y - np.array(at)[:, None] * (time - time[:, :1]), hidden, time)
        return list(largest_accepted(residuals.runs(), chance).tolist())

    rows = [row for row, count in enumerate(slopes.counts) if 0 < slopes.rising[row] < count and detected[row] > 1]
    estimates = {row: slopes.middle(row, slopes.rising[row] - 1, slopes.rising[row]) for row in rows}
    starts = accepted_at(rows, list(estimates.values())) if rows else []
    accepted = {(row, side): start for row, start in zip(rows, starts, strict=True) for side in (-1, 1)}
    tried: dict[tuple[int, int], dict[int, float]] = {end: {} for end in accepted}
    for _ in range(MOST_TRIES):
        if not (unsettled := [end for end, s in accepted.items() if s not in tried[end]]):
            break
        trials = []
        for row, side in unsettled:
            rank = slopes.rising[row] + side * accepted[row, side] - (side < 0)
            inside = min(max(rank, 0), slopes.counts[row] - 1)
            found = slopes.ranked(row, inside)
            tried[row, side][accepted[row, side]] = found if rank == inside else side * math.inf
            trials.append(found + side * NUDGE * abs(found))
        accepted.update(zip(unsettled, accepted_at([row for row, _ in unsettled], trials), strict=True))
    limits = {end: settled_limit(tried[end], s) for end, s in accepted.items()}
    return [
        (estimates.get(row), limits.get((row, -1), -math.inf), limits.get((row, 1), math.inf))
        for row in range(len(batch.y))
    ]


def _plain_chances(batch: _Batch, s: Ints, alternative: str) -> list[Chances]:
    """Few patterns of ties occur, and each keeps its distribution."""
    found = []
    for steps, score in zip(np.diff(np.sort(batch.y), prepend=-np.inf, append=np.inf), s.tolist(), strict=True):
        ends = steps.nonzero()[0]
        null = FactorProduct.of_groups(ends[1:] - ends[:-1]) if len(ends) > 2 else None
        found.append(
            (null.chance(Tails.beyond(score, alternative)), null.chance(Tails(high=abs(score))), null.at_most(0))
            if null
            else (1.0, 1.0, 1.0)
        )
    return found


def _chances_with_limits(batch: _Batch, s: Ints, alternative: str) -> list[Chances]:
    null = ManyChains(batch.runs())
    sides, towards = {"two-sided": (2, np.abs(s)), "greater": (1, s), "less": (1, -s)}[alternative]
    chances = sides * null.at_least(towards), null.at_least(np.abs(s)), null.at_least(null.degrees)
    return list(zip(*(part.tolist() for part in chances), strict=True))


def _trends(batch: _Batch, are_dates: Flags, question: TestOptions) -> Iterator[QuickTrend | None]:
    """For series that all have non-detects, or have none."""
    by_time, level = batch.in_order((batch.time,)), (1 - question.confidence) * (1 + ROUNDING)
    (y, hidden, time), signs, n = by_time, by_time.signs(), batch.y.shape[1]
    scores, s = signs.sum(axis=1), np.triu(signs).sum(axis=(1, 2))
    is_seasonal = np.zeros(len(y), bool)
    is_seasonal[are_dates] = follow_seasons(scores[are_dates], time[are_dates])
    find_chances, find_lines = (
        (_chances_with_limits, _inverted_lines) if hidden.any() else (_plain_chances, _plain_lines)
    )
    chances, lines, steady = find_chances(batch, s, question.alternative), find_lines(batch, level / 2), batch.steady()
    for row, (score, detected) in enumerate(zip(s.tolist(), (~hidden).sum(axis=1).tolist(), strict=True)):
        (pvalue, one_sided, rarest), (slope, low, high), own = chances[row], lines[row], hidden[row]
        is_too_small, is_flat = 4 * rarest > level, slope == 0 and (low == high or pvalue <= level)
        may_warn = is_too_small or is_flat or is_seasonal[row]
        if pvalue <= level and not may_warn:
            following = dependence.persistence(scores[row], np.arange(n), score)
            may_warn = following is not None and following.is_shown
            if detected < n and dependence.is_marginal(pvalue, level):
                may_warn = may_warn or bool(dependence.limit_trend(y[row, own], time[row, own]))
        latest = reading(-math.inf if own[-1] else y[row, -1], y[row, -1])
        trend_class = TOO_FEW if detected < 2 else class_from(score, one_sided if score else 1, steady=steady[row])
        yield None if may_warn else QuickTrend(detected, latest, score, min(pvalue, 1.0), slope, low, high, trend_class)


def quick_trends(
    y: Floats, hidden: Flags, time: Floats, are_dates: Flags, question: TestOptions
) -> list[QuickTrend | None]:
    """For a row of values and a row of times each, without gaps. None for a series that may get a warning."""
    y, time = (as_typed(values.ravel()).reshape(y.shape) for values in (y, time))
    is_usual = (np.diff(np.sort(time), axis=1) > 0).all(axis=1) & subtracts_well(y) & subtracts_well(time)
    is_usual &= ~hidden.all(axis=1) & (0.5 <= question.confidence < 0.9999)
    found: dict[int, QuickTrend | None] = {}
    for has_limits in (False, True):
        if (rows := np.flatnonzero(is_usual & (hidden.any(axis=1) == has_limits))).size:
            trends = _trends(_Batch(y, hidden, time).taken(rows), are_dates[rows], question)
            found.update(zip(rows.tolist(), trends, strict=True))
    return [found.get(row) for row in range(len(y))]
