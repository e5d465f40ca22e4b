"""What the user types into a field, read as a value; and a value written back as text."""

from collections.abc import Collection
from typing import Any

from nonparam_core.catalog.model import Kind
from nonparam_core.cells.text import read_text
from nonparam_core.cells.values import cell_from_text, cell_text
from nonparam_core.meaning.times import are_years, can_be_days
from nonparam_core.tables.filters import Filter

BLANK = "(blank)"
"""Stands for an empty cell among the values of a filter."""


def read_number(text: str, kind: Kind) -> Any:
    """A share may be typed as 95%, 95 or 0.95. Text that is no number is passed on, for the analysis to refuse."""
    if kind is Kind.NUMBERS:
        return list(map(cell_from_text, text.replace(";", " ").replace(", ", " ").split())) or None
    value = cell_from_text(text)
    if kind is Kind.FRACTION and isinstance(value, float) and value > 1 and "%" not in text:
        value /= 100
    return float(f"{value:.15g}") if isinstance(value, float) else value


def number_text(value: Any, kind: Kind, *, is_date: bool = False) -> str:
    if is_date and isinstance(value, float) and can_be_days([value]):
        return cell_text(value, "date")
    if isinstance(value, list | tuple):
        return "; ".join(map(cell_text, value))
    return f"{value * 100:.12g}%" if kind is Kind.FRACTION and isinstance(value, float) else cell_text(value)


def read_figure_number(text: str, *, is_date: bool = False) -> float | None:
    """A size, or the end of an axis. On an axis of dates, a year stands for its first day."""
    value = cell_from_text(text)
    if not isinstance(value, float):
        return None
    return read_text(f"{value:.0f}-01-01").value if is_date and are_years([value]) else value


def read_filter(column: str | None, operator: str, text: str, labels: Collection[object]) -> Filter | None:
    """None until it is filled in. Semicolons separate values, unless the whole text is one of the column's labels."""
    text = text.strip()
    values = [text] if text in labels else [part.strip() for part in text.split(";") if part.strip()]
    if column is None or not values:
        return None
    return Filter(column, operator, tuple("" if one == BLANK else one for one in values))


def filter_text(rule: Filter) -> str:
    return "; ".join(value or BLANK for value in rule.values)
