"""A report as a Word document, with real headings and tables, to be worked on."""

from __future__ import annotations

import io
import re
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

import docx
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from desktop.charts.export import Picture
from desktop.files.progress import Progress, no_progress, part_of
from desktop.reports.pages.report import Contents
from desktop.reports.paper import A4, MARGIN, PADDING, Cell, PaperPage, Paragraph, Row, Rows, colours_of, paper_pages
from desktop.reports.sheets import cells
from desktop.reports.sheets.cells import Look
from nonparam_core.cancelling import stoppable
from nonparam_core.version import __version__

_W = nsdecls("w")
_FONT, _TABLE_TEXT = "Arial", "Table Text"
_LARGER = 1.08  # Arial is so much narrower than the font for which the columns were measured
_HYPHEN_IN_A_NUMBER = re.compile(r"(?:(?<![^\W\d])|(?<=\de))-(?=\d)")
_STYLES = {
    "Normal": (cells.PLAIN, 0, 4),
    "Title": (cells.TITLE, 0, 4),
    "Heading 1": (cells.TITLE, 6, 4),
    "Heading 2": (cells.SECTION, 9, 3),
    "Finding": (cells.FINDING, 2, 4),
    "Caution": (cells.WARNING, 0, 3),
    "Remark": (cells.SMALL, 3, 2),
    "Byline": (cells.MUTED, 0, 2),
    "Caption": (cells.CAPTION, 2, 6),
    _TABLE_TEXT: (cells.PLAIN, 0, 0),
    "Header": (cells.CAPTION, 0, 0),
    "Footer": (cells.CAPTION, 0, 0),
}
"""Each with its look, and the space above and below it."""


def _twips(points: float) -> int:
    return round(points * 20)


def _set_styles(document: Any) -> None:
    for name, (look, above, below) in _STYLES.items():
        is_new = name not in document.styles
        style = document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH) if is_new else document.styles[name]
        if is_new:
            style.base_style = document.styles["Normal"]
        # The template's fonts and rules would win over ours.
        for part in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):
            part.getparent().remove(part)
        ink, fill, _ = colours_of(look)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size, font.bold = _FONT, Pt((look.font.size or 10) - 0.5), bool(look.font.bold)
        font.color.rgb = RGBColor.from_string(ink)
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(above), Pt(below), 1
        if fill:
            style.element.pPr.insert(0, parse_xml(f'<w:shd {_W} w:val="clear" w:color="auto" w:fill="{fill}"/>'))
    document.styles["Title"].font.size = Pt(18)


def _style_of(look: Look) -> str:
    return next((name for name, (own, _, _) in _STYLES.items() if own is look and name != "Title"), "Normal")


@cache
def _cell_look(look: Look, align: str, scale: float, keeps: bool) -> tuple[str, str]:
    """The XML of a cell before its text: that which follows its width, and that which opens its paragraph."""
    ink, fill, rule = colours_of(look)
    frame = f'<w:tcBorders><w:bottom w:val="single" w:sz="4" w:color="{rule}"/></w:tcBorders>' if rule else ""
    frame += f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>' if fill else ""
    size = int(2 * (look.font.size or 10) * scale * _LARGER)
    font = f'<w:rPr>{"<w:b/>" if look.font.bold else ""}<w:color w:val="{ink}"/><w:sz w:val="{size}"/></w:rPr>'
    style = f'<w:pStyle w:val="{_TABLE_TEXT.replace(" ", "")}"/>{"<w:keepNext/>" if keeps else ""}'
    return f'{frame}<w:vAlign w:val="center"/>', f'<w:pPr>{style}<w:jc w:val="{align}"/>{font}</w:pPr><w:r>{font}'


def _text_xml(text: str) -> str:
    """Word would break a line after a minus sign, and within 5e-06 or a date. One word alone always has room."""

    def unbroken(line: str) -> str:
        pieces = _HYPHEN_IN_A_NUMBER.split(line) if " " in line else [line]
        return "<w:noBreakHyphen/>".join(f'<w:t xml:space="preserve">{escape(piece)}</w:t>' for piece in pieces)

    return "<w:br/>".join(map(unbroken, cells.for_xml(text).split("\n")))


def _add_paragraph(document: Any, text: str, style: str) -> None:
    document.add_paragraph(style=style)._p.append(parse_xml(f"<w:r {_W}>{_text_xml(text)}</w:r>"))


def _cell_xml(cell: Cell, width: float, scale: float, *, keeps: bool) -> str:
    frame, opening = _cell_look(cell.look, cell.align, scale, keeps)
    span = f'<w:gridSpan w:val="{cell.span}"/>' if cell.span > 1 else ""
    sizes = f'<w:tcPr><w:tcW w:w="{_twips(width)}" w:type="dxa"/>{span}{frame}</w:tcPr>'
    return f"<w:tc>{sizes}<w:p>{opening}{_text_xml(cell.text)}</w:r></w:p></w:tc>"


def _row_xml(row: Row, table: Rows, *, is_heading: bool) -> str:
    made, at = [], 0
    for cell in row:
        made.append(_cell_xml(cell, sum(table.widths[at : at + cell.span]), table.scale, keeps=is_heading))
        at += cell.span
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' if is_heading else ''}</w:trPr>{''.join(made)}</w:tr>"


def _add_table(document: Any, table: Rows) -> None:
    """Written as XML, since python-docx takes minutes to fill thousands of rows cell by cell."""
    sides = (("top", 1.5), ("left", PADDING), ("bottom", 1.5), ("right", PADDING))
    margins = "".join(f'<w:{side} w:w="{_twips(points)}" w:type="dxa"/>' for side, points in sides)
    grid = "".join(f'<w:gridCol w:w="{_twips(width)}"/>' for width in table.widths)
    rows = [_row_xml(table.headings, table, is_heading=True)] if table.headings else []
    rows += [_row_xml(row, table, is_heading=False) for row in stoppable(table.rows)]
    made = parse_xml(
        f'<w:tbl {_W}><w:tblPr><w:tblW w:w="{_twips(sum(table.widths))}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid></w:tbl>"
    )
    document.element.body.sectPr.addprevious(made)
    for row in rows:  # lxml moves one large tree into another very slowly
        made.append(parse_xml(row.replace("<w:tr>", f"<w:tr {_W}>", 1)))


def _add_picture(document: Any, picture: Picture) -> None:
    paragraph = document.add_paragraph()
    paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, bool(picture.caption)
    shape = paragraph.add_run().add_picture(io.BytesIO(picture.png), Pt(picture.width), Pt(picture.height))
    if picture.caption:
        shape._inline.docPr.set("descr", cells.for_xml(picture.caption))
        _add_paragraph(document, picture.caption, "Caption")


def _set_up(section: Any, page: PaperPage, title: str) -> None:
    is_wide = page.layout.landscape
    section.orientation = WD_ORIENT.LANDSCAPE if is_wide else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = Pt(A4[is_wide]), Pt(A4[not is_wide])
    section.left_margin = section.right_margin = section.top_margin = Pt(MARGIN)
    section.bottom_margin, section.footer_distance = Pt(MARGIN + 5), Pt(MARGIN / 2)
    section.footer.is_linked_to_previous = False
    foot = section.footer.paragraphs[0]
    foot.paragraph_format.tab_stops.add_tab_stop(Pt(page.width), WD_TAB_ALIGNMENT.RIGHT)
    names = (title[:50], page.layout.name[:50], f"Nonparam {__version__}")
    foot.add_run(cells.for_xml("  ·  ".join(filter(None, names))) + "\tPage ")
    foot._p.append(parse_xml(f'<w:fldSimple {_W} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))


def word_of(contents: Contents, progress: Progress = no_progress) -> bytes:
    pages, about = paper_pages(contents, part_of(progress, 0, 0.9)), contents.about
    document: Any = docx.Document()
    _set_styles(document)
    properties = document.core_properties
    properties.title = cells.for_xml(about.get("title") or "Nonparam report")[:255]
    properties.author = cells.for_xml(about.get("author") or f"Nonparam {__version__}")[:255]
    properties.comments = ""
    for setting in document.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")  # or Word opens it as a document of an old version
    for at, page in enumerate(pages):
        _set_up(document.add_section() if at else document.sections[0], page, about.get("title", ""))
        for place, part in enumerate(stoppable(page.parts)):
            if isinstance(part, Paragraph):
                _add_paragraph(document, part.text, _style_of(part.look) if at or place else "Title")
            elif isinstance(part, Rows):
                if part.key or isinstance(page.parts[place - 1], Rows):  # Word joins two tables that touch
                    document.add_paragraph(part.key, "Remark").paragraph_format.keep_with_next = True
                _add_table(document, part)
            else:
                _add_picture(document, part)
        progress(0.9 + 0.1 * (at + 1) / len(pages))
    document.save(content := io.BytesIO())
    return content.getvalue()
