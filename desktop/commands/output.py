"""What the command line hands back: text, JSON, CSV and reports."""

from __future__ import annotations

import argparse
import csv
import io
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from desktop.commands.keeping import add_overwrite_flag, old_file, say_kept
from desktop.documents import DOCUMENTS, write_document
from desktop.files.guarding import guarded
from desktop.reports.record import NomogramReading
from desktop.reports.workbook import write_report
from nonparam_core.cancelling import Handle, checkpoint, watched_by
from nonparam_core.catalog.model import Check, Value
from nonparam_core.catalog.rows import plain
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.choosing import chosen
from nonparam_core.requests.grades import grid_of
from nonparam_core.requests.outcome import Outcome, aligned, as_text, changes_in_words, in_full, short_warnings
from nonparam_core.requests.performing import AnyOutcome, table_of
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import Outcomes, Series
from nonparam_core.requests.text.writing import as_flags, with_flags
from nonparam_core.tables.ledger import Ledger
from nonparam_core.version import __version__


def add_output_flags(parser: argparse.ArgumentParser) -> Any:
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="print the result as JSON")
    output.add_argument("--report", type=Path, metavar="OUT", help="also save a report, as .xlsx, .docx or .pdf")
    output.add_argument("--live-formulas", action="store_true", help="give the report live formulas as well")
    add_overwrite_flag(output)
    return output


def check_outputs(given: argparse.Namespace, source: Path | None) -> None:
    figure = getattr(given, "figure", None)
    if (given.live_formulas or (given.overwrite and not figure)) and not given.report:
        flag = "--live-formulas" if given.live_formulas else "--overwrite"
        raise InputError(f"{flag} is about the report, so give --report OUT.xlsx too.")
    if figure and given.report and figure.resolve() == given.report.resolve():
        raise InputError("The figure and the report cannot have the same name.")
    for path in filter(None, (given.report, figure)):
        with suppress(OSError):
            if source and path.samefile(source):
                raise InputError(
                    f"{source.name} holds the data, which Nonparam never changes. Give the report another name."
                )
    if given.report and given.report.suffix.lower() not in (".xlsx", *DOCUMENTS):
        raise InputError(f'The name of a report must end in .xlsx, .docx or .pdf, not "{given.report.name}".')


def save_report(
    given: argparse.Namespace,
    table: Table | None,
    analyses: Sequence[tuple[Request, AnyOutcome]],
    nomograms: Sequence[NomogramReading] = (),
    about: Mapping[str, str] | None = None,
) -> None:
    if not given.report:
        return
    from desktop.reports.pages.report import Contents

    with progress_shown():
        if given.report.suffix.lower() in DOCUMENTS:
            contents = Contents(table, analyses, nomograms, about or {})
            kept = write_document(given.report, contents, checkpoint, old_file(given))
        else:
            settings = {"live_formulas": given.live_formulas, "old": old_file(given), "progress": checkpoint}
            kept = write_report(given.report, table, analyses, nomograms=nomograms, about=about, **settings)
    say_kept(given.report, kept)


@contextmanager
def progress_shown() -> Iterator[None]:
    """On a terminal, once the work has taken a second."""
    handle, done = Handle(), threading.Event()

    def show() -> None:
        while not done.wait(1):
            if handle.share is not None:
                print(f"\r{handle.share:4.0%} (Ctrl+C cancels)", end="", file=sys.stderr, flush=True)
        if handle.share is not None:
            print("\r" + " " * 22 + "\r", end="", file=sys.stderr, flush=True)

    shower = threading.Thread(target=show if sys.stderr and sys.stderr.isatty() else None)
    shower.start()
    try:
        with watched_by(handle):
            yield
    finally:
        done.set()
        shower.join()


def for_terminal(request: Request, outcome: AnyOutcome) -> str:
    changes = changes_in_words(outcome.changes, most=20)
    return "\n".join([*(["What changed", *changes, ""] if changes else []), _result_text(request, outcome)])


def _result_text(request: Request, outcome: AnyOutcome) -> str:
    worded = partial(with_flags, request)
    if isinstance(outcome, Outcome):
        return as_text(outcome, worded)
    lines = [outcome.title, "", outcome.sentence, *short_warnings(outcome.warnings, worded), outcome.ledger.line]
    news = [check for check in outcome.more_checks if check not in outcome.warnings]
    lines += in_full(news, worded)
    if outcome.counts:
        lines += ["", *aligned([(grade.name.capitalize(), f"{count:,}") for grade, count in outcome.counts])]
    positions = chosen(outcome, request.figure)
    headings, *rows = outcome.texts()
    if (grid := grid_of(outcome, positions)) and len(grid.columns) > 1:
        lines += ["", *aligned(grid.texts(as_shown=bool(grid.values)))]
    notes = [check for check in outcome.checks if check not in (*outcome.warnings, *news)]
    lines += [
        "",
        *aligned([headings, *(rows[at] for at in positions)]),
        "",
        *in_full([*outcome.warnings, *notes], worded),
    ]
    return "\n".join(lines).rstrip()


def print_csv(request: Request, outcome: AnyOutcome) -> None:
    """A table has no place for warnings that concern all of it, so they go to standard error."""
    for check in outcome.warnings:
        print(f"{check.heading}: {with_flags(request, check)}", file=sys.stderr)
    _, columns, rows = table_of(outcome)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows would write a file in a code page that lacks most letters
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(guarded(heading) for heading, _ in columns)
    writer.writerows(map(_for_csv, row) for row in rows)


def _for_csv(value: Value) -> Value:
    return f"{value:.15g}" if isinstance(value, float) else guarded(value) if isinstance(value, str) else value


def _checks(request: Request, checks: Sequence[Check]) -> list[dict[str, str]]:
    return [
        {"title": one.title, "status": one.status, "text": one.text}
        | ({"fix": as_flags(request, one.fix)} if one.fix else {})
        | ({"other_fix": as_flags(request, one.other_fix)} if one.other_fix else {})
        | ({"fuller_fix": as_flags(request, one.fuller_fix)} if one.fuller_fix else {})
        for one in checks
    ]


def _series_json(request: Request, series: Series) -> dict[str, Any]:
    entry: dict[str, Any] = {"labels": list(series.labels)}
    entry |= as_json(request, outcome) if (outcome := series.outcome) else {"error": str(series.error)}
    entry |= {"ledger": series.ledger.counts()} if series.ledger else {}
    entry |= {} if series.adjusted_pvalue is None else {"adjusted_pvalue": series.adjusted_pvalue}
    return entry | (
        {"grade": dict(series.grade) if isinstance(series.grade, Mapping) else series.grade} if series.grade else {}
    )


def as_json(request: Request, outcome: AnyOutcome) -> dict[str, Any]:
    return _result_json(request, outcome) | ({} if outcome.changes is None else {"changes": dict(outcome.changes)})


def _result_json(request: Request, outcome: AnyOutcome) -> dict[str, Any]:
    if isinstance(outcome, Outcomes):
        return {
            "analysis": outcome.analysis.name,
            "by": list(request.by),
            "series": [_series_json(request, one) for one in outcome.series],
            "sentence": outcome.sentence,
            "checks": _checks(request, outcome.checks),
            "ledger": outcome.ledger.counts(),
        }
    result = outcome.result
    test = {}
    if isinstance(result, TestResult):
        test = {"statistic": plain(result.statistic), "pvalue": result.pvalue, "method": result.method}
    return {
        "analysis": outcome.analysis.name,
        **test,
        "sentence": outcome.sentence,
        "results": {row.label: row.value for row in outcome.rows},
        "tables": {
            title: [dict(zip((heading for heading, _ in columns), row, strict=True)) for row in rows]
            for title, columns, rows in outcome.listings
        },
        "checks": _checks(request, outcome.checks),
        "samples": [{"name": sample.name, "n": len(sample)} for sample in result.data.samples],
        "left_out": dict(result.data.left_out),
        "columns": dict(request.columns),
        "options": dict(request.options),
        "version": __version__,
        "ledger": (outcome.ledger or Ledger()).counts(),
    }
