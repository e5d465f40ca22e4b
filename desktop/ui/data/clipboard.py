"""Cells on the clipboard: as text with tabs, as spreadsheets write them, and as a formatted table."""

import csv
import html
import io
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QLocale, QMimeData, QStringListModel
from PySide6.QtWidgets import QApplication

from desktop.files.guarding import guarded
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Style, Value
from nonparam_core.cells.values import cell_text
from nonparam_core.errors import InputError

_AS_TYPED = "application/x-nonparam-cells"
"""The same cells for Nonparam itself, which computes nothing and so needs no text guarded."""

_RULE = "0.75pt solid #000000"


class Copied(NamedTuple):
    for_others: str
    as_typed: str


class Shown(NamedTuple):
    """A cell of a result's table."""

    text: str
    is_number: bool = False
    colour: str = ""


def system_decimal() -> str:
    """The decimal sign with which a spreadsheet writes to the clipboard, and reads from it."""
    return QLocale.system().decimalPoint()


def _joined(lines: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(lines)
    return text.getvalue()


def joined_cells(lines: Iterable[Iterable[Any]]) -> Copied:
    """Data, with every digit."""
    decimal = system_decimal()
    texts = [[one if isinstance(one, str) else cell_text(one).replace(".", decimal) for one in line] for line in lines]
    return Copied(_joined(map(guarded, line) for line in texts), _joined(texts))


def _empty_content() -> QMimeData:
    """Made by Qt itself: one made in Python outlives the interpreter on the clipboard, and crashes it as it ends."""
    model = QStringListModel([""])
    content = model.mimeData([model.index(0)])
    content.clear()
    return content


def put_cells(cells: Copied, formatted: str = "") -> None:
    content = _empty_content()
    content.setText(cells.for_others)
    if cells.as_typed != cells.for_others:
        content.setData(_AS_TYPED, cells.as_typed.encode(errors="replace"))
    if formatted:
        content.setHtml(formatted)
    QApplication.clipboard().setMimeData(content)


def pasted_text() -> str:
    content = QApplication.clipboard().mimeData()
    if content is not None and content.hasFormat(_AS_TYPED):
        return bytes(content.data(_AS_TYPED).data()).decode(errors="replace")
    return QApplication.clipboard().text()


def as_shown(value: Value, style: Style, digits: int = 4) -> Shown:
    """Rounded as on the screen, but without the commas between thousands, which some spreadsheets read as decimals."""
    if value is None or isinstance(value, str):
        return Shown(value or "")
    return Shown(words.shown(value, style, digits).replace(",", "").replace(".", system_decimal()), is_number=True)


def _html_cell(cell: Shown, *, is_heading: bool, is_last: bool, is_right: bool) -> str:
    css = [f"text-align:{'right' if is_right else 'left'}", "padding:2pt 6pt"]
    css += [f"border-top:{_RULE}"] if is_heading else []
    css += [f"border-bottom:{_RULE}"] if is_heading or is_last else []
    css += [f"background:{cell.colour}"] if cell.colour else []
    # Excel's and Calc's ways to mark a cell as text, so that =2+3 or 1-2 stays what it is.
    css += [] if cell.is_number else ["mso-number-format:'\\@'"]
    marks, tag = "" if cell.is_number else ' sdnum="1033;0;@"', "th" if is_heading else "td"
    return f'<{tag} style="{";".join(css)}"{marks}>{html.escape(cell.text)}</{tag}>'


def copy_table(headings: Sequence[str], rows: Sequence[Sequence[Shown]]) -> None:
    """With the three rules of a table in a journal. Word and Excel take the formatted one."""
    lines = [[Shown(heading) for heading in headings], *rows]
    right = [any(row[at].is_number for row in rows) for at in range(len(headings))]
    head, *body = (
        "".join(
            _html_cell(cell, is_heading=down == 0, is_last=down == len(rows), is_right=is_right)
            for cell, is_right in zip(line, right, strict=True)
        )
        for down, line in enumerate(lines)
    )
    formatted = (
        '<html><head><meta charset="utf-8"></head><body><table style="border-collapse:collapse">'
        f"<thead><tr>{head}</tr></thead><tbody>{''.join(f'<tr>{line}</tr>' for line in body)}</tbody>"
        "</table></body></html>"
    )
    put_cells(joined_cells([cell.text for cell in line] for line in lines), formatted)


def split_cells(text: str) -> list[list[str]]:
    """Every line stays a row, empty ones too, so that nothing shifts."""
    try:
        lines = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:  # a quote that belongs to the text, as in 5" pipe
        lines = [line.split("\t") for line in text.splitlines()]
    if not lines:
        raise InputError("There are no cells on the clipboard. Copy some in your spreadsheet first.")
    width = max(1, *map(len, lines))
    return [line + [""] * (width - len(line)) for line in lines]
