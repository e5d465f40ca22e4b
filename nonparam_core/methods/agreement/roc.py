"""How well a measurement tells those with a condition from those without."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.distributions.rank_sums.studentized import placements
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.common.order_statistics import typed_level
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.one_sample.quantiles import fraction_ci
from nonparam_core.methods.two_samples.rank_sum import chance_interval
from nonparam_core.tables.events import read_events
from nonparam_core.tables.factors import Factor
from nonparam_core.tables.layouts import read_with_labels

POSITIVE_SIDES = ("high", "low")


class CutOff(NamedTuple):
    """A value that equals the level counts as positive."""

    level: float
    true_positives: int
    true_negatives: int
    sensitivity: Interval
    specificity: Interval


@dataclass(frozen=True, kw_only=True, eq=False)
class RocResult(Result):
    """The first sample holds the values of the events, and the second the others."""

    event: str
    positive: str
    """Whether "high" or "low" values point to the event."""
    cutoff: float | None
    confidence: float

    @property
    def events(self) -> int:
        return len(self.data.samples[0])

    @property
    def others(self) -> int:
        return len(self.data.samples[1])

    @property
    def _sign(self) -> int:
        return 1 if self.positive == "high" else -1

    @cached_property
    def interval(self) -> Interval:
        """The area under the curve: the chance that an event's value is the more positive, with ties counted half."""
        pooled = levels(self._sign * np.concatenate(self.data.values))
        area, first, second = map(float, placements(pooled.counts(slice(self.events)), pooled.sizes))
        small, degrees = min(self.events, self.others), self.events + self.others - 2
        return chance_interval(area, first + second, small, degrees, self.confidence)

    @property
    def area(self) -> float:
        return self.interval.estimate

    def _positives(self, cutoffs: Floats) -> tuple[Ints, Ints]:
        """Among the events, and among the others."""
        true, false = (
            len(own) - np.searchsorted(np.sort(self._sign * own), self._sign * cutoffs) for own in self.data.values
        )
        return true, false

    @cached_property
    def curve(self) -> tuple[Floats, Ints, Ints]:
        """Each value as a cut-off, from the strictest on, with its true and its false positives."""
        cutoffs = np.unique(np.concatenate(self.data.values))[:: -self._sign]
        return cutoffs, *self._positives(cutoffs)

    def at(self, level: float) -> CutOff:
        true, false = (int(counts[0]) for counts in self._positives(np.array([level])))
        sensitivity = fraction_ci(true, self.events, confidence=self.confidence)
        specificity = fraction_ci(self.others - false, self.others, confidence=self.confidence)
        return CutOff(level, true, self.others - false, sensitivity, specificity)

    @cached_property
    def at_cutoff(self) -> CutOff:
        if self.cutoff is None:
            raise ImpossibleError("Sensitivity and specificity need a cut-off.")
        return self.at(self.cutoff)

    @property
    def best_cutoff(self) -> CutOff | None:
        """The strictest one with the highest sum of sensitivity and specificity (Youden, 1950), if any beats chance."""
        cutoffs, true, false = self.curve
        gains = true * self.others - false * self.events
        return self.at(float(cutoffs[gains.argmax()])) if gains.max() > 0 else None

    def _heading(self) -> str:
        return f"{super()._heading()}(area={self.area:.6g})"


def roc(
    values: Any,
    outcome: Any,
    *,
    cutoff: float | None = None,
    confidence: float = 0.95,
    event_is: Any = None,
    positive: str = "high",
) -> RocResult:
    """The ROC curve with its area, and with a `cutoff` the sensitivity and the specificity there."""
    confidence = options.fraction("confidence", confidence)
    positive, cutoff = options.choice("positive side", positive, POSITIVE_SIDES), typed_level("cut-off", cutoff)
    data, (labels,) = read_with_labels({"outcome": outcome}, values=values)
    (whole,), answers = data.samples, Factor(labels.heading, labels.names)
    happened, event = read_events(labels, whole.rows, event_is, "outcome")
    if (count := min(int(happened.sum()), int((~happened).sum()))) < 2:
        raise ImpossibleError(
            f"A ROC curve needs at least 2 subjects with the event and 2 without, but one of these has {count}.",
            code=Code.TOO_FEW,
        )
    sides = happened, ~happened
    data = data.split_into(whole.as_group(answers.label(int(labels.codes[side].min())), side) for side in sides)
    return RocResult(data=data, event=event, positive=positive, cutoff=cutoff, confidence=confidence)


def auc_ci(values: Any, outcome: Any, *, confidence: float = 0.95, event_is: Any = None) -> Interval:
    """The area under the ROC curve: the chance that an event's value exceeds another's, with ties counted half."""
    return roc(values, outcome, confidence=confidence, event_is=event_is).interval
