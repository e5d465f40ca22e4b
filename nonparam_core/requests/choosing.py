"""Which of many series people see, and in what order. Programs and formulas get all, in the order of the table."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from nonparam_core.catalog.model import Grade
from nonparam_core.cells.values import listed
from nonparam_core.errors import InputError
from nonparam_core.requests.series import EACH_HEADING, Outcomes, Series

ONLY, GROUPED_BY = "only", "grouped_by"
"""The names under which the choice stands among the settings of a request's figure."""

ATTENTION, SIGNIFICANT = "attention", "significant"
_NUMBER = re.compile(r"(^-\d+(?:\.\d+)?|\d+(?:\.\d+)?)")
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {name: f"{at}" for at, month in enumerate(_MONTHS.split()) for name in (month, month[:3])}


@lru_cache(maxsize=100_000)
def natural(label: str) -> tuple[Any, ...]:
    """A key that sorts MW-2 before MW-10, and January before April, whatever the case."""
    plain = label.casefold()
    pieces = _NUMBER.split(_MONTH_NUMBERS.get(plain, plain))
    return tuple(float(piece) if at % 2 else piece for at, piece in enumerate(pieces))


def grades_in(outcomes: Outcomes, series: Series) -> list[tuple[str, Grade]]:
    """Each with the site that it is about, where one result judges several."""
    known = {grade.name: grade for grade in (outcomes.analysis.overview.grades if outcomes.analysis.overview else ())}
    names = series.grade if isinstance(series.grade, Mapping) else {"": series.grade}
    return [(site, known[name]) for site, name in names.items() if name in known]


def is_significant(outcomes: Outcomes, series: Series) -> bool:
    """After the adjustment for their number."""
    return series.adjusted_pvalue is not None and series.adjusted_pvalue <= (1 - outcomes.confidence) * (1 + 1e-12)


def _kinds(outcomes: Outcomes, series: Series) -> set[str]:
    """All the choices that take in this series."""
    grades = [grade for _, grade in grades_in(outcomes, series)]
    kinds = {grade.name.casefold() for grade in grades}
    kinds |= {ATTENTION} if any(grade.tone > 0 for grade in grades) else set()
    return kinds | ({SIGNIFICANT} if is_significant(outcomes, series) else set())


def choices(outcomes: Outcomes) -> dict[str, int]:
    """What can be chosen, and how many series each takes in."""
    counts = Counter(kind for one in outcomes.series for kind in _kinds(outcomes, one))
    grades = outcomes.analysis.overview.grades if outcomes.analysis.overview else ()
    names = [ATTENTION] if any(grade.tone > 0 for grade in grades) else []
    names += [grade.name.casefold() for grade in grades]
    names += [SIGNIFICANT] if any(one.pvalue is not None for one in outcomes.series) else []
    return {name: counts[name] for name in names}


def in_words(kinds: Sequence[str]) -> str:
    return " or ".join("in need of attention" if kind == ATTENTION else kind for kind in kinds)


def require_valid_choice(outcomes: Outcomes, figure: Mapping[str, Any]) -> None:
    offered = list(choices(outcomes))
    if unknown := [kind for kind in figure.get(ONLY, ()) if kind not in offered]:
        advice = f"Choose from: {listed(offered, 20)}." if offered else "These series have no verdicts to choose by."
        raise InputError(f'No series can be "{unknown[0]}". {advice}')
    if figure.get(GROUPED_BY, outcomes.by[0]) not in outcomes.by:
        raise InputError(f"The series can be grouped by: {listed(list(outcomes.by), 20)}.")


def leading_label(outcomes: Outcomes, figure: Mapping[str, Any]) -> int:
    """The position of the label by which the series are grouped."""
    return outcomes.by.index(figure[GROUPED_BY]) if figure.get(GROUPED_BY) in outcomes.by else 0


def chosen(outcomes: Outcomes, figure: Mapping[str, Any]) -> list[int]:
    """The positions of the series that the user wants to see, sorted by their labels. Columns keep their own order."""
    only, first, series = set(figure.get(ONLY, ())), leading_label(outcomes, figure), outcomes.series
    columns = {name: (at,) for at, name in enumerate(dict.fromkeys(one.labels[-1] for one in series))}
    last = columns.__getitem__ if outcomes.by[-1] == EACH_HEADING else natural

    def key(at: int) -> tuple[Any, ...]:
        keys = [*map(natural, series[at].labels[:-1]), last(series[at].labels[-1])]
        return keys[first], series[at].labels[first], *keys

    return sorted((at for at, one in enumerate(series) if not only or only & _kinds(outcomes, one)), key=key)


def only_these(outcomes: Outcomes, positions: Sequence[int]) -> Outcomes:
    """For drawing. Its sentence would speak of these alone."""
    return replace(outcomes, series=[outcomes.series[at] for at in positions])
