"""Declaration: reference limits."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, SAMPLE
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs
from nonparam_core.catalog.examples.monitoring import HEALTHY_ADULTS
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Argument,
    Check,
    Family,
    Function,
    Given,
    Kind,
    Layout,
    Limits,
    Output,
    Overview,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.pooled import highest_and_lowest
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import open_check, own_unit, rounded, span, standing_apart, with_unit
from nonparam_core.cells.values import listed
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.tolerance.partitions import partition
from nonparam_core.methods.tolerance.reference import ReferenceLimits, reference_limits

_EACH_TEST = 0.025
"""Groups are compared in two ways, which share the 5%."""


def _sentence(result: ReferenceLimits) -> str:
    sample = result.sample
    lower, upper = (with_unit(rounded(limit), sample) for limit in (result.lower, result.upper))
    opening = f"From {len(sample):,} values, the central {words.percent(result.coverage)} of {result.data.names[0]} has"
    if not result.has_intervals:
        return (
            f"{opening} the lower reference limit {lower} and the upper limit {upper}. "
            f"Their {words.percent(result.confidence)} intervals need {result.needed:,} values."
        )
    return (
        f"{opening} the lower reference limit {lower}{span(result.lower_interval)} "
        f"and the upper limit {upper}{span(result.upper_interval)}."
    )


def _size_check(result: ReferenceLimits) -> Check:
    if result.has_intervals:
        return Check("Sample size", Status.FINE, "There are enough values to give each limit its interval.")
    text = (
        "These limits rest on the few most extreme values, and how far they may be off cannot be said. "
        f"Measure {result.needed - len(result.sample):,} more."
    )
    return Check("Sample size", Status.WARNING, text)


def _outlier_check(result: ReferenceLimits) -> Check | None:
    if not len(strays := result.strays):
        return None
    text = (
        f"{standing_apart(strays)}. That can widen a limit or its interval. Nothing has been removed: look for a cause."
    )
    return Check("Outlier", Status.WARNING, text)


def _compare(groups: Sequence[tuple[str, ReferenceLimits]]) -> tuple[str, bool] | None:
    names, results = zip(*groups, strict=True)
    if len({result.sample.unit for result in results}) > 1:
        return None
    try:
        found = partition(results)
    except ImpossibleError:
        return None
    level, tails = (f"{p.basis} {words.p_equals(p, _EACH_TEST)}" for p in found[:2])
    if min(found.level.value, found.tails.value) > _EACH_TEST:
        return (
            f"The groups are not shown to differ at 5%, in level ({level}) or at the limits ({tails}), "
            "so common limits may serve.",
            False,
        )
    if found.level.value <= _EACH_TEST:
        finding = f"in level: {highest_and_lowest(names, found.heights)} ({level})"
    else:
        finding = f"in how often they pass the limits ({tails})"
    shares = listed([f"{words.percent(share)} of {name}" for name, share in zip(names, found.outside, strict=True)])
    flagged = f"Common limits would flag {shares}, where {words.percent(1 - results[0].coverage)} is meant."
    return f"The groups differ {finding}. {flagged}", True


def _rows(**given: Any) -> Answer:
    result = reference_limits(**given)
    if not result.has_intervals:
        return [[result.lower, None, None, None], [result.upper, None, None, None]]
    return [list(result.lower_interval[:4]), list(result.upper_interval[:4])]


_ARGUMENTS = (
    replace(SAMPLE, help="One result for each healthy subject."),
    Argument("coverage", "Share within the limits", "Half of the rest lies on each side.", Kind.FRACTION, default=0.95),
    replace(CONFIDENCE, help="The confidence of each limit's interval.", default=0.9),
)
_LOWER = Output[ReferenceLimits]("Lower limit", lambda r: r.lower, unit=own_unit)
_UPPER = Output[ReferenceLimits]("Upper limit", lambda r: r.upper, unit=own_unit)
_AROUND_LOWER: tuple[Output[ReferenceLimits], ...] = interval_outputs(
    _LOWER.label, lambda r: r.lower_interval, unit=own_unit
)
_AROUND_UPPER: tuple[Output[ReferenceLimits], ...] = interval_outputs(
    _UPPER.label, lambda r: r.upper_interval, unit=own_unit
)
_N = Output[ReferenceLimits]("n", lambda r: len(r.sample), Style.COUNT)
_COVERAGE = Output[ReferenceLimits]("Coverage", lambda r: r.coverage, Style.PERCENT, detail=True)
_CONFIDENCE = Output[ReferenceLimits]("Confidence", lambda r: r.confidence if r.has_intervals else None, Style.PERCENT)
_ENZYME: Given = {"x": HEALTHY_ADULTS.pick("Enzyme")}
REFERENCE_LIMITS = Analysis[ReferenceLimits](
    name="reference-limits",
    title="Reference limits",
    leaves=(Leaf(questions.LIMITS, 16, "Results of healthy subjects", "The normal range of an enzyme, by sex."),),
    family=Family.TOLERANCE,
    question="Between which limits do the results of healthy subjects lie?",
    why="It goes by ranks alone, so the results need not be normal, and it says how sure each limit is.",
    runner_up=("tolerance-limits", "It gives wider limits, which hold at least that share with a stated confidence."),
    keywords=("reference interval", "reference range", "normal range", "CLSI", "EP28", "IFCC", "clinical"),
    layout=Layout.ONE_SAMPLE,
    limits=Limits.APART,
    arguments=_ARGUMENTS,
    compute=reference_limits,
    sentence=_sentence,
    outputs=(
        _LOWER,
        *_AROUND_LOWER,
        _UPPER,
        *_AROUND_UPPER,
        _COVERAGE,
        _N,
    ),
    overview=Overview(
        columns=(_N, _LOWER, *_AROUND_LOWER[:2], _UPPER, *_AROUND_UPPER[:2]),
        later_columns=(_COVERAGE, _CONFIDENCE),
        compare=_compare,
    ),
    listings=(SUMMARIES,),
    checks=(_size_check, _outlier_check, lambda r: open_check(r.lower, r.upper)),
    assumptions=("Each value is from another subject, drawn at random from the healthy population.",),
    source="Reed, Henry and Mason, 1971",
    plots=(Plot.REFERENCE_LIMITS,),
    example=_ENZYME,
    functions=(
        Function(
            "REFERENCE_LIMITS",
            "The lower and the upper reference limit, a row each: limit, low, high, confidence.",
            _ARGUMENTS,
            _rows,
            _ENZYME,
            43.485,
            (1, 0),
            tuple(row.label for row in (_LOWER, *_AROUND_LOWER[:3], _UPPER, *_AROUND_UPPER[:3])),
        ),
    ),
)
