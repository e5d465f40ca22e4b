"""A few cells far from all others, which would blow a sheet up to millions of empty ones."""

import numpy as np

from nonparam_core.arrays import Flags, Ints

ROOMY = 1_000_000
"""A sheet that reaches over fewer cells is read whole."""
_MOST_STRAYS = 20
_FAR_ROWS, _FAR_COLUMNS = 1000, 100


def find_strays(rows: Ints, columns: Ints) -> Flags:
    """Which of the filled cells lie beyond a wide empty stretch, with hardly any others."""
    return _beyond_a_gap(rows, _FAR_ROWS) | _beyond_a_gap(columns, _FAR_COLUMNS)


def _beyond_a_gap(places: Ints, gap: int) -> Flags:
    last = np.sort(places)[-min(_MOST_STRAYS, len(places) // 2) - 1 :]
    gaps = np.flatnonzero(np.diff(last) > gap)
    return places > last[gaps[0]] if gaps.size else np.zeros(len(places), bool)
