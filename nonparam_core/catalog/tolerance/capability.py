"""Declaration: the capability of a process."""

from contextlib import suppress
from typing import Any

from nonparam_core.catalog import questions, words
from nonparam_core.catalog.arguments import CONFIDENCE, SAMPLE
from nonparam_core.catalog.derive import SUMMARIES
from nonparam_core.catalog.examples.extremes import JARS
from nonparam_core.catalog.model import (
    Analysis,
    Answer,
    Check,
    Family,
    Function,
    Given,
    Grade,
    Layout,
    Limits,
    Output,
    Overview,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.rows import read_outputs
from nonparam_core.catalog.tolerance.parts import (
    COUNTS,
    RANDOM_SAMPLE,
    at_most,
    own_unit,
    stability_check,
    standing_apart,
    vouched,
)
from nonparam_core.catalog.tolerance.regions import SPECIFICATION, specified
from nonparam_core.cells.values import counted
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.tolerance.capability import FEWEST_FOR_TAILS, Capability, capability


def _ppk_text(result: Capability) -> str:
    with suppress(ImpossibleError):
        return words.short(result.ppk)
    return ""


def _sentence(result: Capability) -> str:
    seen = f"{result.outside:,} of the {result.n:,} measured {'is' if result.outside == 1 else 'are'}"
    share = f" ({words.percent(result.share)})" if result.outside else ""
    ppk = f" Ppk is {text}, from percentiles." if (text := _ppk_text(result)) else ""
    return (
        f"You can be {vouched(result.confidence)} sure that at most {at_most(result.bound)} of all values of "
        f"{result.data.names[0]} lie outside the specification ({specified(result.specification)}); "
        f"{seen} outside it{share}.{ppk}"
    )


def _size_check(result: Capability) -> Check | None:
    if not _ppk_text(result):
        return None
    if result.n >= FEWEST_FOR_TAILS:
        return Check("Ppk", Status.FINE, "The sample reaches the 0.135% and 99.865% points, on which Ppk rests.")
    text = (
        f"Ppk rests on the 0.135% and 99.865% points, which take {FEWEST_FOR_TAILS} values. Here the extremes of "
        f"{result.n:,} stand in for them, so it tends to look better than it is. Go by the bound on the share outside."
    )
    flaw = "is unreliable" if len(result.strays) else "tends to look too good"  # a stray makes it look bad
    line = f"Ppk {flaw} with under {FEWEST_FOR_TAILS} values. Go by the bound on the share outside."
    return Check("Ppk", Status.WARNING, text, line=line)


def _outlier_check(result: Capability) -> Check | None:
    if result.n >= FEWEST_FOR_TAILS or not _ppk_text(result) or not len(strays := result.strays):
        return None
    text = f"{standing_apart(strays)}, and Ppk rests on the extremes. Nothing has been removed: look for a cause."
    return Check("Outlier", Status.WARNING, text)


def _unknown_check(result: Capability) -> Check | None:
    if not result.unknown:
        return None
    text = (
        f"A detection limit leaves {counted(result.unknown, 'value')} on either side of a specification limit. "
        "To be safe, the bound counts such a value as outside."
    )
    return Check("Specification", Status.WARNING, text)


_MAIN: tuple[Output[Capability], ...] = (
    Output("Share outside", lambda r: r.share, Style.PERCENT),
    Output("Share outside, upper bound", lambda r: r.bound, Style.PERCENT),
    Output("Ppk", lambda r: r.ppk),
    Output("Pp", lambda r: r.pp),
)
_COUNTED: tuple[Output[Capability], ...] = (
    Output("n", lambda r: r.n, Style.COUNT),
    Output("Outside the specification", lambda r: r.outside, Style.COUNT),
)
_SPECIFIED: tuple[Output[Capability], ...] = (
    Output("Lower specification limit", lambda r: r.specification.low, unit=own_unit, if_any=True),
    Output("Upper specification limit", lambda r: r.specification.high, unit=own_unit, if_any=True),
)


_WITHIN = Grade("all within", "✓", -1)
_IN_DOUBT = Grade(
    "perhaps some outside", "?", 0, ("may have items outside", "may have items outside"), is_verdict=False
)
_OUTSIDE = Grade(
    "some outside", "!", 1, ("has items outside the specification", "have items outside the specification")
)


def _grade(result: Capability) -> str:
    return (_OUTSIDE if result.outside else _IN_DOUBT if result.unknown else _WITHIN).name


def _row(**given: Any) -> Answer:
    rows, _ = read_outputs(_MAIN, capability(**given))
    return [[row.value for row in rows]]


_FILLED: Given = {"x": JARS.pick(), "lower_spec": 500, "upper_spec": 515}
CAPABILITY = Analysis[Capability](
    name="capability",
    title="Process capability",
    leaves=(
        Leaf(
            questions.LIMITS,
            15,
            "Measurements of a process, and its specification",
            "What share of the jars is out of specification, and what is Ppk?",
        ),
    ),
    family=Family.TOLERANCE,
    question="What share of my items is outside the specification, at most?",
    why="It counts the items outside and bounds their share exactly, so it needs no normal curve.",
    runner_up=("tolerance-limits", "It says whether the lot meets a coverage that you name."),
    keywords=("Ppk", "Cpk", "Pp", "Cnpk", "process performance", "fraction nonconforming", "ppm", "ISO 22514"),
    layout=Layout.ONE_SAMPLE,
    limits=Limits.APART,
    heeds_dates=True,
    arguments=(SAMPLE, *SPECIFICATION, CONFIDENCE, COUNTS),
    compute=capability,
    sentence=_sentence,
    outputs=(
        *_MAIN,
        Output("Confidence", lambda r: r.confidence, Style.PERCENT),
        *_COUNTED,
        *_SPECIFIED,
        Output("Low point (0.135%)", lambda r: r.point("low"), unit=own_unit, detail=True),
        Output("Median", lambda r: r.point("median"), unit=own_unit, detail=True),
        Output("High point (99.865%)", lambda r: r.point("high"), unit=own_unit, detail=True),
    ),
    overview=Overview(
        columns=(*_COUNTED, *_MAIN, *_SPECIFIED),
        grades=(_WITHIN, _IN_DOUBT, _OUTSIDE),
        grade=_grade,
        grade_title="Items measured",
        caution="This is about the items that were measured. For the others, go by the bound in the table.",
    ),
    listings=(SUMMARIES,),
    checks=(lambda r: stability_check(r.data.names, [r.drift]), _outlier_check, _unknown_check, _size_check),
    assumptions=(RANDOM_SAMPLE, "The specification is fixed before the values are seen."),
    source="Clopper and Pearson, 1934; McCormack et al., 2000",
    plots=(Plot.SPECIFICATION, Plot.RUN),
    example=_FILLED,
    functions=(
        Function(
            "CAPABILITY",
            "Capability without a normal curve, as one row: share outside the specification, its upper bound, Ppk, Pp. "
            "Under 740 values, Ppk tends to be too high.",
            (SAMPLE, *SPECIFICATION, CONFIDENCE),
            _row,
            _FILLED,
            1 - 0.05 ** (1 / 150),
            (0, 1),
            tuple(output.label for output in _MAIN),
        ),
    ),
)
