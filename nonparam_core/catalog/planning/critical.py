"""Declarations: critical values, and the distribution of U."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALPHA, ALTERNATIVE, choice, count
from nonparam_core.catalog.model import Analysis, Argument, Family, Function, Kind, Layout, Output, Plot, Style
from nonparam_core.catalog.questions import Leaf
from nonparam_core.methods.planning import critical
from nonparam_core.methods.planning.critical import CriticalValue, UChance

SIZES = (
    count("m", "First sample size", "The number of values in x."),
    count("n", "Second sample size", "The number of values in y."),
)
_U_METHOD = choice(
    "method",
    "Method",
    "Exact, the normal curve, or Kemperman's for a small against a large sample.",
    critical.U_METHODS,
)
_NO_TIES = ("No values are tied. With ties, run the test itself on the data.",)
_REAL_RISK: tuple[Output[CriticalValue], ...] = (
    Output("Real significance level", lambda r: r.size, Style.P),
    Output("Method", lambda r: r.method, Style.TEXT),
)


def _risk(result: CriticalValue) -> str:
    level = words.percent(result.alpha)
    return f"significant at {level}; the real risk of a false alarm is {words.percent(result.size)}."


def _kendall_sentence(result: CriticalValue) -> str:
    high, low = f"at least {result.value:,.0f}", f"at most {-result.value:,.0f}"
    region = {"greater": high, "less": low}.get(result.alternative, f"{high} or {low}")
    return f"With {result.sizes[0]:,} rows, an S of {region} is {_risk(result)}"


def _wilcoxon_sentence(result: CriticalValue) -> str:
    m, n = result.sizes
    low, high = f"at most {result.value:,.0f}", f"at least {m * n - result.value:,.0f}"
    region = {"greater": high, "less": low}.get(result.alternative, f"{low} or {high}")
    return f"With {m:,} against {n:,} values, a U of {region} is {_risk(result)}"


_KENDALL_ARGUMENTS = (count("n", "Rows", "The number of pairs of values."), ALPHA, ALTERNATIVE)
KENDALL_CRITICAL = Analysis[CriticalValue](
    name="kendall-critical",
    title="Critical value of Kendall's S",
    leaves=(Leaf(questions.TABLES, 30, "Critical S for a rank correlation", "How large must S be with 12 pairs?"),),
    family=Family.ASSOCIATION,
    question="How large must Kendall's S be to be significant?",
    why="It replaces the printed table, for any number of rows and any level.",
    runner_up=("kendall", "It gives the p-value of your own data, also with ties."),
    keywords=("table",),
    layout=Layout.NONE,
    arguments=_KENDALL_ARGUMENTS,
    compute=critical.kendall_critical,
    sentence=_kendall_sentence,
    outputs=(
        Output("Critical S", lambda r: r.value, Style.COUNT),
        Output("Critical tau", lambda r: 2 * r.value / (r.sizes[0] * (r.sizes[0] - 1))),
        *_REAL_RISK,
    ),
    assumptions=_NO_TIES,
    source="Kendall, 1938",
    nomogram=("critical", {"statistic": "kendall"}),
    plots=(Plot.NOMOGRAM,),
    example={"n": 12},
    functions=(
        Function(
            "KENDALL_CRIT",
            "The smallest positive S that is significant.",
            _KENDALL_ARGUMENTS,
            critical.kendall_crit,
            {"n": 12},
            30,
        ),
    ),
)

_WILCOXON_ARGUMENTS = (*SIZES, ALPHA, ALTERNATIVE, _U_METHOD)
WILCOXON_CRITICAL = Analysis[CriticalValue](
    name="wilcoxon-critical",
    title="Critical value of Wilcoxon's U",
    leaves=(Leaf(questions.TABLES, 10, "Critical U for two groups", "How small must U be with 8 and 6 values?"),),
    family=Family.TWO_SAMPLES,
    question="How small must Wilcoxon's U be to be significant?",
    why="It replaces the printed table, for any sizes and any level.",
    runner_up=("wilcoxon", "It gives the p-value of your own data, also with ties."),
    keywords=("table", "Mann-Whitney", "Kemperman"),
    layout=Layout.NONE,
    arguments=_WILCOXON_ARGUMENTS,
    compute=critical.wilcoxon_critical,
    sentence=_wilcoxon_sentence,
    outputs=(
        Output("Critical U", lambda r: r.value, Style.COUNT),
        Output("Upper critical U", lambda r: r.sizes[0] * r.sizes[1] - r.value, Style.COUNT),
        *_REAL_RISK,
    ),
    assumptions=_NO_TIES,
    source="Mann and Whitney, 1947; Kemperman, 1950",
    nomogram=("critical", {"statistic": "wilcoxon"}),
    plots=(Plot.NOMOGRAM,),
    example={"m": 8, "n": 6},
    functions=(
        Function(
            "WILCOXON_CRIT",
            "The largest U that is significant in the lower tail.",
            _WILCOXON_ARGUMENTS,
            critical.wilcoxon_crit,
            {"m": 8, "n": 6},
            8,
        ),
    ),
)

_U_ARGUMENTS = (
    Argument("u", "U", "The number of pairs with x > y.", Kind.NUMBER, required=True),
    *SIZES,
    Argument("cumulative", "Cumulative", "TRUE for P(U <= u), FALSE for P(U = u).", Kind.SWITCH, default=True),
    _U_METHOD,
)
_KEMPERMAN = {"u": 34, "m": 26, "n": 5}
WILCOXON_DISTRIBUTION = Analysis[UChance](
    name="wilcoxon-distribution",
    title="Distribution of Wilcoxon's U",
    leaves=(Leaf(questions.TABLES, 20, "The chance of a given U", "U is 8 with 8 and 6 values."),),
    family=Family.TWO_SAMPLES,
    question="What is the chance of a given U when the groups do not differ?",
    why="It gives the p-value for a U from a paper or a report, without the data.",
    runner_up=("wilcoxon-critical", "It turns the question around: from a chance to a value of U."),
    keywords=("Mann-Whitney", "Kemperman"),
    layout=Layout.NONE,
    arguments=_U_ARGUMENTS,
    compute=critical.wilcoxon_distribution,
    sentence=lambda r: (
        f"With {r.m:,} against {r.n:,} values and no difference, the chance of a U of "
        f"{'at most' if r.cumulative else 'exactly'} {words.number(r.u)} "
        f"is {words.p_number(r.chance)}."
    ),
    outputs=(Output("Chance", lambda r: r.chance), Output("Method", lambda r: r.method, Style.TEXT)),
    assumptions=_NO_TIES,
    source="Mann and Whitney, 1947; Kemperman, 1950",
    example=_KEMPERMAN,
    functions=(
        Function(
            "WILCOXON_DIST",
            "The chance of U when the groups do not differ.",
            _U_ARGUMENTS,
            critical.wilcoxon_dist,
            _KEMPERMAN,
            8728 / 169911,
        ),
    ),
)

_FRIEDMAN_ARGUMENTS = (
    count("m", "Rankings", "The number of blocks or judges."),
    count("n", "Objects", "The number of treatments or objects ranked."),
    ALPHA,
)
FRIEDMAN_CRITICAL = Analysis[CriticalValue](
    name="friedman-critical",
    title="Critical value for m rankings",
    leaves=(Leaf(questions.TABLES, 40, "Critical S for several rankings", "Five judges and four objects."),),
    family=Family.GROUPS,
    question="How well must rankings agree to be significant?",
    why="It replaces the printed table of S, the sum of squared deviations of the rank totals.",
    runner_up=("friedman", "It gives the p-value of your own data, also with ties."),
    keywords=("table", "Friedman", "concordance"),
    layout=Layout.NONE,
    arguments=_FRIEDMAN_ARGUMENTS,
    compute=critical.friedman_critical,
    sentence=lambda r: (
        f"With {r.sizes[0]:,} rankings of {r.sizes[1]:,} objects, "
        f"an S of at least {words.number(r.value)} is {_risk(r)}"
    ),
    outputs=(
        Output("Critical S", lambda r: r.value),
        Output("Critical W", lambda r: 12 * r.value / (r.sizes[0] ** 2 * (r.sizes[1] ** 3 - r.sizes[1]))),
        *_REAL_RISK,
    ),
    assumptions=_NO_TIES,
    source="Friedman, 1937; Kendall and Babington Smith, 1939",
    nomogram=("critical", {"statistic": "friedman"}),
    plots=(Plot.NOMOGRAM,),
    example={"m": 3, "n": 5},
    functions=(
        Function(
            "FRIEDMAN_CRIT",
            "The smallest significant S for m rankings of n objects.",
            _FRIEDMAN_ARGUMENTS,
            critical.friedman_crit,
            {"m": 3, "n": 5},
            64,
        ),
    ),
)
