"""What every null distribution offers, and the one rule that chooses how a p-value is found."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nonparam_core.arrays import Flags, Floats
from nonparam_core.cancelling import stoppable
from nonparam_core.errors import TooLargeError

SMALLEST_P = 2.2251e-308
"""Excel's smallest number. A smaller p-value is given as this one, and shown as "below"."""
SEED = 1952
ROUNDING = 1e-12
"""Computed statistics or chances that differ by less than this share are equal."""
MOST_FOR_FLOATS = 170
"""Up to so many values, the chance of even a single arrangement is large enough for a float."""
Draws = NDArray[Any]
Table = tuple[Floats, Floats]


@dataclass(frozen=True)
class Cost:
    """Predicted work. The seconds are a count of operations times a fixed rate, never a measurement."""

    seconds: float
    megabytes: float = 0.0

    def fits(self, budget: "Cost") -> bool:
        return self.seconds <= budget.seconds and self.megabytes <= budget.megabytes

    @property
    def burden(self) -> float:
        """The share of the automatic budget that it takes: one number to compare engines by."""
        return max(self.seconds / AUTO_BUDGET.seconds, self.megabytes / AUTO_BUDGET.megabytes)


AUTO_BUDGET = Cost(seconds=2.0, megabytes=450)
SMALL_BUDGET, SMALL = Cost(seconds=0.9, megabytes=240), 50
"""For up to so many rows, from which nobody expects a wait."""
EXACT_BUDGET = Cost(seconds=60, megabytes=2000)
TRIFLE = Cost(seconds=0.004, megabytes=10)
"""So little that looking for a cheaper way would not pay."""
QUICK = Cost(seconds=0.03, megabytes=20)
"""So little that one answer does not feel it, although a table of many may."""
OUT_OF_REACH = Cost(math.inf, math.inf)
FAR_TAIL = 1e-5
"""Below this, a curve says little more than that the p-value is small."""
FAR_WORK = 5_000_000
"""The steps allowed for counting a far tail: about a tenth of a second."""


def cheapest(*costs: Cost) -> Cost:
    return min(costs, key=lambda cost: cost.burden)


@dataclass(frozen=True)
class PValue:
    value: float
    method: str
    """Begins with "exact" only when the value is."""
    standard_error: float | None = None
    seed: int | None = None

    def __post_init__(self) -> None:
        if math.isnan(self.value):
            raise ArithmeticError(f"The {self.method} p-value is not a number.")
        if self.is_counted and self.value <= 0:  # what was observed has some chance
            raise ArithmeticError(f"The {self.method} p-value came out as {self.value:g}, which cannot be right.")
        object.__setattr__(self, "value", min(max(float(self.value), SMALLEST_P), 1.0))

    @property
    def basis(self) -> str:
        """In one word: exact, simulated, permutation or approximate."""
        if self.seed is not None:
            return "simulated"
        return next((word for word in ("exact", "permutation") if self.method.startswith(word)), "approximate")

    @property
    def is_counted(self) -> bool:
        """Whether it comes from all arrangements, and so has all its digits."""
        return self.basis in ("exact", "permutation")

    @property
    def is_textbook(self) -> bool:
        """Whether it is the value of a standard curve, which other programs report too."""
        return self.method.startswith("asymptotic")


@dataclass(frozen=True)
class Tails:
    """The outcomes that count as extreme: at most `low`, or at least `high`."""

    low: float = -math.inf
    high: float = math.inf

    @classmethod
    def beyond(cls, observed: float, alternative: str) -> "Tails":
        """The tails for a statistic whose null mean is zero."""
        if alternative == "two-sided":
            return cls(-abs(observed), abs(observed))
        return cls(low=observed) if alternative == "less" else cls(high=observed)

    @classmethod
    def at_least(cls, observed: float) -> "Tails":
        """The upper tail of a positive statistic that is computed in floating point."""
        return cls(high=observed * (1 - ROUNDING) - ROUNDING)

    def hold(self, outcomes: Draws) -> Flags:
        return np.asarray((outcomes <= self.low) | (outcomes >= self.high))


class Null(ABC):
    """The distribution of a statistic when there is no effect."""

    @property
    @abstractmethod
    def draw_work(self) -> int:
        """The price of one simulated draw, as a number of values handled."""

    @abstractmethod
    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        """The statistic for `count` random arrangements."""

    @abstractmethod
    def cost(self) -> Cost:
        """The price of `exact`, from sizes and ties alone."""

    @property
    def auto_budget(self) -> Cost:
        """What the method "auto" may spend on `exact`."""
        return AUTO_BUDGET

    def exact(self, tails: Tails) -> float:
        """The chance of the tails, to full relative accuracy."""
        outcomes, chances = self.table()
        return float(chances[tails.hold(outcomes)].sum() / chances.sum())

    def can_underflow(self, tails: Tails) -> bool:
        """Whether the chance of the tails may be too small for a float. Anywhere else, a computed 0 is a fault."""
        return self.asymptotic(tails, corrected=False).value < 1e-12

    def exact_p(self, chance: float, tails: Tails) -> PValue:
        return PValue(SMALLEST_P if chance == 0 and self.can_underflow(tails) else chance, "exact")

    def far_tail(self, tails: Tails) -> float | None:
        """As `exact`, past its reach, if so few outcomes are this extreme that they can be counted."""
        return None

    def table_cost(self) -> Cost:
        """The price of `table`."""
        return OUT_OF_REACH

    def table(self) -> Table:
        """Every outcome in rising order, with its chance."""
        raise TooLargeError("This distribution has too many outcomes to list.")

    @abstractmethod
    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        """The textbook approximation."""

    @abstractmethod
    def approximate(self, tails: Tails) -> PValue:
        """The most accurate answer that is quick at any size."""

    def smallest_p(self, alternative: str, enough: float) -> float | None:
        """The lowest p-value that any arrangement gives, or a bound on it once that is down to `enough`."""
        return float(self.table()[1][-1]) if self.table_cost().fits(AUTO_BUDGET) else None


class Centred(Null):
    """A statistic in whole numbers with mean zero, which can be extreme in either direction."""

    correction: float = 1.0
    """The textbook continuity correction, on this scale."""

    @property
    @abstractmethod
    def variance(self) -> float: ...

    @property
    @abstractmethod
    def extremes(self) -> tuple[int, int]:
        """The lowest and the highest outcome."""

    def asymptotic(self, tails: Tails, *, corrected: bool) -> PValue:
        spread, step = math.sqrt(self.variance), self.correction if corrected else 0
        value = normal_tail((tails.high - step) / spread) + normal_tail((-tails.low - step) / spread)
        return PValue(value, "asymptotic normal, " + ("continuity-corrected" if step else "uncorrected"))

    def smallest_p(self, alternative: str, enough: float) -> float:
        lowest, highest = self.extremes
        utmost = {"less": lowest, "greater": highest}.get(alternative, max(-lowest, highest))
        bound, tails = self.variance / utmost**2, Tails.beyond(utmost, alternative)  # Chebyshev's
        if bound > enough and not self.cost().fits(QUICK):
            bound = min(bound, drawn_bound(self, tails))
        return bound if bound <= enough else p_value(self, tails, "auto").value


def p_value(null: Null, tails: Tails, method: str) -> PValue:
    """The chance of the tails by the method asked for."""
    if method in ("asymptotic", "uncorrected"):
        return null.asymptotic(tails, corrected=method == "asymptotic")
    if method == "monte-carlo":
        return simulate(null, tails)
    if tails.low >= tails.high:
        return PValue(1.0, "exact")
    if null.cost().fits(EXACT_BUDGET if method == "exact" else null.auto_budget):
        return null.exact_p(null.exact(tails), tails)
    approximate = None if method == "exact" else null.approximate(tails)
    if (approximate is None or approximate.value < FAR_TAIL) and (counted := null.far_tail(tails)) is not None:
        return null.exact_p(counted, tails)
    if approximate is None:
        raise TooLargeError(
            "An exact p-value would take too long for data of this size. "
            'Use the method "auto" for the best approximation, or "monte-carlo" or "asymptotic".'
        )
    return approximate


def draws_for(null: Null) -> int:
    """As many draws as take a second or two, in round numbers."""
    return next((count for count in (999_999, 199_999, 99_999, 19_999, 9_999) if count * null.draw_work <= 3e7), 1_999)


def sample(null: Null, count: int) -> Draws:
    """Seeded draws, made in batches that stay small in memory."""
    generator = np.random.default_rng(SEED)
    batch = max(1, 500_000 // null.draw_work)
    return np.concatenate(
        [null.draw(generator, min(batch, count - done)) for done in stoppable(range(0, count, batch))]
    )


def simulate(null: Null, tails: Tails) -> PValue:
    count = draws_for(null)
    if count * null.draw_work > 1e9:
        raise TooLargeError('Simulation would take too long for data of this size. Use the method "auto".')
    return simulated_p(int(tails.hold(sample(null, count)).sum()), count)


def drawn_bound(null: Null, tails: Tails) -> float:
    """What the chance of the tails is safely below, from a few draws."""
    count = max(min(3_000, 2_000_000 // null.draw_work), 1)
    return (math.sqrt(tails.hold(sample(null, count)).sum()) + 3) ** 2 / count


def simulate_before_curve(null: Null, tails: Tails, curve: Callable[[], PValue]) -> PValue:
    """For mostly equal values, where a curve can be wrong by any amount. It only extends draws that found nothing."""
    drawn = simulate(null, tails)
    if drawn.value > FAR_TAIL or drawn.value * (draws_for(null) + 1) > 1.5:
        return drawn
    try:
        return min(drawn, curve(), key=lambda p: p.value)
    except ArithmeticError:  # too few different outcomes for any curve
        return drawn


def simulated_p(extreme: int, count: int) -> PValue:
    """(b + 1) / (B + 1), which is a valid p-value however few draws there are."""
    value = (extreme + 1) / (count + 1)
    return PValue(value, f"monte-carlo ({count:,} draws)", math.sqrt(value * (1 - value) / count), SEED)


def normal_tail(z: float) -> float:
    """P(Z >= z)."""
    return 0.5 * math.erfc(z / math.sqrt(2))


def normal_p(z: float, alternative: str) -> float:
    tails = Tails.beyond(z, alternative)
    return normal_tail(tails.high) + normal_tail(-tails.low)


def two_sided_point(confidence: float) -> float:
    """The z that a two-sided interval needs."""
    return -NormalDist().inv_cdf((1 - confidence) / 2)
