"""Which standard each series has. A name that merely resembles a label is offered, and never taken."""

from __future__ import annotations

import difflib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.cells.decimals import as_typed
from nonparam_core.cells.labels import case_warning, cell_key
from nonparam_core.cells.ranges import CellList, Cells
from nonparam_core.cells.table import Table, column_letter, free_name
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.units import Measure, converted, measure_of, split_heading
from nonparam_core.cells.values import cell_text, counted, is_blank, listed, plain_cell
from nonparam_core.errors import Code, InputError
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.standards import Standard, standards_in
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.words import plain_words
from nonparam_core.requests.request import Request
from nonparam_core.requests.source import Source
from nonparam_core.tables.reading import table_of_cells

STANDARDS, UNIT_OF_THE_STANDARD = "Standards", "Unit of the standard"
_ALIKE = 0.85


def _names_by_source(source: Source) -> list[tuple[str, list[str]]]:
    """Whatever can name a series, with its names: each column of labels, and then the headings of the values."""
    request, table = source.request, source.table
    substances = [column.name for column in source.unused if traits(column).names_substances]
    fixed = [rule.column for rule in request.filters if table.column(rule.column).kind == "text"]
    found = []
    for name in dict.fromkeys(table.column(one).name for one in (*request.by, *fixed, *substances)):
        with suppress(InputError):
            names = source.labels(name).names
            found += [(name, list(names))] if name in request.by or len(names) == 1 else []
    headings = [table.column(name).name for name in request.each] or list(source.value_names)
    return [*found, ("", [split_heading(heading)[0] for heading in headings])]


def table_of_standards(cells: Cells, separator: str | None = None) -> Table:
    """Every row counts, from the first that fills two cells. That one holds the headings, unless it has a number."""
    rows = [
        [cell_text(plain_cell(cell)[0]).strip() if not is_blank(cell) else "" for cell in row]
        for row in zip(*cells.columns, strict=True)
    ]
    top = next((at for at, row in enumerate(rows) if sum(map(bool, row)) > 1), None)
    if top is None:
        raise InputError("The standards need a column of names, such as substances, and a column of numbers.")
    has_headings = all(read_text(text).meaning not in (Meaning.NUMBER, Meaning.AMBIGUOUS) for text in rows[top])
    first, named = top + has_headings, dict[str, CellList]()
    for at, column in enumerate(cells.columns):
        named[free_name((has_headings and rows[top][at]) or f"Column {column_letter(at)}", named)] = column[first:]
    numbers = np.arange(cells.height) + 1 if cells.rows is None else cells.rows
    return table_of_cells(named, numbers[first:], ReadOptions(keep_totals=True, separator=separator))


def with_standards(request: Request, data: Table, standards: Table) -> Request:
    """The request with those of a table that the user brought."""
    labels = [names for _, names in _names_by_source(Source(data, request))]
    return replace(request, standards=standards_in(standards, labels))


class Standards:
    def __init__(self, source: Source) -> None:
        self.source, self.request = source, source.request

    def _named(self, label: str) -> Standard | None:
        """Co is not CO, though "lead" is "Lead"."""
        said = next((name for own, name in self.request.matches.items() if cell_key(own) == cell_key(label)), label)
        alike = [one for one in self.request.standards if cell_key(one.name) == cell_key(said)]
        exact = [one for one in alike if cell_key(one.name, exact=True) == cell_key(said, exact=True)]
        return next(iter(exact or [one for one in alike if not case_warning([one.name, said])]), None)

    @cached_property
    def matched(self) -> tuple[str, dict[str, Standard | None]]:
        """The column whose labels the standards name (none, for headings), and the standard of each label."""
        every = [
            (name, {label: self._named(label) for label in labels}) for name, labels in _names_by_source(self.source)
        ]

        def fit(candidate: tuple[str, dict[str, Standard | None]]) -> tuple[int, bool]:
            name, found = candidate
            is_likely = traits(self.source.table.column(name)).names_substances if name else bool(self.request.each)
            return sum(one is not None for one in found.values()), is_likely

        return max(every, key=fit)

    def of(self, labels: Sequence[str], unit: str) -> Standard | None:
        """That of one series, in the unit of its values."""
        column, found = self.matched
        by = [self.source.table.column(name).name for name in self.request.by]
        if column in by:
            standard = found.get(labels[by.index(column)])
        else:
            standard = found.get(
                split_heading(labels[-1])[0] if self.request.each and not column else next(iter(found))
            )
        if standard is None or not (standard.unit and unit) or measure_of(standard.unit) == measure_of(unit):
            return standard
        if measure_of(standard.unit).quantity != measure_of(unit).quantity:
            raise InputError(
                f"The standard for {standard.name} is in {standard.unit}, which cannot be converted to the {unit} of "
                "the results. Give it in that unit.",
                code=Code.UNITS,
            )
        upper, lower = (
            None if end is None else float(as_typed(converted(np.array([end], float), standard.unit, unit))[0])
            for end in (standard.upper, standard.lower)
        )
        return Standard(standard.name, upper, lower, unit)

    @cached_property
    def unmatched(self) -> list[str]:
        """The names of the standards that no series has."""
        used = set(self.matched[1].values())
        return [one.name for one in self.request.standards if one not in used]

    @cached_property
    def near_misses(self) -> dict[str, str]:
        """For each label without a standard, the name of one that resembles it, unless the user has decided."""
        decided = set(map(cell_key, self.request.matches))
        lacking = [label for label, one in self.matched[1].items() if one is None and cell_key(label) not in decided]
        names = [one.name for one in self.request.standards]
        return {label: name for label in lacking if (name := self._resembling(label, names))}

    def _resembling(self, label: str, names: Sequence[str]) -> str:
        """ "Arsenic" for "Arsenic, dissolved"; and, of those that no series has, "Sulphate" for "Sulfate"."""
        own = plain_words(label)
        within = [name for name in names if f"{own} ".startswith(f"{plain_words(name)} ")]
        free = {plain_words(name): name for name in self.unmatched}
        within = within or [name for words, name in free.items() if f"{words} ".startswith(f"{own} ")]
        close = difflib.get_close_matches(own, free, 1, _ALIKE - 0.1 * (len(own) < 9))
        return max(within, key=len) if within else free[close[0]] if close else ""

    @property
    def _substances_that_share(self) -> str:
        """The column of substances, where the standards name the labels of another, such as the wells."""
        column, found = self.matched
        by = [self.source.table.column(name) for name in self.request.by]
        several = [one.name for one in by if traits(one).names_substances and len(traits(one).distinct) > 1]
        return several[0] if several and column not in several and column and any(found.values()) else ""

    @cached_property
    def _measures(self) -> set[Measure]:
        units = [traits(column).unit for column in self.source.table.columns]
        units += [str(cell) for one in self.source.understanding.having(Role.UNIT) for cell in traits(one).distinct]
        return set(map(measure_of, filter(None, units)))

    def has_rival(self, unit: str) -> bool:
        """Whether the table also has another size of this unit, as it may have ug/L beside mg/L."""
        own = measure_of(unit)
        return any(other != own and other.quantity == own.quantity for other in self._measures)

    def checks(self) -> Iterator[Check]:
        """For the whole table."""
        if not self.request.standards:
            return
        if self.near_misses:
            pairs = [f'"{name}" for "{label}"' for label, name in self.near_misses.items()]
            text = f"Some names differ from the data's, and were not matched. Did you mean {listed(pairs, 12)}?"
            same = Fix("Match them so", request={"matches": {**self.request.matches, **self.near_misses}})
            apart = Fix(
                "They are different",
                request={"matches": {**self.request.matches, **dict.fromkeys(self.near_misses, "")}},
            )
            line = f"Are these the standards that you mean: {listed(pairs, 3)}?"
            yield Check(STANDARDS, Status.WARNING, text, same if len(pairs) <= 12 else None, other_fix=apart, line=line)
        if shared := self._substances_that_share:
            text = f"The standards go by {self.matched[0]}, so every {shared} is held to the same one."
            yield Check("Shared standards", Status.WARNING, text)
        if rest := [name for name in self.unmatched if name not in self.near_misses.values()]:
            is_all = len(rest) == len(self.request.standards)
            text = f"Nothing in the data goes by the name of {counted(len(rest), 'standard')}: {listed(rest, 200)}."
            yield Check("Unused standards", Status.WARNING if is_all else Status.NOTE, text)


def unit_check(standard: Standard, unit: str, *, is_in_doubt: bool) -> Check | None:
    """Where only one of the two states a unit, they are taken to share it."""
    if standard.unit and not unit:
        text = f"The results have no unit, so they were taken to be in the standard's {standard.unit}."
        return Check(UNIT_OF_THE_STANDARD, Status.WARNING, text)
    if unit and not standard.unit:
        text = f"The standard has no unit, so it was taken to be in {unit}"
        more = ", though the results come in several units." if is_in_doubt else ", as the results are."
        return Check(UNIT_OF_THE_STANDARD, Status.WARNING if is_in_doubt else Status.NOTE, text + more)
    return None
