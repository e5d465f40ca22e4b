"""Summaries of a sample with non-detects, without putting numbers in their place."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.kaplan_meier import KaplanMeier
from nonparam_core.methods.common.order_statistics import MarkedInterval, Reading, outer_limit, reading, sample_quantile
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.one_sample.quantiles import order_depth, values_needed
from nonparam_core.tables.layouts import read_samples


@dataclass(frozen=True, kw_only=True, eq=False)
class NondetectSummary(Result):
    n: int
    detected: int
    confidence: float

    @property
    def share_detected(self) -> float:
        return self.detected / self.n

    @cached_property
    def curve(self) -> KaplanMeier:
        return KaplanMeier(self.data.samples[0])

    def quantile(self, q: float) -> Reading:
        """Kaplan and Meier's; text such as "below 5" where it falls among the non-detects."""
        if not len(self.data.samples[0].measured):
            return sample_quantile(self.data.samples[0], q)
        value, mark = self.curve.quantile(q)
        return reading(-math.inf if mark == BELOW else value, math.inf if mark == ABOVE else value)

    @property
    def median(self) -> Reading:
        return self.quantile(0.5)

    @property
    def mean(self) -> float:
        """The lowest non-detects count at their limit."""
        return self.curve.mean

    @property
    def sd(self) -> float:
        return self.curve.sd

    @property
    def standard_error(self) -> float:
        """Of the mean, by Greenwood's formula, times sqrt(m / (m - 1)) for m detected values."""
        sample, curve = self.data.samples[0], self.curve
        if (sample.all_marks == ABOVE).any() or self.detected < 2:
            raise ImpossibleError("The mean's standard error needs at least 2 detected values, and none above a limit.")
        areas = np.cumsum(np.diff(curve.values / 2) * np.cumsum(curve.shares)[:-1])
        measured, at_most = np.sort(sample.measured), np.sort(sample.values).searchsorted(curve.values[1:], "right")
        here = measured.searchsorted(curve.values[1:], "right") - measured.searchsorted(curve.values[1:])
        spread = math.hypot(*(areas * np.sqrt(here / at_most / (at_most - here))).tolist())
        return 2 * spread * math.sqrt(self.detected / (self.detected - 1))

    @cached_property
    def interval(self) -> MarkedInterval:
        """For the median, whatever the values beyond the limits are."""
        depth, risk = order_depth(self.n, 0.5, (1 - self.confidence) / 2)
        if not depth:
            needed = values_needed(0.5, self.confidence)
            raise ImpossibleError(
                f"A {self.confidence * 100:.10g}% interval for the median needs at least {needed} values."
            )
        low, high = (outer_limit(self.data.samples[0], depth, side) for side in ("lower", "upper"))
        return MarkedInterval(self.median, low, high, 1 - 2 * risk)


def nondetect_summary(x: Any, *, confidence: float = 0.95) -> NondetectSummary:
    """The share detected, and Kaplan and Meier's median, quartiles, mean and standard deviation."""
    confidence, data = options.fraction("confidence", confidence), read_samples(x=x, limits=("x",))
    sample = data.samples[0]
    return NondetectSummary(
        data=data, n=len(sample), detected=int((sample.all_marks != BELOW).sum()), confidence=confidence
    )
