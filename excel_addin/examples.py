"""The example workbook. It is also a self-test: each formula stands beside its expected value."""

from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from excel_addin import archive
from excel_addin.calc.oxt import SAVED_PREFIX
from excel_addin.calls import call
from excel_addin.example_calls import BY_EXAMPLE, RUN_EXAMPLE, TOLERANCE, as_typed, example_arguments, example_values
from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Family, Function, Picked

FOR_EXCEL, FOR_CALC = "Nonparam-examples-Excel.xlsx", "Nonparam-examples-Calc.xlsx"
PASSED = "All formulas give their expected values."
_FAILED = "Formulas that do not give their expected values: "
_FAULTS = (
    ("TOLERANCE_N(95,0.95)", "ERROR.TYPE({})=3", "#VALUE!"),
    ("KENDALL_TAU(L4:L6,M4:M6)", "ERROR.TYPE({})=6", "#NUM!"),
    ("KENDALL_TAU(L4:L6,M4:M5)", "ISNA({})", "#N/A"),
)
_FIRST_ROW, _FIRST_DATA_COLUMN = 4, 12
_WIDTH = 13
"""Of the columns between the formulas and the data. Tables fill them, and descriptions run on over several."""
_TITLE, _BOLD, _ITALIC = Font("Calibri", 14, b=True), Font("Calibri", 11, b=True), Font("Calibri", 11, i=True)
_LINK = Font("Calibri", 11, u="single", color="1F5FA8")
_LEFT, _WRAPPED = Alignment("left", "top"), Alignment("left", "top", wrap_text=True)


def _put(sheet: Worksheet, row: int, values: Sequence[float | str]) -> None:
    for column, value in enumerate(values, start=1):
        sheet.cell(row, column, value).alignment = _LEFT


def _headings(sheet: Worksheet, row: int, texts: Sequence[str], *, left: int = 1, right: int = 0) -> None:
    """A band of colour from `left` to `right`, or to the last text."""
    for column in range(left, max(left + len(texts), right + 1)):
        cell = sheet.cell(row, column, texts[column - left] if column - left < len(texts) else None)
        cell.font, cell.fill = _BOLD, PatternFill("solid", fgColor="DDE6F0")


def _begin(sheet: Worksheet, title: str, headings: Sequence[str], data_column: int) -> None:
    widths = (58, *[_WIDTH] * (data_column - 3), 5)
    sheet.sheet_view.showGridLines = False
    sheet.cell(1, 1, title).font = _TITLE
    _headings(sheet, _FIRST_ROW - 1, headings, right=len(widths) - 1)
    for column, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def _data_column(sheet: Worksheet, column: int, name: str, values: Sequence[float | str], width: int = 0) -> None:
    _headings(sheet, _FIRST_ROW - 1, [name], left=column)
    for row, value in enumerate(values, start=_FIRST_ROW):
        sheet.cell(row, column, value).alignment = _LEFT
    sheet.column_dimensions[get_column_letter(column)].width = max(len(name) + 4, width, 10)


def _number_format(value: float | str) -> str:
    """About six digits."""
    if isinstance(value, str) or value == round(value):
        return "General"
    return "0.000E+00" if abs(value) < 1e-4 else "0.0#####" if abs(value) < 1 else "0.0###"


def _colour_verdicts(sheet: Worksheet, cells: str, good: str) -> None:
    first = cells.partition(":")[0]
    for test, colour in (("=", "1B7F3B"), ("<>", "C00000")):
        rule = FormulaRule(formula=[f'{first}{test}"{good}"'], font=Font(bold=True, color=colour))  # type: ignore[no-untyped-call]
        sheet.conditional_formatting.add(cells, rule)


class _FamilySheet:
    """Formulas on the left, whole tables below them, and the data on the right."""

    def __init__(self, sheet: Worksheet, prefix: str, functions: Sequence[Function]) -> None:
        self.sheet, self.prefix, self.functions = sheet, prefix, functions
        further_tests = [function for function in functions if function.name.endswith("_TEST")][1:]
        shown = [function for function in functions if function.expected_at and function not in further_tests]
        answers = [(function, call(function.name, example_arguments(function))) for function in shown]
        self.tables = [(function, answer) for function, answer in answers if isinstance(answer, list)]
        self.data_column = max([_FIRST_DATA_COLUMN, *(len(answer[0]) + 2 for _, answer in self.tables)])
        self.columns: list[tuple[str, str]] = []
        """The dataset and the name of each data column so far."""

    def _place(self, picked: Picked) -> str:
        """The address of the data, which are written unless these columns already stand side by side."""
        wanted = [(picked.dataset.title, name) for name in picked.names]
        runs = (at for at in range(len(self.columns)) if self.columns[at : at + len(wanted)] == wanted)
        start = next(runs, len(self.columns))
        if start == len(self.columns):
            self._write(picked)
        left, right = (get_column_letter(self.data_column + start + step) for step in (0, len(wanted) - 1))
        height = max(len(picked.dataset.columns[name]) for name in picked.names)
        return f"{left}{_FIRST_ROW - 1}:{right}{_FIRST_ROW - 1 + height}"

    def _write(self, picked: Picked) -> None:
        title, columns = picked.dataset.title, picked.dataset.columns
        for name in picked.names:
            column = self.data_column + len(self.columns)
            if not self.columns or self.columns[-1][0] != title:
                self.sheet.cell(_FIRST_ROW - 2, column, title).font = _ITALIC
            _data_column(self.sheet, column, name, columns[name], len(title) // min(len(columns), 3) + 2)
            self.columns.append((title, name))

    def _call(self, function: Function) -> str:
        texts = (self._place(one) if isinstance(one, Picked) else as_typed(one) for one in example_values(function))
        return f"{function.name}({','.join(texts)})"

    def _check(self, row: int, function: Function) -> None:
        shown = self._call(function)
        formula = self.prefix + shown
        if function.expected_at is not None:
            down, across = function.expected_at
            shown, formula = (f"INDEX({text},{down + 1},{across + 1})" for text in (shown, formula))
        verdict = f'=IF(ISNUMBER(B{row}),IF(ABS(B{row}-C{row})<={TOLERANCE}*ABS(C{row}),"ok","WRONG"),"WRONG")'
        if isinstance(function.expected, str):
            verdict = f'=IF(ISTEXT(B{row}),IF(EXACT(B{row}&"",C{row}),"ok","WRONG"),"WRONG")'
        _put(self.sheet, row, (shown, f"={formula}", function.expected, verdict, function.summary))
        for column in "BC":
            self.sheet[f"{column}{row}"].number_format = _number_format(function.expected)

    def _whole_table(self, top: int, function: Function, answer: Sequence[Sequence[float | str]]) -> int:
        """As an array formula, which every version of both hosts can show. Returns its last row."""
        width = len(answer[0])
        _headings(self.sheet, top, [self._call(function)], right=width)
        self.sheet.cell(top + 1, 1, function.summary).font = _ITALIC
        cells = f"A{top + 2}:{get_column_letter(width)}{top + 1 + len(answer)}"
        self.sheet[f"A{top + 2}"] = ArrayFormula(cells, f"={self.prefix}{self._call(function)}")
        for line, values in zip(self.sheet[cells], answer, strict=True):
            for cell, value in zip(line, values, strict=True):
                cell.alignment, cell.number_format = _LEFT, _number_format(value)
                if isinstance(value, str) and len(value) > _WIDTH and 1 < cell.column < width:
                    cell.alignment, self.sheet.row_dimensions[cell.row].height = _WRAPPED, 30
        return top + 1 + len(answer)

    def fill(self) -> None:
        functions = self.functions
        _begin(self.sheet, self.sheet.title, ("Formula", "Result", "Expected", "Check", "Gives"), self.data_column)
        for row, function in enumerate(functions, start=_FIRST_ROW):
            self._check(row, function)
        row = _FIRST_ROW + len(functions)
        _colour_verdicts(self.sheet, f"D{_FIRST_ROW}:D{row - 1}", "ok")
        given = (value for function in functions for value in function.example.values())
        for title, credit in {
            one.dataset.title: one.dataset.credit for one in given if isinstance(one, Picked)
        }.items():
            row += 1
            self.sheet.cell(row, 1, f"Data on the right: {title}. {credit}.").font = _ITALIC
        for function, answer in self.tables:
            row = self._whole_table(row + 2, function, answer)


def _fill_errors(sheet: Worksheet, prefix: str) -> int:
    """Formulas that must fail, each with the reason beside it."""
    _begin(sheet, "Errors", ("Formula", "Result", "Expected", "Check", "NONPARAM_WHY"), _FIRST_DATA_COLUMN)
    _data_column(sheet, _FIRST_DATA_COLUMN, "x", (1, 2, 3))
    _data_column(sheet, _FIRST_DATA_COLUMN + 1, "Constant", (5, 5, 5))
    for row, (formula, test, error) in enumerate(_FAULTS, start=_FIRST_ROW):
        verdict = f'=IF(IFERROR({test.format(f"B{row}")},FALSE),"ok","WRONG")'
        _put(sheet, row, (formula, f"={prefix}{formula}", f"{error} ", verdict, f"={prefix}NONPARAM_WHY(B{row})"))
    _colour_verdicts(sheet, f"D{_FIRST_ROW}:D{_FIRST_ROW + len(_FAULTS) - 1}", "ok")
    return len(_FAULTS)


def _fill_start(sheet: Worksheet, counts: dict[str, int], prefix: str) -> None:
    _begin(sheet, "Nonparam: examples and self-test", ("Sheet", "Formulas", "As expected"), 5)
    for row, (title, count) in enumerate(counts.items(), start=_FIRST_ROW):
        _put(sheet, row, (title, count, f"=COUNTIF('{title}'!D{_FIRST_ROW}:D{_FIRST_ROW + count - 1},\"ok\")"))
        sheet[f"A{row}"].hyperlink, sheet[f"A{row}"].font = Hyperlink(f"A{row}", location=f"'{title}'!A1"), _LINK
    last = _FIRST_ROW + len(counts) - 1
    total, right = (f"SUM({column}{_FIRST_ROW}:{column}{last})" for column in "BC")
    sheet["A2"] = f'=IF({right}={total},"{PASSED}","{_FAILED}"&({total}-{right})&".")'
    _colour_verdicts(sheet, "A2", PASSED)
    _put(sheet, last + 2, ("Version of the add-in", f"={prefix}NONPARAM_VERSION()"))
    sheet.cell(last + 4, 1, "The expected values come from the papers, from enumeration or from other programs.")
    sheet.cell(last + 5, 1, 'If the formulas show #NAME?, the add-in is not loaded: run "nonparam addin doctor".')


def _workbook(prefix: str) -> bytes:
    """`prefix` is what the host wants before a function's name in a file."""
    book = Workbook()
    book.worksheets[0].title = "Start"
    counts = {}
    for family in Family:
        functions = [f for analysis in ANALYSES.values() if analysis.family is family for f in analysis.functions]
        functions += [BY_EXAMPLE, RUN_EXAMPLE] if family is Family.LINES else []
        if functions:
            _FamilySheet(book.create_sheet(family.value), prefix, functions).fill()
            counts[family.value] = len(functions)
    counts["Errors"] = _fill_errors(book.create_sheet("Errors"), prefix)
    _fill_start(book.worksheets[0], counts, prefix)
    return archive.workbook_bytes(book)


def workbooks() -> dict[str, bytes]:
    """By file name. Each host needs its own, as neither reads the other's way of naming a function in a file."""
    return {FOR_EXCEL: _workbook(""), FOR_CALC: _workbook(SAVED_PREFIX)}
