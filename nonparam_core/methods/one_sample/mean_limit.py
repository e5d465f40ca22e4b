"""An upper confidence limit of the mean, also where some values are non-detects."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.errors import Code, ImpossibleError, TooLargeError
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.one_sample.nondetects import NondetectSummary, nondetect_summary
from nonparam_core.tables.samples import Sample

AUTO, T, BOOTSTRAP, CHEBYSHEV = METHODS = ("auto", "t", "bootstrap-t", "chebyshev")
RESAMPLES, SEED = 9_999, 1956
FEWEST_VALUES, FEWEST_DETECTED = 10, 4
"""Below these, resampling has too little to work on."""
MOST_RESAMPLED = 2_000
"""Different values. Beyond so many, Student's limit is as good, and far quicker."""
_CELLS_AT_ONCE = 500_000


@dataclass(frozen=True, kw_only=True, eq=False)
class MeanLimit(Result):
    limit: float
    mean: float
    standard_error: float
    method: str
    """The one that gave the limit."""
    confidence: float
    n: int
    detected: int

    @property
    def is_too_small(self) -> bool:
        return self.n < FEWEST_VALUES or self.detected < FEWEST_DETECTED

    @property
    def is_very_skewed(self) -> bool:
        """Whether the values scatter by more than their mean, or the limit lies above them all."""
        sample = self.data.samples[0]
        is_wide = sample.values.min() >= 0 and self.standard_error * math.sqrt(self.n) > self.mean
        return bool(is_wide or self.limit > sample.values.max())


def means_and_errors(levels: Floats, is_measured: Ints, counts: Ints) -> tuple[Floats, Floats]:
    """Kaplan and Meier's mean and its standard error, for each row of counts of the rising levels.

    The error is NaN where a row has fewer than two different measured values.
    """
    at_most = counts.cumsum(axis=1)
    measured = counts * is_measured
    known = np.where(at_most == counts, counts, measured)  # the lowest non-detects count at their limit
    passing = 1 - known / np.maximum(at_most, 1)
    share_up_to = np.cumprod(passing[:, :0:-1], axis=1)[:, ::-1]
    areas = np.cumsum(share_up_to * np.diff(levels), axis=1)
    terms = measured[:, 1:] / np.maximum(at_most[:, 1:] * (at_most - measured)[:, 1:], 1)
    detected = measured.sum(axis=1)
    errors = np.sqrt((areas**2 * terms).sum(axis=1) * detected / np.maximum(detected - 1, 1))
    return levels[-1] - areas[:, -1], np.where(np.count_nonzero(measured, axis=1) > 1, errors, np.nan)


def _levels(sample: Sample) -> tuple[Floats, Ints, Ints]:
    """A limit is a level of its own, just below the measured values that equal it."""
    places, sizes = np.unique(sample.values + 1j * sample.all_marks, return_counts=True)
    return places.real, (places.imag == 0).astype(np.int64), sizes


def _bootstrap_factor(summary: NondetectSummary, confidence: float) -> float:
    levels, is_measured, sizes = _levels(summary.data.samples[0])
    if len(levels) > MOST_RESAMPLED:
        raise TooLargeError(
            f'"{BOOTSTRAP}" takes at most {MOST_RESAMPLED:,} different values. With more, "t" is as good.'
        )
    levels = (levels - summary.mean) / summary.standard_error
    generator, step, found = np.random.default_rng(SEED), max(_CELLS_AT_ONCE // len(levels), 1), []
    for start in stoppable(range(0, RESAMPLES, step)):
        counts = generator.multinomial(summary.n, sizes / summary.n, min(step, RESAMPLES - start))
        means, errors = means_and_errors(levels, is_measured, counts)
        found.append((means / errors)[~np.isnan(errors)])
    return -float(np.quantile(np.concatenate(found), 1 - confidence))


def _factor(summary: NondetectSummary, method: str, confidence: float) -> float:
    """How many standard errors the limit lies above the mean."""
    from scipy.special import stdtrit

    if method == BOOTSTRAP:
        return _bootstrap_factor(summary, confidence)
    return (
        math.sqrt(confidence / (1 - confidence)) if method == CHEBYSHEV else float(stdtrit(summary.n - 1, confidence))
    )


def mean_ucl(x: Any, *, confidence: float = 0.95, method: str = AUTO) -> MeanLimit:
    """The upper confidence limit of the mean. By default it is the larger of Student's and the bootstrap's."""
    method, summary = options.choice("method", method, METHODS), nondetect_summary(x, confidence=confidence)
    sample = summary.data.samples[0]
    if len(np.unique(sample.measured)) < 2:
        raise ImpossibleError(
            f"A limit for the mean needs at least 2 different detected values, and {sample.name} has "
            f"{'one' if len(sample.measured) else 'none'}.",
            code=Code.TOO_FEW if len(sample.measured) else Code.NOTHING_DETECTED,
        )
    can_resample = summary.n >= FEWEST_VALUES and summary.detected >= FEWEST_DETECTED
    tried = (
        [method]
        if method != AUTO
        else [T, BOOTSTRAP]
        if can_resample and len(_levels(sample)[0]) <= MOST_RESAMPLED
        else [T]
    )
    error = summary.standard_error
    factors = {one: _factor(summary, one, summary.confidence) for one in tried}
    used = max(factors, key=factors.__getitem__)
    if not math.isfinite(limit := summary.mean + factors[used] * error):
        raise ImpossibleError("The values are too large to compute with. Express them in a larger unit.")
    return MeanLimit(
        data=summary.data,
        limit=limit,
        mean=summary.mean,
        standard_error=error,
        method=used,
        confidence=summary.confidence,
        n=summary.n,
        detected=summary.detected,
    )
