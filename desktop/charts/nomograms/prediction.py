"""Prediction limits with retesting: the size of the background against the number of comparisons."""

import math
from functools import lru_cache

import numpy as np

from desktop.charts.nomograms import sketch
from desktop.charts.nomograms.model import SAMPLE, Mode, Nomogram, OwnSample, Placing, Solution, Step, Values
from desktop.charts.nomograms.phrases import at_most, counted, formula, unless_default
from desktop.charts.nomograms.scale import size_scale
from desktop.charts.nomograms.sketch import Backdrop, Curve, Grip, Handle, Marks, Role, Tag
from desktop.charts.numbers import percentage
from nonparam_core.arrays import Floats
from nonparam_core.catalog.model import Argument, Kind, Style
from nonparam_core.catalog.rows import Row
from nonparam_core.catalog.tolerance.parts import ordinal
from nonparam_core.catalog.tolerance.prediction import PLAN, RANK, plan_name, plan_sentence
from nonparam_core.distributions.extremes.retesting import PLANS, size_curve
from nonparam_core.methods.tolerance.prediction import prediction_plan
from nonparam_core.tables.layouts import read_samples

N = Argument("n", "Background size", "The number of background values.", Kind.WHOLE, default=20)
COMPARISONS = Argument("comparisons", "Comparisons", "Wells times rounds in a year.", Kind.WHOLE, default=10)
RISK = Argument("risk", "Accepted risk", "The chance of any false alarm in a year.", Kind.FRACTION, default=0.1)

_ACROSS = size_scale("Comparisons: wells times rounds", 1, 1_000)
_UPWARD = size_scale("Background size n", 1, 1_000)
_COUNTS = np.geomspace(_ACROSS.start, _ACROSS.end, 19)
_RISKS = (0.001, 0.01, 0.05, 0.1, 0.2, 0.5)


@lru_cache(maxsize=512)
def _line(risk: float, plan: str, rank: int) -> tuple[Floats, Floats]:
    return _ACROSS.places(_COUNTS), _UPWARD.places(size_curve(risk, _COUNTS, PLANS[plan], rank))


@lru_cache(maxsize=16)
def _backdrop(risk: float | None, plan: str, rank: int) -> Backdrop:
    """A curve for each plan; or, while the risk is the unknown, for each risk."""
    rulers, limit = sketch.axes(_ACROSS, _UPWARD), f"the {ordinal(rank, 'largest')} value as the limit"
    if risk is None:
        curves = [
            Curve(*_line(level, plan, rank), Role.FAMILY, percentage(level), (1, 1, 1.3), "Risk of any false alarm")
            for level in _RISKS
        ]
        return Backdrop(f"The {plan_name(plan)} plan, with {limit}", rulers, curves)
    curves = [
        Curve(
            *_line(risk, each, rank),
            Role.CHOSEN if each == plan else Role.FAMILY,
            plan_name(each),
            (1, 0, 0.5 if each == "median-1-of-2" else 0.85),
            "Your plan" if each == plan else "Other plans",
        )
        for each in dict.fromkeys([plan, *PLANS])
    ]
    return Backdrop(f"A risk of {percentage(risk)}, with {limit}", rulers, curves)


def _solve(values: Values) -> Solution:
    unknown, given = values["unknown"], "risk" if values["unknown"] == "n" else "n"
    plan = prediction_plan(**{name: values[name] for name in (given, "comparisons", "plan", "rank")})
    rows = [Row("Background size", plan.n, Style.COUNT)] if unknown == "n" else []
    rows.append(Row("Risk reached" if rows else "Risk", plan.risk, Style.PERCENT))
    options = unless_default((PLAN, RANK), values)
    call = formula(f"PREDICTION_{unknown.upper()}", values[given], plan.comparisons, *options)
    return Solution(plan_sentence(plan), call, rows, {unknown: getattr(plan, unknown)})


def _marks(values: Values, found: Values) -> Marks:
    n, comparisons, finds_n = {**values, **found}.get("n", math.inf), values["comparisons"], "risk" in values
    point, sideways = (_ACROSS.place(comparisons), _UPWARD.place(n)), Grip("comparisons", False, _ACROSS.value)
    guides, tags = [sketch.from_below(point)], [Tag((point[0], 0), counted(comparisons, "comparison"))]
    if math.isfinite(n):
        guides.append(sketch.from_left(point)[:: -1 if finds_n else 1])
        tags.append(Tag((0, point[1]), f"n = {n:,}", is_answer=finds_n))
    if "risk" in found:
        tags.append(Tag(point, f"{at_most(found['risk'])} risk", (1, -1), is_answer=True))
    if finds_n:
        handle = Handle(point, [sideways], track=_line(values["risk"], values["plan"], values["rank"]))
    else:
        handle = Handle(point, [sideways, Grip("n", True, _UPWARD.value)])
    return Marks([handle], guides, (), tags)


def _place(_: Values, own: OwnSample) -> Values:
    (sample,) = read_samples(x=own.columns[0], limits=("x",)).samples
    return {"unknown": "risk", "n": len(sample), SAMPLE: f"{sample.name}: {counted(len(sample), 'value')}"}


_PLACING = Placing("Its size goes on the chart as the background, which then tells its risk.", _place, ("n",))
NOMOGRAM = Nomogram(
    name="prediction",
    title="Background and false alarms",
    short_title="Background",
    purpose="How large a background must be, so that clean wells seldom raise an alarm.",
    source="Davis and McNichols, 1999",
    modes={
        "n": Mode(
            "Background size",
            "go up from the comparisons to the curve for your plan, then left. Round up.",
            (COMPARISONS, RISK, PLAN, RANK),
            _solve,
            _marks,
            _PLACING,
        ),
        "risk": Mode(
            "Risk",
            "see between which curves the comparisons and n meet.",
            (N, COMPARISONS, PLAN, RANK),
            _solve,
            _marks,
            _PLACING,
        ),
    },
    backdrop=lambda values: _backdrop(values.get("risk"), values["plan"], values["rank"]),
    lesson=(
        Step(
            "Ten wells are each compared once a year with the largest background value, and you accept a 10% chance "
            "of any false alarm. Go up from 10 to the curve for 1-of-1, and left: n = 90.",
            {"comparisons": 10, "risk": 0.1},
        ),
        Step(
            "If a well fails only when a resample is too high as well, the plan is 1-of-2, and n = 12 is enough.",
            {"comparisons": 10, "risk": 0.1, "plan": "1-of-2"},
        ),
        Step(
            "It reads the other way too. With 20 background values, that plan has a risk of 3.96%.",
            {"n": 20, "comparisons": 10, "plan": "1-of-2"},
        ),
    ),
)
