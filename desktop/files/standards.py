"""Reading a table of standards. It is read plainly, since a row that passed for a total or a note would be lost."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from desktop.files.formats.source import Text, open_source
from desktop.files.progress import no_progress
from desktop.files.reading import grid_of_sheet, sheets_to_try
from nonparam_core.cells.choices import AmbiguousFile, Choice, ReadOptions
from nonparam_core.cells.ranges import Cells
from nonparam_core.cells.table import Table
from nonparam_core.meaning import words
from nonparam_core.requests.standards import table_of_standards


def read_standards(content: Path | str, sheet: str | None = None) -> Table:
    """From a file, or from pasted text. Of several sheets it takes the one that is named for standards, or asks."""
    source, name = (
        (open_source(content), content.name) if isinstance(content, Path) else (Text(content), "the clipboard")
    )
    sheets = sheets_to_try(source, name, sheet)
    named = [one for one in sheets if words.UPPER_STANDARD.search(words.plain_words(one))]
    if len(sheets) > 1 and len(named) != 1:
        choices = tuple(Choice(one, f"The sheet {one}") for one in sheets)
        raise AmbiguousFile("standards_sheet", f"Which sheet of {name} holds the standards?", choices)
    grid = grid_of_sheet(source, (named or sheets)[0], ReadOptions(), no_progress)
    cells = Cells(tuple(grid.columns), rows=np.arange(grid.height) + 1)
    return replace(table_of_standards(cells, grid.separator), source=name)
