"""Rows of totals and means, which are no observations."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

import numpy as np

from nonparam_core.arrays import Flags, Floats, Ints
from nonparam_core.cells.table import Column
from nonparam_core.cells.text import Meaning, read_text
from nonparam_core.cells.units import is_unit
from nonparam_core.cells.values import is_blank, numbers_of, text_counts
from nonparam_core.meaning.times import are_years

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
_SUBTOTAL = re.compile(r"sub-? ?tota(?:ls?|al|le)\b")
_A_FRACTION = re.compile(rf".+(?:, ?| \()(?:{_SUMS})\b.*")  # Chloride, total
_MONTH_CODE = re.compile(r"(?:(?:1[89]|20)\d\d)?[-/ .]?m?(\d\d?)", re.IGNORECASE)
_ROUNDING = 0.002  # the share by which a published total may miss the sum of its rounded parts
_A_MARGIN = re.compile(rf"\b(?:{_SUMS}|all|overall|both|together|combined|n)\b")
_MOST_SUMMARIES = 6
_BARE = "sums up the rows above"


def find_totals(columns: Sequence[Column], rows: Ints) -> dict[int, str]:
    """The positions of such rows, each with what gave it away."""
    numeric = [column for column in columns if column.kind == "number"]
    if not numeric or len(rows) < 3:
        return {}
    labels, counts = _labels(columns)
    last = len(rows) - 1
    numbers = np.column_stack([numbers_of(column.cells) for column in numeric[:300]])
    months = _thirteenth_months(columns, numeric[:300], numbers)
    if not labels and any(isinstance(c.cells[last], str) for c in columns):
        return months
    for at in _observations(labels, columns):
        del labels[at]
    found = _adding_up(labels, numbers)
    found |= _named_outright(labels, counts, last, found)
    found |= months
    above_last = labels.get(last - 1, "")
    if _CERTAIN.fullmatch(above_last.casefold()) and np.isnan(numbers[last - 1]).all() and last not in labels:
        found |= dict.fromkeys((last - 1, last), above_last)  # the word stands over its number
    elif last not in labels and last not in found and _is_bare_total(columns, numbers, rows, found):
        found[last] = _BARE
    elif not found:
        found = dict.fromkeys(_set_off_summaries(columns, numbers, rows), _BARE)
    return found if len(found) < len(rows) - 1 else {}


def doubts_about_totals(columns: Sequence[Column]) -> list[str]:
    """For rows that were kept as observations, though they are called "Total" or "Mean" and add up."""
    numeric = [numbers_of(column.cells) for column in columns if column.kind == "number"]
    if not numeric or not any(column.kind == "date" for column in columns):
        return []
    outright = {at: label for at, label in _labels(columns)[0].items() if _CERTAIN.fullmatch(label.casefold())}
    kept = {at: outright[at] for at in _observations(outright, columns)}
    return [
        f'The rows labelled "{label}" sum up those above them. They were kept, because they have a date and a place '
        "like the others. If they are no measurements, filter them out."
        for label in dict.fromkeys(_adding_up(kept, np.column_stack(numeric[:300])).values() if kept else ())
    ]


def _observations(labels: dict[int, str], columns: Sequence[Column]) -> set[int]:
    """A row that has a date, and a well or the name of a substance, is no total, whatever its number."""
    dates = [column.cells for column in columns if column.kind == "date"]
    dated = [at for at in labels if any(isinstance(cells[at], float) and cells[at] == cells[at] for cells in dates)]
    observations = {at for at in dated if _A_FRACTION.fullmatch(labels[at].casefold())}
    for column in columns if dated else ():
        places = set(filter(_may_be_place, {column.cells[at] for at in dated}))
        observations.update(at for at in dated if column.cells[at] in places)
    return observations


def _may_be_place(cell: object) -> bool:
    if not isinstance(cell, str) or read_text(cell).meaning not in (Meaning.WORDS, Meaning.NUMBER_WITH_TEXT):
        return False
    return not _MENTIONS.search(cell.casefold()) and not (len(cell) > 1 and is_unit(cell))


def _adding_up(labels: dict[int, str], numbers: Floats) -> dict[int, str]:
    """The rows that mention a total and are one. If few rows of a label add up, as of "Lead, total", that is chance."""
    found: dict[int, str] = {}
    previous, tried = -1, sorted(labels.items())[:20_000]
    for at, label in tried:
        key = label.casefold()
        if _SUBTOTAL.match(key) or (_MENTIONS.search(key) and _sums_up(numbers, at, previous, found)):
            found[at], previous = label, at
    rows, hits = Counter(label for _, label in tried), Counter(found.values())
    return {at: label for at, label in found.items() if 2 * hits[label] >= rows[label]}


def names_a_total(label: str, *, adds_up: bool = False) -> bool:
    """Whether a label heads a sum. A word such as "All" does only where the numbers bear that out."""
    key = label.strip().casefold()
    return bool(re.fullmatch(rf"(?:(?:row|column) )?(?:{_SUMS}){_DETAIL}", key) or (adds_up and _A_MARGIN.search(key)))


def summary_word(value: float, others: Floats) -> str | None:
    """Whether a value is exactly the "sum" or the "mean" of the others."""
    is_sum, is_mean = _agreement(np.array([value]), others[:, None], rounded=False)
    return "sum" if is_sum[0] else "mean" if is_mean[0] else None


def _thirteenth_months(columns: Sequence[Column], numeric: Sequence[Column], numbers: Floats) -> dict[int, str]:
    """Statistical offices put each year's total or mean among its months, as 202013 or M13."""
    for column in columns[:6]:
        months = _month_codes(column)
        if months is None or months.max() != 13:
            continue
        ends = [at for at in np.flatnonzero(months == 13).tolist() if at >= 12 and months[at - 12] == 1]
        is_value = np.array([other is not column for other in numeric])
        agreeing = []
        for at in ends[:200]:
            varies = is_value & (numbers[at - 12 : at] != numbers[at - 12]).any(axis=0)  # the year does not
            agreeing.append(_summarises(numbers[at, varies], numbers[at - 12 : at, varies], _ROUNDING))
        if 2 * sum(agreeing) > len(agreeing):
            return dict.fromkeys(np.flatnonzero(months == 13).tolist(), "month 13")
    return {}


def _month_codes(column: Column) -> Floats | None:
    if column.kind == "number":
        values = numbers_of(column.cells)
        is_dated = are_years([values[0] // 100])
        return np.nan_to_num(values % 100 if is_dated else values) if is_dated or values[0] <= 13 else None
    if not _MONTH_CODE.fullmatch(str(column.cells[0])):
        return None
    codes = {text: int(match[1]) for text in text_counts(column.cells) if (match := _MONTH_CODE.fullmatch(text))}
    return np.array([codes.get(cell, 0) for cell in column.cells], float)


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


def _agreement(row: Floats, block: Floats, *, rounded: bool, share: float = 1e-9) -> tuple[Flags, Flags]:
    """In which columns the row is the block's sum, and in which its mean. `share` of a value is close enough."""
    with np.errstate(all="ignore"):
        counts = (~np.isnan(block)).sum(axis=0)
        means = np.nansum(block / counts, axis=0)
        sums, varied = means * counts, np.nanmax(block, axis=0) > np.nanmin(block, axis=0)
        slack = np.abs(row) * share
        if rounded:
            decimals = np.array([len(f"{value:.10g}".partition(".")[2]) for value in row])
            slack += 0.5 * 10.0**-decimals * (decimals > 0)
        return (np.abs(row - sums) <= slack) & (row != 0), (np.abs(row - means) <= slack) & varied


def _matches(row: Floats, block: Floats, *, rounded: bool, share: float = 1e-9) -> tuple[int, int]:
    """In how many columns the row has a number, and in how many that is the block's sum or mean."""
    judged = ~np.isnan(row) & ((~np.isnan(block)).sum(axis=0) > 1)
    is_sum, is_mean = _agreement(row[judged], block[:, judged], rounded=rounded, share=share)
    return int(judged.sum()), int((is_sum | is_mean).sum())


def _summarises(row: Floats, block: Floats, share: float = 1e-9) -> bool:
    judged, agreeing = _matches(row, block, rounded=True, share=share) if len(block) > 1 else (0, 0)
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
