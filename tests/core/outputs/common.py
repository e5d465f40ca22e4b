"""Pieces of the expected values. They use numpy, scipy and enumeration, and nothing of the product."""

import itertools

import numpy as np
from scipy import stats

from tests.core import brute_force

ELSEWHERE = object()
"""For a value that takes a simulation or a published table, and so has a test of its own."""


def interval(name, low, high, confidence=0.95, basis="nominal"):
    ends = ("low", "high", "confidence", "confidence is")
    return {f"{name}, {end}": value for end, value in zip(ends, (low, high, confidence, basis), strict=True)}


def no_interval(name):
    return interval(name, None, None, None, None)


def exact(pvalue):
    return {"p-value": pvalue, "Method": "exact"}


def cut(values, chances, confidence=0.95):
    """As far into the sorted values as the confidence allows, if `chances` are those of 0, 1, ... lying below."""
    tails = np.cumsum(chances)
    depth = np.flatnonzero(tails <= (1 - confidence) / 2)[-1]
    ordered = np.sort(np.array(values, float))
    return ordered[depth], ordered[-1 - depth], 1 - 2 * tails[depth]


def median_limits(values):
    return cut(values, stats.binom.pmf(range(len(values) + 1), len(values), 0.5))


def quantile_limits(values, q, confidence):
    n, risk, ordered = len(values), (1 - confidence) / 2, np.sort(values)
    tails = stats.binom.cdf(range(n + 1), n, q)
    low, high = np.flatnonzero(tails <= risk)[-1], np.flatnonzero(tails >= 1 - risk)[0]
    return ordered[low], ordered[high], tails[high] - tails[low]


def inversion_chances(n):
    chances = np.ones(1)
    for size in range(2, n + 1):
        chances = np.convolve(chances, np.ones(size) / size)
    return chances


def u_chances(m, n):
    sums = [sum(chosen) for chosen in itertools.combinations(range(m + n), m)]
    return np.bincount(np.subtract(sums, min(sums))) / len(sums)


def fraction_limits(count, n, confidence=0.95):
    return *stats.binomtest(int(count), n).proportion_ci(confidence), confidence, "at least"


def rank_sum_p(x, y):
    scores = (brute_force.centred_u(*pair) for pair in brute_force.regroupings([x, y]))
    return brute_force.tail(scores, brute_force.centred_u(x, y), "two-sided")


def signed_rank(steps):
    """The sum of the positive ranks, and its p-value."""
    steps = steps[steps != 0]
    ranks = stats.rankdata(abs(steps))
    sums = [ranks @ signs for signs in itertools.product((-1, 1), repeat=len(steps))]
    return ranks[steps > 0].sum(), brute_force.tail(sums, ranks @ np.sign(steps), "two-sided")


def walsh_averages(steps):
    return [(a + b) / 2 for a, b in itertools.combinations_with_replacement(steps, 2)]


def holm(pvalues):
    return [min(1, max(q * sum(r >= q for r in pvalues) for q in pvalues if q <= p)) for p in pvalues]


def tau_jackknife(x, y):
    """atanh(tau), and its variance: the jackknife's, or that of Fieller, Hartley and Pearson if it is larger."""
    n, tau = len(x), stats.kendalltau(x, y).statistic
    without = [stats.kendalltau(np.delete(x, at), np.delete(y, at)).statistic for at in range(n)]
    return np.arctanh(tau), max((n - 1) * np.var(without) / (1 - tau**2) ** 2, 0.437 / (n - 4))


def tau_limits(x, y):
    centre, variance = tau_jackknife(x, y)
    return np.tanh(stats.norm.interval(0.95, centre, variance**0.5))
