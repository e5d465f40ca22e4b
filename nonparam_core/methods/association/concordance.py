"""Kendall's count of concordant and discordant pairs, and the correlations and intervals made from it."""

import math
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.text import BELOW
from nonparam_core.distributions.correlations.pair_score import PairScore, tied_pairs
from nonparam_core.distributions.correlations.partial_pair_score import PartialPairScore
from nonparam_core.distributions.correlations.spans import Spans, own_scores, pair_score
from nonparam_core.distributions.engines.inversions import inversions_by_position
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.association.jackknife import Jackknife
from nonparam_core.methods.common.gehan import pooled_spans
from nonparam_core.methods.common.ranks import Levels, levels
from nonparam_core.methods.common.results import Interval
from nonparam_core.tables.samples import Sample

TAU_KINDS = ("b", "a", "c")
INTERVAL_METHODS = ("jackknife", "bound")


class Concordances:
    def __init__(self, x: Levels, y: Levels) -> None:
        self.x, self.y, self.n = x, y, len(x.codes)
        self.pairs = math.comb(self.n, 2)

    @cached_property
    def null(self) -> PairScore:
        return PairScore(self.x.sizes, self.y.sizes)

    @cached_property
    def s(self) -> int:
        return self.null.score(self.x.codes, self.y.codes)

    @cached_property
    def untied(self) -> tuple[int, int]:
        """How many pairs have an order in x, and how many in y."""
        return self.pairs - tied_pairs(self.x.sizes), self.pairs - tied_pairs(self.y.sizes)

    @property
    def largest_s(self) -> float:
        return math.sqrt(math.prod(self.untied))

    @property
    def spans(self) -> tuple[Spans, Spans]:
        return Spans(self.x.codes, self.x.codes), Spans(self.y.codes, self.y.codes)

    def tau(self, kind: str = "b") -> float:
        classes = min(len(self.x.sizes), len(self.y.sizes))
        divisor = {"a": self.pairs, "b": self.largest_s, "c": self.n**2 * (classes - 1) / (2 * classes)}[kind]
        return max(-1.0, min(self.s / divisor, 1.0))

    @property
    def _inner_tau(self) -> float:
        """Tau-b, but half a pair short of perfect order, where formulas for its error give zero."""
        return math.copysign(min(abs(self.tau()), 1 - 1 / self.pairs), self.s)

    @property
    def variance_bound(self) -> float:
        return 2 * (1 - self._inner_tau**2) / self.n

    def own_scores(self) -> Ints:
        """For each row, its concordant less its discordant pairs."""
        cells = self.x.codes * len(self.y.sizes) + self.y.codes
        order = np.argsort(cells)
        places = np.empty(self.n, np.int64)
        places[np.argsort(self.y.codes[order], kind="stable")] = np.arange(self.n)
        discordant = np.empty(self.n, np.int64)
        discordant[order] = inversions_by_position(places)
        shared = levels(cells)
        untied = self.n - self.x.sizes[self.x.codes] - self.y.sizes[self.y.codes] + shared.sizes[shared.codes]
        return np.asarray(untied - 2 * discordant)

    @property
    def unusual(self) -> int:
        """As in Jackknife."""
        return self.n - int(max(self.x.sizes.max(), self.y.sizes.max()))

    @cached_property
    def jackknife(self) -> Jackknife:
        """Its least variance is that of Fieller, Hartley and Pearson (1957)."""
        if self.n < 5:
            raise ImpossibleError("An interval for tau needs at least 5 complete rows.")
        x_left, y_left = ((one.ordered_pairs - one.below - one.above).astype(np.float64) for one in self.spans)
        without = (self.s - self.own_scores()) / np.sqrt(np.maximum(x_left * y_left, 1))
        return Jackknife(self.tau(), without, 1 - 1 / self.pairs, 0.437 / (self.n - 4), 2, self.unusual)

    def interval(self, confidence: float, method: str = "jackknife") -> Interval:
        tau = self.tau()
        if method == "jackknife":
            jackknife = self.jackknife
            return jackknife.interval(confidence) if jackknife.is_fragile else jackknife.plain_interval(confidence)
        # Every true value t with (tau - t)^2 <= z^2 2 (1 - t^2) / n.
        slack = 2 * two_sided_point(confidence) ** 2 / self.n
        margin = math.sqrt(slack * (1 + slack - tau**2))
        low, high = (tau - margin) / (1 + slack), (tau + margin) / (1 + slack)
        return Interval(tau, max(low, -1.0), min(high, 1.0), confidence, "nominal")


class PartialConcordances(Concordances):
    """With detection limits: a pair counts only where its order is certain. The levels are those of Gehan's scores."""

    def __init__(self, x: Spans, y: Spans) -> None:
        super().__init__(levels(x.scores), levels(y.scores))
        self._spans = x, y

    @property
    def spans(self) -> tuple[Spans, Spans]:
        return self._spans

    @cached_property
    def null(self) -> PairScore:
        return PartialPairScore(*self.spans)

    @cached_property
    def s(self) -> int:
        return pair_score(*self.spans)

    @cached_property
    def untied(self) -> tuple[int, int]:
        return self.spans[0].ordered_pairs, self.spans[1].ordered_pairs

    def own_scores(self) -> Ints:
        return own_scores(*self.spans)


def of_spans(x: Spans, y: Spans) -> Concordances:
    if x.is_ranking and y.is_ranking:
        return Concordances(levels(x.scores), levels(y.scores))
    return PartialConcordances(x, y)


def concordances(x: Sample, y: Sample) -> Concordances:
    """Of two variables that each have some order."""
    if x.marks is None and y.marks is None:
        pairs = Concordances(levels(x.values), levels(y.values))
    else:
        pairs = of_spans(pooled_spans(x), pooled_spans(y))
    for sample, ordered in zip((x, y), pairs.untied, strict=True):
        if not ordered:
            raise _without_order(sample)
    return pairs


def _without_order(sample: Sample) -> ImpossibleError:
    name = sample.called or sample.name
    if (sample.all_marks == BELOW).all():
        text = f"No value of {name} was detected, so they cannot be put in order."
        return ImpossibleError(text, code=Code.NOTHING_DETECTED)
    if len(sample) < 2:
        return ImpossibleError("This needs at least 2 complete rows, and there is only 1.", code=Code.TOO_FEW)
    if sample.marks is None:
        text = f"All values of {name} are equal, so they cannot be put in order."
    else:
        text = f"With these detection limits, no value of {name} is certainly above another."
    return ImpossibleError(text, code=Code.ALL_EQUAL)
