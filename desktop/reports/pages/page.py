"""A page of a report: paragraphs, labelled values, tables and pictures."""

from __future__ import annotations

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from desktop.reports.sheets import cells
from desktop.reports.sheets.cells import Look
from nonparam_core.catalog.model import Check, Style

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

    @property
    def picture_width(self) -> float:
        """In points."""
        return 690 if self.landscape else 490


class Page(ABC):
    def __init__(self, layout: Layout) -> None:
        self.layout, self.columns = layout, len(layout.widths)
        self.paragraph(layout.title, cells.TITLE)

    @abstractmethod
    def row(self, *entries: Entry, padding: float = 3) -> None: ...

    @abstractmethod
    def gap(self) -> None:
        """What follows stays on one printed page if it can."""

    @abstractmethod
    def picture(self, png: bytes) -> None: ...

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

    def finding(self, sentence: str, warnings: Sequence[Check]) -> None:
        self.paragraph(sentence, cells.FINDING)
        for check in warnings:
            self.paragraph(f"Caution. {check.title}: {check.text}", cells.WARNING)


NewPage = Callable[[Layout], Page]


def _pieces(text: str) -> list[str]:
    return [text] if len(text) <= _LONGEST_PARAGRAPH else textwrap.wrap(text, _LONGEST_PARAGRAPH)
