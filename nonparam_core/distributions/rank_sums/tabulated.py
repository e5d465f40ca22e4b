"""Distributions small enough to write out: the sign test's and the median test's."""

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.engines.null import Centred, Cost, Draws, PValue, Table, Tails


class Tabulated(Centred):
    """Evenly spaced whole outcomes with mean zero, and their chances."""

    def __init__(self, outcomes: Ints, chances: Floats) -> None:
        self.outcomes, self.chances = outcomes.astype(np.float64), chances
        self.correction = float(outcomes[1] - outcomes[0]) / 2

    @property
    def variance(self) -> float:
        return float(self.chances @ self.outcomes**2)

    @property
    def extremes(self) -> tuple[int, int]:
        return int(self.outcomes[0]), int(self.outcomes[-1])

    @property
    def draw_work(self) -> int:
        return 1

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        return generator.choice(self.outcomes, count, p=self.chances / self.chances.sum())

    def cost(self) -> Cost:
        return Cost(0)

    def table_cost(self) -> Cost:
        return Cost(0)

    def table(self) -> Table:
        return self.outcomes, self.chances

    def approximate(self, tails: Tails) -> PValue:
        return self.exact_p(self.exact(tails), tails)

    def no_likelier_than(self, observed: int) -> Tails:
        """Fisher's two-sided tails: the outcomes whose chance is at most that of the one seen."""
        chance = self.chances[np.searchsorted(self.outcomes, observed)]
        likelier = self.outcomes[self.chances > chance * (1 + 1e-10)]
        if not likelier.size:
            return Tails(observed, observed)
        return Tails(likelier[0] - 2 * self.correction, likelier[-1] + 2 * self.correction)
