"""A page of a report: paragraphs, labelled values, tables and pictures."""

from __future__ import annotations

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from desktop.charts.export import Picture
from desktop.reports.sheets import cells
from desktop.reports.sheets.cells import Look
from nonparam_core.catalog.concerns import MOST_SHOWN, in_one_line
from nonparam_core.catalog.model import Change, Check, Style
from nonparam_core.cells.values import counted
from nonparam_core.requests.outcome import Listed, changes_in_words
from nonparam_core.tables.ledger import Ledger

_LONGEST_PARAGRAPH = 1200  # characters that surely fit in a sheet's tallest row


@dataclass(frozen=True)
class Entry:
    """One cell of a page, over `span` columns."""

    value: Any
    """Text, a number, None for "not available", or an openpyxl ArrayFormula."""
    span: int = 1
    look: Look = cells.RULED
    style: Style = Style.NUMBER
    align: str = "left"
    link: str = ""
    """The sheet that a click leads to."""
    format_like: float | None = None
    """For a cell that a formula fills: a number such as it will hold."""


class Layout(NamedTuple):
    name: str
    """For its sheet."""

    title: str
    widths: Sequence[float]
    """Of its columns, in characters."""

    label_span: int = 1
    landscape: bool = False


class Page(ABC):
    def __init__(self, layout: Layout) -> None:
        self.layout, self.columns = layout, len(layout.widths)
        self.paragraph(layout.title, cells.TITLE)

    @abstractmethod
    def row(self, *entries: Entry, padding: float = 3) -> None: ...

    @abstractmethod
    def table(self, entries: Sequence[Sequence[Entry]], labels: int = 1, key: str = "") -> None:
        """Rows under a row of headings. Too many columns are cut into bands, which all have the first `labels`.

        `key` says what its signs mean.
        """

    @abstractmethod
    def gap(self) -> None:
        """What follows stays on one printed page if it can."""

    @abstractmethod
    def picture(self, picture: Picture) -> None: ...

    @abstractmethod
    def goes_on_unprinted(self) -> bool:
        """End what is printed, and say whether there is a place for more."""

    @abstractmethod
    def finish(self) -> None: ...

    @property
    def next_row(self) -> int:
        return 0

    def paragraph(self, text: str, look: Look = cells.PLAIN) -> None:
        for piece in _pieces(text):
            self.row(Entry(piece, self.columns, look), padding=12 if look is cells.FINDING else 3)

    def labelled(self, label: str, value: Any, look: Look = cells.RULED, style: Style = Style.NUMBER) -> None:
        span = self.layout.label_span
        for piece in _pieces(value) if isinstance(value, str) else [value]:
            self.row(Entry(label, span, look), Entry(piece, self.columns - span, look, style))
            label = ""

    def section(self, title: str) -> None:
        self.gap()
        self.paragraph(title, cells.SECTION)

    def listing(self, table: Listed) -> None:
        self.table(list(entries_of(table)))

    def changes(self, changes: Sequence[Change] | None) -> None:
        """After newer data, a page starts with what they changed."""
        for text in changes_in_words(changes, most=40):
            self.paragraph(text)

    def finding(self, sentence: str, warnings: Sequence[Check], ledger: Ledger | None = None) -> None:
        self.paragraph(sentence, cells.FINDING)
        for line in caution_lines(warnings):
            self.paragraph(f"Caution. {line}", cells.WARNING)
        if ledger:
            self.paragraph(ledger.line, cells.SMALL)

    def cautions(self, warnings: Sequence[Check]) -> None:
        """In full, unless the lines under the finding have said it all."""
        if warnings[MOST_SHOWN:] or any(in_one_line(check) != check.text for check in warnings):
            self.section("The cautions in full")
            for check in warnings:
                self.labelled(check.title, check.text)


def _remedy(check: Check) -> str:
    """The answers to a question are none."""
    return f" Remedy: {check.fix.label}." if check.fix and not check.other_fix else ""


def caution_lines(warnings: Sequence[Check]) -> list[str]:
    lines = [in_one_line(check) + _remedy(check) for check in warnings[:MOST_SHOWN]]
    if more := len(warnings[MOST_SHOWN:]):
        lines[-1] += f" ({counted(more, 'more caution')} with the details.)"
    return lines


NewPage = Callable[[Layout], Page]


def entries_of(table: Listed) -> Iterator[tuple[Entry, ...]]:
    """Its headings, and then its rows."""
    styles = [style for _, style in table.columns]
    sides = ["left" if style is Style.TEXT or not at else "center" for at, style in enumerate(styles)]
    yield tuple(Entry(name, 1, cells.HEADING, align=side) for (name, _), side in zip(table.columns, sides, strict=True))
    for row in table.rows:
        yield tuple(
            Entry("" if v is None else v, style=s, align=side) for v, s, side in zip(row, styles, sides, strict=True)
        )


def widths_of(table: Listed) -> list[float]:
    """In characters: room for each word of a heading, and for a short text on one line."""
    widths = []
    for at, (heading, style) in enumerate(table.columns):
        longest = max((len(value) for row in table.rows[:500] if isinstance(value := row[at], str)), default=0)
        least = max(*map(len, heading.split()), 5 if style is Style.COUNT else 8, 0)
        widths.append(max(min(longest, 48 if at == len(table.columns) - 1 else 22), min(least + 1, 15)) + 2.0)
    return widths


def _pieces(text: str) -> list[str]:
    return [text] if len(text) <= _LONGEST_PARAGRAPH else textwrap.wrap(text, _LONGEST_PARAGRAPH)
