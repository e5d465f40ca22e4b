"""Telling what separates the fields of a text file."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from desktop.files.formats.spaced import phrases
from nonparam_core.cells.choices import AmbiguousFile, Choice
from nonparam_core.cells.text import Meaning, read_text

NONE, SPACES = "none", " "
_USUAL = ("\t", ";", "|", ",")  # on equal evidence the earlier wins, as it is rarer inside a field
_SAMPLE = 150
_VALUES = (Meaning.NUMBER, Meaning.AMBIGUOUS, Meaning.DETECTION_LIMIT)
_QUOTED_FIELD = re.compile(r'"(?:[^"]|"")*"([\t;|,])')
_HASH_AND_SPACE = re.compile(r"^# +")  # the mark before a line of headings is no heading itself


class _Trial(NamedTuple):
    """How a sample of lines fares under one separator."""

    digits: int
    """How many digits end up in fields that are values."""
    width: int
    headed: bool
    """Whether a line of words has as many fields as the lines of values."""
    has_words: bool
    fitting: int
    """How many lines have that width."""


def split(lines: Iterable[str], separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    if separator == SPACES:
        lines = (_HASH_AND_SPACE.sub("#", line.replace("\t", " ").strip()) for line in lines)
    delimiter = "\x1f" if separator == NONE else separator
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def detect(lines: Sequence[str]) -> str:
    """The separator that leaves the most numbers whole."""
    middle = max(len(lines) // 2, _SAMPLE)
    sample = [line[:2000].rstrip("\n") for line in (*lines[:_SAMPLE], *lines[middle : middle + _SAMPLE])]
    sample = [line for line in sample if line.strip()]
    sample = [line for line in sample if not line.startswith("# ")] or sample
    if has_quoted_row_names(sample):
        return SPACES
    if quoted := _after_quoted_fields(sample):
        return quoted
    trials = {mark: _try(sample, mark) for mark in _USUAL if any(mark in line for line in sample)}
    whole = _try(sample, NONE)
    viable = [mark for mark, trial in trials.items() if trial.width > 1 or trial.digits > whole.digits]
    best = max(viable, key=lambda mark: _merit(trials[mark]), default=None)
    if best == "," and not trials[best].headed and "," not in sample[0]:  # the commas of labels such as $20,000
        best = next((mark for mark in viable if trials[mark].headed and mark in sample[0]), best)
    if best is not None and best != ",":
        return best
    if best == "," and trials[best].digits <= whole.digits > 0:
        return _mark_or_separator(sample, ",", trials[best])
    if best == "," and trials[best].headed:
        return best
    spaces = _try(sample, SPACES)
    gaps_fit = 2 * sum(len(phrases(line)) > 1 for line in sample) > len(sample)
    if (
        spaces.width > 1
        and spaces.digits
        and (spaces.headed or not spaces.has_words or gaps_fit or _lacks_one_heading(sample))
    ):
        if best is None and spaces.digits <= whole.digits:
            return _mark_or_separator(sample, SPACES, spaces)
        if best is None or spaces.digits >= trials[best].digits:
            return SPACES
    return best or NONE


def _merit(trial: _Trial) -> tuple[int, bool, int]:
    """In a table of words alone, only the even width of its lines tells a separator from a mark inside its cells."""
    return trial.digits, trial.headed, 0 if trial.digits else trial.fitting


def _after_quoted_fields(sample: Sequence[str]) -> str | None:
    """The mark that follows a quoted first field in most lines. Any other would cut through the quotation marks."""
    marks = Counter(found[1] for line in sample if (found := _QUOTED_FIELD.match(line)))
    return next((mark for mark, count in marks.items() if 2 * count > len(sample)), None)


def has_quoted_row_names(sample: Sequence[str]) -> bool:
    """As R's write.table has them: quoted headings between spaces, and a quoted name before each row."""
    is_heading = re.fullmatch(r'"[^"]*"(?: "[^"]*")*', sample[0].strip()) if len(sample) > 1 else None
    return bool(is_heading) and all(re.match(r'"[^"]*" \S', line) for line in sample[1:])


def _lacks_one_heading(sample: Sequence[str]) -> bool:
    """The same without quotation marks, where the rows are numbered."""
    heading, *rows = (line.split() for line in sample[:_SAMPLE])
    return len(rows) > 1 and all(len(row) == len(heading) + 1 and row[0].isdigit() for row in rows)


def _mark_or_separator(sample: Sequence[str], mark: str, trial: _Trial) -> str:
    """Every line reads as one value, such as "1,5", and also as two."""
    words = [line for line in sample if read_text(line).meaning is Meaning.WORDS]
    if trial.has_words and not trial.headed and not any(mark in line for line in words):
        return NONE
    if trial.headed and mark == "," and any(re.search(r",(?! )(?![^(\[]*[)\]])", line) for line in words):
        return mark
    example = next((line for line in reversed(sample) if mark in line.strip()), sample[-1]).strip()
    raise AmbiguousFile(
        "separator",
        f'Is a line such as "{example[:40]}" one value, or several?',
        (Choice(NONE, "One value"), Choice(mark, "Several, in columns")),
    )


def _try(sample: Sequence[str], separator: str) -> _Trial:
    digits, value_widths, word_widths = 0, Counter[int](), Counter[int]()
    for line in sample:
        fields = next(split([line], separator), [])
        values = [field for field in fields if read_text(field).meaning in _VALUES]
        digits += sum(map(str.isdigit, "".join(values)))
        has_words = len(values) < sum(1 for field in fields if field.strip())
        is_heading = not values or (has_words and not value_widths and not word_widths)
        word_widths[len(fields)] += is_heading
        value_widths[len(fields)] += bool(values)
        value_widths, word_widths = +value_widths, +word_widths
    widths = value_widths or word_widths
    width = widths.most_common(1)[0][0] if widths else 1
    return _Trial(digits, width, width > 1 and word_widths[width] > 0, bool(word_widths), widths[width])
