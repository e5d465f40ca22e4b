"""Reading a tail off a generating function, from its values on a circle.

With z = tilt + 2 pi i step / size, P(T <= u) is the mean over all steps of E exp(-z (T - u)) / (1 - exp(-z)).
The tilt moves the distribution's bulk to u, so that a tiny tail comes from terms of its own size.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nonparam_core.arrays import Floats, Ints

Complexes = NDArray[np.complex128]
NEGLIGIBLE = 40.0
"""exp(-NEGLIGIBLE) is lost beside 1."""
UNDERFLOW = -720.0
"""A tail bound with a smaller logarithm is below every p-value that is reported."""


def fft_size(least: float) -> int:
    """A size with small factors only, as the FFT likes it."""
    return min(odd << max(1, math.ceil(math.log2(max(least, 1) / odd))) for odd in (1, 3, 5, 9, 15, 27))


def angles(steps: Ints, times: int | Ints, size: int) -> Floats:
    """2 pi steps * times / size, reduced in whole numbers so that no digits are lost."""
    return np.asarray((steps * (times % size) + size // 2) % size - size // 2) * (2 * np.pi / size)


@dataclass(frozen=True)
class Circle:
    size: int
    tilt: float
    steps: Ints
    """The points from 0 to size / 2 whose terms matter."""
    terms: Complexes
    """E exp(-z (T - u)) at those points, divided by exp(log_scale)."""
    log_scale: float

    def tail(self, shift: int = 0) -> float:
        """P(T <= u + shift), for a shift within a standard deviation or so."""
        z = self.tilt + 1j * angles(self.steps, 1, self.size)
        terms = self.terms * np.exp(1j * angles(self.steps, shift, self.size)) if shift else self.terms
        mirrored = np.where((self.steps == 0) | (2 * self.steps == self.size), 1, 2)
        total = float((terms / -np.expm1(-z)).real @ mirrored) / self.size
        return math.exp(self.log_scale + self.tilt * shift + math.log(total)) if total > 0 else 0.0
