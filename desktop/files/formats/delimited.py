"""Delimited text as a grid."""

import csv
import io
import re
from itertools import islice

from desktop.files.formats.grid import Grid, require_size, transposed
from desktop.files.formats.separators import NONE, SPACES, detect, has_quoted_row_names, split
from desktop.files.formats.spaced import best_rows
from desktop.files.progress import Progress
from nonparam_core.errors import InputError

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_COMMENT_LINE = re.compile(r"^# .*", re.MULTILINE)
_BATCH = 20_000
_OTHER_LINE_ENDS = re.compile("[\x85\u2028\u2029]")


def read_delimited(text: str, separator: str | None, progress: Progress) -> Grid:
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\n" not in text.rstrip("\n"):
        text = _OTHER_LINE_ENDS.sub("\n", text)
    require_size(text.count("\n"), 1)
    if '"' in text:  # a quote in a comment opens no field
        text = _COMMENT_LINE.sub(lambda line: line[0].replace('"', "'"), text)
    lines = io.StringIO(text).readlines()
    if declared := _DECLARATION.match(text):
        lines[0] = "\n"
    separator = separator or (declared[1] if declared else detect(lines))
    if separator != NONE and (len(separator) != 1 or separator in '"\n\r'):
        raise InputError(f'The separator must be one character, "tab", "space" or "none", not "{separator}".')
    try:
        rows = _rows(lines, separator, progress, strict=True)
    except csv.Error:
        rows = _loosely_quoted_rows(lines, separator, progress)
    if separator == SPACES and not has_quoted_row_names(lines[:20]):
        rows = best_rows(lines, rows)
    shifted = bool(declared) or separator == SPACES
    return Grid(transposed(rows), separator=separator, lengths=list(map(len, rows)), shifted=shifted)


def _rows(lines: list[str], separator: str, progress: Progress, *, strict: bool) -> list[list[str]]:
    reader = split(lines, separator, strict=strict)
    rows: list[list[str]] = []
    while batch := list(islice(reader, _BATCH)):
        rows += batch
        require_size(len(rows), max(map(len, batch)))
        progress(len(rows) / len(lines))
    require_size(len(rows), max(map(len, rows), default=0))
    return rows


def _loosely_quoted_rows(lines: list[str], separator: str, progress: Progress) -> list[list[str]]:
    """Stray quotes are harmless unless one swallows the lines after it."""
    advice = "Close or remove the quotation mark."
    try:
        rows = _rows(lines, separator, progress, strict=False)
    except csv.Error:
        raise InputError(f"A field runs on for over {csv.field_size_limit():,} characters. {advice}") from None
    for number, row in enumerate(rows, 1):
        if any("\n" in field for field in row):
            raise InputError(f"A quotation mark on line {number} takes the lines after it into one cell. {advice}")
    return rows
