"""Values under two factors: from long columns, a column per combination, or a row per subject."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.labels import Labels, read_labels
from nonparam_core.cells.ranges import Cells, as_cells
from nonparam_core.cells.scan import scan
from nonparam_core.cells.values import listed
from nonparam_core.errors import Code, ImpossibleError, InputError, MismatchError, TooLargeError
from nonparam_core.tables.layouts import read_groups, read_with_labels
from nonparam_core.tables.samples import Data, Sample
from nonparam_core.tables.splitting import members

MOST_CELLS = 1_000


@dataclass(frozen=True)
class Factor:
    heading: str
    """Empty where the table gives none."""
    levels: tuple[str, ...]

    def label(self, level: int) -> str:
        """A level that is only a number says little without its heading."""
        name = self.levels[level]
        is_bare = len(name) == 1 or not any(sign.isalpha() for sign in name)
        return f"{self.heading} {name}" if self.heading and is_bare else name


@dataclass(frozen=True, eq=False)
class Design:
    data: Data
    """A sample for each combination. The levels of b change fastest."""
    a: Factor
    b: Factor
    subjects: tuple[Ints, ...] = ()
    """With repeated measures: for each sample, a number for the subject of each value."""

    @property
    def factors(self) -> tuple[Factor, Factor]:
        return self.a, self.b


def read_design(values: Any, a: Any, b: Any, subjects: Any) -> Design:
    cells = as_cells(values).upright()
    if cells.shape[1] == 1:
        if b is None:
            raise InputError("With one column of values, give a column of labels for each of the two factors.")
        return _from_long(cells, a, b, subjects)
    if b is None:
        return _from_rows(cells, as_cells(a).upright(), subjects)
    if subjects is not None:
        raise InputError(
            "With a column for each combination, the values count as independent. For subjects that were measured "
            "repeatedly, give a column for each time and a column of groups, and leave the second factor out."
        )
    return _from_columns(cells, a, b)


def _from_long(values: Cells, a: Any, b: Any, subjects: Any) -> Design:
    given = {"a": a, "b": b} | ({} if subjects is None else {"subjects": subjects})
    data, labels = read_with_labels(given, values=values)
    return _arranged(data.split_into(data.samples), data.samples[0], *labels)


def _stacked(values: Cells) -> tuple[Data, Sample, Ints]:
    """The columns one under the other, and the column that each value came from."""
    data = read_groups(values)
    if len(data.samples) < len(values.columns):
        raise ImpossibleError(f"A column holds no numbers. {' '.join(data.notes)}", code=Code.NO_NUMBERS)
    rows = np.concatenate([sample.rows for sample in data.samples])
    whole = replace(data.samples[0], values=np.concatenate(data.values), rows=rows)
    data = replace(data, cautions=data.warnings)  # such as a total under a column
    return data, whole, np.repeat(np.arange(len(data.samples)), list(map(len, data.samples)))


def _from_columns(values: Cells, a: Any, b: Any) -> Design:
    data, whole, origins = _stacked(values)
    factors = []
    for name, source in (("first", a), ("second", b)):
        cells, count = as_cells(source).upright(), len(data.samples)
        if cells.shape != (count, 1):
            raise MismatchError(
                f"There are {count} columns of values, so the {name} factor needs {count} labels: "
                f"its level in each of {listed(data.names)}."
            )
        labels = read_labels(cells, np.ones(count, bool))
        if (labels.codes < 0).any():
            raise InputError(f"The {name} factor has no level for {data.names[int(labels.codes.argmin())]}.")
        data = replace(data, notes=data.notes + labels.notes, cautions=data.cautions + labels.warnings)
        factors.append(replace(labels, codes=labels.codes[origins], heading=cells.names[0] if cells.names else ""))
    return _arranged(data, whole, *factors)


def _from_rows(values: Cells, groups: Cells, subjects: Any) -> Design:
    """Each row is one subject, and each column one time."""
    if groups.shape != (values.shape[0], 1):
        raise MismatchError(
            "With several columns of values, give either a level of both factors for each column, "
            "or one column with the group of each row."
        )
    data, whole, origins = _stacked(values)
    rows = scan(values, 0, "values", values.height).rows
    order = np.argsort(rows)
    places = order[np.searchsorted(rows, whole.rows, sorter=order)]
    has_value = np.bincount(places, minlength=len(rows)) > 0

    def of_each_value(cells: Cells, what: str) -> Labels:
        labels = read_labels(cells, has_value)
        if (lacking := has_value & (labels.codes < 0)).any():
            raise InputError(f"Row {rows[lacking][0]} has values, but no {what}.")
        return replace(labels, codes=labels.codes[places], heading=cells.names[0] if cells.names else "")

    a = of_each_value(groups, "group")
    who = Labels(tuple(map(str, rows.tolist())), places, ())
    who = who if subjects is None else of_each_value(as_cells(subjects).upright(), "subject")
    notes = (*data.notes, *a.notes, "Each row was read as one subject, and each column as one time.")
    data = replace(data, notes=notes, cautions=data.cautions + a.warnings)
    return _arranged(data, whole, a, Labels(data.names, origins, ()), who)


def _arranged(data: Data, whole: Sample, a: Labels, b: Labels, subjects: Labels | None = None) -> Design:
    first, second = factors = Factor(a.heading, a.names), Factor(b.heading, b.names)
    for factor, name in zip(factors, ("The first factor", "The second factor"), strict=True):
        if len(factor.levels) < 2:
            raise ImpossibleError(
                f"{factor.heading or name} has only one level, {factor.levels[0]}. For one factor, take a test of "
                "two or more groups."
            )
    if (count := len(a.names) * len(b.names)) > MOST_CELLS:
        raise TooLargeError(
            f"The factors have {len(a.names):,} and {len(b.names):,} levels, and there can be {MOST_CELLS:,} "
            "combinations. A factor is a column of labels, such as treatments, and no measurement."
        )
    names = [f"{first.label(i)} / {second.label(j)}" for i in range(len(a.names)) for j in range(len(b.names))]
    cells = a.codes * len(b.names) + b.codes
    if subjects is not None:
        _require_nested(subjects, first, a.codes, whole.rows)
        _require_one_each(subjects, names, cells, whole.rows)
    sizes = np.bincount(cells, minlength=count)
    if sizes.min() < 2:
        thin = [name for name, size in zip(names, sizes, strict=True) if size == sizes.min()]
        raise ImpossibleError(
            f"There is {'only one value' if sizes.min() else 'no value'} for {listed(thin)}. Every combination of the "
            "two factors needs at least 2. Leave out a level that was not combined with all others.",
            code=Code.TOO_FEW,
        )
    places = members(cells)
    samples = tuple(map(whole.as_group, names, places))
    who = () if subjects is None else tuple(subjects.codes[at] for at in places)
    return Design(replace(data, samples=samples), first, second, who)


def _require_nested(subjects: Labels, groups: Factor, codes: Ints, rows: Ints) -> None:
    firsts = np.zeros(len(subjects.names), np.int64)
    firsts[subjects.codes[::-1]] = np.arange(len(codes))[::-1]
    if (strays := np.flatnonzero(codes != codes[firsts[subjects.codes]])).size:
        who = subjects.codes[strays[0]]
        one, other = (f"{groups.label(codes[at])} (row {rows[at]})" for at in (firsts[who], strays[0]))
        raise InputError(
            f"{subjects.heading or 'Subject'} {subjects.names[who]} is in two groups: {one} and {other}. The first "
            "factor is the group that a subject stays in, and the second is the time. If subjects are numbered "
            "afresh in each group, give each a name of its own."
        )


def _require_one_each(subjects: Labels, names: list[str], cells: Ints, rows: Ints) -> None:
    visits = subjects.codes * len(names) + cells
    distinct, counts = np.unique(visits, return_counts=True)
    if counts.max() > 1:
        who, cell = divmod(visit := int(distinct[counts.argmax()]), len(names))
        raise InputError(
            f"{subjects.heading or 'Subject'} {subjects.names[who]} has {counts.max():,} values for {names[cell]}, in "
            f"rows {listed(rows[visits == visit].tolist())}. Each subject can have one at each time."
        )
