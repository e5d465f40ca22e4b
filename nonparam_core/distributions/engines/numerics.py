"""Integration and root finding on whole arrays, quick enough to redraw a curve while it is dragged."""

from collections.abc import Callable
from functools import cache

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.errors import ImpossibleError


@cache
def _gauss_rule() -> tuple[Floats, Floats]:
    """Made on first use, so that the first formula does not wait for numpy's polynomials."""
    return np.polynomial.legendre.leggauss(10)


def gauss_panels(edges: Floats) -> tuple[Floats, Floats]:
    """Nodes and weights of a Gauss-Legendre rule between each two edges along the last axis."""
    nodes, weights = _gauss_rule()
    half = np.diff(edges)[..., None] / 2
    shape = (*edges.shape[:-1], -1)
    return (edges[..., :-1, None] + half * (nodes + 1)).reshape(shape), (half * weights).reshape(shape)


def rising_root(function: Callable[[Floats], Floats], guess: Floats, step: Floats | float) -> Floats:
    """Where a rising function passes zero, element by element. `step` is the likely error of the guess."""
    kept, at_kept, last, at_last = _bracket(function, guess, step)
    for _ in range(200):
        settled = (np.abs(at_last) <= 2e-14) | (np.abs(last - kept) <= 4e-16 * np.abs(last))
        if settled.all():
            break
        slope = np.where(settled, 1.0, at_last - at_kept)
        trial = np.where(settled, last, last - at_last / slope * (last - kept))
        at_trial = function(trial)
        crossed = (np.sign(at_trial) != np.sign(at_last)) | (trial == last)
        # Anderson and Björck (1973): an end that stays put loses weight, so that it cannot slow the search.
        damping = 1 - at_trial / np.where(settled, 1.0, at_last)
        at_kept = np.where(crossed, at_last, at_kept * np.where(damping > 0.1, damping, 0.5))
        kept, last, at_last = np.where(crossed, last, kept), trial, at_trial
    return last


def _bracket(
    function: Callable[[Floats], Floats], guess: Floats, step: Floats | float
) -> tuple[Floats, Floats, Floats, Floats]:
    """Two points on either side of the root, each followed by the function's value there."""
    near, at_near = guess, function(guess)
    far, at_far = near, at_near
    stride = np.where(at_near > 0, -step, step)
    for _ in range(100):
        short = np.sign(at_near) * np.sign(at_far) > 0
        if not short.any():
            return near, at_near, far, at_far
        near, at_near = np.where(short, far, near), np.where(short, at_far, at_near)
        far = np.where(short, far + stride, far)
        at_far = function(far)
        stride = stride * 3
    raise ImpossibleError("The answer lies beyond the range of numbers that can be computed.")
