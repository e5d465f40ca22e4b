"""Whether a sample follows a given distribution (Kolmogorov)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.cache import CACHE
from nonparam_core.distributions.engines.null import SEED, PValue, Tails, p_value, simulated_p
from nonparam_core.distributions.gaps.kolmogorov import Kolmogorov, gaps
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.results import Interval, TestOptions, TestResult
from nonparam_core.methods.one_sample.reference_curves import DISTRIBUTIONS, Curve, Parameters, given_parameters
from nonparam_core.methods.two_samples.smirnov import gap_interval
from nonparam_core.tables.layouts import read_samples

_DRAWS = 99_999
_LARGEST_SIMULATED = 250


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class KolmogorovResult(TestResult):
    statistic_name = "D"
    at: float
    """The value at which the gap is largest."""
    curve: Curve
    is_estimated: bool

    def cdf(self, values: Floats) -> Floats:
        """The model's chance of a value up to each of these."""
        return self.curve.cdf(values)

    @property
    def shares(self) -> tuple[float, float]:
        """Of the sample and of the model, on either side of the largest gap."""
        values, model = self.data.values[0], float(self.cdf(np.array([self.at]))[0])
        steps = float((values < self.at).mean()), float((values <= self.at).mean())
        return min(steps, key=lambda share: abs(abs(share - model) - self.statistic)), model

    @property
    def interval(self) -> Interval:
        """For the gap between the true distribution and this very curve."""
        return gap_interval(self.statistic, self.confidence, len(self.data.samples[0]))


def _estimated_p(gap: float, n: int, distribution: str, given: Parameters, alternative: str) -> PValue:
    """Simulate samples, and fit each as the data were fitted. The result is free of the true parameters."""
    size = min(n, _LARGEST_SIMULATED)
    distribution = "normal" if distribution == "lognormal" else distribution
    a, b = (None if value is None else standard for value, standard in zip(given, (0.0, 1.0), strict=True))

    def draw() -> Floats:
        generator, found = np.random.default_rng(SEED), []
        for batch in np.array_split(np.arange(_DRAWS), 1 + _DRAWS * size // 200_000):
            samples = np.sort(Curve.draw_standard(distribution, generator, (len(batch), size)))
            found.append(gaps(Curve.fit(distribution, samples, (a, b)).cdf(samples), alternative).max(axis=1))
        return np.concatenate(found)

    draws = CACHE.get(("fitted gaps", distribution, size, a, b, alternative), draw)
    # root(n) D + 1 / (6 root(n)) hardly changes with n, so a smaller sample stands in for a large one.
    rescaled = (gap * math.sqrt(n) + 1 / (6 * math.sqrt(n))) / math.sqrt(size) - 1 / (6 * size)
    return simulated_p(int(Tails.at_least(rescaled).hold(draws).sum()), _DRAWS)


def kolmogorov(
    x: Any,
    distribution: str,
    *,
    a: float | None = None,
    b: float | None = None,
    alternative: str = "two-sided",
    method: str = "auto",
    confidence: float = 0.95,
) -> KolmogorovResult:
    """Kolmogorov's test of fit. Parameters that are left out are estimated, and the p-value allows for that."""
    question, data = TestOptions(alternative, method, confidence), read_samples(x=x)
    distribution = options.choice("distribution", distribution, DISTRIBUTIONS)
    given, sample = given_parameters(distribution, a, b), data.samples[0]
    values, is_estimated = np.sort(sample.values), None in given
    curve = Curve.for_sample(distribution, sample, given)
    found = gaps(curve.cdf(values), question.alternative)
    gap = max(float(found.max()), 0.0)
    if not is_estimated:
        p = p_value(Kolmogorov(len(values), question.alternative), Tails(high=gap), question.method)
    elif question.method in ("auto", "monte-carlo"):
        p = _estimated_p(gap, len(values), distribution, given, question.alternative)
    else:
        raise ImpossibleError(
            f'With estimated parameters there is no {question.method} p-value. Give the parameters, or use "auto".'
        )
    return KolmogorovResult(
        data=data,
        statistic=gap,
        p=p,
        alternative=question.alternative,
        confidence=question.confidence,
        at=float(values[found.argmax()]),
        curve=curve,
        is_estimated=is_estimated,
    )
