"""Whether a series rises or falls over time."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.ranges import is_single
from nonparam_core.distributions.correlations.block_sum import BlockSum
from nonparam_core.distributions.correlations.pair_score import PairScore
from nonparam_core.distributions.engines.null import Null
from nonparam_core.errors import ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.association.concordance import Concordances
from nonparam_core.methods.common.ranks import levels, varying_levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions
from nonparam_core.methods.common.shifts import PairEstimate
from nonparam_core.methods.lines.fits import residuals, slope_band, slope_estimate, split_by
from nonparam_core.methods.one_sample.quantiles import quantile
from nonparam_core.tables.layouts import read_labelled, read_paired, read_samples
from nonparam_core.tables.samples import Data, Sample

MOST_SEASONS = 2_000


def _read_series(y: Any, time: Any, seasons: Any) -> tuple[Data, Ints | None]:
    """The values and their times as two samples, and the season of each row."""
    sources, codes = {"y": y} if time is None else {"y": y, "time": time}, None
    if seasons is None or is_single(seasons):
        data = read_paired(**sources)
    else:
        data, codes = read_labelled(seasons, "seasons", **sources)
    rows = data.samples[0].rows
    is_cycle = seasons is not None and codes is None
    if (time is None or is_cycle) and (np.diff(rows) <= 0).any():
        raise InputError("The series must be one column or one row, because its order tells the time.")
    if time is None:
        data = replace(data, samples=(*data.samples, Sample("row", rows.astype(np.float64), rows)))
    if is_cycle:
        length = options.whole("cycle length", read_samples(seasons=seasons).values[0][0])
        _require_even_steps(data.samples[1])
        codes = levels(rows % min(length, int(rows.max()) + 1)).codes
    return data, codes


def _require_even_steps(time: Sample) -> None:
    """A cycle is counted in rows, so one missing row would put every later value in the wrong season."""
    steps = np.diff(time.values) / np.diff(time.rows)
    usual = float(np.median(steps)) if len(steps) else 1.0
    uneven = np.flatnonzero(np.abs(steps - usual) >= 0.4 * abs(usual))
    if uneven.size:
        raise InputError(
            f"A cycle length needs one row per step in time, but {time.name} jumps at row {time.rows[uneven[0] + 1]}. "
            "Give a column of season labels instead."
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TrendResult(RankTestResult):
    statistic_name = "S"
    tau: float
    seasons: Ints | None

    @cached_property
    def _slopes(self) -> PairEstimate:
        y, time = self.data.values
        return slope_estimate(y, time, self.confidence, self.seasons)

    @property
    def slope(self) -> float:
        return self._slopes.estimate

    @cached_property
    def intercept(self) -> float:
        y, time = self.data.values
        return quantile(residuals(y, time, self.slope), 0.5)

    @property
    def interval(self) -> Interval:
        return self._slopes.interval

    @property
    def season_count(self) -> int:
        return 1 if self.seasons is None else int(self.seasons.max()) + 1

    def band(self, at: Floats) -> tuple[Floats, Floats]:
        """The fan of lines that the slope's interval allows."""
        y, time = self.data.values
        return slope_band(y, time, self.interval, at)

    @cached_property
    def serial_correlation(self) -> tuple[float, int]:
        """The rank correlation of each value with the next, without trend and seasons; and the number of times."""
        y, time = self.data.values
        left = residuals(y, time, self.slope)
        if self.seasons is not None:
            left = left - np.array([np.median(part) for part in split_by(left, self.seasons)])[self.seasons]
        # Values at one time have no order, so they are taken together.
        moments = levels(time)
        series = np.bincount(moments.codes, levels(left).centred_ranks) / moments.sizes
        series -= series.mean()
        if len(series) < 8 or not series.any():
            raise ImpossibleError("Serial correlation needs at least 8 times, with scatter around the trend.")
        return float(series[1:] @ series[:-1] / (series @ series)), len(series)


def _seasonal(y: Floats, time: Floats, seasons: Ints) -> tuple[Null, int, float]:
    """The null distribution, S and its largest value, summed over the seasons."""
    if seasons.max() >= MOST_SEASONS:
        raise TooLargeError(f"There are {seasons.max() + 1:,} seasons; at most {MOST_SEASONS:,} can be used.")
    parts = [
        Concordances(levels(t), levels(v))
        for t, v in zip(split_by(time, seasons), split_by(y, seasons), strict=True)
        if len(t) > 1
    ]
    varying = [part for part in parts if part.largest_s]
    if not varying:
        raise ImpossibleError("No season has different values at two different times.")
    kinds = Counter((tuple(part.x.sizes.tolist()), tuple(part.y.sizes.tolist())) for part in varying)
    blocks = [(PairScore(np.array(rows), np.array(columns)), repeats) for (rows, columns), repeats in kinds.items()]
    largest = math.sqrt(math.prod(sum(part.untied[side] for part in parts) for side in (0, 1)))
    return blocks[0][0] if len(varying) == 1 else BlockSum(blocks, correction=1), sum(part.s for part in parts), largest


def mann_kendall(
    y: Any,
    time: Any = None,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    seasons: Any = None,
    confidence: float = 0.95,
) -> TrendResult:
    """The Mann-Kendall test with Theil's slope. `seasons` holds a label per row, or is the length of a cycle."""
    question = TestOptions(alternative, method, confidence)
    data, codes = _read_series(y, time, seasons)
    values, moments = map(varying_levels, data.samples)
    null: Null
    if codes is None:
        pairs = Concordances(moments, values)
        null, s, largest = PairScore(moments.sizes, values.sizes), pairs.s, pairs.largest_s
    else:
        null, s, largest = _seasonal(data.values[0], data.values[1], codes)
    return TrendResult(statistic=s, tau=s / largest, seasons=codes, **question.answer_score(data, null, s))
