"""The line of Passing and Bablok (1983), on the decimals as typed."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.cells.decimals import paired_differences, typed
from nonparam_core.distributions.correlations.pair_score import tied_pairs
from nonparam_core.distributions.engines.curves import student_point
from nonparam_core.distributions.engines.inversions import count_inversions
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.association.concordance import Concordances
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.selection import Pair
from nonparam_core.methods.lines.pair_slopes import PairSlopes


class _ExactSlopes(PairSlopes):
    """Keeps each slope that it gives as a fraction, so that an intercept of 0 comes out as 0."""

    def __init__(self, y: Floats, x: Floats) -> None:
        super().__init__(y, x)
        self.fractions: dict[float, Fraction] = {}

    def as_typed(self, pair: Pair) -> float:
        rise, run = (typed(values[pair[1]]) - typed(values[pair[0]]) for values in self.originals)
        self.fractions[slope := super().as_typed(pair)] = rise / run
        return slope


def _falling_and_level(y: Floats, x: Floats) -> tuple[int, int]:
    """Among the pairs that differ in x: in how many y falls, and in how many it stays."""
    across, up = levels(x), levels(y)
    both = across.codes * len(x) + up.codes
    order = np.argsort(up.codes[np.argsort(both)], kind="stable")
    return int(count_inversions(order[None])[0]), tied_pairs(up.sizes) - tied_pairs(levels(both).sizes)


class ShiftedSlopes:
    """The slopes between all pairs of different points but those of exactly -1, counted upwards from -1.

    The vertical ones come after the steepest, and those under -1 last. That is the paper's shift of the median by K.
    """

    def __init__(self, y: Floats, x: Floats) -> None:
        self._y, self._x, self._slopes = y, x, _ExactSlopes(y, x)
        steeper, equal = _falling_and_level(paired_differences(x, -y), x)  # the slope is under -1 where x + y falls
        self._same_point = tied_pairs(levels(levels(x).codes * len(x) + levels(y).codes).sizes)
        self.count = math.comb(len(x), 2) - self._same_point - equal
        self._first = steeper + equal

    @cached_property
    def tau(self) -> float:
        """Of the pairs that differ in both, the share that rise less the share that fall."""
        falling, level = _falling_and_level(self._y, self._x)
        return 1 - 2 * falling / untied if (untied := self._slopes.count - level) else 0.0

    def _at(self, *places: int) -> list[Fraction] | None:
        """Places count from 1. None if one is vertical, or past that."""
        ranks = [self._first + place - 1 for place in places]
        if min(places) < 1 or max(ranks) >= self._slopes.count:
            return None
        found = self._slopes.ranked(ranks)
        return [self._slopes.fractions[found[rank]] for rank in ranks]

    def median(self) -> Fraction:
        middle = self._at((self.count + 1) // 2, self.count // 2 + 1)
        if middle is None or sum(middle) <= 0 or self.tau < 0:
            raise ImpossibleError("The two methods do not rise together, so no line compares them. Check the columns.")
        return sum(middle, Fraction()) / 2

    def limits(self, confidence: float, least_reach: float = 0.0) -> list[Fraction]:
        """The paper's, unless Kendall's S must be allowed to reach further."""

        def depth(n: int, count: int) -> int:
            return round((count - two_sided_point(confidence) * math.sqrt(n * (n - 1) * (2 * n + 5) / 18)) / 2)

        low = min(depth(len(self._x), self.count), math.ceil((self.count - least_reach) / 2))
        if ends := self._at(low, self.count - low + 1):
            return ends
        fewest = next(n for n in range(3, 1000) if depth(n, math.comb(n, 2)) >= 1)
        cause = f"at least {fewest} pairs" if len(self._x) < fewest else "more pairs, or a wider range of values"
        raise ImpossibleError(f"A {confidence * 100:.10g}% interval for the slope needs {cause}.", code=Code.TOO_FEW)

    def cautious_limits(self, confidence: float, slope: float) -> list[Fraction]:
        """With the variance of S that the points themselves show: the paper's holds only for an even scatter."""
        scores = Concordances(levels(self._y + slope * self._x), levels(self._y - slope * self._x)).own_scores()
        return self.limits(
            confidence, student_point(confidence, len(scores) - 2) * math.sqrt(len(scores) * scores.var())
        )

    def count_of(self, slope: float) -> int:
        """How many pairs of different points have this slope."""
        size = float(np.abs(self._y).max() + np.abs(slope * self._x).max())
        residuals = np.sort(self._y - slope * self._x)
        starts = np.flatnonzero(np.diff(residuals, prepend=-np.inf, append=np.inf) > 1e-14 * size)
        return tied_pairs(np.diff(starts)) - self._same_point

    def intercept(self, slope: Fraction) -> Fraction:
        """The median of y - slope * x."""
        places = [(len(self._x) - 1) // 2, len(self._x) // 2]
        middle = np.argpartition(self._y - float(slope) * self._x, places)[places]
        return sum((typed(self._y[at]) - slope * typed(self._x[at]) for at in middle), Fraction()) / 2
