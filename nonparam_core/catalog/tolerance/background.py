"""Declaration: background against compliance."""

from dataclasses import replace
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import SAMPLE, choice, column
from nonparam_core.catalog.derive import listing_table
from nonparam_core.catalog.examples.monitoring import LANDFILL
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Argument,
    Check,
    Family,
    Fix,
    Function,
    Given,
    Grade,
    Kind,
    Layout,
    Limits,
    Listing,
    Output,
    Overview,
    Plot,
    Status,
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import (
    TREND_LEVEL,
    in_full,
    ordinal,
    own_unit,
    standing_apart,
    with_unit,
    worded,
)
from nonparam_core.catalog.tolerance.prediction import ACCEPTED_RISK, COMPARISONS, ONE_POPULATION, PLAN, plan_name
from nonparam_core.cells.values import counted, listed
from nonparam_core.methods.common.order_statistics import Unmeasured
from nonparam_core.methods.tolerance.background import EXCEEDS, PASS, RESAMPLE, Background, Well, well_verdicts
from nonparam_core.methods.tolerance.prediction import LIMIT_SIDES, is_within, prediction_limit, prediction_risk
from nonparam_core.methods.tolerance.soundness import as_written

_ALIKE_LEVEL = 0.025


def _with(result: Background, verdict: str) -> list[str]:
    return [well.name for well in result.wells if well.verdict == verdict]


def _findings(result: Background) -> str:
    failing, waiting, passing = (_with(result, verdict) for verdict in (EXCEEDS, RESAMPLE, PASS))
    if not failing and not waiting:
        return f"{passing[0]} passes" if len(passing) == 1 else f"all {len(passing):,} wells pass"
    beyond = "exceed{} the limit" if result.side == "upper" else "fall{} below the limit"
    parts = [
        f"{listed(names)} {verb.format('s' * (len(names) == 1))}"
        for names, verb in ((failing, beyond), (waiting, "need{} a resample"))
        if names
    ]
    others = [f"{passing[0]} passes" if len(passing) == 1 else f"the other {len(passing):,} pass"] if passing else []
    return "; ".join([*parts, *others])


def _sentence(result: Background) -> str:
    name, n, limit = result.data.names[0], len(result.background), with_unit(in_full(result.limit), result.sample)
    opening = f"{name}: {_findings(result)}." if result.wells else f"{name} has no value outside the background wells."
    if result.risk is None:
        return (
            f"{opening} None of the {n:,} background values was measured, as all lie beyond a detection limit, "
            "so this rule has no stated risk of a false alarm."
        )
    extreme = ordinal(result.rank, "largest" if result.side == "upper" else "smallest")
    return (
        f"{opening} The limit is {limit}, the {extreme} of {counted(n, 'background value')}. Under the "
        f"{plan_name(result.plan)} plan, the chance of any false alarm in {counted(result.comparisons, 'comparison')} "
        f"is {'at most ' * (result.basis != 'exact')}{words.percent(result.risk)}."
    )


def _size_check(result: Background) -> Check:
    if result.risk is None:
        text = "With nothing measured in the background, any measured value calls for a resample, and there is no "
        return Check("Background", Status.NOTE, f"{text}stated risk. The plan is {plan_name(result.plan)}.")
    n, accepted = len(result.background), words.percent(result.accepted_risk)
    if result.needed is None:
        return Check("Background", Status.FINE, f"The risk is within the {accepted} that this substance may take.")
    text = (
        f"The background is too small: the risk is {words.percent(result.risk)}, where this substance may take "
        f"{accepted}. Under this plan that needs {result.needed:,} background values, and there "
        f"{'is' if n == 1 else 'are'} {n:,}."
    )
    for plan in ("1-of-2", "1-of-3", "1-of-4"):
        if is_within(prediction_risk(n, result.comparisons, plan=plan), result.accepted_risk):
            fix = Fix(f"Use the {plan} plan", {"plan": plan})
            return Check("Background", Status.WARNING, f"{text} The {plan} plan would do with these.", fix)
    return Check("Background", Status.WARNING, text)


def _trend_check(result: Background) -> Check | None:
    s, p = result.drift
    if p > TREND_LEVEL:
        return None
    order = "over time" if result.time else "from row to row"
    text = (
        f"The background is {'rising' if s > 0 else 'falling'} {order} (Mann-Kendall within wells, p = {p:.2g}). "
        "The stated risk holds only for a steady background: use its recent, steady part."
    )
    return Check("Trend", Status.WARNING, text)


def _alike_check(result: Background) -> Check | None:
    if result.risk is None or (p := result.wells_alike_pvalue) > _ALIKE_LEVEL:
        return None
    text = (
        "The background wells differ from each other, so the risk of a false alarm is not the stated one. "
        f"Other wells may differ as much without any release (Kruskal-Wallis, p = {p:.2g}). "
        "Compare each well with its own earlier values instead."
    )
    return Check("Background wells", Status.WARNING, text)


def _outlier_check(result: Background) -> Check | None:
    strays = result.strays
    if not len(strays):
        return None
    text = (
        f"In the background, {standing_apart(strays)}. An outlier pushes the limit out and can hide a release. "
        "Nothing has been removed: look for a cause."
    )
    return Check("Outlier", Status.WARNING, text)


def _detection_check(result: Background) -> Check | None:
    found = []
    if result.risk is not None and isinstance(result.limit, Unmeasured):
        found.append(
            f"A detection limit in the background leaves the limit open: it is {result.limit}. Only a value that is "
            "certainly beyond it counts, so a smaller release goes unseen."
        )
    if result.undecidable:
        found.append(
            f"In {listed(result.undecidable)}, a value that was not measured passes, although its detection limit "
            "lies beyond the background's limit. It could hide an exceedance."
        )
    return Check("Detection limits", Status.WARNING, " ".join(found)) if found else None


def _wells_check(result: Background) -> Check | None:
    found = []
    if result.absent:
        found.append(f"There is no value from {listed(result.absent)}, named as background. Check the spelling.")
    if result.behind:
        found.append(f"The latest year has no value from {listed(result.behind)}: that verdict is an earlier year's.")
    return Check("Wells", Status.WARNING, " ".join(found)) if found else None


def _rounds_check(result: Background) -> Check | None:
    planned, made = counted(result.rounds, "round"), sum(len(well.rounds) for well in result.wells)
    surplus = [well for well in result.wells if well.surplus]
    if failing := [well.name for well in surplus if any(one.verdict != PASS for one in well.surplus)]:
        text = f"Values after the planned {planned} were not judged, and in {listed(failing)} they would not pass."
        every = max(len(well.rounds) + len(well.surplus) for well in result.wells)
        return Check("Rounds", Status.WARNING, text, Fix("Judge all rounds", {"rounds": every}))
    if surplus:
        text = f"Values after the planned {planned} were not judged, in {listed([well.name for well in surplus])}."
        return Check("Rounds", Status.NOTE, text)
    if not result.rounds_were_counted and made > result.comparisons:
        text = f"The table holds {made:,} comparisons, but the risk is that of {result.comparisons:,}."
        return Check("Rounds", Status.WARNING, text)
    if result.rounds_were_counted and result.wells:
        text = f"The risk is for {counted(len(result.wells), 'well')} and {planned}, as counted in the table."
        return Check("Rounds", Status.NOTE, f"{text} If a year has more rounds, give their number.")
    return None


def _well_row(result: Background, well: Well) -> list[Value]:
    sample, time, places = result.sample, result.time, well.deciding.places
    values = [in_full(as_written(float(sample.values[at]), int(sample.all_marks[at]))) for at in places]
    last = (words.date if time.is_date else words.number)(float(time.values[places[-1]])) if time else ""
    return [well.name, well.verdict, len(well.rounds), "; ".join(values), last or f"row {sample.rows[places[-1]]}"]


_WELLS: Listing[Background] = Listing(
    "Each well's verdict, and the round that decided it",
    (
        ("Well", Style.TEXT),
        ("Verdict", Style.TEXT),
        ("Rounds", Style.COUNT),
        ("Values", Style.TEXT),
        ("Last", Style.TEXT),
    ),
    lambda r: [_well_row(r, well) for well in r.wells],
)


def _limit_row(**given: Any) -> Answer:
    return [list(prediction_limit(**given))]


_SIDE = worded(
    choice("side", "Which values alarm?", "High ones for a pollutant, low ones for oxygen.", LIMIT_SIDES),
    *("High values", "Low values"),
)
_ARGUMENTS = (
    column("x", "Results", "The results of one substance, in all wells."),
    Argument("wells", "Wells", "The well of each result.", Kind.LABELS, required=True),
    Argument("background", "Background wells", "The wells that no release can reach.", Kind.ORDER, required=True),
    Argument("time", "Dates", "With dates, each well's latest calendar year is judged; without, all.", Kind.COLUMN),
    PLAN,
    Argument("rounds", "Rounds in a year", "Not counting resamples. Empty: as many as the table shows.", Kind.WHOLE),
    Argument(
        "substances",
        "Substances at the site",
        "They share the site's risk. Empty: the number that is analysed.",
        Kind.WHOLE,
        counts_series=True,
    ),
    Argument(
        "risk", "Risk for the site", "The accepted chance of any false alarm in a year.", Kind.FRACTION, default=0.1
    ),
    replace(_SIDE, rare=True),
    replace(COMPARISONS, required=False, rare=True, help="Wells times rounds, if the table lacks some of the wells."),
)
_LIMIT = Output[Background]("Limit", lambda r: r.limit, unit=own_unit)
_RISK = Output[Background]("Risk", lambda r: r.risk, Style.PERCENT)
_N = Output[Background]("Background values", lambda r: len(r.background), Style.COUNT)
_DETECTED = Output[Background](
    "Share detected", lambda r: len(r.background.measured) / len(r.background), Style.PERCENT
)
_ARSENIC: Given = {
    "x": LANDFILL.pick("Arsenic"),
    "wells": LANDFILL.pick("Well"),
    "background": LANDFILL.pick("Background wells"),
    "time": LANDFILL.pick("Date"),
    "plan": "1-of-2",
}
BACKGROUND = Analysis[Background](
    name="background",
    title="Wells against their background",
    leaves=(Leaf(questions.LIMITS, 12, "Background wells, and wells to judge", "Does a landfill leak into a well?"),),
    family=Family.TOLERANCE,
    question="Is any well beyond what the background wells show?",
    why="The limit is a background value, so its risk of a false alarm is known for any distribution.",
    runner_up=("prediction-plan", "It weighs plans and background sizes before there are data."),
    keywords=("prediction limit", "UPL", "interwell", "detection monitoring", "compliance", "landfill", "retesting"),
    layout=Layout.PAIRED,
    limits=Limits.APART,
    arguments=_ARGUMENTS,
    compute=well_verdicts,
    sentence=_sentence,
    outputs=(
        _LIMIT,
        Output("Rank", lambda r: r.rank, Style.COUNT),
        _RISK,
        Output("Accepted risk", lambda r: r.accepted_risk, Style.PERCENT),
        _N,
        replace(_DETECTED, detail=True),
        Output("Comparisons", lambda r: r.comparisons, Style.COUNT),
        Output("Plan", lambda r: plan_name(r.plan), Style.TEXT, detail=True),
    ),
    overview=Overview(
        columns=(
            *(_N, _DETECTED, _LIMIT, _RISK),
            Output("Exceeds", lambda r: ", ".join(_with(r, EXCEEDS)), Style.TEXT),
            Output("Resample", lambda r: ", ".join(_with(r, RESAMPLE)), Style.TEXT),
        ),
        grades=(
            Grade(PASS, "✓", -1),
            Grade(RESAMPLE, "?", 1, ("needs a resample", "need a resample")),
            Grade(EXCEEDS, "✗", 2, ("is beyond its limit", "are beyond their limit")),
        ),
        grade=lambda r: r.verdicts,
        caution="Each substance's risk is that of any false alarm in any of its wells in a year.",
    ),
    listings=(_WELLS,),
    checks=(_size_check, _trend_check, _outlier_check, _alike_check, _detection_check, _wells_check, _rounds_check),
    assumptions=(ONE_POPULATION, "In each well, the values that follow one beyond the limit are its resamples."),
    source="Davis and McNichols, 1999; US EPA, 2009",
    plots=(Plot.BACKGROUND,),
    example=_ARSENIC,
    functions=(
        Function(
            "WELL_VERDICTS",
            "Pass, resample or exceeds for each well, against a limit from the background wells.",
            _ARGUMENTS,
            lambda **given: listing_table(_WELLS, well_verdicts(**given)),
            _ARSENIC,
            2,
            (1, 2),
        ),
        Function(
            "PREDICTION_LIMIT",
            "A limit from background values, as one row: limit, rank, chance of any false alarm.",
            (
                replace(SAMPLE, help="The background values."),
                *(COMPARISONS, PLAN),
                replace(ACCEPTED_RISK, required=False, help=f"{ACCEPTED_RISK.help} Empty: the most extreme value."),
                _SIDE,
            ),
            _limit_row,
            {"x": LANDFILL.pick("Chloride"), "comparisons": 6},
            6 / 50,
            (0, 2),
            ("Limit", "Rank", "Risk"),
        ),
    ),
)
