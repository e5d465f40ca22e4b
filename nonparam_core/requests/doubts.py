"""Doubts that the signs raise about one series, each with its other reading."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.catalog.model import Fix
from nonparam_core.cells.amounts import amounts_of
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.cells.values import counted, listed
from nonparam_core.meaning import signs, words
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.request import COUNTS, NONE
from nonparam_core.requests.source import Source
from nonparam_core.tables.filters import Filter

_MOST_CODES = 5
"""A column of numbers with no more different ones may be a flag."""


@dataclass(frozen=True, eq=False)
class Doubt:
    title: str
    text: str
    """What was seen."""
    fix: Fix
    readings: tuple[tuple[str, Ints], ...]
    """The other reading, or each of its parts: the words that lead up to its answer, and its rows in the table."""
    needs_fix: bool = False
    """Whether those rows must be read under the fix. Otherwise they are simply fewer."""


class _Look(NamedTuple):
    """One unused column beside the values of one series."""

    column: Column
    names: tuple[str, ...]
    positions: Ints
    codes: Ints
    values: Floats
    marks: Ints

    def valued(self) -> _Look:
        at = ~np.isnan(self.values) | (self.marks != 0)
        return _Look(self.column, self.names, self.positions[at], self.codes[at], self.values[at], self.marks[at])

    @property
    def spans(self) -> signs.Spans:
        high = np.where((self.marks == ABOVE) | np.isnan(self.values), np.inf, self.values)
        return signs.Spans(np.where((self.marks == BELOW) | np.isnan(self.values), 0, self.values), high)

    def shown(self, labels: list[int]) -> str:
        return " or ".join(f'"{self.names[label]}"' if self.names[label] else "blank" for label in labels)

    def rule(self, operator: str, labels: list[int]) -> Filter:
        return Filter(self.column.name, operator, tuple(self.names[label] for label in labels))


class Doubts:
    def __init__(self, source: Source) -> None:
        self.source, self.request = source, source.request

    @cached_property
    def _columns(self) -> list[Column]:
        """Those that are not used, serve no values, and that the user has not dismissed as "other"."""
        understanding = self.source.understanding
        unused = [column for column in self.source.unused if column.role != Role.OTHER and _may_be_labels(column)]
        if not unused:
            return []
        serving = {
            name for one in understanding.having(Role.MEASUREMENT) for name in understanding.companions(one).names
        }
        return [
            column
            for column in unused
            if column.name not in serving and understanding.role(column) not in (Role.TIME, Role.UNIT, Role.LIMIT)
        ]

    @cached_property
    def _codes(self) -> Ints:
        return np.array([self.source.understanding.codes(column.name).codes for column in self._columns])

    def of(self, name: str, positions: Ints, values: Column) -> Iterator[Doubt]:
        """`values` are the cells of the column `name` at these positions, in one unit."""
        if len(positions) < 4 or COUNTS in self.request.columns or not self._columns:
            return
        codes = self._codes[:, positions]
        varying = np.flatnonzero((codes != codes[:, :1]).any(axis=1)).tolist()
        if not varying or values.kind != "number":
            return
        amounts, seen = amounts_of(values.cells), set[str]()
        for at in varying:
            column = self._columns[at]
            names = self.source.understanding.codes(column.name).names
            look = _Look(column, names, positions, codes[at], amounts.values, amounts.marks)
            # Several columns often say the same, such as a method's code and its name.
            if (doubt := self._first_doubt(name, look)) and doubt.title not in seen:
                seen.add(doubt.title)
                yield doubt

    def _first_doubt(self, name: str, look: _Look) -> Doubt | None:
        valued = look.valued()
        if len(valued.positions) < 4:
            return None
        if traits(look.column).names_forms and (doubt := self._forms(valued)):
            return doubt
        if self._mirrors_the_groups(look):
            return None
        if self.request.qualifier != NONE and (doubt := self._nondetects(name, look, valued)):
            return doubt
        return self._step(name, valued) or self._rare_labels(name, valued)

    def _mirrors_the_groups(self, look: _Look) -> bool:
        """Then the difference that it shows is the very one that is being tested."""
        return any(
            len(set(zip(groups[look.positions].tolist(), look.codes.tolist(), strict=True)))
            == len(set(groups[look.positions].tolist()))
            for groups in self.source.grouping
        )

    def _nondetects(self, name: str, look: _Look, valued: _Look) -> Doubt | None:
        heading, is_blank = look.column.name, np.isnan(look.values) & (look.marks == 0)
        if marking := _marking_labels(look):
            labels, text = (
                marking,
                f"{heading} seems to mark non-detects, but may belong to another column than {name}.",
            )
        elif is_blank.sum() >= 2 and (blank := _telling(look, signs.labels_of_blanks(look.codes, is_blank))):
            labels, text = (
                blank,
                f"{name} is blank wherever {heading} is {look.shown(blank)}. Those rows were left out.",
            )
        elif not look.marks.any() and (label := signs.label_of_round_values(valued.codes, valued.values)) is not None:
            labels = [label]
            text = f"Where {heading} is {look.shown(labels)}, {name} has a few round values, as detection limits are."
        else:
            return None
        rules = (*self.request.nondetects, look.rule("=", labels))
        fix = Fix("Read them as non-detects", request={"nondetects": rules})
        return Doubt("Non-detects", text, fix, (("As non-detects they give", look.positions),), needs_fix=True)

    def _apart(self, title: str, text: str, look: _Look) -> Doubt:
        labels = dict.fromkeys(look.codes.tolist())
        parts = tuple((f"{look.shown([one])} alone gives", look.positions[look.codes == one]) for one in labels)
        fix = Fix(f"For each {look.column.name}", request={"by": (*self.request.by, look.column.name)})
        return Doubt(title, text, fix, parts)

    def _forms(self, look: _Look) -> Doubt | None:
        """Structure cannot see a small step from total to dissolved, but the words can."""
        names = [look.names[label] for label in dict.fromkeys(look.codes.tolist()) if look.names[label]]
        if len(names) < 2:
            return None
        text = f"The values are of more than one {look.column.name} ({listed(names, 4)}), and were taken as one series."
        return self._apart("Different forms", text, look)

    def _step(self, name: str, look: _Look) -> Doubt | None:
        if len(look.codes) < 8 or len(set(look.codes.tolist())) != 2 or not self.source.follows_time:
            return None
        times = self.source.times[look.positions]
        order = np.argsort(times, kind="stable")[: np.count_nonzero(~np.isnan(times))]
        if not signs.steps_with_label(
            look.codes[order], signs.Spans(*(end[order] for end in look.spans)), times[order]
        ):
            return None
        first, last = (look.shown([int(look.codes[order[end]])]) for end in (0, -1))
        text = f"{name} jumps where {look.column.name} changes from {first} to {last}, which can pass for a trend."
        return self._apart("A step", text, look)

    def _rare_labels(self, name: str, look: _Look) -> Doubt | None:
        labels = signs.labels_apart(look.codes, look.spans) if len(look.codes) >= 8 else []
        if not labels:
            return None
        is_rare: Flags = np.isin(look.codes, labels)
        text = (
            f"Where {look.column.name} is {look.shown(labels)} ({counted(int(is_rare.sum()), 'row')}), "
            f"{name} lies far from all other values, as blanks and spikes do."
        )
        fix = Fix("Leave those rows out", request={"filters": (*self.request.filters, look.rule("!=", labels))})
        return Doubt("Rows apart", text, fix, (("The others give", look.positions[~is_rare]),))


def _may_be_labels(column: Column) -> bool:
    own = traits(column)
    if column.kind == "text" or (column.kind == "number" and not own.numbers):  # such as "ND" beside "="
        return len(own.distinct) <= max(len(column.cells) / 2, _MOST_CODES) and not own.names_substances
    return column.kind == "number" and own.are_whole and (len(own.distinct) <= _MOST_CODES or own.role is Role.LABEL)


def _marking_labels(look: _Look) -> list[int]:
    """Those of a column of marks that was not taken to serve any column of values."""
    own = traits(look.column)
    if look.marks.any() or not (own.role is Role.QUALIFIER or (not own.numbers and len(own.distinct) <= 3)):
        return []
    at_marks = (
        at for at, position in enumerate(look.positions.tolist()) if own.marks.get(look.column.cells[position]) == BELOW
    )
    return list(dict.fromkeys(int(look.codes[at]) for at in at_marks))


def _telling(look: _Look, labels: list[int]) -> list[int]:
    """Without those that say nothing, or say that no sample was taken."""
    texts = {label: words.plain_words(look.names[label]) for label in labels}
    return [label for label in labels if look.names[label] and not words.NO_SAMPLE.search(texts[label])]
