"""The one vocabulary of units: what is a unit, which ones measure the same thing, and how they convert."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from nonparam_core.arrays import Floats

_POWERS = {"f": -15, "p": -12, "n": -9, "u": -6, "mc": -6, "m": -3, "c": -2, "d": -1, "": 0, "h": 2, "k": 3}
_POWERS |= {"pico": -12, "nano": -9, "micro": -6, "milli": -3, "centi": -2, "deci": -1, "kilo": 3}
_CUBIC_FOOT = "28.316846592"
# Each entry has the spellings of one unit, the quantity that it measures, and its size in that quantity's own unit.
_WITH_PREFIXES = (
    *((base, base, "1") for base in ("Bq", "Pa", "U", "IU", "W", "Hz", "J")),
    ("g gram grams", "g", "1"),
    ("m meter meters metre metres", "m", "1"),
    ("s sec secs seconds", "s", "1"),
    ("L l liter liters litre litres", "L", "1"),
    ("mol moles", "mol", "1"),
    ("eq Eq", "eq", "1"),
    ("S mho mhos siemens", "S", "1"),
    ("V volt volts", "V", "1"),
    ("Ci curie curies", "Bq", "3.7e10"),
    ("bar", "Pa", "1e5"),
    ("M", "mol/L", "1"),
)
_AS_THEY_ARE = (
    *((f"M{base}", base, "1e6") for base in ("g", "L", "Pa", "Hz", "W", "Bq", "J")),
    ("min mins minutes", "s", "60"),
    ("h hr hrs hours", "s", "3600"),
    ("d day days", "s", "86400"),
    ("weeks", "s", "604800"),
    ("yr yrs years", "year", "1"),
    ("m3", "L", "1000"),
    ("dm3", "L", "1"),
    ("cm3", "L", "0.001"),
    ("ft3", "L", _CUBIC_FOOT),
    ("cfs", "L/s", _CUBIC_FOOT),
    ("ft feet", "m", "0.3048"),
    ("inch inches", "m", "0.0254"),
    ("lb lbs", "g", "453.59237"),
    ("% percent", "share", "0.01"),
    ("‰", "share", "0.001"),
    ("ppm", "share", "1e-6"),
    ("ppb", "share", "1e-9"),
    ("pci", "Bq", "0.037"),
    ("bq", "Bq", "1"),
    ("mv", "V", "0.001"),
    ("iu", "IU", "1"),
    ("miu", "IU", "0.001"),
    # These convert to nothing else: each has a method of its own, or (ppt) two meanings.
    *((name, name, "1") for name in ("ntu", "fnu", "ftu", "cfu", "mpn", "psu", "ppt", "psi", "mmhg", "rpm", "bpm")),
)
_KNOWN = {
    prefix + name: (quantity, Fraction(size) * Fraction(10) ** power)
    for units, powers in ((_WITH_PREFIXES, _POWERS), (_AS_THEY_ARE, {"": 0}))
    for names, quantity, size in units
    for name in names.split()
    for prefix, power in powers.items()
}
_IN_CAPITALS = {"KG": "kg", "MG": "mg", "UG": "ug", "NG": "ng", "KM": "km", "CM": "cm", "MM": "mm", "MV": "mV"}
"""Other pairs of capitals are mostly labels, such as the states MS and KS."""
_AS_MEANT = (
    (r"\bper mill?e?\b", "‰"),
    (r"(?i) per | ?/ ?", "/"),
    (r"[ .·*]+([^\W\d]+)[-−]1\b", r"/\1"),  # mg L-1
    (r"[ .·*]+([^\W\d]+)[-−]3\b", r"/\g<1>3"),
    (r"(?i)^([mu])s/(c?m)\b", lambda found: f"{found[1].lower()}S/{found[2].lower()}"),  # siemens, and no seconds
    (r"^([^a-z]*/[0-9 ]*|.*/[0-9]+ ?)ML\b", r"\1mL"),  # in capitals or beside an amount, ML is no megalitre
    (r"^Mg/(?!m3)", "mg/"),  # nobody weighs a litre in megagrams
)
_SPECIES = r"(?i:(?:NO[23x]|NH[34])-N|PO4-P|H?CO3|CaCO3|NO[23]|NH[34]|PO4|P2O5|SO4|SiO2|Cl2|O2)|Si|Cl|Ca|Fe|[NPCS]"
_BASES = (
    re.compile(rf"(?P<unit>.+/.+?)(?: [Aa][Ss] ?(?P<basis>.+)|[ -](?P<species>{_SPECIES}))"),  # mg/L as N, mg/L N
    re.compile(rf"(?P<unit>(?i:[munk]?g|[mu]mol))[ -]?(?P<species>{_SPECIES})(?P<rest>/.+)"),  # mg N/L
    re.compile(r"(?i)(?P<unit>.+?) as (?P<basis>.+)"),
    re.compile(r"(?i)(?P<unit>.+/.+?) ?(?:@|at )(?P<basis> ?\d\d) ?(?:°|o|deg(?:rees)?\.?)? ?C"),  # uS/cm @25C
    re.compile(r"(?i)(?P<unit>.+/.+?) (?P<basis>dry|wet)(?: weight| wt\.?)?"),
)
_DEGREES = re.compile(r"(?i)(?:°|deg(?:rees?)?\.?) ?([cf])|(?:(?:°|deg(?:rees?)?\.?) ?)?(?:(c)elsius|(f)ahrenheit)")
_OF_PH = re.compile(r"(?i)s\.? ?u\.?|(?:ph|std\.?|standard)(?:[ _]units?)?")
_SCALES = {"c": (Fraction(1), Fraction(0)), "f": (Fraction(5, 9), Fraction(-160, 9))}
_ONLY_BESIDE_NUMBERS = re.compile(
    r"(?i:in|oz|cms|deg|degrees?|usd|eur|[KMGT]B|[KG](?:V|W|HZ))|[$€£]|(?:[kcdm]?m|ft)2|[km]m3|m[AN]|kN"
)
"""Units that have other meanings, or that are never converted."""
_LETTERS = "BKLMNVWX"  # those that follow an amount as its unit; 3A and 5G are labels
_SHAPE = re.compile(r".*[%‰°µμ²³].*|[^\W\d]{1,5}[23]? ?/ ?\w{1,5}(?:/\w+)?|\w+ \w+-[123]")
_AMOUNT = re.compile(r"[0-9.,]+ ?[^\W\d²³⁰¹⁴-⁹].*|[0-9.,]+ ?[%‰°].*")
_TERM = re.compile(r"([0-9]*) ?([^\s0-9][^\s]*)")
_IN_BRACKETS = re.compile(r"(.*\S)\s*[(\[]([^(\[]+)[)\]]\s*", re.DOTALL)
_AS_LAST_WORDS = re.compile(
    rf"(.*?\S)[\s_,]+((?:[mµμu]g (?:{_SPECIES})(?=/)|[^\s_,/]+)/\S+(?: as \S+| (?:{_SPECIES}))?|°[CF])\s*", re.DOTALL
)
_ENDS_IN_AMOUNT = re.compile(r"(?:.*[\s_(,])?(?!(?:19|20)\d\d$)[\d.,]+", re.DOTALL)


class Measure(NamedTuple):
    """A value in this unit is `value * size + zero` in the quantity's own."""

    quantity: str
    size: Fraction = Fraction(1)
    zero: Fraction = Fraction(0)
    is_known: bool = True


def _term(text: str) -> tuple[str, Fraction] | None:
    """Such as "mg" or "100 mL"."""
    if (match := _TERM.fullmatch(text.strip())) is None:
        return None
    name = _IN_CAPITALS.get(match[2], match[2])
    known = _KNOWN.get(name) or _KNOWN.get(name.lower())
    return (known[0], known[1] * (int(match[1] or 1) or 1)) if known else None


def _split_basis(unit: str) -> tuple[str, str]:
    """The "mg/L" and "n" of "mg N/L". Values on different bases, such as N and NO3, never convert."""
    match = next(filter(None, (pattern.fullmatch(unit) for pattern in _BASES)), None)
    if match is None:
        return unit, ""
    parts = match.groupdict("")
    basis = (parts.get("basis") or parts["species"]).strip().casefold()
    return parts["unit"] + parts.get("rest", ""), re.sub(r"^\w+-(?=[np]$)", "", basis)  # NO3-N counts as N


@lru_cache(maxsize=4096)
def measure_of(unit: str) -> Measure:
    """A unit that is not known measures something of its own."""
    text = unicodedata.normalize("NFKC", unit.replace("º", "°")).replace("μ", "u").replace("Μ", "U").replace("^", "")
    written = text = " ".join(text.split())
    if degrees := _DEGREES.fullmatch(text):
        return Measure("temperature", *_SCALES["".join(degrees.groups("")).lower()])
    if _OF_PH.fullmatch(text):  # one unit in many spellings, which as a mere word is no sign of a unit
        return Measure("ph", is_known=False)
    for pattern, meant in _AS_MEANT:
        written = re.sub(pattern, meant, written)
    written, basis = _split_basis(written)
    terms = [term for part in written.split("/") if (term := _term(part))]
    is_label = re.fullmatch("[A-Z]{2}", written) and written not in (*_IN_CAPITALS, *_KNOWN, "FT", "LB")
    # "10 mg/kg" and "24 h" are amounts. Only a divisor has a number, as in "cfu/100 mL".
    if len(terms) <= written.count("/") or written[0].isdigit() or is_label:
        return Measure(text.casefold(), is_known=False)
    size = terms[0][1]
    for _, divisor in terms[1:]:
        size /= divisor
    return Measure("/".join(quantity for quantity, _ in terms) + (f" as {basis}" if basis else ""), size)


def is_unit(text: str) -> bool:
    """Whether a word that follows an amount, or stands under a heading, is a unit that we know."""
    if len(text) == 1 and text.isupper():
        return text in _LETTERS
    return measure_of(text).is_known or bool(_ONLY_BESIDE_NUMBERS.fullmatch(text))


def has_shape_of_unit(text: str) -> bool:
    """As "cells/well" and "W m-2" have, which we do not know."""
    return bool(_SHAPE.fullmatch(text))


def is_amount(text: str) -> bool:
    """Whether a number leads, as in "10 mg/kg". That is never a unit."""
    return bool(_AMOUNT.fullmatch(text))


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
    if match is None and (match := _AS_LAST_WORDS.fullmatch(heading)) and _ENDS_IN_AMOUNT.fullmatch(match[1]):
        return heading, ""
    if match is None or re.fullmatch("[A-Z]", match[2]) or not measure_of(match[2]).is_known:
        return heading, ""
    return match[1], match[2].strip()
