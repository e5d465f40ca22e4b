"""`nonparam run`: one analysis, with no window."""

import argparse
import json
import shlex
from pathlib import Path

from desktop.commands.files import questions_as_flags, read
from nonparam_core.requests.text.flags import add_flags, arguments_of, takes_data
from desktop.commands.output import as_json, check_outputs, for_terminal, print_csv, progress_shown, save_report
from nonparam_core.requests.text.parsing import request_from
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.cells.choices import AmbiguousFile
from nonparam_core.cells.table import Table
from nonparam_core.errors import Code, InputError
from nonparam_core.requests.performing import AnyOutcome, perform
from nonparam_core.requests.request import ORDER, Request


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
    if given.json and given.csv:
        raise InputError("Give --json or --csv, not both.")
    check_outputs(given, source)
    with questions_as_flags():
        table = read(source, given, ask=False) if source else None
        request = request_from(analysis, given, table)
        outcome = performed(table, request)
    if given.figure:
        from desktop.charts.export import save_figure

        save_figure(given.figure, outcome, None, request.figure)
    save_report(given, table, [(request, outcome)])
    if given.csv:
        print_csv(outcome)
    else:
        print(json.dumps(as_json(request, outcome), indent=2) if given.json else for_terminal(request, outcome))
    return 0


def performed(table: Table | None, request: Request) -> AnyOutcome:
    """As in the app, but an error names the flag that helps."""
    try:
        with progress_shown():
            return perform(table, request)
    except AmbiguousFile:
        raise
    except InputError as error:
        raise InputError(f"{error}{_advice(catalog.find(request.analysis), table, error)}") from None


def _advice(analysis: AnyAnalysis, table: Table | None, error: InputError) -> str:
    if error.code is Code.NEEDS_ORDER and any(argument.name == ORDER for argument in arguments_of(analysis)):
        return " Add --order LABEL LABEL ..."
    if error.code is Code.NEEDS_DATES:
        return " If they are Excel's serial dates, add --dates COL."
    if error.code is Code.LABELS:
        return " Add --labels exact."
    if error.code is Code.UNITS:
        return (
            f" Add --by {shlex.quote(error.column)}."
            if error.column
            else " To use the numbers as they are, add --unit none."
        )
    if error.code is Code.DETECTION_LIMIT:
        return " To put in a number of your own, add --replace TEXT NUMBER."
    if error.code is Code.ERROR_VALUE:
        return ' If it stands for a missing value, as "#NULL!" from SPSS does, add --missing TEXT.'
    if error.code is not Code.TEXT or table is None:
        return ""
    if any(column.name == error.column and column.kind == "text" for column in table.columns):
        return " If the column holds grades, list them from the lowest: --scale COL GRADE GRADE ..."
    return " Or say what it means, with --missing TEXT or --replace TEXT NUMBER."
