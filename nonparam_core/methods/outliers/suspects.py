"""What the searches for outliers share: a suspect, its verdict, and the limits to judge it by."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Generic, TypeVar

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.exceedance.k_factors import outlier_k, outlier_kappa, upper_k
from nonparam_core.methods.exceedance.models import Fit

OUTLIER, KEPT, UNDECIDED = "outlier", "not an outlier", "undecided"
NO_SPREAD = (
    "The other values show no spread at all, probably through rounding. A suspect then counts as an outlier "
    "only if it would be one with a spread of half the last digit."
)


@dataclass(frozen=True, kw_only=True)
class Suspect:
    """One value, measured against those that are left without it and without the suspects before it."""

    row: int
    value: float
    k: float
    limit: float
    """The largest k that the criterion accepts."""
    verdict: str
    expected: float
    """Where the others would put it."""
    sd: float
    """The spread of the others."""
    margin: float
    """How far from `expected` a value may lie, in the units of the data."""

    @property
    def threshold(self) -> float:
        """The value at which it would begin to be an outlier."""
        return self.expected + math.copysign(self.margin, self.value - self.expected)


S = TypeVar("S", bound=Suspect)


@dataclass(frozen=True, kw_only=True, eq=False)
class Search(Result, Generic[S]):
    """Outliers are reported here; the data are never changed."""

    suspects: tuple[S, ...]
    criterion: str
    alpha: float
    fit: Fit
    """Whether what is left without the outliers looks normal."""
    false_alarms: float
    """An upper bound on the chance that clean normal data yield an outlier."""
    outlier_places: tuple[int, ...] = field(repr=False)
    """Where in the data's arrays the outliers stand."""

    @property
    def outliers(self) -> tuple[S, ...]:
        return self.suspects[: len(self.outlier_places)]

    @property
    def deciding(self) -> S:
        """The last outlier, or the only suspect: the one whose limits divide the outliers from the rest."""
        return (self.outliers or self.suspects)[-1]

    @property
    def notes(self) -> tuple[str, ...]:
        return (*super().notes, *([NO_SPREAD] if self.suspects[-1].sd == 0 else []))


def ratio(distance: float, spread: float) -> float:
    return distance / spread if spread else math.inf


def t_point(chance: Floats | float, freedom: Floats | int) -> Floats:
    """The value that Student's t exceeds with the given chance."""
    from scipy.special import stdtrit

    return np.asarray(-stdtrit(freedom, chance))


def t_tail(t: Floats | float, freedom: int) -> Floats:
    from scipy.special import stdtr

    return np.asarray(stdtr(freedom, -t))


def verdict(distance: float, sd: float, reach: float, values: Floats) -> str:
    """Whether a distance is more than `reach` standard deviations. `values` tell how finely was measured."""
    if sd:
        return OUTLIER if distance > reach * sd else KEPT
    return OUTLIER if distance > reach * _last_digit(values) / 2 else UNDECIDED


def _last_digit(values: Floats) -> float:
    """The finest decimal place in use: 0.01 for 10 and 10.25."""
    places = (Decimal(f"{value:.15g}").normalize().as_tuple().exponent for value in np.unique(values) if value)
    return 10.0 ** min(map(int, places))


def levert_limits(n: int, alpha: float, risk: float, method: str) -> Iterator[float]:
    """k_u for n, n - 1 and so on. Long runs are computed in blocks, which is many times quicker."""
    yield outlier_k(n, alpha=alpha, risk=risk, method=method)
    start, block = n - 1, 1
    while start > 1:
        sizes = np.arange(start, max(start - block, 1), -1)
        yield from upper_k(outlier_kappa(sizes, alpha), sizes, risk, method).tolist()
        start, block = start - block, min(4 * block, 256, 1 + start // 100)
