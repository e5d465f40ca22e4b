"""Gehan's sums given who was at risk, which needs no assumption that the groups share their detection limits.

Go down from the highest value. Those at risk at a level are the items at or below it, and without an effect the
level's measured items are a random draw from them: each level adds a hypergeometric variance (Breslow, 1970).
"""

import math
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.distributions.engines.curves import chi_squared_p
from nonparam_core.distributions.engines.null import PValue


class RiskSets(NamedTuple):
    """Each has a row per group and a column per level at which something was drawn."""

    drawn: Floats
    at_risk: Floats

    @classmethod
    def of(cls, table: Ints, is_drawn: Flags) -> "RiskSets":
        """`table` counts the items by group and level, from the lowest level up."""
        counts = table.astype(np.float64)
        return cls(counts[:, is_drawn], np.cumsum(counts, axis=1)[:, is_drawn])

    @property
    def _weights(self) -> Floats:
        drawn, total = self.drawn.sum(axis=0), self.at_risk.sum(axis=0)
        return np.asarray(drawn * (total - drawn) / np.maximum(total - 1, 1))

    def chi_squared(self) -> tuple[float, PValue]:
        """For any difference between the groups."""
        total, weighted = self.at_risk.sum(axis=0), self.at_risk * self._weights
        sums = self.drawn @ total - self.at_risk @ self.drawn.sum(axis=0)
        variances, axes = np.linalg.eigh(np.diag(weighted @ total) - weighted @ self.at_risk.T)
        varies = variances > 1e-10 * max(variances[-1], 1)
        statistic = float(((sums @ axes[:, varies]) ** 2 / variances[varies]).sum())
        return statistic, chi_squared_p(statistic, max(int(varies.sum()), 1))

    def trend(self) -> float:
        """The standardised excess of rising pairs, from the first group to the last."""
        total = self.at_risk.sum(axis=0)
        ranks = 2 * np.cumsum(self.at_risk, axis=0) - self.at_risk - total
        variance = float((self.at_risk * ranks**2).sum(axis=0) / total @ self._weights)
        return float((self.drawn * ranks).sum()) / math.sqrt(variance) if variance else 0.0
