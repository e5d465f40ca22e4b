"""Which pairs of groups or treatments differ."""

import itertools
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats
from nonparam_core.cancelling import stoppable
from nonparam_core.cells.labels import label_key
from nonparam_core.cells.ranges import as_cells, is_single
from nonparam_core.distributions.engines.curves import normal_range_tail, student_p
from nonparam_core.distributions.engines.null import ROUNDING, PValue, normal_p
from nonparam_core.errors import ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.common.adjusting import ADJUSTMENT_NAMES, adjusted
from nonparam_core.methods.common.compared import Compared, ComparedPair
from nonparam_core.methods.common.results import TestOptions, TestResult
from nonparam_core.methods.common.shown import Rows
from nonparam_core.tables.samples import Data

ADJUSTMENTS = ("holm", "bonferroni", "bh", "none")
MOST_COMPARED = 50
SIMULTANEOUS = ("steel-dwass", "nemenyi")
PROCEDURE_NAMES = {
    "wilcoxon": "Wilcoxon's rank-sum test",
    "signed-rank": "Wilcoxon's signed-rank test",
    "sign": "the sign test",
    "dunn": "Dunn's test",
    "conover": "Conover's test",
    "steel-dwass": "the Steel-Dwass test",
    "nemenyi": "Nemenyi's test",
}
CERTAIN = PValue(1.0, "exact")
TWO_SIDED = TestOptions("two-sided", "auto", 0.95)


class FollowUp(NamedTuple):
    procedure: str
    adjust: str
    control: int | None = None
    """The position of the one sample that the others are compared with."""

    @classmethod
    def checked(
        cls, procedure: str, adjust: str, procedures: tuple[str, ...], control: Any, names: tuple[str, ...]
    ) -> "FollowUp":
        procedure = options.choice("procedure", procedure, procedures)
        adjust, place = options.choice("adjustment", adjust, ADJUSTMENTS), _place_of(control, names)
        if place is not None and procedure in SIMULTANEOUS:
            others = options.either([one for one in procedures if one not in SIMULTANEOUS])
            raise InputError(f'The procedure "{procedure}" is made for all pairs. With a control, choose {others}.')
        return cls(procedure, "none" if procedure in SIMULTANEOUS else adjust, place)

    @property
    def in_words(self) -> str:
        name = PROCEDURE_NAMES[self.procedure]
        return name if self.procedure in SIMULTANEOUS else f"{name} with {ADJUSTMENT_NAMES[self.adjust]} adjustment"


def _place_of(control: Any, names: tuple[str, ...]) -> int | None:
    if control is None or (isinstance(control, str) and not control.strip()):
        return None
    if not is_single(control):
        raise InputError("The control must be one label.")
    label = as_cells(control).columns[0][0]
    found = [at for at, name in enumerate(names) if name == label]
    found = found or [at for at, name in enumerate(names) if label_key(name) == label_key(label)]
    if len(found) != 1:
        shown = ", ".join(names[:10]) + (", ..." if len(names) > 10 else "")
        text = f"{label:.15g}" if isinstance(label, float) else label
        raise InputError(f'{"Several groups are" if found else "No group is"} named "{text}". The groups are: {shown}.')
    return found[0]


class Comparison(NamedTuple):
    first: str
    second: str
    difference: float | None
    """Hodges and Lehmann's estimate of first - second; None if either holds a detection limit."""
    statistic: float
    pvalue: float
    adjusted: float
    method: str


def residual_variance(squares: float, degrees: int) -> float:
    if degrees < 1 or squares < 0.25:
        raise ImpossibleError("Conover's procedure needs ranks that vary within the groups. Choose another one.")
    return squares / degrees


class Pairwise(ABC):
    """The follow-up of one set of data. Nothing is computed before it is asked for."""

    def __init__(self, data: Data, follow_up: FollowUp) -> None:
        self.data, self.follow_up = data, follow_up

    @abstractmethod
    def test(self, i: int, j: int) -> tuple[float, PValue]:
        """The statistic and the p-value for one pair."""

    @abstractmethod
    def difference(self, x: Floats, y: Floats) -> float: ...

    @abstractmethod
    def best_p(self, i: int, j: int) -> float:
        """The p-value of a pair if it lay as far apart as can be, without ties."""

    @property
    @abstractmethod
    def heights(self) -> Floats:
        """The mean score of each sample."""

    @property
    def pairs(self) -> list[tuple[int, int]]:
        count, control = len(self.data.samples), self.follow_up.control
        if control is not None:
            return [(other, control) for other in range(count) if other != control]
        if count > MOST_COMPARED:
            raise TooLargeError(f"Pairs are compared for up to {MOST_COMPARED} groups, and there are {count:,}.")
        return list(itertools.combinations(range(count), 2))

    def judge(self, z: float, degrees: int = 0) -> tuple[float, PValue]:
        """A standardised difference with its two-sided p-value."""
        if self.follow_up.procedure in SIMULTANEOUS:
            return z, PValue(normal_range_tail(abs(z) * math.sqrt(2), len(self.data.samples)), "asymptotic range")
        if self.follow_up.procedure == "conover":
            return z, PValue(student_p(z, degrees, "two-sided"), "asymptotic Student's t")
        return z, PValue(normal_p(z, "two-sided"), "asymptotic normal")

    @cached_property
    def _tested(self) -> list[tuple[float, PValue, float]]:
        tested = [self.test(i, j) for i, j in stoppable(self.pairs)]
        corrected = adjusted(np.array([p.value for _, p in tested]), self.follow_up.adjust).tolist()
        return [(statistic, p, after) for (statistic, p), after in zip(tested, corrected, strict=True)]

    @cached_property
    def comparisons(self) -> tuple[Comparison, ...]:
        procedure, adjust, _ = self.follow_up
        ending = f", {procedure}" + ("" if adjust == "none" else f"; adjusted: {adjust}")
        rows = []
        for (i, j), (statistic, p, after) in zip(self.pairs, self._tested, strict=True):
            x, y = self.data.samples[i], self.data.samples[j]
            gap = self.difference(x.values, y.values) if x.marks is None and y.marks is None else None
            rows.append(Comparison(x.name, y.name, gap, statistic, p.value, after, p.method + ending))
        return Rows(rows)

    def compared(self, alpha: float) -> Compared:
        pairs = (
            ComparedPair(i, j, replace(p, value=after))
            for (i, j), (_, p, after) in zip(self.pairs, self._tested, strict=True)
        )
        return Compared(tuple(pairs), alpha, self.heights.tolist(), self.follow_up.in_words)

    @property
    def best_adjusted_p(self) -> float:
        """What the sizes allow. Conover's t has no bound, as the ranks within a group need not vary."""
        if self.follow_up.procedure == "conover":
            return 0.0
        return float(adjusted(np.array([self.best_p(i, j) for i, j in self.pairs]), self.follow_up.adjust).min())

    def is_blind(self, alpha: float) -> bool:
        """Whether the samples are too small for this procedure to show any pair to differ."""
        return self.best_adjusted_p > alpha * (1 + ROUNDING) and not self.compared(alpha).differing

    def sharper(self, alpha: float) -> str | None:
        """A procedure that can show a difference at these sizes."""
        for procedure in ("dunn", "conover"):
            adjust = "holm" if self.follow_up.procedure in SIMULTANEOUS else self.follow_up.adjust
            other = type(self)(self.data, FollowUp(procedure, adjust, self.follow_up.control))
            try:
                if not other.is_blind(alpha) and other.compared(alpha).pairs:
                    return procedure
            except ImpossibleError:
                continue
        return None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FollowedUp(TestResult):
    """A test of several samples, with the comparisons of their pairs."""

    pairwise: Pairwise

    @property
    def follow_up(self) -> FollowUp:
        return self.pairwise.follow_up

    @property
    def comparisons(self) -> tuple[Comparison, ...]:
        return self.pairwise.comparisons

    @cached_property
    def compared(self) -> Compared | None:
        try:
            return self.pairwise.compared(1 - self.confidence)
        except ImpossibleError:
            return None
