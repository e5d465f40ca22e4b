"""The shape of a cell: its text with all digits alike. Cells of one shape need only one look."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from nonparam_core.cells.numerals import CURRENCY

STORED, STORED_OTHER = "\x00number", "\x00date or logical"
"""The shapes of cells that are no text."""
_ALL_ONES, _ONES_AND_ZEROS = bytes.maketrans(b"023456789", b"111111111"), bytes.maketrans(b"23456789", b"11111111")
ACCOUNTING_DASH = re.compile(rf"(?i)\s*(?:{CURRENCY}\s*-\s*|-\s+{CURRENCY}\s*|-\s{{1,4}})")
"""How Excel's accounting formats save a zero: with a currency, or with room for the decimals."""
RAISED = re.compile(r"([<>≤≥]? ?[-+]?[0-9.,]*[0-9])([⁺⁻]?[⁰¹²³⁴-⁹][⁰¹²³⁴-⁹,]*)[)⁾]?")
"""A number with a power, or with the mark of a footnote."""


def shapes(cells: list[Any], *, keep_zeros: bool = False) -> list[str]:
    """With every digit turned into a 1, a column has few different texts left to classify."""
    types = set(map(type, cells))
    if str not in types and (types <= {float, int} or not types & {float, int}):
        return [STORED if types & {float, int} else STORED_OTHER] * len(cells)
    if types != {str}:
        by_type = {kind: STORED if kind in (float, int) else STORED_OTHER for kind in types - {str}}
        cells = list(map(by_type.get, map(type, cells), cells))
    ones = _ONES_AND_ZEROS if keep_zeros else _ALL_ONES
    # Bytes translate far quicker than text with accents does.
    found = "\x1e".join(cells).encode(errors="replace").translate(ones).decode().split("\x1e")
    return found if len(found) == len(cells) else [c.encode(errors="replace").translate(ones).decode() for c in cells]


def looked_up(found: list[str], classes: dict[str, int]) -> NDArray[np.int8]:
    """The class of each shape. Most columns have only one."""
    if len(only := set(classes.values())) == 1:
        return np.full(len(found), only.pop(), np.int8)
    return np.frombuffer(bytes(map(classes.__getitem__, found)), np.int8)
