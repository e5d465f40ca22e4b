"""Declarations: tolerance limits and regions from data."""

from typing import Any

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
    Function,
    Given,
    Kind,
    Layout,
    Listing,
    Output,
    Plot,
    Status,
    Style,
)
from nonparam_core.catalog.questions import Leaf
from nonparam_core.catalog.tolerance.parts import COUNTS, COVERAGE, LOT_SIZE, RANDOM_SAMPLE, SURENESS, ordinal, vouched
from nonparam_core.methods.tolerance.plans import TolerancePlan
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
    Output("Confidence is", lambda r: r.basis, Style.TEXT),
    Output("Cuts", lambda r: r.cuts, Style.COUNT),
    Output("n", lambda r: r.n, Style.COUNT),
)


def lot_check(result: TolerancePlan | ToleranceLimits) -> Check | None:
    if result.lot_size is None:
        return None
    text = "The sample counts as part of the lot. The items that serve as limits do not count as covered."
    return Check("Lot", Status.NOTE, text)


def _ties_check(result: Enclosure) -> Check:
    if result.basis == "exact":
        return Check("Ties", Status.FINE, "No values are tied.")
    return Check("Ties", Status.FINE, "Some values are tied. The promise holds if a value on a limit counts as inside.")


def _limits_sentence(result: ToleranceLimits) -> str:
    # A limit is one of the user's values, and rounding it could move it inwards.
    low, high = f"{result.low:.15g}", f"{result.high:.15g}"
    smallest, largest = ordinal(result.rank, "smallest"), ordinal(result.rank, "largest")
    where = {
        "both": f"between {low} and {high}, the {smallest} and the {largest}",
        "lower": f"at {low} or more, the {smallest}",
        "upper": f"at {high} or less, the {largest}",
    }[result.side]
    lot = "" if result.lot_size is None else f" in the lot of {result.lot_size:,}"
    return (
        f"You can be {vouched(result.confidence)} sure that at least {vouched(result.coverage)} of all values of "
        f"{result.data.names[0]}{lot} lie {where} of the {result.n:,} measured."
    )


def _limits_row(**given: Any) -> Answer:
    limits = tolerance_limits(**given)
    return [[limits.low, limits.high, limits.confidence]]


_FOR_LIMITS = (SAMPLE, COVERAGE, SURENESS, SIDE, LOT_SIZE)
_SPEEDS: Given = {"x": LIGHT_SPEED.pick(), "coverage": 0.95, "confidence": 0.95}
LIMITS = Analysis[ToleranceLimits](
    name="tolerance-limits",
    title="Tolerance limits",
    leaves=(Leaf(questions.LIMITS, 10, "Measurements of one property", "The strength of 100 bolts.", usual=True),),
    family=Family.TOLERANCE,
    question="Between which values does most of the population lie?",
    why="The limits are values of the sample, picked by rank, so the promise holds for any distribution.",
    runner_up=("tolerance-k", "Normal limits work from a smaller sample, but only if the population is normal."),
    keywords=("tolerance interval", "Wilks", "95/95", "UTL", "specification limits", "reference range"),
    layout=Layout.ONE_SAMPLE,
    arguments=(*_FOR_LIMITS, COUNTS),
    compute=tolerance_limits,
    sentence=_limits_sentence,
    outputs=(Output("Lower limit", lambda r: r.low), Output("Upper limit", lambda r: r.high), *_PROMISE),
    listings=(SUMMARIES,),
    checks=(_ties_check, lot_check),
    assumptions=(RANDOM_SAMPLE,),
    source="Wilks, 1941",
    plots=(Plot.LIMITS,),
    example=_SPEEDS,
    functions=(
        Function(
            "TOLERANCE_LIMITS",
            "Distribution-free tolerance limits, as one row: low, high, achieved confidence.",
            _FOR_LIMITS,
            _limits_row,
            _SPEEDS,
            1070,
            (0, 1),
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
    choice(
        "shape",
        "Shape",
        "A box, for any number of columns; strips or a polygon, which follow two related columns more closely. "
        "Choose before seeing the data.",
        SHAPES,
    ),
)
_DIAGONAL = Argument(
    "diagonal",
    "Slope of the diagonals",
    "For the polygon: how many units of the second column match one of the first. Choose before seeing the data.",
    Kind.NUMBER,
    default=1,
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
    checks=(_ties_check, _construction_check),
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
