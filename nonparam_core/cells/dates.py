"""Dates and times as people write them, as Excel's count of days."""

import datetime
import re
from functools import lru_cache

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
DATE_ORDERS = (DAY_FIRST, MONTH_FIRST)
DAY_ZERO = datetime.datetime(1899, 12, 30)
LONGEST_DURATION = 4
"""In days. Anything less is a time such as 25:30:00, and no date in 1900."""
_MICROSECONDS_A_DAY = 86_400_000_000
_MONTH_NAMES = (  # English, German, Dutch, French, Spanish, Italian, Portuguese
    "january januar jänner januari janvier enero gennaio janeiro",
    "february februar februari février fevrier febrero febbraio fevereiro",
    "march märz maerz mrz maart mrt mars marzo março",
    "april avril abril aprile",
    "may mai mei mayo maggio maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august augustus août aout agosto",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"  # June or July
}
_WEEKDAY = r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? )?"
_YEAR, _NAME, _DAY = (
    r"(?P<y>[0-9]{4}|[0-9]{2})",
    r"(?P<m>[^\W\d_]{3,10})\.?",
    r"(?P<d>[0-9]{1,2})(?:st|nd|rd|th|er|\.)?",
)
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{1,2})\.?|([0-9]{4})年([0-9]{1,2})月([0-9]{1,2})日")
_YEAR_LAST = re.compile(rf"{_WEEKDAY}([0-9]{{1,2}})([-/.]) ?([0-9]{{1,2}})\2 ?{_YEAR}")
_NAMED = (
    re.compile(rf"{_WEEKDAY}{_DAY}(?:[-/ ]| de | of )?{_NAME}(?:[-/ ]|, | de )?{_YEAR}"),
    re.compile(rf"{_WEEKDAY}{_NAME}[-/ ]{_DAY}(?:[-/ ]|, ?){_YEAR}"),
    re.compile(rf"(?P<y>[0-9]{{4}})[-/ ]{_NAME}[-/ ]{_DAY}"),
)
_WHOLE_MONTHS = (
    re.compile(rf"{_NAME}[-/ ](?P<y>[0-9]{{4}})"),
    re.compile(rf"(?P<y>[12][0-9]{{3}})[-/ ]{_NAME}"),
    re.compile(r"(?P<y>[12][0-9]{3})[-/m](?P<m>[0-9]{2})"),
    re.compile(r"(?P<m>[0-9]{1,2})[-/](?P<y>[12][0-9]{3})"),
)
_CLOCK = re.compile(
    r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9])(?:[.,]([0-9]{1,9}))?)? ?(?:([ap])\.?m\.?)?"
    r" ?(?:z|utc|gmt)?(?:([+-])([01][0-9]|(?<=(?:gmt|utc).)[0-9]):?([0-5][0-9])?)?"
)
_CLOCK_FIRST = re.compile(r"([0-9]{1,2}:[0-9:.,]*[0-9](?: ?[ap]\.?m\.?)?(?: ?(?:z|utc|gmt))?),? (?:on |- )?([^:]{6,})")
_CLOCK_BEFORE_YEAR = re.compile(r"([^:]+) ([0-9]{1,2}:[0-9:]+(?: utc| gmt)?) ([0-9]{4})")
LAP = re.compile(r"([0-9]{1,3}):([0-5][0-9][.,][0-9]+)")
"""With a fraction, 1:02.5 is minutes and seconds."""
_AMOUNT = r"([0-9]{1,5}(?:[.,][0-9]+)?)"
_IN_PARTS = re.compile(
    rf"p?(?:{_AMOUNT} ?d(?:ays?)?,? ?)?t?(?:{_AMOUNT} ?h(?:rs?|ours?)? ?)?"
    rf"(?:{_AMOUNT} ?(?:m|mins?|minutes?|') ?)?(?:{_AMOUNT} ?(?:s|secs?|seconds?))?"
)
_ELAPSED = re.compile(
    r"(?:(-?[0-9]{1,4})(?: ?d(?:ays?)?,? \+?|\.(?=.*:.*:)))?([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9](?:[.,][0-9]+)?))?"
)
_WITHOUT_DAY = (
    re.compile(r"(?P<y>[12][0-9]{3})([-/.])(?P<m>[0-9]{1,2}|[?xu]{1,2})\2(?:00|99|[?xu]{1,2})"),
    re.compile(r"(?:00|99|[?xu]{1,2})([-/.])(?P<m>[0-9]{1,2}|[?xu]{1,2})\1(?P<y>[12][0-9]{3})"),
    re.compile(r"(?P<m>[0-9]{1,2})/(?:00|99|[?xu]{1,2})/(?P<y>[12][0-9]{3})"),
)
_SPLIT_YEAR = re.compile(r"(?:[a-z]{2} ?)?((?:1[6-9]|2[01])[0-9]{2}) ?[-/] ?([0-9]{2}|[0-9]{4})")
_QUARTER = re.compile(r"(?P<y>[12][0-9]{3})[- ]?q(?P<q>[1-4])|q(?P<q2>[1-4])[- /](?P<y2>[12][0-9]{3})")
_COMPACT = re.compile(r"((?:1[6-9]|2[01])[0-9]{2})([0-9]{2})([0-9]{2})([01][0-9]|2[0-4])?([0-5][0-9])?([0-5][0-9])?")


def full_year(digits: str) -> int:
    """By itself, a year of two digits lies from 1930 to 2029, as in Excel."""
    return int(digits) + (0 if len(digits) == 4 else 2000 if int(digits) < 30 else 1900)


def _day_number(year: str, month: str, day: str) -> int | None:
    try:
        moment = datetime.datetime(full_year(year), _MONTHS.get(month) or int(month), int(day))
    except ValueError:
        return None
    return (moment - DAY_ZERO).days if moment.year >= 1000 else None


@lru_cache(maxsize=4096)
def _days(text: str) -> tuple[int | None, int | None]:
    """The day that a date names if the day comes first, and if the month does."""
    if match := _YEAR_LAST.fullmatch(text):
        return _day_number(match["y"], match[3], match[1]), _day_number(match["y"], match[1], match[3])
    day = None
    if match := _YEAR_FIRST.fullmatch(text):
        day = _day_number(*(match.group(1, 3, 4) if match[1] else match.group(5, 6, 7)))
    elif match := next(filter(None, (pattern.fullmatch(text) for pattern in _NAMED)), None):
        day = _day_number(*match.group("y", "m", "d"))
    return day, day


@lru_cache(maxsize=4096)
def _microseconds(text: str, *, alone: bool) -> int | None:
    """A time since midnight, in UTC if it has an offset. Alone, "10:00-11:00" is a span and no time."""
    match = _CLOCK.fullmatch(text)
    if match is None or (alone and match[6]):
        return None
    hour, minute, second = int(match[1]), int(match[2]), int(match[3] or 0)
    if (match[5] and hour > 12) or (not alone and (hour, minute, second) > (24, 0, 0)):
        return None
    if match[5]:
        hour = hour % 12 + 12 * (match[5] == "p")
    offset = int(f"{match[6]}1") * (int(match[7]) * 60 + int(match[8] or 0)) if match[6] else 0
    return ((hour * 60 + minute - offset) * 60 + second) * 10**6 + int((match[4] or "").ljust(6, "0")[:6])


def _duration(text: str) -> float | None:
    """The days of "-0:05", "125:30:00", "1:02.5", "2 days 03:00:00" or "1h 30m"."""
    parts: tuple[str | None, ...]
    sign, unsigned = (-1, text[1:]) if text.startswith("-") else (1, text)
    if match := LAP.fullmatch(unsigned):
        parts = (None, None, *match.groups())
    elif match := _ELAPSED.fullmatch(unsigned):
        parts = match.groups()
        if sign < 0 and "day" in text:  # Python and pandas count "-1 day, 23:55:00" up from the day before
            sign, parts = 1, (f"-{parts[0]}", *parts[1:])
    elif (match := _IN_PARTS.fullmatch(unsigned)) and sum(map(bool, match.groups())) > (not unsigned.startswith("pt")):
        parts = match.groups()
    else:
        return None
    days, hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    return sign * round((((days * 24 + hours) * 60 + minutes) * 60 + seconds) * 10**6) / _MICROSECONDS_A_DAY


def with_clock_last(text: str) -> str:
    """Loggers also write "14:30 24/07/2026" and "fri jul 24 14:30:00 2026". Other text stays as it is."""
    if (match := _CLOCK_FIRST.fullmatch(text)) and any(_days(match[2])):
        return f"{match[2]} {match[1]}"
    if (match := _CLOCK_BEFORE_YEAR.fullmatch(text)) and any(_days(f"{match[1]} {match[3]}")):
        return f"{match[1]} {match[3]} {match[2]}"
    return text


def date_readings(text: str) -> dict[str, float]:
    """The serial day of tidy text under each order that can read it: "01/02/2024" has two."""
    if len(text) < 30 and (days := _duration(text)) is not None:
        return dict.fromkeys(DATE_ORDERS, days)
    time: int | None = 0
    if text.find(":") > 0:
        text = with_clock_last(text)
        colon = text.find(":")
        start = colon - 2 if text[max(colon - 2, 0) : colon].isdigit() and colon > 1 else colon - 1
        time = _microseconds(text[start:], alone=start == 0)
        if time is None or (start and text[start - 1] not in " t_"):
            return {}
        if start == 0:
            return dict.fromkeys(DATE_ORDERS, time / _MICROSECONDS_A_DAY)
        text = text[: start - 1].removesuffix(" at").rstrip(", ")
    return {
        order: (day * _MICROSECONDS_A_DAY + (time or 0)) / _MICROSECONDS_A_DAY
        for order, day in zip(DATE_ORDERS, _days(text), strict=True)
        if day is not None
    }


def month_start(text: str) -> int | None:
    """The first day of "2024-03", "mar 2024" or "2024 q1". By itself such text may be a heading or a season."""
    if quarter := _QUARTER.fullmatch(text):
        return _day_number(quarter["y"] or quarter["y2"], str(3 * int(quarter["q"] or quarter["q2"]) - 2), "1")
    match = next(filter(None, (pattern.fullmatch(text) for pattern in _WHOLE_MONTHS)), None)
    return _day_number(match["y"], match["m"], "1") if match else None


def middle_of_partial_date(text: str) -> int | None:
    """The middle of the month or year of "1957-03-00", "??/??/1956" or "mar 1957", where full dates are usual."""
    if (start := month_start(text)) is not None:
        return None if "q" in text else start + 14
    if (match := next(filter(None, (pattern.fullmatch(text) for pattern in _WITHOUT_DAY)), None)) is None:
        return None
    has_month = match["m"].isdigit() and int(match["m"]) not in (0, 99)
    return _day_number(match["y"], match["m"], "15") if has_month else _day_number(match["y"], "7", "1")


def first_of_split_year(text: str) -> int | None:
    """The 2008 of a water year or a season that is written "2008/09" or "2008-2009"."""
    match = _SPLIT_YEAR.fullmatch(text)
    return int(match[1]) if match and str(int(match[1]) + 1).endswith(match[2]) else None


def compact_date(number: float) -> float | None:
    """The moment that 20240331 or 202403311430 stands for, in a column that is known to hold dates."""
    match = _COMPACT.fullmatch(f"{number:.15g}")
    if match is None or (day := _day_number(*match.group(1, 2, 3))) is None:
        return None
    hour, minute, second = (int(part or 0) for part in match.group(4, 5, 6))
    return (((day * 24 + hour) * 60 + minute) * 60 + second) / 86_400
