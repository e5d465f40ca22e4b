"""Text that is no number or date by itself, but is one in a column full of its like."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from nonparam_core.cells.dates import first_of_split_year, full_year, middle_of_partial_date, month_start
from nonparam_core.cells.numerals import CURRENCY, LOWERED, tidy, unmistakable
from nonparam_core.cells.shapes import ACCOUNTING_DASH, RAISED
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import Meaning, read_text, without_flag, without_unit
from nonparam_core.cells.units import is_unit
from nonparam_core.cells.values import cell_text
from nonparam_core.meaning.times import are_years


class Form(NamedTuple):
    pattern: re.Pattern[str]
    plain: str
    """The template of the number."""
    how: str


_FORMS = (
    Form(re.compile(r"'(.+)|=\"(.+)\""), r"\1\2", ""),
    Form(re.compile(rf"({CURRENCY})? ?\(([^-()]+)\)"), r"-\2", "as negative"),
    Form(re.compile(r"([^-]*\d) ?-"), r"-\1", "as negative"),
)
_SHORT_MONTH = re.compile(r"([^\W\d_]{3,10})\.?[- ]'?([0-9]{2})")


@dataclass
class Understood:
    values: dict[str, float | str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    are_dates: bool = False
    unit: str = ""

    def beside(self, other: "Understood") -> "Understood":
        return replace(other, values=other.values | self.values, warnings=other.warnings + self.warnings)


def in_context(
    name: str, texts: Sequence[str], decimal: str | None, numbers: Sequence[float], *, among_dates: bool
) -> Understood:
    """Read what can be read of a column's leftover `texts`, given the `numbers` that it has beside them."""

    def number(text: str) -> float | None:
        reading = read_text(text, decimal)
        return reading.value if reading.meaning is Meaning.NUMBER and not reading.is_date else None

    with_digits = [text for text in texts if any(map(str.isdigit, text))]
    if among_dates and (partial := _partial_dates(name, with_digits)):
        return partial
    if 2 * len(with_digits) > len(texts) and not any(numbers):
        whole_column = _months(name, with_digits) or _amounts(name, with_digits, number)
        if whole_column:
            return whole_column
    found = _raised(name, with_digits, number, len(numbers))
    flagged = {text: value for text in with_digits if (value := number(without_flag(tidy(text)) or "")) is not None}
    flagged |= _estimated(with_digits, number, numbers)
    if flagged:
        found.values.update(flagged)
        found.notes.append(f'In {name}, a value such as "{next(iter(flagged)).strip()}" was read without its flag.')
    has_minus = any(value < 0 for value in numbers)  # then brackets mean something else
    for pattern, plain, how in _FORMS[:1] if has_minus else _FORMS:
        matches = {text: match for text in with_digits if (match := pattern.fullmatch(tidy(text)))}
        values = {text: value for text, match in matches.items() if (value := number(match.expand(plain))) is not None}
        found.values.update(values)
        if values and how:
            found.notes.append(f'In {name}, a value such as "{next(iter(values)).strip()}" was read {how}.')
    return found


def _estimated(
    texts: Sequence[str], number: Callable[[str], float | None], numbers: Sequence[float]
) -> dict[str, float]:
    """The USGS writes E before an estimate, as in E.24. Among whole numbers alone, E2 may as well be a name."""
    found = {text: value for text in texts if text.startswith("E") and (value := number(text[1:])) is not None}
    are_measured = len(found) < len(numbers) and any(value % 1 for value in numbers) if found else False
    return {text: value for text, value in found.items() if text[1] not in "+-"} if are_measured else {}


def _raised(name: str, texts: Sequence[str], number: Callable[[str], float | None], others: int) -> Understood:
    """Raised digits are a power on a 10, or on the one base of a whole column. Elsewhere they mark a footnote."""
    matches = {text: match for text in texts if (match := RAISED.fullmatch(tidy(text)))}
    bases = {text: match[1].lstrip("<>≤≥ ") for text, match in matches.items()}
    usual = len(matches) > max(others, 1) and set(bases.values()) in ({"10"}, {"2"})
    has_footnotes = not usual and any(base != "10" for base in bases.values())
    found, examples = Understood(), dict[bool, str]()
    for text, match in matches.items():
        exponent, sign = match[2].translate(LOWERED), match[1].removesuffix(bases[text])
        is_power = (usual or bases[text] == "10") and re.fullmatch(r"[-+]?\d\d?", exponent) is not None
        is_power = is_power and not (has_footnotes and exponent in "123")
        value = float(Fraction(bases[text]) ** int(exponent)) if is_power else number(bases[text])
        if value is not None:
            found.values[text] = f"{sign}{unmistakable(value)}" if sign else value
            examples.setdefault(is_power, f'"{text.strip()}" was read as {sign}{cell_text(value)}')
    for is_power, example in examples.items():
        told = f"In {name}, {example}, with the raised digits as {'a power' if is_power else 'the mark of a footnote'}."
        (found.notes if usual else found.warnings).append(told)
    return found


def accounting_zeros(column: Column, texts: Sequence[str]) -> Understood:
    """Excel's accounting formats save 0 as a dash, and pad each number with one space."""
    dashes = [text for text in texts if ACCOUNTING_DASH.fullmatch(text)]
    if not dashes:
        return Understood()
    amounts = [cell for cell in column.cells[:2000] if isinstance(cell, str) and any(map(str.isdigit, cell))]
    are_padded = all(re.search(r"\S\s$|\)\s?$", amount) for amount in amounts)
    zeros = [dash for dash in dashes if dash.strip() != "-" or (are_padded and len(dash.lstrip()) > 2)]
    if not (zeros and amounts):
        return Understood()
    warning = (
        f'In {column.name}, "{" ".join(zeros[0].split())}" was read as 0, which is what the dash of an accounting '
        "format means. If it stands for a missing value, declare it as such."
    )
    return Understood(dict.fromkeys(zeros, 0.0), warnings=[warning])


def are_months_among_years(texts: Sequence[str], numbers: Sequence[float]) -> bool:
    """As in a record of old floods, with "1948-06" beside 1952. "2009-10" may be a season instead."""
    return are_years(numbers) and any(month_start(text) and not first_of_split_year(text) for text in map(tidy, texts))


def _partial_dates(name: str, texts: Sequence[str]) -> Understood | None:
    days = {text: float(day) for text in texts if (day := middle_of_partial_date(tidy(text))) is not None}
    if not days:
        return None
    note = (
        f'In {name}, a date without its day, such as "{next(iter(days))}", counts as the middle of its month or year.'
    )
    return Understood(dict(days), [note], are_dates=True)


def _months(name: str, texts: Sequence[str]) -> Understood | None:
    days: dict[str, float | str] = {}
    short = [_SHORT_MONTH.fullmatch(tidy(text)) for text in texts]
    # "Jan-24" may be a day, but not where the months change and the number stays.
    steps = [one[2] == other[2] for one, other in pairwise(short) if one and other]
    has_years = 2 * sum(steps) > len(steps)
    for text, match in zip(texts, short, strict=True):
        written = f"{match[1]} {full_year(match[2])}" if match and has_years else tidy(text)
        if (day := month_start(written)) is None:
            return None
        days[text] = float(day)
    if all(first_of_split_year(tidy(text)) for text in texts):
        return None  # seasons: 2009-10, 2010-11
    return Understood(days, [f"The months or quarters of {name} count as their first days."], are_dates=True)


def _amounts(name: str, texts: Sequence[str], number: Callable[[str], float | None]) -> Understood | None:
    """Numbers that all carry one unit. Its case matters: mM is not mm."""
    unit = without_unit(tidy(texts[0]))[1]
    written = texts[0].strip()[-len(unit) :]
    if _is_code(texts, written):
        return None
    values: dict[str, float | str] = {}
    for text in texts:
        amount, own_unit = without_unit(tidy(text))
        if not unit or own_unit != unit or not text.strip().endswith(written) or (value := number(amount)) is None:
            return None
        values[text] = value
    return Understood(
        values, [f'Every value of {name} carries the unit "{written}", which was taken off.'], unit=written
    )


def _is_code(texts: Sequence[str], tail: str) -> bool:
    """Whether what looks like a unit is the rest of a code, as in 2C8A, the class 3B, or 4th."""
    if not all(text.strip().removesuffix(tail).isdecimal() for text in texts):
        return False
    has_inner_digit = re.fullmatch(r"[^\W_]*\d[^\W_]*", tail)
    return bool(has_inner_digit or (tail.isalpha() and tail.isupper())) and not is_unit(tail)
