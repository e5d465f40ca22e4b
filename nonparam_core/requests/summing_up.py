"""Many series in a few words: what matters first, and each kind of warning once."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from nonparam_core.catalog import words
from nonparam_core.catalog.concerns import concern
from nonparam_core.catalog.model import Check, Grade, Status
from nonparam_core.cells.values import counted, listed
from nonparam_core.methods.common.adjusting import ADJUSTMENT_NAMES
from nonparam_core.requests.request import NONE

if TYPE_CHECKING:
    from nonparam_core.requests.series import Series

_ROOM_FOR_NAMES = 110


def _name(one: Series) -> str:
    return one.subject or ", ".join(one.labels)


def names_by_grade(series: Sequence[Series]) -> dict[str, list[str]]:
    """The clearest cases first. Where one result judges several sites, each of those has a name."""
    found: dict[str, list[str]] = {}
    for one in sorted(series, key=lambda one: one.pvalue or 1):
        if isinstance(one.grade, Mapping):
            for site, grade in one.grade.items():
                found.setdefault(grade, []).append(f"{_name(one)} in {site}")
        elif one.grade:
            found.setdefault(one.grade, []).append(_name(one))
    return found


def _named(names: Sequence[str]) -> str:
    """As many as fit a line, and at least one."""
    count = 1
    while count < len(names) and sum(len(name) + 2 for name in names[: count + 1]) <= _ROOM_FOR_NAMES:
        count += 1
    *first, last = [*names[:count], *([f"{len(names) - count:,} more"] if names[count:] else [])]
    if any("," in name for name in names[:count]):
        return f"{'; '.join(first)}; and {last}" if first else last
    return f"{', '.join(first)} and {last}" if first else last


def _finding(names: Sequence[str], total: int, wording: tuple[str, str]) -> str:
    """Such as "3 of 12 series are increasing: ..."."""
    if not names:
        return f"None of the {total:,} series {wording[0]}." if total > 1 else ""
    return f"{len(names):,} of {total:,} series {wording[len(names) > 1]}: {_named(names)}."


def _all_clear(judged: int, does: str) -> str:
    """It must not seem to hold for the series that were not judged."""
    if not judged:
        return "No series could be judged."
    return f"Only {judged:,} series could be judged, and none {does}."


def _of_grades(series: Sequence[Series], grades: Sequence[Grade]) -> list[str]:
    """Only the grades that have a wording are told, and only the first of them that occurs is sure of its names."""
    names = names_by_grade(series)
    worst_first = sorted(grades, key=lambda grade: -grade.tone)
    told = [(names.get(grade.name, []), grade.wording) for grade in worst_first if grade.wording]
    if not names or not told:
        return []
    judges_sites = any(isinstance(one.grade, Mapping) for one in series)
    parts = [_finding(told[0][0], sum(map(len, names.values())) if judges_sites else len(series), told[0][1])]
    judged = sum(len(names.get(grade.name, [])) for grade in grades if grade.is_verdict)
    if not told[0][0] and judged < len(series) and not all(grade.is_verdict for grade in grades):
        parts = [_all_clear(judged, told[0][1][0])]
    has_named = bool(told[0][0])
    for own, wording in (pair for pair in told[1:] if pair[0]):
        which = f": {_named(own)}" if not has_named or len(own) <= 2 else ""
        # After a name such as MW-2, a bare number would read as its decimal.
        parts.append(f"{'Another ' if has_named else ''}{len(own):,} {wording[len(own) > 1]}{which}.")
        has_named = True
    return parts


def _of_tests(series: Sequence[Series], across: str, level: float, *, leads: bool) -> list[str]:
    tested = sorted((one for one in series if one.pvalue is not None), key=lambda one: one.pvalue or 1)
    if not tested:
        return []
    plain = sum((one.pvalue or 1) <= level for one in tested)
    left = [_name(one) for one in tested if (one.adjusted_pvalue or 1) <= level]
    significant = f"significant at {words.percent(level)}"
    after = "" if across == NONE else f" after {ADJUSTMENT_NAMES[across]} adjustment"
    if not leads:
        count = f"Of {counted(len(tested), 'test')}, {plain:,} {'is' if plain == 1 else 'are'} {significant}"
        return [f"{count}, and {len(left):,}{after}." if after and plain else f"{count}."]
    parts = [_finding(left, len(tested), (f"is {significant}{after}", f"are {significant}{after}"))]
    if plain > len(left):
        parts.append(f"Without the adjustment, {plain:,} {'is' if plain == 1 else 'are'}.")
    return parts


def sentence_about(series: Sequence[Series], grades: Sequence[Grade], across: str, level: float) -> str:
    parts = [part for part in _of_grades(series, grades) if part]
    parts += filter(None, _of_tests(series, across, level, leads=not parts))
    lacking = sum(bool(one.error) and not one.grade for one in series)
    if not parts:
        parts.append(f"The table has a row for {f'each of {len(series):,}' if series[1:] else 'the one'} series.")
    if lacking:
        parts.append(f"{lacking:,} could not be answered; {'their rows say' if lacking > 1 else 'its row says'} why.")
    return " ".join(parts)


def shared_warnings(series: Sequence[Series]) -> list[Check]:
    """Each kind of warning once, with the series that have it, and the fix if one serves them all."""
    kinds: dict[str, list[tuple[int, Check]]] = {}
    for at, one in enumerate(series):
        for check in one.warnings:
            kinds.setdefault(check.title, []).append((at, check))
    found = []
    for title, cases in kinds.items():
        first, places = cases[0][1], tuple(dict.fromkeys(at for at, _ in cases))
        names = list(dict.fromkeys(series[at].subject for at in places))
        is_alike = all(check.text == first.text for _, check in cases)
        which = "Every series" if len(names) == len(series) > 1 else listed(names, 4)
        text = f"{which}. {first.text}" if is_alike else f"{which}. For {names[0]}: {first.text}"
        has_one_fix = all(check.fix == first.fix for _, check in cases)
        # Another method would be used for all series, and make worse the answers of those that need none.
        is_offered = has_one_fix and not (first.fix and first.fix.options and 2 * len(places) <= len(series))
        fixes = (first.fix, first.other_fix, first.fuller_fix) if is_offered else (None, None, None)
        who = f"{len(places):,} series have" if places[1:] else "1 series has"
        line = f"{who} {concern(first)}."
        check = Check(title, Status.WARNING, text, fixes[0], other_fix=fixes[1], line=line, series=places)
        found.append(replace(check, fuller_fix=fixes[2]))
    return found
