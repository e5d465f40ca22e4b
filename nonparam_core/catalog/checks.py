"""Checks that the data can answer for themselves."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.results import Interval, Result, TestResult
from nonparam_core.tables.samples import Sample

CELLS, REPEATED_TIMES = "Cells", "Repeated times"
_MOST_MEDIANS = 6


def repeats_check(time: Sample, within: Ints | None = None) -> Check | None:
    """Whether many values share their time with another of the same season or site."""
    moments = time.values if within is None else time.values + 1j * within
    distinct = len(set(moments.tolist()))
    if len(time) - distinct < max(len(time) / 5, 2):
        return None
    text = (
        f"The {len(time):,} values were taken at only {distinct:,} times. Replicates of one sample are not "
        "independent, and make the p-value too small."
    )
    line = f"{len(time):,} values share {distinct:,} times, which makes the p-value too small."
    fix = Fix("Take the median at each time", request={"per": "time"})
    return Check(REPEATED_TIMES, Status.WARNING, text, fix, line=line)


def cells_check(result: Result) -> Check | None:
    data = result.data
    if not data.samples:
        return None
    text = f"Left out: {data.left_out_text}." if data.left_out else "No cell was left out."
    return Check(CELLS, Status.NOTE if data.left_out or data.notes else Status.FINE, " ".join((text, *data.notes)))


def medians_in_words(result: Result) -> str:
    """For a few samples of answers on a scale: such as '"Agree" for A; "Neutral" for B'."""
    samples = result.data.samples
    if not (0 < len(samples) <= _MOST_MEDIANS and all(sample.grades for sample in samples)):
        return ""
    if len(samples) == 1:
        return words.median_grade(samples[0])
    return "; ".join(
        f"{words.median_grade(one)} for {name.rstrip('.')}"
        for one, name in zip(samples, result.data.names, strict=True)
    )


def grades_check(result: Result) -> Check | None:
    text = f"The median answer is {medians}." if (medians := medians_in_words(result)) else ""
    return Check("Answers", Status.NOTE, text, aside=text) if text else None


def doubts_check(result: Result) -> Check | None:
    return Check(CELLS, Status.WARNING, " ".join(result.data.warnings)) if result.data.warnings else None


def ties_check(result: TestResult) -> Check:
    """For variables that are ranked each by itself."""
    found = []
    for sample in result.data.samples:
        sizes = np.unique(sample.measured, return_counts=True)[1]
        if tied := int(sizes[sizes > 1].sum()):
            values = "values" if sample.marks is None else "measured values"
            found.append(f"{tied:,} of the {len(sample.measured):,} {values} of {sample.name}")
    if not found:
        return Check("Ties", Status.FINE, f"No {'measured ' if result.data.has_limits else ''}values are tied.")
    return Check("Ties", Status.FINE, f"{' and '.join(found)} are tied with another; the p-value allows for that.")


def disagreement(reason: str) -> Check:
    aside = "Here the interval and the test disagree; go by the p-value."
    return Check("Interval", Status.NOTE, f"{reason}, so they can disagree near the edge of significance.", aside=aside)


def agreement_check(no_effect: float = 0) -> Callable[[Any], Check | None]:
    """Explains an interval that holds `no_effect` beside a significant p-value, or the reverse."""

    def check(result: Any) -> Check | None:
        try:
            interval: Interval = result.interval
        except ImpossibleError:
            return None
        holds = interval.low <= no_effect <= interval.high
        if holds != words.is_significant(result):
            return None
        if result.alternative != "two-sided":
            reason = "The interval is two-sided and the test one-sided"
        elif interval.basis == "nominal":
            reason = "The interval is approximate, and follows another rule than the test"
        else:
            reason = "The interval and the test treat ties and ranks differently"
        # A sentence passes over an estimate that ties have flattened.
        return replace(disagreement(reason), aside="") if interval.estimate == no_effect else disagreement(reason)

    return check


def size_check(result: TestResult) -> Check:
    level = words.percent(1 - result.confidence)
    smallest = None if words.is_significant(result) else result.smallest_pvalue
    if smallest is not None and smallest > (1 - result.confidence) * (1 + 1e-12):
        text = (
            f"The sample is too small ever to reach significance at {level}: with these sizes and ties "
            f"the p-value cannot fall below {words.p_number(smallest)}."
        )
        return Check("Sample size", Status.WARNING, text)
    if smallest is None and not words.is_significant(result):
        return Check("Sample size", Status.NOTE, "A small sample can miss a real effect.")
    return Check("Sample size", Status.FINE, f"The sample is large enough to reach significance at {level}.")
