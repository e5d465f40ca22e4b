"""A nomogram's table as text and as a workbook. An empty cell means that there is no such value."""

import csv
import io

from nonparam_core.requests.outcome import Listed


def as_text(table: Listed, separator: str = ",") -> str:
    text = io.StringIO()
    rows = [[f"{cell:.15g}" if isinstance(cell, float) else cell for cell in row] for row in table.rows]
    csv.writer(text, delimiter=separator).writerows([[heading for heading, _ in table.columns], *rows])
    return text.getvalue()


def _as_csv(table: Listed) -> bytes:
    text = as_text(table)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel knows UTF-8 only by its mark


def _as_workbook(table: Listed) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font
    from openpyxl.utils import get_column_letter

    book, content = Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Critical values", "B3"
    for row in ([table.title], [heading for heading, _ in table.columns], *table.rows):
        sheet.append(list(row))
    for cell in (*sheet[2], *sheet["A"]):
        cell.font = Font(bold=True)
    for place, cell in enumerate(sheet[2], 1):
        cell.alignment = Alignment(horizontal="right")
        sheet.column_dimensions[get_column_letter(place)].width = len(str(cell.value)) + 3
    book.save(content)
    return content.getvalue()


WRITERS = {".csv": _as_csv, ".xlsx": _as_workbook}
