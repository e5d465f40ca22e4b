"""Normal-theory factors: Levert's k and kappa, his outlier criterion, and the tolerance factor.

k = (threshold - mean) / sd is measured in the sample; kappa is its counterpart in the population.
`"levert"` takes mean + k sd as normal, which gives his hyperbolas; `"exact"` uses the noncentral t.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.extremes.coverage import complement
from nonparam_core.distributions.extremes.noncentral_t import k_cdf, k_quantile, k_spread, kappa_for, two_sided_factor
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.common.results import Interval
from nonparam_core.methods.common.solving import size

K_METHODS = ("exact", "levert")
SMALLEST_RISK = 1e-100
LARGEST_K = 1e100


class KLimits(NamedTuple):
    low: float
    high: float


def normal_tail(kappa: ArrayLike) -> Floats:
    """The chance that a standard normal value exceeds `kappa`."""
    from scipy.special import ndtr

    return np.asarray(ndtr(np.negative(kappa)))


def normal_point(chance: ArrayLike) -> Floats:
    """The score that a standard normal value exceeds with the given chance."""
    from scipy.special import ndtri

    return np.asarray(0.0 - ndtri(chance))


def risk_per_side(confidence: float) -> float:
    """The chance of missing on one side, for a two-sided interval."""
    return complement(options.fraction("confidence", confidence)) / 2


def small_chance(name: str, value: float) -> float:
    """A chance that is not too small to invert a distribution at."""
    chance = options.fraction(name, value)
    if chance < SMALLEST_RISK:
        raise InputError(f"The {name} must be at least {SMALLEST_RISK:g}.")
    return chance


def score(name: str, value: float) -> float:
    """A k or a kappa that is not too large to square."""
    return min(max(options.number(name, value), -LARGEST_K), LARGEST_K)


def _is_exact(method: str) -> bool:
    return options.choice("method", method, K_METHODS) == "exact"


def upper_k(kappa: ArrayLike, n: ArrayLike, risk: float, method: str = "exact") -> Floats:
    """The k that a sample exceeds with chance `risk`, for arrays too. The lower branch is -upper_k(-kappa)."""
    centre, count = np.asarray(kappa, dtype=np.float64), np.asarray(n, dtype=np.float64)
    if _is_exact(method):
        return -k_quantile(risk, -centre, count)
    tau = float(normal_point(risk))
    a = 1 - tau**2 / (2 * (count - 1))
    if (a <= 0).any():
        raise ImpossibleError(
            f"At this risk Levert's hyperbola needs at least {int(tau**2 / 2) + 2} values. The exact method has "
            "no such limit."
        )
    return np.asarray((centre + tau * np.sqrt(centre**2 / (2 * (count - 1)) + a / count)) / a)


def upper_kappa(k: ArrayLike, n: ArrayLike, risk: float, method: str = "exact") -> Floats:
    """The upper confidence limit of kappa, for arrays too. The lower limit is -upper_kappa(-k)."""
    factor, count = np.asarray(k, dtype=np.float64), np.asarray(n, dtype=np.float64)
    if _is_exact(method):
        return kappa_for(risk, factor, count)
    return np.asarray(factor + normal_point(risk) * k_spread(factor, count))


def k_limits(kappa: float, n: int, *, confidence: float = 0.95, method: str = "exact") -> KLimits:
    """The k's between which a normal sample of n falls with the given chance."""
    kappa = score("kappa", kappa)
    below, above = upper_k([-kappa, kappa], size("sample size", n, 2), risk_per_side(confidence), method).tolist()
    return KLimits(-below, above)


def k_chance(k: float, kappa: float, n: int, *, method: str = "exact") -> float:
    """The chance that a normal sample of n gives at least this k."""
    k, kappa, n = score("k", k), score("kappa", kappa), size("sample size", n, 2)
    if _is_exact(method):
        return float(k_cdf(-k, -kappa, n))
    return float(normal_tail((k - kappa) / k_spread(np.asarray(k), np.asarray(n))))


def exceedance_bounds(k: float, n: int, *, confidence: float = 0.95, method: str = "exact") -> Interval:
    """The chance that a normal value passes mean + k sd, with its confidence limits."""
    k = score("k", k)
    below, above = upper_kappa([-k, k], size("sample size", n, 2), risk_per_side(confidence), method).tolist()
    estimate, low, high = normal_tail([k, above, -below]).tolist()
    return Interval(estimate, low, high, float(confidence), "exact" if _is_exact(method) else "nominal")


def outlier_kappa(n: ArrayLike, alpha: float) -> Floats:
    """The score that the largest of n standard normal values exceeds with chance `alpha`."""
    return normal_point(-np.expm1(np.log1p(-alpha) / np.asarray(n)))


def outlier_k(n: int, *, alpha: float = 0.05, risk: float = 0.05, method: str = "exact") -> float:
    """Levert's one-sided criterion k_u for a sample of n, the suspect included."""
    n = size("sample size", n, 2)
    return float(upper_k(outlier_kappa(n, small_chance("alpha", alpha)), n, small_chance("risk", risk), method))


def number_of_sides(sides: int | str) -> int:
    """1 or 2, from the number or from one of the words for a side."""
    word = str(sides).strip().lower().removesuffix(".0")
    return 2 if options.choice("sides", word, ("2", "1", *options.SIDES)) in ("2", "both") else 1


def tolerance_k(n: int, coverage: float, confidence: float, *, sides: int | str = 2) -> float:
    """The exact factor for normal tolerance limits, mean - k sd and mean + k sd."""
    n, confidence = size("sample size", n, 2), small_chance("confidence", confidence)
    coverage = options.fraction("coverage", coverage)
    if number_of_sides(sides) == 1:
        return float(k_quantile(confidence, -normal_point(coverage), n))
    if coverage < 1e-6:
        raise InputError("The coverage of two normal limits must be at least 0.000001.")
    return two_sided_factor(n, coverage, confidence)
