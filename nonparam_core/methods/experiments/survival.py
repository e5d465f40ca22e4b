"""The time to an event: Kaplan and Meier's curves, and the log-rank test."""

import itertools
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.cells.decimals import between
from nonparam_core.distributions.engines.curves import chi_squared_p
from nonparam_core.distributions.engines.null import PValue, p_value, two_sided_point
from nonparam_core.distributions.experiments.score_squares import ScoreSquares
from nonparam_core.errors import Code, ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.common.adjusting import adjusted
from nonparam_core.methods.common.results import Interval, TestOptions, TestResult
from nonparam_core.methods.experiments.hazards import RiskTable
from nonparam_core.tables.events import read_events
from nonparam_core.tables.factors import Factor
from nonparam_core.tables.layouts import read_with_labels
from nonparam_core.tables.splitting import members

MOST_GROUPS = 50
_MOST_COMPARED = 8
_CLEARLY = 0.05
_SAME_SHARE = 1e-9


class Curve:
    """Kaplan and Meier's (1958) share that is still without the event, just after each time at which one occurs."""

    def __init__(self, name: str, times: Floats, happened: Flags, confidence: float) -> None:
        self.name, self.all_times, self.happened = name, np.sort(times), happened
        self.censored = np.unique(times[~happened])
        self.times, events = np.unique(times[happened], return_counts=True)
        at_risk = self.at_risk(self.times)
        self.shares: Floats = np.cumprod(1 - events / at_risk, dtype=np.float64)
        # Greenwood's (1926) variance, on the scale of ln(-ln share). A share of 0 has no limits.
        with np.errstate(divide="ignore", invalid="ignore"):
            error = np.sqrt(np.cumsum(events / (at_risk * (at_risk - events)))) / -np.log(self.shares)
            stretch = np.exp(two_sided_point(confidence) * error)
            self.low: Floats = self.shares**stretch
            self.high: Floats = self.shares ** (1 / stretch)

    def at_risk(self, times: Floats) -> Ints:
        return len(self.all_times) - np.searchsorted(self.all_times, times)

    def _halfway(self, shares: Floats) -> float | None:
        """Where the shares fall to a half; midway between two times if they stay at a half between them."""
        reached, passed = (self.times[shares < 0.5 + step] for step in (_SAME_SHARE, -_SAME_SHARE))
        if not len(reached):
            return None
        return between(float(reached[0]), float(passed[0]), 0.5) if len(passed) else float(reached[0])

    @property
    def median(self) -> tuple[float | None, float | None, float | None]:
        """With its limits (Brookmeyer and Crowley, 1982). None is a time that the follow-up did not reach."""
        return self._halfway(self.shares), self._halfway(self.low), self._halfway(self.high)


class Pair(NamedTuple):
    first: str
    second: str
    hazard_ratio: Interval | None
    p: PValue
    adjusted: float


def _tested(table: RiskTable, method: str, tests: int = 1) -> tuple[PValue, bool]:
    """The p-value, and whether the groups were clearly censored differently, which makes shuffling them unfair."""
    censoring = RiskTable(table.times, ~table.happened, table.groups)
    differs = chi_squared_p(*censoring.chi_squared).value < _CLEARLY if censoring.chi_squared[1] else False
    if method in ("asymptotic", "uncorrected") or (method == "auto" and differs):
        return chi_squared_p(*table.chi_squared), differs
    null = ScoreSquares(np.bincount(table.groups), table.scores, tests if method == "auto" else 1)
    return p_value(null, null.tails(table.events.sum(axis=1) - table.expected), method), differs


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LogRankResult(TestResult):
    statistic_name = "Chi-squared"
    event: str
    """The label that counts as the event."""
    event_heading: str
    table: RiskTable
    censoring_differs: bool
    asked_method: str

    @property
    def n(self) -> int:
        return len(self.table.times)

    @property
    def events(self) -> int:
        return int(self.table.happened.sum())

    @property
    def degrees(self) -> int:
        return self.table.chi_squared[1]

    @property
    def textbook_pvalue(self) -> float:
        """What most other programs report."""
        return chi_squared_p(*self.table.chi_squared).value

    @cached_property
    def curves(self) -> tuple[Curve, ...]:
        table, pairs = self.table, zip(self.data.names, members(self.table.groups), strict=True)
        return tuple(Curve(name, table.times[at], table.happened[at], self.confidence) for name, at in pairs)

    @cached_property
    def hazard_ratio(self) -> Interval:
        """Of the first group against the second."""
        if len(self.data.samples) > 2:
            raise ImpossibleError("Only two groups have one hazard ratio. See the table of pairs.")
        return self.table.hazard_ratio(self.confidence)

    @property
    def interval(self) -> Interval:
        return self.hazard_ratio

    @cached_property
    def pairs(self) -> tuple[Pair, ...]:
        """For more than two groups: each pair by the same test, with Holm's adjustment."""
        names, table = self.data.names, self.table
        if len(names) > _MOST_COMPARED:
            raise TooLargeError(f"Pairs are compared for up to {_MOST_COMPARED} groups, and there are {len(names)}.")
        found = []
        for i, j in stoppable(list(itertools.combinations(range(len(names)), 2)) if len(names) > 2 else []):
            at = (table.groups == i) | (table.groups == j)
            own = RiskTable(table.times[at], table.happened[at], (table.groups[at] == j).astype(np.int64))
            if own.chi_squared[1]:
                p, ratio = (
                    _tested(own, self.asked_method, math.comb(len(names), 2))[0],
                    own.hazard_ratio(self.confidence),
                )
                found.append(Pair(names[i], names[j], ratio, p, 1.0))
            else:
                found.append(Pair(names[i], names[j], None, PValue(1.0, "exact"), 1.0))
        after = adjusted(np.array([pair.p.value for pair in found]), "holm").tolist()
        return tuple(pair._replace(adjusted=value) for pair, value in zip(found, after, strict=True))

    @cached_property
    def smallest_pvalue(self) -> float | None:
        """A bound: the observed arrangement always counts, and so do those that swap groups of one size."""
        sizes = np.bincount(self.table.groups).tolist()
        if self.n > 40 or not self.p.is_counted:
            return None
        ways = math.factorial(self.n) // math.prod(map(math.factorial, sizes))
        return math.prod(math.factorial(sizes.count(size)) for size in set(sizes)) / ways


def logrank(
    time: Any, event: Any, groups: Any, *, method: str = "auto", confidence: float = 0.95, event_is: Any = None
) -> LogRankResult:
    """The log-rank test of the time to an event, exact for small groups. See also the result's `curves`.

    `event` is 1 or yes where the event was seen, and 0 or no where the time is censored.
    """
    question = TestOptions("two-sided", method, confidence)
    data, (status, group) = read_with_labels({"event": event, "groups": groups}, time=time)
    (whole,), factor = data.samples, Factor(group.heading, group.names)
    if whole.is_date:
        raise InputError(
            f"{whole.name} holds dates. Give the time from each subject's start, such as a number of days."
        )
    if whole.values.min() < 0:
        raise InputError(f"Row {whole.rows[whole.values.argmin()]} of {whole.name} is negative, which no time can be.")
    happened, name = read_events(status, whole.rows, event_is, "event")
    if len(group.names) < 2:
        raise ImpossibleError(f"There is only one group, {group.names[0]}, and the log-rank test compares two or more.")
    if len(group.names) > MOST_GROUPS:
        raise TooLargeError(f"There are {len(group.names):,} groups, and the log-rank test takes up to {MOST_GROUPS}.")
    if not happened.any():
        raise ImpossibleError("No subject had the event, so there is nothing to compare.", code=Code.ALL_EQUAL)
    table = RiskTable(whole.values, happened, group.codes)
    if not table.chi_squared[1]:
        raise ImpossibleError(
            "No event set one subject apart from a subject of another group that was still at risk, "
            "so there is nothing to compare.",
            code=Code.ALL_EQUAL,
        )
    whole = replace(whole, is_censored=not happened.all())
    p, differs = _tested(table, question.method)
    return LogRankResult(
        data=data.split_into(whole.as_group(factor.label(code), at) for code, at in enumerate(members(group.codes))),
        statistic=table.chi_squared[0],
        p=p,
        confidence=question.confidence,
        event=name,
        event_heading=status.heading,
        table=table,
        censoring_differs=differs,
        asked_method=question.method,
    )
