"""Whether two variables rise and fall together."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.correlations.rank_product import RankProduct
from nonparam_core.distributions.engines.curves import student_p
from nonparam_core.distributions.engines.null import PValue, normal_p, two_sided_point
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.association.concordance import (
    INTERVAL_METHODS,
    TAU_KINDS,
    Concordances,
    concordances,
)
from nonparam_core.methods.association.jackknife import Jackknife
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions, TestResult
from nonparam_core.tables.layouts import read_paired
from nonparam_core.tables.samples import Data


def _read(**sources: Any) -> Data:
    return read_paired(limits=sources, pooled=False, **sources)


def _concordances(data: Data) -> Concordances:
    return concordances(*data.samples)


def kendall_tau(x: Any, y: Any, *, kind: str = "b") -> float:
    """Kendall's rank correlation, without a test."""
    kind = options.choice("kind of tau", kind, TAU_KINDS)
    return _concordances(_read(x=x, y=y)).tau(kind)


def kendall_s(x: Any, y: Any) -> int:
    """Concordant minus discordant pairs."""
    return _concordances(_read(x=x, y=y)).s


def kendall_ci(x: Any, y: Any, *, confidence: float = 0.95, method: str = "jackknife") -> Interval:
    """Tau-b with its interval."""
    confidence, method = options.fraction("confidence", confidence), options.choice("method", method, INTERVAL_METHODS)
    return _concordances(_read(x=x, y=y)).interval(confidence, method)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class KendallResult(RankTestResult):
    statistic_name = "Tau-b"
    pairs: Concordances

    @property
    def s(self) -> int:
        return self.pairs.s

    @property
    def n(self) -> int:
        return self.pairs.n

    @property
    def sine(self) -> float:
        """The estimate of Pearson's correlation that holds for normal data."""
        return math.sin(math.pi * self.statistic / 2)

    @cached_property
    def interval(self) -> Interval:
        return self.pairs.interval(self.confidence)

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return outcomes / self.pairs.largest_s


def kendall(
    x: Any, y: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> KendallResult:
    """Kendall's test of association, exact with ties in either variable or both."""
    question, data = TestOptions(alternative, method, confidence), _read(x=x, y=y)
    pairs = _concordances(data)
    answered = question.answer_score(data, pairs.null, pairs.s)
    return KendallResult(statistic=pairs.tau(), pairs=pairs, **answered)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class KendallComparison(TestResult):
    statistic_name = "z"
    first: Concordances
    second: Concordances
    standard_error: float

    @property
    def difference(self) -> float:
        return self.first.tau() - self.second.tau()

    @property
    def interval(self) -> Interval:
        margin = two_sided_point(self.confidence) * self.standard_error
        low, high = max(self.difference - margin, -2), min(self.difference + margin, 2)
        return Interval(self.difference, low, high, self.confidence, "nominal")

    @cached_property
    def jackknife_pvalue(self) -> float:
        """A sharper test, on the scale that the default interval for one tau uses."""
        (first, first_variance), (second, second_variance) = self.first.jackknife.fisher, self.second.jackknife.fisher
        z = (first - second) / math.sqrt(first_variance + second_variance)
        return PValue(normal_p(z, self.alternative), "asymptotic").value


def kendall_compare(
    x1: Any, y1: Any, x2: Any, y2: Any, *, alternative: str = "two-sided", confidence: float = 0.95
) -> KendallComparison:
    """Whether the taus of two independent samples differ, by the bound on their variances."""
    question = TestOptions(alternative, "auto", confidence)
    parts = _read(x1=x1, y1=y1), _read(x2=x2, y2=y2)
    first, second = map(_concordances, parts)
    if min(first.n, second.n) < 5:
        raise ImpossibleError("Comparing two taus needs at least 5 complete rows for each.")
    error = math.sqrt(first.variance_bound + second.variance_bound)
    z = (first.tau() - second.tau()) / error
    return KendallComparison(
        data=parts[0].beside(parts[1]),
        statistic=z,
        p=PValue(normal_p(z, question.alternative), "asymptotic normal, with the bound on the variance"),
        alternative=question.alternative,
        confidence=question.confidence,
        first=first,
        second=second,
        standard_error=error,
    )


def _rho_without_each_row(pairs: Concordances) -> Floats:
    """Leaving a row out moves the score of each other row by the sign of their pair."""
    x, y = pairs.spans
    a, b = x.scores.astype(np.float64), y.scores.astype(np.float64)
    products = a @ b - a * b - x.above_less_below(b) - y.above_less_below(a) + pairs.own_scores()
    x_squares, y_squares = (
        own @ own - own**2 - 2 * one.above_less_below(own) + one.below + one.above for one, own in ((x, a), (y, b))
    )
    return np.asarray(products / np.sqrt(np.maximum(x_squares * y_squares, 1)))


def rho_jackknife(pairs: Concordances, rho: float) -> Jackknife:
    """Its least variance is that of Bonett and Wright (2000)."""
    if (n := pairs.n) < 5:
        raise ImpossibleError("An interval for rho needs at least 5 complete rows.")
    least = (1 + rho**2 / 2) / (n - 3)
    return Jackknife(rho, _rho_without_each_row(pairs), 1 - 6 / (n**3 - n), least, 3, pairs.unusual)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpearmanResult(RankTestResult):
    statistic_name = "Rho"
    pairs: Concordances
    scale: float

    @property
    def n(self) -> int:
        return self.pairs.n

    @cached_property
    def jackknife(self) -> Jackknife:
        return rho_jackknife(self.pairs, self.statistic)

    @cached_property
    def interval(self) -> Interval:
        return self.jackknife.interval(self.confidence)

    @property
    def student_pvalue(self) -> float:
        """What most other programs report."""
        if self.n < 3 or abs(self.statistic) == 1:
            raise ImpossibleError("The t approximation has no value for ranks that agree perfectly.")
        t = self.statistic * math.sqrt((self.n - 2) / (1 - self.statistic**2))
        return PValue(student_p(t, self.n - 2, self.alternative), "asymptotic").value

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        return outcomes / self.scale


def rank_product(pairs: Concordances, *, has_limits: bool) -> tuple[RankProduct, int, float]:
    """The null distribution, the sum of products of ranks, and its value for rho = 1."""
    x, y = (one.scores for one in pairs.spans) if has_limits else (pairs.x.centred_ranks, pairs.y.centred_ranks)
    null = RankProduct(pairs.x.sizes, pairs.y.sizes, (np.unique(x), np.unique(y)) if has_limits else None)
    return null, int(x @ y), math.sqrt(int(x @ x) * int(y @ y))


def spearman_rho(x: Any, y: Any) -> float:
    """Spearman's rank correlation, without a test."""
    data = _read(x=x, y=y)
    _, score, scale = rank_product(_concordances(data), has_limits=data.has_limits)
    return float(np.clip(score / scale, -1, 1))


def spearman(
    x: Any, y: Any, *, alternative: str = "two-sided", method: str = "auto", confidence: float = 0.95
) -> SpearmanResult:
    """Spearman's test of association, exact with ties."""
    question, data = TestOptions(alternative, method, confidence), _read(x=x, y=y)
    pairs = _concordances(data)
    null, score, scale = rank_product(pairs, has_limits=data.has_limits)
    rho = float(np.clip(score / scale, -1, 1))
    return SpearmanResult(statistic=rho, pairs=pairs, scale=scale, **question.answer_score(data, null, score))
