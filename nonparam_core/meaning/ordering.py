"""The order that a set of labels most likely has."""

import calendar
import math
import re
from collections.abc import Sequence
from itertools import pairwise

from nonparam_core.cells.table import plain_heading
from nonparam_core.cells.values import cell_from_text
from nonparam_core.meaning.answers import usual_scales

# Orders of groups and times; `answers` has the scales of surveys. Each is from lowest to highest.
# Words parted by a bar share a place.
_SCALES = (
    "none|control|placebo,very low,low,medium|moderate|mid|middle|normal,high,very high",
    "none|absent,trace,mild|slight,moderate,severe,very severe",
    "very poor|very bad,poor|bad,fair|average,good,very good,excellent",
    "never|no,rarely|seldom,sometimes,often,usually,always|yes",
    "very small,small,medium,large,very large",
    "before|pre|baseline,during,after|post",
    "-,+,++,+++,++++",
    "i,ii,iii,iv,v,vi,vii,viii,ix,x",
    ",".join(f"{calendar.month_name[month]}|{calendar.month_abbr[month]}".lower() for month in range(1, 13)),
)
_GRADES = "f,e,d-,d,d+,c-,c,c+,b-,b,b+,a-,a,a+"
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
_BOUND = re.compile(r"\d+(?:[.,]\d{1,2}(?!\d))?")


def _on_scale(keys: Sequence[str], scale: str) -> list[float] | None:
    places = {word: place for place, words in enumerate(scale.split(",")) for word in words.split("|")}
    return [places[key] for key in keys] if set(keys) <= places.keys() else None


def _by_number(keys: Sequence[str]) -> list[float] | None:
    """Numbers, or labels that differ in one number only, such as "5 mg" and "10 mg"."""
    values = [value for key in keys if isinstance(value := cell_from_text(key), float)]
    if len(values) == len(keys):
        return values
    numbers = [_NUMBER.findall(re.sub(r"(?<=\w)-", " ", key)) for key in keys]
    if len({_NUMBER.sub("", key) for key in keys}) == 1 and all(len(found) == 1 for found in numbers):
        return [float(found[0]) for found in numbers]
    return None


def _by_band(keys: Sequence[str]) -> list[float] | None:
    """Bands that join up, such as "18-24" and "25 to 34", in any language. One at either end may be open."""
    bounds = [[float(text.replace(",", ".")) for text in _BOUND.findall(key)] for key in keys]
    closed = sorted(own for own in bounds if len(own) == 2 and own[0] < own[1])
    if len(closed) < 2 or not all(0 <= upper[0] - lower[1] <= 1 for lower, upper in pairwise(closed)):
        return None
    places = []
    for own in bounds:
        if own in closed:
            places.append(own[0])
        elif len(own) == 1 and 0 <= closed[0][0] - own[0] <= 1:
            places.append(-math.inf)
        elif len(own) == 1 and 0 <= own[0] - closed[-1][1] <= 1:
            places.append(math.inf)
        else:
            return None
    return places


def are_bands(labels: Sequence[str]) -> bool:
    return _by_band(labels) is not None


def likely_order(labels: Sequence[str]) -> list[str] | None:
    """Lowest first, or None if the labels do not say. A, B and C could be grades or mere names."""
    keys = [plain_heading(label) for label in labels]
    scales = (*_SCALES, _GRADES) if any(key[1:] in ("+", "-") for key in keys) else _SCALES
    places = (
        _by_number(keys) or _by_band(keys) or next(filter(None, (_on_scale(keys, scale) for scale in scales)), None)
    )
    if not places:
        usual = usual_scales({"": labels}).get("", ())
        return [grade for grade in usual if grade in labels] or None
    if len(set(places)) < len(places):
        return None
    return [label for _, label in sorted(zip(places, labels, strict=True))]
