"""What the examples of the comparisons must give. Each function has the name of an analysis."""

import itertools
import math

import numpy as np
from scipy import optimize, stats

from tests.core import brute_force
from tests.core.outputs import common
from tests.core.outputs.common import ELSEWHERE, exact, interval, no_interval


def _sizes(x, y):
    return {"n, first sample": len(x), "n, second sample": len(y)}


def _superiority(x, y):
    share = stats.mannwhitneyu(x, y).statistic / len(x) / len(y)
    return {"P(X > Y)": share, **interval("P(X > Y)", ELSEWHERE, ELSEWHERE), **_sizes(x, y)}


def wilcoxon(x, y):
    gaps, student = np.subtract.outer(x, y).ravel(), stats.ttest_ind(x, y)
    untied = stats.mannwhitneyu(x, y, method="exact")  # the only tie lies within x
    return {
        **exact(common.rank_sum_p(x, y)),
        **_superiority(x, y),
        **interval("Shift", *common.cut(gaps, common.u_chances(len(x), len(y))), "at least"),
        "U": untied.statistic,
        "Shift, first minus second": np.median(gaps),
        "Lowest p if ties were broken": untied.pvalue,
        "Highest p if ties were broken": untied.pvalue,
        "Student's t": student.statistic,
        "p by Student's t": student.pvalue,
        "z": (z := stats.norm.ppf(stats.mannwhitneyu(x, y, False, "less", method="asymptotic").pvalue)),
        "Effect size r": z / (len(x) + len(y)) ** 0.5,
    }


def brunner_munzel(x, y):
    def statistic(first, second):
        places = [
            (np.sign(np.subtract.outer(a, b)) + 1).mean(axis=1) / 2 for a, b in ((first, second), (second, first))
        ]
        variance = sum(own.var(ddof=1) / len(own) for own in places)
        return (places[0].mean() - 0.5) / variance**0.5 if variance else math.inf

    test, shuffled = stats.brunnermunzel(x, y), [statistic(*pair) for pair in brute_force.regroupings([x, y])]
    return {
        "p-value": brute_force.tail(shuffled, test.statistic, "two-sided"),
        "Method": "permutation (all arrangements)",
        "Statistic": -test.statistic,
        "Degrees of freedom": optimize.brentq(lambda df: 2 * stats.t.sf(test.statistic, df) - test.pvalue, 1, 99),
        **_superiority(x, y),
    }


def _massart(n, risk):
    return math.sqrt(math.log(2 / risk) / 2 / n)


def smirnov(x, y):
    test = stats.ks_2samp(x, y)
    gaps = (brute_force.smirnov_gap(*pair, "two-sided") for pair in brute_force.regroupings([x, y]))
    assert _massart(len(x), 0.05) + _massart(len(y), 0.05) > test.statistic > 0.5
    return {
        **exact(brute_force.tail(gaps, test.statistic)),
        **_sizes(x, y),
        **interval("D", 0, 1, basis="at least"),
        "D": test.statistic,
        "Largest gap at": test.statistic_location,
    }


def median(x, y):
    start = np.sort([*x, *y])[7]
    upper = [(values >= start).sum() for values in (x, y)]
    # The second smallest of x less the second largest of y, and the reverse.
    low, high = np.sort(x)[1] - np.sort(y)[-2], np.sort(x)[-2] - np.sort(y)[1]
    orders = list(brute_force.regroupings([range(len(x)), range(len(x), len(x) + len(y))]))
    return {
        **exact(stats.fisher_exact([upper, [len(x) - upper[0], len(y) - upper[1]]]).pvalue),
        **_sizes(x, y),
        **interval("Difference", low, high, np.mean([a[1] < b[-2] and a[-2] > b[1] for a, b in orders]), "at least"),
        "In the upper group, first sample": upper[0],
        "In the upper group, second sample": upper[1],
        "The upper group starts at": start,
        "Difference of medians": np.median(x) - np.median(y),
    }


def wilcoxon_critical(m, n):
    tails = 2 * np.cumsum(common.u_chances(m, n))
    u = np.flatnonzero(tails <= 0.05)[-1]
    return {"Critical U": u, "Upper critical U": m * n - u, "Real significance level": tails[u], "Method": "exact"}


def wilcoxon_distribution(u, m, n):
    return {"Chance": common.u_chances(n, m)[: u + 1].sum(), "Method": "exact"}


def wilcoxon_power(m, n, shift):
    level = wilcoxon_critical(m, n)["Real significance level"]
    chance = stats.norm.cdf(shift / 2**0.5)
    return {"Power": ELSEWHERE, "Real significance level": level, "P(X > Y)": chance, "Method": "exact"}


def wilcoxon_n(shift):
    x = [*range(-12, 0), 9.5, 16.5, 18, 19, 20, 21]  # U = 99, the critical value in the printed tables
    return {
        "Size per group": 18,  # G*Power
        "Power": ELSEWHERE,
        "Real significance level": stats.mannwhitneyu(x, range(18), method="exact").pvalue,
        "P(X > Y)": stats.norm.cdf(shift / 2**0.5),
        "Method": "approximate (curve through four exact moments)",
    }


def signed_rank(x, y):
    steps, n = (x - y).round(9), len(x)
    total, pvalue = common.signed_rank(steps)
    sums = [np.arange(1, n + 1) @ chosen for chosen in itertools.product((0, 1), repeat=n)]
    return {
        **exact(pvalue),
        **interval("Difference", *common.cut(common.walsh_averages(steps), np.bincount(sums) / 2**n), "at least"),
        "Sum of positive ranks": total,
        "n without zeros": n,
        "Zero differences": 0,
        "Pseudo-median difference": np.median(common.walsh_averages(steps)),
        "Rank-biserial correlation": (total - (55 - total)) / 55,
        "z": (z := stats.wilcoxon(steps, alternative="greater", method="asymptotic").zstatistic),
        "Effect size r": z / n**0.5,
    }


def sign(x, y):
    rises, falls = int((x > y).sum()), int((x < y).sum())
    return {
        **exact(stats.binomtest(rises, rises + falls).pvalue),
        **interval("Difference", *common.median_limits(x - y), "at least"),
        **interval("Share positive", *common.fraction_limits(rises, rises + falls)),
        "Positive differences": rises,
        "Negative differences": falls,
        "n without zeros": rises + falls,
        "Zero differences": len(x) - rises - falls,
        "Median difference": np.median(x - y),
        "Share positive": rises / (rises + falls),
    }


def describe(values):
    of_one = "Median;Median, low;Median, high;Median, confidence;Lower quartile;Upper quartile;Lowest;Highest;Mean;SD"
    rows = [
        [
            name,
            len(x),
            0,
            np.median(x),
            *common.median_limits(x),
            *np.quantile(x, [0.25, 0.75, 0, 1]),
            x.mean(),
            x.std(ddof=1),
        ]
        for name, x in values.items()
    ]
    return {"n": 20, "Missing": 0, **dict.fromkeys(of_one.split(";")), "Each group": rows}


def quantile(x, q):
    verdict = dict.fromkeys(("Standard", "Verdict", "Verdict, confidence"))
    limits = interval("Estimate", *common.quantile_limits(x, q, 0.95), "at least")
    return {"Estimate": np.quantile(x, q), "n": len(x), **limits, **verdict}


def kolmogorov(x, distribution, a, b):
    test = stats.ks_1samp(x, stats.norm(a, b).cdf, method="exact")
    return {
        **exact(test.pvalue),
        **interval("D", 0, test.statistic + _massart(len(x), 0.05), basis="at least"),
        "D": test.statistic,
        "n": len(x),
        "Largest gap at": test.statistic_location,
        "Parameter a": a,
        "Parameter b": b,
    }


def fraction(count, n):
    return {"Fraction": count / n, **interval("Fraction", *common.fraction_limits(count, n))}


def _pair_by_pair(groups, test, name):
    """`test` gives the difference, the statistic and the p-value."""
    rows = [[a, b, *test(groups[a], groups[b])] for a, b in itertools.combinations(groups, 2)]
    adjusted = common.holm([row[-1] for row in rows])
    return {
        "Pair by pair": [[*row, p, f"exact, {name}; adjusted: holm"] for row, p in zip(rows, adjusted, strict=True)]
    }


def _groups(groups):
    def test(x, y):
        return np.median(np.subtract.outer(x, y)), stats.mannwhitneyu(x, y).statistic, common.rank_sum_p(x, y)

    return {"Groups": len(groups), "n": sum(map(len, groups.values())), **_pair_by_pair(groups, test, "wilcoxon")}


def _epsilon(groups):
    h, degrees, scale = stats.kruskal(*groups.values()).statistic, len(groups) - 1, _groups(groups)["n"] - 1

    def patnaik(centre):
        stretch = (degrees + 2 * centre) / (degrees + centre)
        return stats.chi2.cdf(h / stretch, (degrees + centre) / stretch) - 0.025

    high = optimize.brentq(patnaik, 0.1, 99)
    assert stats.chi2.sf(h, degrees) > 0.025
    apart = np.split(np.arange(scale + 1), np.cumsum(list(map(len, groups.values())))[:-1])
    high = min(high, stats.kruskal(*apart).statistic)
    return {"Epsilon squared": h / scale, **interval("Epsilon squared", 0, high / scale), **_groups(groups)}


def _no_letters_differ(groups):
    return {"Those that share a letter are not shown to differ": [[name, "a"] for name in groups]}


def kruskal(values):
    h = stats.kruskal(*values.values()).statistic
    return {**exact(ELSEWHERE), "H": h, "Degrees of freedom": 2, **_epsilon(values), **_no_letters_differ(values)}


def jonckheere(values):
    groups, dose = list(values.values()), np.repeat(range(3), 3)
    rises = sum(b > a for x, y in itertools.combinations(groups, 2) for a in x for b in y)
    scores = (sum(brute_force.pairwise_u(one)) for one in brute_force.regroupings(groups))
    low, high = common.tau_limits(dose, np.concatenate(groups))
    return {
        **exact(brute_force.tail(scores, 2 * rises - 27, "two-sided")),
        **interval("Tau-b", low, min(high, stats.kendalltau(dose, range(9)).statistic)),
        **_groups(values),
        "J": rises,
        "Terpstra's T": 27 - rises,
        "Share of rising pairs": rises / 27,
        "Tau-b": stats.kendalltau(dose, np.concatenate(groups)).statistic,
        "Order": ", ".join(values),
    }


def terpstra(values):
    every = np.array([brute_force.pairwise_u(one) for one in brute_force.regroupings(list(values.values()))])
    forms = ((every @ np.linalg.inv(every.T @ every / len(every))) * every).sum(axis=1)
    own = {"U squared": forms[0], "U squared, not corrected for ties": forms[0], "Degrees of freedom": 3}
    return {**exact(brute_force.tail(forms, forms[0])), **own, **_epsilon(values)}


def _total_chances(ranks):
    """The chance of each row of column totals, when every row is shuffled."""
    chances = {(0,) * len(ranks[0]): 1.0}
    for row in ranks:
        orders, after = list(itertools.permutations(row)), {}
        for (totals, chance), order in itertools.product(chances.items(), orders):
            key = tuple(a + b for a, b in zip(totals, order, strict=True))
            after[key] = after.get(key, 0) + chance / len(orders)
        chances = after
    return np.array(list(chances)), np.array(list(chances.values()))


def _blocks(table):
    ranks = stats.rankdata(np.column_stack(list(table.values())), axis=1)
    totals = ranks.sum(axis=0)
    order = [list(row) for row in zip(table, totals, ranks.mean(axis=0), stats.rankdata(totals), strict=True)]
    shared = {"Blocks (rows)": 6, "Treatments (columns)": 4, "The consensus order (1 is the lowest)": order}
    return ranks, totals, shared


def friedman(table):
    def test(x, y):
        return np.median(common.walsh_averages(x - y)), *common.signed_rank((x - y).round(9))

    (ranks, totals, shared), textbook = _blocks(table), stats.friedmanchisquare(*table.values())
    s, w, (every, chances) = 4 * totals.var(), textbook.statistic / 6 / 3, _total_chances(ranks.tolist())
    squares = 4 * every.var(axis=1)
    mean, variance = (w / s) * squares @ chances, (w / s) ** 2 * (squares**2 @ chances - (squares @ chances) ** 2)
    size = mean * (1 - mean) / variance - 1
    return {
        **exact(chances[squares >= s - 1e-9].sum()),
        **interval("W", ELSEWHERE, 1),
        **shared,
        **_pair_by_pair(table, test, "signed-rank"),
        **_no_letters_differ(table),
        **dict.fromkeys(
            ("p by beta or z", "p by beta or z, uncorrected"), stats.beta.sf(w, mean * size, (1 - mean) * size)
        ),
        "Chi-squared": textbook.statistic,
        "S": s,
        "Kendall's W": w,
        "p by chi-squared": textbook.pvalue,
    }


def page(table):
    (ranks, totals, shared), scores = _blocks(table), np.arange(4) - 1.5
    every, chances = _total_chances(ranks.tolist())
    return {
        **exact(chances[abs(every @ scores) >= abs(totals @ scores) - 1e-9].sum()),
        **interval("Mean rho", ELSEWHERE, ELSEWHERE),
        **shared,
        "L": stats.page_trend_test(ranks).statistic,
        "Mean rho": np.mean([stats.spearmanr(row, scores).statistic for row in ranks]),
    }


def friedman_critical(m, n):
    every, chances = _total_chances([range(n)] * m)
    squares = (n * every.var(axis=1)).round(6)
    s = min(one for one in set(squares) if chances[squares >= one].sum() <= 0.05)
    level = chances[squares >= s].sum()
    return {"Critical S": s, "Critical W": s / squares.max(), "Real significance level": level, "Method": "exact"}


def _share_rows(names, event, counts, n):
    rows = zip(names, counts, strict=True)
    return {
        "Event": event,
        "Shares": [[name, event, k, n, k / n, *common.fraction_limits(k, n)[:2]] for name, k in rows],
    }


def fisher(table):
    counts = np.column_stack((table["Leaked"], table["Held"])).astype(int)
    odds = stats.contingency.odds_ratio(counts)
    first, second = (stats.binomtest(row[0], 20).proportion_ci(method="wilsoncc") for row in counts)
    low, high = (
        0.35 - math.hypot(0.45 - first.low, second.high - 0.1),
        0.35 + math.hypot(first.high - 0.45, 0.1 - second.low),
    )
    return {
        **exact(stats.fisher_exact(counts).pvalue),
        **interval("Odds ratio", *odds.confidence_interval(), basis="at least"),
        **interval("Difference in shares", low, high),
        **_share_rows(table["Make"], "Leaked", counts[:, 0], 20),
        "n": 40,
        "Odds ratio": odds.statistic,
        "Difference in shares": 0.35,
        "Chi-squared": stats.chi2_contingency(counts, correction=False).statistic,
        "Cramér's V": stats.contingency.association(counts),
    }


def _changes(x, y):
    """The changes each way, and their difference with Tango's limits, by maximising the likelihood."""
    ahead, behind, n = int((x > y).sum()), int((x < y).sum()), len(x)

    def score(gap):
        def cost(p):
            return -stats.multinomial.logpmf([ahead, behind, n - ahead - behind], n, [p + gap, p, 1 - 2 * p - gap])

        bounds = max(-gap, 0) + 1e-12, (1 - gap) / 2 - 1e-12
        p = optimize.minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-11}).x
        return (abs(ahead - behind - n * gap) - 0.5) / math.sqrt(n * (2 * p + gap * (1 - gap))) - stats.norm.ppf(0.975)

    lead = (ahead - behind) / n
    limits = optimize.brentq(score, -0.9, lead), optimize.brentq(score, lead, 0.9)
    return ahead, behind, [lead, *limits, stats.binomtest(ahead, ahead + behind).pvalue]


def mcnemar(x, y):
    x, y = x == "positive", y == "positive"
    ahead, behind, (lead, low, high, pvalue) = _changes(x, y)
    odds = [share / (1 - share) for share in common.fraction_limits(ahead, ahead + behind)[:2]]
    return {
        **exact(pvalue),
        **interval("Difference in shares", low, high),
        **interval("Odds ratio", *odds, basis="at least"),
        **_share_rows(("PCR", "Culture"), "positive", (x.sum(), y.sum()), 20),
        "n": 20,
        "Event both times": (x & y).sum(),
        "Event only the first time": ahead,
        "Event only the second time": behind,
        "Difference in shares": lead,
        "Odds ratio": ahead / behind,
    }


def cochran_q(table):
    hits = {name: (column == "positive").astype(int) for name, column in table.items()}
    totals = [column.sum() for column in hits.values()]
    every, chances = _total_chances(np.column_stack(list(hits.values())).tolist())
    rows = [[a, b, *_changes(hits[a], hits[b])[2]] for a, b in itertools.combinations(hits, 2)]
    pairs = [[*row, p] for row, p in zip(rows, common.holm([row[-1] for row in rows]), strict=True)]
    return {
        **exact(chances[every.var(axis=1) >= np.var(totals) - 1e-9].sum()),
        **_share_rows(hits, "positive", totals, 20),
        "Q": stats.friedmanchisquare(*hits.values()).statistic,
        "Degrees of freedom": 2,
        "n": 20,
        "Pair by pair (McNemar's test, adjusted by Holm's method)": pairs,
    }


def method_comparison(y, x):
    slope, *slopes, intercept, low, high = brute_force.passing_bablok(y, x)
    residuals, along = (y - intercept - slope * x).round(9), y + x / slope
    above, below = along[residuals > 0].round(9), along[residuals < 0].round(9)
    lower, upper = np.quantile(y - x, [0.025, 0.975], method="weibull")
    return {
        **interval("Slope", *slopes),
        **interval("Intercept", low, high),
        **interval("Median difference", *common.median_limits(y - x), "at least"),
        **no_interval("Lower limit of agreement"),
        **no_interval("Upper limit of agreement"),
        "n": len(x),
        "Slope": slope,
        "Intercept": intercept,
        "Median difference": np.median(y - x),
        "Lower limit of agreement": lower,
        "Upper limit of agreement": upper,
        "Linearity, p-value": stats.ks_2samp(above, below).pvalue,
        "Verdict": None,
    }
