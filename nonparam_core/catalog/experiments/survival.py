"""Declaration: the time to an event."""

import math
from dataclasses import replace

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, METHOD, column, labels
from nonparam_core.catalog.checks import agreement_check
from nonparam_core.catalog.counts.shares import EVENT
from nonparam_core.catalog.derive import interval_outputs, with_test_functions
from nonparam_core.catalog.examples.experiments import TUMOURS
from nonparam_core.catalog.model import (
    Analysis,
    Check,
    Family,
    Fix,
    Layout,
    Listing,
    Output,
    Plot,
    Purpose,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.cells.values import listed
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.experiments.survival import Curve, LogRankResult, logrank

_NOT_REACHED = "not reached"
_FEW_EVENTS = 10


def _event(result: LogRankResult) -> str:
    heading = f"{result.event_heading} = " if result.event_heading else ""
    return f'the event ({heading}"{result.event}")'


def _median(curve: Curve, confidence: float | None) -> str:
    median, low, high = curve.median
    if median is None:
        return f"{_NOT_REACHED} for {curve.name}"
    limits = ""
    if confidence and low is not None:
        span = f"from {words.number(low)} upwards" if high is None else f"{words.number(low)} to {words.number(high)}"
        limits = f" ({words.percent(confidence)} interval {span})"
    return f"{words.number(median)}{limits} for {curve.name}"


def _ratio(result: LogRankResult) -> str:
    ratio, (x, y) = result.hazard_ratio, result.data.names
    size = "infinite" if math.isinf(ratio.estimate) else words.number(ratio.estimate, 3)
    limits = words.interval_phrase(lambda: ratio, lambda end: words.number(end, 3))
    if math.isinf(ratio.high):
        limits = f" ({words.percent(ratio.confidence)} interval from {ratio.low:.3g} upwards)"
    return f"The hazard ratio, {x} against {y}, is {size}{limits}."


def _differing(result: LogRankResult) -> str:
    try:
        pairs = [pair for pair in result.pairs if pair.adjusted <= (1 - result.confidence) * (1 + 1e-12)]
    except ImpossibleError:
        return ""
    if not pairs:
        return " Taken one by one, no pair is shown to differ."
    return f" Pair by pair, {listed([f'{pair.first} differs from {pair.second}' for pair in pairs], 3)}."


def _sentence(result: LogRankResult) -> str:
    names, event = result.data.names, _event(result)
    if len(names) > 2:
        finding = f"he time to {event} differs between the groups"
        size = f"The median time is {listed([_median(curve, None) for curve in result.curves], 6)}."
        size += _differing(result) if words.is_significant(result) else ""
        return words.verdict(result, f"T{finding}", f"t{finding}", size)
    way = "sooner" if result.table.scores[result.table.groups == 0].sum() > 0 else "later"
    medians = " and ".join(_median(curve, result.confidence) for curve in result.curves)
    return words.verdict(
        result,
        f"T{event[1:]} comes {way} for {names[0]} than for {names[1]}",
        f"the time to {event} differs between {names[0]} and {names[1]}",
        f"The median time is {medians}. {_ratio(result)}",
    )


def _censoring_check(result: LogRankResult) -> Check:
    if not (censored := result.n - result.events):
        return Check("Censoring", Status.FINE, "Every subject had the event.")
    if not result.censoring_differs:
        text = f"{censored:,} of the {result.n:,} times are censored, and not clearly sooner in one group than another."
        return Check("Censoring", Status.FINE, text)
    text = "The groups are clearly censored at different times"
    if result.p.is_textbook:
        text += ", so the p-value is the textbook approximation, which allows for that. An exact one would not."
        return Check("Censoring", Status.NOTE, text)
    text += ", but this p-value assumes that they are not."
    return Check("Censoring", Status.WARNING, text, Fix("Allow for the censoring", {"method": "auto"}))


def _events_check(result: LogRankResult) -> Check | None:
    if not result.p.is_textbook or result.events >= _FEW_EVENTS:
        return None
    text = f"With fewer than {_FEW_EVENTS} events the approximation is rough, and its p-value tends to be too small."
    return Check("Events", Status.WARNING, text)


def _crossing_check(result: LogRankResult) -> Check | None:
    text = (
        "A group that does worse at first does better later, or the reverse. Those differences cancel in the log-rank "
        "test and in the hazard ratio, so go by the curves."
    )
    return Check("Hazards", Status.WARNING, text) if result.table.has_reversal else None


def _group_rows(result: LogRankResult) -> list[list[Value]]:
    return [
        [
            curve.name,
            len(curve.happened),
            int(curve.happened.sum()),
            expected,
            *(_NOT_REACHED if time is None else time for time in curve.median),
        ]
        for curve, expected in zip(result.curves, result.table.expected.tolist(), strict=True)
    ]


def _pair_rows(result: LogRankResult) -> list[list[Value]]:
    return [
        [*pair[:2], *(pair.hazard_ratio or [None] * 3)[:3], pair.p.value, pair.adjusted, pair.p.basis]
        for pair in result.pairs
    ]


def _for_paper(result: LogRankResult) -> tuple[str, str]:
    methods = (
        "The intervals of the curves and their medians use Greenwood's variance on the log-log scale. Hazard ratios "
        "are from Cox's model, with Efron's rule for ties and intervals from the likelihood."
    )
    counts = (f"{int(one.happened.sum()):,} of {len(one.happened):,} for {one.name}" for one in result.curves)
    censored = "; the other times were censored" if result.events < result.n else ""
    return methods, f"The event occurred in {', '.join(counts)}{censored}."


_AROUND_THE_RATIO: tuple[Output[LogRankResult], ...] = interval_outputs("Hazard ratio", lambda r: r.hazard_ratio)
LOG_RANK = with_test_functions(
    Analysis[LogRankResult](
        name="log-rank",
        title="Kaplan-Meier curves and log-rank test",
        leaves=(
            Leaf(
                questions.DESIGN,
                50,
                "The time until something happens",
                "Days until death or failure, which some have not reached yet.",
            ),
        ),
        family=Family.EXPERIMENTS,
        question="Does an event come sooner in one group than in another?",
        why="It also uses the subjects that had no event, for as long as each was watched.",
        runner_up=(
            "wilcoxon",
            "If every subject had the event, it compares two groups with more weight on early times.",
        ),
        keywords=(
            "survival",
            "logrank",
            "Kaplan-Meier",
            "time to event",
            "Mantel-Cox",
            "hazard ratio",
            "censored times",
        ),
        layout=Layout.DESIGN,
        arguments=(
            replace(
                column(
                    "time", "Time", "How long each subject was watched: until the event, or until it was last seen."
                ),
                purpose=Purpose.DURATION,
            ),
            labels(
                "event", "Event or not", "1 or yes if the event was seen, 0 or no if not (censored).", Purpose.EVENT
            ),
            labels("groups", "Groups", "The group of each subject.", Purpose.GROUPS),
            replace(METHOD, help="The automatic choice is exact if that is quick, and the groups are censored alike."),
            CONFIDENCE,
            replace(EVENT, help="The label that counts as the event. If left out: 1, yes, TRUE, dead or failed."),
        ),
        compute=logrank,
        sentence=_sentence,
        outputs=(
            Output("Chi-squared", lambda r: r.statistic),
            Output("Degrees of freedom", lambda r: r.degrees, Style.COUNT, detail=True),
            Output("n", lambda r: r.n, Style.COUNT),
            Output("Events", lambda r: r.events, Style.COUNT),
            Output("Event", lambda r: r.event, Style.TEXT),
            Output("Hazard ratio", lambda r: r.hazard_ratio.estimate, if_any=True),
            *(replace(row, if_any=True) for row in _AROUND_THE_RATIO),
            Output("Textbook p-value", lambda r: r.textbook_pvalue, Style.P),
        ),
        listings=(
            Listing(
                "Each group",
                (
                    ("Group", Style.TEXT),
                    *((heading, Style.COUNT) for heading in ("n", "Events")),
                    *((heading, Style.NUMBER) for heading in ("Expected", "Median time", "Low", "High")),
                ),
                _group_rows,
            ),
            Listing(
                "Pair by pair",
                (
                    *((heading, Style.TEXT) for heading in ("First", "Second")),
                    *((heading, Style.NUMBER) for heading in ("Hazard ratio", "Low", "High")),
                    *((heading, Style.P) for heading in ("p-value", "Adjusted p-value")),
                    ("p is", Style.TEXT),
                ),
                _pair_rows,
            ),
        ),
        checks=(_censoring_check, _events_check, _crossing_check, agreement_check(1)),
        assumptions=(
            "Each row is another subject, and all times are counted from the same kind of start.",
            "Why a subject was no longer watched has nothing to do with how soon its event would have come.",
        ),
        source="Kaplan and Meier, 1958; Mantel, 1966; Peto and Peto, 1972",
        for_paper=_for_paper,
        plots=(Plot.SURVIVAL,),
        example={"time": TUMOURS.pick("Days"), "event": TUMOURS.pick("Status"), "groups": TUMOURS.pick("Group")},
    ),
    ("LOGRANK",),
    "Log-rank test of the time to an event, exact for small groups.",
    288 / 12870,
    later=("event_is",),
)
