"""Numbers that probably stand for "no answer" or "no reading". They stay values until the user declares them."""

from dataclasses import replace

import numpy as np

from nonparam_core.arrays import Floats
from nonparam_core.cells.table import Column
from nonparam_core.cells.values import listed

_USUAL = (-99, -99.9, -99.99, -999, -999.9, -999.25, -999.99, -9999, -9999.9, -9999.99, -32767, -32768, -99999, -999999)
_USUAL_HIGH = (999, 999.9, 9999, 9999.9, 99999, 999999)
_RARER = (997, 998)
_OF_SURVEYS = (
    -99,
    -98,
    -97,
    -88,
    -77,
    -66,
    -9,
    -8,
    -7,
    66,
    77,
    88,
    96,
    97,
    98,
    99,
    777,
    888,
    997,
    998,
    999,
    9998,
    9999,
)
_NO_MEASUREMENT = 1e30  # programs write their largest number where they have none


def with_code_warning(column: Column) -> Column:
    if column.kind != "number":
        return column
    cells = column.cells
    values = cells if isinstance(cells, np.ndarray) else np.array([c for c in cells if isinstance(c, float)])
    values = values[~np.isnan(values)]
    far = _far_codes(values)
    codes = sorted({*_off_the_scale(values), *far})
    if not codes:
        return column
    told = (
        f"{column.name} holds {listed([f'{code:g}' for code in codes])}, which was used as a value. "
        "If it means a missing value, declare it as such."
    )
    if set(codes) <= set(_RARER) and not _off_the_scale(values):
        return replace(column, notes=(*column.notes, told))
    return replace(column, warnings=(*column.warnings, told))


def _far_codes(values: Floats) -> list[float]:
    is_code = np.isin(values, (*_USUAL, *_USUAL_HIGH, *_RARER)) | (np.abs(values) >= _NO_MEASUREMENT)
    rest = values[~is_code]
    if not is_code.any() or not rest.size:
        return []
    largest, has_negatives = np.abs(rest).max(), (rest < 0).any()
    reach = {code: abs(code) / (3 if abs(code) < _NO_MEASUREMENT else 1e15) for code in set(values[is_code].tolist())}
    return [code for code in reach if reach[code] >= largest or (-_NO_MEASUREMENT < code < 0 and not has_negatives)]


def _off_the_scale(values: Floats) -> list[float]:
    """Codes beside answers on a short scale of whole numbers."""
    is_code = np.isin(values, _OF_SURVEYS)
    answers = values[~is_code]
    if not is_code.any() or len(answers) < 4 or answers.min() < -3 or answers.max() > 10 or (answers % 1).any():
        return []
    if (answers == 0).mean() > 0.8 and answers.max() > 1:
        return []  # counts or amounts that are mostly nil
    return [code for code in set(values[is_code].tolist()) if abs(code) > 10 or answers.min() >= 0]
