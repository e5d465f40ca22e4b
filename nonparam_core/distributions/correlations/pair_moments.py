"""The third and fourth moments of Kendall's S, exact for any ties.

A term of S^4 has mean zero if one of its pairs shares no item with the others, so the terms that count involve
at most six items. The moments at any size thus follow from those of random subsets of up to six items.
"""

import itertools
import math
from functools import cache

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.curves import Cumulants

_MOST_ITEMS = 6


def _patterns(items: int) -> list[tuple[int, ...]]:
    """Every ordered tie pattern of so many items."""
    return [(first, *rest) for first in range(1, items + 1) for rest in _patterns(items - first)] if items else [()]


@cache
def _pattern_moments(items: int) -> Floats:
    """E S^2, E S^3 and E S^4 for every pair of patterns."""
    codes = np.array([np.repeat(np.arange(len(pattern)), pattern) for pattern in _patterns(items)])
    first, second = np.triu_indices(items, 1)
    shuffled = codes[:, list(itertools.permutations(range(items)))]
    signs = np.sign(shuffled[..., second] - shuffled[..., first]).astype(np.float64)
    scores = signs @ signs[:, 0].T
    squares = scores * scores
    return np.array([power.mean(axis=1) for power in (squares, squares * scores, squares * squares)])


def _pattern_counts(sizes: Ints) -> dict[tuple[int, ...], float]:
    """How many subsets of the items show each tie pattern."""
    choices = [np.ones(len(sizes))]
    for taken in range(1, _MOST_ITEMS + 1):
        choices.append(choices[-1] * (sizes - taken + 1) / taken)
    counts: dict[tuple[int, ...], float] = {}

    def extend(pattern: tuple[int, ...], ways_before: Floats) -> None:
        for taken in range(1, min(_MOST_ITEMS - sum(pattern), int(sizes.max())) + 1):
            running = np.cumsum(ways_before * choices[taken])
            counts[(*pattern, taken)] = float(running[-1])
            extend((*pattern, taken), np.concatenate(([0], running[:-1])))

    extend((), choices[0])
    return counts


def pair_score_cumulants(rows: Ints, columns: Ints) -> Cumulants:
    total = int(rows.sum())
    most = min(total, _MOST_ITEMS)
    counts = _pattern_counts(rows), _pattern_counts(columns)
    moments = np.zeros((most + 1, 3))
    for items in range(2, most + 1):
        x, y = (np.array([count.get(pattern, 0) for pattern in _patterns(items)]) for count in counts)
        moments[items] = _pattern_moments(items) @ x @ y / float(math.comb(total, items)) ** 2
    # Newton's forward formula: the k-th difference is the part that needs exactly k items.
    parts = np.array([float(math.comb(total, k)) * np.diff(moments, k, axis=0)[0] for k in range(most + 1)])
    return Cumulants.from_central_moments(parts[:4, 0].sum(), parts[:5, 1].sum(), parts[:, 2].sum())
