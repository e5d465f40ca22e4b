"""The normal-theory factors as results that remember their question, for reports and nomograms."""

from dataclasses import dataclass

from nonparam_core import options
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.common.solving import size
from nonparam_core.methods.exceedance import k_factors
from nonparam_core.methods.outliers.in_sample import grubbs_limit, levert_false_alarms


@dataclass(frozen=True, kw_only=True)
class ToleranceFactor(Result):
    n: int
    coverage: float
    confidence: float
    sides: int
    k: float


@dataclass(frozen=True, kw_only=True)
class BoundsReading(Result):
    k: float
    n: int
    confidence: float
    method: str
    chance: Interval


@dataclass(frozen=True, kw_only=True)
class KReading(Result):
    kappa: float
    n: int
    confidence: float
    method: str
    low: float
    high: float
    k: float | None
    chance_of_k: float | None
    """The chance that a sample gives at least `k`, if one was asked about."""

    def exceeded_with(self, chance: float) -> float:
        return float(k_factors.upper_k(self.kappa, self.n, chance, self.method))


@dataclass(frozen=True, kw_only=True)
class OutlierFactor(Result):
    n: int
    alpha: float
    risk: float
    method: str
    k: float

    @property
    def kappa(self) -> float:
        return float(k_factors.outlier_kappa(self.n, self.alpha))

    @property
    def false_alarms(self) -> float:
        return levert_false_alarms(self._testable_n(), self.k)

    @property
    def grubbs_limit(self) -> float:
        return grubbs_limit(self._testable_n(), self.alpha)

    def _testable_n(self) -> int:
        if self.n < 3:
            raise ImpossibleError("To judge one value by the others takes at least 3 values.")
        return self.n


def _method(method: str) -> str:
    return options.choice("method", method, k_factors.K_METHODS)


def tolerance_factor(n: int, coverage: float, confidence: float, *, sides: int | str = 2) -> ToleranceFactor:
    k, sides = k_factors.tolerance_k(n, coverage, confidence, sides=sides), k_factors.number_of_sides(sides)
    return ToleranceFactor(n=size("sample size", n), coverage=coverage, confidence=confidence, sides=sides, k=k)


def bounds_reading(k: float, n: int, *, confidence: float = 0.95, method: str = "exact") -> BoundsReading:
    chance = k_factors.exceedance_bounds(k, n, confidence=confidence, method=method)
    return BoundsReading(k=k, n=size("sample size", n), confidence=confidence, method=_method(method), chance=chance)


def k_reading(
    kappa: float, n: int, *, confidence: float = 0.95, method: str = "exact", k: float | None = None
) -> KReading:
    low, high = k_factors.k_limits(kappa, n, confidence=confidence, method=method)
    return KReading(
        kappa=k_factors.score("kappa", kappa),
        n=size("sample size", n),
        confidence=confidence,
        method=_method(method),
        low=low,
        high=high,
        k=k,
        chance_of_k=None if k is None else k_factors.k_chance(k, kappa, n, method=method),
    )


def outlier_factor(n: int, *, alpha: float = 0.05, risk: float = 0.05, method: str = "exact") -> OutlierFactor:
    k = k_factors.outlier_k(n, alpha=alpha, risk=risk, method=method)
    return OutlierFactor(n=size("sample size", n), alpha=alpha, risk=risk, method=_method(method), k=k)
