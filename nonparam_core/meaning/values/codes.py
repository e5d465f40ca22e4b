"""Numbers that probably stand for "no answer" or "no reading". They stay values until the user declares them."""

from dataclasses import replace

import numpy as np

from nonparam_core.arrays import Flags, Floats
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import cell_text, listed, numbers_of

_USUAL = (
    -99,
    -99.9,
    -99.99,
    -999.9,
    -999.25,
    -999.99,
    -9999.9,
    -9999.99,
    -32767,
    -32768,
    999.9,
    999.99,
    9999.9,
    9999.99,
)
_RARER = (997, 998)
_SMALL = (-1, -9)
_WIDE = {  # surveys fill the width of a field: 888888, 988888, 99997, -7777
    sign * int(opening + digit * (width - len(opening + ending)) + ending)
    for width in range(3, 10)
    for opening, digit, ending in (
        *(("", digit, "") for digit in "6789"),
        *(("9", digit, "") for digit in "78" if width > 3),
        *(("", "9", last) for last in "5678" if width > 3),
    )
    for sign in (1, -1)
}
_ANYWHERE = np.array(sorted({*_USUAL, *_RARER, *_WIDE}))
_BESIDE_A_SCALE = np.sort([-98, -97, -88, -77, -66, -9, -8, -7, 66, 77, 88, 96, 97, 98, 99, *_ANYWHERE])
_NO_MEASUREMENT = 1e30  # programs write their largest number where they have none


def with_code_warning(column: Column) -> Column:
    if column.kind != "number":
        return column
    values = numbers_of(column.cells)
    values = values[~np.isnan(values)]
    far = _far_codes(values)
    codes = sorted({*_off_the_scale(values), *_lone_negative(values), *far})
    if not codes:
        return column
    told = (
        f"{column.name} holds {listed([cell_text(code) for code in codes])}, which was used as a value. "
        "If it means a missing value, declare it as such."
    )
    if set(codes) <= set(_RARER) and not _off_the_scale(values):
        return replace(column, notes=(*column.notes, told))
    return replace(column, warnings=(*column.warnings, told))


def _among(values: Floats, codes: Floats) -> Flags:
    """`codes` are sorted. This spares sorting the values, as np.isin would."""
    return np.asarray(codes[np.searchsorted(codes, values).clip(max=len(codes) - 1)] == values)


def _far_codes(values: Floats) -> list[float]:
    is_code = _among(values, _ANYWHERE) | (np.abs(values) >= _NO_MEASUREMENT)
    rest = values[~is_code]
    if not is_code.any() or not rest.size:
        return []
    largest, has_negatives = np.abs(rest).max(), (rest < 0).any()
    reach = {code: abs(code) / (3 if abs(code) < _NO_MEASUREMENT else 1e15) for code in set(values[is_code].tolist())}
    return [code for code in reach if reach[code] >= largest or (-_NO_MEASUREMENT < code < 0 and not has_negatives)]


def _lone_negative(values: Floats) -> list[float]:
    """A -1 or -9 where nothing else is negative, if it lies far from the rest or is much the commonest value."""
    is_negative = values < 0
    codes = values[is_negative]
    if not codes.size or codes[0] not in _SMALL or (codes != codes[0]).any():
        return []
    rest, counts = np.unique(values[~is_negative], return_counts=True)
    if len(rest) < 5:
        return []
    is_far = rest[0] > np.ptp(rest)
    is_common = len(codes) >= 5 and len(codes) > 2 * counts.max()
    return [float(codes[0])] if is_far or is_common else []


def _off_the_scale(values: Floats) -> list[float]:
    """Codes beside answers on a short scale of whole numbers."""
    is_code = _among(values, _BESIDE_A_SCALE)
    answers = values[~is_code]
    if not is_code.any() or len(answers) < 4 or answers.min() < -3 or answers.max() > 10 or (answers % 1).any():
        return []
    if (answers == 0).mean() > 0.8 and answers.max() > 1:
        return []  # counts or amounts that are mostly nil
    return [code for code in set(values[is_code].tolist()) if abs(code) > 10 or answers.min() >= 0]
