"""Declarations: two methods on the same samples."""

from contextlib import suppress
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, column
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs
from nonparam_core.catalog.examples.laboratory import ANALYSERS
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Argument,
    Check,
    Family,
    Function,
    Kind,
    Layout,
    Listing,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.agreement.comparison import (
    ACCEPTABLE,
    NOT_ACCEPTABLE,
    Bias,
    Estimate,
    MethodComparison,
    agreement_limits,
    method_comparison,
    passing_bablok,
)
from nonparam_core.methods.one_sample.paired import sign

_METHODS = (
    column("y", "New method (y)", "What the method on trial measured."),
    column("x", "Established method (x)", "What the other method measured on the same samples, row by row."),
)
_COVERAGE = Argument(
    "coverage", "Coverage", "The share of the differences that the limits are to hold.", Kind.FRACTION, default=0.95
)
_LEVELS = Argument(
    "levels", "Decision levels", "Values of the established method at which the bias matters.", Kind.NUMBERS
)
_ALLOWABLE = (
    Argument("allowable_bias", "Allowable bias", "The largest bias that you accept, in the unit of x.", Kind.NUMBER),
    Argument(
        "allowable_percent",
        "Allowable bias in %",
        "The same as a percentage of the level, such as 10. If both are given, the greater counts.",
        Kind.NUMBER,
    ),
)
_EXAMPLE = {"y": ANALYSERS.pick("New"), "x": ANALYSERS.pick("Old")}
_ENDS = ("", ", low", ", high", ", confidence")
_WEAK_TAU = 0.5
_USUAL_PAIRS = 40
_OFFSET_LEVEL = 0.02
_LEANING = 1 / 5
"""A slope that moves by less than this share of its interval, under one standard error, gives few false alarms."""


def _finding(result: MethodComparison) -> str:
    y, x = result.data.names
    try:
        slope, intercept = result.slope_interval, result.intercept_interval
    except ImpossibleError:
        return f"These pairs are too few to tell whether {y} and {x} agree."
    kinds = (["proportional"] if not slope.low <= 1 <= slope.high else []) + (
        ["constant"] if not intercept.low <= 0 <= intercept.high else []
    )
    if kinds:
        return f"{y} has a {' and a '.join(kinds)} bias against {x}."
    return (
        f"The line shows no constant or proportional bias of {y} against {x}, which does not prove that there is none."
    )


def _bias_phrase(bias: Bias) -> str:
    estimate, low, high, _ = bias.interval
    limits = "" if low is None or high is None else f" ({words.number(low, 3)} to {words.number(high, 3)})"
    return f" At {words.number(bias.level)} the bias is {words.number(estimate or 0, 3)}{limits}."


def _verdict_phrase(result: MethodComparison) -> str:
    if result.verdict is None:
        return ""
    amounts = [words.number(result.allowable_bias)] if result.allowable_bias else []
    amounts += [f"{words.number(result.allowable_percent)}%"] if result.allowable_percent else []
    allowed = f"the allowable {amounts[0]}" if len(amounts) == 1 else f"the greater of {' and '.join(amounts)}"
    *others, last = (words.number(one.level) for one in result.judged if one.verdict == result.verdict)
    levels = f"{', '.join(others)} and {last}" if others else last
    if result.verdict == ACCEPTABLE:
        return f"The bias is acceptable: at {levels} it is shown to be within {allowed}. "
    if result.verdict == NOT_ACCEPTABLE:
        return f"The bias is not acceptable: at {levels} it is shown to exceed {allowed}. "
    return f"The verdict is inconclusive: at {levels} the data do not show whether the bias is within {allowed}. "


def _sentence(result: MethodComparison) -> str:
    y, x = result.data.names
    line = (
        f"The slope is {words.number(result.slope)}{words.interval_phrase(lambda: result.slope_interval)}, and the "
        f"intercept {words.number(result.intercept)}{words.interval_phrase(lambda: result.intercept_interval)}."
    )
    biases = "".join(map(_bias_phrase, result.biases[:3]))
    if result.n >= result.pairs_for_limits:
        share, low, high = f"about {words.percent(result.coverage)} of", result.limit("lower"), result.limit("upper")
    else:
        share, low, high = f"all {result.n:,} of", result.differences.min(), result.differences.max()
    return (
        f"{_verdict_phrase(result)}{_finding(result)} {line}{biases} The median difference, {y} minus {x}, is "
        f"{words.number(result.median_difference)}, and {share} the differences lie from {words.number(low)} to "
        f"{words.number(high)}."
    )


def _linearity_check(result: MethodComparison) -> Check:
    p = f"cusum test, p = {words.p_number(result.linearity_pvalue)}"
    if result.linearity_pvalue > 0.05:
        return Check("Linearity", Status.FINE, f"No bend in the relation shows ({p}).")
    text = f"The relation bends ({p}), so one slope and one intercept do not describe it. Go by the differences."
    return Check("Linearity", Status.WARNING, text)


def _range_check(result: MethodComparison) -> Check:
    tau = f"Kendall's tau is {words.short(result.slopes.tau)}"
    if result.slopes.tau >= _WEAK_TAU:
        return Check("Range", Status.FINE, f"The methods rise together closely ({tau}).")
    text = (
        f"The methods rise together only loosely ({tau}), and the line is then unreliable. Widen the range of samples."
    )
    return Check("Range", Status.WARNING, text)


def _size_check(result: MethodComparison) -> Check | None:
    text = f"With {result.n} pairs a bias that matters can be missed; {_USUAL_PAIRS} or more are usual."
    return Check("Sample size", Status.NOTE, text) if result.n < _USUAL_PAIRS else None


def _levels_check(result: MethodComparison) -> Check | None:
    x = result.data.samples[1]
    outside = [words.number(level) for level in result.levels if not x.values.min() <= level <= x.values.max()]
    text = f"The bias at {', '.join(outside)} lies outside the values of {x.name}, and assumes that the line goes on."
    return Check("Decision levels", Status.WARNING, text) if outside else None


def _doubts(result: MethodComparison, other: tuple[Estimate, Estimate]) -> str:
    """Each bias that the line shows and the other rows do not, in words."""
    doubts = [
        f"the {name} may be {none} ({words.number(wide.low)} to {words.number(wide.high)})"
        for name, none, own, wide in zip(("slope", "intercept"), (1, 0), result.rows, other, strict=True)
        if _holds(wide, none) and not _holds(own, none) and wide.low is not None and wide.high is not None
    ]
    return ", and ".join(doubts)


def _scatter_check(result: MethodComparison) -> Check | None:
    """The paper's limits are too narrow where the scatter grows along the line, and for the intercept often so."""
    try:
        doubts = _doubts(result, result.cautious_rows)
    except ImpossibleError:
        return None
    text = "The bias is in doubt, as Passing and Bablok's limits can be too narrow. By a safer rule,"
    return Check("Intervals", Status.WARNING, f"{text} {doubts}.") if doubts else None


def _precision_check(result: MethodComparison) -> Check | None:
    """The line leans towards the noisier method, and single pairs cannot tell which that is."""
    if all(map(_holds, result.rows, (1, 0))):
        return None
    for noisier, name in zip("yx", result.data.names, strict=True):
        with suppress(ImpossibleError):
            rows, own = result.rows_if_noisier(noisier), result.slope_interval
            is_moved = abs((rows[0].estimate or 0) - own.estimate) > _LEANING * (own.high - own.low)
            if is_moved and (doubts := _doubts(result, rows)):
                text = (
                    f"The bias may come from noise alone, if {name} is much the less precise method. Then {doubts}. "
                    "The line takes both as equally precise: check that with replicates, or widen the range of samples."
                )
                return Check("Precision", Status.WARNING, text)
    return None


def _rounding_check(result: MethodComparison) -> Check | None:
    try:
        rows = result.rows_without_rounding
    except ImpossibleError:
        return None
    if rows is None:
        return None
    own, is_alike = result.slope_interval, list(map(_holds, rows, (1, 0))) == list(map(_holds, result.rows, (1, 0)))
    # With the same verdict, it matters only if the interval doubles, and is wider than 1% of the slope.
    if is_alike and (rows[0].high or 0) - (rows[0].low or 0) <= max(2 * (own.high - own.low), own.estimate / 100):
        return None
    slope, intercept = (f"{words.number(row.low or 0)} to {words.number(row.high or 0)}" for row in rows)
    text = (
        "The results are rounded so coarsely that the line and its intervals cannot be trusted. Allowing for the "
        f"rounding, the slope's interval is about {slope}, and the intercept's {intercept}. Use more decimals."
    )
    return Check("Rounding", Status.WARNING, text)


def _holds(row: Estimate, value: float) -> bool:
    return row.low is None or row.high is None or row.low <= value <= row.high


def _offset_check(result: MethodComparison) -> Check | None:
    """Slope and intercept can each be within their limits while one method reads higher throughout."""
    try:
        median, slope, intercept = result.median_interval, result.slope_interval, result.intercept_interval
    except ImpossibleError:
        return None
    if median.low <= 0 <= median.high or not (slope.low <= 1 <= slope.high and intercept.low <= 0 <= intercept.high):
        return None
    if sign(result.differences).pvalue > _OFFSET_LEVEL:
        return None
    (y, x), way = result.data.names, "higher" if median.low > 0 else "lower"
    text = f"Although the line shows no bias, {y} tends to read {way} than {x}: the median difference is "
    return Check(
        "Differences", Status.WARNING, f"{text}{words.number(median.estimate)}{words.interval_phrase(lambda: median)}."
    )


def _bias_row(bias: Bias) -> list[Any]:
    estimate = bias.interval.estimate or 0
    return [bias.level, *bias.interval[:3], estimate / bias.level if bias.level else None]


def _line_rows(**given: Any) -> Answer:
    return list(map(list, passing_bablok(**given).rows))


def _limit_rows(**given: Any) -> Answer:
    return list(map(list, agreement_limits(**given).limits))


METHOD_COMPARISON = Analysis[MethodComparison](
    name="method-comparison",
    title="Method comparison (Passing-Bablok)",
    leaves=(
        Leaf(
            questions.JUDGES,
            5,
            "Two methods that measure the same thing",
            "A new analyser against the old one, on the same samples.",
            Picture.PAIRS,
        ),
        Leaf(questions.RELATED, 50, "Whether two methods give the same values", "Can the new one replace the old?"),
    ),
    family=Family.LINES,
    question="Do two methods of measurement agree?",
    why="It allows for error in both methods, and shows a bias that a correlation would hide.",
    runner_up=("signed-rank", "It asks only whether one method reads higher on the whole."),
    keywords=("Passing Bablok", "Bland Altman", "limits of agreement", "bias", "Deming", "validation", "EP09"),
    layout=Layout.PAIRED,
    arguments=(*_METHODS, _LEVELS, _COVERAGE, CONFIDENCE, *_ALLOWABLE),
    compute=method_comparison,
    sentence=_sentence,
    outputs=(
        Output("n", lambda r: r.n, Style.COUNT),
        Output("Slope", lambda r: r.slope),
        *interval_outputs("Slope", lambda r: r.slope_interval),
        Output("Intercept", lambda r: r.intercept),
        *interval_outputs("Intercept", lambda r: r.intercept_interval),
        Output("Median difference", lambda r: r.median_difference),
        *interval_outputs("Median difference", lambda r: r.median_interval),
        Output("Lower limit of agreement", lambda r: r.limit("lower")),
        *interval_outputs("Lower limit of agreement", lambda r: r.limit_interval("lower")),
        Output("Upper limit of agreement", lambda r: r.limit("upper")),
        *interval_outputs("Upper limit of agreement", lambda r: r.limit_interval("upper")),
        Output("Linearity, p-value", lambda r: r.linearity_pvalue, Style.P, detail=True),
        Output("Verdict", lambda r: r.verdict, Style.TEXT, if_any=True),
    ),
    listings=(
        Listing(
            "Bias at the decision levels",
            (*((heading, Style.NUMBER) for heading in ("Level", "Bias", "Low", "High")), ("Relative", Style.PERCENT)),
            lambda result: list(map(_bias_row, result.biases)),
        ),
        Listing(
            "Against the allowable bias",
            (*((name, Style.NUMBER) for name in ("Level", "Bias", "Low", "High", "Allowed")), ("Verdict", Style.TEXT)),
            lambda result: [[one.level, *one.interval[:3], one.allowed, one.verdict] for one in result.judged],
        ),
        SUMMARIES,
    ),
    checks=(
        _rounding_check,
        _linearity_check,
        _range_check,
        _scatter_check,
        _precision_check,
        _offset_check,
        _levels_check,
        _size_check,
    ),
    assumptions=(
        "Each row is another sample, and the samples cover the range in which the methods are used.",
        "The relation is a straight line, and the two methods' errors keep the same ratio along it.",
    ),
    source="Passing and Bablok, 1983; Bland and Altman, 1999",
    plots=(Plot.METHOD_LINE, Plot.DIFFERENCES),
    example=_EXAMPLE,
    functions=(
        Function(
            "PASSING_BABLOK",
            "The line between two methods, as rows for slope and intercept: estimate, low, high, confidence.",
            (*_METHODS, CONFIDENCE),
            _line_rows,
            _EXAMPLE,
            15 / 14,
            (0, 0),
            tuple(f"{name}{end}" for name in ("Slope", "Intercept") for end in _ENDS),
        ),
        Function(
            "AGREEMENT_LIMITS",
            "Of y - x, a row each for the median, the lower and the upper limit: estimate, low, high, confidence.",
            (*_METHODS, _COVERAGE, CONFIDENCE),
            _limit_rows,
            _EXAMPLE,
            0.2,
            (0, 0),
            tuple(f"{name}{end}" for name in ("Median difference", "Lower limit", "Upper limit") for end in _ENDS),
        ),
    ),
    exports=("method_comparison",),
)
