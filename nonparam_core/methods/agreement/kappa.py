"""How well two raters agree, beyond what chance would give."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.labels import cell_key
from nonparam_core.cells.values import listed
from nonparam_core.distributions.engines.null import two_sided_point
from nonparam_core.errors import Code, ImpossibleError, InputError, TooLargeError
from nonparam_core.meaning.answers import usual_scales
from nonparam_core.methods.common.results import Interval, Result
from nonparam_core.tables.categories import coded, complete_rows, side_by_side, with_headings

WEIGHTS = ("none", "linear", "quadratic")
MOST_CATEGORIES = 200


def _kappa_with_error(counts: Floats, credit: Floats) -> tuple[float, float]:
    """Its standard error is that of Fleiss, Cohen and Everitt (1969)."""
    shares = counts / counts.sum()
    rows, columns = shares.sum(axis=1), shares.sum(axis=0)
    beyond_chance = float(rows @ (1 - credit) @ columns)
    kappa = 1 - float((shares * (1 - credit)).sum()) / beyond_chance
    pulls = credit - np.add.outer(credit @ columns, rows @ credit) * (1 - kappa)
    variance = float((shares * (pulls - (shares * pulls).sum()) ** 2).sum())
    return kappa, math.sqrt(variance / counts.sum()) / beyond_chance


@dataclass(frozen=True, kw_only=True, eq=False)
class KappaResult(Result):
    categories: tuple[str, ...]
    counts: Ints
    """A row for each category of the first rater, and a column for each of the second."""
    credit: Floats
    """How far each pair of categories counts as agreement."""
    weights: str
    confidence: float

    @property
    def n(self) -> int:
        return int(self.counts.sum())

    @property
    def agreed(self) -> int:
        return int(self.counts.trace())

    @property
    def chance_agreement(self) -> float:
        """The share of equal ratings that these totals would give by chance."""
        return float(self.counts.sum(axis=0) / self.n @ self.counts.sum(axis=1) / self.n)

    @cached_property
    def textbook_interval(self) -> Interval:
        """Kappa plus or minus z standard errors, as most programs give it."""
        kappa, error = _kappa_with_error(self.counts.astype(np.float64), self.credit)
        kappa, margin = round(kappa, 14), two_sided_point(self.confidence) * error
        return Interval(kappa, max(kappa - margin, -1.0), min(kappa + margin, 1.0), self.confidence, "nominal")

    @property
    def kappa(self) -> float:
        return self.textbook_interval.estimate

    @cached_property
    def interval(self) -> Interval:
        """From tables with a little more disagreement, and a little more agreement, than was seen."""
        count, z = len(self.counts), two_sided_point(self.confidence)
        diagonal = np.eye(count)
        worse, error = _kappa_with_error(self.counts + (1 - diagonal) / (count * (count - 1)), self.credit)
        low = math.tanh(math.atanh(worse) - z * error / (1 - worse**2)) if worse > -1 else -1.0
        better, error = _kappa_with_error(self.counts + 2 * diagonal / count, self.credit)
        high = min(better + z * error, 1.0)
        return Interval(self.kappa, min(low, self.kappa), max(high, self.kappa), self.confidence, "nominal")

    def _heading(self) -> str:
        return f"{super()._heading()}(kappa={self.kappa:.6g}, weights={self.weights!r})"


def _places(categories: list[str]) -> list[float | str]:
    """Where each lies on a usual scale of answers; else the number or the word that it is."""
    keys, scale = list(map(cell_key, categories)), usual_scales({"": categories}).get("", ())
    places = {cell_key(grade): float(at) for at, grade in enumerate(scale)}
    return [places[key] for key in keys] if places.keys() >= set(keys) else keys


def _credit(categories: list[str], places: list[float | str], weights: str) -> Floats:
    if weights == "none":
        return np.eye(len(categories))
    if words := [name for name, place in zip(categories, places, strict=True) if not isinstance(place, float)]:
        raise InputError(
            f"Weights need the distances between the ratings, but these are no numbers: {listed(words)}. "
            "Give their order as a scale, or number them.",
            code=Code.NEEDS_ORDER,
        )
    halves = np.array(places) / 2  # the span of the numbers themselves may overflow
    distances = np.abs(np.subtract.outer(halves, halves)) / np.ptp(halves)
    return np.asarray(1 - (distances if weights == "linear" else distances**2))


def kappa(x: Any, y: Any, *, weights: str = "none", confidence: float = 0.95) -> KappaResult:
    """Cohen's kappa for two raters of the same items, with the table of their ratings."""
    weights, confidence = options.choice("weights", weights, WEIGHTS), options.fraction("confidence", confidence)
    cells = side_by_side(x=x, y=y)
    if len(cells.columns) != 2:
        raise InputError("Give one column of ratings for each of the two raters.")
    cells = with_headings(cells, ("x", "y"))
    answers = coded(cells, (0, 1))
    data = complete_rows(cells, [answers])
    seen, codes = np.unique(np.concatenate(data.values).astype(np.int64), return_inverse=True)
    categories = [answers.categories[code] for code in seen.tolist()]
    if len(seen) < 2:
        raise ImpossibleError(
            f'Every rating is "{categories[0]}", so agreement cannot be told from chance.', code=Code.ALL_EQUAL
        )
    if len(seen) > MOST_CATEGORIES:
        raise TooLargeError(
            f"There are {len(seen):,} different ratings, and kappa takes up to {MOST_CATEGORIES}. "
            "For measured values, take the method comparison."
        )
    places = _places(categories)
    if len(cells.grades) == 2 and any(cells.grades):
        if list(map(cell_key, cells.grades[0])) != list(map(cell_key, cells.grades[1])):
            raise InputError("The two raters must use the same scale.")
        categories = [cells.grades[0][int(place) - 1] for place in places]
    elif all(isinstance(place, float) for place in places):
        order = np.argsort(places)
        categories, places, codes = [categories[at] for at in order], sorted(places), np.argsort(order)[codes]
    first, second = codes.reshape(2, -1)
    counts = np.bincount(first * len(seen) + second, minlength=len(seen) ** 2).reshape(len(seen), -1)
    return KappaResult(
        data=data,
        categories=tuple(categories),
        counts=counts,
        credit=_credit(categories, places, weights),
        weights=weights,
        confidence=confidence,
    )


def kappa_ci(x: Any, y: Any, *, weights: str = "none", confidence: float = 0.95) -> Interval:
    """Cohen's kappa with its interval."""
    return kappa(x, y, weights=weights, confidence=confidence).interval
