"""The trend statistics as their definitions say, pair by pair."""

import itertools
import math
from fractions import Fraction


def bounds(cell):
    """The least and the most that a value can be. A measured value lies on the measured side of an equal limit."""
    if not isinstance(cell, str):
        return (Fraction(str(cell)), 0), (Fraction(str(cell)), 0)
    limit = Fraction(cell[1:])
    return ((-math.inf, 0), (limit, -1)) if cell[0] == "<" else ((limit, 1), (math.inf, 0))


def sign(first, second):
    (low, high), (next_low, next_high) = first, second
    return (high < next_low) - (next_high < low)


def score(y, time, blocks=None, slope=0):
    """S of y - slope * time."""
    spans = [tuple((end - slope * t, side) for end, side in bounds(cell)) for cell, t in zip(y, time, strict=True)]
    times = list(map(bounds, time))
    pairs = itertools.combinations(range(len(y)), 2)
    return sum(
        sign(times[i], times[j]) * sign(spans[i], spans[j]) for i, j in pairs if not blocks or blocks[i] == blocks[j]
    )


def chance(scores, observed, alternative):
    holds = {
        "two-sided": lambda s: abs(s) >= abs(observed),
        "greater": lambda s: s >= observed,
        "less": lambda s: s <= observed,
    }[alternative]
    return sum(map(holds, scores)) / len(scores)


def shuffled_scores(y, x):
    n = len(y)
    across, up = ([[sign(bounds(a), bounds(b)) for b in values] for a in values] for values in (x, y))
    pairs = [(i, j, across[i][j]) for i, j in itertools.combinations(range(n), 2)]
    return [sum(s * up[order[i]][order[j]] for i, j, s in pairs) for order in itertools.permutations(range(n))]


def crossing(y, time, blocks=None):
    """The middle of the slopes at which S of the residuals is 0, or None if they have no end."""
    values = [Fraction(str(cell).lstrip("<>")) for cell in y]
    pairs = itertools.combinations(zip(values, time, strict=True), 2)
    slopes = sorted({(b - a) / (t - s) for (a, s), (b, t) in pairs if s != t})
    trials = [slopes[0] - 1, *((a + b) / 2 for a, b in itertools.pairwise(slopes)), slopes[-1] + 1]
    scores = [score(y, time, blocks, slope) for slope in trials]
    if scores[0] <= 0 or scores[-1] >= 0:
        return None
    return float(slopes[sum(s > 0 for s in scores) - 1] + slopes[sum(s >= 0 for s in scores) - 1]) / 2


def with_limits(generator, n, sides="<"):
    values = generator.integers(1, 12, n).tolist()
    return [f"{generator.choice(list(sides))}{value}" if generator.random() < 0.35 else value for value in values]
