"""Outliers in a normal sample: Grubbs' (1950) test and Levert's (1956) criterion, applied in turn."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.engines.null import SMALLEST_P, PValue
from nonparam_core.errors import ImpossibleError, TooLargeError
from nonparam_core.methods.common.results import Interval, TestResult
from nonparam_core.methods.exceedance.k_factors import K_METHODS, risk_per_side, small_chance
from nonparam_core.methods.exceedance.models import Fit, check_fit, mean_and_sd, require_spread
from nonparam_core.methods.outliers.suspects import (
    KEPT,
    NO_SPREAD,
    OUTLIER,
    UNDECIDED,
    Search,
    Suspect,
    levert_limits,
    ratio,
    t_point,
    t_tail,
    verdict,
)
from nonparam_core.tables.counts import read_counted
from nonparam_core.tables.samples import Sample

CRITERIA = ("grubbs", "levert")
MOST_OUTLIERS = 10_000


class _Extreme(NamedTuple):
    """The outermost of n values, with the mean and the standard deviation of the other n - 1."""

    place: int
    value: float
    n: int
    mean: float
    sd: float

    @property
    def distance(self) -> float:
        return abs(self.value - self.mean)

    @property
    def t(self) -> float:
        return ratio(self.distance, self.sd) * math.sqrt(1 - 1 / self.n)


@dataclass(frozen=True, kw_only=True, eq=False)
class Outliers(Search[Suspect]):
    masked: int
    """How many further values would be outliers if they did not hide each other."""

    @cached_property
    def with_all(self) -> tuple[float, float]:
        """The mean and the standard deviation of all values."""
        return mean_and_sd(self.data.values[0])

    @property
    def without_outliers(self) -> tuple[float, float]:
        return (self.outliers[-1].expected, self.outliers[-1].sd) if self.outliers else self.with_all


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GrubbsResult(TestResult):
    """The statistic is G: the suspect's distance from the mean in standard deviations, both with it included."""

    suspect: Suspect
    place: int

    @property
    def n(self) -> int:
        return len(self.data.samples[0])

    @cached_property
    def with_all(self) -> tuple[float, float]:
        return mean_and_sd(self.data.values[0])

    @property
    def offset(self) -> Interval:
        """The suspect minus the mean of the others, with limits widened for its being picked from n."""
        if not self.suspect.sd:
            raise ImpossibleError(NO_SPREAD)
        offset = self.suspect.value - self.suspect.expected
        margin = _grubbs_reach(self.n, risk_per_side(self.confidence)) * self.suspect.sd
        return Interval(offset, offset - margin, offset + margin, self.confidence, "nominal")

    @cached_property
    def fit(self) -> Fit:
        """Whether the values look normal; without the suspect, if that is an outlier."""
        values = self.data.values[0]
        return check_fit(np.delete(values, self.place) if self.suspect.verdict == OUTLIER else values)


def _extremes(values: Floats, alternative: str = "two-sided") -> Iterator[_Extreme]:
    """The value farthest from the mean, then the farthest of the rest, for as long as most values remain."""
    order, n = np.argsort(values, kind="stable"), len(values)
    ordered, middle = values[order], n // 2
    # Sums run outwards from the median, so that leaving out a gross value needs no subtraction.
    halves = [np.append(0.0, half - ordered[middle]) for half in (ordered[:middle][::-1], ordered[middle:])]
    sums, norms = [np.cumsum(half) for half in halves], [np.hypot.accumulate(half) for half in halves]
    below, above = middle, n - middle
    while below + above > max(2, n // 2 + 1) and halves[0][below] != halves[1][above]:
        offset = (sums[0][below] + sums[1][above]) / (below + above)
        farther = "greater" if halves[1][above] - offset >= offset - halves[0][below] else "less"
        if (farther if alternative == "two-sided" else alternative) == "greater":
            place, above = order[middle + above - 1], above - 1
        else:
            place, below = order[middle - below], below - 1
        count, total = below + above, float(sums[0][below] + sums[1][above])
        norm = math.hypot(norms[0][below], norms[1][above])
        sd = norm * math.sqrt((1 - (total / norm) ** 2 / count) / (count - 1)) if norm else 0.0
        yield _Extreme(int(place), float(values[place]), count + 1, float(ordered[middle]) + total / count, sd)


def _g(t: float, n: int) -> float:
    """Grubbs' statistic from the t of the suspect against the others."""
    return (n - 1) / math.sqrt(n) / math.hypot(1, math.sqrt(n - 2) / t) if t else 0.0


def _grubbs_reach(n: int, alpha: float) -> float:
    """The one-sided limit, in standard deviations of the other values."""
    return float(t_point(alpha / n, n - 2)) / math.sqrt(1 - 1 / n)


def grubbs_limit(n: int, alpha: float) -> float:
    """The one-sided critical value of G."""
    return _g(float(t_point(alpha / n, n - 2)), n)


def levert_false_alarms(n: int, k_u: float) -> float:
    """An upper bound on the chance that a clean normal sample has a value beyond k_u on one given side."""
    return min(n * float(t_tail(k_u * math.sqrt(1 - 1 / n), n - 2)), 1.0)


def _judge(sample: Sample, extreme: _Extreme, k: float, limit: float, reach: float) -> Suspect:
    return Suspect(
        row=int(sample.rows[extreme.place]),
        value=extreme.value,
        k=k,
        limit=limit,
        verdict=verdict(extreme.distance, extreme.sd, reach, sample.values),
        expected=extreme.mean,
        sd=extreme.sd,
        margin=reach * extreme.sd,
    )


def _by_grubbs(sample: Sample, extreme: _Extreme, alpha: float) -> Suspect:
    n = extreme.n
    return _judge(sample, extreme, _g(extreme.t, n), grubbs_limit(n, alpha), _grubbs_reach(n, alpha))


def _trials(sample: Sample, alpha: float, criterion: str, risk: float, method: str) -> Iterator[tuple[int, Suspect]]:
    limits = levert_limits(len(sample), alpha, risk, method)
    for extreme in _extremes(sample.values):
        if criterion == "grubbs":
            yield extreme.place, _by_grubbs(sample, extreme, alpha / 2)
        else:
            k_u = next(limits)
            yield extreme.place, _judge(sample, extreme, ratio(extreme.distance, extreme.sd), k_u, k_u)


def outliers(
    x: Any,
    *,
    alpha: float = 0.05,
    criterion: str = "grubbs",
    risk: float = 0.05,
    method: str = "exact",
    counts: Any = None,
) -> Outliers:
    """Try the most extreme value, and after each outlier the next. `risk` and `method` are for Levert's k_u."""
    alpha, criterion = small_chance("alpha", alpha), options.choice("criterion", criterion, CRITERIA)
    risk, method = small_chance("risk", risk), options.choice("method", method, K_METHODS)
    data = read_counted(x, counts)
    (sample,) = data.samples
    require_spread(sample, 3)
    trials, suspects, places = _trials(sample, alpha, criterion, risk, method), [], []
    for place, suspect in trials:
        suspects.append(suspect)
        if suspect.verdict != OUTLIER:
            break
        places.append(place)
        if len(places) > MOST_OUTLIERS:
            raise TooLargeError(f"More than {MOST_OUTLIERS:,} values stand out: {sample.name} is far from normal.")
    ahead = itertools.islice(trials, min(len(sample) // 8, 10) if suspects[-1].verdict == KEPT else 0)
    return Outliers(
        data=data,
        criterion=criterion,
        alpha=alpha,
        fit=check_fit(np.delete(sample.values, places)),
        false_alarms=alpha
        if criterion == "grubbs"
        else min(2 * levert_false_alarms(len(sample), suspects[0].limit), 1),
        outlier_places=tuple(places),
        suspects=tuple(suspects),
        masked=max((count for count, (_, later) in enumerate(ahead, start=2) if later.verdict == OUTLIER), default=0),
    )


def grubbs(x: Any, *, alternative: str = "two-sided", confidence: float = 0.95, counts: Any = None) -> GrubbsResult:
    """Whether the most extreme value (`greater`: the largest; `less`: the smallest) belongs with the rest."""
    alternative = options.choice("alternative", alternative, options.ALTERNATIVES)
    sides, alpha = 2 if alternative == "two-sided" else 1, 2 * risk_per_side(confidence)
    data = read_counted(x, counts)
    (sample,) = data.samples
    require_spread(sample, 3)
    extreme, n = next(_extremes(sample.values, alternative)), len(sample)
    suspect = _by_grubbs(sample, extreme, alpha / sides)
    if suspect.verdict == UNDECIDED:
        raise ImpossibleError(
            f"All values of {sample.name} but {extreme.value:.15g} are equal, and rounding could explain that "
            "difference. The test needs values with more digits."
        )
    # The sum over n values counts nothing twice when no two of them can lie this far out together.
    exact = suspect.k**2 >= ((n - 1) / 2 if sides == 2 else (n - 1) * (n - 2) / (2 * n))
    chance = max(sides * n * float(t_tail(extreme.t, n - 2)), SMALLEST_P)  # t has no bound
    p = PValue(chance, "exact" if exact else "upper bound (Bonferroni)")
    return GrubbsResult(
        data=data,
        statistic=suspect.k,
        p=p,
        alternative=alternative,
        confidence=float(confidence),
        suspect=suspect,
        place=extreme.place,
    )
