"""Declarations: tolerance limits and regions from data."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from nonparam_core.catalog import questions
from nonparam_core.catalog.arguments import SAMPLE, SIDE, choice
from nonparam_core.catalog.derive import SUMMARIES, listing_table
from nonparam_core.catalog.examples.extremes import GEYSER, LIGHT_SPEED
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
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import (
    COUNTS,
    COVERAGE,
    LOT_SIZE,
    RANDOM_SAMPLE,
    SURENESS,
    fit_check,
    in_full,
    open_check,
    ordinal,
    own_unit,
    precisely,
    stability_check,
    standing_apart,
    vouched,
    worded,
)
from nonparam_core.cells.values import counted
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.order_statistics import least, most
from nonparam_core.methods.tolerance.lots import FAILS, MEETS, UNDECIDED, Specification, lot_plan
from nonparam_core.methods.tolerance.modelled import MODELS, models_that_fit
from nonparam_core.methods.tolerance.plans import TolerancePlan, tolerance_coverage
from nonparam_core.methods.tolerance.regions import (
    SHAPES,
    Enclosure,
    ToleranceLimits,
    ToleranceRegion,
    tolerance_limits,
    tolerance_region,
)

_PROMISE: tuple[Output[Any], ...] = (
    Output("Coverage", lambda r: r.coverage, Style.PERCENT),
    Output("Confidence", lambda r: r.confidence, Style.PERCENT),
    Output(
        "Confidence is", lambda r: None if math.isnan(r.confidence) else r.basis, Style.TEXT, detail=True, if_any=True
    ),
    Output("Cuts", lambda r: r.cuts or None, Style.COUNT, detail=True, if_any=True),
    Output("n", lambda r: r.n, Style.COUNT),
)


def lot_check(result: TolerancePlan | ToleranceLimits) -> Check | None:
    if result.lot_size is None or not result.cuts:
        return None
    text = "The sample counts as part of the lot. The items that serve as limits do not count as covered."
    return Check("Lot", Status.NOTE, text)


def _stability_check(result: Enclosure) -> Check:
    return stability_check(result.data.names, result.drifts)


def _model_check(result: ToleranceLimits) -> Check | None:
    if (used := result.modelled) is None:
        return None
    fitting = models_that_fit(result.data.samples[0], result.coverage, result.confidence, result.side)
    if not fitting:
        return fit_check(used.fit, used.model, "Do not rely on these limits. The other model does not fit either.")
    other = fitting[0].model
    fix = Fix(f"Use the {other} model", {"model": other})
    return fit_check(used.fit, used.model, f"Do not rely on these limits. The {other} model fits.", fix)


def _free_check(result: ToleranceLimits) -> Check | None:
    """What the same values promise without the model."""
    ends = 2 if result.side == "both" else 1
    if result.modelled is None or result.n < ends:
        return None
    which = {"both": "smallest and the largest value cover", "lower": "smallest value covers"}
    text = (
        f"The {which.get(result.side, 'largest value covers')} "
        f"{vouched(tolerance_coverage(result.n, result.confidence, cuts=ends))} "
        f"with {vouched(result.confidence)} confidence, whatever the distribution."
    )
    return Check("Without a model", Status.NOTE, text)


def _ties_check(result: Enclosure) -> Check | None:
    if not result.cuts:
        return None
    if result.basis == "exact":
        return Check("Ties", Status.FINE, "No values are tied.")
    return Check("Ties", Status.FINE, "Some values are tied. The promise holds if a value on a limit counts as inside.")


def _where(result: ToleranceLimits) -> str:
    if result.modelled:
        gap = float(np.ptp(result.data.values[0] / 10))
        low, high = precisely(result.modelled.low, gap), precisely(result.modelled.high, gap)
        return {"both": f"between {low} and {high}", "lower": f"at {low} or more", "upper": f"at {high} or less"}[
            result.side
        ]
    low, high = in_full(result.low), in_full(result.high)
    smallest, largest = ordinal(result.rank, "smallest"), ordinal(result.rank, "largest")
    if isinstance(result.low, str) or isinstance(result.high, str):
        ends = {"lower": f"at or above the {smallest}", "upper": f"at or below the {largest}"}
        place = ends.get(result.side, f"between the {smallest} and the {largest}")
        values = {"lower": f"that is {low}", "upper": f"that is {high}"}.get(
            result.side, f"one is {low}, the other {high}"
        )
        return f"{place} of the {result.n:,} values; {values}"
    return {
        "both": f"between {low} and {high}, the {smallest} and the {largest}",
        "lower": f"at {low} or more, the {smallest}",
        "upper": f"at {high} or less, the {largest}",
    }[result.side] + f" of the {result.n:,} measured"


def specified(wanted: Specification) -> str:
    low, high = map(in_full, wanted)
    return (
        f"at most {high}"
        if math.isinf(wanted.low)
        else f"at least {low}"
        if math.isinf(wanted.high)
        else f"{low} to {high}"
    )


def _lot_sentence(result: ToleranceLimits) -> str:
    if (lot := result.lot) is None:
        return ""
    wanted, share, sure = (
        f"the specification ({specified(lot.specification)})",
        vouched(result.coverage),
        vouched(lot.confidence),
    )
    seen = f"with {lot.outside:,} of the {result.n:,} values outside it"
    return {
        MEETS: f"The lot meets {wanted}: {seen}, you can be {sure} sure that at least {share} lies within it. ",
        FAILS: f"The lot fails {wanted}: {seen}, you can be {sure} sure that less than {share} lies within it. ",
        UNDECIDED: f"The lot is not shown to meet {wanted}, nor to fail it: {seen}, you can be only {sure} sure "
        f"that at least {share} lies within it. {_still_needed(result)}",
    }[lot.verdict]


def _still_needed(result: ToleranceLimits) -> str:
    """For a sample that could not have shown it, however good."""
    with suppress(ImpossibleError):
        needed = lot_plan(result.coverage, result.asked_confidence, lot_size=result.lot_size).n
        if needed > result.n:
            return f"To show it takes at least {needed:,} values, with none outside. "
    return ""


def _limits_sentence(result: ToleranceLimits) -> str:
    lot = "" if result.lot_size is None else f" in the lot of {result.lot_size:,}"
    if result.shortfall:
        return _lot_sentence(result).rstrip()
    opening = f"Under the {result.modelled.model} model, you" if result.modelled else "You"
    return (
        f"{_lot_sentence(result)}{opening} can be {vouched(result.confidence)} sure that at least "
        f"{vouched(result.coverage)} of all values of {result.data.names[0]}{lot} lie {_where(result)}."
    )


def _outlier_check(result: ToleranceLimits) -> Check | None:
    if result.shortfall:
        return None
    if result.n > len(result.data.samples[0]) or not len(strays := result.strays):  # counted values are no single ones
        return None
    text = f"{standing_apart(strays)}, and a limit rests on that. Nothing has been removed: look for a cause."
    return Check("Outlier", Status.WARNING, text)


def _specification_check(result: ToleranceLimits) -> Check | None:
    if (lot := result.lot) is None:
        return None
    if lot.unknown:
        text = (
            f"A detection limit leaves {counted(lot.unknown, 'value')} on either side of a specification limit. "
            "Such a value counts neither towards meeting the specification nor towards failing it."
        )
        return Check("Specification", Status.WARNING if lot.verdict == UNDECIDED else Status.NOTE, text)
    if (
        lot.verdict == MEETS
        and result.cuts
        and (least(result.low) < lot.specification.low or most(result.high) > lot.specification.high)
    ):
        text = (
            "A tolerance limit lies outside the specification, as it allows for values beyond both ends. "
            "The verdict rests on how many values lie outside in all, which is the sharper test."
        )
        return Check("Specification", Status.NOTE, text)
    return None


def _limits_row(**given: Any) -> Answer:
    limits = tolerance_limits(**given)
    ends = [None] * 3 if limits.shortfall else [limits.low, limits.high, limits.confidence]
    return [[*ends, *(limits.lot[:2] if limits.lot else ())]]


_SIDE = worded(replace(SIDE, label="One limit or two?"), "Both limits", "Only a lower limit", "Only an upper limit")
_FOR_LIMITS = (SAMPLE, COVERAGE, SURENESS, _SIDE, LOT_SIZE)
SPECIFICATION = (
    Argument(
        "lower_spec", "Lower specification limit", "The least that an item may be.", Kind.NUMBER, from_standards="lower"
    ),
    Argument(
        "upper_spec", "Upper specification limit", "The most that an item may be.", Kind.NUMBER, from_standards="upper"
    ),
)
_MODEL = worded(
    choice("model", "Model", "For a sample that is too small to do without one. Its fit is checked.", MODELS),
    *("None: distribution-free", "Normal", "Lognormal"),
    rare=True,
)
_ENDS: tuple[Output[ToleranceLimits], ...] = (
    Output("Lower limit", lambda r: r.low, unit=own_unit),
    Output("Upper limit", lambda r: r.high, unit=own_unit),
)
_SPEEDS: Given = {"x": LIGHT_SPEED.pick(), "coverage": 0.95, "confidence": 0.95}
LIMITS = Analysis[ToleranceLimits](
    name="tolerance-limits",
    title="Tolerance limits",
    leaves=(
        Leaf(
            questions.LIMITS,
            10,
            "Measurements of one property",
            "The strength of 100 bolts, with or without a specification.",
            usual=True,
        ),
    ),
    family=Family.TOLERANCE,
    question="Between which values does most of the population lie?",
    why="The limits are values of the sample, picked by rank, so the promise holds for any distribution.",
    runner_up=("tolerance-k", "Normal limits work from a smaller sample, but only if the population is normal."),
    keywords=("tolerance interval", "Wilks", "95/95", "UTL", "specification limits", "lot acceptance"),
    layout=Layout.ONE_SAMPLE,
    limits=Limits.APART,
    arguments=(*_FOR_LIMITS, COUNTS, *SPECIFICATION, _MODEL),
    heeds_dates=True,
    compute=tolerance_limits,
    sentence=_limits_sentence,
    outputs=(
        *_ENDS,
        *_PROMISE,
        Output("Verdict", lambda r: r.lot and r.lot.verdict, Style.TEXT, if_any=True),
        Output("Verdict, confidence", lambda r: r.lot and r.lot.confidence, Style.PERCENT, if_any=True),
        Output("Outside the specification", lambda r: r.lot and r.lot.outside, Style.COUNT, if_any=True),
        Output("Model", lambda r: r.modelled and r.modelled.model, Style.TEXT, if_any=True),
        Output("k", lambda r: r.modelled and r.modelled.k, if_any=True),
    ),
    overview=Overview(
        columns=(_PROMISE[-1], *_ENDS, _PROMISE[1]),
        grades=(
            Grade(MEETS, "✓", -1),
            Grade(UNDECIDED, "?", 0, ("is not shown to meet it", "are not shown to meet it")),
            Grade(FAILS, "✗", 2, ("fails the specification", "fail the specification")),
        ),
        grade=lambda r: r.lot.verdict if r.lot else "",
        grade_title="Verdict",
    ),
    listings=(SUMMARIES,),
    checks=(
        *(_stability_check, _model_check, _free_check, _ties_check, lot_check, _specification_check),
        _outlier_check,
        lambda r: open_check(r.low, r.high),
    ),
    assumptions=(RANDOM_SAMPLE,),
    source="Wilks, 1941",
    featured=4,
    plots=(Plot.LIMITS, Plot.RUN),
    example=_SPEEDS,
    functions=(
        Function(
            "TOLERANCE_LIMITS",
            "Distribution-free tolerance limits, as one row: low, high, achieved confidence. "
            "With a specification, also the verdict and its confidence.",
            (*_FOR_LIMITS, *SPECIFICATION, _MODEL),
            _limits_row,
            _SPEEDS,
            1070,
            (0, 1),
            ("Lower limit", "Upper limit", "Confidence", "Verdict", "Verdict, confidence"),
        ),
    ),
)


def _region_sentence(result: ToleranceRegion) -> str:
    where = f"lie in one of the {len(result.parts)} strips in the table"
    if len(result.parts) == 1:
        ranges = [f"{bound.variable} between {bound.low:.15g} and {bound.high:.15g}" for bound in result.bounds]
        where = "keep all the limits in the table" if ranges[2:] else f"have {' and '.join(ranges)}"
    return (
        f"You can be {vouched(result.confidence)} sure that at least {vouched(result.coverage)} of all items {where}."
    )


def _construction_check(_: ToleranceRegion) -> Check:
    text = "The promise is void if the shape or the order of the columns was chosen after looking at these data."
    return Check("Construction", Status.NOTE, text)


_BOUNDS: Listing[ToleranceRegion] = Listing(
    "The region: a point is inside if it keeps all the limits of one part",
    (
        ("Part", Style.COUNT),
        ("Variable", Style.TEXT),
        ("Low", Style.NUMBER),
        ("High", Style.NUMBER),
        ("Confidence", Style.PERCENT),
    ),
    lambda r: [[*bound, r.confidence] for bound in r.bounds],
)
_FOR_REGION = (
    Argument("table", "Properties", "One column per property, one row per item.", Kind.COLUMNS, required=True),
    COVERAGE,
    SURENESS,
    worded(
        choice(
            "shape",
            "Shape",
            "A box, for any number of columns; strips or a polygon, which follow two related columns more closely. "
            "Choose before seeing the data.",
            SHAPES,
        ),
        "A box",
        "Strips",
        "A polygon",
    ),
)
_DIAGONAL = Argument(
    "diagonal",
    "Slope of the diagonals",
    "For the polygon: how many units of the second column match one of the first. Choose before seeing the data.",
    Kind.NUMBER,
    default=1,
    rare=True,
)
_ERUPTIONS: Given = {"table": GEYSER.pick(), "coverage": 0.9, "confidence": 0.95}
REGION = Analysis[ToleranceRegion](
    name="tolerance-region",
    title="Tolerance region",
    leaves=(Leaf(questions.LIMITS, 20, "Several properties of each item", "The length and the weight of each bolt."),),
    family=Family.TOLERANCE,
    question="Where does most of the population lie, on several properties at once?",
    why="It cuts blocks off the cloud of points by rank, so the properties may depend on each other in any way.",
    runner_up=("tolerance-limits", "It gives narrower limits, but for one property alone."),
    keywords=("multivariate", "simultaneous limits", "Wald", "Tukey", "statistically equivalent blocks"),
    layout=Layout.BLOCKS,
    arguments=(*_FOR_REGION, _DIAGONAL),
    compute=tolerance_region,
    sentence=_region_sentence,
    outputs=(Output("Shape", lambda r: r.shape, Style.TEXT), *_PROMISE),
    listings=(_BOUNDS, SUMMARIES),
    checks=(_stability_check, _ties_check, _construction_check),
    heeds_dates=True,
    assumptions=(RANDOM_SAMPLE, "The construction is chosen before the values are seen."),
    source="Wald, 1943; Tukey, 1947",
    plots=(Plot.REGION,),
    example=_ERUPTIONS,
    functions=(
        Function(
            "TOLERANCE_REGION",
            "A tolerance region for several properties. A point is inside if it keeps all the limits of one part.",
            _FOR_REGION,
            lambda **given: listing_table(_BOUNDS, tolerance_region(**given)),
            _ERUPTIONS,
            1.75,
            (1, 2),
        ),
    ),
)
