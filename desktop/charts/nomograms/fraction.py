"""Clopper and Pearson's confidence belts for a fraction."""

from functools import lru_cache

import numpy as np

from desktop.charts.nomograms import sketch
from desktop.charts.nomograms.model import SAMPLE, Mode, Nomogram, OwnSample, Placing, Solution, Step, Values
from desktop.charts.nomograms.phrases import at_least, at_most, formula
from desktop.charts.nomograms.scale import EVEN, share_scale
from desktop.charts.nomograms.sketch import Backdrop, Curve, Grip, Handle, Marks, Role, Tag
from desktop.charts.numbers import percentage
from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.catalog.model import Argument, Kind, Style
from nonparam_core.catalog.rows import Row
from nonparam_core.methods.one_sample.quantiles import fraction_ci
from nonparam_core.tables.layouts import read_samples

COUNT = Argument("count", "Count", "How many of the sample have the property.", Kind.WHOLE, default=4)
N = Argument("n", "Sample size", "How many were looked at.", Kind.WHOLE, default=20)
CONFIDENCE = Argument("confidence", "Confidence", "How sure the limits must be.", Kind.FRACTION, default=0.95)
SIDE = Argument("side", "Limits", "Two limits, or one.", Kind.CHOICE, default="both", choices=options.SIDES)

_SIZES = (5, 10, 20, 50, 100, 1000)
_ENDS = {"both": ("low", "high"), "lower": ("low",), "upper": ("high",)}
_RULERS = sketch.axes(
    share_scale("Fraction in the sample", 0, 1, EVEN), share_scale("Fraction in the population", 0, 1, EVEN)
)


@lru_cache(maxsize=128)
def _belt(n: int, confidence: float, side: str) -> tuple[Floats, dict[str, Floats]]:
    # A belt bends most near its ends.
    counts = np.arange(n + 1) if n <= 50 else np.unique(np.rint(n * np.sin(np.linspace(0, np.pi / 2, 41)) ** 2))
    intervals = [fraction_ci(int(count), n, confidence=confidence, side=side) for count in counts]
    return counts / n, {end: np.array([getattr(one, end) for one in intervals]) for end in _ENDS[side]}


@lru_cache(maxsize=16)
def _backdrop(n: int, confidence: float, side: str) -> Backdrop:
    curves = []
    for size in dict.fromkeys([n, *_SIZES]):
        role, legend = (Role.CHOSEN, f"n = {n:,}") if size == n else (Role.FAMILY, "Sample size n")
        shares, limits = _belt(size, confidence, side)
        for end, values in limits.items():
            label_line = (1, 1, 1.15 if end == "high" else 0.85)
            curves.append(Curve(shares, values, role, f"{size:,}", label_line, legend, dotted=size <= 50))
    kind = "belts" if side == "both" else f"{side} limits"
    return Backdrop(f"{percentage(confidence)} confidence {kind} for a fraction", _RULERS, curves)


def _written(end: str, share: float) -> str:
    """Rounded outwards, so that the limits hold as they are shown."""
    return percentage(share) if share in (0, 1) else (at_least if end == "low" else at_most)(share)


def _solve(values: Values) -> Solution:
    count, n, confidence, side = (values[name] for name in ("count", "n", "confidence", "side"))
    interval = fraction_ci(count, n, confidence=confidence, side=side)
    found = {end: getattr(interval, end) for end in _ENDS[side]}
    limits = " and ".join(_written(end, share) for end, share in found.items())
    where = {"both": "lies between", "lower": "is at least", "upper": "is at most"}[side]
    sentence = (
        f"With {count:,} of {n:,} in the sample, the fraction in the population {where} {limits}, "
        f"with {percentage(confidence)} confidence."
    )
    rows = [Row("Fraction, estimate", interval.estimate, Style.NUMBER)]
    rows += [Row(f"Fraction, {end}", share, Style.NUMBER) for end, share in found.items()]
    return Solution(
        sentence, formula("FRACTION_CI", count, n, confidence, None if side == "both" else side), rows, found
    )


def _marks(values: Values, found: Values) -> Marks:
    count, n = values["count"], values["n"]
    start = (count / n, 0)
    grips = [Grip("count", False, lambda place: place * n, most=n), Grip("n", True, least=count)]
    ends = {end: (count / n, share) for end, share in found.items()}
    tags = [Tag(start, f"{count:,} of {n:,}")]
    tags += [Tag((0, at[1]), _written(end, at[1]), is_answer=True) for end, at in ends.items()]
    return Marks([Handle(start, grips)], [[start, at, (0, at[1])] for at in ends.values()], list(ends.values()), tags)


def _place(_: Values, own: OwnSample) -> Values:
    (sample,) = read_samples(x=own.columns[0]).samples
    beyond = sample.values > own.threshold if own.tail == "upper" else sample.values < own.threshold
    return {"count": int(beyond.sum()), "n": len(sample), SAMPLE: f"{sample.name} {own.beyond}"}


NOMOGRAM = Nomogram(
    name="fraction",
    title="Confidence belts for a fraction",
    short_title="Fraction",
    purpose="From so many out of n, to limits for the fraction in the whole population.",
    source="Clopper and Pearson, 1934; Mathematisch Centrum, 1952, V.8",
    modes={
        "limits": Mode(
            "Limits",
            "go up from the fraction in your sample to the curves for your n, then left.",
            (COUNT, N, CONFIDENCE, SIDE),
            _solve,
            _marks,
            Placing("Its values beyond a threshold are counted.", _place, ("count", "n"), needs_threshold=True),
        )
    },
    backdrop=lambda values: _backdrop(values["n"], values["confidence"], values["side"]),
    lesson=(
        Step(
            "Of 20 items, 4 failed: that is 20%. Go up from 20% to both curves for n = 20, and left: between 5.73% "
            "and 43.67% of all items would fail.",
            {"count": 4, "n": 20},
        ),
        Step(
            "A larger sample has a narrower belt. With 20 of 100, the limits close in to 12.66% and 29.19%.",
            {"count": 20, "n": 100},
        ),
        Step(
            "No failures is not the same as no risk. After 0 of 20, the upper limit alone is still 13.92%.",
            {"count": 0, "n": 20, "side": "upper"},
        ),
    ),
)
