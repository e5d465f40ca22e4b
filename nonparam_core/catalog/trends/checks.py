"""What could make a trend look more certain than it is."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from nonparam_core.catalog import words
from nonparam_core.catalog.checks import repeats_check
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.text import BELOW
from nonparam_core.distributions.correlations.shuffled_years import ShuffledYears
from nonparam_core.methods.common.results import TestResult
from nonparam_core.methods.common.shifts import has_ties
from nonparam_core.methods.trends.dependence import FEWEST_TIMES, is_marginal, limit_trend
from nonparam_core.methods.trends.mann_kendall import DECREASING, INCREASING, TOO_FEW, TrendResult
from nonparam_core.methods.trends.pettitt import PettittResult

SERIAL = "Serial correlation"
_AGREEMENT_LEVEL = 0.025
_AFTER_CORRECTION = {
    "prewhiten": "Prewhitening keeps false alarms near 5%, but it loses much power, and its p-value is approximate.",
    "hamed-rao": "Hamed and Rao's correction is approximate, and weak in short records: with 30 values and a "
    "correlation of 0.5, false alarms stay near 20%, against 22% without it and 5% by prewhitening.",
}


def _is_significant(result: TestResult, pvalue: float) -> bool:
    return pvalue <= (1 - result.confidence) * (1 + 1e-12)


def _is_in_doubt(result: TrendResult | PettittResult) -> bool:
    found = result.persistence
    return found is not None and not _is_significant(result, result.pvalue_if_inflated(found.inflation))


def persistence_check(result: TrendResult | PettittResult, effect: str, what: str = "values") -> Check:
    """Only a finding that values which follow each other could have made is a warning."""
    if not words.is_significant(result):
        return Check(
            SERIAL, Status.FINE, f"No {effect} is claimed, so {what} that follow each other made no false one."
        )
    if (found := result.persistence) is None:
        return Check(SERIAL, Status.NOTE, f"To tell whether {what} follow each other takes {FEWEST_TIMES} of them.")
    if not found.is_shown:
        text = f"There is no sign that neighbouring {what} follow each other, apart from any steady rise or fall."
        return Check(SERIAL, Status.FINE, text)
    evidence = f"Apart from any steady rise or fall, they correlate {words.short(found.correlation)}."
    if not found.is_strong and not _is_in_doubt(result):
        text = f"Neighbouring {what} follow each other, so the {effect} is less exactly known than it seems."
        return Check(SERIAL, Status.NOTE, f"{text} {evidence} That is too little to explain it.")
    text = f"Neighbouring {what} follow each other, so the p-value is too small and the {effect} may be false."
    return Check(SERIAL, Status.WARNING, f"{text} {evidence} Values further apart, or a longer record, would tell.")


def _years_check(result: TrendResult) -> Check:
    if isinstance(result.null, ShuffledYears) and (years := result.null.years) < 5:
        text = f"With {years} years, a two-sided p-value cannot fall below {words.p_number(result.null.least_p)}."
        return Check(SERIAL, Status.WARNING, f"{text} It takes at least 5 years to show a trend.")
    pvalue = result.pvalue_by_years if result.serial != "years" and words.is_significant(result) else None
    if pvalue is None or _is_significant(result, pvalue):
        return persistence_check(result, "trend", "years")
    if not result.years_differ:
        text = (
            f"There is no sign that whole years run high or low. If they did, the p-value would be about {pvalue:.2g}."
        )
        return Check(SERIAL, Status.NOTE, text)
    text = (
        "Whole years run high or low together, so the trend may be false. This p-value takes every value as "
        f"independent; with the years kept together it is about {pvalue:.2g}, and the trend is not shown."
    )
    return Check(SERIAL, Status.WARNING, text, Fix("Shuffle whole years", {"serial": "years"}))


def _correction_check(result: TrendResult) -> Check:
    factor = (result.variance or 0) / result.shuffled_variance
    if result.serial == "hamed-rao" and factor < 1 and words.is_significant(result):
        plain = result.pvalue_if_inflated(1)
        if not _is_significant(result, plain) or factor < 0.5:
            text = (
                "Hamed and Rao's correction made the variance smaller here, so the p-value is too small. Its factor is "
                f"{factor:.2g}, which chance alone can give. Without it the p-value is about {plain:.2g}."
            )
            return Check(SERIAL, Status.WARNING, text, Fix("Leave the correction out", {"serial": "none"}))
    return Check(SERIAL, Status.NOTE, f"{_AFTER_CORRECTION[result.serial]} The slope is that of the original values.")


def serial_check(result: TrendResult) -> Check:
    if result.serial in _AFTER_CORRECTION:
        return _correction_check(result)
    if result.seasons is not None:
        return _years_check(result)
    check, (y, time) = persistence_check(result, "trend"), result.data.samples
    can_whiten = y.marks is None and not has_ties(time.values)
    # Prewhitening takes a real trend away too, so it is offered only for one that is in doubt.
    is_offered = check.status is Status.WARNING and can_whiten and _is_in_doubt(result)
    return replace(check, fix=Fix("Prewhiten the series", {"serial": "prewhiten"})) if is_offered else check


def seasons_check(result: TrendResult) -> Check | None:
    if result.serial != "none" or result.by_own_seasons is None:
        return None
    word, pvalue = result.by_own_seasons
    other = f"Compared {word} by {word}, the p-value is about {pvalue:.2g}."
    if _is_significant(result, pvalue) == words.is_significant(result):
        return Check("Season of the year", Status.NOTE, f"The values follow the seasons. {other}")
    effect = "may have made this trend" if words.is_significant(result) else "hide a trend"
    fix = Fix(f"Take each {word} as a season", {"seasons": word})
    return Check("Season of the year", Status.WARNING, f"The values follow the seasons, which {effect}. {other}", fix)


def class_check(result: TrendResult) -> Check | None:
    """Explains a class that seems to contradict the p-value."""
    is_classed = result.trend_class in (INCREASING, DECREASING)
    if is_classed == words.is_significant(result) or result.trend_class == TOO_FEW:
        return None
    aside = (
        f'Its class is "{result.trend_class}", which goes by the one-sided p-value in the direction of the data, '
        f"{result.one_sided_pvalue:.2g}, against 0.05."
    )
    text = "The class follows Aziz and others (2003), whatever direction and confidence the test was asked for."
    return Check("Class", Status.NOTE, text, aside=aside)


def replicates_check(result: TrendResult) -> Check | None:
    return None if result.serial == "years" else repeats_check(result.data.samples[1], result.seasons)


def agreement_of_blocks(word: str, result: TrendResult) -> Check | None:
    if (agreement := result.agreement) is None:
        return None
    scores, p = [part.s for part in result.parts], f"(p = {agreement.pvalue:.2g})"
    if agreement.pvalue <= _AGREEMENT_LEVEL and min(scores) < 0 < max(scores):
        text = f"Some {word} rise and others fall {p}, so one trend for all can mislead. Look at each."
        return Check(word.capitalize(), Status.WARNING, text)
    return Check(word.capitalize(), Status.FINE, f"There is no clear sign that the {word} go opposite ways {p}.")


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
    if not (way := limit_trend(y.values[below], time.values[below])):
        return Check("Detection limits", Status.NOTE, f"{text}.")
    moved = "rose" if way > 0 else "fell"
    if not is_marginal(result.pvalue, (1 - result.confidence) * (1 + 1e-12)):
        return Check("Detection limits", Status.NOTE, f"{text}, but they {moved}, so it is not quite exact.")
    doubt = f"The detection limits {moved} over time, so this narrow verdict could change."
    return Check("Detection limits", Status.WARNING, f"{doubt} {text}. Use only the years with one limit to check it.")
