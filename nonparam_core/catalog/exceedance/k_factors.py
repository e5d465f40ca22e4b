"""Declarations: the three readings of Levert's chart of k against kappa."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALPHA, CONFIDENCE
from nonparam_core.catalog.derive import interval_outputs, interval_row
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Family,
    Function,
    Kind,
    Layout,
    Listing,
    Output,
    Plot,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import (
    K_METHOD,
    NORMAL,
    RANDOM_SAMPLE,
    RISK,
    N,
    chance,
    chance_with_limits,
    unchecked_model,
)
from nonparam_core.methods.exceedance.k_factors import exceedance_bounds, k_limits, outlier_k
from nonparam_core.methods.exceedance.k_readings import (
    BoundsReading,
    KReading,
    OutlierFactor,
    bounds_reading,
    k_reading,
    outlier_factor,
)

_FOR_BOUNDS = (
    Argument(
        "k", "k", "(threshold - mean) / sd, from the sample. For a lower limit, change its sign.", Kind.NUMBER, True
    ),
    *(N, CONFIDENCE, K_METHOD),
)
_BOUNDS_EXAMPLE = {"k": 1.6, "n": 20, "confidence": 0.9}
BOUNDS = Analysis[BoundsReading](
    name="exceedance-bounds",
    title="Chance of passing, from mean and sd",
    leaves=(
        Leaf(questions.FROM_K, 10, "The mean and standard deviation of a sample", "The level is 2.5 deviations up."),
    ),
    family=Family.EXCEEDANCE,
    question="How likely is a value beyond a limit, when I have only the mean and the standard deviation?",
    why="For a normal population, k and the sample size are all that the confidence limits depend on.",
    runner_up=("exceedance", "It works from the values, and checks that they look normal."),
    keywords=("Levert", "k chart", "noncentral t", "z score", "summary statistics"),
    layout=Layout.NONE,
    arguments=_FOR_BOUNDS,
    compute=bounds_reading,
    sentence=lambda r: (
        f"In a normal population, the chance of passing a limit {words.number(r.k)} standard deviations above the "
        f"mean of {r.n:,} values is {chance_with_limits(r.chance)}."
    ),
    outputs=(Output("Chance", lambda r: r.chance.estimate), *interval_outputs("Chance", lambda r: r.chance)),
    checks=(unchecked_model,),
    assumptions=(NORMAL, RANDOM_SAMPLE),
    source="Levert, 1956",
    nomogram=("exceedance", {"unknown": "chance"}),
    plots=(Plot.NOMOGRAM,),
    example=_BOUNDS_EXAMPLE,
    functions=(
        Function(
            "EXCEEDANCE_BOUNDS",
            "The chance that a normal value passes mean + k sd, as one row: estimate, low, high, confidence.",
            _FOR_BOUNDS,
            interval_row(exceedance_bounds),
            _BOUNDS_EXAMPLE,
            0.152713498602,
            (0, 2),
        ),
    ),
)


def _limits_sentence(result: KReading) -> str:
    text = (
        f"When kappa is {words.number(result.kappa)}, {words.percent(result.confidence)} of normal samples of "
        f"{result.n:,} give a k between {words.number(result.low)} and {words.number(result.high)}."
    )
    if result.k is None or result.chance_of_k is None:
        return text
    return f"{text} The chance of a k of {words.number(result.k)} or more is {chance(result.chance_of_k)}."


def _percentage_points(result: KReading) -> list[list[Value]]:
    return [[share, result.exceeded_with(share)] for share in (0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.01)]


_FOR_LIMITS = (
    Argument("kappa", "Kappa", "(threshold - true mean) / true sd.", Kind.NUMBER, required=True),
    *(N, CONFIDENCE, K_METHOD),
)
_LIMITS_EXAMPLE = {"kappa": 1.6, "n": 20, "confidence": 0.9}
K_LIMITS = Analysis[KReading](
    name="k-limits",
    title="How k varies between samples",
    leaves=(Leaf(questions.FROM_K, 20, "Those of the whole population", "How far can a sample of 20 be off?"),),
    family=Family.EXCEEDANCE,
    question="How far from a limit will the mean of a sample seem to be, when I know the population?",
    why="It gives the sampling distribution of k = (threshold - mean) / sd, on which the exceedance limits rest.",
    runner_up=("exceedance-bounds", "It reasons the other way, from a sample's k to the population."),
    keywords=("Levert", "k distribution", "noncentral t", "acceptance by variables"),
    layout=Layout.NONE,
    arguments=(*_FOR_LIMITS, Argument("k", "k", "Optional: a k whose chance of being reached you want.", Kind.NUMBER)),
    compute=k_reading,
    sentence=_limits_sentence,
    outputs=(
        Output("k, low", lambda r: r.low),
        Output("k, high", lambda r: r.high),
        Output("k, median", lambda r: r.exceeded_with(0.5)),
        Output("Chance of at least the given k", lambda r: r.chance_of_k),
    ),
    listings=(
        Listing("The distribution of k", (("Chance of more", Style.PERCENT), ("k", Style.NUMBER)), _percentage_points),
    ),
    checks=(unchecked_model,),
    assumptions=(NORMAL, RANDOM_SAMPLE),
    source="Levert, 1956",
    nomogram=("exceedance", {"unknown": "k"}),
    plots=(Plot.NOMOGRAM,),
    example=_LIMITS_EXAMPLE,
    functions=(
        Function(
            "K_LIMITS",
            "The values between which k = (threshold - mean) / sd falls in normal samples, as one row: low, high.",
            _FOR_LIMITS,
            lambda **given: [list(k_limits(**given))],
            _LIMITS_EXAMPLE,
            2.3375309979,
            (0, 1),
        ),
    ),
)

_FOR_CRITERION = (N, ALPHA, RISK, K_METHOD)
OUTLIER_K = Analysis[OutlierFactor](
    name="outlier-k",
    title="Levert's outlier factor",
    leaves=(
        Leaf(
            questions.OUTLIER, 40, "Nothing yet: I need a rule", "How many standard deviations are too many among 20?"
        ),
    ),
    family=Family.EXCEEDANCE,
    question="How many standard deviations out must a value lie to be an outlier?",
    why="It allows both for the size of the sample and for the error in its mean and standard deviation.",
    runner_up=("outliers", "It applies this criterion, or that of Grubbs, to your values."),
    keywords=("k_u", "rejection limit", "critical value", "three sigma", "Grubbs table"),
    layout=Layout.NONE,
    arguments=_FOR_CRITERION,
    compute=outlier_factor,
    sentence=lambda r: (
        f"In a normal sample of {r.n:,}, Levert calls the largest value an outlier if it lies more than "
        f"{words.number(r.k)} standard deviations above the mean, both taken without it. Likewise for the smallest."
    ),
    outputs=(
        Output("k_u", lambda r: r.k),
        Output("Kappa, the limit if mean and sd were known", lambda r: r.kappa),
        Output("False alarms on one side, at most", lambda r: r.false_alarms, Style.PERCENT),
        Output("Grubbs' one-sided limit, with the suspect included", lambda r: r.grubbs_limit),
    ),
    checks=(unchecked_model,),
    assumptions=(NORMAL, RANDOM_SAMPLE),
    source="Levert, 1956",
    nomogram=("exceedance", {"unknown": "outlier"}),
    plots=(Plot.NOMOGRAM,),
    example={"n": 20},
    functions=(
        Function(
            "OUTLIER_K",
            "Levert's one-sided outlier limit, in standard deviations of the other values; n includes the suspect.",
            _FOR_CRITERION,
            outlier_k,
            {"n": 20},
            3.92715050801,
        ),
    ),
)
