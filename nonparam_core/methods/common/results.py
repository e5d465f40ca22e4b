"""What results have in common."""

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import ClassVar, NamedTuple, TypedDict, TypeVar

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Floats
from nonparam_core.distributions.engines.null import SMALLEST_P, Cost, Null, PValue, Tails, p_value, sample
from nonparam_core.methods.common.compared import Compared, ComparedPair
from nonparam_core.methods.common.shown import Shown
from nonparam_core.tables.samples import Data

_DRAWING_BUDGET = Cost(seconds=0.5, megabytes=100)
_DRAWING_WORK = 4_000_000
R = TypeVar("R", bound="Result")


class Interval(NamedTuple):
    """An estimate with its limits. The open end of a one-sided interval is infinite."""

    estimate: float
    low: float
    high: float
    confidence: float
    """The confidence that the interval really has."""
    basis: str = "exact"
    """How to take that confidence: "exact", "at least" (with ties, or for a bound) or "nominal"."""


@dataclass(frozen=True)
class NullShape:
    """A null distribution to draw, on the scale of the result's statistic."""

    outcomes: Floats
    chances: Floats
    extreme: Flags
    """Which outcomes make up the p-value."""
    basis: str
    """Either "exact" or "simulated"."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(Shown):
    data: Data = field(default_factory=Data, repr=False)

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.__repr__ = Result.__repr__  # type: ignore[method-assign]  # or dataclass would list every field

    def __repr__(self) -> str:
        from nonparam_core.requests.showing import in_words  # its words are the catalog's, which lies above

        return f"{self._heading()}\n{in_words(self)}".strip()

    def _heading(self) -> str:
        return type(self).__name__.lstrip("_")

    def recast(self, kind: type[R]) -> R:
        """The same numbers as the answer to another question, which is told in other words."""
        return kind(**{one.name: getattr(self, one.name) for one in fields(self)})

    @property
    def notes(self) -> tuple[str, ...]:
        """What the reader should know beside the numbers."""
        return self.data.notes + self.data.warnings

    @property
    def compared(self) -> Compared | None:
        """The pairs of samples that were tested against each other, if any were."""
        return None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class TestResult(Result):
    __test__ = False  # not a class of tests, whatever pytest makes of its name

    statistic_name: ClassVar[str] = "Statistic"
    statistic: float
    p: PValue
    alternative: str = "two-sided"
    confidence: float = 0.95
    """The confidence asked of the intervals, which are computed on first use."""

    @property
    def pvalue(self) -> float:
        return self.p.value

    @property
    def method(self) -> str:
        return self.p.method

    @property
    def smallest_pvalue(self) -> float | None:
        """The lowest p-value that samples of these sizes and ties could give, or a significant bound on it."""
        return None

    @property
    def null_shape(self) -> NullShape | None:
        """The distribution that the p-value was read from, where it can be drawn."""
        return None

    def one_pair(self, lead: float) -> Compared:
        """`compared` for a test of two samples, of which the first is higher if `lead` is positive."""
        return Compared((ComparedPair(0, 1, self.p),), 1 - self.confidence, (lead, 0), "")

    def _heading(self) -> str:
        pvalue = f"{'<' if self.pvalue == SMALLEST_P else '='}{self.pvalue:.6g}"
        return (
            f"{super()._heading()}(statistic={self.statistic:.10g}, pvalue{pvalue}, "
            f"method={self.method!r}, alternative={self.alternative!r})"
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RankTestResult(TestResult):
    """A test whose p-value is the chance of `tails` under `null`."""

    null: Null
    tails: Tails

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        """Null distributions count in whole numbers around zero; this undoes that."""
        return outcomes

    @cached_property
    def smallest_pvalue(self) -> float | None:
        return self.null.smallest_p(self.alternative, enough=1 - self.confidence)

    @cached_property
    def null_shape(self) -> NullShape | None:
        draws = min(_DRAWING_WORK // self.null.draw_work, 50_000)
        if self.null.table_cost().fits(_DRAWING_BUDGET):
            basis, table = "exact", self.null.table()
        elif draws >= 1_000:
            outcomes, counts = np.unique(sample(self.null, draws), return_counts=True)
            basis, table = "simulated", (outcomes.astype(np.float64), counts / draws)
        else:
            return None
        outcomes, chances = (column[table[1] > 0] for column in table)
        return NullShape(self.on_statistic_scale(outcomes), chances, self.tails.hold(outcomes), basis)


class Answered(TypedDict):
    """The fields that every rank test's result fills alike."""

    data: Data
    p: PValue
    alternative: str
    confidence: float
    null: Null
    tails: Tails


class TestOptions:
    """The checked options of a test."""

    def __init__(
        self, alternative: str, method: str, confidence: float, methods: tuple[str, ...] = options.METHODS
    ) -> None:
        self.alternative = options.choice("alternative", alternative, options.ALTERNATIVES)
        self.method = options.choice("method", method, methods)
        self.confidence = options.fraction("confidence", confidence)

    def answer(self, data: Data, null: Null, tails: Tails, p: PValue | None = None) -> Answered:
        """Find the p-value by the method asked for, unless the test has its own."""
        p = p or p_value(null, tails, self.method)
        return Answered(
            data=data, p=p, alternative=self.alternative, confidence=self.confidence, null=null, tails=tails
        )

    def answer_score(self, data: Data, null: Null, score: int) -> Answered:
        """For a statistic whose null mean is zero."""
        return self.answer(data, null, Tails.beyond(score, self.alternative))
