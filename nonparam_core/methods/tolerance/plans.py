"""Wilks' tolerance limits: sample size, coverage, confidence and cuts, each from the other three.

In a finite lot, coverage counts the items strictly between the limits, as only that depends on the cuts alone.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.distributions.extremes.coverage import beta_point, chance_in_lot, chance_to_cover, complement
from nonparam_core.errors import ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.common.solving import LARGEST_COUNT, first_where, last_where, meets, size

N_METHODS = ("exact", "scheffe-tukey")
COVERAGE_METHODS = ("exact", "murphy")


@dataclass(frozen=True, kw_only=True)
class TolerancePlan(Result):
    """Four numbers that belong together; `confidence` is the one that the other three really give."""

    n: int
    coverage: float
    confidence: float
    cuts: int
    lot_size: int | None = None
    method: str = "exact"

    def chance_to_accept(self, share: float) -> float:
        """That fewer than `cuts` of the sample are bad, where this share of the lot is, to the nearest item."""
        from scipy.special import betaincc

        if self.lot_size is None:
            return float(betaincc(self.cuts, self.n - self.cuts + 1, share))
        bad = round(share * self.lot_size)
        return chance_in_lot(self.n, self.n - self.cuts + 1, self.lot_size, bad)  # that enough of the sample are good

    def share_accepted(self, chance: float) -> float:
        """The largest share of bad items with which a lot is still accepted with this chance."""
        if (lot := self.lot_size) is None:
            return float(beta_point(self.cuts, self.n - self.cuts + 1, chance, above=True))
        return (last_where(lambda bad: meets(self.chance_to_accept(bad / lot), chance), 0, lot) or 0) / lot


def checked_lot(lot_size: int | None, n: int = 1) -> int | None:
    if lot_size is None:
        return None
    lot_size = size("lot size", lot_size)
    if lot_size < n:
        raise ImpossibleError(f"A lot of {lot_size:,} cannot hold a sample of {n:,}: the lot includes the sample.")
    return lot_size


def sample_and_cuts(n: int, cuts: int, name: str = "number of cuts") -> tuple[int, int]:
    """Both as checked whole numbers."""
    n, cuts = size("sample size", n), size(name, cuts)
    if cuts > n:
        raise ImpossibleError(f"With {cuts:,} as the {name}, the sample needs at least {cuts:,} values, not {n:,}.")
    return n, cuts


def _method(method: str, choices: tuple[str, ...], lot_size: int | None) -> str:
    method = options.choice("method", method, choices)
    if method != "exact" and lot_size is not None:
        raise InputError(f'The approximation "{method}" is for an endless population. Leave it or the lot size out.')
    return method


def _items(coverage: float, lot_size: int) -> int:
    """The fewest items that make up `coverage`: 7 for 0.07 of 100, although the product is 7.000000000000001."""
    return math.ceil(coverage * lot_size * (1 - 2e-15))


def _chance(n: int, cuts: int, coverage: float, lot_size: int | None) -> float:
    if lot_size is None:
        return chance_to_cover(n, cuts, coverage)
    return chance_in_lot(n, cuts, lot_size, _items(coverage, lot_size))


def _chi_squared(cuts: int, confidence: float) -> float:
    from scipy.special import chdtri

    return float(chdtri(2 * cuts, complement(confidence)))


def tolerance_confidence(n: int, coverage: float, *, cuts: int = 2, lot_size: int | None = None) -> float:
    """The chance that limits with so many cuts enclose at least `coverage`."""
    n, cuts = sample_and_cuts(n, cuts)
    return _chance(n, cuts, options.fraction("coverage", coverage), checked_lot(lot_size, n))


def chance_to_reject(n: int, failures: int, coverage: float, lot_size: int | None) -> float:
    """That more than so many of n are bad, where the lot just fails: by one item, or by a hair if it is endless."""
    if failures >= n:
        return 0.0
    if lot_size is None:
        return chance_to_cover(n, failures + 1, coverage)
    return chance_in_lot(n, failures + 1, lot_size, _items(coverage, lot_size) - 1)


def tolerance_n(
    coverage: float, confidence: float, *, cuts: int = 2, lot_size: int | None = None, method: str = "exact"
) -> int:
    """The smallest sample whose limits enclose `coverage` with the given confidence."""
    coverage, confidence = options.fraction("coverage", coverage), options.fraction("confidence", confidence)
    cuts, lot_size = size("number of cuts", cuts), checked_lot(lot_size)
    if _method(method, N_METHODS, lot_size) == "scheffe-tukey":
        estimate = _chi_squared(cuts, confidence) * (1 + coverage) / (4 * complement(coverage)) + (cuts - 1) / 2
        return max(math.ceil(estimate), cuts)
    n = first_where(lambda n: meets(_chance(n, cuts, coverage, lot_size), confidence), cuts, lot_size or LARGEST_COUNT)
    if n is not None:
        return n
    if lot_size is None:
        raise TooLargeError(f"That takes a sample of more than {LARGEST_COUNT:,}.")
    raise ImpossibleError(
        f"In a lot of {lot_size:,}, at most {max(lot_size - cuts, 0):,} items lie strictly inside limits that cut "
        f"off {cuts:,}, and this coverage takes {_items(coverage, lot_size):,}. Measure the whole lot, or ask for less."
    )


def tolerance_coverage(
    n: int, confidence: float, *, cuts: int = 2, lot_size: int | None = None, method: str = "exact"
) -> float:
    """The largest share of the population that the limits enclose with the given confidence."""
    n, cuts = sample_and_cuts(n, cuts)
    confidence, lot = options.fraction("confidence", confidence), checked_lot(lot_size, n)
    if _method(method, COVERAGE_METHODS, lot) == "murphy":
        excess = _chi_squared(cuts, confidence) - 2 * cuts
        return min(((math.sqrt(excess**2 + 16 * n * (n - cuts)) - excess) / (4 * n)) ** 2, 1.0)
    if lot is not None:
        outside = first_where(lambda out: meets(chance_in_lot(n, cuts, lot, lot - out), confidence), cuts, lot)
        return (lot - (outside or lot)) / lot
    coverage = float(coverage_curve(n, confidence, cuts=cuts))
    step = math.ulp(coverage)
    while not meets(chance_to_cover(n, cuts, coverage), confidence):  # the last digit must not overstate
        coverage, step = max(coverage - step, 0.0), 2 * step
    return coverage


def coverage_curve(sizes: ArrayLike, confidence: float, *, cuts: int = 2) -> Floats:
    """The coverage of an endless population for many sample sizes, whole or not; NaN below `cuts`."""
    n = np.asarray(sizes, dtype=np.float64)
    return beta_point(np.where(n < cuts, np.nan, n - cuts + 1), cuts, float(confidence), above=True)


def tolerance_cuts(n: int, coverage: float, confidence: float, *, lot_size: int | None = None) -> int:
    """The most blocks that can be cut off while the rest encloses `coverage` with the given confidence."""
    return most_cuts(size("sample size", n), coverage, confidence, lot_size, least=1)


def most_cuts(n: int, coverage: float, confidence: float, lot_size: int | None, *, least: int) -> int:
    """As `tolerance_cuts`, for a construction that cannot do with fewer than `least`."""
    coverage, confidence = options.fraction("coverage", coverage), options.fraction("confidence", confidence)
    lot = checked_lot(lot_size, n)
    cuts = last_where(lambda cuts: meets(_chance(n, cuts, coverage, lot), confidence), least, n)
    if cuts is not None:
        return cuts
    needed = tolerance_n(coverage, confidence, cuts=least, lot_size=lot)
    message = f"A coverage of {coverage * 100:.12g}% with {confidence * 100:.12g}% confidence needs at least "
    message += f"{needed:,} values, not {n:,}."
    if n >= least:
        within_reach = math.floor(tolerance_coverage(n, confidence, cuts=least, lot_size=lot) * 1000) / 10
        message += f" This sample can vouch for a coverage of {within_reach:g}%."
    raise ImpossibleError(message)


def tolerance_plan(
    *,
    n: int | None = None,
    coverage: float | None = None,
    confidence: float | None = None,
    cuts: int | None = None,
    lot_size: int | None = None,
    method: str = "exact",
) -> TolerancePlan:
    """Solve for the one of n, coverage, confidence and cuts that is left out."""
    if [n, coverage, confidence, cuts].count(None) != 1:
        raise InputError("Give three of the sample size, the coverage, the confidence and the cuts.")
    if confidence is not None:
        if n is not None and coverage is not None:
            cuts = tolerance_cuts(n, coverage, confidence, lot_size=lot_size)
        elif n is not None and cuts is not None:
            coverage = tolerance_coverage(n, confidence, cuts=cuts, lot_size=lot_size, method=method)
        elif coverage is not None and cuts is not None:
            n = tolerance_n(coverage, confidence, cuts=cuts, lot_size=lot_size, method=method)
    assert n is not None and coverage is not None and cuts is not None
    n, cuts = sample_and_cuts(n, cuts)
    lot = checked_lot(lot_size, n)
    coverage = options.fraction("coverage", coverage) if confidence is None else float(coverage)
    return TolerancePlan(
        n=n,
        coverage=coverage,
        confidence=_chance(n, cuts, coverage, lot),
        cuts=cuts,
        lot_size=lot,
        method=options.choice("method", method, (*N_METHODS, "murphy")),
    )
