"""Declaration: background against compliance."""

import math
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
    Family,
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
    Style,
    Value,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.background_checks import CHECKS
from nonparam_core.catalog.tolerance.parts import (
    in_full,
    ordinal,
    own_unit,
    time_text,
    with_unit,
    worded,
)
from nonparam_core.catalog.tolerance.prediction import (
    ACCEPTED_RISK,
    BACKGROUND_SIZE,
    COMPARISONS,
    ONE_POPULATION,
    PLAN,
    RANK,
    plan_name,
)
from nonparam_core.cells.values import counted, listed
from nonparam_core.methods.tolerance.background import (
    EXCEEDS,
    INCONCLUSIVE,
    PASS,
    RESAMPLE,
    VERDICTS,
    Background,
    Well,
    well_verdicts,
)
from nonparam_core.methods.tolerance.prediction import LIMIT_SIDES, prediction_limit
from nonparam_core.methods.tolerance.soundness import as_written
from nonparam_core.methods.tolerance.well_limits import LOGNORMAL, MODELS, WellLimit, prediction_k


def _with(result: Background, verdict: str) -> list[str]:
    return [well.name for well in result.wells if well.verdict == verdict]


def _findings(result: Background) -> str:
    failing, unclear, waiting, passing = (_with(result, verdict) for verdict in reversed(VERDICTS))
    if not (failing or unclear or waiting):
        return f"{passing[0]} passes" if len(passing) == 1 else f"all {len(passing):,} wells pass"
    beyond = "exceed{} the limit" if result.side == "upper" else "fall{} below the limit"
    parts = [
        f"{listed(names)} {verb.format('s' * (len(names) == 1))}"
        for names, verb in (
            (failing, beyond),
            (unclear, "need{} a resample with a lower detection limit"),
            (waiting, "need{} a resample"),
        )
        if names
    ]
    others = [f"{passing[0]} passes" if len(passing) == 1 else f"the other {len(passing):,} pass"] if passing else []
    return "; ".join([*parts, *others])


def _limit_text(result: Background) -> str:
    first, sign = result.limits[0], "plus" if result.side == "upper" else "minus"
    if result.until is not None:
        kind = " or ".join(dict.fromkeys("distribution-free" if one.k is None else one.model for one in result.limits))
        end = words.number(result.until)
        if result.time and result.time.is_date:
            end = words.date(math.floor(result.until) + result.time.day_shift)
        return f"Each well has a {kind} limit from its own values up to {end}."
    values, limit = counted(len(first.background), "background value"), with_unit(_shown(first), result.sample)
    if first.k is None:
        extreme = ordinal(first.rank or 1, "largest" if result.side == "upper" else "smallest")
        return f"The limit is {limit}, the {extreme} of {values}."
    of = f"the logarithms of {values}" if first.model == LOGNORMAL else values
    return (
        f"The {first.model} limit is {limit}, from the mean {sign} {words.number(first.k)} standard deviations of {of}."
    )


def _shown(limit: WellLimit) -> str:
    return words.number(limit.value) if limit.k is not None and isinstance(limit.value, float) else in_full(limit.value)


def _sentence(result: Background) -> str:
    name, n = result.data.names[0], len(result.background)
    opening = f"{name}: {_findings(result)}." if result.wells else f"{name} has no value outside the background wells."
    if result.risk is None:
        return (
            f"{opening} None of the {n:,} background values was measured, as all lie beyond a detection limit, "
            "so this rule has no stated risk of a false alarm."
        )
    at_most = "at most " if result.basis != "exact" else ""
    if_so = " if that model holds" if any(one.k is not None for one in result.limits) else ""
    but = (
        ", apart from wells whose past holds no measured value"
        if any(one.risk is None for one in result.limits)
        else ""
    )
    return (
        f"{opening} {_limit_text(result)} Under the {plan_name(result.plan)} plan, the chance of any false alarm in "
        f"{counted(result.comparisons, 'comparison')} is {at_most}{words.percent(result.risk)}{if_so}{but}."
    )


def _period(result: Background) -> str | None:
    if result.time is None or not (places := result.judged):
        return None
    first, last = (time_text(result.time, end(places, key=result.time.values.__getitem__)) for end in (min, max))
    return first if first == last else f"{first} to {last}"


def _written(result: Background, at: int) -> str:
    return in_full(as_written(float(result.sample.values[at]), int(result.sample.all_marks[at])))


def _when(result: Background, at: int) -> str:
    return time_text(result.time, at) if result.time else f"row {result.sample.rows[at]}"


def _deciding(result: Background) -> str:
    """Of the wells that do not pass, with each one's limit where they have their own."""
    texts = []
    for well in (well for well in result.wells if well.verdict != PASS):
        values = ", ".join(f"{_written(result, at)} ({_when(result, at)})" for at in well.deciding.places)
        texts.append(f"{well.name}: {values}" + ("" if result.until is None else f" against {_shown(well.limit)}"))
    return "; ".join(texts)


def _own_limits(result: Background) -> str | None:
    """A report on many substances has no other place for the limits that the wells have passed."""
    if result.until is None:
        return None
    limits = "; ".join(f"{well.name}: {_shown(well.limit)}" for well in result.wells)
    return with_unit(limits, result.sample)


def _well_row(result: Background, well: Well) -> list[Value]:
    places = well.deciding.places
    values = "; ".join(_written(result, at) for at in places)
    return [well.name, well.verdict, len(well.rounds), values, _when(result, places[-1])]


def _own_limit_row(well: Well) -> list[Value]:
    limit = well.limit
    return [well.name, limit.value, len(limit.background), limit.model, limit.rank, limit.k, limit.risk]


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


_OWN_LIMITS: Listing[Background] = Listing(
    "Each well's own limit",
    (
        ("Well", Style.TEXT),
        ("Limit", Style.NUMBER),
        ("Background values", Style.COUNT),
        ("Model", Style.TEXT),
        ("Rank", Style.COUNT),
        ("k", Style.NUMBER),
        ("Risk", Style.PERCENT),
    ),
    lambda r: [] if r.until is None else [_own_limit_row(well) for well in r.wells],
)


def _verdict_table(**given: Any) -> Answer:
    """Where each well has its own limit, that follows its verdict."""
    result = well_verdicts(**given)
    table = listing_table(_WELLS, result)
    if result.until is None:
        return table
    return [[*row, *own[1:3]] for row, own in zip(table, listing_table(_OWN_LIMITS, result), strict=True)]


def _limit_row(**given: Any) -> Answer:
    return [list(prediction_limit(**given))]


_SIDE = worded(
    choice("side", "Which values alarm?", "High ones for a pollutant, low ones for oxygen.", LIMIT_SIDES),
    *("High values", "Low values"),
)
_ARGUMENTS = (
    column("x", "Results", "The results of one substance, in all wells."),
    Argument("wells", "Wells", "The well of each result.", Kind.LABELS, required=True),
    Argument("background", "Background wells", "The wells that no release can reach.", Kind.ORDER, or_else="until"),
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
    Argument(
        "until",
        "Own background up to",
        "In place of background wells: a date, such as 2020-12-31. Each well's values up to it are its own background.",
        Kind.NUMBER,
        is_date=True,
        or_else="background",
    ),
    worded(
        choice("model", "Kind of limit", "A model gives a usable limit from few values, but only if it fits.", MODELS),
        *("Distribution-free", "Normal", "Lognormal"),
    ),
    replace(RANK, default=None, help="1 fixes the limit at the highest background value. Empty: as the risk allows."),
)
_LIMIT = Output[Background]("Limit", lambda r: r.limit, unit=own_unit, if_any=True)
_RISK = Output[Background]("Risk", lambda r: r.risk, Style.PERCENT)
_N = Output[Background]("Background values", lambda r: len(r.background), Style.COUNT)
_DETECTED = Output[Background](
    "Share detected", lambda r: len(r.background.measured) / len(r.background), Style.PERCENT
)
_PERIOD = Output[Background]("Period judged", _period, Style.TEXT, if_any=True)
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
    leaves=(
        Leaf(questions.LIMITS, 12, "Background wells, and wells to judge", "Does a landfill leak into a well?"),
        Leaf(
            questions.LIMITS,
            14,
            "Wells to judge against their own past",
            "Where no well lies upstream, or wells differ.",
        ),
    ),
    family=Family.TOLERANCE,
    question="Is any well beyond what the background wells, or its own past, show?",
    why="Unless you choose a model, the limit is a background value, whose risk is known for any distribution.",
    runner_up=("prediction-plan", "It weighs plans and background sizes before there are data."),
    keywords=(
        "prediction limit",
        "UPL",
        "interwell",
        "intrawell",
        "detection monitoring",
        "compliance",
        "landfill",
        "retesting",
    ),
    layout=Layout.PAIRED,
    limits=Limits.APART,
    merges_days=True,
    arguments=_ARGUMENTS,
    compute=well_verdicts,
    sentence=_sentence,
    outputs=(
        _LIMIT,
        Output("Rank", lambda r: r.rank, Style.COUNT, if_any=True),
        _RISK,
        Output("Accepted risk", lambda r: r.accepted_risk, Style.PERCENT),
        _N,
        replace(_DETECTED, detail=True),
        Output("Comparisons", lambda r: r.comparisons, Style.COUNT),
        Output("Plan", lambda r: plan_name(r.plan), Style.TEXT, detail=True),
    ),
    later_outputs=(_PERIOD, Output("k", lambda r: r.k, if_any=True)),
    overview=Overview(
        columns=(
            *(_N, _DETECTED, _LIMIT, _RISK),
            Output("Exceeds", lambda r: ", ".join(_with(r, EXCEEDS)), Style.TEXT),
            Output("Resample", lambda r: ", ".join(_with(r, RESAMPLE)), Style.TEXT),
        ),
        later_columns=(
            Output("Inconclusive", lambda r: ", ".join(_with(r, INCONCLUSIVE)), Style.TEXT),
            _PERIOD,
            Output("Deciding results", _deciding, Style.TEXT),
            Output("Own limits", _own_limits, Style.TEXT, if_any=True),
        ),
        grades=(
            Grade(PASS, "✓", -1),
            Grade(RESAMPLE, "?", 1, ("needs a resample", "need a resample")),
            Grade(INCONCLUSIVE, "<", 1, ("is inconclusive", "are inconclusive")),
            Grade(EXCEEDS, "✗", 2, ("is beyond its limit", "are beyond their limit"), is_exceedance=True),
        ),
        grade=lambda r: r.verdicts,
        caution="Each substance's risk is that of any false alarm in any of its wells in a year.",
    ),
    listings=(_WELLS, _OWN_LIMITS),
    checks=CHECKS,
    assumptions=(ONE_POPULATION, "In each well, the values that follow one beyond the limit are its resamples."),
    source="Davis and McNichols, 1999; US EPA, 2009",
    plots=(Plot.BACKGROUND,),
    example=_ARSENIC,
    functions=(
        Function(
            "WELL_VERDICTS",
            "Pass, resample or exceeds for each well, against a limit from the background wells.",
            _ARGUMENTS,
            _verdict_table,
            _ARSENIC,
            2,
            (1, 2),
        ),
        Function(
            "PREDICTION_K",
            "How many standard deviations above the mean of n normal values a limit with retesting must lie.",
            (BACKGROUND_SIZE, COMPARISONS, PLAN, replace(ACCEPTED_RISK, required=False, default=0.1)),
            prediction_k,
            {"n": 10, "comparisons": 1, "risk": 0.05},
            1.8331129327 * 1.1**0.5,  # Student's t, times the root of 1 + 1/n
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
