"""A table of counts, from counts as they were typed or from columns of answers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.labels import cell_key, label_key
from nonparam_core.cells.ranges import CellList, Cells
from nonparam_core.cells.values import cell_text, listed
from nonparam_core.errors import Code, ImpossibleError, InputError, TooLargeError
from nonparam_core.meaning.totals import names_a_total
from nonparam_core.tables.categories import (
    coded,
    complete_rows,
    padded,
    polarity,
    unfolded,
    with_headings,
    without_first_row,
)
from nonparam_core.tables.counts import read_counts
from nonparam_core.tables.samples import Data, Sample

AUTO, COUNTS, ANSWERS, GROUPS = LAYOUTS = ("auto", "counts", "answers", "groups")
"""Counts; a row per subject, with its group and its answer; or a column of answers for each group."""
MOST_CELLS = 2_500
_FEWEST_SUBJECTS = 5  # fewer rows of ones and zeros are a table of small counts


@dataclass(frozen=True, eq=False)
class Crosstab:
    counts: Ints
    """A row for each group, a column for each answer."""
    groups: tuple[str, ...]
    answers: tuple[str, ...]
    data: Data
    titles: tuple[str, str] = ("", "")
    """What the groups and the answers are of, where headings say so."""
    may_be_answers: bool = False
    """Whether what was read as counts looks like a row of codes for each subject."""

    def taken(self, rows: Sequence[int], columns: Sequence[int]) -> "Crosstab":
        groups, answers = tuple(self.groups[at] for at in rows), tuple(self.answers[at] for at in columns)
        return replace(self, counts=self.counts[np.ix_(rows, columns)], groups=groups, answers=answers)

    def telling(self, text: str, *, is_guess: bool = False) -> "Crosstab":
        notes, cautions = (
            self.data.notes + ((text,) if not is_guess else ()),
            self.data.cautions + ((text,) if is_guess else ()),
        )
        return replace(self, data=replace(self.data, notes=notes, cautions=cautions))


def _keys(column: CellList) -> list[float | str]:
    return [key for cell in set(column) if (key := label_key(cell)) is not None]


def _is_words(column: CellList) -> bool:
    """Whether most of its cells are no numbers. A slip among counts is then named as such."""
    words = {cell for cell in set(column) if isinstance(label_key(cell), str)}
    return 2 * sum(cell in words for cell in column) > sum(cell is not None for cell in column) or any(
        isinstance(cell, bool | np.bool_) for cell in column
    )


def holds_counts(cells: Cells) -> bool:
    """Whether padded cells end in two columns of numbers that are more than codes for two answers."""
    columns = [column[not cells.names and not isinstance(column[0], int | float) :] for column in cells.columns[-2:]]
    if len(columns) < 2 or any(map(_is_words, columns)):
        return False
    codes = {key for column in columns for key in _keys(column)}
    return len(codes) > 2 if len(columns[0]) > 3 else not codes <= {0, 1}


def read_crosstab(cells: Cells, layout: str = AUTO) -> Crosstab:
    """Without its totals. Rows and columns that count nothing are still there."""
    cells = padded(cells)
    if len(cells.columns) < 2 or not cells.height:
        raise InputError("Give a table of counts, or two columns: the group of each subject, and its answer.")
    if layout == GROUPS:
        return _from_groups(with_headings(cells))
    if layout == ANSWERS or (layout == AUTO and _has_a_row_per_subject(with_headings(cells))):
        return _from_answers(with_headings(cells))
    table = _from_counts(cells)
    return _without_totals(table, by_arithmetic=layout == AUTO) if min(table.counts.shape) else table


def _has_a_row_per_subject(cells: Cells) -> bool:
    """Or, with a third column of counts, per combination."""
    words = [_is_words(column) for column in cells.columns]
    if len(words) != 2:
        return len(words) == 3 and words[1]
    keys = [set(_keys(column)) for column in cells.columns]
    repeat = cells.height >= _FEWEST_SUBJECTS and all(2 * len(own) <= cells.height for own in keys)
    return any(words) or (repeat and any(own <= {0, 1} for own in keys))


def _require_few_categories(groups: int, answers: int) -> None:
    if groups * answers > MOST_CELLS:
        raise TooLargeError(
            f"The table would have {groups:,} by {answers:,} cells, and can have {MOST_CELLS:,}. "
            "This test is for categories; for measured values, choose a rank test."
        )


def _from_answers(cells: Cells) -> Crosstab:
    if len(cells.columns) > 3:
        raise InputError("Give two columns: the group of each subject, and its answer.")
    if len(cells.columns) == 3:
        cells = unfolded(cells)
    parts = [coded(cells, [0]), coded(cells, [1])]
    data = complete_rows(cells, parts)
    sizes = [len(part.categories) for part in parts]
    if max(sizes) == len(data.samples[0]) and not any(polarity(part.categories[0]) for part in parts):
        raise InputError(
            f"No two rows have the same {cells.names[sizes.index(max(sizes))]}, so these are no groups and answers. "
            "For a table of counts, give a column of counts for each answer."
        )
    is_yes_no = [polarity(part.categories[0]) is True for part in parts]
    groups, answers = data.samples[::-1] if is_yes_no[0] > is_yes_no[1] else data.samples
    shape = len(groups.categories), len(answers.categories)
    _require_few_categories(*shape)
    counts = np.bincount((groups.values * shape[1] + answers.values).astype(np.int64), minlength=shape[0] * shape[1])
    table = Crosstab(counts.reshape(shape), groups.categories, answers.categories, data, (groups.name, answers.name))
    ends = [int(np.flatnonzero(part.codes[0] >= 0)[-1]) for part in parts]
    if parts[0].categories == parts[1].categories and abs(ends[0] - ends[1]) > 1:
        text = 'The columns differ in length, but were read row by row. If each is a group, give the layout "groups".'
        return table.telling(text, is_guess=True)
    return table.telling(f"Each row was read as one subject, with its {groups.name} and its {answers.name}.")


def _from_groups(cells: Cells) -> Crosstab:
    assert cells.rows is not None
    answers = coded(cells, range(len(cells.columns)))
    names = answers.categories
    _require_few_categories(len(cells.columns), len(names))
    samples = tuple(
        Sample(name, codes[codes >= 0].astype(float), cells.rows[codes >= 0], categories=names)
        for name, codes in zip(cells.names, answers.codes, strict=True)
        if (codes >= 0).any()
    )
    counts = np.array([np.bincount(sample.values.astype(np.int64), minlength=len(names)) for sample in samples])
    data = Data(samples, notes=cells.notes + answers.notes, cautions=cells.warnings + answers.warnings)
    return Crosstab(counts, tuple(sample.name for sample in samples), names, data)


def _from_counts(cells: Cells) -> Crosstab:
    has_labels = _is_words(cells.columns[0][not cells.names :]) and len(cells.columns) > 2
    firsts = [column[0] for column in cells.columns]
    if not cells.names and (_is_words(firsts[has_labels:]) or (has_labels and firsts[0] is None)):
        cells = without_first_row(cells)
    assert cells.rows is not None
    names = [name or f"Column {at + 1}" for at, name in enumerate(cells.names or [""] * len(firsts))]
    cells = replace(cells, names=tuple(names))
    columns = [at for at in range(has_labels, len(firsts)) if any(cell is not None for cell in cells.columns[at])]
    rows = [at for at in range(cells.height) if any(cells.columns[column][at] is not None for column in columns)]
    if not rows:
        raise InputError("There are no counts in the table.", code=Code.NO_NUMBERS)
    _require_few_categories(len(rows), len(columns))
    counts = np.column_stack([read_counts(cells, at)[rows] for at in columns])
    assert cells.rows is not None
    numbers, answers = cells.rows[rows], tuple(names[at] for at in columns)
    labels = [cell_text(cells.columns[0][at]).strip() if has_labels else "" for at in rows]
    groups = tuple(label or f"Row {number}" for label, number in zip(labels, numbers.tolist(), strict=True))
    # As categories, the counts escape the checks that are made for measurements.
    samples = (
        Sample(n, own.astype(float), numbers, categories=groups) for n, own in zip(answers, counts.T, strict=True)
    )
    data = Data(tuple(samples), {}, tuple(dict.fromkeys(cells.notes)), True, cautions=cells.warnings)
    few_codes = counts.shape[1] == 2 and len(rows) >= 8 and not has_labels and len(np.unique(counts)) <= 5
    return Crosstab(counts, groups, answers, data, may_be_answers=few_codes)


def _without_totals(table: Crosstab, *, by_arithmetic: bool) -> Crosstab:
    if (
        len(table.answers) == 2
        and (names_a_total(table.answers[1]) or cell_key(table.answers[1]) == "n")
        and (polarity(table.answers[0]) is not True or cell_key(table.answers[1]) != "n")
    ):
        table = _out_of_a_total(table)
    for word in ("Row", "Column"):
        counts, names = (table.counts, table.groups) if word == "Row" else (table.counts.T, table.answers)
        is_sum = (2 * counts == counts.sum(axis=0)).all(axis=1) & (len(counts) > 2)
        totals = [at for at, name in enumerate(names) if names_a_total(name, adds_up=bool(is_sum[at]))]
        told = f"Left out as totals: {listed([names[at] for at in totals])}."
        is_guess = not totals and bool(is_sum[-1]) and by_arithmetic
        if is_guess:  # one that has a name of its own is a category after all
            totals = (
                [len(names) - 1] if names[-1].startswith(f"{word} ") and names[-1][len(word) + 1 :].isdigit() else []
            )
            told = f"{names[-1]} equals the sum of the others, and was " + (
                'left out as their total. If it is none, give the layout "counts".'
                if totals
                else "used all the same. If it is their total, leave it out."
            )
        if totals or is_guess:
            kept = [at for at in range(len(names)) if at not in totals]
            rows, columns = (range(size) for size in table.counts.shape)
            table = table.taken(*((kept, columns) if word == "Row" else (rows, kept))).telling(told, is_guess=is_guess)
    return table


def _out_of_a_total(table: Crosstab) -> Crosstab:
    """Two columns such as Failed and Total."""
    (events, totals), (event, total) = table.counts.T, table.answers
    if (events > totals).any():
        raise ImpossibleError(f"In {table.groups[int((events > totals).argmax())]}, {event} is more than {total}.")
    table = replace(table, counts=np.column_stack((events, totals - events)), answers=(event, "The others"))
    return table.telling(f"{event} was read as a part of {total}.")
