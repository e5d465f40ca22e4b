"""Columns of answers such as yes and no, pass and fail, TRUE and FALSE, or 1 and 0."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.labels import cell_key, label_key, position_of, read_labels
from nonparam_core.cells.ranges import CellList, Cells, as_cells
from nonparam_core.cells.values import cell_text, listed
from nonparam_core.errors import Code, InputError, MismatchError
from nonparam_core.tables.counts import repeats
from nonparam_core.tables.samples import Data, Sample

_YES = "yes y true pass passed positive pos + present detected success ja j oui sí si wahr waar vrai"
_NO = "no n false fail failed negative neg - absent nd failure nee nein non falsch onwaar faux"
_POLARITY: dict[float | str, bool] = {1.0: True, 0.0: False, "not detected": False}
_POLARITY |= {word: words is _YES for words in (_YES, _NO) for word in words.split()}


def polarity(label: Any) -> bool | None:
    """True for a word such as yes, False for one such as no, and None for any other."""
    return _POLARITY.get(cell_key(label))


def side_by_side(**sources: Any) -> Cells:
    """Ranges that belong together row by row, as one. A column without a heading will go by its keyword."""
    ranges = {name: as_cells(source).upright() for name, source in sources.items()}
    if len({cells.shape[0] for cells in ranges.values()}) > 1:
        sizes = " and ".join(f"{name} has {cells.shape[0]:,} cells" for name, cells in ranges.items())
        raise MismatchError(f"The ranges are matched row by row, but {sizes}. Give ranges of one size.")
    parts = list(ranges.values())
    return replace(
        parts[0],
        columns=tuple(column for cells in parts for column in cells.columns or ([],)),
        names=tuple(name for cells in parts for name in cells.names) if all(c.names for c in parts) else (),
        full_shape=None,
        grades=tuple(own for cells in parts for own in cells.grades) if all(c.grades for c in parts) else (),
        notes=tuple(note for cells in parts for note in cells.notes),
        warnings=tuple(warning for cells in parts for warning in cells.warnings),
    )


def padded(cells: Cells) -> Cells:
    """With numbered rows, and columns that are lists of one length, with None for a blank."""

    def plain(column: CellList) -> list[Any]:
        values = column.tolist() if isinstance(column, np.ndarray) else column
        return [None if cell != cell or cell == "" else cell for cell in values] + [None] * (height - len(column))

    height = cells.height
    rows = np.arange(1, height + 1) if cells.rows is None else cells.rows
    return replace(cells, columns=tuple(map(plain, cells.columns)), rows=rows, full_shape=None)


def without_first_row(cells: Cells) -> Cells:
    """The first row of padded cells as their names."""
    assert cells.rows is not None
    names = tuple(cell_text(column[0]).strip() for column in cells.columns)
    return replace(cells, columns=tuple(column[1:] for column in cells.columns), names=names, rows=cells.rows[1:])


def unfolded(cells: Cells) -> Cells:
    """Padded cells without their last column, and each row as often as that counts it."""
    assert cells.rows is not None
    times = repeats(cells, len(cells.columns) - 1)
    columns = tuple([column[at] for at in times.tolist()] for column in cells.columns[:-1])
    return replace(cells, columns=columns, names=cells.names[:-1], rows=cells.rows[times])


def with_headings(cells: Cells, fallback: Sequence[str] = ()) -> Cells:
    """Padded, and with names. A first row of texts that are no answers, and occur nowhere below, is headings."""
    cells = padded(cells)
    firsts = [column[0] for column in cells.columns if column and column[0] is not None]
    if not cells.names and firsts and cells.height > 1 and all(isinstance(cell, str) for cell in firsts):
        below = {cell_key(cell) for column in cells.columns for cell in set(column[1:])}
        keys = [label_key(cell) for cell in firsts]
        are_words = all(isinstance(key, str) and key not in below for key in keys)
        if are_words and (not all(key in _POLARITY for key in keys) or not any(key in _POLARITY for key in below)):
            cells = without_first_row(cells)
            cells = replace(cells, notes=(*cells.notes, f"The first row ({listed(firsts)}) was taken as headings."))
    given = cells.names or [""] * len(cells.columns)
    spare = [*fallback, *(f"Column {at + 1}" for at in range(len(fallback), len(given)))]
    return replace(cells, names=tuple(name or other for name, other in zip(given, spare, strict=False)))


class Coded(NamedTuple):
    categories: tuple[str, ...]
    codes: Ints
    """A row for each column, with -1 where there is no answer."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def coded(cells: Cells, columns: Sequence[int]) -> Coded:
    """Some columns of padded cells under one list of categories. Yes comes before no, however each is written."""
    joined = [cell for at in columns for cell in cells.columns[at]]
    joined = [str(cell).upper() if isinstance(cell, bool | np.bool_) else cell for cell in joined]
    if all(label_key(cell) is None for cell in set(joined)):
        raise InputError(
            f"There are no answers in {listed([cells.names[at] for at in columns])}.", code=Code.NO_NUMBERS
        )
    labels = read_labels(Cells((joined,), labels=cells.labels), np.ones(len(joined), bool))
    names, codes, notes = labels.names, labels.codes, labels.notes
    signs = list(map(polarity, names))
    if None not in signs and len(set(signs)) == 2:
        alike = [[name for name, sign in zip(names, signs, strict=True) if sign is wanted] for wanted in (True, False)]
        names, codes = (alike[0][0], alike[1][0]), np.array([*(int(not sign) for sign in signs), -1])[codes]
        notes += tuple(f"{' and '.join(words)} were taken as the same answer." for words in alike if len(words) > 1)
    return Coded(names, codes.reshape(len(columns), -1), notes, labels.warnings)


def complete_rows(cells: Cells, parts: Sequence[Coded]) -> Data:
    """A sample for each column, of the rows that have every answer."""
    assert cells.rows is not None
    codes = np.vstack([part.codes for part in parts])
    complete, used = (codes >= 0).all(axis=0), (codes >= 0).any(axis=0)
    if not complete.any():
        raise InputError(f"No row has an answer in each of {listed(cells.names)}.", code=Code.NO_NUMBERS)
    categories = [part.categories for part in parts for _ in part.codes]
    samples = tuple(
        Sample(name, own[complete].astype(float), cells.rows[complete], categories=names)
        for name, own, names in zip(cells.names, codes, categories, strict=False)
    )
    gaps = int((codes[:, used] < 0).sum())
    left_out = {"without an answer": gaps, "in an incomplete row": int((codes[:, ~complete] >= 0).sum())}
    notes = dict.fromkeys((*cells.notes, *(note for part in parts for note in part.notes)))
    cautions = dict.fromkeys((*cells.warnings, *(warning for part in parts for warning in part.warnings)))
    return Data(samples, left_out if gaps else {}, tuple(notes), True, cells.measured, tuple(cautions))


def event_among(event: Any, categories: Sequence[str]) -> int:
    """Which category counts as the event: the one named, or else the first."""
    if event is None:
        return 0
    if (at := position_of(event, categories)) is not None:
        return at
    signs = list(map(polarity, categories))
    if polarity(event) is not None and signs.count(polarity(event)) == 1:
        return signs.index(polarity(event))
    raise InputError(f'There is no answer "{cell_text(event)}". The answers are: {listed(categories, 10)}.')


def read_yes_no(cells: Cells, event: Any) -> Data:
    """Columns with headings that hold the same two answers. The event is the first of each sample's categories."""
    answers = coded(cells, range(len(cells.columns)))
    names = answers.categories
    if len(names) > 2:
        assert cells.rows is not None
        rarest = int(np.bincount(answers.codes[answers.codes >= 0]).argmin())
        column, row = np.argwhere(answers.codes == rarest)[0].tolist()
        raise InputError(
            f"This test takes two answers, such as yes and no, but there are {len(names):,}: {listed(names)}. "
            f'The rarest, "{names[rarest]}", is in row {cells.rows[row]} of {cells.names[column]}.'
        )
    if len(names) == 2 and event_among(event, names):
        answers = answers._replace(categories=names[::-1], codes=np.where(answers.codes < 0, -1, 1 - answers.codes))
    return complete_rows(cells, [answers])
