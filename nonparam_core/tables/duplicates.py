"""Duplicates: the rows of one series on one calendar day are one sample, and one rule says which stands for it."""

from __future__ import annotations

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.text import BELOW

MAX, MEAN, FIRST = RULES = ("max", "mean", "first")
KEPT = {MAX: "the highest was kept", MEAN: "the measured ones were averaged", FIRST: "the original was kept"}


def as_duplicates(how: str) -> str:
    """What the ledger calls the rows that another stands for."""
    return f"as duplicates ({how})"


def best_of_each(samples: Ints, *demerits: Floats | Ints | Flags) -> Ints:
    """For each number in `samples`, from the lowest up: the position with the least of the first demerit, and so on."""
    order = np.lexsort((*demerits[::-1], samples))
    return np.asarray(order[np.append(True, np.diff(samples[order]) != 0)])


def highest_first(values: Floats, marks: Ints) -> tuple[Flags, Floats, Ints]:
    """Demerits under which the highest measured value stands. Where none was measured, the lowest limit does."""
    is_below = marks == BELOW
    return is_below, np.nan_to_num(np.where(is_below, values, -values), nan=np.inf), -marks
