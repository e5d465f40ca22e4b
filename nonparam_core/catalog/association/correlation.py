"""Declarations: association."""

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALTERNATIVE, CONFIDENCE, TEST_OPTIONS, TWO_VARIABLES, choice, column
from nonparam_core.catalog.checks import agreement_check, ties_check
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, interval_row, with_test_functions
from nonparam_core.catalog.examples.ranks import FIRE_ALARMS, TWO_RIVERS
from nonparam_core.catalog.model import Analysis, Check, Family, Function, Layout, Limits, Output, Plot, Status, Style
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.methods.association.concordance import INTERVAL_METHODS, TAU_KINDS
from nonparam_core.methods.association.correlation import (
    KendallComparison,
    KendallResult,
    SpearmanResult,
    kendall,
    kendall_ci,
    kendall_compare,
    kendall_s,
    kendall_tau,
    spearman,
    spearman_rho,
)

_ALARMS = {"x": FIRE_ALARMS.pick("Alarms 1948"), "y": FIRE_ALARMS.pick("Alarms 1949")}
_ASSUMPTIONS = (
    "The rows are independent of each other.",
    "A relation does not show that one causes the other, and one that rises and then falls can be missed.",
)


def _relation(result: KendallResult | SpearmanResult, measure: str) -> str:
    x, y = result.data.names
    finding = f"{y} tends to {'rise' if words.points_up(result, result.statistic) else 'fall'} as {x} rises"
    size = f"{measure} is {words.short(result.statistic)}{words.interval_phrase(lambda: result.interval, words.short)}."
    return words.verdict(result, finding, words.sought(result, f"{x} and {y} are related", finding), size)


KENDALL = with_test_functions(
    Analysis[KendallResult](
        name="kendall",
        title="Kendall's rank correlation",
        leaves=(
            Leaf(
                questions.RELATED, 10, "Whether they rise and fall together", "Does flow go with rainfall?", usual=True
            ),
            Leaf(
                questions.JUDGES,
                10,
                "Two judges, with a column each",
                "Two tasters score the same ten wines.",
                Picture.PAIRS,
            ),
        ),
        limits=Limits.APART,
        family=Family.ASSOCIATION,
        question="Do two measurements rise and fall together?",
        why="It counts pairs of rows that agree in order, so it needs no straight line and no normal curve.",
        runner_up=(
            "spearman",
            "It correlates the ranks; the verdict is nearly always the same, but exact for fewer rows.",
        ),
        keywords=("tau", "correlation", "concordant"),
        layout=Layout.PAIRED,
        arguments=(*TWO_VARIABLES, *TEST_OPTIONS),
        compute=kendall,
        sentence=lambda r: _relation(r, "Tau"),
        outputs=(
            Output("Tau-b", lambda r: r.statistic),
            Output("S", lambda r: r.s, Style.COUNT),
            Output("n", lambda r: r.n, Style.COUNT),
            *interval_outputs("Tau-b", lambda r: r.interval),
            Output("sin(pi tau / 2)", lambda r: r.sine, detail=True),
        ),
        listings=(SUMMARIES,),
        checks=(ties_check, agreement_check()),
        assumptions=_ASSUMPTIONS,
        source="Kendall, 1938",
        featured=2,
        plots=(Plot.SCATTER, Plot.NULL),
        example=_ALARMS,
        functions=(
            Function(
                "KENDALL_TAU",
                "Kendall's rank correlation, from -1 to 1.",
                (
                    *TWO_VARIABLES,
                    choice(
                        "kind",
                        "Kind of tau",
                        "b allows for ties, a does not, c suits tables that are not square.",
                        TAU_KINDS,
                    ),
                ),
                kendall_tau,
                _ALARMS,
                0.575678699188,
            ),
            Function("KENDALL_S", "Concordant minus discordant pairs.", TWO_VARIABLES, kendall_s, _ALARMS, 33),
            Function(
                "KENDALL_CI",
                "Tau-b with its interval: estimate, low, high, confidence.",
                (
                    *TWO_VARIABLES,
                    CONFIDENCE,
                    choice("method", "Method", "Bound is wider, and holds for any relation.", INTERVAL_METHODS),
                ),
                interval_row(kendall_ci),
                _ALARMS,
                0.575678699188,
                (0, 0),
            ),
        ),
    ),
    ("KENDALL",),
    "Kendall's test of whether two variables rise and fall together.",
    3191 / 207900,
)

SPEARMAN = with_test_functions(
    Analysis[SpearmanResult](
        name="spearman",
        title="Spearman's rank correlation",
        leaves=(
            Leaf(
                questions.RELATED,
                40,
                "The correlation of the ranks",
                "A journal or a standard asks for Spearman's rho.",
            ),
        ),
        limits=Limits.APART,
        family=Family.ASSOCIATION,
        question="Do the ranks of two measurements go together?",
        why="It is the ordinary correlation of the ranks, which many journals and standards ask for.",
        runner_up=("kendall", "It counts agreeing pairs, which is easier to explain and exact for far more rows."),
        keywords=("rho", "correlation"),
        layout=Layout.PAIRED,
        arguments=(*TWO_VARIABLES, *TEST_OPTIONS),
        compute=spearman,
        sentence=lambda r: _relation(r, "Rho"),
        outputs=(
            Output("Rho", lambda r: r.statistic),
            Output("n", lambda r: r.n, Style.COUNT),
            *interval_outputs("Rho", lambda r: r.interval),
            Output("p by Student's t", lambda r: r.student_pvalue, Style.P, detail=True),
        ),
        listings=(SUMMARIES,),
        checks=(ties_check, agreement_check()),
        assumptions=_ASSUMPTIONS,
        source="Spearman, 1904",
        plots=(Plot.SCATTER, Plot.NULL),
        example=_ALARMS,
        functions=(
            Function(
                "SPEARMAN_RHO",
                "Spearman's rank correlation, from -1 to 1.",
                TWO_VARIABLES,
                spearman_rho,
                _ALARMS,
                0.631017797259,
            ),
        ),
    ),
    ("SPEARMAN",),
    "Spearman's test of whether two variables rise and fall together.",
    4379 / 138600,
)


def _comparison(result: KendallComparison) -> str:
    x1, y1, x2, y2 = result.data.names
    word = "higher" if words.points_up(result, result.statistic) else "lower"
    finding = f"Tau is {word} between {x1} and {y1} than between {x2} and {y2}"
    taus = f"The taus are {words.short(result.first.tau())} and {words.short(result.second.tau())}"
    limits = words.interval_phrase(lambda: result.interval, words.short)
    size = f"{taus}, a difference of {words.short(result.difference)}{limits}."
    return words.verdict(
        result,
        finding,
        words.sought(result, f"tau differs between {x1} with {y1} and {x2} with {y2}", "t" + finding[1:]),
        size,
    )


def _rows_check(result: KendallComparison) -> Check:
    if min(result.first.n, result.second.n) < 10:
        return Check("Approximation", Status.WARNING, "With fewer than 10 rows in a sample the p-value is rough.")
    return Check("Approximation", Status.NOTE, "The bound on the variance makes this test cautious.")


KENDALL_COMPARE = with_test_functions(
    Analysis[KendallComparison](
        name="kendall-compare",
        title="Comparison of two taus",
        leaves=(
            Leaf(
                questions.RELATED,
                30,
                "Whether it is stronger in one set than in another",
                "Upstream against downstream.",
            ),
        ),
        limits=Limits.APART,
        family=Family.ASSOCIATION,
        question="Is a relation stronger in one sample than in another?",
        why="One significant tau and one that is not do not show a difference; this tests the difference itself.",
        runner_up=("kendall", "It tests each relation by itself, which says nothing about their difference."),
        keywords=("correlations", "difference"),
        layout=Layout.PAIRED,
        arguments=(
            column("x1", "First sample: x", "The first variable in the first sample."),
            column("y1", "First sample: y", "The second variable in the first sample, row by row beside x1."),
            column("x2", "Second sample: x", "The first variable in a second, independent sample."),
            column("y2", "Second sample: y", "The second variable in the second sample, row by row beside x2."),
            ALTERNATIVE,
            CONFIDENCE,
        ),
        compute=kendall_compare,
        sentence=_comparison,
        outputs=(
            Output("z", lambda r: r.statistic),
            Output("First tau-b", lambda r: r.first.tau()),
            Output("Second tau-b", lambda r: r.second.tau()),
            Output("First n", lambda r: r.first.n, Style.COUNT),
            Output("Second n", lambda r: r.second.n, Style.COUNT),
            Output("Difference", lambda r: r.difference),
            *interval_outputs("Difference", lambda r: r.interval),
            Output("p by the jackknife", lambda r: r.jackknife_pvalue, Style.P, detail=True),
        ),
        listings=(SUMMARIES,),
        checks=(_rows_check,),
        assumptions=("The two samples are independent: no item appears in both.",),
        source="Daniels and Kendall, 1947",
        plots=(Plot.SCATTER,),
        example=dict(zip(("x1", "y1", "x2", "y2"), map(TWO_RIVERS.pick, TWO_RIVERS.columns), strict=True)),
    ),
    ("KENDALL_COMPARE",),
    "Whether the taus of two independent samples differ.",
    0.171571445286,
)
