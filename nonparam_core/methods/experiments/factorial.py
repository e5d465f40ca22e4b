"""Two factors at once, by the ANOVA-type statistic on pseudo-ranks."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cancelling import stoppable
from nonparam_core.distributions.engines.curves import chi_squared_p
from nonparam_core.distributions.engines.null import PValue
from nonparam_core.errors import Code, ImpossibleError
from nonparam_core.methods.common.compared import Compared, ComparedPair
from nonparam_core.methods.common.ranks import levels
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.methods.experiments.within_levels import WithinLevel, compare_within_levels, method_in_words
from nonparam_core.methods.groups.follow_up import ADJUSTMENTS
from nonparam_core.methods.two_samples.rank_sum import chance_interval
from nonparam_core.tables.factors import Design, read_design

_EFFECTS = ("the first factor", "the second factor", "the interaction")


class Effect(NamedTuple):
    statistic: float
    degrees: float
    error_degrees: float
    p: PValue

    @property
    def textbook_pvalue(self) -> float:
        """With infinite second degrees of freedom."""
        return chi_squared_p(self.statistic * self.degrees, self.degrees).value


class PseudoRanks:
    """Each value's place in a mixture of all cells in which every cell weighs the same."""

    def __init__(self, design: Design) -> None:
        self.design, self.shape = design, (len(design.a.levels), len(design.b.levels))
        self.sizes = np.array([len(sample) for sample in design.data.samples])
        self.cells = np.repeat(np.arange(len(self.sizes)), self.sizes)
        self._levels = levels(np.concatenate(design.data.values))
        self.scores = self.places(np.full(len(self.sizes), 1 / len(self.sizes)))
        self.means = self._cell_means(self.scores)

    def places(self, weights: Floats) -> Floats:
        """The share below each value, and half that equal to it, in a mixture of the cells with these weights."""
        masses = np.bincount(self._levels.codes, (weights / self.sizes)[self.cells])
        return np.asarray((np.cumsum(masses) - masses / 2)[self._levels.codes])

    def _cell_means(self, scores: Floats) -> Floats:
        return np.asarray(np.bincount(self.cells, scores) / self.sizes)

    @cached_property
    def units(self) -> tuple[Ints, Ints]:
        """The independent unit that each value belongs to, and the block of each unit.

        Those are the value itself and its cell, or with repeated measures its subject and their group.
        """
        if not self.design.subjects:
            return np.arange(len(self.cells)), self.cells
        _, firsts, subjects = np.unique(np.concatenate(self.design.subjects), return_index=True, return_inverse=True)
        return subjects, self.cells[firsts] // self.shape[1]

    @cached_property
    def covariance(self) -> Floats:
        """Of the cell means."""
        residuals = self.scores - self.means[self.cells]
        if not self.design.subjects:
            return np.diag(self._cell_means(residuals**2) / (self.sizes - 1))
        (subjects, groups), times = self.units, self.shape[1]
        table, seen = np.zeros((2, len(groups), times))
        table[subjects, self.cells % times], seen[subjects, self.cells % times] = residuals, 1
        found = np.zeros((len(self.sizes), len(self.sizes)))
        for group in range(self.shape[0]):
            own, both = table[groups == group], seen[groups == group].T @ seen[groups == group]
            divisors = np.outer(both.diagonal() - 1, both.diagonal() - 1) + both - 1
            block = slice(group * times, (group + 1) * times)
            found[block, block] = own.T @ own / np.maximum(divisors, 1)
        return found

    def effect(self, projection: Floats, name: str) -> Effect:
        from scipy.special import fdtrc

        product, counts = projection @ self.covariance, np.bincount(self.units[1])
        trace, width = float(product.trace()), len(product) // len(counts)
        if trace < 1e-22:
            raise ImpossibleError(
                f"The ranks do not vary in a way that {name} could be tested against: within the combinations, "
                "all values are equal, or change alike.",
                code=Code.ALL_EQUAL,
            )
        blocks = np.einsum("iaib->iab", product.reshape(len(counts), width, len(counts), width))
        degrees = trace**2 / float((product * product.T).sum())
        error_degrees = trace**2 / float(np.einsum("iab,iba->i", blocks, blocks) @ (1 / (counts - 1)))
        statistic = float(np.square((projection @ self.means).round(15)).sum()) / trace
        p = PValue(float(fdtrc(degrees, error_degrees, statistic)), "asymptotic F (ANOVA-type statistic)")
        return Effect(statistic, degrees, error_degrees, p)

    def chance_to_be_higher(self, is_chosen: Any, confidence: float) -> Interval:
        """P(X > Y) for X from the chosen cells and Y from the others, all of which weigh alike."""
        inside, outside = is_chosen / is_chosen.sum(), ~is_chosen / (~is_chosen).sum()
        among_others, among_chosen = self.places(outside), self.places(inside)
        chance = float(np.clip(inside @ self._cell_means(among_others), 0, 1))
        # How much each value moves the estimate. Summed within a subject, these parts are independent.
        pulls = (inside / self.sizes)[self.cells] * among_others - (outside / self.sizes)[self.cells] * among_chosen
        units, blocks = self.units
        sums, counts = np.bincount(units, pulls - self._cell_means(pulls)[self.cells]), np.bincount(blocks)
        parts = np.bincount(blocks, sums**2) * counts / (counts - 1)
        variance = float(parts.sum())
        degrees = variance**2 / float(parts**2 @ (1 / (counts - 1))) if variance > 1e-22 else float((counts - 1).sum())
        small = min(np.count_nonzero(np.bincount(units[side[self.cells]])) for side in (is_chosen, ~is_chosen))
        return chance_interval(chance, variance, int(small), degrees, confidence)


def _widest_and_narrowest(samples: tuple[Floats, ...]) -> tuple[int, int] | None:
    """If Kruskal and Wallis's test sets the distances from the medians apart at 1%, and they differ threefold."""
    distances = [np.abs(values / 2 - np.median(values / 2)) for values in samples]
    spreads = np.array([float((own / len(own)).sum()) for own in distances])
    ranks, sizes = levels(np.concatenate(distances)).centred_ranks, np.array(list(map(len, samples)))
    if spreads.max() / 3 <= spreads.min() or not ranks.any():
        return None
    totals = np.add.reduceat(ranks.astype(np.float64), np.cumsum(sizes) - sizes)
    p = chi_squared_p(float(totals**2 @ (1 / sizes) / ranks.var(ddof=1)), len(sizes) - 1)
    return (int(spreads.argmax()), int(spreads.argmin())) if p.value < 0.01 else None


@dataclass(frozen=True, kw_only=True, eq=False)
class FactorialResult(Result):
    design: Design
    ranks: PseudoRanks
    effects: tuple[Effect, ...]
    """Of a, of b, and of their interaction."""
    confidence: float
    adjust: str

    @property
    def pvalues(self) -> tuple[float, ...]:
        """For a, for b, and for their interaction."""
        return tuple(effect.p.value for effect in self.effects)

    @property
    def n(self) -> int:
        return len(self.ranks.cells)

    @property
    def subjects(self) -> int | None:
        """How many were measured repeatedly; None if all values are independent."""
        return len(self.ranks.units[1]) if self.design.subjects else None

    @cached_property
    def chances(self) -> tuple[tuple[Interval, ...], ...]:
        """For each level of a, and of b: the chance that its value exceeds one at another level of that factor."""
        places = np.unravel_index(np.arange(len(self.data.samples)), self.ranks.shape)
        return tuple(
            tuple(self.ranks.chance_to_be_higher(own == level, self.confidence) for level in stoppable(range(count)))
            for own, count in zip(places, self.ranks.shape, strict=True)
        )

    @cached_property
    def uneven_spreads(self) -> tuple[str, str] | None:
        """The combinations that scatter most and least, if that clearly differs.

        Ranks do not heed the scale, so a spread that merely grows with the level, as it does for ratios, is no cause.
        """
        values = self.data.values
        scales = [values, tuple(map(np.log, values))] if min(own.min() for own in values) > 0 else [values]
        found = [_widest_and_narrowest(scale) for scale in scales]
        return (self.data.names[found[-1][0]], self.data.names[found[-1][1]]) if all(found) and found[-1] else None

    @cached_property
    def comparisons(self) -> tuple[WithinLevel, ...]:
        """The levels of each factor against each other, within each level of the other."""
        return compare_within_levels(self.design, self.adjust, self.confidence)

    @cached_property
    def compared(self) -> Compared | None:
        try:
            pairs = tuple(ComparedPair(*one.cells, one.adjusted) for one in self.comparisons)
        except ImpossibleError:
            return None
        return Compared(
            pairs, 1 - self.confidence, self.ranks.means.tolist(), method_in_words(self.design, self.adjust)
        )

    def _heading(self) -> str:
        return f"{super()._heading()}(pvalues=({', '.join(f'{value:.6g}' for value in self.pvalues)}))"


def factorial(
    values: Any, a: Any, b: Any = None, subjects: Any = None, *, confidence: float = 0.95, adjust: str = "holm"
) -> FactorialResult:
    """The effects of two factors, and their interaction. With `subjects`, a is the group and b the time.

    With several columns of values, a and b give the level of each column. If b is then left out, each row is one
    subject, a is its group, and the columns are the times.
    """
    confidence, adjust = options.fraction("confidence", confidence), options.choice("adjustment", adjust, ADJUSTMENTS)
    design = read_design(values, a, b, subjects)
    ranks = PseudoRanks(design)
    mean_a, mean_b = (np.full((count, count), 1 / count) for count in ranks.shape)
    apart_a, apart_b = np.eye(len(mean_a)) - mean_a, np.eye(len(mean_b)) - mean_b
    projections = np.kron(apart_a, mean_b), np.kron(mean_a, apart_b), np.kron(apart_a, apart_b)
    effects = tuple(map(ranks.effect, projections, _EFFECTS))
    return FactorialResult(
        data=design.data, design=design, ranks=ranks, effects=effects, confidence=confidence, adjust=adjust
    )
