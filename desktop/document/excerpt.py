"""Some rows of the table, such as those that a part of the ledger counts."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nonparam_core.arrays import Ints
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import counted, listed, taken
from nonparam_core.meaning.understanding import understand
from nonparam_core.requests.request import Request, column_names


class Excerpt(NamedTuple):
    table: Table
    positions: Ints
    """Where its rows stand in the whole table."""
    caption: str


def put_first(table: Table, names: Sequence[str]) -> Table:
    """These columns at the left, which in a wide table could be far out of view."""
    places = {name: at for at, name in enumerate(dict.fromkeys(names))}
    return replace(table, columns=tuple(sorted(table.columns, key=lambda one: places.get(one.name, len(places)))))


def telling_columns(table: Table, request: Request) -> list[str]:
    """Its values, then the columns that say why a value was changed or set aside, and then its other columns."""
    understanding, used = understand(table), column_names(request)
    values = [column for column in understanding.values if column.name in used]
    companions = [understanding.companions(column) for column in values]
    return [
        *(column.name for column in values),
        *(name for one in companions for name in one.qualifiers),
        *(one.column for one in understanding.controls),
        *(name for one in companions for name in one.names),
        *used,
    ]


def excerpt_of(table: Table, rows: Ints, first: Sequence[str] = ()) -> Excerpt:
    """`rows` are numbers in the source. Those that were left out in reading can only be named."""
    positions, outside = np.flatnonzero(np.isin(table.rows, rows)), np.setdiff1d(rows, table.rows).tolist()
    # A few rows alone would suggest other roles than the whole table does.
    columns = tuple(
        replace(column, cells=taken(column.cells, positions), role=understand(table).role(column))
        for column in table.columns
    )
    sentences = []
    if len(positions):
        shown = f"{len(positions):,} of {counted(len(table.rows), 'row')}."
        sentences.append(f"{shown} Double-click a cell to go to it in the whole table.")
    if outside:
        which = (
            f"Row {outside[0]} of the file is" if len(outside) == 1 else f"Rows {listed(outside, 12)} of the file are"
        )
        sentences.append(f"{which} not part of the table. “How it was read…” can take such rows in.")
    part = replace(table, columns=columns, rows=table.rows[positions])
    return Excerpt(put_first(part, first), positions, " ".join(sentences))
