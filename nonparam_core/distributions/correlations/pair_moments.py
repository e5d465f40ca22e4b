"""The third and fourth moments of Kendall's S, exact for any ties.

A term of S^4 has mean zero if one of its pairs shares no item with the others, so the terms that count involve
at most six items. The moments at any size thus follow from those of random subsets of up to six items.
"""

import itertools
import math
from functools import cache

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.correlations.spans import Chain
from nonparam_core.distributions.engines.curves import Cumulants

_MOST_ITEMS = 6


@cache
def _patterns(items: int, partial: bool) -> list[tuple[int, ...]]:
    """Every ordered tie pattern of so many items. In a partial order, a 0 is one item that is above nothing."""
    if not items:
        return [()]
    firsts = range(0 if partial else 1, items + 1)
    return [(first, *rest) for first in firsts for rest in _patterns(items - max(first, 1), partial)]


def _signs(pattern: tuple[int, ...]) -> Floats:
    codes = np.repeat(np.arange(len(pattern)), np.maximum(pattern, 1))
    rises = (codes[:, None] < codes) & (np.array(pattern)[codes] > 0)
    return np.asarray(rises.astype(np.float64) - rises.T)


@cache
def _pattern_moments(items: int, x_partial: bool, y_partial: bool) -> Floats:
    """E S^2, E S^3 and E S^4 for every pair of patterns."""
    first, second = np.triu_indices(items, 1)
    orders = np.array(list(itertools.permutations(range(items))))
    fixed = np.array([_signs(pattern)[first, second] for pattern in _patterns(items, y_partial)])
    moments = []
    for pattern in _patterns(items, x_partial):
        scores = _signs(pattern)[orders[:, first], orders[:, second]] @ fixed.T
        squares = scores * scores
        moments.append([power.mean(axis=0) for power in (squares, squares * scores, squares * squares)])
    return np.array(moments).transpose(1, 2, 0)


def _pattern_counts(chain: Chain) -> dict[tuple[int, ...], float]:
    """How many subsets of the items show each pattern."""
    repeats = np.where(chain.silent, chain.sizes, 1)
    silent, sizes = np.repeat(chain.silent, repeats), np.repeat(chain.sizes * ~chain.silent, repeats)
    choices, ways = {0: silent.astype(np.float64)} if silent.any() else {}, np.ones(len(sizes))
    for taken in range(1, min(_MOST_ITEMS, int(sizes.max())) + 1):
        ways = choices[taken] = ways * (sizes - taken + 1) / taken
    counts: dict[tuple[int, ...], float] = {}

    def extend(pattern: tuple[int, ...], room: int, ways_before: Floats) -> None:
        for taken, choice in choices.items():
            if max(taken, 1) <= room:
                running = np.cumsum(ways_before * choice)
                counts[(*pattern, taken)] = float(running[-1])
                extend((*pattern, taken), room - max(taken, 1), np.concatenate(([0], running[:-1])))

    extend((), _MOST_ITEMS, np.ones(len(sizes)))
    return counts


def pair_score_cumulants(rows: Ints, columns: Ints) -> Cumulants:
    x, y = (Chain(sizes, np.zeros(len(sizes), bool), 1) for sizes in (rows, columns))
    return chain_cumulants(x, y)


def chain_cumulants(first: Chain, second: Chain) -> Cumulants:
    total = int(first.sizes.sum())
    most = min(total, _MOST_ITEMS)
    # The lowest group is above nothing in any case.
    chains = [c._replace(silent=c.silent & (np.arange(len(c.sizes)) > 0)) for c in (first, second)]
    counts, partial = list(map(_pattern_counts, chains)), [bool(chain.silent.any()) for chain in chains]
    moments = np.zeros((most + 1, 3))
    for items in range(2, most + 1):
        x, y = (np.array([counts[at].get(pattern, 0) for pattern in _patterns(items, partial[at])]) for at in (0, 1))
        moments[items] = _pattern_moments(items, *partial) @ x @ y / float(math.comb(total, items)) ** 2
    # Newton's forward formula: the k-th difference is the part that needs exactly k items.
    parts = np.array([float(math.comb(total, k)) * np.diff(moments, k, axis=0)[0] for k in range(most + 1)])
    third = parts[:5, 1].sum() * first.direction * second.direction
    return Cumulants.from_central_moments(parts[:4, 0].sum(), third, parts[:, 2].sum())
