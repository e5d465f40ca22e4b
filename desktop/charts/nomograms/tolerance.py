"""Wilks' tolerance limits: coverage against sample size."""

from functools import lru_cache

import numpy as np

from desktop.charts.nomograms import sketch
from desktop.charts.nomograms.model import SAMPLE, Mode, Nomogram, OwnSample, Placing, Solution, Step, Values
from desktop.charts.nomograms.phrases import at_least, counted, formula
from desktop.charts.nomograms.scale import Scale, share_scale, size_scale
from desktop.charts.nomograms.sketch import Backdrop, Curve, Grip, Handle, Marks, Role, Tag
from desktop.charts.numbers import percentage
from nonparam_core.arrays import Floats
from nonparam_core.catalog.model import Argument, Kind, Style
from nonparam_core.catalog.rows import Row
from nonparam_core.catalog.tolerance.parts import rounded
from nonparam_core.methods.common.order_statistics import sample_quantile
from nonparam_core.methods.tolerance import plans
from nonparam_core.tables.layouts import read_samples

N = Argument("n", "Sample size", "How many items are measured.", Kind.WHOLE, default=93)
COVERAGE = Argument("coverage", "Coverage", "The share of the population to enclose.", Kind.FRACTION, default=0.95)
CONFIDENCE = Argument("confidence", "Confidence", "How sure that must be.", Kind.FRACTION, default=0.95)
CUTS = Argument(
    "cuts",
    "One limit or two?",
    "The cuts: 1 for a single limit, 2 for both extremes, 4 for the next pair inwards.",
    Kind.WHOLE,
    default=2,
)
LOT_SIZE = Argument("lot_size", "Lot size", "For a finite lot, which includes the sample.", Kind.WHOLE)

_LARGEST = 10_000
_LABELLED_CUTS = (1, 2, 4, 10, 20, 50, 100, 200)
_OTHER_CUTS = (3, 5, 6, 7, 8, 9)
_CONFIDENCES = (0.1, 0.5, 0.75, 0.9, 0.99, 0.999)


def _scales(lot_size: int | None) -> tuple[Scale, Scale]:
    largest = min(max(lot_size or _LARGEST, 10), _LARGEST)
    return size_scale("Sample size n", 2, largest), share_scale("Coverage", 0.1, 1 - 1 / largest)


@lru_cache(maxsize=512)
def _line(cuts: int, confidence: float, lot_size: int | None) -> tuple[Floats, Floats]:
    across, upward = _scales(lot_size)
    if lot_size is None:
        sizes = np.geomspace(across.start, across.end, 160)
        return across.places(sizes), upward.places(plans.coverage_curve(sizes, confidence, cuts=cuts))
    # A lot's curve bends most just before the sample takes all of it.
    last = lot_size * np.array([0.75, 0.85, 0.9, 0.95, 0.98, 1])
    sizes = np.unique(np.append(across.spread(28), last.round()))
    sizes = sizes[(sizes >= cuts) & (sizes <= min(lot_size, across.end))]
    shares = [plans.tolerance_coverage(int(n), confidence, cuts=cuts, lot_size=lot_size) for n in sizes]
    return across.places(sizes), upward.places(shares)


@lru_cache(maxsize=16)
def _backdrop(cuts: int | None, confidence: float | None, lot_size: int | None) -> Backdrop:
    """A curve for each number of cuts; or, while the confidence is the unknown, for each confidence."""
    lot = "" if lot_size is None else f", in a lot of {lot_size:,}"
    rulers, label_line = sketch.axes(*_scales(lot_size)), (1, 1, 1.1 if lot_size else 1.4)
    if confidence is None:
        assert cuts is not None
        curves = [
            Curve(*_line(cuts, level, lot_size), Role.FAMILY, percentage(level), label_line, "Confidence")
            for level in _CONFIDENCES
        ]
        return Backdrop(f"Tolerance limits with {counted(cuts, 'cut')}{lot}", rulers, curves)
    curves = [Curve(*_line(each, confidence, lot_size), Role.BETWEEN) for each in _OTHER_CUTS if each != cuts]
    curves += [
        Curve(*_line(each, confidence, lot_size), Role.FAMILY, str(each), label_line, "Number of cuts")
        for each in _LABELLED_CUTS
        if each != cuts
    ]
    if cuts is not None:
        line = _line(cuts, confidence, lot_size)
        curves.insert(0, Curve(*line, Role.CHOSEN, str(cuts), label_line, counted(cuts, "cut")))
    return Backdrop(f"Tolerance limits with {percentage(confidence)} confidence{lot}", rulers, curves)


def _limits(cuts: int) -> str:
    named = {1: "a single limit at the smallest or the largest value", 2: "the smallest and the largest value"}
    return named.get(cuts, f"limits that cut off {cuts:,} blocks")


def solve(values: Values) -> Solution:
    """Any one of the four from the other three."""
    unknown, lot_size = values["unknown"], values.get("lot_size")
    given = {name: values[name] for name in ("n", "coverage", "confidence", "cuts") if name in values}
    plan = plans.tolerance_plan(**given, lot_size=lot_size)
    found = getattr(plan, unknown)
    share = at_least(found) if unknown == "coverage" else percentage(plan.coverage)
    sure = at_least(found) if unknown == "confidence" else percentage(values["confidence"])
    promise = f"at least {share} of {'the population' if lot_size is None else f'the lot of {lot_size:,}'}"
    promise = f"{_limits(plan.cuts)} will enclose {promise}, with {sure} confidence."
    opening = {
        "n": f"Measure {counted(plan.n, 'item')}: then",
        "cuts": f"A sample of {plan.n:,} allows at most {counted(plan.cuts, 'cut')}:",
    }.get(unknown, f"In a sample of {plan.n:,},")
    label = {"n": "Sample size", "cuts": "Most cuts"}.get(unknown, unknown.capitalize())
    is_count = unknown in ("n", "cuts")
    rows = [Row(label, found, Style.COUNT if is_count else Style.PERCENT)]
    rows += [Row("Confidence reached", plan.confidence, Style.PERCENT)] if is_count else []
    call = formula(f"TOLERANCE_{unknown.upper()}", *given.values(), lot_size)
    return Solution(f"{opening} {promise}", call, rows, {unknown: found})


def _marks(values: Values, found: Values) -> Marks:
    unknown, lot_size, known = values["unknown"], values.get("lot_size"), {**values, **found}
    across, upward = _scales(lot_size)
    point = (across.place(known.get("n") or lot_size or across.end), upward.place(known.get("coverage", upward.start)))
    grips = [Grip("n", False, across.value), Grip("coverage", True, upward.value)]
    track = _line(values["cuts"], values["confidence"], lot_size) if unknown in ("n", "coverage") else None
    handles = [Handle(point, [grip for grip in grips if grip.name != unknown], track=track)]
    guides, tags, curves = [], [], []
    if "n" in known:
        guides.append(sketch.from_below(point)[:: -1 if unknown == "n" else 1])
        tags.append(Tag((point[0], 0), f"n = {known['n']:,}", is_answer=unknown == "n"))
    if "coverage" in known:
        guides.append(sketch.from_left(point)[:: -1 if unknown == "coverage" else 1])
        share = (at_least if unknown == "coverage" else percentage)(known["coverage"])
        tags.append(Tag((0, point[1]), share, is_answer=unknown == "coverage"))
    if "cuts" in found:
        curves.append(Curve(*_line(found["cuts"], values["confidence"], lot_size), Role.CHOSEN))
        tags.append(Tag(point, counted(found["cuts"], "cut"), (1, -1), is_answer=True))
    if "confidence" in found:
        tags.append(Tag(point, f"{at_least(found['confidence'])} confidence", (1, -1), is_answer=True))
    return Marks(handles, guides, (), tags, curves)


def _place(values: Values, own: OwnSample) -> Values:
    (sample,) = read_samples(x=own.columns[0], limits=("x",)).samples
    lowest, highest = (rounded(sample_quantile(sample, q)) for q in (0, 1))
    return {
        "unknown": "coverage" if values["unknown"] == "n" else values["unknown"],
        "n": len(sample),
        SAMPLE: f"{sample.name}: {counted(len(sample), 'value')}, from {lowest} to {highest}",
    }


PLACING = Placing("Its size goes on the chart, which then tells what its extremes can vouch for.", _place, ("n",))


def _mode(unknown: str, label: str, how: str) -> Mode:
    given = tuple(argument for argument in (N, COVERAGE, CONFIDENCE, CUTS, LOT_SIZE) if argument.name != unknown)
    return Mode(label, how, given, solve, _marks, PLACING)


NOMOGRAM = Nomogram(
    name="tolerance",
    title="Tolerance limits",
    short_title="Tolerance",
    purpose="How many to measure, so that the extremes enclose most of the population.",
    source="Wilks, 1941; Mathematisch Centrum, 1952, V.3.4",
    modes={
        "n": _mode("n", "Sample size", "go right from the coverage to the curve for your cuts, then down. Round up."),
        "coverage": _mode("coverage", "Coverage", "go up from n to the curve for your cuts, then left."),
        "confidence": _mode("confidence", "Confidence", "see between which curves n and the coverage meet."),
        "cuts": _mode("cuts", "Number of cuts", "find where n and the coverage meet. Take the first curve above."),
    },
    backdrop=lambda values: _backdrop(values.get("cuts"), values.get("confidence"), values.get("lot_size")),
    lesson=(
        Step(
            "You want limits that enclose 95% of all items, with 95% confidence. Using the smallest and the largest "
            "value makes 2 cuts. Go from 95% on the left to the curve for 2 cuts, and down: n = 93.",
            {"coverage": 0.95, "confidence": 0.95, "cuts": 2},
        ),
        Step(
            "If only one limit matters, there is 1 cut. That curve is reached sooner: n = 59.",
            {"coverage": 0.95, "confidence": 0.95, "cuts": 1},
        ),
        Step(
            "It reads the other way too. With just 30 items, go up from 30 to the curve for 2 cuts, and left: "
            "they vouch for 85.14%.",
            {"n": 30, "confidence": 0.95, "cuts": 2},
        ),
    ),
)
