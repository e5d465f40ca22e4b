"""The power of Wilcoxon's test against a shift, and the sample size that a power needs."""

import math
from dataclasses import dataclass
from statistics import NormalDist

from nonparam_core import options
from nonparam_core.cells.ranges import MAX_ROWS
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.rank_sums.shifted import DRAWS, curve_chances, shifted_chances, simulated_chances
from nonparam_core.errors import ImpossibleError, TooLargeError
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.common.solving import first_where, meets
from nonparam_core.methods.planning.critical import sample_size, sides_of

SHIFT_DISTRIBUTIONS = ("normal", "uniform")
MOST_VALUES_NORMAL = 20
MOST_PAIRS_UNIFORM = 10_000
"""Up to these sizes the power is exact."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Power(Result):
    m: int
    n: int
    shift: float
    distribution: str
    alpha: float
    alternative: str
    power: float
    size: float
    """The chance of a false alarm that the test really has."""
    superiority: float
    """P(X > Y) at this shift."""
    method: str


class _Plan:
    def __init__(self, shift: float, distribution: str, alpha: float, alternative: str) -> None:
        self.shift, self.alpha = options.number("shift", shift), options.fraction("significance level", alpha)
        self.distribution = options.choice("distribution", distribution, SHIFT_DISTRIBUTIONS)
        self.alternative = options.choice("alternative", alternative, options.ALTERNATIVES)
        self.sides = sides_of(self.alternative)
        self.looks_away = self.sides == 1 and (self.shift > 0) != (self.alternative == "greater")

    def _of_regions(self, toward: float, away: float) -> float:
        return min(toward + away if self.sides == 2 else away if self.looks_away else toward, 1.0)

    def by_curve(self, m: int, n: int, edge: float) -> float:
        return self._of_regions(*curve_chances(m, n, abs(self.shift), self.distribution, edge))

    def roughly(self, n: int) -> float:
        """With the critical value of the normal curve: quick, and rising steadily with n."""
        edge = n * n / 2 + NormalDist().inv_cdf(self.alpha / self.sides) * n * math.sqrt((2 * n + 1) / 12)
        return self.by_curve(n, n, edge) if edge > 0 else 0.0

    def at(self, m: int, n: int) -> Power:
        critical, tail = FactorProduct.of_groups((m, n)).critical(self.alpha / self.sides)
        shift, method = abs(self.shift), "exact"
        if critical < 0 or not shift:
            power = self.sides * tail
        elif m + n <= MOST_VALUES_NORMAL or (self.distribution == "uniform" and m * n <= MOST_PAIRS_UNIFORM):
            chances = shifted_chances(m, n, shift, self.distribution)
            power = self._of_regions(float(chances[: critical + 1].sum()), float(chances[m * n - critical :].sum()))
        elif min(m, n) <= 3:  # too angular for a curve
            power = self._of_regions(*simulated_chances(m, n, shift, self.distribution, critical))
            method = f"monte-carlo ({DRAWS:,} draws)"
        else:
            power, method = self.by_curve(m, n, critical + 0.5), "approximate (curve through four exact moments)"
        overtaken = float(shifted_chances(1, 1, shift, self.distribution)[1])
        return Power(
            m=m,
            n=n,
            shift=self.shift,
            distribution=self.distribution,
            alpha=self.alpha,
            alternative=self.alternative,
            power=power,
            size=self.sides * tail,
            superiority=1 - overtaken if self.shift > 0 else overtaken,
            method=method,
        )


def power_of(
    m: int, n: int, shift: float, *, distribution: str = "normal", alpha: float = 0.05, alternative: str = "two-sided"
) -> Power:
    return _Plan(shift, distribution, alpha, alternative).at(sample_size("size m", m), sample_size("size n", n))


def wilcoxon_power(
    m: int, n: int, shift: float, *, distribution: str = "normal", alpha: float = 0.05, alternative: str = "two-sided"
) -> float:
    """The chance of a significant result when x lies `shift` standard deviations, or uniform widths, above y."""
    return power_of(m, n, shift, distribution=distribution, alpha=alpha, alternative=alternative).power


def size_for(
    shift: float,
    *,
    power: float = 0.8,
    distribution: str = "normal",
    alpha: float = 0.05,
    alternative: str = "two-sided",
) -> Power:
    plan, power = _Plan(shift, distribution, alpha, alternative), options.fraction("power", power)
    if not plan.shift:
        raise ImpossibleError("No sample is large enough to show a shift of 0.")
    if plan.looks_away:
        raise ImpossibleError(f'The alternative "{plan.alternative}" cannot show a shift of {plan.shift:g}.')
    guess = first_where(lambda n: plan.roughly(n) >= power, 2, MAX_ROWS)
    if guess is None:
        raise TooLargeError(f"So small a shift needs more than {MAX_ROWS:,} values in each group.")
    n = guess
    while n > 1 and meets(plan.at(n - 1, n - 1).power, power):
        n -= 1
    while not meets((found := plan.at(n, n)).power, power):
        n += 1
    return found


def wilcoxon_n(
    shift: float,
    *,
    power: float = 0.8,
    distribution: str = "normal",
    alpha: float = 0.05,
    alternative: str = "two-sided",
) -> int:
    """The smallest size per group that shows this shift with this power."""
    return size_for(shift, power=power, distribution=distribution, alpha=alpha, alternative=alternative).n
