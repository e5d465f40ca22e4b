"""Declarations: several independent groups."""

from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALPHA, ALTERNATIVE, CONFIDENCE, GROUPED_VALUES, METHOD
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, with_test_functions
from nonparam_core.catalog.examples.ranks import DOSES, PIGEONS
from nonparam_core.catalog.groups.follow_up import (
    ADJUST,
    COMPARISONS,
    CONTROL,
    LETTERS,
    differing_pairs,
    follow_up_check,
    procedure,
    under_headings,
)
from nonparam_core.catalog.model import Analysis, Argument, Family, Function, Kind, Layout, Limits, Output, Plot, Style
from nonparam_core.catalog.pooled import POOLED_CHECKS, highest_and_lowest, the_rest
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.methods.groups.group_pairs import GROUP_PROCEDURES, group_letters, posthoc
from nonparam_core.methods.groups.independent import (
    GroupsResult,
    JonckheereResult,
    KruskalResult,
    TerpstraResult,
    jonckheere,
    kruskal,
    terpstra,
    terpstra_u2,
)

_INDEPENDENT = "The groups are independent: no item is in more than one."
_PROCEDURE = procedure(
    "The test for each pair. Wilcoxon's is exact; Steel-Dwass needs no adjustment.", GROUP_PROCEDURES
)
_SIZES: tuple[Output[Any], ...] = (
    Output("Groups", lambda r: len(r.data.samples), Style.COUNT),
    Output("n", lambda r: r.n, Style.COUNT),
)


def _difference_sentence(result: GroupsResult) -> str:
    ends = highest_and_lowest(result.data.names, result.mean_ranks.tolist())
    size = f"{ends}; " if ends else "Here "
    size += f"the groups account for {words.percent(result.epsilon_squared)} of the variation in rank."
    subject = f"{result.data.measured} differs between the groups" if result.data.measured else "The groups differ"
    return words.verdict(result, subject, subject.replace("The groups", "the groups"), size + differing_pairs(result))


KRUSKAL = with_test_functions(
    Analysis[KruskalResult](
        name="kruskal",
        title="Kruskal-Wallis test",
        leaves=(
            Leaf(
                questions.SEVERAL_APART, 10, "No, any group may stand out", "Four suppliers: which differ?", usual=True
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.GROUPS,
        question="Do several groups differ?",
        why="It compares the mean ranks of all groups in one test, which keeps the risk of a false alarm in hand.",
        runner_up=("jonckheere", "If the groups have a natural order, it finds a steady rise or fall much sooner."),
        keywords=(
            "one-way ANOVA",
            "H test",
            "Dunn",
            "Conover",
            "Steel-Dwass",
            "post hoc",
            "control",
            "Dunnett",
            "letters",
        ),
        layout=Layout.GROUPS,
        arguments=(*GROUPED_VALUES, METHOD, CONFIDENCE, _PROCEDURE, ADJUST, CONTROL),
        for_pairs="friedman",
        compute=kruskal,
        sentence=_difference_sentence,
        outputs=(
            Output("H", lambda r: r.statistic),
            Output("Degrees of freedom", lambda r: r.degrees, Style.COUNT, detail=True),
            *_SIZES,
            Output("Epsilon squared", lambda r: r.epsilon_squared),
            *interval_outputs("Epsilon squared", lambda r: r.epsilon_interval),
        ),
        listings=(SUMMARIES, COMPARISONS, LETTERS),
        checks=(*POOLED_CHECKS, follow_up_check()),
        assumptions=(_INDEPENDENT, "To read the result as one about medians, the groups must have the same shape."),
        source="Kruskal and Wallis, 1952",
        plots=(Plot.GROUPS, Plot.NULL),
        example={"values": PIGEONS.pick()},
        functions=(
            Function(
                "POSTHOC",
                "Every pair of groups, or each against a control, with adjusted p-values.",
                (*GROUPED_VALUES, _PROCEDURE, ADJUST, CONTROL),
                under_headings(COMPARISONS, posthoc),
                {"values": PIGEONS.pick()},
                3 * 11 / 273,
                (2, 5),
            ),
            Function(
                "GROUP_LETTERS",
                "Letters for groups: two share one just when they are not shown to differ.",
                (*GROUPED_VALUES, _PROCEDURE, ADJUST, ALPHA),
                under_headings(LETTERS, group_letters),
                {"values": PIGEONS.pick(), "adjust": "none"},
                "b",
                (1, 1),
            ),
        ),
    ),
    ("KRUSKAL",),
    "Kruskal-Wallis test of whether several independent groups differ.",
    417353 / 4476780,
    beyond=("procedure", "adjust", "control"),
)


def _trend_sentence(result: JonckheereResult) -> str:
    span = f"from {result.data.names[0]} to {result.data.names[-1]}"
    way = "rise" if words.points_up(result, result.rising_share - 0.5) else "fall"
    subject = f"{result.data.measured} tends" if result.data.measured else "the values tend"
    finding = f"{subject} to {way} {span}"
    rising, falling = map(words.percent, result.shares)
    size = f"Of all pairs from different groups, {rising} rise and {falling} fall{the_rest(result.shares, result.data)}"
    sought = words.sought(result, f"there is a trend {span}", finding)
    return words.verdict(result, finding if result.data.measured else "T" + finding[1:], sought, size)


JONCKHEERE = with_test_functions(
    Analysis[JonckheereResult](
        name="jonckheere",
        title="Jonckheere-Terpstra trend test",
        leaves=(
            Leaf(
                questions.SEVERAL_APART,
                20,
                "Yes, a rise or fall from group to group",
                "No dose, a low dose, a high dose.",
            ),
            Leaf(
                questions.TREND, 20, "Separate items at each of a few stages", "Five fish of each age.", Picture.GROUPS
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.GROUPS,
        question="Do the values rise or fall over ordered groups?",
        why="It uses the order of the groups, so it finds a steady trend sooner than a test for any difference.",
        runner_up=("kruskal", "It ignores the order, and so also finds a rise that is followed by a fall."),
        keywords=("dose response", "ordered alternatives", "Terpstra"),
        layout=Layout.GROUPS,
        arguments=(
            *GROUPED_VALUES,
            ALTERNATIVE,
            METHOD,
            Argument(
                "order",
                "Order of the groups",
                "The group labels from first to last; needed when they are text.",
                Kind.ORDER,
            ),
            CONFIDENCE,
        ),
        for_pairs="page",
        compute=jonckheere,
        sentence=_trend_sentence,
        outputs=(
            Output("J", lambda r: r.statistic),
            Output("Terpstra's T", lambda r: r.t, detail=True),
            *_SIZES,
            Output("Share of rising pairs", lambda r: r.rising_share, Style.PERCENT),
            Output("Tau-b", lambda r: r.pairs.tau()),
            *interval_outputs("Tau-b", lambda r: r.interval),
            Output(
                "Order",
                lambda r: ", ".join(r.data.names[:20]) + (", ..." if len(r.data.names) > 20 else ""),
                Style.TEXT,
            ),
        ),
        listings=(SUMMARIES, COMPARISONS),
        checks=(*POOLED_CHECKS, follow_up_check(has_choice=False)),
        assumptions=(_INDEPENDENT, "The order of the groups was fixed before the data were seen."),
        source="Terpstra, 1952; Jonckheere, 1954",
        plots=(Plot.GROUPS, Plot.NULL),
        example={"values": DOSES.pick()},
    ),
    ("JONCKHEERE",),
    "Jonckheere-Terpstra test for a trend over ordered groups.",
    3 / 140,
)

TERPSTRA = with_test_functions(
    Analysis[TerpstraResult](
        name="terpstra",
        title="Terpstra's k-sample test",
        leaves=(
            Leaf(
                questions.SEVERAL_APART,
                30,
                "No, and every pair of groups should count by itself",
                "Groups so unlike in shape that A may beat B, B beat C, and C beat A.",
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.GROUPS,
        question="Does any group tend to beat any other?",
        why="It adds up the rank-sum tests of all pairs, so it also sees groups that beat each other in a circle.",
        runner_up=("kruskal", "It compares mean ranks only, and finds plain differences in level sooner."),
        keywords=("U squared", "all pairs"),
        layout=Layout.GROUPS,
        arguments=(*GROUPED_VALUES, METHOD, CONFIDENCE),
        for_pairs="friedman",
        compute=terpstra,
        sentence=_difference_sentence,
        outputs=(
            Output("U squared", lambda r: r.statistic),
            Output("Degrees of freedom", lambda r: r.degrees, Style.COUNT, detail=True),
            *_SIZES,
            Output("U squared, not corrected for ties", lambda r: r.uncorrected, detail=True),
            Output("Epsilon squared", lambda r: r.epsilon_squared),
            *interval_outputs("Epsilon squared", lambda r: r.epsilon_interval),
        ),
        listings=(SUMMARIES, COMPARISONS),
        checks=(*POOLED_CHECKS, follow_up_check(has_choice=False)),
        assumptions=(_INDEPENDENT,),
        source="Terpstra, 1954",
        plots=(Plot.GROUPS, Plot.NULL),
        example={"values": DOSES.pick()},
        functions=(
            Function(
                "TERPSTRA_U2",
                "Terpstra's U squared, corrected for ties.",
                GROUPED_VALUES,
                terpstra_u2,
                {"values": DOSES.pick()},
                91 / 15,
            ),
        ),
    ),
    ("TERPSTRA",),
    "Terpstra's test of several independent groups, from all pairwise U.",
    4 / 35,
)
