"""Declarations: several treatments ranked within blocks."""

from dataclasses import replace
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, METHOD, TABLE, TEST_OPTIONS
from nonparam_core.catalog.checks import agreement_check
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, with_test_functions
from nonparam_core.catalog.examples.ranks import RABBITS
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
from nonparam_core.catalog.model import (
    Analysis,
    Check,
    Family,
    Function,
    Layout,
    Limits,
    Listing,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.pooled import beyond_limits, highest_and_lowest
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.methods.groups.block_pairs import BLOCK_PROCEDURES, friedman_posthoc
from nonparam_core.methods.groups.blocks import (
    FRIEDMAN_METHODS,
    FriedmanResult,
    PageResult,
    RankingsResult,
    consensus_ranks,
    friedman,
    kendall_w,
    page,
)

_HOURS = {"table": RABBITS.pick()}
_INDEPENDENT = "The rows are independent of each other: no judge saw another's ranking."
_PROCEDURE = procedure(
    "The test for each pair. The first two are exact; Nemenyi's needs no adjustment.", BLOCK_PROCEDURES
)
_CURVES = ("Beta curve", "Fisher's z", "Chi-squared curve")
_METHOD = replace(METHOD, choices=FRIEDMAN_METHODS, wording=METHOD.wording and (*METHOD.wording, *_CURVES))
_SIZES: tuple[Output[Any], ...] = (
    Output("Blocks (rows)", lambda r: r.ranks.shape[0], Style.COUNT),
    Output("Treatments (columns)", lambda r: r.ranks.shape[1], Style.COUNT),
)
_STANDINGS: Listing[Any] = Listing(
    "The consensus order (1 is the lowest)",
    (
        ("Treatment", Style.TEXT),
        ("Rank total", Style.NUMBER),
        ("Mean rank", Style.NUMBER),
        ("Consensus rank", Style.NUMBER),
    ),
    lambda result: result.standings,
)


def _ties_check(result: RankingsResult) -> Check:
    if not result.tied_rows:
        return Check("Ties", Status.FINE, "No row holds tied values.")
    rows = "1 row holds" if result.tied_rows == 1 else f"{result.tied_rows:,} rows hold"
    return Check("Ties", Status.FINE, f"{rows} tied values; the p-value allows for that.")


def _limits_check(result: RankingsResult) -> Check | None:
    if not result.data.has_limits:
        return None
    text = (
        f"{beyond_limits(result.data)}. Two values of a row count as ordered only when their order is certain. "
        "The p-value assumes that the limits have nothing to do with the column"
    )
    if result.limits_differ:
        return Check(
            "Detection limits",
            Status.WARNING,
            f"{text}, but they clearly do, which can pass for an effect. The sign test of two columns allows for that.",
            line="The detection limits differ between the columns, which can pass for an effect.",
        )
    return Check("Detection limits", Status.NOTE, f"{text}; the data do not contradict it.")


def _friedman_sentence(result: FriedmanResult) -> str:
    ends = highest_and_lowest(result.data.names, [standing.rank_total for standing in result.standings])
    size = f"Kendall's W is {words.short(result.w)}, where 1 is full agreement."
    finding = f"The rows agree on an order, in which {ends}"
    return words.verdict(result, finding, "the rows agree on an order of the columns", size + differing_pairs(result))


FRIEDMAN = with_test_functions(
    Analysis[FriedmanResult](
        name="friedman",
        title="Friedman's test and Kendall's W",
        leaves=(
            Leaf(
                questions.SEVERAL_BLOCKS,
                10,
                "No, any column may stand out",
                "Three methods tried on each sample.",
                usual=True,
            ),
            Leaf(
                questions.JUDGES,
                20,
                "Three or more judges, with a row each",
                "Five tasters rank four wines.",
                Picture.JUDGES,
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.GROUPS,
        question="Do the judges agree, or do treatments differ within the same subjects?",
        why="It ranks within each row, so strict and lenient judges, or high and low subjects, count alike.",
        runner_up=("page", "If the columns have a natural order, it finds a steady rise or fall much sooner."),
        keywords=("m rankings", "concordance", "repeated measures", "blocks", "agreement", "Nemenyi"),
        layout=Layout.BLOCKS,
        arguments=(
            TABLE,
            _METHOD,
            CONFIDENCE,
            _PROCEDURE,
            ADJUST,
            CONTROL,
        ),
        compute=friedman,
        sentence=_friedman_sentence,
        outputs=(
            Output("Chi-squared", lambda r: r.statistic),
            Output("S", lambda r: r.s, detail=True),
            *_SIZES,
            Output("Kendall's W", lambda r: r.w),
            *interval_outputs("W", lambda r: r.interval),
            Output("p by chi-squared", lambda r: r.chi_squared_pvalue, Style.P, detail=True),
            Output("p by beta or z", lambda r: r.curve_pvalue(corrected=True), Style.P, detail=True),
            Output("p by beta or z, uncorrected", lambda r: r.curve_pvalue(corrected=False), Style.P, detail=True),
        ),
        listings=(_STANDINGS, SUMMARIES, COMPARISONS, LETTERS),
        checks=(_ties_check, _limits_check, follow_up_check()),
        assumptions=(_INDEPENDENT, "Agreement does not show that the order is right."),
        source="Friedman, 1937; Kendall and Babington Smith, 1939",
        featured=5,
        plots=(Plot.RANK_PROFILES, Plot.NULL),
        example=_HOURS,
        functions=(
            Function(
                "KENDALL_W",
                "Kendall's coefficient of concordance, from 0 to 1.",
                (TABLE,),
                kendall_w,
                _HOURS,
                0.78813559322,
            ),
            Function(
                "CONSENSUS_RANKS",
                "The order of the columns that the rows agree on; 1 is the lowest.",
                (TABLE,),
                under_headings(_STANDINGS, consensus_ranks),
                _HOURS,
                23.5,
                (1, 1),
            ),
            Function(
                "FRIEDMAN_POSTHOC",
                "Every pair of treatments, or each against a control, with adjusted p-values.",
                (TABLE, _PROCEDURE, ADJUST, CONTROL),
                under_headings(COMPARISONS, friedman_posthoc),
                _HOURS,
                2 / 64,
                (1, 4),
            ),
        ),
    ),
    ("FRIEDMAN",),
    "Friedman's test of several treatments within blocks (m rankings).",
    265 / 995328,
    beyond=("procedure", "adjust", "control"),
)


def _page_sentence(result: PageResult) -> str:
    span = f"from {result.data.names[0]} to {result.data.names[-1]}"
    finding = f"the values tend to {'rise' if words.points_up(result, result.score) else 'fall'} {span}"
    limits = words.interval_phrase(lambda: result.interval, words.short)
    size = f"A row's rank correlation with that order is {words.short(result.mean_rho)} on average{limits}."
    return words.verdict(result, "T" + finding[1:], words.sought(result, f"there is a trend {span}", finding), size)


PAGE = with_test_functions(
    Analysis[PageResult](
        name="page",
        title="Page's trend test",
        leaves=(
            Leaf(
                questions.SEVERAL_BLOCKS,
                20,
                "Yes, a rise or fall from column to column",
                "Each batch after one, two and three months.",
            ),
            Leaf(
                questions.TREND,
                30,
                "The same items at each of a few stages",
                "Six wells, each sampled every spring.",
                Picture.BLOCKS,
            ),
            Leaf(
                questions.JUDGES,
                30,
                "Several judges, to compare with a known order",
                "Can the panel sort the wines from youngest to oldest?",
                Picture.JUDGES,
            ),
        ),
        limits=Limits.TOGETHER,
        family=Family.GROUPS,
        question="Do the values rise or fall over ordered treatments, within the same subjects?",
        why="It uses the order of the columns, so it finds a steady trend with fewer rows than Friedman's test.",
        runner_up=("friedman", "It ignores the order, and so also finds a rise that is followed by a fall."),
        keywords=("L test", "repeated measures", "ordered alternatives"),
        layout=Layout.BLOCKS,
        arguments=(TABLE, *TEST_OPTIONS),
        is_ordered=True,
        compute=page,
        sentence=_page_sentence,
        outputs=(
            Output("L", lambda r: r.statistic),
            *_SIZES,
            Output("Mean rho", lambda r: r.mean_rho),
            *interval_outputs("Mean rho", lambda r: r.interval),
        ),
        listings=(_STANDINGS, SUMMARIES),
        checks=(_ties_check, _limits_check, agreement_check()),
        assumptions=(_INDEPENDENT, "The order of the columns was fixed before the data were seen."),
        source="Page, 1963",
        plots=(Plot.RANK_PROFILES, Plot.NULL),
        example=_HOURS,
    ),
    ("PAGE",),
    "Page's test for a trend from the first column to the last, within blocks.",
    4682585 / 23887872,
)
