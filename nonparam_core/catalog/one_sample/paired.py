"""Declarations: pairs, or one sample against a number."""

from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import TEST_OPTIONS, column
from nonparam_core.catalog.checks import agreement_check
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, with_test_functions
from nonparam_core.catalog.examples.ranks import FILTERS
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Kind,
    Layout,
    Limits,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.pooled import Z_AND_R, beyond_limits, shows_direction
from nonparam_core.catalog.questions import Leaf
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.shifts import has_ties
from nonparam_core.methods.one_sample.paired import PairedResult, SignedRankResult, SignResult, sign, signed_rank

_PAIRS = (
    column("x", "Values", "The measurements, or the first of each pair."),
    Argument(
        "y",
        "Compared with",
        "The second of each pair, or one number to test against (0 if left out).",
        Kind.COLUMN_OR_NUMBER,
    ),
)
_FILTERED = {"x": FILTERS.pick("Before"), "y": FILTERS.pick("After")}
_INDEPENDENT = "The rows are independent of each other."
_COUNTS: tuple[Output[Any], ...] = (
    Output("n without zeros", lambda r: r.n, Style.COUNT),
    Output("Zero differences", lambda r: r.zeros, Style.COUNT),
)


def _has_telling_estimate(result: SignResult | SignedRankResult) -> bool:
    try:
        return not result.data.samples[0].grades and shows_direction(result.estimate, result.lead)
    except ImpossibleError:
        return False


def _paired_sentence(result: SignResult | SignedRankResult, measure: str) -> str:
    x = result.data.names[0]
    y = result.data.names[1] if result.reference is None else words.number(result.reference)
    finding = f"{x} tends to be {'higher' if words.points_up(result, result.lead) else 'lower'} than {y}"
    if _has_telling_estimate(result):
        size = f"The {measure} difference, {x} minus {y}, is {words.number(result.estimate)}"
        size += words.interval_phrase(lambda: result.interval) + "."
    else:
        rows = counted(len(result.signs), "pair" if result.reference is None else "value")
        size = f"Of the {rows}, {x} is higher in {result.positive:,} and lower in {result.negative:,}."
    return words.verdict(result, finding, words.sought(result, f"{x} differs from {y}", finding), size)


def _zeros_check(result: PairedResult) -> Check:
    if not (zeros := result.zeros - len(result.unknown_rows)):
        return Check("Zeros", Status.FINE, "No difference is zero.")
    text = (
        f"{zeros:,} of the {len(result.differences):,} differences {'is' if zeros == 1 else 'are'} zero: "
        "left out of the p-value, and kept in the estimate."
    )
    return Check("Zeros", Status.WARNING if zeros > result.n else Status.NOTE, text)


def _limits_check(result: PairedResult) -> Check | None:
    if not result.data.has_limits:
        return None
    text, rows = beyond_limits(result.data), [str(row) for row in result.unknown_rows]
    if not rows:
        return Check("Detection limits", Status.NOTE, f"{text}, but the sign of every difference is certain.")
    text += (
        f". The order is unknown in row{'s' if len(rows) > 1 else ''} {listed(rows, 10)}; "
        "such a pair counts as a zero difference, and is left out of the p-value."
    )
    line = "Detection limits leave most pairs without an order, and those were left out."
    return Check("Detection limits", Status.WARNING if len(rows) > result.n else Status.NOTE, text, line=line)


def _tied_differences_check(result: SignedRankResult) -> Check:
    if has_ties(abs(result.differences[result.differences != 0])):
        return Check("Ties", Status.FINE, "Some differences are equally large; the p-value allows for that.")
    return Check("Ties", Status.FINE, "No differences are tied.")


SIGNED_RANK = with_test_functions(
    Analysis[SignedRankResult](
        name="signed-rank",
        title="Wilcoxon's signed-rank test",
        leaves=(
            Leaf(
                questions.TWO_PAIRED, 10, "Yes, they are measured amounts", "Milligrams before and after.", usual=True
            ),
            Leaf(questions.TARGET, 10, "Yes, about evenly", "Fill weights around 500 g.", options={"y": 0}),
        ),
        family=Family.PAIRS,
        question="Do paired measurements differ, or does a sample differ from a target?",
        why="It looks at the difference within each pair, so differences between the items cancel.",
        runner_up=("sign", "It only counts the directions: it needs no symmetry, but more pairs."),
        keywords=("paired", "matched", "before after", "one-sample", "t test"),
        layout=Layout.PAIRED,
        arguments=(*_PAIRS, *TEST_OPTIONS),
        compute=signed_rank,
        sentence=lambda r: _paired_sentence(r, "typical"),
        outputs=(
            Output("Sum of positive ranks", lambda r: r.statistic),
            *_COUNTS,
            Output("Pseudo-median difference", lambda r: r.estimate),
            *interval_outputs("Difference", lambda r: r.interval),
            Output("Rank-biserial correlation", lambda r: r.rank_biserial),
        ),
        later_outputs=Z_AND_R,
        listings=(SUMMARIES,),
        checks=(_zeros_check, _tied_differences_check, agreement_check()),
        assumptions=(
            _INDEPENDENT,
            "The differences lie symmetrically around their centre, and their sizes can be compared.",
        ),
        source="Wilcoxon, 1945",
        plots=(Plot.PAIRED_LINES, Plot.NULL),
        example=_FILTERED,
    ),
    ("SIGNED_RANK",),
    "Wilcoxon's signed-rank test for pairs, or for one sample against a number.",
    9 / 512,
)

SIGN = with_test_functions(
    Analysis[SignResult](
        name="sign",
        title="Sign test",
        leaves=(
            Leaf(
                questions.TWO_PAIRED,
                20,
                "No, only better or worse counts",
                "Scores from 1 to 5, whose steps need not be equal.",
            ),
            Leaf(
                questions.TARGET,
                20,
                "No, or I do not know",
                "Concentrations with a few very high ones.",
                options={"y": 0},
            ),
        ),
        limits=Limits.SIGNED,
        family=Family.PAIRS,
        question="Do the differences go one way more often than the other?",
        why="It only counts which of each pair is higher, so it suits grades and lopsided differences.",
        runner_up=("signed-rank", "It also weighs the sizes of the differences, and so needs fewer pairs."),
        keywords=("paired", "binomial", "one-sample", "median"),
        layout=Layout.PAIRED,
        arguments=(*_PAIRS, *TEST_OPTIONS),
        compute=sign,
        sentence=lambda r: _paired_sentence(r, "median"),
        outputs=(
            Output("Positive differences", lambda r: r.positive, Style.COUNT),
            Output("Negative differences", lambda r: r.negative, Style.COUNT),
            *_COUNTS,
            Output("Median difference", lambda r: r.estimate),
            *interval_outputs("Difference", lambda r: r.interval),
            Output("Share positive", lambda r: r.positive_share.estimate, Style.PERCENT),
            *interval_outputs("Share positive", lambda r: r.positive_share, Style.PERCENT),
        ),
        listings=(SUMMARIES,),
        checks=(_zeros_check, _limits_check, agreement_check()),
        assumptions=(_INDEPENDENT,),
        source="Arbuthnot, 1710; Dixon and Mood, 1946",
        plots=(Plot.PAIRED_LINES, Plot.NULL),
        example=_FILTERED,
    ),
    ("SIGN",),
    "Sign test for pairs, or for one sample against a number.",
    112 / 1024,
)
