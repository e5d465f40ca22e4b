"""Short names for the array types used throughout."""

import sys

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

if sys.maxsize < 2**32:  # numpy's integers would then wrap without a word, and Spearman's rho be wrong from n = 1,900
    raise ImportError("Nonparam needs a 64-bit Python, and this one has 32 bits. It serves a 32-bit Excel too.")
