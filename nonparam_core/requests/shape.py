"""What a table holds beyond what the request heeds: several series, pairs, repeats, or a time out of order."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from nonparam_core import catalog
from nonparam_core.arrays import Ints
from nonparam_core.catalog.checks import REPEATED_TIMES
from nonparam_core.catalog.model import Check, Fix, Status
from nonparam_core.cells.codes import repeats_among
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import listed
from nonparam_core.errors import InputError
from nonparam_core.meaning.series import parting_labels
from nonparam_core.meaning.traits import traits
from nonparam_core.requests.duplicates import duplicates_check
from nonparam_core.requests.repeats import Repeats
from nonparam_core.requests.request import COUNTS, GROUPS, ORDER, TIME, Request, value_arguments
from nonparam_core.requests.source import Source


class Shape:
    def __init__(self, source: Source) -> None:
        self.source, self.request, self._repeats = source, source.request, Repeats(source)

    def checks(self, positions: Ints) -> Iterator[Check]:
        """For the rows of one series that hold a value."""
        if COUNTS in self.request.columns or len(positions) < 3:
            return
        pooled = self._pooled_times(positions) or self._pooled_series(positions)
        matched = self._pairs(positions) or (None if pooled else self._repeats.check(positions))
        yield from filter(None, (pooled or duplicates_check(self.source, positions), self._order(positions), matched))

    @cached_property
    def _label_columns(self) -> list[Column]:
        return [column for column in self.source.understanding.labels if column in self.source.unused]

    @cached_property
    def _parting_columns(self) -> list[Column]:
        """Of a known export, only those that name its series."""
        understanding = self.source.understanding
        return [c for c in self._label_columns if not understanding.export or c.name in understanding.series]

    def _codes(self, column: Column, positions: Ints) -> Ints:
        return self.source.understanding.codes(column.name).codes[positions]

    def _apart(self, title: str, text: str, names: list[str]) -> Check:
        fix = Fix(f"For each {' and '.join(names)}", request={"by": (*self.request.by, *names)})
        return Check(title, Status.WARNING, text, fix)

    def _shown(self, name: str, positions: Ints) -> list[str]:
        labels = self.source.understanding.codes(name)
        return [labels.names[code] for code in sorted(set(labels.codes[positions].tolist())) if labels.names[code]]

    def _pooled_times(self, positions: Ints) -> Check | None:
        source = self.source
        if not (source.calendar and source.follows_time and self._parting_columns):
            return None
        times = source.times[positions]
        if (times[1:] > times[:-1]).all():
            return None
        positions, times = positions[~np.isnan(times)], times[~np.isnan(times)]
        known = [np.unique(times, return_inverse=True)[1], *(one[positions] for one in source.grouping)]
        if not (names := parting_labels(known, {c.name: self._codes(c, positions) for c in self._parting_columns})):
            return None
        more = [n for n in self._mixed(positions) if source.understanding.export or n in source.understanding.sites]
        names = list(dict.fromkeys([*names, *more]))
        which = " and ".join(f"{name} ({listed(self._shown(name, positions), 3)})" for name in names)
        text = (
            f"The same times of {source.calendar.name} repeat for each {which}. "
            "These rows were pooled into one series, which can hide a trend or make one up."
        )
        return self._apart(REPEATED_TIMES, text, names)

    @cached_property
    def _never_pooled(self) -> list[Column]:
        """Substances. Through time, also sites, and all that names a series in a known export."""
        understanding = self.source.understanding
        apart = (
            (understanding.series if understanding.export else understanding.sites) if self.source.follows_time else ()
        )
        return [column for column in self._parting_columns if column.name in apart or traits(column).names_substances]

    def _mixed(self, positions: Ints) -> list[str]:
        most = len(positions) if self.source.understanding.export else len(positions) / 2
        return [column.name for column in self._never_pooled if 1 < len(self._shown(column.name, positions)) <= most]

    def _pooled_series(self, positions: Ints) -> Check | None:
        if not (names := self._mixed(positions)):
            return None
        which = " and ".join(f"{name} ({listed(self._shown(name, positions), 4)})" for name in names)
        return self._apart("Pooled rows", f"These values are of more than one {which}, and were pooled.", names)

    def _order(self, positions: Ints) -> Check | None:
        source = self.source
        if TIME not in source.kinds or TIME in self.request.columns or self.request.per or source.calendar is None:
            return None
        times, name = source.times[positions], source.calendar.name
        steps = np.diff(times[~np.isnan(times)])
        if not (steps < 0).any():
            return None
        how = "from newest to oldest, so a rise passes for a fall" if (steps <= 0).all() else "out of the order of time"
        text = f"No time was given, so the order of the rows stood for it. But by {name}, they run {how}."
        fix = Fix(f"Use {name} as the time", request={"columns": {**self.request.columns, TIME: (name,)}})
        return Check("Order of the rows", Status.WARNING, text, fix)

    def _pairs(self, positions: Ints) -> Check | None:
        source, request = self.source, self.request
        if not source.analysis.for_pairs or not request.columns.get(GROUPS) or request.per or request.one_per:
            return None
        groups = source.labels(request.columns[GROUPS][0]).codes[positions]
        for column in sorted(self._label_columns, key=lambda column: not traits(column).names_subjects):
            try:
                subjects = source.labels(column.name).codes[positions]
            except InputError:
                continue
            known = (subjects >= 0) & (groups >= 0)
            if known.sum() < 6 or repeats_among([subjects[known], groups[known]]):
                continue
            times = np.bincount(subjects[known])
            if (shared := int((times > 1).sum())) >= max(3, np.count_nonzero(times) / 2):
                text = (
                    f"{shared:,} labels of {column.name} occur in more than one group. If they are the same subjects, "
                    "the values come in pairs or blocks, and a test of independent groups is the wrong one."
                )
                return Check("Same subjects", Status.WARNING, text, self._matched(column.name))
        return None

    def _matched(self, subject: str) -> Fix:
        request, twin = self.request, catalog.find(self.source.analysis.for_pairs)
        old, new = (value_arguments(analysis)[0].name for analysis in (self.source.analysis, twin))
        shared = {ORDER} | {one.name for one in twin.arguments if one in self.source.analysis.arguments}
        changes = {
            "analysis": twin.name,
            "subject": subject,
            "columns": {new if name == old else name: names for name, names in request.columns.items()},
            "options": {name: value for name, value in request.options.items() if name in shared},
        }
        return Fix(f"Match the rows by {subject}", request=changes)


def likely_series(table: Table, request: Request) -> tuple[str, ...]:
    """The labels that this request should be answered for, one by one."""
    with suppress(InputError):
        source = Source(table, request)
        understanding, unused = source.understanding, {column.name: column for column in source.unused}
        if understanding.export:
            # Groups are compared across the sites, so there only what was measured is kept apart.
            measured = [name for name, c in unused.items() if traits(c).names_substances or traits(c).names_forms]
            wanted = measured if request.columns.get(GROUPS) else unused
            return (*request.by, *(name for name in understanding.series if name in wanted))
        for check in Shape(source).checks(source.kept):
            if check.fix and "by" in check.fix.request:
                return tuple(check.fix.request["by"])
    return request.by
