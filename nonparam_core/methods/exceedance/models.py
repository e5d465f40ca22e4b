"""The distributions that exceedance and outlier methods assume, and the check of how well they fit.

A model works on scores: k is a value's score under the fitted distribution, kappa its score under the true
one. Scores rise towards the tail of interest, so that the lower tail needs no formulas of its own.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.null import SMALLEST_P
from nonparam_core.distributions.extremes import gumbel
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.exceedance.k_factors import LARGEST_K, normal_point, normal_tail, upper_k, upper_kappa
from nonparam_core.tables.samples import Sample

TAILS = ("upper", "lower")
FEWEST_TO_CHECK = 8
Limits = tuple[Floats, Floats]


class Fit(NamedTuple):
    """Anderson and Darling's test of a model. The numbers are None when the sample is too small for it."""

    statistic: float | None
    pvalue: float | None

    @property
    def is_poor(self) -> bool:
        return self.pvalue is not None and self.pvalue < 0.05

    @property
    def verdict(self) -> str:
        return "too few values" if self.pvalue is None else "poor fit" if self.is_poor else "no misfit found"


@dataclass(frozen=True)
class Tail(ABC):
    """A fitted model: the chance of passing a level, and the reverse. In limits, `risk` is per side."""

    name: str
    n: int
    location: float
    scale: float
    sign: int
    """1 for the upper tail, -1 for the lower one."""
    _: KW_ONLY
    shape: float | None = None
    zeros: int = 0
    """How many values of 0 were set apart."""

    @property
    @abstractmethod
    def basis(self) -> str:
        """How to take the confidence of its limits."""

    @abstractmethod
    def chance_at(self, level: ArrayLike) -> Floats: ...

    @abstractmethod
    def level_at(self, chance: ArrayLike) -> Floats: ...

    @abstractmethod
    def chance_limits(self, level: ArrayLike, risk: float) -> Limits: ...

    @abstractmethod
    def level_limits(self, chance: ArrayLike, risk: float) -> Limits: ...


@dataclass(frozen=True)
class Model(Tail):
    """One with only a location and a scale, so that the errors of its scores do not depend on the population."""

    method: str

    def chance_at(self, level: ArrayLike) -> Floats:
        return self.chance(self.score(level))

    def level_at(self, chance: ArrayLike) -> Floats:
        return self.value(self.kappa(chance))

    def chance_limits(self, level: ArrayLike, risk: float) -> Limits:
        lowest, highest = self.kappa_limits(self.score(level), risk)
        return self.chance(highest), self.chance(lowest)

    def level_limits(self, chance: ArrayLike, risk: float) -> Limits:
        near, far = map(self.value, self.k_limits(self.kappa(chance), risk))
        return np.minimum(near, far), np.maximum(near, far)

    def score(self, values: ArrayLike) -> Floats:
        amounts = np.log(values) if self.name == "lognormal" else np.asarray(values)
        with np.errstate(over="ignore"):
            return np.asarray(np.clip(self.sign * (amounts - self.location) / self.scale, -LARGEST_K, LARGEST_K))

    def value(self, scores: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            amounts = self.location + self.sign * self.scale * np.asarray(scores)
            return np.asarray(np.exp(amounts) if self.name == "lognormal" else amounts)

    @abstractmethod
    def chance(self, kappa: ArrayLike) -> Floats:
        """The chance of passing a score."""

    @abstractmethod
    def kappa(self, chance: ArrayLike) -> Floats:
        """The score that is passed with this chance."""

    @abstractmethod
    def kappa_limits(self, k: Floats, risk: float) -> Limits:
        """Confidence limits for the true score of the value whose fitted score is k; `risk` is per side."""

    @abstractmethod
    def k_limits(self, kappa: Floats, risk: float) -> Limits:
        """Confidence limits, as fitted scores, for the value whose true score is kappa."""

    @abstractmethod
    def log_tails(self, scores: Floats) -> Limits:
        """The logarithms of the chances below and above each score."""

    @abstractmethod
    def free_of_size(self, statistic: float) -> float:
        """The Anderson-Darling statistic that is as rare in a very large sample."""


class Normal(Model):
    @property
    def basis(self) -> str:
        return "exact" if self.method == "exact" else "nominal"

    def chance(self, kappa: ArrayLike) -> Floats:
        return normal_tail(kappa)

    def kappa(self, chance: ArrayLike) -> Floats:
        return normal_point(chance)

    def kappa_limits(self, k: Floats, risk: float) -> Limits:
        below, above = upper_kappa([-k, k], self.n, risk, self.method)
        return -below, above

    def k_limits(self, kappa: Floats, risk: float) -> Limits:
        below, above = upper_k([-kappa, kappa], self.n, risk, self.method)
        return -below, above

    def log_tails(self, scores: Floats) -> Limits:
        from scipy.special import log_ndtr

        return log_ndtr(scores), log_ndtr(-scores)

    def free_of_size(self, statistic: float) -> float:
        return statistic * (1 + 0.75 / self.n + 2.25 / self.n**2)


class Gumbel(Model):
    """For maxima in the upper tail; its mirror image, for minima, in the lower tail."""

    @property
    def basis(self) -> str:
        return "nominal"

    def chance(self, kappa: ArrayLike) -> Floats:
        return gumbel.tail(kappa)

    def kappa(self, chance: ArrayLike) -> Floats:
        return gumbel.point(chance)

    def kappa_limits(self, k: Floats, risk: float) -> Limits:
        location, scale = gumbel.pivots(self.n)
        return outer_draws(location + k[..., None] * scale, risk)

    def k_limits(self, kappa: Floats, risk: float) -> Limits:
        location, scale = gumbel.pivots(self.n)
        return outer_draws((kappa[..., None] - location) / scale, risk)

    def log_tails(self, scores: Floats) -> Limits:
        return -np.exp(-np.maximum(scores, -600.0)), np.log(self.chance(np.minimum(scores, 700.0)))

    def free_of_size(self, statistic: float) -> float:
        # In simulation the median is 0.34 at every size, and only the spread around it changes.
        return 0.34 + (statistic - 0.34) * (1 + 0.8 / self.n)


def outer_draws(draws: Floats, risk: float) -> Limits:
    """The draws that one more draw would pass with chance `risk` on either side."""
    count = draws.shape[-1]
    rank = math.floor(risk * (count + 1) * (1 + 1e-12))
    if rank < 20:
        most = 1 - 40 / (count + 1)
        raise ImpossibleError(f"This model's limits are simulated, which supports a confidence of at most {most:g}.")
    ordered = np.partition(draws, (rank - 1, count - rank), axis=-1)
    return ordered[..., rank - 1], ordered[..., count - rank]


def require_spread(sample: Sample, least: int) -> None:
    """Refuse a sample that is too small or too uniform to take a standard deviation from."""
    if len(sample) < least:
        raise ImpossibleError(f"This needs at least {least} values; {sample.name} has {len(sample)}.")
    if sample.values.min() == sample.values.max():
        raise ImpossibleError(f"All values of {sample.name} are equal, so there is no spread to go by.")
    if np.abs(sample.values).max() > 1e300:
        row = sample.rows[np.abs(sample.values).argmax()]
        raise InputError(f"Row {row} of {sample.name} is too large to compute with. Is it a code for a missing value?")


def mean_and_sd(values: Floats) -> tuple[float, float]:
    """With divisor n - 1, and without overflow or underflow in the squares."""
    mean = float(values.mean())
    unit = float(np.abs(values - mean).max())
    return mean, unit * float(((values - mean) / unit).std(ddof=1)) if unit else 0.0


def fit_model(sample: Sample, name: str, tail: str = "upper", method: str = "exact") -> Model:
    """The named distribution, fitted by mean and sd, or for Gumbel by maximum likelihood."""
    require_spread(sample, 2)
    if name == "lognormal" and sample.values.min() <= 0:
        at = int(sample.values.argmin())
        raise ImpossibleError(
            f"The lognormal model takes no value below 0, but row {sample.rows[at]} of {sample.name} "
            f"is {sample.values[at]:.15g}."
        )
    model = _fitted(sample.values, name, 1 if tail == "upper" else -1, method)
    if not model.scale:
        raise ImpossibleError(f"The values of {sample.name} differ too little to fit a model.")
    return model


def _fitted(values: Floats, name: str, sign: int, method: str = "exact") -> Model:
    mean, sd = mean_and_sd(np.log(values) if name == "lognormal" else values)
    if name != "gumbel":
        return Normal(name, len(values), mean, sd, sign, method)
    location, scale = gumbel.estimates(sign * (values[None, :] - mean) / sd)
    return Gumbel(name, len(values), mean + sign * sd * float(location[0]), sd * float(scale[0]), sign, method)


def unrounded(values: Floats, *, positive: bool) -> Floats:
    """Tied values spread evenly over their class, so that rounding alone does not count as misfit."""
    distinct, counts = np.unique(values, return_counts=True)
    place = np.arange(len(values)) - (np.cumsum(counts) - counts).repeat(counts)
    width = np.minimum(np.diff(distinct).min(), distinct if positive else np.inf)
    return np.asarray(
        distinct.repeat(counts) + (place + 0.5 - counts.repeat(counts) / 2) * (width / counts).repeat(counts)
    )


def anderson_darling(below: Floats, above: Floats) -> Floats:
    """From the logarithms of the chances below and above each of the sorted values, or each row of them."""
    n = below.shape[-1]
    return np.asarray(-n - (below + above[..., ::-1]) @ (2 * np.arange(n) + 1.0) / n)


def check_fit(values: Floats, name: str = "normal", sign: int = 1) -> Fit:
    """Anderson and Darling's test with estimated parameters, which weighs the tails most."""
    if len(values) < FEWEST_TO_CHECK or values.min() == values.max():
        return Fit(None, None)
    spread_out = unrounded(values, positive=name == "lognormal")
    model = _fitted(spread_out, name, sign)
    below, above = model.log_tails(np.sort(model.score(spread_out)))
    statistic = float(anderson_darling(below, above))
    return Fit(statistic, _fit_pvalue(model.free_of_size(statistic)))


def _fit_pvalue(a: float) -> float:
    """D'Agostino and Stephens' (1986) curve for the normal. The Gumbel's percentage points lie within 1% of it."""
    if a < 0.2:
        return -math.expm1(-13.436 + 101.14 * a - 223.73 * a**2)
    if a < 0.34:
        return -math.expm1(-8.318 + 42.796 * a - 59.938 * a**2)
    if a < 0.6:
        return math.exp(0.9177 - 4.279 * a - 1.38 * a**2)
    return max(math.exp(1.2937 - 5.709 * a + 0.0186 * min(a, 10) ** 2), SMALLEST_P)
