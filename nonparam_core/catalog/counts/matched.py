"""Declarations: yes or no, asked of the same subjects two or more times."""

from dataclasses import replace
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALTERNATIVE, CONFIDENCE, METHOD
from nonparam_core.catalog.checks import agreement_check
from nonparam_core.catalog.counts.shares import EVENT, SHARES, share_range, two_shares
from nonparam_core.catalog.derive import interval_outputs, with_test_functions
from nonparam_core.catalog.examples.laboratory import SWABS
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Kind,
    Layout,
    Listing,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.methods.counts.matched import CochranResult, MatchedResult, McNemarResult, cochran_q, mcnemar

_OUTPUTS: tuple[Output[Any], ...] = (
    Output("n", lambda r: r.n, Style.COUNT),
    Output("Event", lambda r: r.event, Style.TEXT),
)
_INDEPENDENT = "Each row is one subject, and the subjects are independent of each other."


def _changing_check(result: MatchedResult) -> Check:
    text = f"The answers differ for {result.changing:,} of the {result.n:,} subjects. Only these bear on the p-value."
    return Check("Changes", Status.FINE, text)


def _mcnemar_sentence(result: McNemarResult) -> str:
    (x, y), share = result.data.names, f'he share of "{result.event}"'
    way = "higher" if words.points_up(result, result.first_only - result.second_only) else "lower"
    finding = f"{share} is {way} for {x} than for {y}"
    sought = words.sought(result, f"{share} differs between {x} and {y}", finding)
    size = two_shares(result.shares[0], result.shares[1], result.difference)
    return words.verdict(result, f"T{finding}", f"t{sought}", size)


MCNEMAR = with_test_functions(
    Analysis[McNemarResult](
        name="mcnemar",
        title="McNemar's test",
        leaves=(
            Leaf(
                questions.COUNTS,
                20,
                "Yes or no, twice for the same subjects",
                "Each swab is tested by PCR and by culture.",
                Picture.PAIRS,
            ),
        ),
        family=Family.COUNTS,
        question="Is the share of yes the same on two occasions, or by two tests?",
        why="It looks only at the subjects whose two answers differ, so differences between subjects cancel.",
        runner_up=("fisher", "Take it if the two groups are different subjects."),
        keywords=("paired proportions", "before after", "discordant", "matched", "yes no", "binary"),
        layout=Layout.PAIRED,
        arguments=(
            Argument(
                "x",
                "First answers",
                "Each subject's first answer; or the first column of a 2 by 2 table of counts.",
                Kind.COLUMN,
                required=True,
                categories=True,
            ),
            Argument(
                "y",
                "Second answers",
                "The second answer, row by row beside the first; or the table's second column.",
                Kind.COLUMN,
                required=True,
                categories=True,
            ),
            replace(ALTERNATIVE, help="Greater (higher): the event is more frequent among the first answers."),
            METHOD,
            CONFIDENCE,
            EVENT,
        ),
        compute=mcnemar,
        sentence=_mcnemar_sentence,
        outputs=(
            *_OUTPUTS,
            Output("Event both times", lambda r: r.both, Style.COUNT),
            Output("Event only the first time", lambda r: r.first_only, Style.COUNT),
            Output("Event only the second time", lambda r: r.second_only, Style.COUNT),
            Output("Difference in shares", lambda r: r.difference.estimate, Style.PERCENT),
            *interval_outputs("Difference in shares", lambda r: r.difference, Style.PERCENT),
            Output("Odds ratio", lambda r: r.odds_ratio.estimate),
            *interval_outputs("Odds ratio", lambda r: r.odds_ratio),
        ),
        listings=(SHARES,),
        checks=(_changing_check, agreement_check()),
        assumptions=(_INDEPENDENT,),
        source="McNemar, 1947",
        plots=(Plot.SHARES,),
        example={"x": SWABS.pick("PCR"), "y": SWABS.pick("Culture")},
    ),
    ("MCNEMAR",),
    "McNemar's test for yes or no, twice on the same subjects.",
    2 * (1 + 9) / 2**9,
    later=("event_is",),
)


def _cochran_sentence(result: CochranResult) -> str:
    finding = f'he share of "{result.event}" differs between the {len(result.shares)} treatments'
    return words.verdict(result, f"T{finding}", f"t{finding}", share_range(list(result.shares), "It"))


_PAIRS: Listing[CochranResult] = Listing(
    "Pair by pair (McNemar's test, adjusted by Holm's method)",
    (
        ("First", Style.TEXT),
        ("Second", Style.TEXT),
        *((heading, Style.PERCENT) for heading in ("Difference", "Low", "High")),
        ("p-value", Style.P),
        ("Adjusted p-value", Style.P),
    ),
    lambda result: [[*pair[:2], *pair.difference[:3], *pair[3:]] for pair in result.pairs],
)

COCHRAN_Q = with_test_functions(
    Analysis[CochranResult](
        name="cochran-q",
        title="Cochran's Q test",
        leaves=(
            Leaf(
                questions.COUNTS,
                30,
                "Yes or no, three or more times for the same subjects",
                "Each swab goes through three tests.",
                Picture.BLOCKS,
            ),
        ),
        family=Family.COUNTS,
        question="Is the share of yes the same under several treatments of the same subjects?",
        why="It compares the treatments within each subject, so differences between subjects cancel.",
        runner_up=("friedman", "Take it for grades or measurements."),
        keywords=("repeated proportions", "matched", "yes no", "binary", "pass fail"),
        layout=Layout.BLOCKS,
        arguments=(
            Argument(
                "table",
                "Answers",
                "A row per subject and a column per treatment, with two answers such as yes and no.",
                Kind.COLUMNS,
                required=True,
                categories=True,
            ),
            METHOD,
            CONFIDENCE,
            EVENT,
        ),
        compute=cochran_q,
        sentence=_cochran_sentence,
        outputs=(
            Output("Q", lambda r: r.statistic),
            Output("Degrees of freedom", lambda r: len(r.shares) - 1, Style.COUNT),
            *_OUTPUTS,
        ),
        listings=(SHARES, _PAIRS),
        checks=(_changing_check,),
        assumptions=(_INDEPENDENT,),
        source="Cochran, 1950",
        plots=(Plot.SHARES,),
        example={"table": SWABS.pick()},
    ),
    ("COCHRAN_Q",),
    "Cochran's Q test for yes or no, several times on the same subjects.",
    502 / 177147,
    later=("event_is",),
)
