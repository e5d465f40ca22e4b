"""Declarations: the answers of separate groups."""

from dataclasses import replace

import numpy as np

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALTERNATIVE, CONFIDENCE, METHOD, choice
from nonparam_core.catalog.checks import disagreement
from nonparam_core.catalog.counts.shares import EVENT, SHARES, odds_phrase, share_range, two_shares
from nonparam_core.catalog.derive import interval_outputs, with_test_functions
from nonparam_core.catalog.examples.laboratory import SEALS
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Fix,
    Kind,
    Layout,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.cells.labels import cell_key
from nonparam_core.methods.counts.independent import FisherResult, fisher_exact
from nonparam_core.tables.categories import polarity
from nonparam_core.tables.crosstab import ANSWERS, LAYOUTS

_TABLE = Argument(
    "table",
    "Counts or answers",
    "Counts, with a row per group and a column per answer; or two columns with each subject's group and answer.",
    Kind.COLUMNS,
    required=True,
    categories=True,
)
_LAYOUT = replace(
    choice(
        "layout",
        "The columns hold",
        "Counts, a row of answers per subject, or a column for each of the groups.",
        LAYOUTS,
    ),
    wording=("Whatever they look like", "Counts, and no totals", "A group and an answer in each row", "A group each"),
    rare=True,
)
_DIRECTION = replace(
    ALTERNATIVE, help="Greater (higher): the first group has the larger share of the event. For 2 by 2."
)


def _sentence(result: FisherResult) -> str:
    table = result.table
    groups = [
        f"{table.titles[0]} = {name}" if table.titles[0] and _needs_title(name) else name for name in table.groups
    ]
    of = f" in {table.titles[1]}" if table.titles[1] else ""
    if not result.margins.is_fourfold:
        what = f"the shares of the answers{of}" if len(table.answers) > 2 else f'the share of "{result.event}"{of}'
        finding = f"{what} differ{'s' if len(table.answers) == 2 else ''} between the {len(groups):,} groups"
        spreads = np.ptp(table.counts / table.counts.sum(axis=1, keepdims=True), axis=0)
        widest = table.answers[int(spreads.argmax()) if len(spreads) > 2 else 0]
        subject = f'The share of "{widest}"' if len(spreads) > 2 else "It"
        size = share_range([share for share in result.shares if share.answer == widest], subject)
        return words.verdict(result, finding[0].upper() + finding[1:], finding, size)
    way = "higher" if words.points_up(result, result.difference.estimate) else "lower"
    share = f'he share of "{result.event}"{of}'
    finding = f"{share} is {way} for {groups[0]} than for {groups[1]}"
    sought = words.sought(result, f"{share} differs between {groups[0]} and {groups[1]}", finding)
    size = f"{two_shares(result.shares[0], result.shares[1], result.difference)} {odds_phrase(result.odds_ratio)}"
    return words.verdict(result, f"T{finding}", f"t{sought}", size)


def _needs_title(label: str) -> bool:
    """A group that is called "yes" or "2" says little without its heading."""
    return polarity(label) is not None or isinstance(cell_key(label), float)


def _layout_check(result: FisherResult) -> Check | None:
    if not result.table.may_be_answers:
        return None
    text = (
        f"The {len(result.table.groups):,} rows were read as counts, but look like codes for each subject's group and "
        f'answer. If they are, give the layout "{ANSWERS}".'
    )
    return Check("Layout", Status.WARNING, text, Fix("Read each row as one subject", {"layout": ANSWERS}))


def _expected_check(result: FisherResult) -> Check | None:
    least = float(result.margins.expected.min())
    if result.p.basis != "approximate" or least >= 5:
        return None
    text = f"A cell expects only {least:.2g}, and the approximation is poor under 5."
    return Check("Expected counts", Status.WARNING, text, Fix("Use the exact p-value", {"method": "auto"}))


def _interval_check(result: FisherResult) -> Check | None:
    if not result.margins.is_fourfold:
        return None
    shown = {
        not result.odds_ratio.low <= 1 <= result.odds_ratio.high,
        result.difference.low * result.difference.high > 0,
    }
    if shown == {words.is_significant(result)}:
        return None
    return disagreement("The intervals follow other rules than the test")


def _fourfold(*outputs: Output[FisherResult]) -> tuple[Output[FisherResult], ...]:
    return tuple(replace(output, if_any=True) for output in outputs)


FISHER = with_test_functions(
    Analysis[FisherResult](
        name="fisher",
        title="Fisher's exact test",
        leaves=(
            Leaf(
                questions.COUNTS,
                10,
                "The answers of separate groups",
                "9 of 20 seals of one make leak, and 2 of 20 of another.",
                Picture.COUNTED,
                usual=True,
            ),
        ),
        family=Family.COUNTS,
        question="Do the shares of the answers differ between groups?",
        why="It counts every table with the same totals, so it holds however small the counts are.",
        runner_up=("mcnemar", "Take it if the same subjects answer twice."),
        keywords=("contingency table", "chi-squared", "chi-square", "crosstab", "proportions", "odds ratio", "2x2"),
        layout=Layout.PAIRED,
        arguments=(_TABLE, _DIRECTION, METHOD, CONFIDENCE, EVENT, _LAYOUT),
        compute=fisher_exact,
        sentence=_sentence,
        outputs=(
            Output("n", lambda r: r.n, Style.COUNT),
            Output("Event", lambda r: r.event, Style.TEXT),
            *_fourfold(
                Output("Odds ratio", lambda r: r.odds_ratio.estimate),
                *interval_outputs("Odds ratio", lambda r: r.odds_ratio),
                Output("Difference in shares", lambda r: r.difference.estimate, Style.PERCENT),
                *interval_outputs("Difference in shares", lambda r: r.difference, Style.PERCENT),
            ),
            Output("Chi-squared", lambda r: r.statistic, detail=True),
            Output("Cramér's V", lambda r: r.cramers_v),
        ),
        listings=(SHARES,),
        checks=(_layout_check, _expected_check, _interval_check),
        assumptions=("Each subject is counted once, and the subjects are independent of each other.",),
        source="Fisher, 1935; Freeman and Halton, 1951",
        plots=(Plot.SHARES,),
        example={"table": SEALS.pick()},
    ),
    ("FISHER_EXACT",),
    "Fisher's exact test for a table of counts of any size, or two columns of categories.",
    0.0309503051438535,
    later=("event_is", "layout"),
)
