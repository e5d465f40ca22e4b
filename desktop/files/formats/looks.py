"""What a cell shows, where that says more than what it stores: dates, detection limits, raised and struck text."""

import datetime
import operator
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from nonparam_core.cells.numerals import unmistakable
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import as_moment

DATE, CLOCK, DURATION = "date", "clock", "duration"
# Formats that files name by number alone. From 27 on they are East Asian and Thai.
_BUILT_IN = (
    dict.fromkeys([*range(14, 18), 22, *range(27, 32), 36, *range(50, 59), *range(71, 75), 77, 81], DATE)
    | dict.fromkeys([*range(18, 22), *range(32, 36), 45, 47, 75, 76, 78, 80], CLOCK)
    | dict.fromkeys([46, 79], DURATION)
)
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]*\.?[0-9]+)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_NUMBER = "\x00"
_DAYS_FROM_1900_TO_1904 = 1462
_LONGEST_DURATION = 1000  # days; a larger number under a format without a year is a date
_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    text: str
    """With _NUMBER where the digits go."""


@dataclass(frozen=True)
class Look:
    """What matters of a cell's style."""

    time: str = ""
    """DATE, CLOCK or DURATION, if its numbers are shown so."""
    sections: tuple[_Section, ...] = ()
    """Those of its number format, if one of them shows a detection limit."""
    struck: bool = False

    def shown(self, number: float, *, from_1904: bool) -> datetime.datetime | datetime.timedelta | str | None:
        """What a stored number stands for, or None if it stands for itself."""
        if self.sections:
            return _limit_shown(self.sections, number)
        if not self.time or (moment := as_moment(number)) is None:
            return None
        is_short = abs(number) < _LONGEST_DURATION
        if self.time == DURATION and is_short:
            return datetime.timedelta(milliseconds=round(number * 86_400_000))
        counts_from_1904 = from_1904 and (not is_short or (self.time == DATE and abs(number) >= 1))
        return as_moment(number + _DAYS_FROM_1900_TO_1904) if counts_from_1904 else moment


PLAIN = Look()


@lru_cache(maxsize=1024)
def look_of(number_format: int | str, *, struck: bool = False) -> Look:
    """`number_format` is its code, or the number of a built-in one."""
    if isinstance(number_format, int):
        return Look(_BUILT_IN.get(number_format, ""), struck=struck)
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        parts.append([]) if token == ";" else parts[-1].append(token)
    if time := _time_of(parts[0]):
        return Look(time, struck=struck)
    sections = tuple(map(_section, parts[:3]))
    shows_limit = any(_is_limit(section.text.replace(_NUMBER, "1")) for section in sections)
    return Look("", sections if shows_limit else (), struck)


def _time_of(tokens: list[str]) -> str:
    if any(re.fullmatch(r"\[(h+|m+|s+)\]", token, re.IGNORECASE) for token in tokens):
        return DURATION
    letters = "".join(token.lower() for token in tokens if len(token) == 1)
    if re.search("[#?]|(?<![s.,0])0", letters):
        return ""  # a number with a unit that lacks its quotation marks
    without_minutes = re.sub(r"h[^a-z]*m+|m+[^a-z]*s|am?/pm?", "h", letters)
    if re.search("[ym]", without_minutes) or re.fullmatch("[^hs]*d[^hs]*", without_minutes):
        return DATE
    return "" if not re.search("[hs]", without_minutes) else DURATION if "d" in letters else CLOCK


def _section(tokens: list[str]) -> _Section:
    condition, text = None, ""
    for token in tokens:
        if match := _CONDITION.fullmatch(token):
            condition = (match[1], float(match[2]))
        elif token.lower() in ("0", "#", "?", "general", "e+", "e-") or (token in ".," and text.endswith(_NUMBER)):
            text = text.removesuffix(_NUMBER) + _NUMBER
        elif token[0] not in "[_*":
            text += token[1:] if token[0] == "\\" else token.strip('"')
    return _Section(condition, text.strip())


def _is_limit(text: str) -> bool:
    return read_text(text).meaning is Meaning.DETECTION_LIMIT


def _limit_shown(sections: tuple[_Section, ...], number: float) -> str | None:
    if any(section.condition for section in sections):
        holding = (one for one in sections if not one.condition or _COMPARE[one.condition[0]](number, one.condition[1]))
        section = next(holding, _Section(None, ""))
    else:  # for positive numbers, negative ones and zero
        place = 0 if number > 0 else 1 if number < 0 else 2
        section = sections[place if place < len(sections) else 0]
    text = section.text.replace(_NUMBER, unmistakable(abs(number) if len(sections) > 1 else number))
    return text if _is_limit(text) else None


class Run(NamedTuple):
    """A stretch of a cell's text in one font."""

    text: str
    raised: bool = False
    struck: bool = False


class Rich(NamedTuple):
    text: str
    unstruck: str | None
    """What is left without the part that is struck out, if there is one."""


def rich_text(runs: Iterable[Run]) -> Rich | None:
    """With what is raised beside a number kept apart from its digits. None if the fonts say nothing."""
    runs = [run for run in runs if run.text]
    text, unstruck = _joined(runs), _joined([run for run in runs if not run.struck])
    if text == unstruck == "".join(run.text for run in runs):
        return None
    return Rich(text, unstruck.strip() if unstruck != text else None)


def _joined(runs: list[Run]) -> str:
    is_number = re.match(r"\s*[-−+<>≤≥]?\s*[.,]?\d", "".join(run.text for run in runs if not run.raised))
    text = ""
    for run in runs:
        mark = run.text.strip()
        if not (run.raised and is_number) or text[-1:].isalpha():
            text += run.text
        else:
            text += f" [{mark}]" if re.fullmatch("[a-z]", mark) else run.text.translate(_RAISED)
    return text
