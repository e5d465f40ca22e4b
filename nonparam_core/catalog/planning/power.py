"""Declarations: power and sample size."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALPHA, ALTERNATIVE, choice
from nonparam_core.catalog.model import Analysis, Argument, Family, Function, Kind, Layout, Output, Plot, Style
from nonparam_core.catalog.planning.critical import (
    SIZES,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.methods.planning import power
from nonparam_core.methods.planning.power import Power

_SHIFT = Argument(
    "shift",
    "Shift",
    "How far x lies above y: in standard deviations, or in widths if uniform.",
    Kind.NUMBER,
    required=True,
)
_DISTRIBUTION = choice("distribution", "Distribution", "The shape of both groups.", power.SHIFT_DISTRIBUTIONS)


def _shift_phrase(result: Power) -> str:
    unit = "standard deviation" if result.distribution == "normal" else "width"
    return f"a shift of {words.number(result.shift)} {unit}{'' if abs(result.shift) == 1 else 's'}"


def level_phrase(alternative: str, alpha: float) -> str:
    """A journal asks for both beside the power."""
    return f"in a {'two' if alternative == 'two-sided' else 'one'}-sided test at the {words.percent(alpha)} level"


def _power_phrase(result: Power) -> str:
    test = level_phrase(result.alternative, result.alpha)
    return f"the power, or chance to show {_shift_phrase(result)}, is {words.percent(result.power)} {test}"


def _power_sentence(result: Power) -> str:
    sizes = f"With {result.m:,} against {result.n:,} values"
    if not result.size:
        return f"{sizes} the test can never be significant at {words.percent(result.alpha)}."
    return f"{sizes}, {_power_phrase(result)}."


_POWER_OUTPUTS: tuple[Output[Power], ...] = (
    Output("Power", lambda r: r.power, Style.PERCENT),
    Output("Real significance level", lambda r: r.size, Style.P),
    Output("P(X > Y)", lambda r: r.superiority),
    Output("Method", lambda r: r.method, Style.TEXT),
)
_POWER_ASSUMPTIONS = ("Both groups have the shape that was chosen, and differ only by the shift.",)
_POWER_ARGUMENTS = (*SIZES, _SHIFT, _DISTRIBUTION, ALPHA, ALTERNATIVE)
WILCOXON_POWER = Analysis[Power](
    name="wilcoxon-power",
    title="Power of Wilcoxon's test",
    leaves=(
        Leaf(
            questions.HOW_MANY,
            30,
            "The number is fixed: is it enough?",
            "With ten in each group, would a difference show?",
        ),
    ),
    family=Family.TWO_SAMPLES,
    question="How likely are these sample sizes to show a difference?",
    why="It shows before you measure whether a difference of the size that matters would be found.",
    runner_up=("wilcoxon-n", "It turns the question around: from a power to the size needed."),
    keywords=("Mann-Whitney", "planning"),
    layout=Layout.NONE,
    arguments=_POWER_ARGUMENTS,
    compute=power.power_of,
    sentence=_power_sentence,
    outputs=_POWER_OUTPUTS,
    assumptions=_POWER_ASSUMPTIONS,
    source="Kemperman, 1950",
    nomogram=("power", {"unknown": "power"}),
    plots=(Plot.NOMOGRAM,),
    example={"m": 10, "n": 10, "shift": 1},
    functions=(
        Function(
            "WILCOXON_POWER",
            "The chance that the rank-sum test shows a given shift.",
            _POWER_ARGUMENTS,
            power.wilcoxon_power,
            {"m": 4, "n": 5, "shift": 0.3, "distribution": "uniform"},
            1362440609 / 9000000000,
        ),
    ),
)

_N_ARGUMENTS = (
    _SHIFT,
    Argument("power", "Power", "The wanted chance to show the shift.", Kind.FRACTION, default=0.8),
    _DISTRIBUTION,
    ALPHA,
    ALTERNATIVE,
)
WILCOXON_N = Analysis[Power](
    name="wilcoxon-n",
    title="Sample size for Wilcoxon's test",
    leaves=(Leaf(questions.HOW_MANY, 20, "To find a difference between two groups", "How many birds on each diet?"),),
    family=Family.TWO_SAMPLES,
    question="How many must I measure to show a difference between two groups?",
    why="It finds the smallest groups that give a difference of the size that matters a fair chance to show.",
    runner_up=("wilcoxon-power", "It gives the power of sizes that you already have, equal or not."),
    keywords=("Mann-Whitney", "planning", "how many"),
    layout=Layout.NONE,
    arguments=_N_ARGUMENTS,
    compute=power.size_for,
    sentence=lambda r: f"Measure {r.n:,} in each group. Then {_power_phrase(r)}.",
    outputs=(Output("Size per group", lambda r: r.n, Style.COUNT), *_POWER_OUTPUTS),
    assumptions=_POWER_ASSUMPTIONS,
    source="Kemperman, 1950",
    nomogram=("power", {"unknown": "n"}),
    plots=(Plot.NOMOGRAM,),
    example={"shift": 1},
    functions=(
        Function(
            "WILCOXON_N",
            "The size per group that the rank-sum test needs to show a shift.",
            _N_ARGUMENTS,
            power.wilcoxon_n,
            {"shift": 1},
            18,
        ),
    ),
)
