"""The ways to deal scored items into groups, counted by the groups' sums, adding one item at a time.

Each vector of group counts has a dense box, with an axis for the sum of each group but the last. An axis starts at
the least sum that its count allows. The groups are interchangeable, so only the vectors that rise are kept.
"""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.compositions import compositions


def ways_by_sums(groups: Ints, scores: Ints) -> tuple[Ints, Floats]:
    """The sums that occur, of each group but the last, and the number of ways to each. Both arguments rise."""
    k, running = len(groups), [0, *np.cumsum(scores).tolist()]
    boxes = {(0,) * k: np.ones((1,) * (k - 1))}
    for seen, score in stoppable(enumerate(scores.tolist(), 1)):
        vectors, grown = compositions(seen, groups), {}
        for counts in vectors[(np.diff(vectors) >= 0).all(axis=1)].tolist():
            box = grown[tuple(counts)] = np.zeros(
                [1 + running[seen] - running[seen - c] - running[c] for c in counts[:-1]]
            )
            for group in (group for group in range(k) if counts[group]):
                # Taking the item from the first of the equally large groups leaves a vector that rises.
                twin = counts.index(counts[group])
                before = (*counts[:twin], counts[twin] - 1, *counts[twin + 1 :])
                part = boxes[before]
                if twin < group == k - 1:
                    spare = running[seen - 1] - sum(running[c] for c in before)
                    part = _swapped_with_last(
                        part, twin, spare, 1 + running[seen - 1] - running[seen - 1 - before[-1]] - running[before[-1]]
                    )
                elif twin < group:
                    part = part.swapaxes(twin, group)
                start = score - (running[counts[group]] - running[counts[group] - 1])
                box[
                    tuple(slice(start, start + n) if axis == group else slice(n) for axis, n in enumerate(part.shape))
                ] += part
        boxes = grown
    (box,) = boxes.values()
    return np.argwhere(box > 0) + np.array(running)[groups[:-1]], box[box > 0]


def _swapped_with_last(box: Floats, axis: int, spare: int, length: int) -> Floats:
    """The box with the last group's sum along `axis`. The positions of all groups add up to `spare`."""
    others = sum(box.shape) - box.shape[axis] - (box.ndim - 1)
    front, back = max(others + length - 1 - spare, 0), max(spare + 1 - box.shape[axis], 0)
    padded = np.pad(box, [(front, back) if at == axis else (0, 0) for at in range(box.ndim)])
    step = padded.strides[axis]
    strides = [-step if at == axis else stride - step for at, stride in enumerate(padded.strides)]
    start = padded[(slice(None),) * axis + (slice(front + spare, None),)]
    return as_strided(start, (*box.shape[:axis], length, *box.shape[axis + 1 :]), strides, writeable=False)
