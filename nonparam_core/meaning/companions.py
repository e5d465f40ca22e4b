"""Which columns serve a column of values: with its units, its marks, and the limits that those marks stand for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from nonparam_core.cells.table import Column
from nonparam_core.cells.values import numbers_of
from nonparam_core.meaning import words
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits


class Companions(NamedTuple):
    """Headings, each empty where there is no such column."""

    units: str = ""
    qualifiers: tuple[str, ...] = ()
    limits: str = ""
    limit_units: str = ""

    @property
    def names(self) -> list[str]:
        return [name for name in (self.units, *self.qualifiers, self.limits, self.limit_units) if name]


def companions_of(values: Column, columns: Sequence[Column], role_of: Callable[[Column], Role]) -> Companions:
    def having(role: Role) -> list[Column]:
        return [column for column in columns if role_of(column) is role and column.name != values.name]

    def serving(candidates: list[Column]) -> list[Column]:
        return _serving(values, candidates, having(Role.MEASUREMENT), columns)

    of_limits = [column for column in having(Role.UNIT) if traits(column).mentions(words.LIMIT)]
    units = serving([column for column in having(Role.UNIT) if column not in of_limits])
    # Columns without a mark take part in the search, as they show which one belongs to what.
    marking = [column for column in serving(having(Role.QUALIFIER)) if _marks_limits_of(values, column)]
    limits = serving(having(Role.LIMIT))
    return Companions(_first(units), tuple(c.name for c in marking), _first(limits), _first(serving(of_limits)))


def _first(columns: list[Column]) -> str:
    return columns[0].name if columns else ""


def _serving(
    values: Column, candidates: list[Column], measurements: list[Column], columns: Sequence[Column]
) -> list[Column]:
    """Those of the candidates that belong to `values` and to none of the other measurements, the nearest first."""
    own, others = traits(values).words, {traits(column).words for column in measurements}
    place = {column.name: at for at, column in enumerate(columns)}
    free = [column for column in candidates if traits(column).stem not in others]
    free.sort(key=lambda column: (traits(column).stem != own, abs(place[column.name] - place[values.name])))
    if not measurements or traits(values).is_any_result:
        return free
    if named := [column for column in free if traits(column).stem == own]:
        return named
    if any(traits(column).is_any_result for column in measurements):
        return []
    # In a wide table, each stands on the same side of its measurement.
    measured = {place[column.name] for column in (values, *measurements)}
    sides = [side for side in (1, -1) if all(place[column.name] - side in measured for column in free)]
    return [column for side in sides[:1] for column in free if place[column.name] - side == place[values.name]]


def _marks_limits_of(values: Column, qualifier: Column) -> bool:
    """Ones under "Censored" may also be survivors at the end of a study. Limits repeat, and reach down."""
    own = traits(qualifier)
    if not own.marks or not own.numbers or "censor" not in own.words or qualifier.role:
        return bool(own.marks)
    numbers, is_marked = numbers_of(values.cells), np.isin(numbers_of(qualifier.cells), list(own.marks))
    marked, others = (numbers[rows & ~np.isnan(numbers)] for rows in (is_marked, ~is_marked))
    are_repeated = 0 < 2 * len(set(marked.tolist())) <= len(marked)
    return are_repeated and not traits(values).mentions(words.TIME) and marked.min() <= others.min(initial=np.inf)
