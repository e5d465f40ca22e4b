"""Cochran's Q, which is the concordance of rankings that have only two levels."""

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.distributions.engines.null import Draws, PValue, Tails, simulate
from nonparam_core.distributions.groups.friedman import Concordance


class YesNoRows(Concordance):
    def __init__(self, answers: Ints) -> None:
        """`answers` has a row of ones and zeros per subject; not all rows are constant."""
        treatments, yeses = answers.shape[1], answers.sum(axis=1, keepdims=True)
        ranks = treatments * answers - yeses
        super().__init__(ranks)
        self.observed = float(np.square(ranks.sum(axis=0), dtype=np.float64).sum())
        self._with_yeses = np.bincount(yeses[:, 0], minlength=treatments + 1)

    @property
    def draw_work(self) -> int:
        return 5 * self.treatments**2

    def draw(self, generator: np.random.Generator, count: int) -> Draws:
        """Column by column, from how many rows have so many yeses left to place; so the rows' number costs nothing."""
        rows, yeses = np.tile(self._with_yeses, (count, 1)), np.arange(self.treatments + 1)
        squares, total = np.zeros(count), float(self._with_yeses @ yeses)
        for left in range(self.treatments, 0, -1):
            placed = generator.binomial(rows[:, 1 : left + 1], yeses[1 : left + 1] / left)
            rows[:, 1 : left + 1] -= placed
            rows[:, :left] += placed
            squares += (self.treatments * placed.sum(axis=1) - total) ** 2
        return squares

    def approximate(self, tails: Tails) -> PValue:
        return simulate(self, tails)
