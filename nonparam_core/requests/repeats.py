"""The same animal, dish or patient in several rows. Batches look just the same, so this is asked, and not tested."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.catalog.model import Check, Fix, Layout, Purpose, Status
from nonparam_core.cells.codes import LabelCodes, combined, label_codes
from nonparam_core.cells.labels import position_of
from nonparam_core.cells.table import Column
from nonparam_core.meaning import signs
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.request import GROUPS, ORDER, TIME, having_purpose
from nonparam_core.requests.source import Source
from nonparam_core.requests.visits import factors_of, following
from nonparam_core.tables.scales import scales_of

REPEATS = "Repeated subjects"
_INDEPENDENT = Fix("The rows are independent", request={"independent": True})
_LIKELIEST_FIRST = (Role.IDENTIFIER, Role.LABEL, Role.MEASUREMENT)


class Repeats:
    def __init__(self, source: Source) -> None:
        self.source, self.request = source, source.request
        self._codes_of = cache(label_codes)

    @cached_property
    def _repeating(self) -> list[Column]:
        """The columns whose labels or whole numbers come back."""
        source = self.source
        columns = [column for column in source.table.columns if column.name not in source.value_names]
        return [
            column
            for column in columns
            if column.kind != "number" or traits(column).are_whole or traits(column).role is Role.TIME
            if len(traits(column).distinct) > 1 and 2 * len(traits(column).distinct) <= len(column.cells)
        ]

    @cached_property
    def _candidates(self) -> list[Column]:
        source, request = self.source, self.request
        has_own = any(request.columns.get(one.name) for one in having_purpose(source.analysis, Purpose.SUBJECTS))
        is_settled = request.one_per or request.independent or request.subject or request.per or has_own
        if is_settled or TIME in source.kinds or not (source.value_names or request.each):
            return []
        role, export = source.understanding.role, source.understanding.export
        found = [
            c for c in source.unused if role(c) in _LIKELIEST_FIRST and (c in self._repeating or traits(c).subjects)
        ]
        found = [c for c in found if not traits(c).names_substances and (not export or c.name in export.series)]
        answers = scales_of(found, found, {})  # the heading of a survey's item may speak of subjects or patients
        found = [column for column in found if column.name not in answers]
        return sorted(found, key=lambda c: (not traits(c).names_subjects, _LIKELIEST_FIRST.index(role(c))))

    def check(self, positions: Ints) -> Check | None:
        """A question if the rows of a label look like those of one subject, and a note if they merely may be."""
        note, positions = None, self._compared(positions) if self._candidates else positions
        for column in self._candidates:
            labels = self._labels(column)
            own = positions[np.array([bool(name) for name in labels.names])[labels.codes[positions]]]
            codes, groups = labels.codes[own], self._groups(own)
            if 2 * len(own) < len(positions) or not len(own):
                continue
            if factors_of(self.source) and (follow := following(self.source, column, (), own)):
                return self._question_of_visits(column, follow)
            if not signs.repeats_within_groups(codes, groups):
                # Subjects are often numbered anew in each group. So is any second factor, so the heading must tell.
                in_group = combined([codes, groups])
                are_subjects = traits(column).names_only_subjects and len(np.unique(codes)) > 2
                if are_subjects and signs.repeats_within_groups(in_group, groups):
                    return self._question(column, self._seen_across(column, in_group))
                continue
            if self._looks_like_subjects(column, own):
                follow = following(self.source, column, self._repeating, own)
                return replace(self._question(column, self._seen(column, codes)), fuller_fix=follow)
            if self.request.columns.get(GROUPS) and self.source.understanding.role(column) is not Role.MEASUREMENT:
                text = f"{self._seen(column, codes)} They were taken as independent."
                note = note or Check(REPEATS, Status.NOTE, text, self._median_of_each(column))
        return note

    def _labels(self, column: Column) -> LabelCodes:
        subjects = traits(column).subjects
        return self._codes_of(subjects) if subjects else self.source.understanding.codes(column.name)

    def _compared(self, positions: Ints) -> Ints:
        """Without the rows that have no group, or one that is not among the two that were picked."""
        if not (names := self.request.columns.get(GROUPS)):
            return positions
        groups, order = self.source.labels(names[0]), self.request.options.get(ORDER)
        if order and self.source.analysis.layout is Layout.TWO_SAMPLES:
            picked = [at for label in order if (at := position_of(label, groups.names)) is not None]
            return positions[np.isin(groups.codes[positions], picked)]
        return positions[groups.codes[positions] >= 0]

    def _groups(self, positions: Ints) -> Ints:
        names = [*self.request.columns.get(GROUPS, ())[:1], *factors_of(self.source)]
        codes = [self.source.labels(name).codes[positions] + 1 for name in names]
        return combined(codes) if codes else np.zeros(len(positions), np.int64)

    def _looks_like_subjects(self, column: Column, positions: Ints) -> bool:
        understanding = self.source.understanding
        codes, others = self._labels(column).codes[positions], [c for c in self._repeating if c is not column]

        def are_told_apart(columns: list[Column]) -> bool:
            return signs.are_told_apart(codes, [understanding.codes(one.name).codes[positions] for one in columns])

        if traits(column).names_subjects:
            return True
        if self.request.columns.get(GROUPS) or factors_of(self.source):
            return signs.are_equally_large(codes) or are_told_apart(others)
        # Without groups, any factor of a design has labels of equal size. It takes codes that are followed in time.
        times = [one for one in others if understanding.role(one) is Role.TIME]
        return understanding.role(column) is Role.IDENTIFIER and are_told_apart(times)

    def _seen(self, column: Column, codes: Ints) -> str:
        groups = self.request.columns.get(GROUPS)
        within = f", each within one {groups[0]}" if groups else ""
        name = (traits(column).subjects or column).name
        return f"The {len(codes):,} rows belong to only {len(set(codes.tolist())):,} labels of {name}{within}."

    def _seen_across(self, column: Column, codes: Ints) -> str:
        name, groups = (traits(column).subjects or column).name, self.request.columns.get(GROUPS, ("combination",))[0]
        return (
            f"The {len(codes):,} rows belong to only {len(set(codes.tolist())):,} labels of {name}, "
            f"counted anew in each {groups}."
        )

    def _median_of_each(self, column: Column) -> Fix | None:
        if any(argument.categories for argument in self.source.analysis.arguments):
            return None  # answers have no median
        used = (self.source.table.column(name) for names in self.request.columns.values() for name in names)
        has_groups = self.request.columns.get(GROUPS) or factors_of(self.source)
        if not has_groups and any(traits(one).role is Role.TIME for one in used):
            return Fix(f"For each {column.name}", request={"by": (*self.request.by, column.name)})
        return Fix(f"Take one median for each {column.name}", request={"one_per": column.name})

    def _question_of_visits(self, column: Column, follow: Fix) -> Check:
        text = (
            f"Each label of {column.name} stays at one level of one factor, and has a row for each level of the other. "
            "Is each label one subject? Then its values are not independent, and these p-values are the wrong ones."
        )
        line = f"Is each label of {column.name} one subject? Then these p-values are the wrong ones."
        return Check(REPEATS, Status.WARNING, text, follow, other_fix=_INDEPENDENT, line=line)

    def _question(self, column: Column, seen: str) -> Check:
        text = (
            f"{seen} Is each label one subject, such as an animal, a dish or a well? "
            "Then its rows are not independent, and the result looks surer than it is."
        )
        fix = self._median_of_each(column)
        line = f"Is each label of {column.name} one subject? Then the result looks surer than it is."
        return Check(
            REPEATS, Status.WARNING, text, fix or _INDEPENDENT, other_fix=_INDEPENDENT if fix else None, line=line
        )
