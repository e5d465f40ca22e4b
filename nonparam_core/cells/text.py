"""What a piece of text in a column of numbers means."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache

from nonparam_core.cells.dates import date_readings
from nonparam_core.cells.numerals import COMMA, POINT, number_readings, tidy

ERROR_NAMES = frozenset(
    {"#N/A", "#VALUE!", "#NUM!", "#DIV/0!", "#REF!", "#NAME?", "#NULL!", "#SPILL!", "#CALC!", "#ERROR!"}
)
# As Excel writes them in German, Dutch, French, Spanish, Italian and Portuguese.
_TRANSLATED_ERROR = re.compile(
    r"#(?:nv|n/[bd]|[¡¿]?(?:wert|zahl|bezug|waarde|getal|verw|leeg|deel/0|naam|valeur|nombre|nom|nul|valore?|nulo"
    r"|nullo|rif|nome|n[uú]m|ref|div/0)[!?])"
)
_MISSING = frozenset(
    {"", "n/a", "na", "n.a.", "n.a", "<na>", "nan", "nat", "null", "\\n", "k.a.", "missing", "no data", "not available"}
    | {":", "n.v.t.", "no result"}
)
# Instruments fill the field, as in "....." or "--.-". Stars and hashes are different: they hide a value too large.
_FILLER = re.compile(r"[-—._?…][-—._?…, ]*|/{3,}")
# Official statistics write [c] or ": c" for a value that is withheld; data loggers write #-1 for a failed reading.
_MISSING_CODE = re.compile(r"\[[a-z]\]|: [a-z]{1,3}|#-[0-9]+")
_NOT_DETECTED = (
    r"(?:n[./]?d\.?|bdl|bql|bld|blq|l?loq|lod|not detected|non-?detect(?:ed)?|below (?:detection|lod|loq).*)"
)
_LIMIT_NAME = r"(?:l?loq|uloq|lod|lor|dl|mdl|rl|mrl|pql|ql|bg|ng)"
_BARE_LIMIT = re.compile(rf"{_NOT_DETECTED}|(?:{_NOT_DETECTED} ?)?[<>≤≥]=? ?{_LIMIT_NAME}")
_STATED_LIMIT = re.compile(
    rf"(?:{_NOT_DETECTED} ?\(?(?:[<≤]=?)?|[<>≤≥]=?|less than) ?(?:{_LIMIT_NAME} ?\(?)?(?P<amount>[-+.,]?[0-9].*?)\)?"
    r"|(?P<qualified>[0-9.,]+) ?uj?"  # the laboratory qualifier for "undetected"
)
_STARTS_AS_NUMBER = re.compile(r"[-+~≈(\[$€£¥'=\"]*\s*[.,]?\d")
_AMOUNT_AND_UNIT = re.compile(r"(.*?[0-9]) ?([^\W\d_e][^\s]*|°.?)")
# A break in the series, estimated (E, or a laboratory's J), provisional, revised: none of these is a unit.
_FLAGGED = re.compile(r"(.*?\d%?)(?: [bejpr][bdepr]{0,2}| j[-+]|j| ?(?:\[[a-z]{1,2}\]|\[note \d+\]|[*†‡#]+))")


BELOW, ABOVE = -1, 1
"""Which side of its detection limit a value lies on. A measured value has the mark 0."""


class Meaning(Enum):
    NUMBER = auto()
    MISSING = auto()
    ERROR = auto()
    DETECTION_LIMIT = auto()
    AMBIGUOUS = auto()
    NUMBER_WITH_TEXT = auto()
    WORDS = auto()


@dataclass(frozen=True)
class CellReading:
    meaning: Meaning
    value: float = float("nan")
    """The number, or the detection limit where one is stated."""
    is_date: bool = False
    mark: int = 0
    """For a detection limit: BELOW or ABOVE."""
    inclusive: bool = False
    """Whether the value may also equal the limit, as with "<=5"."""


@lru_cache(maxsize=65_536)
def read_text(text: str, decimal: str | None = None, date_order: str | None = None) -> CellReading:
    """Classify one cell's text. A number or date with two readings is read only if the caller knows the convention."""
    text = tidy(text)
    if numbers := number_readings(text):
        return _settled(Meaning.NUMBER, numbers, decimal or (None if COMMA in text else POINT))
    if dates := date_readings(text):
        return _settled(Meaning.NUMBER, dates, date_order, is_date=True)
    if text.upper() in ERROR_NAMES or _TRANSLATED_ERROR.fullmatch(text):
        return CellReading(Meaning.ERROR)
    if (bare := text.strip("()[] ")) in _MISSING or _FILLER.fullmatch(bare) or _MISSING_CODE.fullmatch(text):
        return CellReading(Meaning.MISSING)
    mark = ABOVE if ">" in text or "≥" in text else BELOW
    if _BARE_LIMIT.fullmatch(text):
        return CellReading(Meaning.DETECTION_LIMIT, mark=mark)
    if (amount := limit_amount(text)) is not None:
        limit = _settled(
            Meaning.DETECTION_LIMIT, number_readings(amount), decimal or (None if COMMA in text else POINT)
        )
        return replace(limit, mark=mark, inclusive=bool(set(text) & set("=≤≥")))
    return CellReading(Meaning.NUMBER_WITH_TEXT if _STARTS_AS_NUMBER.match(text) else Meaning.WORDS)


def limit_amount(text: str) -> str | None:
    """The "0.5" of tidy text such as "<0.5", "nd<0.5 mg/l" or "0.5 u"."""
    match = _STATED_LIMIT.fullmatch(text)
    if match is None:
        return None
    amount = match["amount"] or match["qualified"]
    return amount if number_readings(amount) else without_unit(amount)[0]


def without_flag(text: str) -> str | None:
    """The "9" of tidy text such as "9 j", "9 [e]" or "9*", where a flag or a note mark qualifies a value."""
    match = _FLAGGED.fullmatch(text)
    return match[1] if match and number_readings(match[1]) else None


def without_unit(text: str) -> tuple[str, str]:
    """Tidy text such as "12 mg" as its amount and its unit."""
    match = _AMOUNT_AND_UNIT.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def _settled(
    meaning: Meaning, readings: dict[str, float], convention: str | None, *, is_date: bool = False
) -> CellReading:
    if not readings:
        return CellReading(Meaning.NUMBER_WITH_TEXT)
    if convention in readings:
        return CellReading(meaning, readings[convention], is_date)
    first, *others = set(readings.values())
    return CellReading(Meaning.AMBIGUOUS, is_date=is_date) if others else CellReading(meaning, first, is_date)
