"""The template workbook: an export is pasted on one sheet, and live formulas give its trends on the next."""

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from excel_addin import archive
from excel_addin.calc.oxt import SAVED_PREFIX
from excel_addin.entries import RUN
from nonparam_core.catalog import ANALYSES
from nonparam_core.meaning.times import YEARS
from nonparam_core.methods.trends.mann_kendall import DAYS_A_YEAR
from nonparam_core.requests.series import ADJUSTED, REMARKS

FOR_EXCEL, FOR_CALC = "Nonparam-trends-Excel.xlsx", "Nonparam-trends-Calc.xlsx"
MOST_ROWS, MOST_SERIES = 50_000, 1_000
"""Calc is slow with a whole column where the argument is optional, and an array formula has a fixed size."""
FIRST_ROW = 5

_ANALYSIS = "mann-kendall"
_TABLE, _DATE, _RESULT = (f"Export!${first}$1:${last}${MOST_ROWS + 1}" for first, last in ("AF", "CC", "DD"))
_REQUEST = f'"{_ANALYSIS} --y D --time C --by A B --unit E"&IF(MIN({_DATE})>{YEARS[1]}," --dates C","")'
_DETAILS = f"Details!$A$1:$Z${MOST_SERIES + 1}"
_SLOPE_UNIT = "Slope, unit"
_SHOWN = (
    # The heading, the one in the table of NONPARAM_RUN, the number format, and whether it is a slope.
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
    _head(sheet, 1, dict.fromkeys(("Well", "Substance", "Date", "Result", "Unit", "Qualifier"), 16))
    advice = (
        "Paste your export in columns A to F, in this order, with its headings in row 1.",
        "A non-detect says so in its result, as <0.5, or in the qualifier, as U. Unit and qualifier may be left empty.",
        "Before you paste a newer export, clear these columns with the Delete key. Do not remove them.",
    )
    for row, text in enumerate(advice, start=1):
        sheet.cell(row, 8, text).font = Font("Calibri", 11, i=True)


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


def _find_columns(sheet: Worksheet, headings: list[str]) -> dict[str, str]:
    """The cell that holds the place of each heading. The table has only the columns that some series fills."""
    places = {}
    for row, heading in enumerate(headings, start=MOST_SERIES + 6):
        # Calc finds a text in an add-in's table equal to no other, until it is joined to an empty one.
        found = ArrayFormula(f"B{row}", f'=MATCH(A{row},IFERROR($A$1:$Z$1&"",""),0)')
        sheet[f"A{row}"], sheet[f"B{row}"], places[heading] = heading, found, f"Details!$B${row}"
    return places


def _fill_series(sheet: Worksheet, row: int, places: dict[str, str], grade_title: str) -> None:
    own = row - FIRST_ROW + 2

    def detail(heading: str) -> str:
        return f"INDEX({_DETAILS},{own},{places[heading]})"

    unit, grade = f'{detail(_SLOPE_UNIT)}&""', f'{detail(grade_title)}&""'
    sheet[f"A{row}"], sheet[f"B{row}"] = (f'=IFERROR(Details!{letter}{own}&"","")' for letter in "AB")
    sheet[f"C{row}"] = f'=IFERROR(LEFT({unit},FIND(" per ",{unit})-1),"")'
    sheet[f"D{row}"] = f'=IF(ISERROR(Details!A{own}),"",IF({grade}="","No result",{grade}))'
    for column, (_, heading, number_format, is_slope) in enumerate(_SHOWN, start=5):
        factor = f'*IF(RIGHT({unit},7)="per day",{DAYS_A_YEAR},1)' if is_slope else ""
        cell = sheet.cell(row, column, f'=IFERROR(IF({detail(heading)}&""="","",{detail(heading)}{factor}),"")')
        cell.number_format, cell.alignment = number_format, Alignment("left")
    sheet.cell(row, 5 + len(_SHOWN), f'=IFERROR({detail(REMARKS)}&"","")')


def _fill_trends(sheet: Worksheet, details: Worksheet) -> None:
    last = FIRST_ROW + MOST_SERIES - 1
    overview = ANALYSES[_ANALYSIS].overview
    assert overview
    places = _find_columns(details, [*(one[1] for one in _SHOWN), _SLOPE_UNIT, overview.grade_title, REMARKS])
    sheet["A1"], sheet["A2"], sheet["A3"] = "Trends (Mann-Kendall)", _state(last), overview.caution
    sheet["A1"].font, sheet["A2"].font = Font("Calibri", 14, b=True), _BOLD
    widths = {"Well": 14, "Substance": 18, "Unit": 8, "Class": 20}
    _head(sheet, FIRST_ROW - 1, widths | {one[0]: max(len(one[0]) + 2, 9) for one in _SHOWN} | {"Notes": 60})
    for row in range(FIRST_ROW, last + 1):
        _fill_series(sheet, row, places, overview.grade_title)
    for grade in (grade for grade in overview.grades if grade.tone):
        fill = PatternFill("solid", bgColor=_TONES[grade.tone])
        rule = FormulaRule(formula=[f'D{FIRST_ROW}="{grade.name}"'], fill=fill)  # type: ignore[no-untyped-call]
        sheet.conditional_formatting.add(f"D{FIRST_ROW}:D{last}", rule)


def _workbook(prefix: str) -> bytes:
    book = Workbook()
    book.worksheets[0].title = "Export"
    _fill_export(book.worksheets[0])
    _fill_trends(book.create_sheet("Trends"), book.create_sheet("Details"))
    formula = f"={prefix}{RUN.name}({_TABLE},{_REQUEST})"
    book["Details"]["A1"] = ArrayFormula(f"A1:Z{MOST_SERIES + 2}", formula)
    book["Details"][f"A{MOST_SERIES + 4}"] = f'=IF(ISERROR(A1),{prefix}NONPARAM_WHY(A1),"")'
    return archive.workbook_bytes(book)


def workbooks() -> dict[str, bytes]:
    return {FOR_EXCEL: _workbook(""), FOR_CALC: _workbook(SAVED_PREFIX)}
