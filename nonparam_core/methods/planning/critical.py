"""Critical values and the null distribution of U: the printed tables, for any size. All assume no ties."""

import bisect
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from nonparam_core import options
from nonparam_core.cells.ranges import MAX_ROWS
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.distributions.engines.null import AUTO_BUDGET, ROUNDING, SMALLEST_P, Tails, normal_tail
from nonparam_core.distributions.groups.friedman import Concordance
from nonparam_core.distributions.rank_sums.kemperman import kemperman_cdf
from nonparam_core.errors import ImpossibleError, TooLargeError
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.common.solving import first_where

U_METHODS = ("exact", "normal", "kemperman", "uncorrected")


@dataclass(frozen=True, kw_only=True, eq=False)
class CriticalValue(Result):
    value: float
    size: float
    """The chance of a false alarm that this value really gives."""
    alpha: float
    alternative: str
    method: str
    sizes: tuple[int, ...]


def sample_size(name: str, value: object, least: int = 1) -> int:
    count = options.whole(name, value, least)
    if count > MAX_ROWS:
        raise TooLargeError(f"The {name} can be at most {MAX_ROWS:,}.")
    return count


def sides_of(alternative: str) -> int:
    return 2 if alternative == "two-sided" else 1


def _never_significant(alpha: float, sides: int, arrangements: Callable[[int], int], unit: str) -> ImpossibleError:
    needed = first_where(lambda count: sides / arrangements(count) <= alpha * (1 + ROUNDING), 1)
    return ImpossibleError(f"No outcome is significant at {alpha:g}. That needs at least {needed} {unit}.")


def kendall_critical(n: int, *, alpha: float = 0.05, alternative: str = "two-sided") -> CriticalValue:
    n, alpha = sample_size("number of rows n", n), options.fraction("significance level", alpha)
    alternative = options.choice("alternative", alternative, options.ALTERNATIVES)
    sides, falling = sides_of(alternative), -1
    if n > 1:
        product = FactorProduct.of_groups(np.ones(n, np.int64))
        falling = min(product.critical(alpha / sides)[0], (product.degree - 1) // 2)
    if falling < 0:
        raise _never_significant(alpha, sides, math.factorial, "rows")
    s, size = product.degree - 2 * falling, sides * product.at_most(falling)
    return CriticalValue(value=s, size=size, alpha=alpha, alternative=alternative, method="exact", sizes=(n,))


def kendall_crit(n: int, *, alpha: float = 0.05, alternative: str = "two-sided") -> int:
    """The smallest positive S that n untied rows can give and that is significant."""
    return int(kendall_critical(n, alpha=alpha, alternative=alternative).value)


def _u_cdf(m: int, n: int, method: str) -> Callable[[int], float]:
    if method == "exact":
        return FactorProduct.of_groups((m, n)).at_most
    if method == "kemperman":
        return lambda u: kemperman_cdf(u, m, n)
    step = 0.5 if method == "normal" else 0
    return lambda u: normal_tail((m * n / 2 - u - step) / math.sqrt(m * n * (m + n + 1) / 12))


def wilcoxon_critical(
    m: int, n: int, *, alpha: float = 0.05, alternative: str = "two-sided", method: str = "exact"
) -> CriticalValue:
    m, n = sample_size("size m", m), sample_size("size n", n)
    alpha, method = options.fraction("significance level", alpha), options.choice("method", method, U_METHODS)
    alternative = options.choice("alternative", alternative, options.ALTERNATIVES)
    sides = sides_of(alternative)
    if method == "exact":
        u, chance = FactorProduct.of_groups((m, n)).critical(alpha / sides)
    else:
        cdf = _u_cdf(m, n, method)
        u = bisect.bisect_right(range(m * n), alpha / sides, key=cdf) - 1
        chance = cdf(u)
    if u < 0:
        if method != "exact":
            raise ImpossibleError(f"By this approximation no outcome is significant at {alpha:g}.")
        raise _never_significant(alpha, sides, lambda each: math.comb(2 * each, each), "values in each sample")
    return CriticalValue(
        value=u, size=sides * chance, alpha=alpha, alternative=alternative, method=method, sizes=(m, n)
    )


def wilcoxon_crit(m: int, n: int, *, alpha: float = 0.05, alternative: str = "two-sided", method: str = "exact") -> int:
    """The largest U that is significant in the lower tail."""
    return int(wilcoxon_critical(m, n, alpha=alpha, alternative=alternative, method=method).value)


@dataclass(frozen=True, kw_only=True, eq=False)
class UChance(Result):
    u: float
    m: int
    n: int
    cumulative: bool
    method: str
    chance: float


def wilcoxon_distribution(u: float, m: int, n: int, *, cumulative: bool = True, method: str = "exact") -> UChance:
    u, m, n = float(f"{options.number('value u', u):.15g}"), sample_size("size m", m), sample_size("size n", n)
    method = options.choice("method", method, U_METHODS)
    cdf = _u_cdf(m, n, method)
    if cumulative and not 0 <= u < m * n:
        chance = float(u >= 0)
    elif cumulative:
        chance = max(cdf(math.floor(u)), SMALLEST_P)
    elif 0 <= u <= m * n and u.is_integer():
        low = int(min(u, m * n - u))  # in the lower tail the difference keeps its digits
        chance = max(cdf(low) - (cdf(low - 1) if low else 0), SMALLEST_P)
    else:
        chance = 0.0
    return UChance(u=u, m=m, n=n, cumulative=bool(cumulative), method=method, chance=chance)


def wilcoxon_dist(u: float, m: int, n: int, *, cumulative: bool = True, method: str = "exact") -> float:
    """P(U <= u), or P(U = u)."""
    return wilcoxon_distribution(u, m, n, cumulative=cumulative, method=method).chance


def friedman_critical(m: int, n: int, *, alpha: float = 0.05) -> CriticalValue:
    m, n = sample_size("number of rankings m", m, 2), sample_size("number of objects n", n, 2)
    alpha = options.fraction("significance level", alpha)
    if m * n > MAX_ROWS:
        raise TooLargeError(f"Rankings times objects can be at most {MAX_ROWS:,}.")
    if -(m - 1) * math.lgamma(n + 1) > math.log(alpha) + ROUNDING:
        raise _never_significant(alpha, 1, lambda rankings: math.factorial(n) ** (rankings - 1), "rankings")
    null, limit = Concordance(np.tile(np.arange(1 - n, n, 2), (m, 1))), alpha * (1 + ROUNDING)
    if null.table_cost().fits(AUTO_BUDGET):
        outcomes, chances = null.table()
        tails = np.cumsum(chances[::-1])[::-1]
        first = int((tails <= limit).argmax())
        squares, size, method = float(outcomes[first]), float(tails[first]), "exact"
    else:
        outcomes_allowed = range(m * m * (n**3 - n) // 3 % 8, m * m * (n**3 - n) // 3 + 1, 8)  # S moves in twos
        first = bisect.bisect_left(outcomes_allowed, True, key=lambda s: null.approximate(Tails(high=s)).value <= limit)
        squares = outcomes_allowed[min(first, len(outcomes_allowed) - 1)]
        p = null.approximate(Tails(high=squares))
        size, method = p.value, p.method
    return CriticalValue(
        value=squares / 4, size=size, alpha=alpha, alternative="two-sided", method=method, sizes=(m, n)
    )


def friedman_crit(m: int, n: int, *, alpha: float = 0.05) -> float:
    """The smallest significant S for m untied rankings of n objects."""
    return friedman_critical(m, n, alpha=alpha).value
