"""Subjects that were followed over time, and the way to the analysis that heeds it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

from nonparam_core import catalog
from nonparam_core.arrays import Ints
from nonparam_core.catalog.arguments import CONFIDENCE
from nonparam_core.catalog.model import Fix, Layout, Purpose
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import cell_text
from nonparam_core.meaning.designs import is_followed_over
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.request import GROUPS, ORDER, having_purpose
from nonparam_core.requests.source import Source
from nonparam_core.tables.filters import Filter


def factors_of(source: Source) -> list[str]:
    """The columns that the request takes as factors."""
    factors = having_purpose(source.analysis, Purpose.FACTOR)
    return [name for one in factors for name in source.request.columns.get(one.name, ())]


def following(source: Source, subjects: Column, repeating: Sequence[Column], positions: Ints) -> Fix | None:
    """If one of the request's two factors is their time, or beside its groups one of the `repeating` columns is."""
    if len(source.value_names) > 1 or any(one.categories for one in source.analysis.arguments):
        return None
    others = [c for c in repeating if c is not subjects and c in source.unused and not traits(c).numbers_replicates]
    others.sort(key=lambda column: source.understanding.role(column) is not Role.TIME)
    beside_groups = [(groups, one.name) for groups in source.request.columns.get(GROUPS, ()) for one in others]
    for groups, times in (*permutations(factors_of(source), 2), *beside_groups):
        codes = (source.understanding.codes(name).codes[positions] for name in (subjects.name, groups, times))
        if is_followed_over(*codes):
            return _fix(source, subjects.name, groups, times)
    return None


def _fix(source: Source, subjects: str, groups: str, times: str) -> Fix:
    request = source.request
    twin = next(one for one in catalog.ANALYSES.values() if having_purpose(one, Purpose.SUBJECTS))
    values = {twin.arguments[0].name: tuple(source.value_names)} if source.value_names else {}
    labels = [*having_purpose(twin, Purpose.FACTOR), *having_purpose(twin, Purpose.SUBJECTS)]
    columns = values | {one.name: (name,) for one, name in zip(labels, (groups, times, subjects), strict=True)}
    options = {name: value for name, value in request.options.items() if name == CONFIDENCE.name}
    changes = {"analysis": twin.name, "columns": columns, "options": options, "tie_limits": False}
    if source.analysis.layout is Layout.TWO_SAMPLES and (two := request.options.get(ORDER)):
        changes["filters"] = (*request.filters, Filter(groups, "=", tuple(map(cell_text, two))))
    return Fix(f"Follow each {subjects} over {times}", request=changes)
