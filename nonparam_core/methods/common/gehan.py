"""Which values are certainly below which others, when some are only known to lie beyond a detection limit."""

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.distributions.correlations.spans import Spans
from nonparam_core.methods.common.ranks import levels
from nonparam_core.tables.samples import Sample

__all__ = ["Spans", "certain_signs", "gehan_scores", "pooled_spans", "spans"]


def spans(values: Floats, marks: Ints) -> Spans:
    """A measured value that equals a limit lies on the measured side of it."""
    found = levels(values)
    places = 3 * found.codes + 1 + marks
    return Spans(np.where(marks == BELOW, 0, places), np.where(marks == ABOVE, 3 * len(found.sizes), places))


def pooled_spans(*samples: Sample) -> Spans:
    """Of several samples that are ranked together, one after the other."""
    return spans(np.concatenate([s.values for s in samples]), np.concatenate([s.all_marks for s in samples]))


def gehan_scores(*samples: Sample) -> Ints:
    """For each value of the pooled samples: how many are certainly below it, less how many are certainly above."""
    return pooled_spans(*samples).scores


def certain_signs(first: Sample, second: Sample) -> Ints:
    """Row by row: 1 where the first is certainly higher, -1 where it is certainly lower, and else 0."""
    both, n = pooled_spans(first, second), len(first)
    return np.asarray((both.low[:n] > both.high[n:]).astype(np.int64) - (both.high[:n] < both.low[n:]))
