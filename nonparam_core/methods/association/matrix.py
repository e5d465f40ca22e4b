"""The rank correlation of every pair of columns."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.cells.ranges import as_cells
from nonparam_core.distributions.correlations.cross_table import CrossTable
from nonparam_core.distributions.engines.null import AUTO_BUDGET, PValue, Tails, p_value
from nonparam_core.errors import Code, ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.association.concordance import Concordances, concordances
from nonparam_core.methods.association.correlation import rank_product, rho_jackknife
from nonparam_core.methods.common.adjusting import adjusted
from nonparam_core.methods.common.ranks import Levels, levels
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.common.shown import Rows
from nonparam_core.methods.groups.follow_up import ADJUSTMENTS
from nonparam_core.tables.layouts import read_groups
from nonparam_core.tables.samples import Data, Sample

KINDS = ("kendall", "spearman")
MOST_COLUMNS = 200
FEW_PAIRS = 3
"""Up to so many pairs, each has the p-value of the single test. More pairs share the time that those may take."""
MANY_PAIRS, MANY_ROWS = 100, 80
"""Past both, the normal curve gives the p-values."""


class Correlation(NamedTuple):
    first: str
    second: str
    n: int
    coefficient: float | None
    """None, as are the p-values, if the rows that both have do not vary."""
    pvalue: float | None
    adjusted: float | None


class _Column:
    def __init__(self, sample: Sample, rows: Ints) -> None:
        """`rows` are all that any column has a value in."""
        self.sample = sample.taken(np.argsort(sample.rows, kind="stable"))
        self.is_filled, self._levels = np.isin(rows, sample.rows), levels(self.sample.values)

    def shared_with(self, other: "_Column") -> Flags:
        return other.is_filled[self.is_filled]

    def levels_of(self, shared: Flags) -> Levels:
        """Without sorting the values again."""
        if shared.all():
            return self._levels
        sizes = np.bincount(self._levels.codes[shared])
        return Levels((np.cumsum(sizes > 0) - 1)[self._levels.codes[shared]], sizes[sizes > 0])


class _Pair:
    def __init__(self, x: _Column, y: _Column, kind: str) -> None:
        self._columns, self._kind = (x, y), kind
        self._shared = x.shared_with(y), y.shared_with(x)
        self.n, self._has_limits = int(self._shared[0].sum()), x.sample.marks is not None or y.sample.marks is not None

    @property
    def _data(self) -> Data:
        return Data(tuple(one.sample.taken(at) for one, at in zip(self._columns, self._shared, strict=True)))

    def _concordances(self) -> Concordances:
        if self._has_limits or self.n < 2:
            return concordances(*self._data.samples)
        x, y = (one.levels_of(at) for one, at in zip(self._columns, self._shared, strict=True))
        return Concordances(x, y) if min(len(x.sizes), len(y.sizes)) > 1 else concordances(*self._data.samples)

    def tested(self, count: int) -> tuple[float, PValue]:
        """The coefficient and its p-value, as one of so many pairs."""
        pairs = self._concordances()
        if self._kind == "kendall":
            return pairs.tau(), _one_of_many(pairs.null, pairs.s, count)
        null, score, scale = rank_product(pairs, has_limits=self._has_limits)
        return max(-1.0, min(score / scale, 1.0)), _one_of_many(null, score, count)

    def interval(self, coefficient: float, confidence: float) -> Interval:
        pairs = self._concordances()
        if self._kind == "kendall":
            return pairs.interval(confidence)
        return rho_jackknife(pairs, coefficient).interval(confidence)


def _one_of_many(null: CrossTable, score: int, count: int) -> PValue:
    tails = Tails.beyond(score, "two-sided")
    if count <= FEW_PAIRS or not score or null.is_lumpy:
        return p_value(null, tails, "auto")
    if count > MANY_PAIRS and null.total > MANY_ROWS:
        return null.asymptotic(tails, corrected=True)
    if null.cost().fits(replace(AUTO_BUDGET, seconds=AUTO_BUDGET.seconds / count)):
        return null.exact_p(null.exact(tails), tails)
    return null.approximate(tails)


@dataclass(frozen=True, kw_only=True, eq=False)
class CorrelationMatrix(Result):
    kind: str
    adjust: str
    confidence: float
    pairs: tuple[Correlation, ...]
    methods: tuple[PValue | None, ...]
    """How each pair's p-value was found."""

    @property
    def significant(self) -> tuple[Correlation, ...]:
        """After the adjustment, the strongest first."""
        found = (one for one in self.pairs if one.adjusted and one.adjusted <= (1 - self.confidence) * (1 + 1e-12))
        return tuple(sorted(found, key=lambda one: -abs(one.coefficient or 0)))

    def _square(self, entries: list[float | None], diagonal: float) -> Floats:
        found = np.full((len(self.data.samples),) * 2, diagonal)
        above = np.triu_indices(len(found), 1)
        found[above] = found[above[::-1]] = np.array(entries, dtype=np.float64)
        return found

    @property
    def matrix(self) -> Floats:
        """The coefficients, with NaN for a pair that has none."""
        return self._square([one.coefficient for one in self.pairs], 1.0)

    @property
    def adjusted_matrix(self) -> Floats:
        return self._square([one.adjusted for one in self.pairs], math.nan)

    def interval_of(self, pair: Correlation) -> Interval:
        if pair.coefficient is None:
            raise ImpossibleError(f"{pair.first} and {pair.second} have no correlation.")
        return self._work[self.pairs.index(pair)].interval(pair.coefficient, self.confidence)

    @cached_property
    def _work(self) -> list[_Pair]:
        return list(_pairs_of(self.data, self.kind))


def _pairs_of(data: Data, kind: str) -> Iterator[_Pair]:
    rows = np.unique(np.concatenate([sample.rows for sample in data.samples]))
    columns = [_Column(sample, rows) for sample in data.samples]
    return (_Pair(x, y, kind) for x, y in itertools.combinations(columns, 2))


def correlation_matrix(
    table: Any, *, kind: str = "kendall", adjust: str = "holm", confidence: float = 0.95
) -> CorrelationMatrix:
    """The rank correlation of every pair of columns. Each pair uses the rows that both have."""
    kind, adjust = options.choice("kind", kind, KINDS), options.choice("adjustment", adjust, ADJUSTMENTS)
    confidence = options.fraction("confidence", confidence)
    data = replace(read_groups(as_cells(table), limits=True, compared=False, word="Column"), aligned=True)
    if len(data.samples) < 2:
        raise InputError("A matrix of correlations needs at least 2 columns of numbers.")
    if len(data.samples) > MOST_COLUMNS:
        raise TooLargeError(f"There are {len(data.samples):,} columns, and the matrix takes up to {MOST_COLUMNS}.")
    names, rows, methods = list(itertools.combinations(data.names, 2)), [], list[PValue | None]()
    for (first, second), pair in zip(stoppable(names), _pairs_of(data, kind), strict=True):
        try:
            coefficient, p = pair.tested(len(names))
        except ImpossibleError:
            rows.append(Correlation(first, second, pair.n, None, None, None))
            methods.append(None)
        else:
            rows.append(Correlation(first, second, pair.n, coefficient, p.value, None))
            methods.append(p)
    if not any(methods):
        raise ImpossibleError("No two columns share rows in which both vary.", code=Code.ALL_EQUAL)
    after = iter(adjusted(np.array([p.value for p in methods if p]), adjust).tolist())
    pairs = Rows(row._replace(adjusted=next(after)) if row.pvalue else row for row in rows)
    return CorrelationMatrix(
        data=data, kind=kind, adjust=adjust, confidence=confidence, pairs=pairs, methods=tuple(methods)
    )


def correlations(table: Any, *, kind: str = "kendall", adjust: str = "holm") -> tuple[Correlation, ...]:
    """A row for each pair of columns, with its rank correlation and its p-value, adjusted for the number of pairs."""
    return correlation_matrix(table, kind=kind, adjust=adjust).pairs
