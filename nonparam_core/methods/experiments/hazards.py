"""Who was at risk when each event occurred, and what follows from that."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.distributions.engines.compositions import spread_out
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.errors import TooLargeError
from nonparam_core.methods.common.results import Interval

_MOST_CELLS = 10_000_000
_FAR = 40.0
"""A logarithm of a hazard ratio that stands for infinity."""
_CLEAR_Z = 1.96


class RiskTable:
    """`events` and `at_risk` have a row for each group, and a column for each time at which an event occurred."""

    def __init__(self, times: Floats, happened: Flags, groups: Ints) -> None:
        self.times, self.happened, self.groups = times, happened, groups
        moments, count = np.unique(times[happened]), int(groups.max()) + 1
        width = len(moments) + 1
        if count * width > _MOST_CELLS:
            raise TooLargeError("There are too many groups for so many different times.")
        # One who is censored at the time of an event was still at risk of it.
        self._passed = np.searchsorted(moments, times, side="right")
        cells = groups * width + self._passed
        leaving, events = (
            np.bincount(own, minlength=count * width).reshape(count, width)[:, 1:] for own in (cells, cells[happened])
        )
        self.events: Floats = events.astype(np.float64)
        self.at_risk: Floats = np.cumsum(leaving[:, ::-1], axis=1, dtype=np.float64)[:, ::-1]

    @cached_property
    def _hazards(self) -> Floats:
        return np.asarray(self.events.sum(axis=0) / self.at_risk.sum(axis=0))

    @cached_property
    def scores(self) -> Floats:
        """For each subject, its event less the hazard that it lived through (Peto and Peto, 1972)."""
        return np.asarray(self.happened - np.append(0, np.cumsum(self._hazards))[self._passed])

    @property
    def expected(self) -> Floats:
        return self.at_risk @ self._hazards

    @cached_property
    def _shares(self) -> tuple[Floats, Floats]:
        """Each group's share of those at risk, and the factor that makes that a hypergeometric variance."""
        events, total = self.events.sum(axis=0), self.at_risk.sum(axis=0)
        return self.at_risk / total, events * (total - events) / np.maximum(total - 1, 1)

    @cached_property
    def chi_squared(self) -> tuple[float, int]:
        """Mantel's (1966) statistic and its degrees of freedom, which are 0 if nothing can vary."""
        shares, weights = self._shares
        variances, axes = np.linalg.eigh(np.diag(shares @ weights) - (shares * weights) @ shares.T)
        varies = variances > 1e-10 * max(variances[-1], 1)
        excess = (self.events.sum(axis=1) - self.expected) @ axes[:, varies]
        return float(excess**2 @ (1 / variances[varies])), int(varies.sum())

    @property
    def has_reversal(self) -> bool:
        """Whether a group clearly has too many events early on and too few later, or the reverse."""
        (shares, weights), events = self._shares, self.events.sum(axis=0)
        is_early = np.cumsum(events)[:, None] <= events.sum() * np.array([0.25, 0.5, 0.75])
        early, late = (
            (self.events - shares * events) @ part / np.sqrt(np.maximum((shares * (1 - shares) * weights) @ part, 1e-9))
            for part in (is_early, ~is_early)
        )
        return bool(((early * late < 0) & (np.minimum(abs(early), abs(late)) > _CLEAR_Z)).any())

    def hazard_ratio(self, confidence: float) -> Interval:
        """Of two groups: Cox's (1972) estimate, with Efron's (1977) rule for ties and limits from the likelihood."""
        events = self.events.sum(axis=0).astype(np.int64)
        moments, places = spread_out(events)
        first, second = self.at_risk[:, moments] - self.events[:, moments] * (places / events[moments])
        observed = float(self.events[0].sum())

        def likelihood(log_ratio: float) -> float:
            return observed * log_ratio - float(np.log(first * math.exp(log_ratio) + second).sum())

        def slope(log_ratio: float) -> float:
            raised = first * math.exp(log_ratio)
            return observed - float((raised / (raised + second)).sum())

        in_company = (self.events * (self.at_risk[::-1] > 0)).sum(axis=1)
        best = -_FAR if not in_company[0] else _FAR if not in_company[1] else _crossing(slope, -_FAR, _FAR)
        floor = likelihood(best) - two_sided_point(confidence) ** 2 / 2
        low = best if best == -_FAR else _crossing(lambda at: floor - likelihood(at), -_FAR, best)
        high = best if best == _FAR else _crossing(lambda at: likelihood(at) - floor, best, _FAR)
        estimate, low, high = (
            0.0 if at == -_FAR else math.inf if at == _FAR else math.exp(at) for at in (best, low, high)
        )
        return Interval(float(f"{estimate:.12g}"), low, high, confidence, "nominal")


def _crossing(falling: Callable[[float], float], low: float, high: float) -> float:
    """Where a falling function passes zero."""
    for _ in range(52):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) > 0 else (low, middle)
    return (low + high) / 2
