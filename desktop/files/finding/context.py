"""Text that is no number or date by itself, but is one in a column full of its like."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from nonparam_core.cells.dates import month_start
from nonparam_core.cells.numerals import CURRENCY, tidy
from nonparam_core.cells.text import Meaning, read_text, without_unit


class Form(NamedTuple):
    pattern: re.Pattern[str]
    plain: str
    """The template of the number."""
    how: str


_FORMS = (
    Form(re.compile(r"'(.+)|=\"(.+)\""), r"\1\2", ""),
    Form(re.compile(r"(.*?\d%?) ?(?:\[[a-z]{1,2}\]|\[note \d+\]|[*†‡#]+)"), r"\1", "without its note mark"),
    # A break in the series, estimated (E, or a laboratory's J), provisional, revised: none of these is a unit.
    Form(re.compile(r"(.*?\d%?) (?:[bejpr][bdepr]{0,2})"), r"\1", "without its flag"),
    Form(re.compile(rf"({CURRENCY})? ?\(([^-()]+)\)"), r"-\2", "as negative"),
    Form(re.compile(r"([^-]*\d) ?-"), r"-\1", "as negative"),
)
_SHORT_MONTH = re.compile(r"([^\W\d_]{3,10})\.?[- ]'?([0-9]{2})")


class Understood(NamedTuple):
    values: dict[str, float]
    notes: list[str]
    are_dates: bool = False


def in_context(name: str, texts: Sequence[str], decimal: str | None, numbers: Sequence[float]) -> Understood:
    """Read what can be read of a column's leftover `texts`, given the `numbers` that it has beside them."""

    def number(text: str) -> float | None:
        reading = read_text(text, decimal)
        return reading.value if reading.meaning is Meaning.NUMBER and not reading.is_date else None

    with_digits = [text for text in texts if any(map(str.isdigit, text))]
    if 2 * len(with_digits) > len(texts) and not any(numbers):
        whole_column = _months(name, with_digits) or _amounts(name, with_digits, number)
        if whole_column:
            return whole_column
    found = Understood({}, [])
    has_minus = any(value < 0 for value in numbers)  # then brackets mean something else
    for pattern, plain, how in _FORMS[:3] if has_minus else _FORMS:
        matches = {text: match for text in with_digits if (match := pattern.fullmatch(tidy(text)))}
        values = {text: value for text, match in matches.items() if (value := number(match.expand(plain))) is not None}
        found.values.update(values)
        if values and how:
            found.notes.append(f'In {name}, a value such as "{next(iter(values)).strip()}" was read {how}.')
    return found


def _months(name: str, texts: Sequence[str]) -> Understood | None:
    days, short = {}, [_SHORT_MONTH.fullmatch(tidy(text)) for text in texts]
    # "Jan-24" may be a day, but not where the months change and the number stays.
    steps = [one[2] == other[2] for one, other in pairwise(short) if one and other]
    has_years = 2 * sum(steps) > len(steps)
    for text, match in zip(texts, short, strict=True):
        written = f"{match[1]} {20 if match[2] < '30' else 19}{match[2]}" if match and has_years else tidy(text)
        if (day := month_start(written)) is None:
            return None
        days[text] = float(day)
    spans = [re.fullmatch(r"\d\d(\d\d)[-/](\d\d)", text.strip()) for text in texts]
    if all(span and int(span[2]) == int(span[1]) + 1 for span in spans):
        return None  # seasons: 2009-10, 2010-11
    return Understood(days, [f"The months or quarters of {name} count as their first days."], are_dates=True)


def _amounts(name: str, texts: Sequence[str], number: Callable[[str], float | None]) -> Understood | None:
    """Numbers that all carry one unit. Its case matters: mM is not mm."""
    unit = without_unit(tidy(texts[0]))[1]
    written = texts[0].strip()[-len(unit) :]
    values = {}
    for text in texts:
        amount, own_unit = without_unit(tidy(text))
        if not unit or own_unit != unit or not text.strip().endswith(written) or (value := number(amount)) is None:
            return None
        values[text] = value
    return Understood(values, [f'Every value of {name} carries the unit "{written}", which was taken off.'])
