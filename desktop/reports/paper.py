"""A report's pages as the simple HTML that is printed."""

from __future__ import annotations

import html

from desktop.files.progress import Progress
from desktop.reports.pages.analysis import Formula
from desktop.reports.pages.page import Entry, Layout, Page, entries_of, widths_of
from desktop.reports.pages.report import Contents, write_pages
from desktop.reports.sheets import cells
from nonparam_core.catalog import words
from nonparam_core.requests.outcome import Listed

MOST_ROWS = 2_000


class PaperPage(Page):
    def __init__(self, layout: Layout, *, scale: float = 0.88) -> None:
        self.parts: list[str | bytes] = []
        """HTML, and pictures between it."""

        self._scale = scale
        super().__init__(layout)

    def _cell(self, entry: Entry, width: float, padding: float) -> str:
        font, fill, border = entry.look
        css = f"font-size:{font.size * self._scale:.1f}pt; padding:{padding / 1.7:.1f}px 4px;"
        css += f" color:#{font.color.rgb[-6:]};" if font.color else ""
        css += " font-weight:600;" * bool(font.bold)
        css += f" background-color:#{fill.fgColor.rgb[-6:]};" if fill.fill_type else ""
        css += (
            f" border-bottom:0.5px solid #{border.bottom.color.rgb[-6:]};"
            if border.bottom and border.bottom.color
            else ""
        )
        text = html.escape(words.shown(entry.value, entry.style, 4)).replace("\n", "<br>")
        return f'<td width="{width:.2f}%" align="{entry.align}" valign="middle" style="{css}">{text}</td>'

    def line(self, entries: tuple[Entry, ...], padding: float = 3) -> str:
        widths, at, made = self.layout.widths, 0, []
        for entry in (*entries, *[Entry("", look=cells.PLAIN)] * (self.columns - sum(one.span for one in entries))):
            made.append(self._cell(entry, 100 * sum(widths[at : at + entry.span]) / sum(widths), padding))
            at += entry.span
        return f"<tr>{''.join(made)}</tr>"

    def table(self, rows: str) -> None:
        self.parts.append(f'<table width="100%" cellspacing="0" style="border-collapse:collapse">{rows}</table>')

    def row(self, *entries: Entry, padding: float = 3) -> None:
        """Each is a table of its own, as Qt shares out the width of spanning cells unevenly."""
        self.table(self.line(entries, padding))

    def listing(self, table: Listed) -> None:
        """With widths of its own, in smaller type if it is wide, and its headings on every page."""
        widths, room = widths_of(table), 130 if self.layout.landscape else 92
        own = PaperPage(self.layout._replace(widths=widths), scale=min(0.85, room / sum(widths)))
        headings, *rows = map(own.line, entries_of(table))
        self.table(f"<thead>{headings}</thead>{''.join(rows)}")

    def gap(self) -> None:
        self.parts.append('<div style="font-size:4pt">&nbsp;</div>')

    def picture(self, png: bytes) -> None:
        self.parts.append(png)

    def goes_on_unprinted(self) -> bool:
        return False

    def finish(self) -> None:
        pass


def _table_page(layout: Layout, table: Listed) -> PaperPage:
    page = PaperPage(layout)
    page.listing(table._replace(rows=table.rows[:MOST_ROWS]))
    if len(table.rows) > MOST_ROWS:
        page.paragraph(f"The first {MOST_ROWS:,} of {len(table.rows):,} rows. A report saved as .xlsx has them all.")
    return page


def paper_pages(contents: Contents, progress: Progress) -> list[PaperPage]:
    pages: list[PaperPage] = []

    def new_page(layout: Layout) -> Page:
        pages.append(PaperPage(layout))
        return pages[-1]

    def write_table(layout: Layout, table: Listed) -> None:
        page = _table_page(layout, table)
        if pages[-1].layout.landscape:  # it can go on from the finding
            pages[-1].gap()
            pages[-1].parts += page.parts
        else:
            pages.append(page)

    is_single = len(contents.analyses) + len(contents.readings) == 1
    write_pages(contents, new_page, write_table, lambda *_: Formula(""), progress, lists_findings=not is_single)
    if is_single:  # its own page has room for the title
        pages[0].gap()
        pages[1].parts[:0] = pages[0].parts
    return pages[is_single:]
