"""Formulas that notice a change in the data. They need no add-in, so they also work where a workbook is handed on.

Each cell adds a sine of its content and its place to a sum, and the sums are compared with those at the time of
writing. A number counts by its logarithm, so that a change in its ninth digit shows at any size, and nothing depends
on how a locale writes it. Excel takes an array formula of at most 255 characters, hence a sum for each column of text.
"""

from desktop.in_workbook.snapshot import Selection
from nonparam_core.cells.table import column_letter

DATA, TABLE, EDGE, RESULT = "Nonparam_data", "Nonparam_table", "Nonparam_edge", "Nonparam_result"
"""The names on a result's sheet: the selection, what NONPARAM_RUN reads, the last row with the next, and the page."""
_DOWN, _ACROSS = f"ROW({DATA})-MIN(ROW({DATA}))", f"COLUMN({DATA})-MIN(COLUMN({DATA}))"
_MOST_LETTERS, _MOST_IN_ALL, _MOST_COLUMNS = 64, 2_000_000, 200
_ROUNDING = "0.00001"


def sums(data: Selection, *, heeds_hidden_rows: bool) -> list[str]:
    """The first counts the cells just below the data."""
    content = f"IF(ISNUMBER({DATA}),LN(ABS({DATA})+1E-300)*100000+SIGN({DATA}),LEN({DATA}))"
    found = [
        f"=COUNTA({EDGE})-COUNTA(INDEX({EDGE},1,0))",
        f"=SUM(IFERROR(SIN({content}+{_DOWN}+({_ACROSS})/7),2))",
        *_of_texts(data),
    ]
    return [*found, f"=SUBTOTAL(103,{DATA})"] if heeds_hidden_rows else found


def _of_texts(data: Selection) -> list[str]:
    """In a very long table only the first letters count, as the sums are found again after every edit."""
    rows = data.values[: data.height]
    lengths = (max(len(cell) if isinstance(cell, str) else 0 for cell in column) for column in zip(*rows, strict=True))
    longest = [(at, length) for at, length in enumerate(lengths, 1) if length][:_MOST_COLUMNS]
    found = []
    for at, length in longest:
        count = min(length, _MOST_LETTERS, max(_MOST_IN_ALL // (len(rows) * len(longest)), 2))
        column, places = f"INDEX({DATA},0,{at})", f"COLUMN($A$1:${column_letter(count - 1)}$1)"
        letters = f'UNICODE(MID({column}&REPT(" ",{count}),{places},1))'
        found.append(f"=SUM(IFERROR(ISTEXT({column})*SIN({letters}*SQRT({places}+1)+{_DOWN}),0))")
    return found


def state(now_row: int, kept_row: int, count: int) -> str:
    """1 for the same data, 2 for changed data, and 3 when rows were added below. The rows hold `count` sums."""
    now, kept = (f"$A${row}:${column_letter(count - 1)}${row}" for row in (now_row, kept_row))
    return f"=IFERROR(IF($A${now_row}>$A${kept_row},3,IF(MAX(ABS({now}-{kept}))>{_ROUNDING},2,1)),2)"
