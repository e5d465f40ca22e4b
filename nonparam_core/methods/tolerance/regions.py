"""Tolerance limits and regions from data (Wilks, 1941; Wald, 1943; Tukey, 1947).

Which blocks are cut off follows from the sizes and the options alone. A construction that looked at the
values first would void its guarantee.
"""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.decimals import differences
from nonparam_core.errors import ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.common.order_statistics import Reading, outer_limit
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.tolerance import soundness
from nonparam_core.methods.tolerance.lots import LotVerdict, Specification, judge_lot, specification
from nonparam_core.methods.tolerance.modelled import FREE, MODELS, Modelled, modelled_limits, models_that_fit, offer
from nonparam_core.methods.tolerance.plans import checked_lot, most_cuts, tolerance_confidence
from nonparam_core.methods.tolerance.stability import Drift, drift_of, order_of
from nonparam_core.tables.counts import read_counted
from nonparam_core.tables.layouts import read_table
from nonparam_core.tables.samples import Sample

SHAPES = ("box", "strips", "polygon")
_MOST_STRIPS = 40


@dataclass(frozen=True, kw_only=True, eq=False)
class Enclosure(Result):
    n: int
    coverage: float
    confidence: float
    """The confidence that the limits really have; with ties, they have at least this."""
    cuts: int

    @property
    def basis(self) -> str:
        tied = any(np.unique(values).size < values.size for values in self.data.values)
        return "at least" if tied or self.data.has_limits else "exact"

    @cached_property
    def drifts(self) -> list[Drift | None]:
        """Of each sample. Rows that are sorted by one column have lost their order for all."""
        orders = [order_of(sample) for sample in self.data.samples]
        is_lost = any(order is None for order in orders)
        return [drift_of(one, None if is_lost else order) for one, order in zip(self.data.samples, orders, strict=True)]


@dataclass(frozen=True, kw_only=True, eq=False)
class ToleranceLimits(Enclosure):
    """The open end of a single limit is infinite. A limit among non-detects is text such as "below 5".

    Where the sample allows a verdict but no limits, those and their confidence are NaN, and `shortfall` says why.
    """

    low: Reading
    high: Reading
    side: str
    rank: int
    """Each limit is the value at this place, counted from its own end. It is 0 if the limits are not such values."""
    lot_size: int | None
    lot: LotVerdict | None = None
    """The verdict, if specification limits were given."""

    asked_confidence: float = 0.95
    modelled: Modelled | None = None
    """The model that the limits rest on, if any."""
    shortfall: str = ""

    @property
    def specification(self) -> Specification | None:
        return self.lot.specification if self.lot else None

    @property
    def basis(self) -> str:
        return "exact" if self.modelled else super().basis

    @property
    def notes(self) -> tuple[str, ...]:
        return (*super().notes, f"There are no tolerance limits. {self.shortfall}") if self.shortfall else super().notes

    @property
    def strays(self) -> Sample:
        """Values that stand apart at an end, if a limit is one of them."""
        sample, ends = self.data.samples[0], []
        if self.side != "upper" and len(low := soundness.low_strays(sample)) >= self.rank:
            ends += low.tolist()
        if self.side != "lower" and len(high := soundness.strays(sample, 1)) >= self.rank:
            ends += high.tolist()
        return sample.taken(np.array(ends, np.int64))


class Bound(NamedTuple):
    """Limits on one variable of one part. A point is in a part when it keeps all that part's limits."""

    part: int
    variable: str
    low: float
    high: float


@dataclass(frozen=True, kw_only=True, eq=False)
class ToleranceRegion(Enclosure):
    shape: str
    bounds: tuple[Bound, ...]
    diagonal: float

    @property
    def notes(self) -> tuple[str, ...]:
        plain = self.shape != "box" and len(self.bounds) == 2
        return (*super().notes, *["The sample allows only four cuts, which make a plain box."] * plain)

    def holds(self, *columns: Floats) -> Flags:
        """Whether each point lies in the region, its edge included; one array per column of the table."""
        variables = _variables(columns, self.shape, self.diagonal)
        inside = np.zeros(len(columns[0]), dtype=bool)
        for part in self.parts:
            kept = [
                (bound.low <= values) & (values <= bound.high) for bound, values in zip(part, variables, strict=False)
            ]
            inside |= np.all(kept, axis=0)
        return inside

    @property
    def parts(self) -> list[list[Bound]]:
        return [[bound for bound in self.bounds if bound.part == part + 1] for part in range(self.bounds[-1].part)]


def tolerance_limits(
    x: Any,
    coverage: float,
    confidence: float,
    *,
    side: str = "both",
    lot_size: int | None = None,
    counts: Any = None,
    lower_spec: float | None = None,
    upper_spec: float | None = None,
    model: str = FREE,
) -> ToleranceLimits:
    """The innermost sample values that enclose `coverage` of the population with the given confidence.

    With a model, the limits are the mean and k standard deviations instead. A verdict never rests on a model.
    """
    side, model = options.choice("side", side, options.SIDES), options.choice("model", model, MODELS)
    data = read_counted(x, counts, limits=True)
    (sample,), ends, wanted = data.samples, 2 if side == "both" else 1, specification(lower_spec, upper_spec, side)
    coverage, confidence = options.fraction("coverage", coverage), options.fraction("confidence", confidence)
    n, lot_size = len(sample), checked_lot(lot_size, len(sample))
    found = partial(
        ToleranceLimits,
        data=data,
        n=n,
        coverage=coverage,
        asked_confidence=confidence,
        side=side,
        lot_size=lot_size,
        lot=wanted and judge_lot(sample, wanted, coverage, confidence, lot_size),
    )
    if model != FREE:
        if lot_size is not None:
            raise InputError("A model describes an endless population. Leave it or the lot size out.")
        limits = modelled_limits(sample, model, coverage, confidence, side)
        return found(low=limits.low, high=limits.high, confidence=confidence, cuts=0, rank=0, modelled=limits)
    try:
        rank = most_cuts(n, coverage, confidence, lot_size, least=ends) // ends
    except TooLargeError:
        raise
    except ImpossibleError as error:
        if wanted is None:
            raise _too_few(str(error), sample, coverage, confidence, side, lot_size) from None
        return found(low=math.nan, high=math.nan, confidence=math.nan, cuts=0, rank=0, shortfall=str(error))
    low, high = _at_rank(sample, rank, side)
    reached = tolerance_confidence(n, coverage, cuts=rank * ends, lot_size=lot_size)
    return found(low=low, high=high, confidence=reached, cuts=rank * ends, rank=rank)


def _at_rank(sample: Sample, rank: int, side: str) -> tuple[Reading, Reading]:
    return (
        outer_limit(sample, 0 if side == "upper" else rank, "lower"),
        outer_limit(sample, 0 if side == "lower" else rank, "upper"),
    )


def _too_few(
    reason: str, sample: Sample, coverage: float, confidence: float, side: str, lot_size: int | None
) -> ImpossibleError:
    """With what the sample's extremes do promise, and what the models that fit would give."""
    n, ends, texts = len(sample), 2 if side == "both" else 1, [reason]
    if n >= ends:
        limits = [end if isinstance(end, str) else f"{end:.15g}" for end in _at_rank(sample, 1, side)]
        which = {
            "both": f"smallest and largest values, {limits[0]} and {limits[1]}, cover",
            "lower": f"smallest value, {limits[0]}, covers",
            "upper": f"largest value, {limits[1]}, covers",
        }[side]
        sure = math.floor(tolerance_confidence(n, coverage, cuts=ends, lot_size=lot_size) * 1000) / 10
        texts.append(f"Its {which} {coverage * 100:.12g}% with only {sure:g}% confidence.")
    if lot_size is not None:
        return ImpossibleError(" ".join(texts))
    fitting = models_that_fit(sample, coverage, confidence, side)
    offers = {f"Use the {one.model} model": {"model": one.model} for one in fitting}
    return ImpossibleError(" ".join([*texts, offer(sample, fitting)]), offers=offers)


def tolerance_region(
    table: Any, coverage: float, confidence: float, *, shape: str = "box", diagonal: float = 1.0
) -> ToleranceRegion:
    """A region that holds `coverage` of a population of points; a row of the table is one point.

    `diagonal` is the slope of the polygon's slanted sides. Like the shape, choose it before seeing the data.
    """
    shape, diagonal = options.choice("shape", shape, SHAPES), options.positive("slope of the diagonals", diagonal)
    data = read_table(table, pooled=False)
    if shape != "box" and len(data.samples) != 2:
        raise InputError(f'The shape "{shape}" takes two columns, not {len(data.samples)}. A "box" takes any number.')
    n, names = len(data.samples[0]), data.names
    pairs = most_cuts(n, coverage, confidence, None, least=2 * len(names)) // 2
    # Ties are broken by the other columns: a rule fixed in advance, which the order of the rows cannot change.
    order = np.lexsort(data.values)
    variables = _variables(tuple(values[order] for values in data.values), shape, diagonal)
    if shape == "polygon":
        scaled = names[0] if diagonal == 1 else f"{diagonal:.15g} * {names[0]}"
        names += (f"{names[1]} - {scaled}", f"{names[1]} + {scaled}")
    return ToleranceRegion(
        data=data,
        n=n,
        coverage=float(coverage),
        confidence=tolerance_confidence(n, coverage, cuts=2 * pairs),
        cuts=2 * pairs,
        shape=shape,
        bounds=tuple((_strips if shape == "strips" else _box)(variables, names, pairs)),
        diagonal=diagonal,
    )


def _variables(columns: tuple[Floats, ...], shape: str, diagonal: float) -> tuple[Floats, ...]:
    """What gets limits. Tukey's eight directions make a box in x, y, their difference and their sum."""
    if shape != "polygon":
        return columns
    x, y = columns
    if math.isinf(diagonal * float(np.abs(x).max())):
        raise InputError("The slope of the diagonals is too large for these values.")
    return x, y, differences(y, diagonal * x), differences(y, -diagonal * x)


def _shared_out(total: int, takers: int) -> list[int]:
    """As evenly as can be; the first ones get what is left over."""
    return [total // takers + (place < total % takers) for place in range(takers)]


def _in_order(values: Floats, points: Ints) -> Ints:
    points = np.sort(points)
    return points[np.argsort(values[points], kind="stable")]


def _box(variables: tuple[Floats, ...], names: tuple[str, ...], pairs: int) -> list[Bound]:
    """Cut both ends of each variable in turn, among the points that earlier cuts have left."""
    points, bounds = np.arange(len(variables[0])), []
    for values, name, depth in zip(variables, names, _shared_out(pairs, len(variables)), strict=True):
        if depth:
            points = _in_order(values, points)
            bounds.append(Bound(1, name, float(values[points[depth - 1]]), float(values[points[-depth]])))
            points = points[depth:-depth]
    return bounds


def _strips(variables: tuple[Floats, ...], names: tuple[str, ...], pairs: int) -> list[Bound]:
    """Cut both ends of x, divide the rest at fixed ranks of x, and cut both ends of y in every strip."""
    x, y = variables
    strips = min(pairs - 1, math.isqrt(4 * pairs), _MOST_STRIPS, len(x) - 2 * pairs + 1)
    *depths, outer = _shared_out(pairs, strips + 1)
    spares = _shared_out(len(x) - 2 * pairs - (strips - 1), strips)
    points, left, bounds = _in_order(x, np.arange(len(x))), outer - 1, []
    for part, (depth, spare) in enumerate(zip(depths, spares, strict=True), start=1):
        right = left + 2 * depth + spare + 1  # the points on a strip's edges belong to no strip
        heights = np.sort(y[points[left + 1 : right]])
        bounds.append(Bound(part, names[0], float(x[points[left]]), float(x[points[right]])))
        bounds.append(Bound(part, names[1], float(heights[depth - 1]), float(heights[-depth])))
        left = right
    return bounds
