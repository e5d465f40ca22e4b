"""Declaration: two factors, and groups followed over time."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE
from nonparam_core.catalog.checks import disagreement
from nonparam_core.catalog.derive import labelled_table
from nonparam_core.catalog.examples.experiments import KNOCKOUTS
from nonparam_core.catalog.groups.follow_up import ADJUST
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Argument,
    Check,
    Family,
    Function,
    Kind,
    Layout,
    Listing,
    Output,
    Overview,
    Plot,
    Purpose,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.pooled import highest_and_lowest
from nonparam_core.catalog.questions import Leaf, Picture
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.experiments.factorial import FactorialResult, factorial
from nonparam_core.methods.one_sample.quantiles import sample_interval

_FEW_PER_CELL = 6
_MOST_NAMED = 3
_MANY_MISSING = 0.1
_MEANING = (
    "A rank interaction means that one factor moves values through the overall order differently at each level of "
    "the other, not that their effects fail to add in your units."
)
_ARGUMENTS = (
    Argument(
        "values",
        "Values",
        "One column of measurements; or a column for each combination; or one for each time, with a row per subject.",
        Kind.COLUMNS,
        required=True,
    ),
    Argument(
        "a",
        "First factor (group)",
        "Such as the genotype: a label beside each row, or with a column per combination a label for each column.",
        Kind.LABELS,
        required=True,
        purpose=Purpose.FACTOR,
    ),
    Argument(
        "b",
        "Second factor (or time)",
        "Such as the treatment or the visit, given like the first. Leave it out if the columns are the times.",
        Kind.LABELS,
        purpose=Purpose.FACTOR,
    ),
    Argument(
        "subjects",
        "Subjects",
        "If each subject was measured at several times: whose value each row is.",
        Kind.LABELS,
        purpose=Purpose.SUBJECTS,
    ),
)
_EXAMPLE = {"values": KNOCKOUTS.pick("Enzyme"), "a": KNOCKOUTS.pick("Genotype"), "b": KNOCKOUTS.pick("Activity")}
_EFFECTS = ("First factor", "Second factor", "Interaction")


def _factor_name(result: FactorialResult, which: int) -> str:
    factor = result.design.factors[which]
    if factor.heading or result.subjects:
        return factor.heading or ("the group", "time")[which]
    return f"the {('first', 'second')[which]} factor"


def _is_shown(result: FactorialResult, pvalue: float) -> bool:
    return pvalue <= (1 - result.confidence) * (1 + 1e-12)


def _p_phrase(result: FactorialResult, which: int) -> str:
    return f"approximate {words.p_equals(result.effects[which].p, 1 - result.confidence)}"


def _main_effect(result: FactorialResult, which: int) -> str:
    factor, chances = result.design.factors[which], result.chances[which]
    names, subject = list(map(factor.label, range(len(chances)))), result.data.measured or "the value"
    finding = f"{subject} depends on {_factor_name(result, which)}"
    if not _is_shown(result, result.pvalues[which]):
        levels = "" if factor.heading else f": {listed(names, 4)}"
        return f"The data do not show that {finding}{levels} ({_p_phrase(result, which)})."
    if len(names) > 2:
        size = highest_and_lowest(names, [round(one.estimate, 12) for one in chances])
    else:
        top = int(chances[1].estimate > 0.5)
        share = words.percent(chances[top].estimate) + words.interval_phrase(lambda: chances[top], words.percent)
        size = f"{names[top]} is higher than {names[1 - top]} with a chance of {share}"
    return f"{finding if result.data.measured else 'T' + finding[1:]} ({_p_phrase(result, which)}): {size}."


def _within_levels(result: FactorialResult) -> str:
    try:
        every = result.comparisons
    except ImpossibleError:
        return ""
    if not (shown := [one for one in every if _is_shown(result, one.adjusted.value)]):
        return " Within single levels, no pair is shown to differ."
    if len(shown) > _MOST_NAMED:
        return f" Within single levels, {len(shown)} of the {len(every)} pairs differ."
    said = [
        f"for {one.within}, {one.first} is {'higher' if one.lead > 0 else 'lower'} than {one.second}" for one in shown
    ]
    return f" Within single levels: {'; '.join(said)}."


def _sentence(result: FactorialResult) -> str:
    main = f"{_main_effect(result, 0)} {_main_effect(result, 1)}"
    follow_up = _within_levels(result) if _is_shown(result, min(result.pvalues)) else ""
    if _is_shown(result, result.pvalues[2]):
        return f"{main} The two interact ({_p_phrase(result, 2)}), so read each within the other. {_MEANING}{follow_up}"
    return f"{main} They are not shown to interact ({_p_phrase(result, 2)}), which does not rule it out.{follow_up}"


def _meaning_check(result: FactorialResult) -> Check | None:
    return None if _is_shown(result, result.pvalues[2]) else Check("Interaction", Status.NOTE, _MEANING)


def _interval_check(result: FactorialResult) -> Check | None:
    for chances, pvalue in zip(result.chances, result.pvalues, strict=False):
        if len(chances) == 2 and _is_shown(result, pvalue) and chances[0].low <= 0.5 <= chances[0].high:
            return disagreement("The interval of a main effect is more cautious than its test")
    return None


def _size_check(result: FactorialResult) -> Check:
    fewest = min(result.data.samples, key=len)
    if len(fewest) >= _FEW_PER_CELL:
        return Check("Sample size", Status.FINE, f"Every combination has at least {_FEW_PER_CELL} values.")
    text = (
        f"{fewest.name} has only {len(fewest)} values. With fewer than {_FEW_PER_CELL} in a combination the p-values "
        "are rough: at a level of 5%, false alarms can be as rare as 1% or as frequent as 10%."
    )
    return Check("Sample size", Status.WARNING, text)


def _spread_check(result: FactorialResult) -> Check:
    if not (ends := result.uneven_spreads):
        return Check("Spread", Status.FINE, "The combinations do not clearly differ in spread.")
    text = (
        f"{ends[0]} scatters far more than {ends[1]}. With unequal spreads false alarms can reach 10% at a level of "
        "5%, so distrust a p-value that is only just significant."
    )
    return Check("Spread", Status.WARNING, text)


def _visits_check(result: FactorialResult) -> Check | None:
    if not result.subjects:
        return None
    planned = result.subjects * len(result.design.b.levels)
    if not (missing := planned - result.n):
        return Check("Visits", Status.FINE, f"Each of the {result.subjects:,} subjects was measured at every time.")
    text = (
        f"Of the {planned:,} visits of {result.subjects:,} subjects, {missing:,} {'is' if missing == 1 else 'are'} "
        "missing. All others are used. That is fair if they are missing by chance, but not if subjects dropped out "
        "because they did badly, or well."
    )
    return Check("Visits", Status.WARNING if missing > _MANY_MISSING * planned else Status.NOTE, text)


def _follow_up_check(result: FactorialResult) -> Check | None:
    try:
        every = result.comparisons
    except ImpossibleError:
        return None
    blind = [
        _factor_name(result, which)
        for which in (0, 1)
        if not _is_shown(
            result, min(min(one.best_adjusted, one.adjusted.value) for one in every if one.factor == which)
        )
    ]
    if not blind or not _is_shown(result, min(result.pvalues)):
        return None
    text = (
        f"With so few values, the exact tests of {' and of '.join(blind)} within single levels cannot reach "
        f"{words.percent(1 - result.confidence)} after the adjustment, however far apart two levels lay."
    )
    return Check("Within levels", Status.NOTE, text, aside=text)


def _effect_rows(result: FactorialResult) -> list[list[Value]]:
    plain = ("Group", "Time") if result.subjects else _EFFECTS[:2]
    names = [*(factor.heading or name for factor, name in zip(result.design.factors, plain, strict=True)), _EFFECTS[2]]
    return [
        [name, *effect[:3], effect.p.value, effect.textbook_pvalue if result.subjects and which else effect.p.value]
        for which, (name, effect) in enumerate(zip(names, result.effects, strict=True))
    ]


def _level_rows(result: FactorialResult) -> list[list[Value]]:
    return [
        [factor.label(level), *chance[:3]]
        for factor, chances in zip(result.design.factors, result.chances, strict=True)
        for level, chance in enumerate(chances)
    ]


def _cell_rows(result: FactorialResult) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for sample, place in zip(result.data.samples, result.ranks.means.tolist(), strict=True):
        rows.append([sample.name, len(sample), words.quantile(sample, 0.5), None, None, place])
        with suppress(ImpossibleError):
            rows[-1][3:5] = sample_interval(sample, 0.5, result.confidence)[1:3]
    return rows


def _comparison_rows(result: FactorialResult) -> list[list[Value]]:
    return [
        [one.within, one.first, one.second, *one.difference[:3], one.p.value, one.adjusted.value, one.p.basis]
        for one in result.comparisons
    ]


def _p_output(which: int) -> Output[FactorialResult]:
    return Output(f"p-value, {_EFFECTS[which].lower()}", lambda result: result.pvalues[which], Style.P)


def _effect_outputs(which: int) -> tuple[Output[FactorialResult], ...]:
    """For the table on a sheet and for programs. People see these in the listing of effects."""
    return (
        Output(f"{_EFFECTS[which]}, F", lambda r: r.effects[which].statistic, for_people=False),
        Output(f"{_EFFECTS[which]}, first df", lambda r: r.effects[which].degrees, for_people=False),
        Output(f"{_EFFECTS[which]}, second df", lambda r: r.effects[which].error_degrees, for_people=False),
    )


def _for_paper(result: FactorialResult) -> tuple[str, str]:
    headings, design = [factor.heading for factor in result.design.factors], "independent values"
    methods = f"The factors were {' and '.join(headings)}. " if all(headings) else ""
    if result.subjects:
        design, times = "repeated measures of the second factor", len(result.design.b.levels)
        missing = result.subjects * times - result.n
        gaps = f", with {counted(missing, 'visit')} missing" if missing else ""
        methods += f"There were {result.subjects:,} subjects and {times:,} times{gaps}. "
    methods += f"The p-values are approximate, from the ANOVA-type statistic on pseudo-ranks for {design}."
    methods += f" Pairs were compared by {result.compared.method}." if result.compared else ""
    numbers = [
        f"{name}, F({one.degrees:.3g}, {one.error_degrees:.3g}) = {one.statistic:.3g}"
        for (name, *_), one in zip(_effect_rows(result), result.effects, strict=True)
    ]
    return methods, f"In numbers: {'; '.join(numbers)}."


def _p_row(**given: Any) -> Answer:
    return [list(factorial(**given).pvalues)]


def _table(**given: Any) -> Answer:
    return labelled_table(FACTORIAL, factorial(**given))


_P_VALUES = tuple(map(_p_output, range(3)))
_N = Output[FactorialResult]("n", lambda r: r.n, Style.COUNT)
_SUMMARY = "Two factors and their interaction, by ranks. With subjects, a is the group and b the time."
_FIRST_P = 0.015308636410587
FACTORIAL: Analysis[FactorialResult] = Analysis(
    name="factorial",
    title="Two factors by ranks (ANOVA-type test)",
    leaves=(
        Leaf(
            questions.DESIGN,
            10,
            "Two factors, with other subjects in each combination",
            "Wild type and knockout, each with and without a drug.",
            Picture.FACTORS,
        ),
        Leaf(
            questions.DESIGN,
            20,
            "Groups that are followed over time",
            "Chicks on four diets, each weighed every other day.",
            Picture.VISITS,
        ),
        Leaf(
            questions.SEVERAL_GROUPS,
            30,
            "The groups are the combinations of two factors",
            "Two genotypes, each with and without a drug.",
            Picture.FACTORS,
        ),
    ),
    family=Family.EXPERIMENTS,
    question="What does each of two factors do, and does one change the effect of the other?",
    why="It tests both factors and their interaction at once, by ranks, and can follow the same subjects over time.",
    runner_up=("kruskal", "It is exact, but takes the combinations as unrelated groups, and shows no interaction."),
    keywords=(
        *("two-way", "two-way ANOVA", "2-way", "factorial", "interaction", "main effects", "repeated measures ANOVA"),
        *("longitudinal", "growth curves", "time course", "split-plot", "mixed ANOVA", "nparLD", "Brunner-Langer"),
        *("Scheirer-Ray-Hare", "aligned rank transform"),
    ),
    layout=Layout.DESIGN,
    arguments=(*_ARGUMENTS, CONFIDENCE, replace(ADJUST, help="How the p-values within levels allow for their number.")),
    compute=factorial,
    sentence=_sentence,
    outputs=(
        *_P_VALUES,
        _N,
        Output("Subjects", lambda r: r.subjects, Style.COUNT, if_any=True),
        Output("Confidence of the intervals", lambda r: r.confidence, Style.PERCENT, detail=True),
        *(output for which in range(3) for output in _effect_outputs(which)),
    ),
    overview=Overview((*_P_VALUES, _N), caution="These p-values are not adjusted for the number of series."),
    listings=(
        Listing(
            "The effects",
            (
                ("Effect", Style.TEXT),
                *((heading, Style.NUMBER) for heading in ("F", "First df", "Second df")),
                *((heading, Style.P) for heading in ("p-value", "Textbook p-value")),
            ),
            _effect_rows,
        ),
        Listing(
            "The chance to be higher than at the other levels",
            (("Level", Style.TEXT), *((heading, Style.PERCENT) for heading in ("Chance", "Low", "High"))),
            _level_rows,
        ),
        Listing(
            "Each combination",
            (
                ("Combination", Style.TEXT),
                ("n", Style.COUNT),
                *((heading, Style.NUMBER) for heading in ("Median", "Low", "High", "Relative effect")),
            ),
            _cell_rows,
            detail=True,
        ),
        Listing(
            "Within single levels",
            (
                *((heading, Style.TEXT) for heading in ("Within", "First", "Second")),
                *((heading, Style.NUMBER) for heading in ("Difference", "Low", "High")),
                *((heading, Style.P) for heading in ("p-value", "Adjusted p-value")),
                ("p is", Style.TEXT),
            ),
            _comparison_rows,
        ),
    ),
    checks=(_size_check, _spread_check, _visits_check, _follow_up_check, _interval_check, _meaning_check),
    assumptions=(
        "The subjects are independent of each other. Unless subjects are named, each gives only one value.",
        "Each main effect is an average over the levels of the other factor, all of which weigh the same.",
    ),
    source="Brunner, Dette and Munk, 1997; Brunner, Domhof and Langer, 2002",
    for_paper=_for_paper,
    plots=(Plot.FACTORS, Plot.PROFILES),
    main_plot=lambda result: Plot.PROFILES if result.subjects else Plot.FACTORS,
    example=_EXAMPLE,
    functions=(
        Function(
            "FACTORIAL_TEST",
            f"Table of results. {_SUMMARY}",
            (*_ARGUMENTS, CONFIDENCE),
            _table,
            _EXAMPLE,
            _FIRST_P,
            (0, 1),
        ),
        Function(
            "FACTORIAL_P",
            f"P-values for a, b and their interaction, in one row. {_SUMMARY}",
            _ARGUMENTS,
            _p_row,
            _EXAMPLE,
            _FIRST_P,
            (0, 0),
            tuple(output.label for output in _P_VALUES),
        ),
    ),
)
