"""What a column is for, told from its heading and its content. Every preselection and every search starts here."""

import re
from enum import StrEnum
from functools import cached_property
from itertools import pairwise
from typing import Any
from weakref import WeakKeyDictionary, proxy

import numpy as np

from nonparam_core.cells.table import Column, Table
from nonparam_core.cells.text import ABOVE, BELOW, Meaning, read_text
from nonparam_core.cells.units import measure_of, split_heading
from nonparam_core.cells.values import is_blank

_GLANCE = 5_000
_SERIAL_DAYS = (7_000, 73_000)  # 1919 to 2099


class Role(StrEnum):
    MEASUREMENT = "measurement"
    TIME = "time"
    LABEL = "label"
    IDENTIFIER = "identifier"
    UNIT = "unit"
    QUALIFIER = "qualifier"
    OTHER = "other"
    """Remarks, constants, empty columns, and whatever is not clear."""


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^ ])(?:{words})(?![^ ])")


_DATE = _any_of("dates?|dt|datum|datetime|timestamp|sampled|collected|fecha")
_TIME = _any_of("years?|yr|wy|time|days?|weeks?|months?|quarter|jaar|jahr|maand|monat|yyyy.*")
_SUBJECT = _any_of(
    "subjects?|subj|patients?|participants?|persons?|volunteers?|animals?|mouse|rat|donor|pupil|student|pid|specimen"
)
_NAMING = re.compile(r".*(?<![^ ])(?:id|no|nr|num|code)|#|row|index|sample|judge|stn|name")
_GROUPING = _any_of(
    "groups?|treat\\w*|dose|batch|lot|site|station|well|location|class|diet|level|type|stage|sex|gender|visit|"
    "method|block|repeat|rep|replicate|season"
)
_REPLICATE = _any_of("rep|repeat|replicate|duplicate|dup|run|aliquot|injection")
_SUBSTANCE = _any_of(
    "constituents?|analytes?|parameters?|param|substances?|determinands?|compounds?|chemicals?|characteristic|"
    "contaminants?|pollutants?|variable|outcome|assay|stof"
)
_RESULT = re.compile(
    r"(?:(?:report(?:ed)?|final|numeric|lab|test) )?(?:results?|values?|concentration|conc|measurement|reading|waarde|"
    r"wert|messwert|meetwaarde|ergebnis)(?: (?:measure|value|numeric|va))*"
)
_UNIT = _any_of("units?|uom|eenheid|einheit|unité")
_QUALIFIER = _any_of(
    "qual|qualifiers?|flags?|remarks?|rmk|cd|q|condition|prefix|operator|sign|symbol|censor\\w*|cens?|"
    "detect|detected|detection|non ?detects?|nd|limietsymbool"
)
_LIMIT = _any_of("limit|dl|rl|mdl|mrl|pql|lod|loq|lor|eql")
_REMARKS = _any_of("notes?|footnotes?|remarks?|comments?|flags?|cd")
_BELOW_MARKS = re.compile(r"<=?|≤|lt|less than|u[a-z*]?|[bj]u|present below .*|below .*limit")
_ABOVE_MARKS = re.compile(r">=?|≥|gt|greater than|(?:present )?above .*limit")
_YES, _NO = ("y", "yes", "true", "t", "1", "1.0"), ("n", "no", "false", "f", "0", "0.0")


class Traits:
    """What is known of one column, each worked out on first use."""

    def __init__(self, column: Column) -> None:
        self._column: Column = proxy(column)

    @cached_property
    def words(self) -> str:
        """The heading without its unit, in small letters with a space between its words."""
        name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", split_heading(self._column.name)[0])
        return " ".join(re.findall(r"[^\W_]+|#", name)).casefold()

    @cached_property
    def glance(self) -> list[Any]:
        """Filled cells from all along the column: enough to tell what it is for."""
        cells = self._column.cells[:: len(self._column.cells) // _GLANCE + 1 | 1]
        return [cell for cell in (cells.tolist() if isinstance(cells, np.ndarray) else cells) if not is_blank(cell)]

    @cached_property
    def numbers(self) -> list[float]:
        return [cell for cell in self.glance if isinstance(cell, float)]

    @cached_property
    def is_clock(self) -> bool:
        """Whether it holds times of day without their dates."""
        return self._column.kind == "date" and all(0 <= cell < 1 for cell in self.numbers)

    @cached_property
    def holds_years(self) -> bool:
        whole = all(value.is_integer() and 1500 <= value <= 2200 for value in self.numbers)
        return self._column.kind == "number" and whole and bool(self.numbers)

    @cached_property
    def holds_serial_dates(self) -> bool:
        """Whether its plain numbers are, by all signs, Excel's count of days."""
        fits = all(_SERIAL_DAYS[0] <= value <= _SERIAL_DAYS[1] for value in self.numbers)
        return self._column.kind == "number" and bool(self.numbers) and fits and bool(_DATE.search(self.words))

    @cached_property
    def is_calendar(self) -> bool:
        """Whether it says when each row was measured."""
        has_days = (self._column.kind == "date" and not self.is_clock) or self.holds_serial_dates
        return self.role is Role.TIME and (has_days or self.holds_years)

    @property
    def names_subjects(self) -> bool:
        return self.role in (Role.IDENTIFIER, Role.LABEL) and bool(_SUBJECT.search(self.words))

    @cached_property
    def names_substances(self) -> bool:
        """Whether it says what was measured in each row."""
        return self._column.kind == "text" and self.role is not Role.UNIT and bool(_SUBSTANCE.search(self.words))

    @property
    def numbers_replicates(self) -> bool:
        return bool(_REPLICATE.search(self.words))

    @cached_property
    def is_any_result(self) -> bool:
        """Whether its heading, as "Result" does, leaves open what was measured."""
        return bool(_RESULT.fullmatch(self.words))

    @property
    def holds_limits(self) -> bool:
        return self._column.kind == "number" and bool(_LIMIT.search(self.words))

    @property
    def stem(self) -> str:
        """What remains of a heading such as "Lead unit" or "Lead flag": the name of the column that it serves."""
        return " ".join(_LIMIT.sub("", _QUALIFIER.sub("", _UNIT.sub("", self.words))).split())

    @cached_property
    def marks(self) -> dict[Any, int]:
        """As a column of qualifiers: BELOW or ABOVE, for each of its cells that marks a limit."""
        cells = self._column.cells
        distinct = np.unique(cells).tolist() if isinstance(cells, np.ndarray) else dict.fromkeys(cells)
        texts = {cell: str(cell).strip().casefold() for cell in distinct if not is_blank(cell)}
        if texts and set(texts.values()) <= {*_YES, *_NO}:
            censored = re.search(r"\b(?:cens?|censor\w*|nd|non ?detects?|not detected)\b", self.words)
            below = _YES if censored else _NO if re.search(r"\bdetect(?:ed)?\b", self.words) else ()
            return {cell: BELOW for cell, text in texts.items() if text in below}
        return {cell: mark for cell, text in texts.items() if isinstance(cell, str) and (mark := _mark(text))}

    @cached_property
    def role(self) -> Role:
        column = self._column
        if column.role:
            return Role(column.role)
        if column.kind == "date":
            return Role.TIME
        if self._is_qualifier():
            return Role.QUALIFIER
        if column.kind == "empty":
            return Role.OTHER
        return self._role_of_text() if column.kind == "text" else self._role_of_numbers()

    def _is_qualifier(self) -> bool:
        named = bool(_QUALIFIER.search(self.words))
        if self.numbers:  # only as 0 and 1, under a heading that says what 1 means
            return named and set(self.numbers) <= {0, 1} and bool(self.marks) and "censor" not in self.words
        if named or self._column.kind == "empty":
            return named and (bool(self.marks) or all(len(str(cell).strip()) <= 2 for cell in self.glance))
        return any(cell in ("<", ">") for cell in self.glance) and all(len(str(cell)) <= 3 for cell in self.glance)

    def _role_of_text(self) -> Role:
        cells, distinct = self.glance, set(self.glance)
        known = [text for text in distinct if isinstance(text, str) and measure_of(text).is_known]
        ratios = any("/" in text for text in known) and 2 * len(known) > len(distinct)
        # A unit can also be a ward or a plant, so the heading alone is not enough.
        if (_UNIT.search(self.words) and any(len(text) > 1 or not text.isupper() for text in known)) or ratios:
            return Role.UNIT
        if _REMARKS.search(self.words) or not cells:
            return Role.OTHER
        if _SUBJECT.search(self.words) or (len(distinct) > len(cells) / 2 and len(cells) > 3):
            return Role.IDENTIFIER
        return Role.LABEL if len(distinct) > 1 else Role.OTHER

    def _role_of_numbers(self) -> Role:
        values, distinct = self.numbers, set(self.numbers)
        has_limits = len(values) < len(self.glance)
        if self.holds_limits or _REMARKS.search(self.words) or (len(distinct) < 2 and not has_limits):
            return Role.OTHER
        if has_limits and not distinct:
            return Role.MEASUREMENT
        rising = all(a <= b for a, b in pairwise(values))
        if self.holds_serial_dates or rising + self.holds_years + bool(_TIME.search(self.words)) >= 2:
            return Role.TIME
        whole = all(value.is_integer() for value in distinct)
        repeats = len(distinct) <= min(len(values) / 2, 30)
        if whole and repeats and _TIME.fullmatch(self.words) and self.words != "time":
            return Role.TIME
        counts = len(values) > 4 and values == [float(number) for number in range(1, len(values) + 1)]
        is_subject = _SUBJECT.fullmatch(self.words)
        if whole and (_NAMING.fullmatch(self.words) or is_subject or (counts and self._column.letter == "A")):
            return Role.IDENTIFIER
        in_runs = sum(a != b for a, b in pairwise(values)) < len(distinct) <= len(values) / 3
        is_label = repeats and _GROUPING.search(self.words) and (in_runs or (whole and _GROUPING.fullmatch(self.words)))
        return Role.LABEL if is_label and (in_runs or self.words != "level") else Role.MEASUREMENT


def _mark(text: str) -> int:
    if _BELOW_MARKS.fullmatch(text) or _ABOVE_MARKS.fullmatch(text):
        return BELOW if _BELOW_MARKS.fullmatch(text) else ABOVE
    reading = read_text(text)
    return reading.mark if reading.meaning is Meaning.DETECTION_LIMIT and reading.value != reading.value else 0


_TRAITS: WeakKeyDictionary[Column, Traits] = WeakKeyDictionary()


def traits(column: Column) -> Traits:
    if column not in _TRAITS:
        _TRAITS[column] = Traits(column)
    return _TRAITS[column]


def with_role(table: Table, *roles: Role) -> list[Column]:
    return [column for column in table.columns if traits(column).role in roles]


def serving(table: Table, values: Column, candidates: list[Column]) -> Column | None:
    """Which of some columns of units, qualifiers or limits belongs to a column of values, if any does."""
    own = traits(values).words
    measurements = [column for column in with_role(table, Role.MEASUREMENT) if column.name != values.name]
    others = {traits(column).words for column in measurements}
    free = [column for column in candidates if column.name != values.name and traits(column).stem not in others]
    if not free:
        return None
    place = {column.name: at for at, column in enumerate(table.columns)}
    free.sort(key=lambda column: (traits(column).stem != own, abs(place[column.name] - place[values.name])))
    if traits(free[0]).stem == own or not measurements or traits(values).is_any_result:
        return free[0]
    if any(traits(column).is_any_result for column in measurements):
        return None
    # In a wide table, each stands on the same side of its measurement.
    measured = {place[column.name] for column in (values, *measurements)}
    sides = [side for side in (1, -1) if all(place[column.name] - side in measured for column in free)]
    beside = [c for side in sides[:1] for c in free if place[c.name] - side == place[values.name]]
    return next(iter(beside), None)
