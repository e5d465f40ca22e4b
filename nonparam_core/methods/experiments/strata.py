"""Two groups compared within batches, litters or centres."""

import math
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.cells.decimals import between, differences
from nonparam_core.cells.labels import Labels
from nonparam_core.cells.values import listed
from nonparam_core.distributions.engines.curves import chi_squared_p
from nonparam_core.distributions.engines.null import SEED, SMALLEST_P, PValue, normal_p, simulated_p, two_sided_point
from nonparam_core.distributions.experiments.strata import StratifiedCounts, StratifiedRanks
from nonparam_core.distributions.rank_sums.rank_sum import RankSum
from nonparam_core.errors import Code, ImpossibleError, InputError, TooLargeError
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import Interval, RankTestResult, TestOptions, TestResult
from nonparam_core.methods.counts.shares import Share, conditional_odds_ratio, shares_of
from nonparam_core.methods.two_samples.rank_sum import wilson_interval
from nonparam_core.tables.categories import coded, complete_rows, event_among, polarity, side_by_side, with_headings
from nonparam_core.tables.events import read_events
from nonparam_core.tables.factors import Factor
from nonparam_core.tables.layouts import read_with_labels
from nonparam_core.tables.splitting import members

_MOST_DIFFERENCES = 3_000_000
_DRAWS = 999_999
_UNNAMED = ("outcome", "groups", "strata")


def _two_groups(groups: Factor) -> Factor:
    if len(groups.levels) != 2:
        advice = " Choose the rows of two of them." if len(groups.levels) > 2 else ""
        raise ImpossibleError(
            f"This test compares two groups, but {groups.heading or 'the column of groups'} has "
            f"{len(groups.levels):,}: {listed(groups.levels)}.{advice}"
        )
    return groups


def _nothing_to_compare(strata: Factor, lone: tuple[str, ...], what: str) -> ImpossibleError:
    if len(lone) == len(strata.levels):
        return ImpossibleError(
            f"No stratum of {strata.heading or 'the data'} holds both groups, so they cannot be compared within strata."
        )
    return ImpossibleError(f"Within each stratum {what}, so there is nothing to compare.", code=Code.ALL_EQUAL)


def _unevenness(scores: Floats, variances: Floats, weights: Floats) -> float:
    """Cochran's (1954) p-value for one effect in all strata, under which each score is its weight times that effect."""
    if not scores.min() < 0 < scores.max():
        return 1.0  # they all point one way, so the common finding stands
    rest = scores**2 @ (1 / variances) - (scores @ (weights / variances)) ** 2 / (weights**2 @ (1 / variances))
    return chi_squared_p(float(rest), len(scores) - 1).value


class Stratum(NamedTuple):
    name: str
    first: Floats
    second: Floats
    score: int
    """The pairs in which the first group is higher, less those in which it is lower."""
    null: RankSum | None
    """None if it has one group only, or all its values are equal."""

    @property
    def pairs(self) -> int:
        return len(self.first) * len(self.second)

    @property
    def weight(self) -> float:
        return 1 / (len(self.first) + len(self.second) + 1)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StratifiedResult(RankTestResult):
    statistic_name = "z"
    groups: Factor
    layers: Factor
    strata: tuple[Stratum, ...]

    @property
    def lone_strata(self) -> tuple[str, ...]:
        """Those that hold one group only."""
        return tuple(one.name for one in self.strata if not one.pairs)

    @property
    def _weighted_pairs(self) -> float:
        return sum(one.pairs * one.weight for one in self.strata)

    @property
    def superiority(self) -> float:
        """P(X > Y) for two values of one stratum, with ties counted half and the test's own weights."""
        return 0.5 + sum(one.score * one.weight for one in self.strata) / (2 * self._weighted_pairs)

    @property
    def interval(self) -> Interval:
        """Wilson's, for the number of coin tosses that would be as precise if there were no effect."""
        variance = sum(one.null.variance * one.weight**2 for one in self.strata if one.null)
        slack = two_sided_point(self.confidence) ** 2 * variance / self._weighted_pairs**2
        return wilson_interval(self.superiority, slack, self.confidence)

    @cached_property
    def _differences(self) -> tuple[Floats, Floats]:
        """Of all pairs within strata, rising, with the weight up to each."""
        used = [one for one in self.strata if one.pairs]
        if sum(one.pairs for one in used) > _MOST_DIFFERENCES:
            raise TooLargeError(f"The shift is worked out for up to {_MOST_DIFFERENCES:,} pairs within strata.")
        first = np.concatenate([np.repeat(one.first, len(one.second)) for one in used])
        found = differences(first, np.concatenate([np.tile(one.second, len(one.first)) for one in used]))
        order = np.argsort(found)
        return found[order], np.cumsum(np.repeat([one.weight for one in used], [one.pairs for one in used])[order])

    @property
    def shift(self) -> float:
        """The weighted median of the differences within strata: the shift at which the test finds nothing."""
        found, running = self._differences
        low, high = found[np.searchsorted(running, running[-1] / 2 * (1 + np.array([-1e-10, 1e-10])))].tolist()
        return between(low, high, 0.5)

    @property
    def shift_interval(self) -> Interval:
        """The shifts that the normal curve of the test does not reject."""
        found, running = self._differences
        spread = math.sqrt(sum(one.pairs * one.weight for one in self.strata) / 12)
        outside = running[-1] / 2 - two_sided_point(self.confidence) * spread
        if outside <= 0:
            raise ImpossibleError("The strata hold too few pairs for an interval of the shift.", code=Code.TOO_FEW)
        low, high = found[np.searchsorted(running, [outside, running[-1] - outside])].tolist()
        return Interval(self.shift, low, high, self.confidence, "nominal")

    @property
    def unevenness(self) -> float:
        """A p-value that is small if the strata clearly point in different directions."""
        columns = np.transpose([(one.score, one.null.variance, one.pairs) for one in self.strata if one.null])
        return _unevenness(*columns)

    def on_statistic_scale(self, outcomes: Floats) -> Floats:
        assert isinstance(self.null, StratifiedRanks)
        return outcomes / math.sqrt(self.null.variance)


def _stratum(name: str, values: Floats, is_first: Any) -> Stratum:
    ranked, drawn = levels(values), int(is_first.sum())
    null = RankSum(ranked.sizes, drawn) if 0 < drawn < len(values) and len(ranked.sizes) > 1 else None
    return Stratum(name, values[is_first], values[~is_first], int(ranked.centred_ranks[is_first].sum()), null)


def stratified(
    values: Any,
    groups: Any,
    strata: Any,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    confidence: float = 0.95,
) -> StratifiedResult:
    """Van Elteren's test: Wilcoxon's rank-sum test within each stratum, summed over the strata."""
    question = TestOptions(alternative, method, confidence)
    data, (group, layer) = read_with_labels({"groups": groups, "strata": strata}, values=values)
    (whole,), two, layers = data.samples, _two_groups(_factor(group)), _factor(layer)
    found = tuple(
        _stratum(layers.label(code), whole.values[at], group.codes[at] == 0)
        for code, at in stoppable(enumerate(members(layer.codes)))
    )
    if not (telling := [one for one in found if one.null]):
        raise _nothing_to_compare(layers, tuple(one.name for one in found if not one.pairs), "all values are equal")
    null = StratifiedRanks([one.null for one in telling if one.null])
    score = sum(one.score * weight for one, weight in zip(telling, null.weights, strict=True))
    data = data.split_into(whole.as_group(two.label(code), group.codes == code) for code in (0, 1))
    answered = question.answer_score(data, null, score)
    z = score / math.sqrt(null.variance)
    return StratifiedResult(statistic=z, groups=two, layers=layers, strata=found, **answered)


def _factor(labels: Labels) -> Factor:
    return Factor(labels.heading, labels.names)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MantelHaenszelResult(TestResult):
    statistic_name = "Chi-squared"
    event: str
    groups: Factor
    layers: Factor
    tables: Ints
    """For each stratum, a row per group: its events and its others."""
    counts: StratifiedCounts

    @property
    def n(self) -> int:
        return int(self.tables.sum())

    @property
    def lone_strata(self) -> tuple[str, ...]:
        """Those that hold one group only."""
        return _lone(self.layers, self.tables)

    @property
    def shares(self) -> tuple[Share, ...]:
        """Of the event in each group, over all strata together."""
        names = [self.groups.label(code) for code in (0, 1)]
        return shares_of(self.tables.sum(axis=0), names, (self.event, ""), self.confidence)

    @property
    def _products(self) -> tuple[float, float]:
        tables = self.counts.tables
        weights = 1 / tables.sum(axis=(1, 2))
        return float(tables[:, 0, 0] * tables[:, 1, 1] @ weights), float(tables[:, 0, 1] * tables[:, 1, 0] @ weights)

    @property
    def textbook_odds_ratio(self) -> float:
        """Mantel and Haenszel's own estimate."""
        above, below = self._products
        return above / below if below else math.inf

    @cached_property
    def odds_ratio(self) -> Interval:
        """The conditional estimate of the odds ratio that all strata share, with its exact limits."""
        # Far from an odds ratio of 1 the observed total is too unlikely for a number, so start near the estimate.
        above, below = self._products
        start = math.log((above + 0.25) / (below + 0.25))
        totals, chances = self.counts.distribution(start)
        steps = totals - self.counts.observed
        return conditional_odds_ratio(steps, np.log(np.maximum(chances, 5e-324)) - start * steps, self.confidence)

    @property
    def interval(self) -> Interval:
        return self.odds_ratio

    @property
    def lead(self) -> float:
        """The first group's events, less those expected without an effect."""
        return float(self.counts.excesses.sum())

    @property
    def unevenness(self) -> float:
        """A p-value that is small if the strata clearly point in different directions."""
        return _unevenness(self.counts.excesses, self.counts.variances, self.counts.variances)

    @cached_property
    def smallest_pvalue(self) -> float | None:
        ends = self.counts.null[0][[0, -1]].tolist()
        return min(self.counts.chance(self.counts.extreme(end, self.alternative)) for end in ends)


def _lone(layers: Factor, tables: Ints) -> tuple[str, ...]:
    return tuple(map(layers.label, np.flatnonzero(tables.sum(axis=2).min(axis=1) == 0).tolist()))


def _counts_p(counts: StratifiedCounts, question: TestOptions) -> PValue:
    if question.method in ("asymptotic", "uncorrected"):
        is_corrected = question.method == "asymptotic"
        how = "continuity-corrected" if is_corrected else "uncorrected"
        return PValue(normal_p(counts.z(corrected=is_corrected), question.alternative), f"asymptotic normal, {how}")
    tails = counts.extreme(counts.observed, question.alternative)
    if question.method == "monte-carlo":
        totals, chances = counts.null
        drawn = np.random.default_rng(SEED).multinomial(_DRAWS, chances / chances.sum())
        return simulated_p(int(drawn[tails.hold(totals)].sum()), _DRAWS)
    return PValue(max(counts.chance(tails), SMALLEST_P), "exact")  # a sum of positive terms is 0 only by underflow


def _event_code(answers: Labels, rows: Ints, event_is: Any) -> int:
    """Either answer can be the event, as the sentence names it: by default the one that is like a yes, or the first."""
    if len(answers.names) > 2:
        read_events(answers, rows, None, "outcome")  # it names an answer that is neither yes nor no
        raise InputError(f"The outcome can have two answers, but has {listed(answers.names)}.", code=Code.LABELS)
    if len(answers.names) < 2:
        raise ImpossibleError(
            f'There is only one answer, "{answers.names[0]}", so there is nothing to compare.', code=Code.ALL_EQUAL
        )
    if event_is is None and polarity(answers.names[0]) is None:
        with suppress(InputError):
            event_is = read_events(answers, rows, None, "outcome").name or None
    return event_among(event_is, answers.names)


def mantel_haenszel(
    outcome: Any,
    groups: Any,
    strata: Any,
    *,
    alternative: str = "two-sided",
    method: str = "auto",
    confidence: float = 0.95,
    event_is: Any = None,
) -> MantelHaenszelResult:
    """Mantel and Haenszel's test of two shares within strata. "greater": the first group has the larger share."""
    question = TestOptions(alternative, method, confidence)
    cells = side_by_side(outcome=outcome, groups=groups, strata=strata)
    if len(cells.columns) != 3:
        raise InputError("The outcome, the groups and the strata must each be one column or one row.")
    cells = with_headings(cells, _UNNAMED)
    data = complete_rows(cells, [coded(cells, [at]) for at in range(3)])
    everything = np.ones(len(data.samples[0]), bool)
    answer, group, layer = (
        Labels(one.categories, one.values.astype(np.int64), (), heading="" if one.name in _UNNAMED else one.name).taken(
            everything
        )
        for one in data.samples
    )
    event, two, layers = (
        _event_code(answer, data.samples[0].rows, event_is),
        _two_groups(_factor(group)),
        _factor(layer),
    )
    places = 4 * layer.codes + 2 * group.codes + (answer.codes != event)
    tables = np.bincount(places, minlength=4 * len(layer.names)).reshape(-1, 2, 2)
    is_telling = (tables.sum(axis=1).min(axis=1) > 0) & (tables.sum(axis=2).min(axis=1) > 0)
    if not is_telling.any():
        raise _nothing_to_compare(layers, _lone(layers, tables), "all subjects have the same outcome")
    counts = StratifiedCounts(tables[is_telling])
    return MantelHaenszelResult(
        data=data,
        statistic=counts.z(corrected=question.method != "uncorrected") ** 2,
        p=_counts_p(counts, question),
        alternative=question.alternative,
        confidence=question.confidence,
        event=answer.names[event],
        groups=two,
        layers=layers,
        tables=tables,
        counts=counts,
    )
