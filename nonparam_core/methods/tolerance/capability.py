"""How well a process keeps its specification, without a normal curve."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.common.order_statistics import ranked
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.one_sample.quantiles import fraction_ci
from nonparam_core.methods.tolerance import soundness
from nonparam_core.methods.tolerance.lots import Specification, count_outside, specification
from nonparam_core.methods.tolerance.stability import Drift, drift_of, order_of
from nonparam_core.tables.counts import read_counted
from nonparam_core.tables.samples import Sample

TAIL = 0.00135
"""What a normal population has beyond three standard deviations, on one side."""
FEWEST_FOR_TAILS = math.ceil(1 / TAIL - 1)
_POINTS = {"low": TAIL, "median": 0.5, "high": 1 - TAIL}


@dataclass(frozen=True, kw_only=True, eq=False)
class Capability(Result):
    """`ppk` and `pp` raise ImpossibleError where the data do not give them. The share and its bound always stand."""

    specification: Specification
    confidence: float
    outside: int
    unknown: int
    """Values that a detection limit leaves on either side of a specification limit. The bound takes them as outside."""

    @property
    def sample(self) -> Sample:
        return self.data.samples[0]

    @property
    def n(self) -> int:
        return len(self.sample)

    @property
    def share(self) -> float:
        """Of the values that are outside the specification."""
        return self.outside / self.n

    @cached_property
    def bound(self) -> float:
        """Clopper and Pearson's upper limit for that share in the population."""
        return fraction_ci(self.outside + self.unknown, self.n, confidence=self.confidence, side="upper").high

    def point(self, name: str) -> float:
        """The "low" point, the "median" or the "high" point: at rank p(n + 1), or else the extreme value."""
        value = ranked(self.sample, min(max(_POINTS[name] * (self.n + 1), 1), self.n))
        if isinstance(value, str):
            raise ImpossibleError(f"Ppk and Pp need the sizes of the values, but their {name} point is {value}.")
        return value

    @property
    def ppk(self) -> float:
        median, sides = self.point("median"), []
        for limit, end, sign in ((self.specification.low, "low", -1), (self.specification.high, "high", 1)):
            if math.isfinite(limit):
                room, spread = sign * (limit / 2 - median / 2), sign * (self.point(end) / 2 - median / 2)
                sides.append(room / spread if spread else math.inf if room > 0 else -math.inf)
        if math.isinf(min(sides)):
            raise ImpossibleError("Ppk needs a spread, but half the values or more are tied at one end.")
        return min(sides)

    @property
    def pp(self) -> float:
        lower, upper = self.specification
        if math.isinf(lower) or math.isinf(upper):
            raise ImpossibleError("Pp needs both specification limits.")
        if not (spread := self.point("high") / 2 - self.point("low") / 2):
            raise ImpossibleError("Pp needs a spread, but the values are equal.")
        return (upper / 2 - lower / 2) / spread

    @cached_property
    def strays(self) -> Sample:
        """Values that stand apart at an end which has a specification limit."""
        low = soundness.low_strays(self.sample).tolist() if math.isfinite(self.specification.low) else []
        high = soundness.strays(self.sample, 1).tolist() if math.isfinite(self.specification.high) else []
        return self.sample.taken(np.array(low + high, np.int64))

    @cached_property
    def drift(self) -> Drift | None:
        return drift_of(self.sample, order_of(self.sample))


def capability(
    x: Any,
    lower_spec: float | None = None,
    upper_spec: float | None = None,
    *,
    confidence: float = 0.95,
    counts: Any = None,
) -> Capability:
    """The share outside a specification with its exact upper bound, and Ppk and Pp from percentiles."""
    confidence, wanted = options.fraction("confidence", confidence), specification(lower_spec, upper_spec, "both")
    if wanted is None:
        raise InputError("Capability needs a specification. Give its lower limit, its upper limit or both.")
    data = read_counted(x, counts, limits=True)
    outside, unknown = count_outside(data.samples[0], wanted)
    return Capability(data=data, specification=wanted, confidence=confidence, outside=outside, unknown=unknown)
