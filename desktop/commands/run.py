"""`nonparam run`: one analysis, with no window."""

import argparse
import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from desktop.commands.files import questions_as_flags, read
from desktop.commands.flags import add_flags, arguments_of, takes_data
from desktop.commands.requests import request_from
from desktop.files.options import AmbiguousFile
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.catalog.rows import plain
from nonparam_core.errors import Code, InputError
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.outcome import Outcome, as_text
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, can_tie_limits
from nonparam_core.tables.table import Table
from nonparam_core.version import __version__


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "nonparam run ANALYSIS [FILE] [options]"
    parser.epilog = '"nonparam run ANALYSIS --help" explains the options of one analysis.'
    parser.add_argument("analysis", metavar="ANALYSIS", help='one of those that "nonparam list" names')
    parser.add_argument(
        "rest", nargs=argparse.REMAINDER, metavar="...", help="its file and its options"
    ).required = False
    parser.set_defaults(new_parser=type(parser))


def run(arguments: argparse.Namespace) -> int:
    analysis = catalog.find(arguments.analysis)
    parser = arguments.new_parser(
        prog=f"nonparam run {analysis.name}",
        usage=f"%(prog)s {'FILE ' * takes_data(analysis)}[options]",
        description=f"{analysis.title}. {analysis.question}",
    )
    add_flags(parser, analysis)
    given = parser.parse_args(arguments.rest)
    source: Path | None = getattr(given, "file", None)
    _check_report(given, source)
    with questions_as_flags():
        table = read(source, given, ask=False) if source else None
        request = request_from(analysis, given, table)
        outcome = _perform(analysis, table, request)
    if given.report:
        from desktop.reports.workbook import write_report

        write_report(given.report, table, [(request, outcome)], live_formulas=given.live_formulas)
    print(json.dumps(as_json(request, outcome), indent=2) if given.json else as_text(outcome))
    return 0


def _check_report(given: argparse.Namespace, source: Path | None) -> None:
    if given.live_formulas and not given.report:
        raise InputError("--live-formulas is about the report, so give --report OUT.xlsx too.")
    with suppress(OSError):
        if given.report and source and given.report.samefile(source):
            raise InputError(
                f"{source.name} holds the data, which Nonparam never changes. Give the report another name."
            )


def _perform(analysis: AnyAnalysis, table: Table | None, request: Request) -> Outcome:
    """As in the app, but an error names the flag that helps."""
    try:
        return perform(table, request)
    except AmbiguousFile:
        raise
    except InputError as error:
        raise InputError(f"{error}{_advice(analysis, table, error)}") from None


def _advice(analysis: AnyAnalysis, table: Table | None, error: InputError) -> str:
    if error.code is Code.NEEDS_ORDER and any(argument.name == "order" for argument in arguments_of(analysis)):
        return " Add --order LABEL LABEL ..."
    if error.code is Code.DETECTION_LIMIT and can_tie_limits(analysis):
        return " --tie-limits does that."
    if error.code is Code.DETECTION_LIMIT:
        return " To put in a number of your own, add --replace TEXT NUMBER."
    if error.code is not Code.TEXT or table is None:
        return ""
    if any(column.name == error.column and column.kind == "text" for column in table.columns):
        return " If the column holds grades, list them from the lowest: --scale COL GRADE GRADE ..."
    return " Or say what it means, with --missing TEXT or --replace TEXT NUMBER."


def as_json(request: Request, outcome: Outcome) -> dict[str, Any]:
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
        "checks": [{"title": check.title, "status": check.status, "text": check.text} for check in outcome.checks],
        "samples": [{"name": sample.name, "n": len(sample)} for sample in result.data.samples],
        "left_out": dict(result.data.left_out),
        "columns": dict(request.columns),
        "options": dict(request.options),
        "version": __version__,
    }
