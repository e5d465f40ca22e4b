"""The methods for experiments as their definitions read, with nothing of the product."""

import itertools
from collections import Counter
from fractions import Fraction

import numpy as np
from scipy import stats


def anova_type(values, a, b, subjects=None):
    """F, both degrees of freedom and p for each effect; and the mean pseudo-rank of each cell."""
    values, a, b = map(np.asarray, (values, a, b))
    firsts, seconds = list(dict.fromkeys(a)), list(dict.fromkeys(b))
    cells = [(a == i) & (b == j) for i in firsts for j in seconds]
    scores = np.array([np.mean([np.mean(np.sign(v - values[cell]) + 1) / 2 for cell in cells]) for v in values])
    means, width = np.array([scores[cell].mean() for cell in cells]), 1 if subjects is None else len(seconds)
    who = np.arange(len(values)) if subjects is None else np.asarray(subjects)
    residuals = [
        dict(zip(who[cell], scores[cell] - mean, strict=True)) for cell, mean in zip(cells, means, strict=True)
    ]
    v = np.zeros((len(cells), len(cells)))
    for (s, one), (t, other) in itertools.product(enumerate(residuals), repeat=2):
        if both := one.keys() & other.keys():
            v[s, t] = sum(one[k] * other[k] for k in both) / ((len(one) - 1) * (len(other) - 1) + len(both) - 1)
    mean_a, mean_b = (np.ones((len(own), len(own))) / len(own) for own in (firsts, seconds))
    rest_a, rest_b = np.eye(len(firsts)) - mean_a, np.eye(len(seconds)) - mean_b
    effects = []
    for t in (np.kron(rest_a, mean_b), np.kron(mean_a, rest_b), np.kron(rest_a, rest_b)):
        tv, below = t @ v, 0
        for start in range(0, len(cells), width):
            block = tv[start : start + width, start : start + width]
            below += np.trace(block @ block) / (len(set().union(*residuals[start : start + width])) - 1)
        f, first, second = (
            means @ t @ means / np.trace(tv),
            np.trace(tv) ** 2 / np.trace(tv @ tv),
            np.trace(tv) ** 2 / below,
        )
        effects.append([f, first, second, stats.f.sf(f, first, second)])
    return effects, means


def _sums_over_strata(parts):
    total = Counter({0: 1})
    for part in parts:
        grown = Counter()
        for (one, ways), (other, more) in itertools.product(total.items(), Counter(part).items()):
            grown[one + other] += ways * more
        total = grown
    return {value: Fraction(ways, sum(total.values())) for value, ways in total.items()}


def van_elteren(values, is_first, strata):
    values, is_first, strata = map(np.asarray, (values, is_first, strata))
    parts, seen = [], 0
    for at in (strata == name for name in set(strata)):
        scores = [Fraction(int(2 * rank), int(at.sum()) + 1) - 1 for rank in stats.rankdata(values[at])]
        parts.append(list(map(sum, itertools.combinations(scores, is_first[at].sum()))))
        seen += sum(itertools.compress(scores, is_first[at]))
    rules = {"two-sided": lambda s: abs(s) >= abs(seen), "less": lambda s: s <= seen, "greater": lambda s: s >= seen}
    chances = _sums_over_strata(parts)
    return {side: float(sum(p for s, p in chances.items() if rule(s))) for side, rule in rules.items()}


def mantel_haenszel(events, is_first, strata):
    events, is_first, strata = map(np.asarray, (events, is_first, strata))
    layers = [strata == name for name in set(strata)]
    chances = _sums_over_strata(
        [list(map(sum, itertools.combinations(events[at].tolist(), is_first[at].sum()))) for at in layers]
    )
    seen = events[is_first].sum()
    rules = {
        "two-sided": lambda s: chances[s] <= chances[seen],
        "less": lambda s: s <= seen,
        "greater": lambda s: s >= seen,
    }
    return {side: float(sum(p for s, p in chances.items() if rule(s))) for side, rule in rules.items()}


def log_rank(times, events, groups):
    """In fractions, over every way to deal the subjects out."""
    rows = list(zip(times, events, strict=True))
    scores = [e - sum(Fraction(d, sum(u >= s for u in times)) for s, d in rows if s <= t) for t, e in rows]
    sizes = list(Counter(groups).values())

    def squares(left, sizes):
        for chosen in itertools.combinations(left, sizes[0]):
            own = sum(scores[at] for at in chosen) ** 2 / sizes[0]
            yield from (own + rest for rest in squares(left - set(chosen), sizes[1:])) if sizes[1:] else [own]

    seen = sum(
        sum(s for s, g in zip(scores, groups, strict=True) if g == k) ** 2 / n for k, n in Counter(groups).items()
    )
    return np.mean([one >= seen for one in squares(set(range(len(times))), sizes)])


def kappa(table, weights):
    """With the standard error as Fleiss, Cohen and Everitt (1969) print it."""
    p = table / table.sum()
    rows, columns = p.sum(axis=1), p.sum(axis=0)
    seen, chance = (weights * p).sum(), rows @ weights @ columns
    margins = (weights @ columns)[:, None] + rows @ weights
    squares = (p * (weights * (1 - chance) - margins * (1 - seen)) ** 2).sum() - (
        seen * chance - 2 * chance + seen
    ) ** 2
    return (seen - chance) / (1 - chance), np.sqrt(squares / table.sum()) / (1 - chance) ** 2


def kappa_limits(table, weights):
    k, z = len(table), stats.norm.ppf(0.975)
    (worse, low_error), (better, high_error) = (
        kappa(table + extra, weights) for extra in ((1 - np.eye(k)) / (k * k - k), 2 * np.eye(k) / k)
    )
    return np.tanh(np.arctanh(worse) - z * low_error / (1 - worse**2)), min(better + z * high_error, 1)
