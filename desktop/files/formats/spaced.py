"""Text whose columns are set apart by spaces, as printed reports and old programs have them."""

import re
from bisect import bisect_right
from collections import Counter
from functools import lru_cache
from itertools import pairwise

from nonparam_core.cells.text import Meaning, read_text

_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_SAMPLE = 2_000


@lru_cache(maxsize=4096)
def _is_value(word: str) -> bool:
    return read_text(word).meaning not in (Meaning.WORDS, Meaning.MISSING)


def phrases(line: str) -> list[str]:
    """The pieces between gaps of two or more spaces."""
    return _PHRASE.findall(line.rstrip("\n"))


def best_rows(lines: list[str], words: list[list[str]]) -> list[list[str]]:
    """`words` are the lines split at every space, which misplaces values beside an empty cell or a long label."""
    rows = min(words, list(map(phrases, lines)), key=_misfits)
    widths = Counter(len(row) for row in rows[:_SAMPLE] if len(row) > 1 and any(map(_is_value, row)))
    if not widths or len(rows) != len(lines):
        return rows
    usual = max(widths, key=lambda width: (widths[width], width))
    data = [at for at, row in enumerate(words[:_SAMPLE]) if _is_data(row, lines[at])]
    first = next((at for at, after in pairwise(data) if after == at + 1 or len(rows[at]) == len(rows[after])), 0)
    for at, row in enumerate(rows[:first]):
        if len(row) != usual and any(map(_is_value, row)):  # a sentence with a number in it
            rows[at] = [lines[at].strip()]
    if all(len(row) in (0, usual) for row in rows[max(first - 1, 0) :]):
        return rows
    spans = _spans([lines[at] for at in data if at >= first])
    if len(spans) < 2:
        return rows
    aligned = [_cut(line, spans) for line in lines]
    if any(row is None and at >= first and _is_data(words[at], lines[at]) for at, row in enumerate(aligned)):
        return rows
    return [row or [line.strip()] for row, line in zip(aligned, lines, strict=True)]


def _misfits(rows: list[list[str]]) -> int:
    """How many rows lack the usual number of fields."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return len(rows) - max(widths.values(), default=0)


def _is_data(words: list[str], line: str) -> bool:
    """Whether at least half of a line is values, counting a label of several words once."""
    return any(pieces and 2 * sum(map(_is_value, pieces)) >= len(pieces) for pieces in (words, phrases(line)))


def _spans(lines: list[str]) -> list[tuple[int, int]]:
    """Where aligned columns lie: between the positions that are blank in every line of data."""
    if not any("  " in line.strip() for line in lines) or any("\t" in line or '"' in line for line in lines):
        return []
    taken = [" "] * max(map(len, lines))
    for line in lines:
        for phrase in _PHRASE.finditer(line):
            is_label = not all(map(_is_value, phrase[0].split()[:1]))
            for piece in [phrase] if is_label else _WORD.finditer(line, *phrase.span()):
                taken[piece.start() : piece.end()] = "x" * len(piece[0])
    return [match.span() for match in _WORD.finditer("".join(taken))]


def _cut(line: str, spans: list[tuple[int, int]]) -> list[str] | None:
    """None for a line that does not keep to the columns."""
    fields, starts = [""] * len(spans), [start for start, _ in spans]
    previous, previous_end = 0, -2
    for word in _WORD.finditer(line):
        at = max(bisect_right(starts, word.end() - 1) - 1, 0)
        if at and word.start() < spans[at - 1][1]:
            return None
        if word.start() >= spans[at][1] or word.end() <= spans[at][0]:  # in a gap, as only a heading can be
            nearer_next = at + 1 < len(spans) and starts[at + 1] - word.end() < word.start() - spans[at][1]
            at = previous if word.start() == previous_end + 1 else at + nearer_next
        if fields[at] and (word.start() > previous_end + 1 or _is_value(fields[at].split()[0])):
            return None
        fields[at] = f"{fields[at]} {word[0]}".lstrip()
        previous, previous_end = at, word.end()
    return fields
