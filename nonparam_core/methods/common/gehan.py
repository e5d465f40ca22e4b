"""Which values are certainly below which others, when some are only known to lie beyond a detection limit."""

from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.methods.common.ranks import levels
from nonparam_core.tables.samples import Sample


class Spans(NamedTuple):
    """The places from 0 up that each value may have. One is certainly below another if its high is under their low."""

    low: Ints
    high: Ints

    @property
    def below(self) -> Ints:
        """For each value, how many are certainly below it."""
        return np.searchsorted(np.sort(self.high), self.low, side="left")

    @property
    def above(self) -> Ints:
        return len(self.low) - np.searchsorted(np.sort(self.low), self.high, side="right")

    @property
    def scores(self) -> Ints:
        """Gehan's (1965) scores, which sum to zero. Without limits they are `Levels.centred_ranks`."""
        return self.below - self.above

    @property
    def is_ranking(self) -> bool:
        """Whether the only pairs without an order are plain ties, so that the scores can be ranked as values are."""
        tied = levels(self.scores)
        return bool((self.below + self.above + tied.sizes[tied.codes] == len(self.low)).all())

    def taken(self, at: Ints | slice) -> "Spans":
        return Spans(self.low[at], self.high[at])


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
