"""Changes to a table. Each gives a new table and leaves the old one whole, which is what undo restores."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from nonparam_core.cells.dates import DATE_ORDERS
from nonparam_core.cells.numerals import COMMA, POINT
from nonparam_core.cells.ranges import MAX_ROWS
from nonparam_core.cells.table import Column, Table, column_index, column_letter, plain_heading
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.values import cell_from_text, cell_text, is_blank, kind_of, packed, taken
from nonparam_core.errors import InputError
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.values.conventions import survey

EMPTY = Table((), np.arange(0))
MOST_TURNED = 1_000


def _as_list(column: Column) -> list[Any]:
    return column.cells.tolist() if isinstance(column.cells, np.ndarray) else list(column.cells)


def portable(column: Column, positions: Iterable[int]) -> list[Any]:
    """Cells that are to leave their column. Dates go as text, as they would otherwise be bare numbers."""
    cells = _as_list(column)
    return [cell_text(cells[at], "date") if column.kind == "date" else cells[at] for at in positions]


def _changed(table: Table, column: Column, cells: list[Any]) -> Column:
    """A result names its source, so it must also say that the cells are no longer the source's."""
    note = (f"{column.name} was edited after it was read.",) if table.source else ()
    notes = tuple(dict.fromkeys((*column.notes, *note)))
    kept = packed(cells)
    return replace(column, cells=kept, kind=kind_of(kept, column.kind), notes=notes, as_in_source=False)


def _unused(name: str, taken: Collection[str]) -> str:
    known = set(map(plain_heading, taken))
    numbered = (f"{name} ({number})" if number > 1 else name for number in range(1, len(known) + 2))
    return next(one for one in numbered if plain_heading(one) not in known)


def apart_from_source(table: Table) -> Table:
    """An edited table no longer stands under a row of headings in its source, where a formula could find it whole."""
    return replace(table, read_as=replace(table.read_as, heading_row=0))


def grown(table: Table, height: int, width: int) -> Table:
    """The table with blank rows and columns added, up to at least this size."""
    if height > MAX_ROWS:
        raise InputError(f"A table holds at most {MAX_ROWS:,} rows.")
    columns, rows = list(table.columns), table.rows
    if (extra := height - len(rows)) > 0:
        first = rows[-1] + 1 if len(rows) else 2
        rows = np.concatenate([rows, np.arange(first, first + extra)])
        columns = [replace(column, cells=packed(_as_list(column) + [None] * extra)) for column in columns]
    while len(columns) < width:
        letter = column_letter(max((column_index(column.letter) + 1 for column in columns), default=0))
        name = _unused(f"Column {letter}", [column.name for column in columns])
        columns.append(Column(name, letter, [None] * len(rows), "empty", as_in_source=False))
    # Added rows may lie where the source has a note or a total, which a formula would take in.
    if extra > 0:
        columns = [replace(column, as_in_source=False) for column in columns]
    return replace(table, columns=tuple(columns), rows=rows)


def _with_block(table: Table, top: int, left: int, readings: Sequence[Sequence[tuple[Any, bool]]]) -> Table:
    """`readings` hold, column by column, each new cell and whether it is a date."""
    table = grown(table, top + len(readings[0]), left + len(readings))
    columns = list(table.columns)
    for place, new in enumerate(readings, left):
        column, cells = columns[place], _as_list(columns[place])
        cells[top : top + len(new)] = [cell for cell, _ in new]
        if column.kind == "empty" and {is_date for cell, is_date in new if isinstance(cell, float)} == {True}:
            column = replace(column, kind="date")
        columns[place] = _changed(table, column, cells)
    return replace(table, columns=tuple(columns))


def _read(text: str, decimal: str | None = None, date_order: str | None = None) -> tuple[Any, bool]:
    reading = read_text(text, decimal, date_order)
    return (reading.value, reading.is_date) if reading.meaning is Meaning.NUMBER else (text.strip() or None, False)


def typed(table: Table, at: int, place: int, text: str) -> Table:
    return _with_block(table, at, place, [[_read(text)]])


def _read_column(texts: Sequence[str], system_decimal: str) -> list[tuple[Any, bool]]:
    """The cells of a column settle among them what "1,234" or "03/04/2024" means. What they leave open stays text."""
    shown = survey("", list(texts)).shown
    marks, orders = shown & {POINT, COMMA} or {system_decimal} & {COMMA}, shown & set(DATE_ORDERS)
    decimal, order = (found.pop() if len(found) == 1 else None for found in (marks, orders))
    read = {text: _read(text, decimal, order) for text in set(texts)}
    return [read[text] for text in texts]


def pasted(table: Table, top: int, left: int, lines: Sequence[Sequence[str]], system_decimal: str) -> Table:
    """Put a block of cells at this place. New columns that come with their headings take them as names."""
    is_new = top == 0 and all(column.kind == "empty" for column in table.columns[left : left + len(lines[0])])
    words = [read_text(text).meaning is Meaning.WORDS for text in lines[0]]
    numbers_follow = any(isinstance(cell_from_text(text), float) for line in lines[1:20] for text in line)
    if is_new and all(words) and numbers_follow:
        table = grown(table, 0, left + len(lines[0]))
        for place, heading in enumerate(lines[0], left):
            others = [column.name for at, column in enumerate(table.columns) if at != place]
            table = renamed(table, place, _unused(heading.strip(), others))
        lines = lines[1:]
    return _with_block(table, top, left, [_read_column(texts, system_decimal) for texts in zip(*lines, strict=True)])


def cleared(table: Table, spans: Mapping[int, Sequence[range]]) -> Table:
    """Blank these rows of these columns."""
    columns = list(table.columns)
    for place, ranges in spans.items():
        cells = _as_list(columns[place])
        for span in ranges:
            cells[span.start : span.stop] = [None] * len(span)
        columns[place] = _changed(table, columns[place], cells)
    return replace(table, columns=tuple(columns))


def renamed(table: Table, place: int, name: str) -> Table:
    table, name = grown(table, 0, place + 1), " ".join(name.split())
    if not name:
        raise InputError("A column needs a name.")
    if any(plain_heading(c.name) == plain_heading(name) for at, c in enumerate(table.columns) if at != place):
        raise InputError(f'Another column is already named "{name}".')
    columns = list(table.columns)
    columns[place] = replace(columns[place], name=name, headings=())
    return replace(table, columns=tuple(columns))


def without_columns(table: Table, places: Collection[int]) -> Table:
    columns = tuple(column for place, column in enumerate(table.columns) if place not in places)
    return replace(table, columns=columns) if columns else EMPTY


def without_rows(table: Table, spans: Sequence[range]) -> Table:
    """The other rows keep their numbers, by which the user knows them."""
    kept = np.ones(len(table.rows), bool)
    for span in spans:
        kept[span.start : span.stop] = False
    columns = tuple(
        _changed(table, column, list(compress(_as_list(column), kept.tolist()))) for column in table.columns
    )
    return replace(table, columns=columns, rows=table.rows[kept])


def with_rows_inserted(table: Table, at: int, count: int) -> Table:
    table = grown(table, len(table.rows) + count, 0)
    columns = tuple(_changed(table, c, [*c.cells[:at], *[None] * count, *c.cells[at:-count]]) for c in table.columns)
    return replace(table, columns=columns)


def with_columns_inserted(table: Table, place: int, count: int) -> Table:
    """The other columns keep their letters, by which a formula finds them in the source."""
    columns = grown(table, 0, len(table.columns) + count).columns
    return replace(table, columns=(*columns[:place], *columns[-count:], *columns[place:-count]))


def sorted_by(table: Table, place: int, *, falling: bool) -> Table:
    """Whole rows. Numbers come before texts, and blanks last; equal cells keep their order."""
    cells, kinds = _as_list(table.columns[place]), (list[Any](), list[Any](), list[Any]())
    for at, cell in enumerate(cells):
        reading = read_text(cell) if isinstance(cell, str) else None
        if reading and reading.mark and reading.value == reading.value:
            kinds[0].append(((reading.value, reading.mark), at))
        elif is_blank(cell):
            kinds[2].append((0, at))
        else:
            kinds[bool(reading)].append((str(cell).casefold() if reading else (cell, 0), at))
    order = np.array([at for kind in kinds for _, at in sorted(kind, key=lambda pair: pair[0], reverse=falling)])
    columns = tuple(replace(c, cells=taken(c.cells, order), as_in_source=False) for c in table.columns)
    notes = (*table.notes, f"The rows were sorted by {table.columns[place].name}, and numbered anew.")
    return replace(table, columns=columns, rows=np.arange(len(order)) + table.rows[0], rows_left_out=(), notes=notes)


def with_role(table: Table, place: int, role: Role, *, as_dates: bool = False) -> Table:
    """`as_dates` takes its numbers as Excel's serial dates."""
    column = table.columns[place]
    kind = "date" if as_dates else "number" if column.kind == "date" and role is not Role.TIME else column.kind
    columns = (*table.columns[:place], replace(column, role=role.value, kind=kind), *table.columns[place + 1 :])
    return replace(table, columns=columns)


def is_heading(table: Table, at: int, place: int, text: str) -> bool:
    """Whether a typed text names its column: words in the top row of a new table, in a column without a name."""
    is_unnamed = place >= len(table.columns) or table.columns[place].name == f"Column {table.columns[place].letter}"
    is_new = all(column.kind == "empty" for column in table.columns)
    return at == 0 and is_unnamed and is_new and read_text(text).meaning is Meaning.WORDS


def turned(table: Table) -> Table:
    """Rows become columns. A first column that is not of numbers gives the new headings."""
    if len(table.rows) > MOST_TURNED:
        raise InputError(f"Only a table of at most {MOST_TURNED:,} rows can be turned.")
    first = table.columns[0]
    labelled = first.kind in ("text", "date") and len(table.columns) > 1
    body = table.columns[labelled:]
    # Replicates that were told apart by their letters share their name again, which then labels their group.
    names = [column.name.removesuffix(f" ({column.letter})") for column in body]
    counts = Counter(names)
    names = [name if counts[name] > 1 else column.name for name, column in zip(names, body, strict=True)]
    columns = [Column("Name", "A", names, "text", as_in_source=False)]
    for at, number in enumerate(table.rows):
        heading = cell_text(first.cells[at], first.kind).strip() if labelled else ""
        name = _unused(heading or f"Row {number}", [column.name for column in columns])
        cells = [cell for column in body for cell in portable(column, [at])]
        columns.append(Column(name, column_letter(at + 1), cells, kind_of(cells), as_in_source=False))
    notes = (*table.notes, "Rows and columns were swapped.")
    return Table(tuple(columns), np.arange(2, len(body) + 2), table.source, table.sheet, notes)
