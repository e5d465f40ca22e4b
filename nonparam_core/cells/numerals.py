"""Numbers as people write them, under each of the two decimal marks."""

import math
import re

POINT, COMMA = ".", ","
_SAME_AS_PLAIN = str.maketrans(
    dict.fromkeys("−–‐‑‒﹣－", "-")
    | dict.fromkeys("\u00a0\u202f\u2009\u2007\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff")
    | {"’": "'", "．": ".", "，": ",", "％": "%", "＋": "+", "＜": "<", "＞": ">", "＝": "=", "：": ":"}
    | {"﹤": "<", "﹥": ">", "≦": "≤", "≧": "≥", "⩽": "≤", "⩾": "≥"}
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
)
CURRENCY = r"(?:(?:us|[acr]|nz|hk)?\$|[€£¥₹₩₽₺₪]|eur|usd|gbp|chf|jpy|cad|aud|sek|nok|dkk|pln|kr\.?|zł|kč)"
_FRAME = re.compile(
    rf"([+-]?) ?(?:{CURRENCY} ?([+-]?))?([0-9.,](?:[0-9.,' ]*[0-9.,])?)"
    rf"(?:e([+-]?[0-9]{{1,3}}))? ?(?:([%‰])|{CURRENCY})?"
)
_OTHER_EXPONENT = re.compile(r"(?<=[0-9])(?:d(?=[+-][0-9]{2})| ?[x×*·] ?10(?:\^|(?=[⁺⁻⁰¹²³⁴-⁹])))")
LOWERED = str.maketrans("⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "+-0123456789")
_SHIFT = {None: 0, "%": -2, "‰": -3}


def _digits_pattern(decimal: str, other: str) -> re.Pattern[str]:
    western = rf"[1-9][0-9]{{0,2}}([{other} '])[0-9]{{3}}(?:\1[0-9]{{3}})*"
    indian = rf"[1-9][0-9]?(?:[{other}][0-9]{{2}})+[{other}][0-9]{{3}}" if other == COMMA else western
    return re.compile(rf"(?:{western}|{indian}|[0-9]+)(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+")


_DIGITS = {POINT: _digits_pattern(POINT, COMMA), COMMA: _digits_pattern(COMMA, POINT)}
_TO_PYTHON = {POINT: str.maketrans("", "", ", '"), COMMA: str.maketrans(",", ".", ". '")}


def tidy(text: str) -> str:
    """Lower case, without outer spaces, and with one kind of minus and of space."""
    return (text if text.isascii() else text.translate(_SAME_AS_PLAIN)).strip().lower()


def _with_other_exponent(text: str) -> re.Match[str] | None:
    """Fortran's 1.5d-03, and 1.5 x 10^-3 as laboratories write it."""
    plain, found = _OTHER_EXPONENT.subn("e", text, 1)
    return _FRAME.fullmatch(plain.translate(LOWERED)) if found else None


def number_readings(text: str) -> dict[str, float]:
    """The value of tidy text under each decimal mark that can read it: "1,234" is 1234 or 1.234."""
    match = _FRAME.fullmatch(text) or _with_other_exponent(text)
    if match is None or (match[1] and match[2]):
        return {}
    # Shifting the exponent keeps 1.1% equal to 0.011, which dividing by 100 does not.
    sign, digits, exponent = match[1] or match[2] or "", match[3], int(match[4] or 0) + _SHIFT[match[5]]
    readings = {
        mark: float(f"{sign}{digits.translate(_TO_PYTHON[mark])}e{exponent}")
        for mark, pattern in _DIGITS.items()
        if pattern.fullmatch(digits)
    }
    return readings if all(map(math.isfinite, readings.values())) else {}


def unmistakable(number: float) -> str:
    """Its digits, such that the point cannot be taken for a mark between thousands."""
    return re.sub(r"^(-?[1-9][0-9]{0,2}\.[0-9]{3})$", r"\g<1>0", f"{number:.15g}")
