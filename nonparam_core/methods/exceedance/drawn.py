"""Models whose limits come from many plausible sets of parameters: GEV, log-Pearson III, and any with dry years."""

from abc import abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.null import SEED
from nonparam_core.distributions.extremes import gev, gumbel, pearson
from nonparam_core.methods.exceedance.k_factors import normal_point, normal_tail
from nonparam_core.methods.exceedance.models import Limits, Tail, outer_draws

DRAWS = 9_999


class Mixture(NamedTuple):
    """A distribution, and the share of the population that is 0 instead. Each is a number, or many draws."""

    location: Floats | float
    scale: Floats | float
    shape: Floats | float
    dry: Floats | float


@dataclass(frozen=True, kw_only=True)
class Drawn(Tail):
    """`n` counts the values that were fitted, so not the zeros."""

    draws: int = DRAWS

    @property
    def basis(self) -> str:
        return "nominal"

    @abstractmethod
    def _plausible(self) -> gev.Parameters: ...

    @abstractmethod
    def _chance(self, level: Floats, mixture: Mixture) -> Floats:
        """Among the values that are not 0."""

    @abstractmethod
    def _level(self, chance: Floats, mixture: Mixture) -> Floats: ...

    @property
    def _estimate(self) -> Mixture:
        return Mixture(self.location, self.scale, self.shape or 0.0, self.zeros / (self.n + self.zeros))

    @cached_property
    def _drawn(self) -> Mixture:
        dry = np.random.default_rng(SEED + 1).beta(self.zeros + 0.5, self.n + 0.5, self.draws) if self.zeros else 0.0
        return Mixture(*self._plausible(), dry)

    def _whole_chance(self, level: Floats, mixture: Mixture) -> Floats:
        dry = np.asarray(mixture.dry)
        return np.asarray((1 - dry) * self._chance(level, mixture) + dry * (self.sign == -1))

    def _whole_level(self, chance: Floats, mixture: Mixture) -> Floats:
        dry = np.asarray(mixture.dry)
        among_rest = (chance - dry * (self.sign == -1)) / (1 - dry)
        level = self._level(np.clip(among_rest, 1e-300, 1 - 1e-16), mixture)
        return np.where((among_rest > 1e-12) & (among_rest < 1), np.maximum(level, 0), 0.0) if self.zeros else level

    def chance_at(self, level: ArrayLike) -> Floats:
        return self._whole_chance(np.asarray(level), self._estimate)

    def level_at(self, chance: ArrayLike) -> Floats:
        return self._whole_level(np.asarray(chance), self._estimate)

    def chance_limits(self, level: ArrayLike, risk: float) -> Limits:
        return _around(self.chance_at(level), self._whole_chance(np.asarray(level)[..., None], self._drawn), risk)

    def level_limits(self, chance: ArrayLike, risk: float) -> Limits:
        return _around(self.level_at(chance), self._whole_level(np.asarray(chance)[..., None], self._drawn), risk)


def _around(estimate: Floats, draws: Floats, risk: float) -> Limits:
    """At a low confidence the draws' middle can miss the estimate."""
    low, high = outer_draws(draws, risk)
    return np.minimum(low, estimate), np.maximum(high, estimate)


@dataclass(frozen=True, kw_only=True)
class GEV(Drawn):
    """For maxima in the upper tail; its mirror image, for minima, in the lower tail."""

    moments: Floats = field(repr=False, compare=False)
    """The L-moments of the values' scores."""

    def _plausible(self) -> gev.Parameters:
        location, scale, shape = gev.plausible(self.moments, self.n, self.draws)
        return gev.Parameters(self.location + self.sign * self.scale * location, self.scale * scale, shape)

    def _chance(self, level: Floats, mixture: Mixture) -> Floats:
        with np.errstate(over="ignore"):
            return gumbel.tail(gev.to_gumbel(self.sign * (level - mixture.location) / mixture.scale, mixture.shape))

    def _level(self, chance: Floats, mixture: Mixture) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(
                mixture.location + self.sign * gev.from_gumbel(gumbel.point(chance), mixture.shape) * mixture.scale
            )


class LognormalOrZero(Drawn):
    def _plausible(self) -> gev.Parameters:
        generator = np.random.default_rng(SEED)
        scale = self.scale * np.sqrt((self.n - 1) / generator.chisquare(self.n - 1, self.draws))
        location = self.location + scale * generator.normal(size=self.draws) / np.sqrt(self.n)
        return gev.Parameters(location, scale, np.zeros(self.draws))

    def _chance(self, level: Floats, mixture: Mixture) -> Floats:
        return normal_tail(self.sign * (np.log(level) - mixture.location) / mixture.scale)

    def _level(self, chance: Floats, mixture: Mixture) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(np.exp(mixture.location + self.sign * normal_point(chance) * mixture.scale))


class LogPearson(Drawn):
    """`location`, `scale` and `shape` are the mean, sd and skew of the natural logarithms, in either tail."""

    def _plausible(self) -> gev.Parameters:
        location, scale, skew = pearson.plausible(self.shape or 0.0, self.n, self.draws)
        return gev.Parameters(self.location + self.scale * location, self.scale * scale, skew)

    def _chance(self, level: Floats, mixture: Mixture) -> Floats:
        return pearson.tail(self.sign * (np.log(level) - mixture.location) / mixture.scale, self.sign * mixture.shape)

    def _level(self, chance: Floats, mixture: Mixture) -> Floats:
        factor = self.sign * pearson.point(chance, self.sign * mixture.shape)
        with np.errstate(over="ignore"):
            return np.asarray(np.exp(mixture.location + factor * mixture.scale))
