"""Declaration: results against standards."""

from dataclasses import replace

from nonparam_core.catalog import questions
from nonparam_core.catalog.arguments import CONFIDENCE, column
from nonparam_core.catalog.examples.monitoring import OUTFALL
from nonparam_core.catalog.model import (
    Analysis,
    Argument,
    Check,
    Family,
    Grade,
    Kind,
    Layout,
    Limits,
    Output,
    Overview,
    Plot,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import in_full, own_unit, time_text, with_unit
from nonparam_core.methods.one_sample.quantiles import NOT_SHOWN, SHOWN_ABOVE, SHOWN_BELOW
from nonparam_core.methods.tolerance.soundness import as_written
from nonparam_core.methods.tolerance.standards import (
    EXCEEDS,
    INCONCLUSIVE,
    MEETS,
    NO_STANDARD,
    Compliance,
    against_standard,
)


def _value(result: Compliance, at: int | None) -> Value:
    return None if at is None else as_written(float(result.sample.values[at]), int(result.sample.all_marks[at]))


def _when(result: Compliance, at: int | None) -> Value:
    return None if at is None else time_text(result.time, at)


def standard_text(upper: float | None, lower: float | None) -> str:
    """Such as "6.5 to 8.5" or "at least 5"."""
    if upper is None:
        return "" if lower is None else f"at least {in_full(lower)}"
    return in_full(upper) if lower is None else f"{in_full(lower)} to {in_full(upper)}"


def _median_verdict(result: Compliance) -> str | None:
    """With two standards, it is "shown above" the upper, "shown below" the lower, or within both."""
    verdicts = [result.median_against(end) for end in (result.upper, result.lower) if end is not None]
    if len(verdicts) < 2:
        return next(iter(verdicts), None)
    if verdicts == [SHOWN_BELOW, SHOWN_ABOVE]:
        return "shown within"
    return SHOWN_ABOVE if verdicts[0] == SHOWN_ABOVE else SHOWN_BELOW if verdicts[1] == SHOWN_BELOW else NOT_SHOWN


def _sentence(result: Compliance) -> str:
    name, value = result.data.names[0], _value(result, result.latest)
    assert value is not None
    opening = (
        f"The latest result of {name}, {with_unit(in_full(value), result.sample)} ({_when(result, result.latest)}),"
    )
    if not result.has_standard:
        return f"{opening} has no standard."
    standard = f"the standard of {with_unit(standard_text(result.upper, result.lower), result.sample)}"
    finding = {
        MEETS: f"meets {standard}",
        INCONCLUSIVE: f"is inconclusive, as its detection limit leaves open whether it meets {standard}",
        EXCEEDS: f"{'falls below' if result.is_below_the_lower else 'exceeds'} {standard}",
    }[result.grade]
    failing, n = result.exceedances, len(result.sample)
    record = (
        f"{failing:,} of the {n:,} results {'fails' if failing == 1 else 'fail'} it"
        if failing
        else f"None of the {n:,} results is known to fail it"
    )
    verdict = _median_verdict(result)
    median = "" if verdict == NOT_SHOWN else f", and their median is {verdict} it"
    return f"{opening} {finding}." + (f" {record}{median}." if n > 1 else "")


def _standard_check(result: Compliance) -> Check | None:
    text = "Give a standard, or a table of standards that names this series."
    return None if result.has_standard else Check("Standard", Status.NOTE, text)


def _standard_argument(side: str, help: str) -> Argument:
    return Argument(side, f"{side.capitalize()} standard", help, Kind.NUMBER, from_standards=side)


_LATEST = Output[Compliance]("Latest value", lambda r: _value(r, r.latest), unit=own_unit)
_OUTPUTS: tuple[Output[Compliance], ...] = (
    _LATEST,
    Output("Latest date", lambda r: _when(r, r.latest), Style.TEXT),
    Output("Upper standard", lambda r: r.upper, if_any=True),
    Output("Lower standard", lambda r: r.lower, if_any=True),
    Output("n", lambda r: len(r.sample), Style.COUNT),
    Output("Exceedances", lambda r: r.exceedances, Style.COUNT, if_any=True),
    Output("Highest value", lambda r: _value(r, r.highest), if_any=True),
    Output("Highest date", lambda r: _when(r, r.highest), Style.TEXT, if_any=True),
    Output("Median", lambda r: r.median),
    Output("Median against the standard", _median_verdict, Style.TEXT, if_any=True),
)
STANDARDS = Analysis[Compliance](
    name="standards",
    title="Results against standards",
    leaves=(
        Leaf(
            questions.EXCEEDANCE,
            5,
            "Which results exceed their standards",
            "Each well's latest round, against legal limits.",
        ),
        Leaf(questions.LIMITS, 13, "Results, and a table of standards", "Which wells exceed a drinking-water limit?"),
    ),
    family=Family.TOLERANCE,
    question="Does the latest result meet its standard?",
    why="It compares each result as it was reported, and puts no number in the place of a non-detect.",
    runner_up=("quantile", "It judges any quantile of the whole record against a standard."),
    keywords=("compliance", "exceedance", "guideline", "MCL", "action level", "screening", "criteria"),
    layout=Layout.PAIRED,
    limits=Limits.APART,
    arguments=(
        column("x", "Results", "The results of one substance."),
        column("time", "Dates", "When each was sampled."),
        _standard_argument("upper", "The highest value that meets it. Empty: from the table of standards."),
        replace(_standard_argument("lower", "The lowest value that meets it, as for pH or oxygen."), rare=True),
        replace(CONFIDENCE, help="Of the median's interval.", rare=True),
    ),
    compute=against_standard,
    sentence=_sentence,
    outputs=(Output("Verdict", lambda r: r.grade, Style.TEXT), *_OUTPUTS),
    overview=Overview(
        columns=_OUTPUTS,
        grades=(
            Grade(MEETS, "✓", -1),
            Grade(INCONCLUSIVE, "?", 1, ("is inconclusive", "are inconclusive")),
            Grade(EXCEEDS, "✗", 2, ("exceeds its standard", "exceed their standard"), is_exceedance=True),
            Grade(NO_STANDARD, "○", 0, ("has no standard", "have no standard"), is_verdict=False),
        ),
        grade=lambda r: r.grade,
        grade_title="Verdict",
        in_the_grid=_LATEST.label,
        caution="Each verdict is that of the series' latest sample, which may be an old one. The table gives its date.",
    ),
    checks=(_standard_check,),
    assumptions=("The median's interval takes the results as independent, and as steady over time.",),
    source="Thompson, 1936, for the median's interval",
    plots=(Plot.STANDARD,),
    example={"x": OUTFALL.pick("Zinc (µg/L)"), "time": OUTFALL.pick("Date"), "upper": 50},
)
