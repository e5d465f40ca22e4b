"""The number of pairs for the signed-rank test, and the size of two groups for Fisher's."""

import itertools
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nonparam_core import options
from nonparam_core.cancelling import stoppable
from nonparam_core.cells.ranges import MAX_ROWS
from nonparam_core.distributions.counts.two_binomials import fisher_power
from nonparam_core.distributions.rank_sums.shifted_signs import exact_powers, power_by_curve
from nonparam_core.errors import ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.common.solving import first_where, meets

ALPHA = 0.05
FEWEST_PAIRS, MOST_EXACT_PAIRS = 6, 250
MOST_PER_GROUP = 100_000
_FAR_SHIFT = 10.0
"""Beyond it, every difference has the same sign."""


@dataclass(frozen=True, kw_only=True, eq=False)
class PlannedSize(Result):
    n: int
    power: float
    wanted: float
    method: str = "exact"

    def _sizes_to_draw(self, least: int) -> list[int]:
        return np.unique(np.append(np.linspace(least, 1.5 * self.n + 3, 50).astype(int), self.n)).tolist()

    def _heading(self) -> str:
        return f"{super()._heading()}(n={self.n}, power={self.power:.4f})"


@dataclass(frozen=True, kw_only=True, eq=False)
class PlannedPairs(PlannedSize):
    shift: float

    @cached_property
    def curve(self) -> dict[int, float]:
        """The power of other sizes, to draw. Past 60 pairs it is approximate."""
        shift, sizes = min(abs(self.shift), _FAR_SHIFT), self._sizes_to_draw(FEWEST_PAIRS)
        small = range(FEWEST_PAIRS, min(sizes[-1], 60) + 1)
        exact = dict(zip(small, exact_powers(small, shift, ALPHA), strict=True)) | {self.n: self.power}
        return {n: exact[n] if n in exact else power_by_curve(n, shift, ALPHA) for n in sizes}


def _wanted(power: float) -> float:
    if (wanted := options.fraction("power", power)) > 0.9999:
        raise InputError("The power can be at most 0.9999.")
    return wanted


def pairs_for(shift: float, *, power: float = 0.8) -> PlannedPairs:
    shift, wanted = options.number("shift", shift), _wanted(power)
    if not (size := min(abs(shift), _FAR_SHIFT)):
        raise ImpossibleError("No number of pairs is large enough to show a shift of 0.")
    guess = first_where(lambda n: power_by_curve(n, size, ALPHA) >= wanted, FEWEST_PAIRS, MAX_ROWS)
    if guess is None:
        raise TooLargeError(f"So small a shift needs more than {MAX_ROWS:,} pairs.")
    if guess > MOST_EXACT_PAIRS:
        reached, method = power_by_curve(guess, size, ALPHA), "approximate (normal curve)"
        return PlannedPairs(n=guess, power=reached, wanted=wanted, shift=shift, method=method)
    for margin in itertools.count(8, 24):
        sizes = range(max(guess - margin, FEWEST_PAIRS), guess + margin)
        enough = [(n, own) for n, own in zip(sizes, exact_powers(sizes, size, ALPHA), strict=True) if own >= wanted]
        if enough and (enough[0][0] > sizes[0] or sizes[0] == FEWEST_PAIRS):
            break
    return PlannedPairs(n=enough[0][0], power=enough[0][1], wanted=wanted, shift=shift)


def signed_rank_n(shift: float, *, power: float = 0.8) -> int:
    """The fewest pairs with which the two-sided 5% signed-rank test shows this shift with this power.

    The shift is the mean of normal differences, in their standard deviations.
    """
    return pairs_for(shift, power=power).n


@dataclass(frozen=True, kw_only=True, eq=False)
class PlannedGroups(PlannedSize):
    p1: float
    p2: float

    def power_of(self, n: int) -> float:
        return fisher_power(n, self.p1, self.p2, ALPHA).power

    @cached_property
    def falls_short(self) -> tuple[int, ...]:
        """Those of the next few sizes that have less than the wanted power after all."""
        return tuple(n for n in range(self.n + 1, self.n + 6) if not meets(self.power_of(n), self.wanted))

    @cached_property
    def curve(self) -> dict[int, float]:
        """The power of other sizes, to draw."""
        return {n: self.power_of(n) for n in stoppable(self._sizes_to_draw(2))}


def _share(name: str, value: float) -> float:
    return share if (share := options.number(name, value)) in (0, 1) else options.fraction(name, share)


def groups_for(p1: float, p2: float, *, power: float = 0.8) -> PlannedGroups:
    p1, p2, wanted = _share("first share", p1), _share("second share", p2), _wanted(power)
    if p1 == p2:
        raise ImpossibleError("No groups are large enough to show a difference between equal shares.")
    # The power can dip as the groups grow. Its bound cannot, so no size below the bound's can be enough.
    least = first_where(lambda n: fisher_power(n, p1, p2, ALPHA).bound >= wanted - 1e-9, 1, MOST_PER_GROUP)
    for n in stoppable(range(least, MOST_PER_GROUP + 1) if least else range(0)):
        if meets(reached := fisher_power(n, p1, p2, ALPHA).power, wanted):
            return PlannedGroups(n=n, power=reached, wanted=wanted, p1=p1, p2=p2)
    raise TooLargeError(f"So small a difference needs more than {MOST_PER_GROUP:,} in each group.")


def fisher_n(p1: float, p2: float, *, power: float = 0.8) -> int:
    """The smallest size per group with which Fisher's two-sided 5% test tells these shares apart with this power."""
    return groups_for(p1, p2, power=power).n
