"""Rows of totals and means, which are no observations."""

import re
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.values import is_blank, text_counts
from nonparam_core.tables.table import Column

_SUMS = (
    r"(?:grand |sub-? ?)?(?:totals?|totaal|totale|totaux)|sums?|summe|som|somme|suma"
    r"|gesamt(?:summe|ergebnis)?|insgesamt|σ"
)
_CENTRES = (
    r"(?:overall |grand )?(?:means?|averages?|avg|median)|mittel(?:wert)?|durchschnitt|gemiddelde?|moyenne|promedio"
)
_SPREADS = r"s\.?d|st(?:an)?d?(?:ard)?[. ]*(?:dev(?:iation)?|error)|variance"
_DETAIL = r"(?: values?)?\.?(?: ?\(.*\))? ?[:=]?"
_LIMITS = (
    r"lod|l?loq|mdl|mcl|[ul]sl|[ul]cl|grenzwert|guidelines?"
    r"|(?:detection|reporting|upper|lower|spec(?:ification)?|legal|permit) (?:spec(?:ification)? )?limits?"
)
_CERTAIN = re.compile(rf"(?:{_SUMS}|{_CENTRES}|{_SPREADS}|{_LIMITS}){_DETAIL}")
_IN_COMPANY = re.compile(
    r"(?:n|count|min(?:imum)?|max(?:imum)?|range|mode|s\.?e\.?m?|std|var|%? ?(?:cv|rsd) ?%?|iqr|q[13]"
    rf"|all|overall|nominal|(?:.* )?(?:target|percentile|quartile)|95% .*){_DETAIL}"
)
_A_SUM = re.compile(rf"(?:{_SUMS}|median){_DETAIL}")
_A_LIMIT = re.compile(rf"(?:{_LIMITS}){_DETAIL}")
_MENTIONS = re.compile(rf"\b(?:{_SUMS}|{_CENTRES}|{_SPREADS}|all|overall|ergebnis)\b")
_MOST_SUMMARIES = 6
_BARE = "sums up the rows above"


def find_totals(columns: Sequence[Column], rows: Ints) -> dict[int, str]:
    """The positions of such rows, each with what gave it away."""
    numeric = [column for column in columns if column.kind == "number"]
    if not numeric or len(rows) < 3:
        return {}
    labels, counts = _labels(columns)
    last = len(rows) - 1
    if not labels and any(isinstance(c.cells[last], str) for c in columns):
        return {}
    numbers = np.column_stack([_numbers(column) for column in numeric[:300]])
    found: dict[int, str] = {}
    previous = -1
    for at, label in sorted(labels.items())[:20_000]:
        key = label.casefold()
        if _MENTIONS.search(key) and (key.startswith("sub") or _sums_up(numbers, at, previous, found)):
            found[at], previous = label, at
    found |= _named_outright(labels, counts, last, found)
    above_last = labels.get(last - 1, "")
    if _CERTAIN.fullmatch(above_last.casefold()) and np.isnan(numbers[last - 1]).all() and last not in labels:
        found |= dict.fromkeys((last - 1, last), above_last)  # the word stands over its number
    elif last not in labels and _is_bare_total(columns, numbers, rows, found):
        found[last] = _BARE
    elif not found:
        found = dict.fromkeys(_set_off_summaries(columns, numbers, rows), _BARE)
    return found if len(found) < len(rows) - 1 else {}


def _numbers(column: Column) -> Floats:
    cells = column.cells
    return cells if isinstance(cells, np.ndarray) else np.array([c if type(c) is float else np.nan for c in cells])


def _labels(columns: Sequence[Column]) -> tuple[dict[int, str], dict[int, int]]:
    """Texts that may name a summary, by position, and how often each occurs in its column."""
    labels: dict[int, str] = {}
    counts: dict[int, int] = {}
    texts = [column for column in columns if not isinstance(column.cells, np.ndarray)]
    for column in reversed(texts[:3]):
        times = text_counts(column.cells)
        keys = {text: text.casefold() for text in times if len(text) < 60}
        wanted = {text for text, key in keys.items() if _MENTIONS.search(key) or _is_summary_word(key)}
        for at, cell in enumerate(column.cells) if wanted else ():
            if cell in wanted:
                labels[at], counts[at] = cell, times[cell]
    return labels, counts


def _named_outright(
    labels: dict[int, str], counts: dict[int, int], last: int, verified: dict[int, str]
) -> dict[int, str]:
    """A word such as "Total" that recurs is a category, as in total and dissolved lead, unless the sums bear it out."""
    single = {at: label.casefold() for at, label in labels.items() if counts[at] == 1}
    # SD is also South Dakota, and Average a rating: in the midst of the data only a sum or median is certain.
    found = [at for at, key in single.items() if len(key) > 3 and _A_SUM.fullmatch(key)]
    for end, telling in ((range(last + 1), _A_LIMIT), (range(last, -1, -1), _CERTAIN)):
        run = list(takewhile(lambda at: at in verified or _is_summary_word(single.get(at, "")), end))
        keys = [single.get(at, "") for at in run]
        certain = [key for key in keys if telling.fullmatch(key) and (len(key) > 2 or len(run) > 1)]
        if certain or set(run) & set(verified) or {"min", "max"} <= {key[:3] for key in keys}:
            found += run
    return {at: labels[at] for at in found}


def _is_summary_word(key: str) -> bool:
    return bool(_CERTAIN.fullmatch(key) or _IN_COMPANY.fullmatch(key))


def _sums_up(numbers: Floats, at: int, previous: int, found: dict[int, str]) -> bool:
    """Whether a row is the sum or mean of the rows since the last such row, of all above, or of all below."""
    if _summarises(numbers[at], numbers[previous + 1 : at]):
        return True
    if len(numbers) - at <= 10 or at == 0:
        others = np.delete(numbers[: at or None], [*found, *([0] if at == 0 else [])], axis=0)
        return _summarises(numbers[at], others)
    return False


def _matches(row: Floats, block: Floats, *, rounded: bool) -> tuple[int, int]:
    """In how many columns the row has a number, and in how many that is the block's sum or mean."""
    counts = (~np.isnan(block)).sum(axis=0)
    judged = ~np.isnan(row) & (counts > 1)
    with np.errstate(all="ignore"):
        row, sums = row[judged], np.nansum(block[:, judged], axis=0)
        means, varied = sums / counts[judged], np.nanmax(block[:, judged], axis=0) > np.nanmin(block[:, judged], axis=0)
        decimals = np.array([len(f"{value:.10g}".partition(".")[2]) for value in row])
        slack = np.abs(row) * 1e-9 + (0.5 * 10.0**-decimals * (decimals > 0) if rounded else 0)
        agrees = ((np.abs(row - sums) <= slack) & (sums != 0)) | ((np.abs(row - means) <= slack) & varied)
    return int(judged.sum()), int(agrees.sum())


def _summarises(row: Floats, block: Floats) -> bool:
    judged, agreeing = _matches(row, block, rounded=True) if len(block) > 1 else (0, 0)
    return agreeing > 0 and 2 * agreeing >= judged


def _is_bare_total(columns: Sequence[Column], numbers: Floats, rows: Ints, found: dict[int, str]) -> bool:
    """Without a label it takes more: an exact match, and either a second sign or a sum of many."""
    if len(rows) < 4 or any(isinstance(column.cells[-1], str) for column in columns):
        return False
    above = np.delete(numbers[:-1], list(found), axis=0)
    judged, agreeing = _matches(numbers[-1], above, rounded=False) if len(above) > 1 else (0, 0)
    lacks_label = any(
        c.kind in ("text", "date") and is_blank(c.cells[-1]) and not is_blank(c.cells[-2]) for c in columns
    )
    stands_out = lacks_label or rows[-1] - rows[-2] > rows[-2] - rows[-3]
    if not 0 < agreeing == judged:
        return False
    # Small counts add up to the next one by chance.
    largest = np.nanmax(numbers[-1])
    is_sum = largest / 2 > np.nanmax(above) and (largest >= 30 or not largest.is_integer())
    return bool(stands_out or (is_sum and (agreeing > 1 or len(above) > 4)))


def _set_off_summaries(columns: Sequence[Column], numbers: Floats, rows: Ints) -> range:
    """A few rows without labels after the last empty one, such as a mean with its standard deviation under it."""
    after_gap = np.append(False, (np.diff(rows) > 1) | np.isnan(numbers[:-1]).all(axis=1))
    start = int(np.flatnonzero(after_gap).max(initial=0))
    tail, above = range(start, len(rows)), numbers[:start]
    if not len(tail) <= min(_MOST_SUMMARIES, start - 2) or any(isinstance(c.cells[start], str) for c in columns):
        return range(0)
    for at in tail:
        judged, agreeing = _matches(numbers[at], above, rounded=numbers.shape[1] > 1)
        is_new = ~np.isnan(numbers[at]) & (above != numbers[at]).all(axis=0)  # a score may equal the mean by chance
        if 0 < agreeing == judged and is_new.any():
            return tail
    return range(0)
