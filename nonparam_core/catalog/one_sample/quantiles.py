"""Declarations: a quantile, and a fraction."""

from dataclasses import replace

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, SAMPLE, SIDE, count
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, interval_row
from nonparam_core.catalog.examples.ranks import CALIBRATION, PIGEONS
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Function,
    Grade,
    Kind,
    Layout,
    Limits,
    Output,
    Overview,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import (
    in_full,
    open_check,
    own_unit,
    rounded,
    span,
    vouched,
    with_unit,
    worded,
)
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.one_sample import quantiles
from nonparam_core.methods.one_sample.quantiles import (
    NOT_SHOWN,
    SHOWN_ABOVE,
    SHOWN_BELOW,
    FractionResult,
    QuantileResult,
)


def quantile_name(q: float) -> str:
    return "median" if q == 0.5 else f"{words.percent(q)} quantile"


def _verdict(result: QuantileResult) -> str:
    if result.judgement is None or result.standard is None:
        return ""
    verdict, limit, confidence = result.judgement
    standard = f"the standard of {with_unit(in_full(result.standard), result.sample)}"
    if limit is None or confidence is None:
        sought = {"both": "above or below", "lower": "above", "upper": "below"}[result.side]
        return f" It is not shown to lie {sought} {standard}."
    way, bound = ("above", "at least ") if verdict == SHOWN_ABOVE else ("below", "at most ")
    return (
        f" It is shown to lie {way} {standard}: you can be {vouched(confidence)} sure that it is "
        f"{bound * isinstance(limit, float)}{in_full(limit)}."
    )


def _quantile_sentence(result: QuantileResult) -> str:
    try:
        limits = span(result.interval)
    except ImpossibleError:
        limits = ""
    estimate = with_unit(rounded(result.estimate), result.sample)
    return f"The {quantile_name(result.q)} of {result.data.names[0]} is {estimate}{limits}.{_verdict(result)}"


def _reach_check(result: QuantileResult) -> Check | None:
    """With too few values, no data at all could have given one of the verdicts."""
    if result.judgement is None:
        return None
    each, n = 1 - (1 - result.confidence) / (2 if result.side == "both" else 1), len(result.sample)
    found = [
        f"To show that the {quantile_name(result.q)} lies {way} a standard takes at least "
        f"{quantiles.values_needed(result.q, each, side):,} values, and there {'is' if n == 1 else 'are'} {n:,}."
        for side, way in (("lower", "above"), ("upper", "below"))
        if result.side in ("both", side) and result.end(side) is None
    ]
    status = Status.WARNING if result.judgement.verdict == NOT_SHOWN else Status.NOTE
    return Check("Sample size", status, " ".join(found)) if found else None


def _open_check(result: QuantileResult) -> Check | None:
    return open_check(result.estimate, *(end[0] for end in map(result.end, ("lower", "upper")) if end))


_ENDS = worded(
    replace(
        SIDE,
        label="One limit or two?",
        help="A lower limit can show that a standard is passed, an upper one that it is kept.",
    ),
    *("Both limits", "Only a lower limit", "Only an upper limit"),
)
_STANDARD = Argument(
    "standard", "Standard", "A level to judge it against, such as a legal limit.", Kind.NUMBER, from_standards="upper"
)
_ESTIMATE = Output[QuantileResult]("Estimate", lambda r: r.estimate, unit=own_unit)
_INTERVAL: tuple[Output[QuantileResult], ...] = interval_outputs("Estimate", lambda r: r.interval, unit=own_unit)
_N = Output[QuantileResult]("n", lambda r: len(r.sample), Style.COUNT)
_Q_HELP = "The share of the values below it: 0.5 for the median."
_DIET = {"x": PIGEONS.pick("Diet I")}
QUANTILE = Analysis[QuantileResult](
    name="quantile",
    title="Median or percentile with its interval",
    leaves=(
        Leaf(
            questions.ONE_SAMPLE,
            20,
            "Their median or a percentile, with a margin",
            "The level that 90% of the days stay under.",
        ),
        Leaf(
            questions.LIMITS,
            14,
            "Measurements, and a standard to meet",
            "Is the 95th percentile under the legal limit?",
        ),
    ),
    family=Family.PAIRS,
    question="What is the median, or another percentile, and how sure is it?",
    why="Its limits are two of the measured values, and hold for any distribution.",
    runner_up=("tolerance-limits", "It gives limits for most of the items instead of for one percentile."),
    keywords=("percentile", "confidence interval", "order statistics", "compliance", "standard", "LCL"),
    layout=Layout.ONE_SAMPLE,
    limits=Limits.APART,
    arguments=(SAMPLE, Argument("q", "Quantile", _Q_HELP, Kind.FRACTION, default=0.5), CONFIDENCE, _ENDS, _STANDARD),
    compute=quantiles.estimate_quantile,
    sentence=_quantile_sentence,
    outputs=(
        *(_ESTIMATE, *_INTERVAL, _N),
        Output("Standard", lambda r: r.standard, unit=own_unit, if_any=True),
        Output("Verdict", lambda r: r.judgement and r.judgement.verdict, Style.TEXT, if_any=True),
        Output("Verdict, confidence", lambda r: r.judgement and r.judgement.confidence, Style.PERCENT, if_any=True),
    ),
    overview=Overview(
        columns=(_N, _ESTIMATE, *_INTERVAL[:3]),
        grades=(
            Grade(SHOWN_BELOW, "▼", -1, ("is shown to lie below it", "are shown to lie below it")),
            Grade(NOT_SHOWN, "?"),
            Grade(SHOWN_ABOVE, "▲", 2, ("is shown to lie above the standard", "are shown to lie above the standard")),
        ),
        grade=lambda r: r.judgement.verdict if r.judgement else "",
        grade_title="Verdict",
        caution="Each series is judged by itself, so among many a few verdicts can be due to chance.",
    ),
    checks=(_reach_check, _open_check),
    listings=(SUMMARIES,),
    assumptions=("The values are independent, and come from one population.",),
    source="Thompson, 1936",
    plots=(Plot.QUANTILE,),
    example={**_DIET, "q": 0.5},
    exports=("estimate_quantile",),
    functions=(
        Function(
            "QUANTILE_CI",
            "A quantile from order statistics: estimate, low, high, confidence.",
            (SAMPLE, Argument("q", "Quantile", _Q_HELP, Kind.FRACTION, required=True), CONFIDENCE, _ENDS),
            interval_row(quantiles.quantile_ci),
            {"x": CALIBRATION.pick("Signal"), "q": 0.4},
            9.16,
            (0, 0),
        ),
        Function(
            "MEDIAN_CI",
            "The median from order statistics: estimate, low, high, confidence.",
            (SAMPLE, CONFIDENCE),
            interval_row(quantiles.median_ci),
            _DIET,
            1 - 2 / 256,
            (0, 3),
        ),
    ),
)

_FRACTION_ARGUMENTS = (
    count("count", "Count", "How many items had the property."),
    count("n", "Items", "How many items were looked at."),
    CONFIDENCE,
    SIDE,
)
FRACTION = Analysis[FractionResult](
    name="fraction",
    title="A fraction with its interval",
    leaves=(
        Leaf(
            questions.ONE_SAMPLE,
            40,
            "The true share behind a count",
            "3 of 80 items failed: what might the failure rate be?",
        ),
    ),
    family=Family.PAIRS,
    question="What share of all items has a property, given a count in a sample?",
    why="Its limits hold at any sample size, also when the count is 0.",
    runner_up=("exceedance", "It uses the measured values, which gives narrower limits if a model fits."),
    keywords=("Clopper-Pearson", "proportion", "binomial", "defect rate"),
    layout=Layout.NONE,
    arguments=_FRACTION_ARGUMENTS,
    compute=quantiles.estimate_fraction,
    sentence=lambda r: (
        f"{r.count:,} in {r.n:,} is {words.percent(r.interval.estimate)}"
        f"{words.interval_phrase(lambda: r.interval, words.percent)}."
    ),
    outputs=(
        Output("Fraction", lambda r: r.interval.estimate, Style.PERCENT),
        *interval_outputs("Fraction", lambda r: r.interval, Style.PERCENT),
    ),
    assumptions=("The items were drawn at random from a much larger population.",),
    source="Clopper and Pearson, 1934",
    nomogram=("fraction", {}),
    plots=(Plot.NOMOGRAM,),
    example={"count": 3, "n": 40},
    functions=(
        Function(
            "FRACTION_CI",
            "Clopper-Pearson limits for a fraction: estimate, low, high, confidence.",
            _FRACTION_ARGUMENTS,
            interval_row(quantiles.fraction_ci),
            {"count": 3, "n": 40},
            0.203864748733,
            (0, 2),
        ),
    ),
)
