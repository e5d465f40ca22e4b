"""The step that the walks over tables share: sums of shifted distributions."""

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable

_BLOCK = 50_000
"""So many numbers are moved at a time, which keeps them in the processor's cache."""


def _windows(rows: Floats, reach: int) -> Floats:
    """With `width` longer than a row by `reach`: entry i * width + reach - shift is row i, moved up by that shift."""
    width = rows.shape[1] + reach
    # One row's padding at the end serves as the next one's at the start.
    padded = np.zeros(len(rows) * width + reach)
    padded[reach:].reshape(-1, width)[:, : width - reach] = rows
    return np.ndarray((len(padded) - width + 1, width), padded.dtype, padded, strides=2 * padded.strides)


def gathered(chances: Floats, sources: Ints, gains: Ints, weights: Floats) -> Floats:
    """For each state, the sum over its moves of a source's chances, each shifted by its gain and scaled by its weight.

    The last three have a row for each state, which ends in weights of 0 if it has fewer moves than others. The scores
    found begin `gains.min()` above those given.
    """
    most = int(gains.max())
    reach = most - int(gains.min())
    if chances.shape[1] == 1:
        places = gains + (reach - most) + (reach + 1) * np.arange(len(sources))[:, None]
        sums = np.bincount(places.ravel(), (weights * chances[sources, 0]).ravel(), len(sources) * (reach + 1))
        return np.asarray(sums, np.float64).reshape(len(sources), -1)
    windows = _windows(chances, reach)
    width = windows.shape[1]
    found, moves = np.zeros((len(sources), 1, width)), max(1, min(sources.shape[1], _BLOCK // width))
    states = max(1, _BLOCK // (moves * width))
    starts, firsts = sources * np.int64(width) + (most - gains), range(0, len(sources), states)
    needed = np.maximum.reduceat(np.count_nonzero(weights, axis=1), firsts).tolist()
    for state, last in stoppable(zip(firsts, needed, strict=True)):
        for move in range(0, last, moves):
            part = np.s_[state : state + states, move : min(move + moves, last)]
            found[part[0]] += weights[part][:, None] @ windows[starts[part]]
    return found[:, 0]
