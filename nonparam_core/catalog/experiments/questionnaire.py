"""Declaration: the items of a questionnaire."""

from collections.abc import Iterable
from dataclasses import replace

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE
from nonparam_core.catalog.examples.experiments import COURSE
from nonparam_core.catalog.groups.follow_up import ADJUST
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Family,
    Kind,
    Layout,
    Listing,
    Output,
    Plot,
    Purpose,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.cells.values import counted, listed
from nonparam_core.methods.common.adjusting import ADJUSTMENT_NAMES
from nonparam_core.methods.experiments.questionnaire import ItemTest, Questionnaire, Tally, questionnaire


def _share(result: Questionnaire, tally: Tally) -> float:
    return tally.upper_share(result.confidence).estimate


def _described(result: Questionnaire, tally: Tally) -> str:
    return f'"{tally.item}" (median {words.median_grade(tally.answers)}; {words.percent(_share(result, tally))})'


def _difference(result: Questionnaire, test: ItemTest) -> str:
    if test.superiority is None:
        return f'"{test.item}"'
    return f'"{test.item}" ({result.items.groups[test.superiority.estimate < 0.5]} answers higher)'


def _groups_sentence(result: Questionnaire) -> str:
    groups, differing = result.items.groups, result.differing
    if not groups:
        return ""
    who = " and ".join(groups) if len(groups) == 2 else f"the {len(groups)} groups"
    level = f"at {words.percent(1 - result.confidence)} with {ADJUSTMENT_NAMES[result.adjust]} adjustment"
    if not differing:
        return f" The data do not show that {who} answer any item differently, {level}."
    which = listed([_difference(result, one) for one in differing], 3)
    return f" The answers of {who} differ for {counted(len(differing), 'item')}, {level}: {which}."


def _sentence(result: Questionnaire) -> str:
    upper = result.grades[(len(result.grades) + 1) // 2 :]
    above = f'"{upper[0]}"' + (" or higher" if len(upper) > 1 else "")
    low, high = (pick(result.totals, key=lambda one: _share(result, one)) for pick in (min, max))
    if len(result.totals) == 1:
        share = low.upper_share(result.confidence)
        text = (
            f'For "{low.item}" the median answer is {words.median_grade(low.answers)}, and '
            f"{words.percent(share.estimate)}{words.interval_phrase(lambda: share, words.percent)} answer {above}."
        )
    elif low is high:
        text = f"To each of the {len(result.totals):,} items, {words.percent(_share(result, low))} answer {above}."
    else:
        text = (
            f"Of the {len(result.totals):,} items, the answer is most often {above} for {_described(result, high)}, "
            f"and least often for {_described(result, low)}."
        )
    return text + _groups_sentence(result)


_IN_BRIEF = (
    ("n", Style.COUNT),
    ("Median", Style.TEXT),
    *((heading, Style.PERCENT) for heading in ("Above the middle", "Share, low", "Share, high")),
)


def _in_brief(result: Questionnaire, tally: Tally) -> list[Value]:
    median = words.median_grade(tally.answers, quoted=False)
    return [len(tally.answers), median, *tally.upper_share(result.confidence)[:3]]


def _columns(result: Questionnaire) -> list[tuple[str, Style]]:
    names = [(heading, Style.TEXT) for heading in (("Item", "Group") if result.items.groups else ("Item",))]
    return [*names, *_IN_BRIEF, *((grade, Style.COUNT) for grade in result.grades)]


def _total_rows(result: Questionnaire) -> list[list[Value]]:
    return [[one.item, *_in_brief(result, one)] for one in result.totals] if result.items.groups else []


def _answer_rows(result: Questionnaire) -> list[list[Value]]:
    return [
        [
            *((one.item, one.group) if result.items.groups else (one.item,)),
            *_in_brief(result, one),
            *one.counts.tolist(),
        ]
        for one in result.tallies
    ]


def _test_rows(result: Questionnaire) -> list[list[Value]]:
    return [
        [one.item, one.p.value, one.adjusted, one.p.basis, *(one.superiority or [None] * 3)[:3]] for one in result.tests
    ]


def _answers_per_item(tallies: Iterable[Tally]) -> str:
    sizes = [len(one.answers) for one in tallies]
    return " to ".join(f"{size:,}" for size in sorted({min(sizes, default=0), max(sizes, default=0)}))


def _for_paper(result: Questionnaire) -> tuple[str, str]:
    told = f"The number of answers to each item was {_answers_per_item(result.totals)}"
    if not result.items.groups:
        return "", f"{told}."
    sizes = (
        f"{group}, {_answers_per_item(one for one in result.tallies if one.group == group)}"
        for group in result.items.groups
    )
    told += f" ({'; '.join(sizes)})."
    if shown := result.differing or sorted(result.tests, key=lambda one: one.p.value)[:1]:
        pvalues = (f'{words.shown(one.adjusted, Style.P)} for "{one.item}"' for one in shown)
        told += f" The {'' if result.differing else 'smallest '}adjusted p-value was {'; '.join(pvalues)}."
    test = "Wilcoxon's rank-sum test" if len(result.items.groups) == 2 else "the Kruskal-Wallis test"
    adjustment = ADJUSTMENT_NAMES[result.adjust]
    return f"For each item the groups were compared by {test}, two-sided, with {adjustment} adjustment.", told


QUESTIONNAIRE = Analysis[Questionnaire](
    name="questionnaire",
    title="Questionnaire items (Likert scale)",
    leaves=(
        Leaf(
            questions.DESIGN,
            60,
            "A questionnaire, with answers on a scale",
            "From strongly disagree to strongly agree, for men and for women.",
        ),
    ),
    family=Family.EXPERIMENTS,
    question="How were the items answered, and do groups answer them differently?",
    why="It uses only the order of the answers, reports them in their own words, and allows for the number of items.",
    runner_up=("correlations", "It shows which items are answered alike by the same people."),
    keywords=("Likert", "survey", "rating scale", "ordinal answers", "diverging stacked bars"),
    layout=Layout.DESIGN,
    arguments=(
        Argument(
            "items",
            "Items",
            "A column for each item and a row for each person. The answers are words or numbers, all on one scale.",
            Kind.COLUMNS,
            required=True,
            purpose=Purpose.ITEMS,
        ),
        Argument(
            "groups", "Groups", "To compare groups: the group of each person.", Kind.LABELS, purpose=Purpose.GROUPS
        ),
        Argument(
            "points", "Points", "For answers from 1 upwards: the highest that could be given.", Kind.WHOLE, rare=True
        ),
        replace(ADJUST, help="How the p-values allow for the number of items."),
        CONFIDENCE,
    ),
    compute=questionnaire,
    sentence=_sentence,
    says_medians=True,
    outputs=(
        Output("Items", lambda r: len(r.totals), Style.COUNT),
        Output("People", lambda r: r.items.people, Style.COUNT),
        Output("Items that differ", lambda r: len(r.differing) if r.items.groups else None, Style.COUNT, if_any=True),
    ),
    listings=(
        Listing("All groups together", (("Item", Style.TEXT), *_IN_BRIEF), _total_rows),
        Listing("The answers", (), _answer_rows, columns_of=_columns),
        Listing(
            "Do the groups differ?",
            (
                ("Item", Style.TEXT),
                *((heading, Style.P) for heading in ("p-value", "Adjusted p-value")),
                ("p is", Style.TEXT),
                *((heading, Style.PERCENT) for heading in ("First group higher", "Low", "High")),
            ),
            _test_rows,
        ),
    ),
    assumptions=("Each row is another person.", "Each item is taken as it is worded: none is reversed."),
    source="Likert, 1932; Heiberger and Robbins, 2014",
    for_paper=_for_paper,
    plots=(Plot.ANSWERS,),
    example={"items": COURSE.pick("It was useful", "It was easy", "It was too long"), "groups": COURSE.pick("Class")},
    exports=("questionnaire",),
)
