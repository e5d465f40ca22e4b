"""A result's numbers as people read them: in one unit, and an interval on one line where a worksheet has four rows."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from nonparam_core.catalog import words
from nonparam_core.catalog.model import Style
from nonparam_core.catalog.rows import Row
from nonparam_core.methods.common.results import Result, TestResult

_ROWS_OF_AN_INTERVAL = 4


class ResultLine(NamedTuple):
    name: str
    text: str
    is_number: bool = True
    basis: str = ""
    """Whether a p-value or a confidence is exact."""

    rows: tuple[Row, ...] = ()
    """What it was made from."""

    @property
    def is_exact(self) -> bool:
        return self.basis == "exact"


def in_unit(row: Row) -> float | str | None:
    """A row's value in the unit that people read it in."""
    return row.value * row.unit.factor if isinstance(row.value, float) and row.unit.factor != 1 else row.value


def _with_unit(text: str, row: Row) -> str:
    return f"{text} {row.unit.text}".rstrip()


def _interval(name: str, digits: int, low: Row, high: Row, confidence: Row, basis: Row) -> ResultLine:
    rows = (low, high, confidence, basis)
    if confidence.value is None:
        return ResultLine(f"{name}, interval", words.NOT_AVAILABLE, is_number=False, rows=rows)
    start, end, level = (words.shown(in_unit(row), row.style, digits) for row in (low, high, confidence))
    span = f"at most {end}" if low.value is None else f"at least {start}" if high.value is None else f"{start} to {end}"
    if basis.value == "at least":
        return ResultLine(f"{name}, ≥ {level} interval", _with_unit(span, low), rows=rows)
    kind = "exact" if basis.value == "exact" else "approximate"
    return ResultLine(f"{name}, {level} interval", _with_unit(span, low), basis=kind, rows=rows)


def lines_of(every: Sequence[Row], result: Result, *, digits: int = 6) -> Iterator[ResultLine]:
    for interval, group in groupby((row for row in every if row.for_people), lambda row: row.interval):
        rows = list(group)
        if interval and len(rows) == _ROWS_OF_AN_INTERVAL:
            yield _interval(interval, digits, *rows)
            continue
        for row in rows:
            basis = result.p.basis if row is every[0] and isinstance(result, TestResult) else ""
            is_number = row.style is not Style.TEXT and isinstance(row.value, int | float)
            text = words.shown(in_unit(row), row.style, digits)
            text = _with_unit(text, row) if is_number else text
            if basis and isinstance(result, TestResult) and not result.p.is_textbook:
                text = words.p_text(result.p, 1 - result.confidence)
            yield ResultLine(row.label, text, is_number, basis, (row,))
