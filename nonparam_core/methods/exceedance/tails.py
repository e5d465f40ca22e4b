"""The chance of passing a threshold, its return period, and the level that belongs to a period (Levert, 1956)."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import as_typed
from nonparam_core.distributions.extremes.coverage import beta_point
from nonparam_core.errors import ImpossibleError, InputError, NonparamError
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.exceedance.fitting import FITTED_MODELS, OF_LOGARITHMS, fit_tail, tail_fit
from nonparam_core.methods.exceedance.k_factors import K_METHODS, risk_per_side
from nonparam_core.methods.exceedance.models import TAILS, Fit, Tail
from nonparam_core.methods.one_sample.quantiles import fraction_ci, order_interval, quantile
from nonparam_core.methods.tolerance import soundness
from nonparam_core.methods.tolerance.stability import Drift, drift_of, order_of
from nonparam_core.tables.counts import read_counted
from nonparam_core.tables.samples import Sample

MODELS = (*FITTED_MODELS, "free")
USUAL_PERIODS = (2, 5, 10, 25, 50, 100)
_GROSS = 3
"""A true flood can be twice the next largest, so a stray must lie beyond the rest by this factor."""
_TOO_SMALL = "A chance shown as 0 is too small for a number to hold; under the model it is above 0."
_BOUNDED = "This model can have an end, beyond which it gives a chance of 0. That is no proof that it cannot happen."
_NOT_17C = (
    "This is not Bulletin 17C (England et al., 2018): no regional skew, low-outlier test, historical floods or "
    "expected moments. For that, use PeakFQ."
)


class Rival(NamedTuple):
    """One of the models that can take the values, with its estimate of the chance or the level in question."""

    model: str
    fitted: Tail
    fit: Fit
    answer: float

    @property
    def fits(self) -> bool:
        return self.fit.pvalue is not None and not self.fit.is_poor


class FreeBands(NamedTuple):
    """Limits that need no model, at values of the sample from the most extreme inwards. Each holds for one value."""

    values: Floats
    reached: Ints
    """How many of the sample reach the value or pass it."""
    binomial_low: Floats
    binomial_high: Floats
    """Clopper and Pearson's limits for the chance, as if the value had been fixed in advance."""
    position: Floats
    """The mean chance of passing the value at this rank m: m / (n + 1)."""
    rank_low: Floats
    rank_high: Floats
    """Limits for that chance, from its beta distribution."""


@dataclass(frozen=True, kw_only=True, eq=False)
class TailResult(Result):
    """A sample with the model of one of its tails; `fitted` is None when no model is assumed."""

    model: str
    tail: str
    confidence: float
    fitted: Tail | None = field(repr=False)

    @property
    def sample(self) -> Sample:
        return self.data.samples[0]

    @property
    def values(self) -> Floats:
        return self.data.values[0]

    @property
    def sign(self) -> int:
        return 1 if self.tail == "upper" else -1

    @cached_property
    def fit(self) -> Fit | None:
        return None if self.fitted is None else tail_fit(self.sample, self.model, self.tail)

    @property
    def is_positive(self) -> bool:
        """Whether the model knows no values below 0."""
        return self.model in OF_LOGARITHMS or bool(self.fitted and self.fitted.zeros)

    @property
    def quartiles(self) -> list[float]:
        return [quantile(self.values, q) for q in (0.25, 0.5, 0.75)]

    @cached_property
    def drift(self) -> Drift | None:
        """Values within a year follow the seasons and each other, which would pass for a trend."""
        return drift_of(self.sample, order_of(self.sample)) if self.sample.step in ("", "year") else None

    @property
    def notes(self) -> tuple[str, ...]:
        return (*super().notes, _NOT_17C) if self.model == "lp3" else super().notes

    @cached_property
    def strays(self) -> Sample:
        """Values that stand apart at either end, on the scale of the model. A dry year is none of them."""
        sample = self.sample.taken(self.values > 0) if self.is_positive else self.sample
        low = soundness.strays(sample, -1) if self.model in OF_LOGARITHMS else soundness.low_strays(sample)
        places = np.append(low, soundness.strays(sample, 1))
        apart, rest = sample.values[places], np.delete(sample.values, places)
        if rest.min() > 0:
            places = places[(apart > _GROSS * rest.max()) | (apart < rest.min() / _GROSS)]
        return sample.taken(places)

    def _refitted(self, model: str, *, with_strays: bool = True) -> "TailResult":
        data = self.data
        if not with_strays:
            data = replace(data, samples=(self.sample.taken(~np.isin(self.values, self.strays.values)),))
        fitted = None if model == "free" else fit_tail(data.samples[0], model, self.tail)
        return TailResult(data=data, model=model, tail=self.tail, confidence=self.confidence, fitted=fitted)

    def _rivals(self, answer: Callable[["TailResult", Tail], Floats]) -> tuple[Rival, ...]:
        found = []
        for model in FITTED_MODELS:
            with suppress(NonparamError):
                other = self if model == self.model else self._refitted(model)
                if other.fitted and other.fit:
                    found.append(Rival(model, other.fitted, other.fit, float(answer(other, other.fitted))))
        return tuple(found)

    def _possible(self, threshold: float) -> float:
        if self.is_positive and threshold <= 0:
            raise ImpossibleError(f"This model needs a threshold above 0, not {threshold:.15g}.")
        return threshold

    def passing(self, threshold: float) -> int:
        """How many values lie strictly beyond a threshold."""
        return int((self.sign * self.values > self.sign * threshold).sum())

    def chance_of(self, threshold: float) -> Interval:
        if self.fitted is None:
            return fraction_ci(self.passing(threshold), len(self.values), confidence=self.confidence)
        estimate = float(self.fitted.chance_at(self._possible(threshold)))
        low, high = map(float, self.fitted.chance_limits(threshold, risk_per_side(self.confidence)))
        return Interval(estimate, low, high, self.confidence, self.fitted.basis)

    def level_of(self, period: float) -> Interval:
        if self.fitted is None:
            share = 1 - 1 / period if self.tail == "upper" else 1 / period
            return order_interval(self.values, share, self.confidence)
        estimate = float(self.fitted.level_at(1 / period))
        low, high = map(float, self.fitted.level_limits(1 / period, risk_per_side(self.confidence)))
        if math.isinf(estimate):
            raise ImpossibleError("That level lies beyond the range of numbers that can be computed.")
        return Interval(estimate, low, high, self.confidence, self.fitted.basis)

    @cached_property
    def usual_levels(self) -> dict[int, Interval | None]:
        first, *others = USUAL_PERIODS
        levels: dict[int, Interval | None] = {first: self.level_of(first), **dict.fromkeys(others)}
        with suppress(ImpossibleError):
            for period in others:
                levels[period] = self.level_of(period)
        return levels

    def bands(self, most: int) -> FreeBands:
        """At every distinct value, or at about `most` of them, chosen to lie densest in both tails."""
        from scipy.special import expit

        n, risk = len(self.values), risk_per_side(self.confidence)
        distinct, ties = np.unique(self.values, return_counts=True)
        distinct, ties = distinct[:: -self.sign], ties[:: -self.sign]
        reached = np.cumsum(ties)
        if len(distinct) > most:
            ranks = np.rint((n + 1) * expit(np.linspace(-1, 1, most) * math.log(n)))
            chosen = np.unique(np.searchsorted(reached, ranks))
            distinct, ties, reached = distinct[chosen], ties[chosen], reached[chosen]
        first = reached - ties + 1  # tied values share the ranks from `first` to `reached`
        return FreeBands(
            distinct,
            reached,
            beta_point(reached, n - reached + 1, risk),
            np.where(reached < n, beta_point(reached + 1, n - reached, risk, above=True), 1.0),
            (first + reached) / (2 * (n + 1)),
            beta_point(first, n - first + 1, risk),
            beta_point(reached, n - reached + 1, risk, above=True),
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Exceedance(TailResult):
    threshold: float
    chance: Interval

    @cached_property
    def rivals(self) -> tuple[Rival, ...]:
        return self._rivals(lambda other, fitted: fitted.chance_at(other._possible(self.threshold)))

    def under(self, model: str, *, with_strays: bool = True) -> Interval:
        """The answer of another model, or without the values that stand apart."""
        return self._refitted(model, with_strays=with_strays).chance_of(self.threshold)

    @property
    def period(self) -> Interval:
        """The mean number of observations from one passing to the next; infinite for a chance of 0."""
        estimate, longest, shortest = (1 / chance if chance else math.inf for chance in self.chance[:3])
        return self.chance._replace(estimate=estimate, low=shortest, high=longest)

    @property
    def notes(self) -> tuple[str, ...]:
        level = int((self.values == self.threshold).sum()) if self.fitted is None else 0
        found = [f"Values equal to the threshold ({level:,} here) do not count as passing it."] if level else []
        if self.fitted is not None and self.chance.low == 0:
            found.append(_BOUNDED if self.fitted.shape is not None else _TOO_SMALL)
        return (*super().notes, *found)


@dataclass(frozen=True, kw_only=True, eq=False)
class ReturnLevel(TailResult):
    period: float
    level: Interval

    @cached_property
    def rivals(self) -> tuple[Rival, ...]:
        return self._rivals(lambda _, fitted: fitted.level_at(1 / self.period))

    def under(self, model: str, *, with_strays: bool = True) -> Interval:
        """The answer of another model, or without the values that stand apart."""
        return self._refitted(model, with_strays=with_strays).level_of(self.period)


def _read(x: Any, counts: Any, model: str, confidence: float, tail: str, method: str) -> TailResult:
    model, tail = options.choice("model", model, MODELS), options.choice("tail", tail, TAILS)
    confidence, method = options.fraction("confidence", confidence), options.choice("method", method, K_METHODS)
    if method == "levert" and model not in ("normal", "lognormal"):
        raise InputError(f'The method "levert" is for the normal and lognormal models, not for "{model}".')
    data = read_counted(x, counts)
    fitted = None if model == "free" else fit_tail(data.samples[0], model, tail, method)
    return TailResult(data=data, model=model, tail=tail, confidence=confidence, fitted=fitted)


def exceedance(
    x: Any,
    threshold: float,
    *,
    confidence: float = 0.95,
    tail: str = "upper",
    model: str = "normal",
    method: str = "exact",
    counts: Any = None,
) -> Exceedance:
    """The chance that one more observation passes the threshold, and the return period that follows from it."""
    threshold = float(as_typed(np.array([options.number("threshold", threshold)]))[0])
    read = _read(x, counts, model, confidence, tail, method)
    return Exceedance(**vars(read), threshold=threshold, chance=read.chance_of(threshold))


class ReturnPeriod(Exceedance):
    """The same, where the period was asked for."""


def return_period(
    x: Any,
    threshold: float,
    model: str,
    *,
    confidence: float = 0.95,
    tail: str = "upper",
    method: str = "exact",
    counts: Any = None,
) -> ReturnPeriod:
    """As `exceedance`, but the model must be named: the wrong one can be off by a factor of three."""
    found = exceedance(x, threshold, confidence=confidence, tail=tail, model=model, method=method, counts=counts)
    return found.recast(ReturnPeriod)


def return_level(
    x: Any,
    period: float,
    model: str,
    *,
    confidence: float = 0.95,
    tail: str = "upper",
    method: str = "exact",
    counts: Any = None,
) -> ReturnLevel:
    """The level that is passed, on average, once in `period` observations."""
    period = options.number("period", period)
    if not 1 < period <= 1e15:
        hint = f" For a chance of {period:g} write {1 / period:g}." if 0 < period < 1 else ""
        raise InputError(f"The period counts observations, and must lie above 1 and below 1E+15, not {period:g}.{hint}")
    read = _read(x, counts, model, confidence, tail, method)
    return ReturnLevel(**vars(read), period=period, level=read.level_of(period))


def exceedance_ci(
    x: Any,
    threshold: float,
    *,
    confidence: float = 0.95,
    tail: str = "upper",
    model: str = "normal",
    method: str = "exact",
    counts: Any = None,
) -> Interval:
    """Only the interval of `exceedance`, with the same options."""
    return exceedance(x, threshold, confidence=confidence, tail=tail, model=model, method=method, counts=counts).chance


def return_period_ci(
    x: Any,
    threshold: float,
    model: str,
    *,
    confidence: float = 0.95,
    tail: str = "upper",
    method: str = "exact",
    counts: Any = None,
) -> Interval:
    """Only the interval of `return_period`, with the same options."""
    return return_period(x, threshold, model, confidence=confidence, tail=tail, method=method, counts=counts).period


def return_level_ci(
    x: Any,
    period: float,
    model: str,
    *,
    confidence: float = 0.95,
    tail: str = "upper",
    method: str = "exact",
    counts: Any = None,
) -> Interval:
    """Only the interval of `return_level`, with the same options."""
    return return_level(x, period, model, confidence=confidence, tail=tail, method=method, counts=counts).level


def return_levels(x: Any, model: str, *, confidence: float = 0.95, tail: str = "upper") -> dict[int, Interval | None]:
    """The levels for periods of 2, 5, 10, 25, 50 and 100; None for one that the data cannot give."""
    return _read(x, None, model, confidence, tail, "exact").usual_levels


def free_bands(
    x: Any, *, confidence: float = 0.95, tail: str = "upper", most: int = 1_000, counts: Any = None
) -> FreeBands:
    """Levert's two distribution-free bands, at every distinct value, or at about `most` of them."""
    return _read(x, counts, "free", confidence, tail, "exact").bands(options.whole("number of values", most, 2))
