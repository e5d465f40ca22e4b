"""The largest gap between two empirical distributions, as a whole number: m n D."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.binomial import log_binomial
from nonparam_core.distributions.engines.null import MOST_FOR_FLOATS, Cost, Draws, Null, PValue, Tails, p_value
from nonparam_core.distributions.rank_sums.rank_sum import random_counts

_OVERSHOOT = 0.5826
"""How far a Gaussian walk passes a distant barrier on average, in steps (Siegmund's constant)."""


def level_gaps(counts: Ints, levels: Ints, alternative: str) -> Ints:
    """The gap after each level, from the first sample's counts along the last axis."""
    gaps = np.cumsum(counts, axis=-1) * levels.sum() - np.cumsum(levels) * counts.sum(axis=-1, keepdims=True)
    return np.asarray(np.abs(gaps) if alternative == "two-sided" else gaps if alternative == "less" else -gaps)


class Smirnov(Null):
    def __init__(self, levels: Ints, first: int, alternative: str) -> None:
        self.levels, self.total = levels, int(levels.sum())
        # Following the smaller sample keeps the walk narrow.
        self.drawn = min(first, self.total - first)
        swapped = {"less": "greater", "greater": "less"} if self.drawn != first else {}
        self.alternative = swapped.get(alternative, alternative)
        self.share = self.drawn / self.total
        self.scale = math.sqrt(self.drawn * (1 - self.share))

    @property
    def draw_work(self) -> int:
        return min(self.total, 5 * len(self.levels))

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        counts = random_counts(generator, self.levels, self.drawn, count)
        return np.asarray(level_gaps(counts, self.levels, self.alternative).max(axis=1))

    def cost(self) -> Cost:
        band = min(self.drawn, 39 * self.scale)
        kernels = np.minimum(self.levels, 77 * np.sqrt(self.levels * self.share) + 170) + 1
        steps = len(self.levels)
        return Cost(steps * (4e-6 + 5e-10 * band) + 1.2e-10 * band * float(kernels.sum()), 5e-4 * steps)

    def exact(self, tails: Tails) -> float:
        return self._crossing(self.levels, np.full(len(self.levels), math.ceil(tails.high)), 760)

    def can_underflow(self, tails: Tails) -> bool:
        return self.total > MOST_FOR_FLOATS

    def _kernel(self, size: int, depth: float) -> tuple[int, Floats]:
        """The counts that a level can add with a chance above exp(-depth): the lowest, and the chances."""
        logs = log_binomial(np.arange(min(size, self.drawn) + 1), size, self.share)
        first, last = np.flatnonzero(logs > -depth)[[0, -1]].tolist()
        return first, np.exp(logs[first : last + 1])

    def _crossing(self, levels: Ints, barriers: Ints, depth: float) -> float:
        """Let items join the sample independently, and weigh what crosses by its chance to end at the right size."""
        if barriers.min() <= 0:
            return 1.0
        if barriers.min() > 19.5 * self.scale * self.total:
            return 0.0
        ends, total, drawn = np.cumsum(levels), self.total, self.drawn
        above, below = -(-(ends * drawn + barriers) // total), (ends * drawn - barriers) // total
        # On a side without a barrier, a path this far out never returns to cross on the other.
        stray = int(4.5 * self.scale) + 40
        tops = np.minimum(drawn, ends * drawn // total + stray if self.alternative == "greater" else above - 1)
        bottoms = ends * drawn // total - stray if self.alternative == "less" else below + 1
        bottoms = np.maximum(bottoms, drawn - (total - ends))
        kernels = {size: self._kernel(size, depth) for size in np.unique(levels).tolist()}
        lowest, chances, left = 0, np.ones(1), []
        for level, (size, bottom, top) in stoppable(
            enumerate(zip(levels.tolist(), bottoms.tolist(), tops.tolist(), strict=True))
        ):
            chances = np.convolve(chances, kernels[size][1])
            lowest += kernels[size][0]
            start = min(max(bottom - lowest, 0), len(chances))
            stop = max(top + 1 - lowest, start)
            if start:
                left.append((level, lowest, chances[:start].copy()))
            if stop < len(chances):
                left.append((level, lowest + stop, chances[stop:].copy()))
            chances, lowest = chances[start:stop], lowest + start
            if not len(chances):
                break
        return self._weigh(left, ends, above, below)

    def _weigh(self, left: list[tuple[int, int, Floats]], ends: Ints, above: Ints, below: Ints) -> float:
        """The chance of the paths that left the band by a barrier."""
        if not left:
            return 0.0
        lengths = [len(chances) for _, _, chances in left]
        levels = np.repeat([level for level, _, _ in left], lengths)
        counts = np.repeat([first for _, first, _ in left] - (np.cumsum(lengths) - lengths), lengths)
        counts += np.arange(len(counts))
        crossed = (counts >= above[levels]) & (self.alternative != "greater")
        crossed |= (counts <= below[levels]) & (self.alternative != "less")
        needed, remaining = self.drawn - counts, self.total - ends[levels]
        crossed &= (needed >= 0) & (needed <= remaining)
        logs = log_binomial(needed[crossed], remaining[crossed], self.share)
        ending = np.exp(logs - log_binomial(self.drawn, self.total, self.share))
        return float(np.concatenate([chances for _, _, chances in left])[crossed] @ ending)

    @cached_property
    def _thinned(self) -> tuple[Ints, Floats]:
        """Fewer levels, and how far to lower the barrier at each for the crossings that now go unseen."""
        ends = np.cumsum(self.levels)
        marks = np.linspace(0, self.total, 20_000 if self.drawn < 2_000 else 600)
        kept = np.searchsorted(ends, marks[1:])
        # A large level keeps both of its ends.
        kept = np.union1d(kept, np.maximum(np.flatnonzero(self.levels > marks[1]) - 1, 0))
        merged, members = np.diff(ends[kept], prepend=0), np.diff(kept, prepend=-1)

        def overshoot(step: Floats | Ints) -> Floats:
            gaussian = _OVERSHOOT**2 * (step - 1) * self.share * (1 - self.share)
            return np.asarray(np.sqrt(((1 + self.share) / 6) ** 2 + gaussian))

        return merged, overshoot(merged) - overshoot(merged / members)

    def approximate(self, tails: Tails) -> PValue:
        levels, lowering = self._thinned
        barriers = np.ceil(tails.high - lowering * self.total).astype(np.int64)
        return PValue(self._crossing(levels, barriers, 60), "approximate (walk over merged levels)")

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        distance = tails.high / (self.total * self.scale)
        return PValue(limit_tail(distance, self.alternative), "asymptotic Kolmogorov-Smirnov")

    def smallest_p(self, alternative: str, enough: float) -> float:
        lowest = np.clip(self.drawn - np.cumsum(self.levels) + self.levels, 0, self.levels)
        highest = np.clip(self.drawn - self.total + np.cumsum(self.levels), 0, self.levels)
        utmost = int(level_gaps(np.stack((lowest, highest)), self.levels, self.alternative).max())
        # Hoeffding's bound at each level, summed over the levels.
        bound = 2 * len(self.levels) * math.exp(-2 * (utmost / self.total) ** 2 / self.drawn)
        return bound if bound <= enough else p_value(self, Tails(high=utmost), "auto").value


def limit_tail(distance: float, alternative: str) -> float:
    """The chance that a Brownian bridge gets so far from zero."""
    from scipy.special import kolmogorov

    return float(kolmogorov(distance)) if alternative == "two-sided" else math.exp(-2 * max(distance, 0) ** 2)
