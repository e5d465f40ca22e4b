"""Which labels part the rows into series: those under which the same times come back, or the same span of time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from nonparam_core.arrays import Floats, Ints
from nonparam_core.cells.codes import combined, repeats_among

_FEWEST_ROWS_A_LABEL = 2.5  # labels that hardly repeat, such as sample numbers, would part any rows
_FEWEST_TIMES = 4


def parting_labels(known: Sequence[Ints], candidates: Mapping[str, Ints]) -> list[str]:
    """The fewest candidates that tell apart most rows with the same `known` codes, of which the first are times."""
    codes, size = [combined(known)], len(known[0])
    at_first = left = repeats_among(codes)
    if at_first < max(2, size / 20):
        return []
    others = {name: own for name, own in candidates.items() if 1 < len(np.unique(own)) <= size / _FEWEST_ROWS_A_LABEL}
    names: list[str] = []
    while left and others:
        fewer = {name: repeats_among([*codes, own]) for name, own in others.items()}
        name = min(fewer, key=fewer.__getitem__)
        if left - fewer[name] < 0.1 * at_first:
            break
        names, codes, left = [*names, name], [*codes, others.pop(name)], fewer[name]
    return sorted(names, key=list(candidates).index) if left <= at_first / 2 else []


def run_side_by_side(codes: Ints, times: Floats) -> bool:
    """Whether most labels have a record of their own over the same years, as sites do that are visited in turn."""
    order = np.lexsort((times, codes))
    records = np.split(times[order], np.flatnonzero(np.diff(codes[order])) + 1)
    long = [own for own in records if np.count_nonzero(np.diff(own)) + 1 >= _FEWEST_TIMES]
    if len(long) < 2 or 2 * sum(map(len, long)) < len(times):
        return False
    spans = [own[-1] - own[0] for own in long]
    return bool(sum(spans) - max(spans) >= 0.25 * np.ptp(times) and sum(spans) >= 1.25 * np.ptp(times))


def stand_in_blocks(codes: Ints, known: Sequence[Ints]) -> bool:
    """Whether the rows of each label stand together, in the whole table or among those of the same `known` codes."""
    together = combined([*known, codes])
    return any(np.count_nonzero(np.diff(own)) + 1 == len(np.unique(own)) for own in (codes, together))
