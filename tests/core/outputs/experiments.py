"""The examples of designed experiments, raters and plans. Numbers that are written out come from R 4.2."""

import itertools

import numpy as np
from scipy import optimize, stats

from tests.core.experiments import plainly
from tests.core.outputs import common
from tests.core.outputs.common import ELSEWHERE, exact, interval


def _within(name, first, second, x, y):
    gaps = np.subtract.outer(x, y).ravel()
    low, high, _ = common.cut(gaps, common.u_chances(len(x), len(y)))
    return [name, first, second, np.median(gaps), low, high, stats.mannwhitneyu(x, y, method="exact").pvalue]


def factorial(values, a, b):
    effects, places = plainly.anova_type(values, a, b)
    genotypes, activities = ["Wild type", "Knockout"], ["Rest", "Exercise"]
    cells = {(i, j): values[(a == i) & (b == j)] for i in genotypes for j in activities}
    pairs = [_within(j, *genotypes, *(cells[i, j] for i in genotypes)) for j in activities]
    pairs += [_within(i, *activities, *(cells[i, j] for j in activities)) for i in genotypes]
    adjusted = [p for family in (pairs[:2], pairs[2:]) for p in common.holm([row[-1] for row in family])]
    chances = [
        [level, stats.mannwhitneyu(values[labels == level], values[labels != level]).statistic / 196, *[ELSEWHERE] * 2]
        for labels, levels in ((a, genotypes), (b, activities))
        for level in levels
    ]
    names = ["First factor", "Second factor", "Interaction"]
    return {
        **{f"p-value, {name.lower()}": effect[3] for name, effect in zip(names, effects, strict=True)},
        **{
            f"{name}, {what}": number
            for name, effect in zip(names, effects, strict=True)
            for what, number in zip(("F", "first df", "second df"), effect, strict=False)
        },
        "n": 28,
        "Subjects": None,
        "Confidence of the intervals": 0.95,
        "The effects": [
            [name, *effect, effect[3]] for name, effect in zip(("Genotype", "Activity", names[2]), effects, strict=True)
        ],
        "The chance to be higher than at the other levels": chances,
        "Each combination": [
            [" / ".join(key), 7, np.median(own), *common.median_limits(own)[:2], place]
            for (key, own), place in zip(cells.items(), places, strict=True)
        ],
        "Within single levels": [[*row, p, "exact"] for row, p in zip(pairs, adjusted, strict=True)],
    }


def stratified(values, groups, strata):
    parts = [[values[(strata == s) & (groups == g)] for g in ("Supplement", "Plain")] for s in dict.fromkeys(strata)]
    weights, pairs = (
        np.array([f(len(x), len(y)) for x, y in parts]) for f in (lambda m, n: 1 / (m + n + 1), np.multiply)
    )
    wins = np.array([stats.mannwhitneyu(x, y).statistic for x, y in parts])
    chance, spread = wins @ weights / (pairs @ weights), (pairs @ weights / 12) ** 0.5
    slack = (stats.norm.ppf(0.975) * 2 * spread / (pairs @ weights)) ** 2
    gaps = np.concatenate([np.subtract.outer(x, y).ravel() for x, y in parts]).round(9)

    def z_after(shift):
        return (np.array([(np.subtract.outer(x, y) > shift).sum() for x, y in parts]) - pairs / 2) @ weights / spread

    def first_at_most(z):
        return min(gap for gap in gaps if z_after(gap + 1e-6) <= z)

    return {
        **exact(plainly.van_elteren(values, groups == "Supplement", strata)["two-sided"]),
        **interval("P(X > Y)", *sorted(np.roots([1 + slack, -2 * chance - slack, chance**2]))),
        **interval("Shift", first_at_most(1.959964), first_at_most(-1.959964)),
        "z": z_after(0),
        "n, first group": 8,
        "n, second group": 10,
        "Strata": 3,
        "P(X > Y)": chance,
        "Shift, first minus second": first_at_most(0),
        "Each stratum": [
            [name, len(x), len(y), np.median(x), np.median(y), won / (len(x) * len(y))]
            for name, (x, y), won in zip(dict.fromkeys(strata), parts, wins, strict=True)
        ],
    }


def mantel_haenszel(outcome, groups, strata):
    def at_most(total, odds):
        north, south = (stats.nchypergeom_fisher(19, *margins, odds).pmf(range(11)) for margins in ((10, 14), (8, 7)))
        return np.convolve(north, south)[: total + 1].sum()

    low = optimize.brentq(lambda odds: at_most(13, odds) - 0.975, 0.1, 999)
    high = optimize.brentq(lambda odds: at_most(14, odds) - 0.025, 0.1, 999)
    return {
        **exact(0.01541093744125),  # mantelhaen.test
        **interval("Odds ratio", low, high, 0.95, "at least"),
        "n": 38,
        "Strata": 2,
        "Event": "yes",
        "Odds ratio": optimize.brentq(lambda odds: sum(1 - at_most(t, odds) for t in range(20)) - 14, 0.1, 999),
        "Mantel and Haenszel's odds ratio": 7.3636363636364,
        "Chi-squared": 4.8118974583699,
        "Each stratum": [["North", 9, 10, 0.9, 5, 9, 5 / 9], ["South", 5, 8, 5 / 8, 2, 11, 2 / 11]],
    }


def log_rank(time, event, groups):
    """coin's logrank_test; survdiff; survfit with log-log limits; coxph, and where its likelihood is 1.92 less."""
    return {
        **exact(0.022377622377622),
        **interval("Hazard ratio", 1.3880307140133, 24.9232316574996),
        "Chi-squared": 6.420974309442848,
        "Degrees of freedom": 1,
        "n": 16,
        "Events": 12,
        "Event": "died",
        "Hazard ratio": 5.2093328637276,
        "Textbook p-value": 0.011278026950657,
        "Each group": [
            ["Control", 8, 7, 3.35966810966811, 19.5, 11, "not reached"],
            ["Treated", 8, 5, 8.64033189033189, 47, 19, "not reached"],
        ],
    }


def kappa(x, y):
    table = stats.contingency.crosstab(x, y).count
    estimate, error = plainly.kappa(table, np.eye(3))
    return {
        **interval("Kappa", *plainly.kappa_limits(table, np.eye(3))),
        **interval("Textbook limits", *stats.norm.interval(0.95, estimate, error)),
        "Kappa": estimate,
        "n": 32,
        "Equal ratings": (x == y).sum(),
        "Agreement": (x == y).mean(),
        "Agreement by chance": np.equal.outer(x, y).mean(),
        "The ratings": [[str(at + 1), *row] for at, row in enumerate(table.tolist())],
    }


def roc(values, outcome):
    return {
        **interval("Area under the curve", ELSEWHERE, ELSEWHERE),
        **common.no_interval("Sensitivity"),
        **common.no_interval("Specificity"),
        "Area under the curve": 0.90833333333333,  # pROC
        "Event": "diseased",
        "n with the event": 12,
        "n without": 15,
        "Sensitivity": None,
        "Specificity": None,
    }


def correlations(table):
    pairs = list(itertools.combinations(table, 2))
    tests = [stats.kendalltau(table[x], table[y], method="exact") for x, y in pairs]
    adjusted = common.holm([test.pvalue for test in tests])
    return {
        "Columns": 4,
        "Pairs": 6,
        "Confidence of the intervals": 0.95,
        "Significant pairs": sum(p <= 0.05 for p in adjusted),
        "Each pair": [
            [x, y, 9, test.statistic, test.pvalue, p, "exact", ELSEWHERE, ELSEWHERE]
            for (x, y), test, p in zip(pairs, tests, adjusted, strict=True)
        ],
    }


def questionnaire(items, groups):
    scale, answers, tests = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"], [], []
    for item, words in items.items():
        day, evening = parts = [np.array([scale.index(w) for w in words[groups == g]]) for g in ("Day", "Evening")]
        for group, own in zip(("Day", "Evening"), parts, strict=True):
            agreed, counts = int((own > 2).sum()), np.bincount(own, minlength=5)
            limits = common.fraction_limits(agreed, 8)[:2]
            answers.append([item, group, 8, scale[int(np.median(own))], agreed / 8, *limits, *counts])
        ranks = stats.rankdata([*day, *evening]) - 8.5
        sums = ranks[np.array(list(itertools.combinations(range(16), 8)))].sum(axis=1)
        tests.append([item, np.mean(abs(sums) >= abs(ranks[:8].sum())), 0.5 + ranks[:8].sum() / 64])
    adjusted = common.holm([row[1] for row in tests])
    return {
        "Items": 3,
        "People": 16,
        "Items that differ": 1,
        "All groups together": [
            [
                item,
                16,
                ELSEWHERE,
                (agreed := np.isin(words, scale[3:])).mean(),
                *common.fraction_limits(agreed.sum(), 16)[:2],
            ]
            for item, words in items.items()
        ],
        "The answers": answers,
        "Do the groups differ?": [
            [item, p, after, "exact", chance, ELSEWHERE, ELSEWHERE]
            for (item, p, chance), after in zip(tests, adjusted, strict=True)
        ],
    }


def signed_rank_n(shift):
    return {"Pairs": 11, "Power": ELSEWHERE, "Method": "exact"}


def fisher_n(p1, p2):
    """The chances of all tables that fisher.test rejects, for each size up to this one."""
    return {"Size per group": 22, "Power": 0.82728909420136, "Method": "exact"}
