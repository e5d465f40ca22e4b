"""From a request and a table to the arguments of the analysis."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nonparam_core import catalog
from nonparam_core.arrays import Ints
from nonparam_core.catalog.model import AnyAnalysis, Kind, Layout, Limits
from nonparam_core.cells.labels import read_labels
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.scan import scan
from nonparam_core.cells.values import cell_text, counted, is_blank, listed, taken
from nonparam_core.errors import Code, InputError
from nonparam_core.requests.request import (
    COUNTS,
    LABEL_KINDS,
    Request,
    can_tie_limits,
)
from nonparam_core.tables.counts import repeats
from nonparam_core.tables.filters import Filter, filter_key, kept_rows
from nonparam_core.tables.recoding import with_limits_tied, with_meanings, with_scale
from nonparam_core.tables.table import Column, Table


@dataclass(frozen=True)
class Part:
    """The cells that fill one data argument."""

    columns: tuple[Column, ...]
    rows: Ints
    filters: tuple[Filter, ...] = ()
    """What chose these rows from the table."""


@dataclass(frozen=True)
class Prepared:
    """A request as the analysis gets it: filtered, recoded and split."""

    parts: Mapping[str, Part]
    options: Mapping[str, Any]
    notes: tuple[str, ...] = ()
    by_position: bool = False
    """Whether the analysis tells time by counting rows. Rows that were filtered or left out must not count."""

    warnings: tuple[str, ...] = ()

    @property
    def given(self) -> dict[str, Any]:
        """The analysis's arguments by name."""
        given = dict(self.options)
        for argument, part in self.parts.items():
            notes = (*self.notes, *(note for column in part.columns for note in column.notes))
            cells, names = tuple(c.cells for c in part.columns), tuple(c.name for c in part.columns)
            warnings = (*self.warnings, *(warning for column in part.columns for warning in column.warnings))
            dates, units = tuple(c.kind == "date" for c in part.columns), tuple(c.unit for c in part.columns)
            given[argument] = Cells(cells, names, part.rows, None, notes, dates, warnings, units)
            if self.by_position:
                if argument != "seasons":
                    scan(
                        given[argument], 0, argument, len(part.rows), limits=True
                    )  # so that an error names the source's row
                given[argument] = replace(given[argument], rows=None)
        return given


def prepare(table: Table | None, request: Request, *, repeat_rows: bool = False) -> Prepared:
    """With `repeat_rows`, a frequency table is unfolded even for an analysis that can take its counts."""
    analysis = catalog.find(request.analysis)
    options = {name: value for name, value in request.options.items() if value is not None}
    picked = {argument: names for argument, names in request.columns.items() if names}
    if not picked:
        return Prepared({}, options)
    if table is None:
        raise InputError(f"{analysis.title} needs data. Open a file first.")
    whole = {name: Part(tuple(map(table.settled, names)), table.rows) for name, names in picked.items()}
    kept, notes = kept_rows(table, request.filters), list(table.notes)
    if request.filters:
        where = " and ".join(map(str, request.filters))
        notes.append(f"Only the rows where {where} were used: {kept.sum():,} of {len(kept):,}.")
        whole = {name: _select(part, np.flatnonzero(kept), request.filters) for name, part in whole.items()}
    parts, declared = dict(whole), {argument.name: argument.kind for argument in analysis.arguments}
    if COUNTS in parts and (repeat_rows or COUNTS not in declared):
        parts = _unfolded(analysis, parts, options, notes)
    if "groups" in parts and parts["groups"].columns[0].kind == "date":
        parts["groups"] = _dates_as_labels(parts["groups"])
    if analysis.layout is Layout.TWO_SAMPLES and "groups" in parts:
        parts = _two_samples(parts, options.pop("order", None), notes)
    scales = {table.column(name).letter: grades for name, grades in request.scales.items()}
    values = {
        name: _recode(part, request.meanings, scales)
        for name, part in parts.items()
        if declared.get(name) not in LABEL_KINDS
    }
    if request.tie_limits:
        values = _tie_limits(analysis, values, options)
    by_position = "time" in declared and ("time" not in parts or "seasons" in options)
    return Prepared(parts | values, options, tuple(notes), by_position, table.warnings)


def _select(part: Part, positions: Ints, filters: Sequence[Filter] = ()) -> Part:
    columns = tuple(replace(column, cells=taken(column.cells, positions)) for column in part.columns)
    return Part(columns, part.rows[positions], (*part.filters, *filters))


def _unfolded(
    analysis: AnyAnalysis, parts: Mapping[str, Part], options: dict[str, Any], notes: list[str]
) -> dict[str, Part]:
    """A frequency table as a row per observation. Several columns of counts are so many groups."""
    counts, others = parts[COUNTS], {name: part for name, part in parts.items() if name != COUNTS}
    names = [column.name for column in counts.columns]
    apart = analysis.layout in (Layout.TWO_SAMPLES, Layout.GROUPS) and "groups" not in others
    if not others or (apart and sum(len(part.columns) for part in others.values()) > 1) or (len(names) > 1) != apart:
        raise InputError(
            "A frequency table has one column of counts. To compare groups, it has one column of values, "
            "and either a column of group labels or a column of counts for each group."
        )
    each = [repeats(Cells((column.cells,), (column.name,), counts.rows)) for column in counts.columns]
    positions = np.concatenate(each)
    notes.append(f"Each row counts as often as {listed(names)} says: {len(positions):,} observations.")
    unfolded = {}
    for name, part in others.items():
        repeated = _select(part, positions)
        unfolded[name] = replace(repeated, columns=tuple(replace(c, as_in_source=False) for c in repeated.columns))
    if apart:
        labels = [name for name, own in zip(names, each, strict=True) for _ in own]
        groups = Column("Group", "", labels, "text", as_in_source=False)
        unfolded["groups"] = Part((groups,), counts.rows[positions])
        if analysis.layout is Layout.TWO_SAMPLES or any(a.kind is Kind.ORDER for a in analysis.arguments):
            options.setdefault("order", names)
    return unfolded


def _dates_as_labels(part: Part) -> Part:
    """Groups that are dates go by their dates in results, not by serial numbers."""
    column = part.columns[0]
    texts = [None if is_blank(cell) else cell_text(cell, "date") for cell in column.cells]
    return replace(part, columns=(replace(column, cells=texts),))


def _two_samples(parts: Mapping[str, Part], order: Sequence[Any] | None, notes: list[str]) -> dict[str, Part]:
    """Values with a label each, as the samples x and y."""
    if set(parts) != {"x", "groups"} or len(parts["x"].columns) > 1:
        raise InputError("Give either two columns of values, or one column of values and one of group labels.")
    (values,), groups = parts["x"].columns, parts["groups"].columns[0]
    filled = np.array([not is_blank(cell) for cell in values.cells])
    labels = read_labels(Cells((groups.cells,)), np.ones_like(filled))
    if order is None and len(labels.names) != 2:
        raise InputError(
            f"This test compares two groups, but {groups.name} has {len(labels.names):,}: {listed(labels.names, 10)}."
            + " Pick two, by giving their order." * (len(labels.names) > 2),
            code=Code.NEEDS_ORDER if len(labels.names) > 2 else Code.TOO_FEW,
        )
    codes = {filter_key(name): code for code, name in enumerate(labels.names)}
    wanted = [cell_text(label) for label in order or labels.names]
    if absent := [label for label in wanted if filter_key(label) not in codes]:
        raise InputError(f'{groups.name} has no group "{absent[0]}". Its groups are: {listed(labels.names, 10)}.')
    chosen = [codes[filter_key(label)] for label in wanted]
    if len(chosen) != 2 or chosen[0] == chosen[1]:
        raise InputError(f"This test compares two groups, so the order must list two different ones of {groups.name}.")
    notes += labels.notes
    if others := [name for code, name in enumerate(labels.names) if code not in chosen]:
        notes.append(f"The other groups of {groups.name} were not used: {listed(others)}.")
    if unlabelled := int((filled & (labels.codes < 0)).sum()):
        notes.append(f"Left out for want of a group label: {counted(unlabelled, 'cell')} of {values.name}.")
    samples = {}
    for argument, code in zip("xy", chosen, strict=True):
        name = labels.names[code]
        named = replace(parts["x"], columns=(replace(values, name=name),))
        samples[argument] = _select(named, np.flatnonzero(labels.codes == code), [Filter(groups.name, "=", (name,))])
    return samples


def _recode(part: Part, meanings: Mapping[str, float | None], scales: Mapping[str, Sequence[str]]) -> Part:
    columns = [with_meanings(column, meanings) for column in part.columns]
    return replace(part, columns=tuple(with_scale(c, scales[c.letter]) if c.letter in scales else c for c in columns))


def _tie_limits(analysis: AnyAnalysis, parts: Mapping[str, Part], options: Mapping[str, Any]) -> dict[str, Part]:
    if not can_tie_limits(analysis):
        raise InputError(
            f"{analysis.title} uses the sizes of the values, not only their order, "
            "so values under a detection limit cannot be tied for it. Choose a rank test."
        )
    if analysis.limits is Limits.APART:
        return {name: replace(part, columns=tuple(with_limits_tied(part.columns)[0])) for name, part in parts.items()}
    columns, (low, high) = with_limits_tied([column for part in parts.values() for column in part.columns])
    against = options.get("y", 0)
    if (
        analysis.limits is Limits.SIGNED
        and "y" not in parts
        and isinstance(against, int | float)
        and not low <= against <= high
    ):
        raise InputError(f"A value beyond a detection limit may lie on either side of {against:g}, so it has no sign.")
    tied = iter(columns)
    return {name: replace(part, columns=tuple(next(tied) for _ in part.columns)) for name, part in parts.items()}
