"""What the examples of association, lines and trends must give. Each function has the name of an analysis."""

import itertools

import numpy as np
from scipy import stats

from tests.core import brute_force
from tests.core.outputs import common
from tests.core.outputs.common import ELSEWHERE, exact, interval


def kendall(x, y):
    tau = stats.kendalltau(x, y).statistic
    return {
        **exact(ELSEWHERE),
        **interval("Tau-b", *common.tau_limits(x, y)),
        "Tau-b": tau,
        "S": brute_force.pair_score(x, y),
        "n": len(x),
        "sin(pi tau / 2)": np.sin(np.pi * tau / 2),
    }


def kendall_compare(x1, y1, x2, y2):
    first, second = (stats.kendalltau(*pair).statistic for pair in ((x1, y1), (x2, y2)))
    error = np.sqrt(2 * (1 - first**2) / len(x1) + 2 * (1 - second**2) / len(x2))
    (one, spread), (other, other_spread) = common.tau_jackknife(x1, y1), common.tau_jackknife(x2, y2)
    return {
        **interval("Difference", *stats.norm.interval(0.95, first - second, error)),
        "p-value": 2 * stats.norm.sf((first - second) / error),
        "Method": "asymptotic normal, with the bound on the variance",
        "z": (first - second) / error,
        "First tau-b": first,
        "Second tau-b": second,
        "First n": len(x1),
        "Second n": len(x2),
        "Difference": first - second,
        "p by the jackknife": 2 * stats.norm.sf((one - other) / np.sqrt(spread + other_spread)),
    }


def spearman(x, y):
    test = stats.spearmanr(x, y)
    own = {"Rho": test.statistic, "n": len(x), "p by Student's t": test.pvalue}
    return {**exact(ELSEWHERE), **own, **interval("Rho", ELSEWHERE, ELSEWHERE)}


def kendall_critical(n):
    tails, pairs = 2 * np.cumsum(common.inversion_chances(n)), n * (n - 1) // 2
    falls = np.flatnonzero(tails <= 0.05)[-1]
    s = pairs - 2 * falls
    return {"Critical S": s, "Critical tau": s / pairs, "Real significance level": tails[falls], "Method": "exact"}


def _line(y, x):
    slope, intercept, *_ = stats.theilslopes(y, x, method="joint")
    return {"Slope": slope, "Intercept": intercept, "n": len(x)}


def _slope_limits(y, x, confidence=0.95):
    return common.cut(brute_force.slopes(y, x), common.inversion_chances(len(x)), confidence)


def theil(y, x):
    line, (low, high, _) = _line(y, x), _slope_limits(y, x, 0.975)
    chances = stats.binom.pmf(range(13), 12, 0.5)
    least, most = common.cut(y - high * x, chances, 0.975)[0], common.cut(y - low * x, chances, 0.975)[1]
    joint = _slope_limits(y, x, 0.975)[2] + common.cut(y, chances, 0.975)[2] - 1
    rows = [["Intercept", line["Intercept"], least, most, joint], ["Slope", line["Slope"], low, high, joint]]
    limits = interval("Slope", *_slope_limits(y, x), "exact")
    return {**line, **limits, "Slope is per": "unit of Concentration", "Limits that hold for both at once": rows}


def line_fit(y, x):
    weights = {
        "Wald": np.repeat([-1, 1], 6),
        "Bartlett": np.repeat([-1, 0, 1], 4),
        "Housner-Brennan": np.arange(12) - 5.5,
        "Least-Squares": x - x.mean(),
    }
    slopes = {name: own @ y / (own @ x) for name, own in weights.items()}
    return {**_line(y, x), "The other estimators": [[name, b, y.mean() - b * x.mean()] for name, b in slopes.items()]}


def mann_kendall(y, time):
    test, line = stats.kendalltau(time, y, method="exact"), _line(y, time)
    ranks = stats.rankdata((y - line["Slope"] * time).round(9)) - 8
    return {
        **exact(test.pvalue),
        **line,
        **interval("Slope", *_slope_limits(y, time), "exact"),
        **dict.fromkeys(("Seasons agree, chi-squared", "Seasons agree, p-value")),
        "S": brute_force.pair_score(time, y),
        "Tau-b": test.statistic,
        "Seasons": 1,
        "Slope is per": "unit of Reply",
        "Serial correlation": ranks[1:] @ ranks[:-1] / (ranks @ ranks),
        "Slope in percent": 100 * line["Slope"] / np.median(y),
        "Class": "No trend",  # it rises, with a one-sided p of 0.12
        "Share detected": 1,
        "Latest value": y[-1],
    }


def regional_trend(y, time, sites):
    def score(order):
        return sum(brute_force.pair_score(order, row) for row in y.reshape(3, 6))

    scores, slopes = list(map(score, itertools.permutations(range(6)))), brute_force.slopes(y, time, sites)
    slope, depth = float(np.median(slopes)), int((45 - stats.norm.ppf(0.975) * np.std(scores)) / 2)
    return {
        **exact(brute_force.tail(scores, scores[0], "two-sided")),
        **interval("Slope", float(slopes[depth - 1]), float(slopes[-depth])),
        "S": scores[0],
        "Tau-b": scores[0] / 45,
        "n": 18,
        "Sites": 3,
        "Slope": slope,
        "Slope is per": "unit of Year",
        "Slope in percent": 100 * slope / np.median(y),
        "Sites agree, chi-squared": 0,  # each has two pairs that fall
        "Sites agree, p-value": 1,
        "Each site": [[site, 6, 11, 11 / 15] for site in ("North", "Middle", "South")],
    }


def pettitt(y, time):
    leads = [brute_force.centred_u(y[:at], y[at:]) for at in range(1, len(y))]
    k, at = max(map(abs, leads)), int(np.argmax(np.abs(leads))) + 1
    # The orders in which the sum of centred ranks never reaches K, counted by the set of ranks used so far.
    ranks, ways = range(-9, 10, 2), {frozenset(): 1}
    for size in range(1, 11):
        sets = (frozenset(used) for used in itertools.combinations(ranks, size) if abs(sum(used)) < k)
        ways |= {used: sum(ways.get(used - {last}, 0) for last in used) for used in sets}
    return {
        **exact(1 - ways[frozenset(ranks)] / 3_628_800),
        "K": k,
        "n": 10,
        "Change after": time[at - 1],
        "Last time before the step": "2015",
        "Median before": np.median(y[:at]),
        "Median after": np.median(y[at:]),
        "n before": at,
        "n after": 10 - at,
        "P(after > before)": np.mean(np.greater.outer(y[at:], y[:at])),
    }


def nondetect_summary(x):
    def curve(cells):
        """Kaplan and Meier's, from the values turned upside down: each with its share."""
        cells = [str(cell) for cell in cells]
        hidden = [-float(cell[1:]) + 1e-9 for cell in cells if cell[0] == "<"]
        found = stats.ecdf(stats.CensoredData([-float(cell) for cell in cells if cell[0] != "<"], right=hidden)).sf
        return -found.quantiles, -np.diff([1, *found.probabilities[:-1], 0])

    values, shares = curve(x)
    mean = values @ shares
    # Greenwood: for each detected value, the area under the curve below it, and how many are at or below it.
    at_most = {2.4: 3, 3.1: 4, 4.2: 5, 5.8: 8, 6.6: 9, 7.5: 10, 9.3: 11, 12: 12}
    variance = sum((np.maximum(v - values, 0) @ shares) ** 2 / (n * (n - 1)) for v, n in at_most.items())
    return {
        **interval("Median", "at most 2.4", 7.5, 1 - 2 * stats.binom.cdf(2, 12, 0.5), "at least"),
        "n": 12,
        "Detected": 8,
        "Share detected": 8 / 12,
        "Median": 4.2,  # the curve has 46.7% up to 3.1, and 58.3% up to 4.2
        "Lower quartile": 2.4,
        "Upper quartile": (6.6 + 7.5) / 2,
        "Mean": mean,
        "Standard deviation": np.sqrt((values - mean) ** 2 @ shares),
        "Standard error of the mean": np.sqrt(variance * 8 / 7),
    }


def mean_ucl(x, method):
    summary = nondetect_summary(x)
    mean, error = summary["Mean"], summary["Standard error of the mean"]
    return {
        "Upper limit": mean + stats.t.ppf(0.95, 11) * error,
        "Mean": mean,
        "Standard error": error,
        "Method": method,
        "n": 12,
        "Confidence": 0.95,
        "Detected": 8,
    }
