"""Tolerance limits and regions from data (Wilks, 1941; Wald, 1943; Tukey, 1947).

Which blocks are cut off follows from the sizes and the options alone. A construction that looked at the
values first would void its guarantee.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.decimals import differences
from nonparam_core.errors import InputError
from nonparam_core.methods.common.order_statistics import Reading, outer_limit
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.tolerance import soundness
from nonparam_core.methods.tolerance.lots import LotVerdict, judge_lot, specification
from nonparam_core.methods.tolerance.plans import most_cuts, tolerance_confidence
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


@dataclass(frozen=True, kw_only=True, eq=False)
class ToleranceLimits(Enclosure):
    """The open end of a single limit is infinite. A limit among non-detects is text such as "below 5"."""

    low: Reading
    high: Reading
    side: str
    rank: int
    """Each limit is the value at this place, counted from its own end."""
    lot_size: int | None
    lot: LotVerdict | None = None
    """The verdict, if specification limits were given."""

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
) -> ToleranceLimits:
    """The innermost sample values that enclose `coverage` of the population with the given confidence."""
    side, data = options.choice("side", side, options.SIDES), read_counted(x, counts, limits=True)
    (sample,), ends, wanted = data.samples, 2 if side == "both" else 1, specification(lower_spec, upper_spec, side)
    rank = most_cuts(len(sample), coverage, confidence, lot_size, least=ends) // ends
    low, high = (
        outer_limit(sample, rank * (side != "upper"), "lower"),
        outer_limit(sample, rank * (side != "lower"), "upper"),
    )
    reached = tolerance_confidence(len(sample), coverage, cuts=rank * ends, lot_size=lot_size)
    return ToleranceLimits(
        data=data,
        n=len(sample),
        coverage=float(coverage),
        confidence=reached,
        cuts=rank * ends,
        low=low,
        high=high,
        side=side,
        rank=rank,
        lot_size=None if lot_size is None else round(lot_size),
        lot=wanted and judge_lot(sample, wanted, coverage, confidence, lot_size),
    )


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
