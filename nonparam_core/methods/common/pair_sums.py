"""All differences between two samples, and all averages within one, for Hodges and Lehmann's estimates."""

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.decimals import to_float, typed
from nonparam_core.distributions.engines.compositions import pick_within
from nonparam_core.methods.common.selection import Cut, Pair, Pairs


class PairSums(Pairs):
    """rows[i] + columns[j] for j from starts[i] on. A cut holds how far each row has got."""

    def __init__(self, rows: Floats, columns: Floats, starts: Ints, divisor: int) -> None:
        self.originals, self.starts, self.divisor = (rows, columns), starts, divisor
        self.rows, self.columns = rows / 2, columns / 2  # halves cannot overflow when added
        self.count, self.items = int((len(columns) - starts).sum()), len(rows)

    @classmethod
    def differences(cls, x: Floats, y: Floats) -> "PairSums":
        rows, columns = sorted((np.sort(x), np.sort(-y)), key=len)
        return cls(rows, columns, np.zeros(len(rows), np.int64), 1)

    @classmethod
    def averages(cls, values: Floats) -> "PairSums":
        """Walsh's averages, which include each value by itself."""
        rising = np.sort(values)
        return cls(rising, rising, np.arange(len(rising)), 2)

    def ends(self) -> tuple[Cut, Cut]:
        return Cut(0, self.starts), Cut(self.count, np.full(self.items, len(self.columns)))

    def cut(self, value: float, *, inclusive: bool) -> Cut:
        is_below, last = np.less_equal if inclusive else np.less, len(self.columns) - 1
        places = np.searchsorted(self.columns, value - self.rows, side="right" if inclusive else "left")
        # value - row rounds otherwise than row + column does; where that shows, search by the sums themselves.
        too_far = (places > 0) & ~is_below(self.rows + self.columns[places - 1], value)
        too_near = (places <= last) & is_below(self.rows + self.columns[np.minimum(places, last)], value)
        wrong = np.flatnonzero(too_far | too_near)
        rows, found = self.rows[wrong], np.zeros(len(wrong), np.int64)
        for bit in reversed(range((last + 1).bit_length())):
            trial = found + (1 << bit)
            fits = (trial <= last + 1) & is_below(rows + self.columns[np.minimum(trial - 1, last)], value)
            found = np.where(fits, trial, found)
        places[wrong] = found
        places = np.maximum(places, self.starts)
        return Cut(int((places - self.starts).sum()), places)

    def between(self, low: Cut, high: Cut, share: float, generator: np.random.Generator) -> tuple[Ints, Ints, Floats]:
        rows, within = pick_within(high.state - low.state, share, generator)
        columns = low.state[rows] + within
        return rows, columns, self.rows[rows] + self.columns[columns]

    def as_typed(self, pair: Pair) -> float:
        total = typed(self.originals[0][pair[0]]) + typed(self.originals[1][pair[1]])
        return to_float(total / self.divisor)
