"""Declarations: planning tolerance limits. The limits themselves and second samples have modules of their own."""

from dataclasses import replace
from typing import Any

from nonparam_core import options
from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import choice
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
    Listing,
    Output,
    Plot,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance import regions
from nonparam_core.catalog.tolerance.parts import (
    COVERAGE,
    CUTS,
    LOT_SIZE,
    NORMAL,
    RANDOM_SAMPLE,
    SURENESS,
    N,
    inside,
    unchecked_model,
    vouched,
    worded,
)
from nonparam_core.methods.exceedance.k_factors import tolerance_k
from nonparam_core.methods.exceedance.k_readings import ToleranceFactor, tolerance_factor
from nonparam_core.methods.tolerance.lots import lot_plan
from nonparam_core.methods.tolerance.plans import (
    COVERAGE_METHODS,
    N_METHODS,
    TolerancePlan,
    tolerance_confidence,
    tolerance_coverage,
    tolerance_cuts,
    tolerance_n,
    tolerance_plan,
)


def _promise(plan: TolerancePlan, opening: str = "") -> str:
    opening = opening or f"With a sample of {plan.n:,}"
    population = "the population" if plan.lot_size is None else f"the lot of {plan.lot_size:,}"
    return (
        f"{opening} you can be {vouched(plan.confidence)} sure that at least "
        f"{vouched(plan.coverage)} of {population} lies {inside(plan.cuts)}."
    )


def _approximation_check(plan: TolerancePlan) -> Check | None:
    if plan.method == "exact":
        return None
    text = f'The answer is the approximation "{plan.method}"; the confidence shown is the exact one that goes with it.'
    return Check("Method", Status.NOTE, text)


_N = Output[TolerancePlan]("n", lambda r: r.n, Style.COUNT)
_COVERAGE = Output[TolerancePlan]("Coverage", lambda r: r.coverage, Style.PERCENT)
_CONFIDENCE = Output[TolerancePlan]("Confidence", lambda r: r.confidence, Style.PERCENT)
_CUTS = Output[TolerancePlan]("Cuts", lambda r: r.cuts, Style.COUNT)

_FOR_N = (
    *(COVERAGE, SURENESS, CUTS, LOT_SIZE),
    worded(
        choice(
            "method", "Method", "Exact, or Scheffé and Tukey's approximation, which can be one too high.", N_METHODS
        ),
        "Exact",
        "Scheffé and Tukey's approximation",
        rare=True,
    ),
)
_N_EXAMPLE = {"coverage": 0.95, "confidence": 0.95}
SAMPLE_SIZE = Analysis[TolerancePlan](
    name="tolerance-n",
    title="Sample size for tolerance limits",
    leaves=(
        Leaf(
            questions.HOW_MANY,
            10,
            "To set limits that hold most items",
            "The limits come from the sample: 95/95 takes 93.",
        ),
    ),
    family=Family.TOLERANCE,
    question="How many must I measure for the extremes to enclose most of the population?",
    why="The answer holds for every distribution, so it can be settled before anything is measured.",
    runner_up=("lot-plan", "If the limits are specified beforehand, a verdict on the lot takes fewer items."),
    keywords=("Wilks", "95/95", "finite lot"),
    layout=Layout.NONE,
    arguments=_FOR_N,
    compute=lambda cuts=CUTS.default, **given: tolerance_plan(cuts=cuts, **given),
    sentence=lambda r: _promise(r, f"Measure {r.n:,}. Then"),
    outputs=(_N, _CONFIDENCE, _COVERAGE, _CUTS),
    checks=(_approximation_check, regions.lot_check),
    assumptions=(RANDOM_SAMPLE, "Which ranks serve as limits is decided before the values are seen."),
    source="Wilks, 1941",
    nomogram=("tolerance", {"unknown": "n"}),
    plots=(Plot.NOMOGRAM, Plot.OPERATING_CURVE),
    example=_N_EXAMPLE,
    functions=(
        Function(
            "TOLERANCE_N",
            "The smallest sample whose extreme values enclose a share of any population.",
            _FOR_N,
            tolerance_n,
            _N_EXAMPLE,
            93,
        ),
    ),
)

_CHANCES = (0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.01)
_FAILURES = Argument(
    "failures",
    "Items allowed outside",
    "How many of the sample may be outside the specification. More take a larger sample, but reject fewer good lots.",
    Kind.WHOLE,
    default=0,
)


def acceptance_rule(plan: TolerancePlan) -> str:
    """Such as "at most 2 are outside"."""
    allowed = plan.cuts - 1
    return f"{'none is' if not allowed else 'at most 1 is' if allowed == 1 else f'at most {allowed:,} are'} outside"


def _lot_plan_sentence(plan: TolerancePlan) -> str:
    lot = "the lot" if plan.lot_size is None else f"the lot of {plan.lot_size:,}"
    good = plan.share_accepted(0.95)
    passing = f"at most {words.percent(good)} of its items are" if good else "none of its items is"
    return (
        f"Measure {plan.n:,}, and accept {lot} if {acceptance_rule(plan)} the specification, be it one limit or two. "
        f"Then you can be {vouched(plan.confidence)} sure that at least {vouched(plan.coverage)} of it lies within. "
        f"A lot passes 95 times in 100 only if {passing} outside."
    )


def _operating_rows(plan: TolerancePlan) -> list[list[Value]]:
    """In a small lot, several chances come to the same number of bad items."""
    shares = dict.fromkeys(map(plan.share_accepted, _CHANCES))
    return [[share, plan.chance_to_accept(share)] for share in shares]


def _lot_plan_row(**given: Any) -> Answer:
    plan = lot_plan(**given)
    return [[plan.n, plan.confidence, plan.share_accepted(0.95)]]


_FOR_LOT = (COVERAGE, SURENESS, _FAILURES, LOT_SIZE)
LOT_PLAN = Analysis[TolerancePlan](
    name="lot-plan",
    title="Sample size to accept a lot",
    leaves=(
        Leaf(
            questions.HOW_MANY,
            15,
            "To show that a lot meets its specification",
            "The limits are given beforehand: 95/95 takes 59.",
        ),
    ),
    family=Family.TOLERANCE,
    question="How many must I measure to show that most of a lot is within its specification?",
    why="Each item simply passes or fails, so the plan holds for every distribution, and for one limit or two.",
    runner_up=("tolerance-n", "It plans for limits that come from the sample itself, which takes more items."),
    keywords=("acceptance sampling", "success run", "reliability demonstration", "95/95", "c=0", "OC curve", "AQL"),
    layout=Layout.NONE,
    arguments=_FOR_LOT,
    compute=lot_plan,
    sentence=_lot_plan_sentence,
    outputs=(_N, Output(_FAILURES.label, lambda r: r.cuts - 1, Style.COUNT), _CONFIDENCE, _COVERAGE),
    listings=(
        Listing(
            "The operating curve",
            (("Share of the lot outside", Style.PERCENT), ("Chance of accepting it", Style.PERCENT)),
            _operating_rows,
        ),
    ),
    assumptions=(RANDOM_SAMPLE, "The specification and the plan are fixed before the values are seen."),
    source="Clopper and Pearson, 1934",
    plots=(Plot.OPERATING_CURVE,),
    example=_N_EXAMPLE,
    functions=(
        Function(
            "LOT_PLAN",
            "The smallest sample that shows a lot to meet its specification, as one row: n, achieved confidence, and "
            "the share of bad items with which a lot still passes 95 times in 100.",
            _FOR_LOT,
            _lot_plan_row,
            _N_EXAMPLE,
            59,
            (0, 0),
            ("n", "Confidence", "Share that passes"),
        ),
    ),
)

_FOR_COVERAGE = (
    *(N, SURENESS, CUTS, LOT_SIZE),
    worded(
        choice("method", "Method", "Exact, or Murphy's approximation.", COVERAGE_METHODS),
        "Exact",
        "Murphy's approximation",
        rare=True,
    ),
)
_COVERAGE_EXAMPLE = {"n": 17, "confidence": 0.9, "cuts": 6}
COVERED_SHARE = replace(
    SAMPLE_SIZE,
    name="tolerance-coverage",
    title="Coverage of tolerance limits",
    leaves=(
        Leaf(questions.PROMISE, 10, "The share that the limits enclose", "What do the extremes of 50 items cover?"),
    ),
    question="How much of the population do the extremes of my sample enclose?",
    runner_up=("tolerance-n", "It finds the sample size for the coverage that you need."),
    keywords=("Wilks", "Murphy", "content", "proportion covered", "reliability"),
    arguments=_FOR_COVERAGE,
    sentence=_promise,
    outputs=(_COVERAGE, _CONFIDENCE, _N, _CUTS),
    nomogram=("tolerance", {"unknown": "coverage"}),
    example=_COVERAGE_EXAMPLE,
    functions=(
        Function(
            "TOLERANCE_COVERAGE",
            "The share of any population that the extreme values of a sample enclose.",
            _FOR_COVERAGE,
            tolerance_coverage,
            _COVERAGE_EXAMPLE,
            0.521928524816,
        ),
    ),
)

_FOR_CONFIDENCE = (N, COVERAGE, CUTS, LOT_SIZE)
_CONFIDENCE_EXAMPLE = {"n": 35, "coverage": 0.75, "cuts": 6}
CONFIDENCE_REACHED = replace(
    COVERED_SHARE,
    name="tolerance-confidence",
    title="Confidence of tolerance limits",
    leaves=(Leaf(questions.PROMISE, 20, "How sure I can be", "How likely is it that they cover 95%?"),),
    question="How sure can I be that the extremes of my sample enclose a given share?",
    runner_up=("tolerance-n", "It finds the sample size for the confidence that you need."),
    keywords=("Wilks", "achieved confidence", "risk", "assurance"),
    arguments=_FOR_CONFIDENCE,
    outputs=(_CONFIDENCE, _COVERAGE, _N, _CUTS),
    nomogram=("tolerance", {"unknown": "confidence"}),
    example=_CONFIDENCE_EXAMPLE,
    functions=(
        Function(
            "TOLERANCE_CONFIDENCE",
            "The chance that the extreme values of a sample enclose a share of any population.",
            _FOR_CONFIDENCE,
            tolerance_confidence,
            _CONFIDENCE_EXAMPLE,
            0.902379774616,
        ),
    ),
)

_FOR_CUTS = (N, COVERAGE, SURENESS, LOT_SIZE)
_CUTS_EXAMPLE = {"n": 35, "coverage": 0.75, "confidence": 0.9}
MOST_CUTS = replace(
    SAMPLE_SIZE,
    name="tolerance-cuts",
    title="Ranks for tolerance limits",
    leaves=(
        Leaf(questions.PROMISE, 30, "How far in I may set the limits", "With 500 items, how many extremes can go?"),
    ),
    question="How far in from the extremes may I put the limits?",
    runner_up=("tolerance-limits", "It reads the limits from your data."),
    keywords=("Wilks", "order statistics", "blocks", "trimming", "failures allowed"),
    arguments=_FOR_CUTS,
    compute=tolerance_plan,
    sentence=lambda r: f"Cut off up to {r.cuts:,} in all, at one end or divided over both. {_promise(r)}",
    outputs=(_CUTS, _CONFIDENCE, _COVERAGE, _N),
    nomogram=("tolerance", {"unknown": "cuts"}),
    example=_CUTS_EXAMPLE,
    functions=(
        Function(
            "TOLERANCE_CUTS",
            "The most blocks that tolerance limits may cut off: the lower rank plus the upper rank.",
            _FOR_CUTS,
            tolerance_cuts,
            _CUTS_EXAMPLE,
            6,
        ),
    ),
)


def _factor_sentence(result: ToleranceFactor) -> str:
    k = f"{words.number(result.k)} standard deviations"
    where = f"within {k} of" if result.sides == 2 else f"no more than {k} above (or, likewise, below)"
    return (
        f"If the population is normal, you can be {vouched(result.confidence)} sure that at least "
        f"{vouched(result.coverage)} of it lies {where} the mean of a sample of {result.n:,}."
    )


_FOR_K = (
    *(N, COVERAGE, SURENESS),
    worded(
        choice(
            "sides",
            "One limit or two?",
            "A lower and an upper limit, or just one of them.",
            ("2", "1", *options.SIDES),
        ),
        "Two limits",
        "One limit",
        "Both a lower and an upper limit",
        "Only a lower limit",
        "Only an upper limit",
    ),
)
_K_EXAMPLE: Given = {"n": 300, "coverage": 0.99, "confidence": 0.95, "sides": "upper"}
FACTOR = Analysis[ToleranceFactor](
    name="tolerance-k",
    title="Normal tolerance factor",
    leaves=(
        Leaf(questions.PROMISE, 40, "The factor k for normal data", "Limits of the form mean ± k standard deviations."),
    ),
    family=Family.TOLERANCE,
    question="How many standard deviations from the mean enclose most of a normal population?",
    why="It is the exact factor that tables approximate, to set beside the distribution-free limits.",
    runner_up=("tolerance-limits", "It needs a larger sample, but no normal population."),
    keywords=("k factor", "ISO 16269-6", "A-basis", "B-basis", "noncentral t", "Howe"),
    layout=Layout.NONE,
    arguments=_FOR_K,
    compute=tolerance_factor,
    sentence=_factor_sentence,
    outputs=(
        Output("k", lambda r: r.k),
        Output("Sides", lambda r: r.sides, Style.COUNT),
        Output("n", lambda r: r.n, Style.COUNT),
    ),
    checks=(unchecked_model,),
    assumptions=(NORMAL, RANDOM_SAMPLE),
    source="Johnson and Welch, 1940; Odeh and Owen, 1980",
    example=_K_EXAMPLE,
    functions=(
        Function(
            "TOLERANCE_K",
            "The exact factor k for normal tolerance limits, mean - k sd and mean + k sd.",
            _FOR_K,
            tolerance_k,
            _K_EXAMPLE,
            2.521880800864465,
        ),
    ),
)
