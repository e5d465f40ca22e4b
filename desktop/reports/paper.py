"""A report's pages, set for A4: paragraphs, tables and pictures, from which both a PDF and a Word document are made.

All lengths are in points.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from desktop.charts.export import Picture
from desktop.charts.fonts import Font
from desktop.files.progress import Progress
from desktop.reports.pages.analysis import Formula
from desktop.reports.pages.page import Entry, Layout, Page, entries_of
from desktop.reports.pages.report import Contents, write_pages
from desktop.reports.sheets import cells
from desktop.reports.sheets.cells import Look
from nonparam_core.cancelling import stoppable
from nonparam_core.catalog import words
from nonparam_core.requests.outcome import Listed

MOST_ROWS = 5_000
A4, MARGIN = (595.3, 841.9), 40.0
PADDING = 3.0
"""Between the text of a cell and its sides."""

SCALE = 0.88
"""The font of paper is wider than that of a sheet."""

_SMALLER_SCALES = (0.8, 0.72, 0.65)
_SHORT_TEXT, _LONGEST_WORD, _LONGEST_LINE = 75.0, 130.0, 230.0


class Paragraph(NamedTuple):
    text: str
    look: Look


class Cell(NamedTuple):
    text: str
    look: Look
    span: int = 1
    align: str = "left"


Row = Sequence[Cell]


class Rows(NamedTuple):
    """A table."""

    widths: Sequence[float]
    headings: Row
    """They stand again on each page. A list of labelled values has none."""

    rows: Sequence[Row]
    scale: float = SCALE
    """Of its fonts."""

    key: str = ""
    """What its signs mean. It stands above the headings."""


Part = Paragraph | Rows | Picture


def font_of(look: Look, scale: float = SCALE) -> Font:
    return Font((look.font.size or 10) * scale, bool(look.font.bold))


def _cell(entry: Entry) -> Cell:
    return Cell(words.shown(entry.value, entry.style, 4), entry.look, entry.span, entry.align)


def _needs(rows: Sequence[Row], columns: int) -> tuple[list[float], list[float]]:
    """For each column, at full size: the width of its longest word, and that of its longest text under the headings."""
    texts: list[set[tuple[str, Font]]] = [set() for _ in range(columns)]
    for row in rows:
        at = 0
        for cell in row:
            if cell.span == 1:
                texts[at].add((cell.text, font_of(cell.look, 1)))
            at += cell.span
    least = [max((font.width(word) for text, font in own for word in text.split(" ")), default=0) for own in texts]
    whole = [max((font.width(text) for text, font in own if not font.is_bold), default=0) for own in texts]
    return [min(width, _LONGEST_WORD) for width in least], [min(width, _LONGEST_LINE) for width in whole]


def _padded(widths: Sequence[float], scale: float) -> list[float]:
    return [width * scale + 2 * PADDING + 0.5 for width in widths]


def _shared_out(least: Sequence[float], wanted: Sequence[float], room: float) -> list[float]:
    """No column gets less than its longest word, so no number and no word of a heading is broken."""
    wanted = list(map(max, least, wanted))
    if sum(wanted) <= room or sum(least) >= room:
        widths = wanted if sum(wanted) <= room else least
        return [width * room / sum(widths) for width in widths]
    share = (room - sum(least)) / (sum(wanted) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]


def _bands(least: Sequence[float], labels: int, room: float) -> Iterator[list[int]]:
    """The columns of each part of a table that is too wide for a page. Each part repeats the labels."""
    band = list(range(labels))
    for at in range(labels, len(least)):
        if len(band) > labels and sum(least[one] for one in (*band, at)) > room:
            yield band
            band = list(range(labels))
        band.append(at)
    yield band


class PaperPage(Page):
    """It starts on a new sheet of paper, and goes on for as many as it needs."""

    def __init__(self, layout: Layout) -> None:
        self.parts: list[Part] = []
        self.width = A4[layout.landscape] - 2 * MARGIN
        self._open: list[Row] = []
        """The rows of the table that is being written."""

        super().__init__(layout)

    def row(self, *entries: Entry, padding: float = 3) -> None:
        row = [_cell(entry) for entry in entries]
        if row[0].span == self.columns or row[0].look is cells.SECTION:
            self.gap()
            self.parts.append(Paragraph(row[0].text, row[0].look))
            row[0] = Cell("", cells.OVER)
            if not any(cell.text for cell in row):
                return
        self._open.append([*row, *[Cell("", cells.PLAIN)] * (self.columns - sum(cell.span for cell in row))])

    def gap(self) -> None:
        rows, self._open = self._open, []
        if rows:
            least, shares = _needs(rows, self.columns)[0], self.layout.widths
            scale = next((one for one in (SCALE, *_SMALLER_SCALES) if sum(_padded(least, one)) <= self.width), 0.65)
            widths = _shared_out(_padded(least, scale), [self.width * one / sum(shares) for one in shares], self.width)
            has_headings = rows[0][0].look is cells.HEADING or rows[0][0].look is cells.OVER
            self.parts.append(Rows(widths, rows[0] if has_headings else (), rows[has_headings:], scale))

    def table(self, entries: Sequence[Sequence[Entry]], labels: int = 1, key: str = "") -> None:
        """With widths of its own, and in smaller type if it is wide."""
        self.gap()
        rows = [list(map(_cell, row)) for row in stoppable(entries)]
        least, whole = _needs(rows, len(rows[0]))
        # Short texts stay on one line, and long ones get room for more than a word to a line.
        least = [max(low, min(high, _SHORT_TEXT)) for low, high in zip(least, whole, strict=True)]
        halfway = [(low + max(low, high)) / 2 for low, high in zip(least, whole, strict=True)]
        scale = next((one for one in _SMALLER_SCALES if sum(_padded(halfway, one)) <= self.width), _SMALLER_SCALES[-1])
        least, whole = _padded(least, scale), _padded(whole, scale)
        for band in _bands(least, labels, self.width):
            widths = _shared_out([least[at] for at in band], [whole[at] for at in band], self.width)
            headings, *body = ([row[at] for at in band] for row in rows)
            self.parts.append(Rows(widths, headings, body, scale, key))

    def picture(self, picture: Picture) -> None:
        self.gap()
        tallest = A4[not self.layout.landscape] - 2 * MARGIN - 75
        shrunk = min(1, self.width / picture.width, tallest / picture.height)
        self.parts.append(picture._replace(width=picture.width * shrunk, height=picture.height * shrunk))

    def goes_on_unprinted(self) -> bool:
        return False

    def finish(self) -> None:
        self.gap()


def paper_pages(contents: Contents, progress: Progress) -> list[PaperPage]:
    pages: list[PaperPage] = []

    def new_page(layout: Layout) -> PaperPage:
        pages.append(PaperPage(layout))
        return pages[-1]

    def write_table(layout: Layout, table: Listed, notes: Sequence[str]) -> None:
        page = new_page(layout)
        page.table(list(entries_of(table._replace(rows=table.rows[:MOST_ROWS]))), layout.label_span)
        if len(table.rows) > MOST_ROWS:
            page.paragraph(f"The first {MOST_ROWS:,} of {len(table.rows):,} rows. A report saved as .xlsx has all.")
        for note in notes:
            page.paragraph(note, cells.SMALL)

    is_single = len(contents.analyses) + len(contents.readings) == 1
    write_pages(contents, new_page, write_table, lambda *_: Formula(""), progress, lists_findings=not is_single)
    if is_single:  # its own page has room for the title
        pages[1].parts[:0] = pages[0].parts
    return pages[is_single:]


def colours_of(look: Look) -> tuple[str, str, str]:
    """Of the text, behind it, and of the rule under it: six hexadecimal digits, or nothing."""
    rule = look.border.bottom.color if look.border.bottom else None
    return (
        look.font.color.rgb[-6:] if look.font.color else "000000",
        look.fill.fgColor.rgb[-6:] if look.fill.fill_type else "",
        rule.rgb[-6:] if rule else "",
    )
