"""Declarations: two groups within batches, litters or centres."""

from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import ALTERNATIVE, CONFIDENCE, METHOD, TEST_OPTIONS, column, labels
from nonparam_core.catalog.checks import agreement_check
from nonparam_core.catalog.counts.shares import EVENT, odds_phrase
from nonparam_core.catalog.derive import SUMMARIES, interval_outputs, with_test_functions
from nonparam_core.catalog.examples.experiments import CLINICS, LITTERS
from nonparam_core.catalog.model import (
    Analysis,
    Check,
    Family,
    Layout,
    Listing,
    Output,
    Plot,
    Purpose,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.pooled import shows_direction
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.cells.values import listed
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.experiments.strata import MantelHaenszelResult, StratifiedResult, mantel_haenszel, stratified
from nonparam_core.methods.one_sample.quantiles import quantile

_Result = StratifiedResult | MantelHaenszelResult
_MOST_LISTED = 200
_GROUPS = labels("groups", "Groups", "Which of the two groups each row is in.", Purpose.TWO_GROUPS)
_STRATA = labels("strata", "Strata", "The batch, litter or centre of each row.", Purpose.STRATA)
_ASSUMPTIONS = (
    "Each row is another subject, and within a stratum the subjects are independent.",
    "One effect for all strata makes sense only if it goes the same way in each.",
)


def _within(result: _Result) -> str:
    return f"within each {result.layers.heading or 'stratum'}"


def _lone_check(result: _Result) -> Check:
    if not (lone := result.lone_strata):
        return Check("Strata", Status.FINE, "Every stratum holds both groups.")
    text = f"Only one group occurs in {listed(lone, 8)}. Such a stratum adds nothing to the test."
    return Check("Strata", Status.WARNING, text)


def _evenness_check(result: _Result) -> Check | None:
    if result.unevenness > 0.01:
        return None
    text = (
        f"The effect goes one way in some strata and the other way in others (p = {result.unevenness:.2g} for one "
        "common effect). Opposite effects cancel in this test, so look at each stratum."
    )
    return Check("Common effect", Status.WARNING, text)


def _size(result: StratifiedResult) -> str:
    x, y = result.data.names
    try:
        if not result.data.samples[0].grades and shows_direction(result.shift, result.statistic):
            limits = words.interval_phrase(lambda: result.shift_interval)
            return f"The typical difference, {x} minus {y}, is {words.number(result.shift)}{limits}."
    except ImpossibleError:
        pass
    chance = words.percent(result.superiority) + words.interval_phrase(lambda: result.interval, words.percent)
    return f"The chance that a value of {x} exceeds one of {y}, with ties counted half, is {chance}."


def _ranks_sentence(result: StratifiedResult) -> str:
    x, y = result.data.names
    finding = f"{x} tends to be {'higher' if words.points_up(result, result.statistic) else 'lower'} than {y}"
    sought = words.sought(result, f"{x} and {y} differ", finding)
    return words.verdict(result, f"{finding} {_within(result)}", f"{sought} {_within(result)}", _size(result))


def _rank_rows(result: StratifiedResult) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for one in result.strata[:_MOST_LISTED]:
        medians = [quantile(values, 0.5) if len(values) else None for values in (one.first, one.second)]
        chance = 0.5 + one.score / (2 * one.pairs) if one.pairs else None
        rows.append([one.name, len(one.first), len(one.second), *medians, chance])
    return rows


_STRATA_COUNT = Output[Any]("Strata", lambda r: len(r.layers.levels), Style.COUNT)
STRATIFIED = with_test_functions(
    Analysis[StratifiedResult](
        name="stratified",
        title="Van Elteren's stratified rank test",
        leaves=(
            Leaf(
                questions.DESIGN,
                30,
                "Two groups, measured in several batches, litters or centres",
                "The experiment was run on three days, and the days differ.",
            ),
            Leaf(
                questions.TWO_GROUPS,
                30,
                "No, but they come in batches, litters or centres",
                "Each litter has treated and untreated pups.",
                Picture.STRATA,
            ),
        ),
        family=Family.EXPERIMENTS,
        question="Do two groups differ, within batches, litters or centres?",
        why="It compares values only within their own stratum, so differences between the strata cancel.",
        runner_up=("factorial", "It also tests whether the effect differs between the strata, but is not exact."),
        keywords=("stratified Wilcoxon", "stratified Mann-Whitney", "strata", "blocked", "multicentre", "batch effect"),
        layout=Layout.DESIGN,
        arguments=(column("values", "Values", "The measurements."), _GROUPS, _STRATA, *TEST_OPTIONS),
        compute=stratified,
        sentence=_ranks_sentence,
        outputs=(
            Output("z", lambda r: r.statistic),
            Output("n, first group", lambda r: len(r.data.samples[0]), Style.COUNT),
            Output("n, second group", lambda r: len(r.data.samples[1]), Style.COUNT),
            _STRATA_COUNT,
            Output("P(X > Y)", lambda r: r.superiority),
            *interval_outputs("P(X > Y)", lambda r: r.interval),
            Output("Shift, first minus second", lambda r: r.shift),
            *interval_outputs("Shift", lambda r: r.shift_interval),
        ),
        listings=(
            Listing(
                "Each stratum",
                (
                    ("Stratum", Style.TEXT),
                    *((f"n, {which}", Style.COUNT) for which in ("first", "second")),
                    *((heading, Style.NUMBER) for heading in ("Median, first", "Median, second", "P(X > Y)")),
                ),
                _rank_rows,
            ),
            SUMMARIES,
        ),
        checks=(_lone_check, _evenness_check, agreement_check(0.5)),
        assumptions=_ASSUMPTIONS,
        source="van Elteren, 1960",
        plots=(Plot.STRATA, Plot.NULL),
        example={"values": LITTERS.pick("Gain"), "groups": LITTERS.pick("Feed"), "strata": LITTERS.pick("Litter")},
    ),
    ("STRATIFIED",),
    "Van Elteren's rank test for two groups within batches, litters or centres.",
    53 / 3500,
)


def _shares_sentence(result: MantelHaenszelResult) -> str:
    (x, y), outcome = map(result.groups.label, (0, 1)), result.data.samples[0].name
    share = f'he share of "{result.event}"' + (f" in {outcome}" if outcome != "outcome" else "")
    finding = f"{share} is {'higher' if words.points_up(result, result.lead) else 'lower'} for {x} than for {y}"
    sought = words.sought(result, f"{share} differs between {x} and {y}", finding)
    size = odds_phrase(result.odds_ratio).replace("The odds", "The common odds")
    return words.verdict(result, f"T{finding} {_within(result)}", f"t{sought} {_within(result)}", size)


def _count_rows(result: MantelHaenszelResult) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for at, table in enumerate(result.tables[:_MOST_LISTED].tolist()):
        rows.append([result.layers.label(at)])
        for events, others in table:
            rows[-1] += [events, events + others, events / (events + others) if events + others else None]
    return rows


def _pooling_check(result: MantelHaenszelResult) -> Check | None:
    first, second = (share.interval.estimate for share in result.shares)
    if not words.is_significant(result) or np.sign(first - second) != -np.sign(result.lead):
        return None
    text = (
        "With all strata thrown together, the shares point the other way. That happens when the groups are spread "
        "unevenly over the strata (Simpson's paradox), and is the reason to compare within them."
    )
    return Check("Pooled shares", Status.NOTE, text)


MANTEL_HAENSZEL = with_test_functions(
    Analysis[MantelHaenszelResult](
        name="mantel-haenszel",
        title="Mantel-Haenszel test",
        leaves=(
            Leaf(
                questions.DESIGN,
                40,
                "Yes or no for two groups, in several batches or centres",
                "Healed or not, with two dressings, in four clinics.",
            ),
            Leaf(
                questions.COUNTS,
                40,
                "Yes or no for two groups, in several batches or centres",
                "Healed or not, with two dressings, in four clinics.",
            ),
        ),
        family=Family.COUNTS,
        question="Do two shares differ, within batches or centres?",
        why="It compares the shares only within each stratum, and counts every table with the same totals.",
        runner_up=("fisher", "It throws the strata together, which can hide an effect or even reverse it."),
        keywords=("Cochran-Mantel-Haenszel", "CMH", "common odds ratio", "stratified", "Simpson's paradox"),
        layout=Layout.DESIGN,
        arguments=(
            replace(
                column("outcome", "Outcome", "Each subject's answer, such as yes or no."),
                categories=True,
                purpose=Purpose.EVENT,
            ),
            _GROUPS,
            _STRATA,
            replace(ALTERNATIVE, help="Greater (higher): the first group has the larger share of the event."),
            METHOD,
            CONFIDENCE,
            EVENT,
        ),
        compute=mantel_haenszel,
        sentence=_shares_sentence,
        outputs=(
            Output("n", lambda r: r.n, Style.COUNT),
            _STRATA_COUNT,
            Output("Event", lambda r: r.event, Style.TEXT),
            Output("Odds ratio", lambda r: r.odds_ratio.estimate),
            *interval_outputs("Odds ratio", lambda r: r.odds_ratio),
            Output("Mantel and Haenszel's odds ratio", lambda r: r.textbook_odds_ratio, detail=True),
            Output("Chi-squared", lambda r: r.statistic, detail=True),
        ),
        listings=(
            Listing(
                "Each stratum",
                (
                    ("Stratum", Style.TEXT),
                    *(
                        (f"{heading}, {which}", style)
                        for which in ("first", "second")
                        for heading, style in (("Events", Style.COUNT), ("n", Style.COUNT), ("Share", Style.PERCENT))
                    ),
                ),
                _count_rows,
            ),
        ),
        checks=(_lone_check, _evenness_check, _pooling_check, agreement_check(1)),
        assumptions=_ASSUMPTIONS,
        source="Mantel and Haenszel, 1959; Birch, 1964",
        plots=(Plot.STRATA_SHARES,),
        example={
            "outcome": CLINICS.pick("Healed"),
            "groups": CLINICS.pick("Dressing"),
            "strata": CLINICS.pick("Clinic"),
        },
    ),
    ("MANTEL_HAENSZEL",),
    "Exact Mantel-Haenszel test of two shares within batches or centres.",
    0.01541093744125,
    later=("event_is",),
)
