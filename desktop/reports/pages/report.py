"""The pages of a report, in their order."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from desktop.charts.nomograms import NomogramQuestion, answer
from desktop.files.progress import Progress, part_of
from desktop.reports.pages import series
from desktop.reports.pages.analysis import Formula, write_analysis, write_reading
from desktop.reports.pages.page import Layout, NewPage, caution_lines
from desktop.reports.pages.summary import Finding, write_summary
from desktop.reports.record import NomogramReading
from nonparam_core.catalog.words import RoughP
from nonparam_core.cells.table import Table
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.outcome import Listed, Outcome, changes_in_words
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request

_LONGEST_NAME = 31


@dataclass(frozen=True)
class Contents:
    table: Table | None
    analyses: Sequence[tuple[Request, AnyOutcome]]
    readings: Sequence[NomogramReading] = ()
    about: Mapping[str, str] = field(default_factory=dict)


def sheet_name(title: str, longest: int = _LONGEST_NAME) -> str:
    name = re.sub(r"[\\/*?:\[\]]", " ", title)
    if len(name) > longest:
        name = name[: longest + 1].rpartition(" ")[0]
    return re.sub(r"( (a|an|and|by|for|from|in|of|on|the|to|with))+$", "", name.rstrip("', "))


def _finding(number: int, outcome: AnyOutcome) -> Finding:
    result = outcome.result if isinstance(outcome, Outcome) else None
    return Finding(
        sheet_name(f"{number}. {outcome.analysis.title}"),
        outcome.title,
        outcome.sentence,
        RoughP.of(result.p, 1 - result.confidence) if isinstance(result, TestResult) else None,
        tuple(caution_lines(outcome.warnings)),
        tuple(changes_in_words(outcome.changes, most=5)),
    )


def write_pages(
    contents: Contents,
    new_page: NewPage,
    write_table: Callable[[Layout, Listed, Sequence[str]], None],
    formula: Callable[[int, Request], Formula],
    progress: Progress,
    *,
    lists_findings: bool = True,
) -> None:
    table, count = contents.table, len(contents.analyses)
    readings = [(reading := NomogramQuestion(*saved), answer(reading)) for saved in contents.readings]
    findings = [_finding(number, outcome) for number, (_, outcome) in enumerate(contents.analyses, 1)]
    findings += [
        Finding(sheet_name(f"{n}. {one.title}"), one.title, one.sentence)
        for n, (_, one) in enumerate(readings, count + 1)
    ]
    write_summary(new_page, table, findings if lists_findings else (), contents.about)
    for number, (request, outcome) in enumerate(contents.analyses, 1):
        share = part_of(progress, (number - 1) / len(findings), number / len(findings))
        share(0)
        if isinstance(outcome, Outcome):
            write_analysis(new_page, number, table, request, outcome, formula(number, request))
        else:
            series.write_overview(new_page, number, table, request, outcome, formula(number, request))
            write_table(*series.table_of_series(number, request, outcome))
            series.write_charts(new_page, number, request, outcome, share)
    for number, (one, read) in enumerate(readings, count + 1):
        progress((number - 1) / len(findings))
        write_reading(new_page, number, one, read)
