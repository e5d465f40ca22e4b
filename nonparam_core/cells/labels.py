"""Group labels: which cells name the same group, and in what order the groups stand."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.ranges import CellList, Cells, as_cells
from nonparam_core.cells.scan import read_cell
from nonparam_core.cells.text import Meaning
from nonparam_core.cells.values import taken
from nonparam_core.errors import Code, InputError

Key = float | str
EXACT, IGNORE_CASE = "exact", "ignore-case"
"""Whether Rr and rr are two groups. If nobody says, they are one, with a warning where that is in doubt."""

_NAMES_LIKE_MARKS = ("Na", "Nan", "Nat", "Null")  # sodium, a person, a mutant
_SHORT_WORDS = ("yes", "no", "y", "n", "ja", "nee", "low", "mid", "old", "new", "pre", "on", "off", "ok")
_DASHES = ("-", "–", "−")
_SLIPS = re.compile(r"(?<=[^\W\d])(?:[-–_ ]?0*(?=[1-9])|\.$)|(?<=\w)[-–_ ](?=[^\W\d])")


@dataclass(frozen=True)
class Labels:
    names: tuple[str, ...]
    codes: Ints
    """For each row the position of its group in `names`, or -1."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    """What reading the labels exactly as they are written would change."""
    heading: str = ""

    def taken(self, rows: Flags) -> "Labels":
        """Of some rows that all have a label, without the groups that none of them is in."""
        present = np.bincount(self.codes[rows], minlength=len(self.names)) > 0
        names = tuple(name for name, is_present in zip(self.names, present, strict=True) if is_present)
        return replace(self, names=names, codes=(np.cumsum(present) - 1)[self.codes[rows]])


@lru_cache(maxsize=65_536)
def _text_key(text: str, exact: bool) -> str:
    """Wide and narrow forms of a sign are one, but a raised or lowered sign is another: m² is not m2."""
    if not text.isascii():
        pieces = (
            sign if unicodedata.decomposition(sign).startswith("<su") else unicodedata.normalize("NFKC", sign)
            for sign in text
        )
        text = unicodedata.normalize("NFC", "".join(pieces))
    text = " ".join(text.split())
    return text if exact else text.casefold()


def cell_key(cell: Any, *, exact: bool = False) -> Key:
    """What a cell is compared by: its number, or its text without regard to spaces. A blank is the empty text."""
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bool | np.bool_):
        return _text_key(str(cell).upper(), exact)
    reading = read_cell(cell)
    return float(f"{reading.value:.15g}") if reading.meaning is Meaning.NUMBER else _text_key(str(cell), exact)


def label_key(cell: Any, *, exact: bool = False) -> Key | None:
    """What identifies a group; None for a cell that names none."""
    if cell is None or cell != cell:
        return None
    meaning = Meaning.WORDS if isinstance(cell, bool | np.bool_) else read_cell(cell).meaning
    if meaning is Meaning.ERROR:
        raise InputError(f'A group label is the error value "{cell}". Mend or clear that cell.')
    is_missing = meaning is Meaning.MISSING and str(cell).strip() not in _NAMES_LIKE_MARKS
    return None if is_missing else cell_key(cell, exact=exact)


def keys_meant(typed: Any, present: Collection[Key], *, exact: bool = False) -> list[Key]:
    """The key that someone asks for. Few keyboards have a ², so m2 stands for m² where there is no m2."""
    key = cell_key(typed, exact=exact)
    if key in present or not isinstance(key, str):
        return [key]
    plain = unicodedata.normalize("NFKC", key)
    return [one for one in present if isinstance(one, str) and unicodedata.normalize("NFKC", one) == plain] or [key]


def position_of(typed: Any, names: Sequence[str]) -> int | None:
    """Which of the groups someone asks for."""
    for exact in (True, False):
        keys = [cell_key(name, exact=exact) for name in names]
        meant = keys_meant(typed, keys, exact=exact)
        found = [at for at, key in enumerate(keys) if key in meant]
        if len(found) == 1:
            return found[0]
    return None


def _shown(cell: Any) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else " ".join(str(cell).split())


def _quoted(texts: Iterable[str]) -> str:
    return " and ".join(f'"{text}"' for text in dict.fromkeys(texts))


def case_warning(spellings: Iterable[str]) -> str | None:
    """Control and control are a slip of the finger. Rr and rr, Co and CO, or AaBb and aabb may well differ."""
    texts = list(dict.fromkeys(_text_key(text, True) for text in spellings))
    if len(texts) < 2 or texts[0].casefold() in _SHORT_WORDS:
        return None
    is_symbol = re.fullmatch(r"[^\W\d]{1,3}|(?:(\w)\1)+|\w{1,3}/\w{1,3}", texts[0].casefold())
    is_odd = any(re.search("[a-z][A-Z]", text) for text in texts) and len(texts[0]) <= 8
    if not is_symbol and not is_odd:
        return None
    return f"{_quoted(texts)} were taken as one group. If capitals tell them apart, ask for exact labels."


def look_alikes(names: Sequence[str]) -> dict[str, str]:
    """A warning for each label that differs from another only as MW-01 does from MW 1, or by a full stop."""
    alike: dict[str, list[str]] = {}
    for name in names:
        alike.setdefault(_SLIPS.sub("", name), []).append(name)
    text = "{} were kept apart. If they are one, write them the same way."
    return {name: text.format(_quoted(own)) for own in alike.values() if len(own) > 1 for name in own}


def _doubtful_marks(keys: dict[tuple[type, Any], Key | None]) -> list[str]:
    """Marks for a missing value that may be names here: NA among EU and AS, or null beside wild type."""
    named = [str(cell).strip() for (_, cell), key in keys.items() if key is not None]
    among_codes = len(named) > 1 and all(re.fullmatch("[A-Z]{2}", name) for name in named)
    marks = ("null", "NA") if among_codes else ("null",)
    return [cell for (_, cell), key in keys.items() if key is None and str(cell).strip() in marks]


def _spellings(cells: CellList) -> tuple[list[tuple[type, Any]], Ints]:
    """The different cells in order of appearance, and which of them each is. True equals 1, so the type counts."""
    listed = cells.tolist() if isinstance(cells, np.ndarray) and cells.dtype.kind in "fiuU" else cells
    are_texts = set(map(type, listed)) <= {str, type(None)}
    typed = listed if are_texts else [(type(cell), cell) if cell == cell else (type(None), None) for cell in listed]
    places = {spelling: at for at, spelling in enumerate(dict.fromkeys(typed))}
    which = np.fromiter(map(places.__getitem__, typed), np.int64, len(typed))
    return [(type(cell), cell) for cell in places] if are_texts else list(places), which


def read_labels(cells: Cells, wanted: Flags, order: Any = None, *, ordered: bool = False) -> Labels:
    """The group of each wanted row. Numbers are ordered by size, text by `order` or first appearance."""
    column, exact = cells.columns[0] if cells.columns else [], cells.labels == EXACT
    positions = np.flatnonzero(wanted[: len(column)])
    spellings, which = _spellings(column if len(positions) == len(column) else taken(column, positions))
    keys = {spelling: label_key(spelling[1], exact=exact) for spelling in spellings}
    if "+" in keys.values():  # beside a plus, a dash is a group and no missing value
        keys |= {spelling: "-" for spelling in keys if str(spelling[1]).strip() in _DASHES}
    doubtful = _doubtful_marks(keys)
    if exact:
        keys |= {spelling: cell_key(spelling[1], exact=True) for spelling in keys if spelling[1] in doubtful}
    written: dict[Key, list[str]] = {}
    for (_, cell), key in keys.items():
        if key is not None:
            written.setdefault(key, []).append(str(cell) if isinstance(key, str) else _shown(cell))
    if not written:
        raise InputError("None of the values has a group label beside it.")
    names = {key: _shown(texts[0]) for key, texts in written.items()}
    place = {key: index for index, key in enumerate(_in_order(names, order, ordered=ordered))}
    code_of = {spelling: -1 if key is None else place[key] for spelling, key in keys.items()}
    codes = np.full(len(wanted), -1)
    codes[positions] = np.array([code_of[spelling] for spelling in spellings])[which]
    merged = [texts for texts in written.values() if len(set(texts)) > 1]
    notes = [f"{_quoted(texts)} were taken as one group." for texts in merged]
    marks = {str(cell).strip() for (_, cell), key in keys.items() if key is None and isinstance(cell, str)}
    notes += [f'The label "{mark}" was taken as missing.' for mark in sorted(marks) if mark]
    warnings = [warning for texts in merged if (warning := case_warning(texts))]
    warnings += [f'"{mark}" may be the name of a group, but its rows were left out.' for mark in doubtful]
    return Labels(tuple(names[key] for key in place), codes, tuple(notes), () if cells.labels else tuple(warnings))


def _in_order(names: dict[Key, str], order: Any, *, ordered: bool) -> list[Key]:
    if order is not None:
        keys, shown = list(names), list(names.values())
        cells = [cell for column in as_cells(order).columns for cell in column]
        listed = [keys[at] for cell in cells if (at := position_of(cell, shown)) is not None]
        if len(set(listed)) < len(listed):
            raise InputError("The order lists a group twice.")
        if absent := [name for key, name in names.items() if key not in listed]:
            raise InputError(f'The order does not list the group "{absent[0]}".')
        return listed
    if all(isinstance(key, float) for key in names):
        return sorted(names)
    if ordered:
        raise InputError(
            f"The answer depends on the order of the groups ({', '.join(list(names.values())[:6])}). "
            "Give their order, lowest first.",
            code=Code.NEEDS_ORDER,
        )
    return list(names)
