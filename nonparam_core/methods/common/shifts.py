"""Estimates that are the median of all pairs, with the interval that the matching rank test gives."""

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, Protocol

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.cells.decimals import between
from nonparam_core.distributions.engines.factor_product import FactorProduct
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.common.pair_sums import PairSums
from nonparam_core.methods.common.results import Interval
from nonparam_core.methods.common.solving import first_where, meets
from nonparam_core.tables.layouts import read_samples


class Ranked(Protocol):
    count: int

    def ranked(self, ranks: Iterable[int]) -> dict[int, float]: ...


def _middle_ranks(pairs: Ranked) -> tuple[int, int]:
    return (pairs.count - 1) // 2, pairs.count // 2


def median_of(pairs: Ranked) -> float:
    found = pairs.ranked(_middle_ranks(pairs))
    return between(min(found.values()), max(found.values()), 0.5)


class PairEstimate:
    """`below` is the distribution of the number of pairs under the true value; `shortage` says what is lacking."""

    def __init__(
        self, pairs: Ranked, below: FactorProduct, confidence: float, *, tied: bool, shortage: Callable[[], str]
    ) -> None:
        self._pairs, self._tied, self._shortage = pairs, tied, shortage
        self._outside, self._risk = below.critical((1 - confidence) / 2)

    @cached_property
    def _found(self) -> dict[int, float]:
        """Estimate and limits in one search, which costs little more than the estimate alone."""
        limits = (self._outside, self._pairs.count - 1 - self._outside) if self._outside >= 0 else ()
        return self._pairs.ranked((*_middle_ranks(self._pairs), *limits))

    @cached_property
    def estimate(self) -> float:
        low, high = _middle_ranks(self._pairs)
        return self._found[low] if low == high else between(self._found[low], self._found[high], 0.5)

    @cached_property
    def interval(self) -> Interval:
        if self._outside < 0:
            raise ImpossibleError(self._shortage())
        low, high = self._found[self._outside], self._found[self._pairs.count - 1 - self._outside]
        return Interval(self.estimate, low, high, 1 - 2 * self._risk, "at least" if self._tied else "exact")


def too_few(confidence: float, target: str, arrangements: Callable[[int], int], unit: str) -> str:
    """The message for an interval out of reach: its extremes miss in 2 of all arrangements of the data."""
    needed = first_where(lambda size: meets(1 - 2 / arrangements(size), confidence), 1)
    return f"A {confidence * 100:.10g}% interval for the {target} needs at least {needed} {unit}."


def has_ties(values: Floats) -> bool:
    rising = np.sort(values)
    return bool((rising[1:] == rising[:-1]).any())


def too_few_in_two(confidence: float, target: str, m: int, n: int) -> str:
    small = min(m, n)
    each = too_few(confidence, target, lambda size: math.comb(2 * size, size), "values in each sample")
    other = first_where(lambda size: meets(1 - 2 / math.comb(small + size, small), confidence), small)
    return each if other is None or other <= small + 1 else f"{each[:-1]}, or {other:,} against these {small}."


def shift_estimate(x: Floats, y: Floats, confidence: float) -> PairEstimate:
    """The median of all differences x - y."""
    return PairEstimate(
        PairSums.differences(x, y),
        FactorProduct.of_groups((len(x), len(y))),
        confidence,
        tied=has_ties(np.concatenate((x, y))),
        shortage=lambda: too_few_in_two(confidence, "shift", len(x), len(y)),
    )


def pseudo_median(values: Floats, confidence: float) -> PairEstimate:
    """The median of the averages of all pairs."""
    return PairEstimate(
        PairSums.averages(values),
        FactorProduct.of_signs(np.arange(1, len(values) + 1)),
        confidence,
        tied=has_ties(np.abs(values)) or not values.all(),
        shortage=lambda: too_few(confidence, "pseudo-median", lambda size: 1 << size, "values or pairs"),
    )


def shift_ci(x: Any, y: Any, *, confidence: float = 0.95) -> Interval:
    """Hodges and Lehmann's estimate of how far x lies above y, with its interval."""
    confidence = options.fraction("confidence", confidence)
    first, second = read_samples(x=x, y=y).values
    return shift_estimate(first, second, confidence).interval
