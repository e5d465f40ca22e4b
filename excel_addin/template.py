"""The template workbook: an export is pasted on one sheet, and live formulas give its trends on the next."""

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from excel_addin import archive
from excel_addin.calc.oxt import SAVED_PREFIX
from excel_addin.calls import call
from excel_addin.entries import BY
from nonparam_core.catalog import ANALYSES, FUNCTIONS
from nonparam_core.catalog.derive import NO_NOTES, NOTES
from nonparam_core.requests.series import ADJUSTED

FOR_EXCEL, FOR_CALC = "Nonparam-trends-Excel.xlsx", "Nonparam-trends-Calc.xlsx"
MOST_ROWS, MOST_SERIES = 50_000, 1_000
"""Calc is slow with a whole column where the argument is optional, and an array formula has a fixed size."""
FIRST_ROW = 5
MIXED_UNITS = "Mixed units"

_FUNCTION = "MANN_KENDALL_TEST"
_WELL, _SUBSTANCE, _DATE, _RESULT, _UNIT = (f"Export!${letter}$1:${letter}${MOST_ROWS + 1}" for letter in "ABCDE")
_DAYS = "$N$2"
_SHOWN = (
    # The heading, the label in the function's table, the number format, and whether it is a slope.
    ("n", "n", "0", False),
    ("Detected", "Share detected", "0%", False),
    ("Latest", "Latest value", "General", False),
    ("S", "S", "0", False),
    ("p", "p-value", "0.0000", False),
    ("Adjusted p", ADJUSTED, "0.0000", False),
    ("Slope per year", "Slope", "0.0###", True),
    ("95% low", "Slope, low", "0.0###", True),
    ("95% high", "Slope, high", "0.0###", True),
)
_TONES = {-2: "A9D3F0", -1: "D9ECF9", 1: "FCE3CF", 2: "F5B98A"}
_BOLD, _BAND = Font("Calibri", 11, b=True), PatternFill("solid", fgColor="DDE6F0")


def _head(sheet: Worksheet, row: int, widths: dict[str, int]) -> None:
    for column, (heading, width) in enumerate(widths.items(), start=1):
        cell = sheet.cell(row, column, heading)
        cell.font, cell.fill, cell.alignment = _BOLD, _BAND, Alignment("left")
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.freeze_panes = f"A{row + 1}"


def _fill_export(sheet: Worksheet) -> None:
    _head(sheet, 1, dict.fromkeys(("Well", "Substance", "Date", "Result", "Unit"), 16))
    advice = (
        "Paste your export in columns A to E, in this order, with its headings in row 1.",
        "A non-detect must say so in its result, as <0.5 or ND<0.5. The unit may be left empty.",
        "Before you paste a newer export, clear these columns with the Delete key. Do not remove them.",
    )
    for row, text in enumerate(advice, start=1):
        sheet.cell(row, 8, text).font = Font("Calibri", 11, i=True)


def _labels() -> list[str]:
    """The headings that the formula spills, whatever the data."""
    answer = call(BY.name, [_FUNCTION, [["A", "B"]] * 2, [[1.0], [2.0]]])
    assert isinstance(answer, list)
    return list(map(str, answer[0]))


def _state(last: int) -> str:
    """The first thing that is wrong, or else the number of series."""
    cases = (
        (f"COUNTA({_RESULT})<2", '"Paste your export on the sheet Export."'),
        ("ISERROR(Details!A1)", f'IFERROR(Details!A{MOST_SERIES + 4},"The Nonparam add-in is not loaded.")'),
        (
            f"COUNTA(Export!$D:$D)>COUNTA({_RESULT})",
            f'"Rows are left out: this holds {MOST_ROWS:,}. Use the Nonparam app."',
        ),
        (
            f"NOT(ISERROR(Details!A{MOST_SERIES + 2}))",
            f'"Series are left out: this holds {MOST_SERIES:,}. Use the Nonparam app."',
        ),
    )
    counted = f'SUMPRODUCT(--(D{FIRST_ROW}:D{last}<>""))&" series."'
    return "=" + "".join(f"IF({test},{text}," for test, text in cases) + counted + ")" * len(cases)


def _fill_series(sheet: Worksheet, row: int, labels: list[str]) -> None:
    def detail(label: str) -> str:
        return f"Details!{get_column_letter(labels.index(label) + 1)}{row - FIRST_ROW + 2}"

    well, substance = (f"Details!{letter}{row - FIRST_ROW + 2}" for letter in "AB")
    members = f'(TRIM({_WELL})=A{row})*(TRIM({_SUBSTANCE})=B{row})*({_UNIT}<>"")'
    # A formula converts no units, so a series that has several gets no numbers.
    first = f'IFERROR(INDEX({_UNIT},MATCH(1,{members},0)),"")'
    sheet[f"A{row}"], sheet[f"B{row}"] = (f'=IFERROR({cell}&"","")' for cell in (well, substance))
    sheet[f"C{row}"] = ArrayFormula(f"C{row}", f'=IF(ISERROR({well}),"",{first})')
    is_mixed = f"SUMPRODUCT({members}*({_UNIT}<>C{row}))>0"
    sheet[f"D{row}"] = (
        f'=IF(ISERROR({well}),"",IF({is_mixed},"{MIXED_UNITS}",IFERROR(Classes!C{row - FIRST_ROW + 2}&"","No result")))'
    )
    for column, (_, label, number_format, is_slope) in enumerate(_SHOWN, start=5):
        value = detail(label) + f"*{_DAYS}" * is_slope
        cell = sheet.cell(row, column, f'=IF(D{row}="{MIXED_UNITS}","",IFERROR({value},""))')
        cell.number_format, cell.alignment = number_format, Alignment("left")
    advice, notes = "Convert them to one, or use the Nonparam app, which does.", detail(NOTES)
    sheet.cell(
        row,
        5 + len(_SHOWN),
        f'=IF(D{row}="{MIXED_UNITS}","{advice}",IFERROR(IF({notes}&""="{NO_NOTES}","",{notes}),""))',
    )


def _fill_trends(sheet: Worksheet, labels: list[str]) -> None:
    last = FIRST_ROW + MOST_SERIES - 1
    (overview,) = (one.overview for one in ANALYSES.values() if FUNCTIONS[_FUNCTION] in one.functions)
    assert overview
    sheet["A1"], sheet["A2"], sheet["A3"] = "Trends (Mann-Kendall)", _state(last), overview.caution
    sheet["A1"].font, sheet["A2"].font = Font("Calibri", 14, b=True), _BOLD
    sheet["N1"], sheet["N2"] = "Units of time in a year", f"=IF(AND(COUNT({_DATE})>0,MAX({_DATE})<3000),1,365.25)"
    sheet["N2"].alignment = Alignment("left")
    widths = {"Well": 14, "Substance": 18, "Unit": 8, "Class": 20}
    _head(sheet, FIRST_ROW - 1, widths | {one[0]: max(len(one[0]) + 2, 9) for one in _SHOWN} | {"Notes": 60})
    for row in range(FIRST_ROW, last + 1):
        _fill_series(sheet, row, labels)
    for grade in (grade for grade in overview.grades if grade.tone):
        fill = PatternFill("solid", bgColor=_TONES[grade.tone])
        rule = FormulaRule(formula=[f'D{FIRST_ROW}="{grade.name}"'], fill=fill)  # type: ignore[no-untyped-call]
        sheet.conditional_formatting.add(f"D{FIRST_ROW}:D{last}", rule)


def _workbook(prefix: str) -> bytes:
    book, labels = Workbook(), _labels()
    book.worksheets[0].title = "Export"
    _fill_export(book.worksheets[0])
    _fill_trends(book.create_sheet("Trends"), labels)
    ranges = f"Export!$A$1:$B${MOST_ROWS + 1},{_RESULT},{_DATE}"
    # A series that is too short, or has nothing detected, has a class but no test.
    for title, function, width in (("Details", _FUNCTION, len(labels)), ("Classes", "TREND_CLASS", 3)):
        cells = f"A1:{get_column_letter(width)}{MOST_SERIES + 2}"
        book.create_sheet(title)["A1"] = ArrayFormula(cells, f'={prefix}{BY.name}("{function}",{ranges})')
    book["Details"][f"A{MOST_SERIES + 4}"] = f'=IF(ISERROR(A1),{prefix}NONPARAM_WHY(A1),"")'
    return archive.workbook_bytes(book)


def workbooks() -> dict[str, bytes]:
    return {FOR_EXCEL: _workbook(""), FOR_CALC: _workbook(SAVED_PREFIX)}
