"""What the shape of a table says of its design: factors in its headings, and subjects that were followed over time."""

import re
from collections.abc import Iterator, Sequence

from nonparam_core.arrays import Ints
from nonparam_core.cells.codes import repeats_among
from nonparam_core.cells.table import Column
from nonparam_core.meaning import signs, words

_BREAK = re.compile(r"\s+[-–/+,|]\s+|[,:|]?\s+|_")
_MOST_WORDS = 4
_PERIOD = r"(?:time ?point|time|visit|day|week|wk|month|mo|year|yr|hour|hr|min)s?|[tdwmh]"
_STAGE = r"baseline|before|after|(?:pre|post)(?: ?test)?|follow ?up"
_VISIT = re.compile(rf"\b(?:(?:{_PERIOD}) ?\d+(?: \d+)?|(?:\d+ )?\d+ ?(?:{_PERIOD})|{_STAGE})\b")


def _splits(columns: Sequence[Column]) -> Iterator[list[tuple[str, str]]]:
    """Ways to part each heading in two: by its rows, or so many words from its start or its end."""
    if all(len(column.headings) == 2 for column in columns):
        yield [(column.headings[0], column.headings[1]) for column in columns]
    breaks = [list(_BREAK.finditer(column.name)) for column in columns]
    for count in range(min(_MOST_WORDS, *map(len, breaks))):
        for at in (count, -1 - count):
            yield [(c.name[: own[at].start()], c.name[own[at].end() :]) for c, own in zip(columns, breaks, strict=True)]


def levels_in_headings(columns: Sequence[Column]) -> tuple[list[str], list[str]] | None:
    """For headings such as "WT rest" and "KO exercise" that name every combination: the two levels of each."""
    for pairs in _splits(columns) if len(columns) >= 4 else ():
        a, b = ([" ".join(part.split()) for part in side] for side in zip(*pairs, strict=True))
        counts = len(set(a)), len(set(b))
        if min(counts) > 1 and len(set(zip(a, b, strict=True))) == counts[0] * counts[1] == len(columns):
            return a, b
    return None


def visits_in_headings(columns: Sequence[Column]) -> list[Column]:
    """The most columns whose headings differ only in a time, such as "Pain baseline" and "Pain week 4"."""
    by_measure: dict[str, list[Column]] = {}
    for column in columns:
        measure, times = _VISIT.subn("", words.plain_words(column.name))
        if times:
            by_measure.setdefault(" ".join(measure.split()), []).append(column)
    return max((own for own in by_measure.values() if len(own) > 1), key=len, default=[])


def is_followed_over(subjects: Ints, groups: Ints, times: Ints) -> bool:
    """Whether each subject stays in one group, and has one row for each of a few times that every group shares."""
    counts = [len(set(codes.tolist())) for codes in (groups, times)]
    is_crossed = len(times) - repeats_among([groups, times]) == counts[0] * counts[1]
    is_nested = min(counts) > 1 and signs.repeats_within_groups(subjects, groups)
    return is_crossed and is_nested and signs.are_told_apart(subjects, [times])
