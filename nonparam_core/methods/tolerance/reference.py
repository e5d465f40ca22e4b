"""Reference limits of a clinical laboratory, each with its interval (Reed, Henry and Mason, 1971)."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from nonparam_core import options
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.common.order_statistics import MarkedInterval, Reading, ranked
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.one_sample.quantiles import sample_interval, values_needed
from nonparam_core.methods.tolerance import soundness
from nonparam_core.tables.layouts import read_samples
from nonparam_core.tables.samples import Sample


@dataclass(frozen=True, kw_only=True, eq=False)
class ReferenceLimits(Result):
    lower: Reading
    upper: Reading
    coverage: float
    confidence: float
    """What is asked of each limit's interval."""

    @property
    def sample(self) -> Sample:
        return self.data.samples[0]

    @property
    def needed(self) -> int:
        """The fewest values that give the intervals."""
        return values_needed((1 - self.coverage) / 2, self.confidence)

    @property
    def has_intervals(self) -> bool:
        return len(self.sample) >= self.needed

    def _interval(self, q: float, limit: Any) -> Interval | MarkedInterval:
        if not self.has_intervals:
            raise ImpossibleError(
                f"The {self.confidence * 100:.10g}% intervals of these limits need at least {self.needed:,} values, "
                f"and there are {len(self.sample):,}.",
                code=Code.TOO_FEW,
            )
        return sample_interval(self.sample, q, self.confidence)._replace(estimate=limit)

    @cached_property
    def lower_interval(self) -> Interval | MarkedInterval:
        return self._interval((1 - self.coverage) / 2, self.lower)

    @cached_property
    def upper_interval(self) -> Interval | MarkedInterval:
        return self._interval((1 + self.coverage) / 2, self.upper)

    @property
    def strays(self) -> Sample:
        """Values that stand apart at either end."""
        return self.sample.taken(soundness.strays_at_both_ends(self.sample))


def reference_limits(x: Any, *, coverage: float = 0.95, confidence: float = 0.9) -> ReferenceLimits:
    """The limits around the central `coverage` of a healthy population, interpolated at the ranks p(n + 1)."""
    coverage, confidence = options.fraction("coverage", coverage), options.fraction("confidence", confidence)
    data = read_samples(x=x, limits=("x",))
    (sample,), tail = data.samples, (1 - coverage) / 2
    n, fewest = len(sample), math.ceil(round(1 / tail, 6)) - 1
    if n < fewest:
        raise ImpossibleError(
            f"Limits for the central {coverage * 100:.10g}% need at least {fewest:,} values, and their intervals "
            f"{values_needed(tail, confidence):,}. {sample.name} has {n:,}: such limits lie beyond its extremes.",
            code=Code.TOO_FEW,
        )
    rank = max(tail * (n + 1), 1)
    lower, upper = ranked(sample, rank), ranked(sample, n + 1 - rank)
    return ReferenceLimits(data=data, lower=lower, upper=upper, coverage=coverage, confidence=confidence)
