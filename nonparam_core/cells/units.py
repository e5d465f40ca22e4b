"""Units of measurement: which ones measure the same thing, and how one converts to another."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from nonparam_core.arrays import Floats

_POWERS = {"f": -15, "p": -12, "n": -9, "u": -6, "mc": -6, "m": -3, "c": -2, "d": -1, "": 0, "h": 2, "k": 3, "M": 6}
_PREFIXED = {
    **{base: (base, 1) for base in ("g", "m", "s", "mol", "eq", "Bq", "Ci", "Pa", "S", "V", "U", "IU", "W", "Hz")},
    "L": ("L", 1),
    "l": ("L", 1),
    "Eq": ("eq", 1),
    "mho": ("S", 1),
    "mhos": ("S", 1),
    "bar": ("Pa", 100_000),
    "M": ("mol/L", 1),
}
_CUBIC_FOOT = "28.316846592"
_OTHERS = {
    "min": ("s", "60"),
    "h": ("s", "3600"),
    "hr": ("s", "3600"),
    "d": ("s", "86400"),
    "day": ("s", "86400"),
    "sec": ("s", "1"),
    "m3": ("L", "1000"),
    "dm3": ("L", "1"),
    "cm3": ("L", "0.001"),
    "ft3": ("L", _CUBIC_FOOT),
    "cfs": ("L/s", _CUBIC_FOOT),
    "ft": ("m", "0.3048"),
    "inch": ("m", "0.0254"),
    "lb": ("g", "453.59237"),
    "lbs": ("g", "453.59237"),
    "%": ("share", "0.01"),
    "ppm": ("share", "1e-6"),
    "ppb": ("share", "1e-9"),
    "cfu": ("cfu", "1"),
    "mpn": ("mpn", "1"),
}
_KNOWN = {
    prefix + base: (quantity, Fraction(size) * Fraction(10) ** power)
    for base, (quantity, size) in _PREFIXED.items()
    for prefix, power in _POWERS.items()
} | {name: (quantity, Fraction(size)) for name, (quantity, size) in _OTHERS.items()}
_DEGREES = {"°c": (Fraction(1), Fraction(0)), "°f": (Fraction(5, 9), Fraction(-160, 9))}
_TERM = re.compile(r"([0-9]*) ?([^\s0-9][^\s]*)")
_IN_BRACKETS = re.compile(r"(.*\S)\s*[(\[]([^(\[]+)[)\]]\s*", re.DOTALL)
_AS_LAST_WORD = re.compile(r"(.*\S)[\s_,]+(\S+/\S+|°[CF])\s*", re.DOTALL)
_ENDS_IN_AMOUNT = re.compile(r"(?:.*[\s_(,])?(?!(?:19|20)\d\d$)[\d.,]+", re.DOTALL)


class Measure(NamedTuple):
    """A value in this unit is `value * size + zero` in the quantity's own."""

    quantity: str
    size: Fraction = Fraction(1)
    zero: Fraction = Fraction(0)
    is_known: bool = True


def _term(text: str) -> tuple[str, Fraction] | None:
    """Such as "mg" or "100 mL"."""
    match = _TERM.fullmatch(text.strip())
    known = match and (_KNOWN.get(match[2]) or _KNOWN.get(match[2].lower()))
    return (known[0], known[1] * (int(match[1] or 1) or 1)) if match and known else None


@lru_cache(maxsize=4096)
def measure_of(unit: str) -> Measure:
    """A unit that is not known measures something of its own."""
    text = " ".join(unicodedata.normalize("NFKC", unit).replace("μ", "u").replace("Μ", "U").replace("^", "").split())
    if (degrees := text.lower().replace("deg", "°").replace(" ", "")) in _DEGREES:
        return Measure("temperature", *_DEGREES[degrees])
    # Exports in capitals mean milligrams by MG/L, and nobody weighs a litre in megagrams.
    written, _, basis = re.sub(r"^(?:M[Gg]|UG|NG)/.*", lambda found: found[0].lower(), text).partition(" as ")
    terms = [term for part in written.split("/") if (term := _term(part))]
    # "10 mg/kg" and "24 h" are amounts. Only a divisor has a number, as in "cfu/100 mL".
    if len(terms) <= written.count("/") or written[0].isdigit():
        return Measure(text.casefold(), is_known=False)
    size = terms[0][1]
    for _, divisor in terms[1:]:
        size /= divisor
    return Measure("/".join(quantity for quantity, _ in terms) + basis.casefold(), size)


def converted(values: Floats, source: str, target: str) -> Floats:
    """Both units must measure the same quantity."""
    old, new = measure_of(source), measure_of(target)
    ratio, shift = old.size / new.size, (old.zero - new.zero) / new.size
    if not shift:
        return values * float(ratio.numerator) / float(ratio.denominator)
    # In floats the subtraction would leave noise, and 33.8 °F would not tie with 1 °C.
    exact = values.copy()
    exact[:] = [float(Fraction(f"{value:.15g}") * ratio + shift) if value == value else value for value in values]
    return exact


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """A heading such as "Lead (mg/L)" as its name and its unit.

    One capital, as in "Size (L)", is a mere label. So is an amount, as in "Drug (10 mg/kg)" or "Drug 10 mg/kg".
    """
    match = _IN_BRACKETS.fullmatch(heading)
    if match is None and (match := _AS_LAST_WORD.fullmatch(heading)) and _ENDS_IN_AMOUNT.fullmatch(match[1]):
        return heading, ""
    if match is None or re.fullmatch("[A-Z]", match[2]) or not measure_of(match[2]).is_known:
        return heading, ""
    return match[1], match[2].strip()
