"""What could make a trend look more certain than it is."""

from __future__ import annotations

import math

import numpy as np

from nonparam_core.catalog import words
from nonparam_core.catalog.checks import repeats_check
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.text import BELOW
from nonparam_core.distributions.correlations.shuffled_years import ShuffledYears
from nonparam_core.distributions.engines.null import normal_p
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.association.concordance import Concordances
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import TestResult
from nonparam_core.methods.trends.dependence import serial_limit
from nonparam_core.methods.trends.mann_kendall import TrendResult

_SERIAL = "Serial correlation"
_AFTER_CORRECTION = {
    "prewhiten": "Prewhitening keeps false alarms near 5%, but it loses much power, and its p-value is approximate.",
    "hamed-rao": "Hamed and Rao's correction is approximate, and weak in short records: with 30 values and a "
    "correlation of 0.5, false alarms stay near 20%, against 22% without it and 5% by prewhitening.",
}


def _years_check(result: TrendResult) -> Check:
    if isinstance(result.null, ShuffledYears):
        years = result.null.years
        if years >= 5:
            return Check(_SERIAL, Status.FINE, f"The {years} years were shuffled whole, so a year may run high or low.")
        text = f"With {years} years, a two-sided p-value cannot fall below {words.p_number(result.null.least_p)}."
        return Check(_SERIAL, Status.WARNING, f"{text} It takes at least 5 years to show a trend.")
    pvalue = result.pvalue_by_years if words.is_significant(result) else None
    if pvalue is None or pvalue <= (1 - result.confidence) * (1 + 1e-12):
        return Check(_SERIAL, Status.FINE, "The verdict holds even if whole years run high or low together.")
    text = (
        "This p-value takes every value as independent. If whole years run high or low together, as they do with "
        f"the weather, it is about {pvalue:.2g}, and the trend is not shown."
    )
    return Check(_SERIAL, Status.WARNING, text, Fix("Shuffle whole years", {"serial": "years"}))


def serial_check(result: TrendResult) -> Check:
    if result.serial in _AFTER_CORRECTION:
        return Check(
            _SERIAL, Status.NOTE, f"{_AFTER_CORRECTION[result.serial]} The slope is that of the original values."
        )
    if result.seasons is not None:
        return _years_check(result)
    if not words.is_significant(result):
        return Check(_SERIAL, Status.FINE, "Values that follow each other make a p-value too small, never too large.")
    try:
        correlation, times = result.serial_correlation
    except ImpossibleError as error:
        return Check(_SERIAL, Status.NOTE, str(error))
    text = f"Neighbouring values correlate {words.short(correlation)} around the trend"
    if correlation <= serial_limit(times):
        return Check(_SERIAL, Status.FINE, f"{text}, which is no sign that they follow each other.")
    can_whiten = not result.data.has_limits and times == len(result.data.samples[0])
    text += ", so the p-value is too small and the interval too narrow. Give seasons, or use yearly values."
    return Check(
        _SERIAL, Status.WARNING, text, Fix("Prewhiten the series", {"serial": "prewhiten"}) if can_whiten else None
    )


def replicates_check(result: TrendResult) -> Check | None:
    return None if result.serial == "years" else repeats_check(result.data.samples[1], result.seasons)


def agreement_of_blocks(word: str, result: TrendResult) -> Check | None:
    if (agreement := result.agreement) is None:
        return None
    scores, p = [part.s for part in result.parts], f"(p = {agreement.pvalue:.2g})"
    if agreement.pvalue <= 1 - result.confidence and min(scores) < 0 < max(scores):
        text = f"Some {word} rise and others fall {p}, so one trend for all can mislead. Look at each."
        return Check(word.capitalize(), Status.WARNING, text)
    return Check(word.capitalize(), Status.FINE, f"There is no sign that the {word} go opposite ways {p}.")


def midnight_check(result: TestResult) -> Check | None:
    time = result.data.samples[1]
    if not time.is_date or not 0 <= time.values.min() <= time.values.max() < 1:
        return None
    jumps = np.flatnonzero(np.abs(np.diff(time.values)) > 0.5)
    if not jumps.size:
        return None
    text = (
        f"{time.name} holds clock times without a date, and seems to pass midnight at row {time.rows[jumps[0] + 1]}. "
        "The morning was put before the evening. Add the dates, or leave the time out if the rows are in order."
    )
    return Check("Order of the rows", Status.WARNING, text)


def limits_in_time_check(result: TestResult) -> Check | None:
    y, time = result.data.samples
    if y.marks is None:
        return None
    text = (
        f"{len(y) - len(y.measured):,} of {len(y):,} values lie beyond a detection limit, and a pair counts only "
        "where its order is certain. The p-value assumes that the limits have nothing to do with time"
    )
    below = y.marks == BELOW
    pairs = Concordances(levels(time.values[below]), levels(y.values[below])) if below.sum() > 3 else None
    if pairs is None or not all(pairs.untied) or normal_p(pairs.s / math.sqrt(pairs.null.variance), "two-sided") > 0.05:
        return Check("Detection limits", Status.NOTE, f"{text}.")
    status = Status.WARNING if words.is_significant(result) else Status.NOTE
    return Check(
        "Detection limits", status, f"{text}, but they {'rose' if pairs.s > 0 else 'fell'}, so it is not quite exact."
    )
