"""Plain definitions and full enumeration, sharing no code with the product."""

import itertools
import math
from fractions import Fraction
from statistics import median

import numpy as np
from scipy.stats import norm, rankdata


def sign(value):
    return int(value > 0) - int(value < 0)


def pair_score(x, y):
    return sum(sign(a - b) * sign(c - d) for (a, c), (b, d) in itertools.combinations(zip(x, y, strict=True), 2))


def centred_u(x, y):
    return sum(sign(a - b) for a in x for b in y)


def splits(values, sizes):
    """Every way to deal the values into groups of these sizes."""
    if not sizes:
        yield ()
        return
    for chosen in itertools.combinations(range(len(values)), sizes[0]):
        rest = [value for at, value in enumerate(values) if at not in chosen]
        for others in splits(rest, sizes[1:]):
            yield ([values[at] for at in chosen], *others)


def regroupings(groups):
    return splits([value for group in groups for value in group], [len(group) for group in groups])


def tail(outcomes, observed, alternative="greater"):
    """The share of outcomes at least as extreme; two-sided around zero."""
    outcomes = np.array(list(outcomes), dtype=float)
    if alternative == "two-sided":
        return np.mean(np.abs(outcomes) >= abs(observed) - 1e-9)
    return np.mean(outcomes <= observed + 1e-9 if alternative == "less" else outcomes >= observed - 1e-9)


def kruskal_squares(*groups):
    ranks = np.split(rankdata(np.concatenate(groups)), np.cumsum([len(group) for group in groups])[:-1])
    return sum(part.sum() ** 2 / len(part) for part in ranks)


def pairwise_u(groups):
    return [centred_u(x, y) for x, y in itertools.combinations(groups, 2)]


def smirnov_gap(x, y, alternative):
    gaps = [Fraction(sum(a <= t for a in x), len(x)) - Fraction(sum(b <= t for b in y), len(y)) for t in (*x, *y)]
    return {"two-sided": max(map(abs, gaps)), "less": max(gaps), "greater": -min(gaps)}[alternative]


def row_shuffles(table):
    """The ranks of every way to shuffle each row."""
    return map(np.array, itertools.product(*(itertools.permutations(rankdata(row)) for row in table)))


def typed(values):
    return [Fraction(f"{value:.15g}") for value in values]


def slopes(y, x, seasons=None):
    points = zip(typed(y), typed(x), seasons if seasons is not None else [0] * len(x), strict=True)
    return sorted(
        (b[0] - a[0]) / (b[1] - a[1]) for a, b in itertools.combinations(points, 2) if a[1] != b[1] and a[2] == b[2]
    )


def passing_bablok(y, x):
    """Every slope listed: the slope and the intercept, each with its 95% limits."""
    y, x, slopes = typed(y), typed(x), []
    for i, j in itertools.combinations(range(len(x)), 2):
        rise, run = y[j] - y[i], x[j] - x[i]
        if rise != -run:
            slopes.append(rise / run if run else math.copysign(math.inf, rise))
    slopes.sort()
    n, count, shift = len(x), len(slopes), sum(slope < -1 for slope in slopes)
    low = round((count - norm.ppf(0.975) * math.sqrt(n * (n - 1) * (2 * n + 5) / 18)) / 2)
    middle = (slopes[(count - 1) // 2 + shift] + slopes[count // 2 + shift]) / 2
    found = middle, slopes[low - 1 + shift], slopes[count - low + shift]
    intercepts = [median(up - slope * along for up, along in zip(y, x, strict=True)) for slope in found]
    return [float(value) for value in (*found, intercepts[0], intercepts[2], intercepts[1])]
