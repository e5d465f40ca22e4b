"""Noticing that a table holds more than the request heeds: several series, pairs, or a time that runs backwards."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from nonparam_core import catalog
from nonparam_core.arrays import Ints
from nonparam_core.catalog.checks import REPEATED_TIMES
from nonparam_core.catalog.model import Check, Fix, Layout, Status
from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.values import listed
from nonparam_core.errors import InputError
from nonparam_core.meaning.roles import Role, traits
from nonparam_core.requests.request import COUNTS, GROUPS, ORDER, TIME, Request, value_arguments
from nonparam_core.requests.source import Source
from nonparam_core.tables.splitting import combined


def _repeats(codes: list[Ints]) -> int:
    together = combined(codes)
    return len(together) - len(np.unique(together))


class Shape:
    def __init__(self, source: Source) -> None:
        self.source, self.request = source, source.request

    def checks(self, positions: Ints) -> Iterator[Check]:
        """For the rows of one series that hold a value."""
        if COUNTS in self.request.columns or len(positions) < 3:
            return
        found = self._pooled_times(positions) if self._follows_time else None
        for check in (found or self._pooled_substances(positions), self._order(positions), self._pairs(positions)):
            if check:
                yield check

    @cached_property
    def _label_columns(self) -> list[Column]:
        """Those that are not used, and can be read."""
        found = []
        for column in self.source.unused:
            if traits(column).role in (Role.LABEL, Role.IDENTIFIER) and not traits(column).numbers_replicates:
                with suppress(InputError):
                    self.source.labels(column.name)
                    found.append(column)
        return found

    @cached_property
    def _follows_time(self) -> bool:
        source = self.source
        if source.calendar is None:
            return False
        used = {source.table.column(name).name for names in self.request.columns.values() for name in names}
        return TIME in source.kinds or (source.analysis.layout is Layout.PAIRED and source.calendar.name in used)

    @cached_property
    def _grouping(self) -> list[Ints]:
        """The codes of the labels that the analysis itself keeps apart, such as seasons."""
        columns = self.request.columns.items()
        names = [name for argument, names in columns if self.source.holds_labels(argument) for name in names]
        return [self.source.labels(name).codes for name in (*names, *filter(None, [self.request.subject]))]

    def _apart(self, title: str, text: str, names: list[str]) -> Check:
        fix = Fix(f"For each {' and '.join(names)}", request={"by": (*self.request.by, *names)})
        return Check(title, Status.WARNING, text, fix)

    def _shown(self, column: Column, positions: Ints) -> list[str]:
        labels = self.source.labels(column.name)
        return [labels.names[code] for code in np.unique(labels.codes[positions]).tolist() if code >= 0]

    def _pooled_times(self, positions: Ints) -> Check | None:
        times = self.source.times[positions]
        if (times[1:] > times[:-1]).all() or not self.source.calendar:
            return None
        positions, times = positions[~np.isnan(times)], times[~np.isnan(times)]
        codes = [np.unique(times, return_inverse=True)[1], *(one[positions] for one in self._grouping)]
        at_first = left = _repeats(codes)
        # Labels that hardly repeat, such as sample numbers, would part any rows.
        shown = {c.name: self._shown(c, positions) for c in self._label_columns} if left else {}
        others = {n: self.source.labels(n).codes[positions] for n in shown if 1 < len(shown[n]) <= len(positions) / 2.5}
        names: list[str] = []
        while left and others:
            name, fewer = min(((n, _repeats([*codes, own])) for n, own in others.items()), key=lambda pair: pair[1])
            if left - fewer < 0.1 * at_first:
                break
            names, codes, left = [*names, name], [*codes, others.pop(name)], fewer
        if not names or left > at_first / 2 or at_first < max(2, len(positions) / 20):
            return None
        names.sort(key=list(shown).index)
        which = " and ".join(f"{name} ({listed(shown[name], 3)})" for name in names)
        text = (
            f"The same times of {self.source.calendar.name} repeat for each {which}. "
            "These rows were pooled into one series, which can hide a trend or make one up."
        )
        return self._apart(REPEATED_TIMES, text, names)

    @cached_property
    def _substance_columns(self) -> list[Column]:
        return [c for c in self.source.unused if traits(c).names_substances and c in self._label_columns]

    def _pooled_substances(self, positions: Ints) -> Check | None:
        for column in self._substance_columns:
            if 1 < len(shown := self._shown(column, positions)) <= len(positions) / 2:
                text = f"These values are of more than one {column.name} ({listed(shown, 4)}), and were pooled."
                return self._apart("Pooled rows", text, [column.name])
        return None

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
        if not source.analysis.for_pairs or not request.columns.get(GROUPS) or request.per:
            return None
        groups = source.labels(request.columns[GROUPS][0]).codes[positions]
        for column in sorted(self._label_columns, key=lambda column: not traits(column).names_subjects):
            subjects = source.labels(column.name).codes[positions]
            known = (subjects >= 0) & (groups >= 0)
            if known.sum() < 6 or _repeats([subjects[known], groups[known]]):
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
        for check in Shape(source).checks(source.kept):
            if check.fix and "by" in check.fix.request:
                return tuple(check.fix.request["by"])
    return request.by
