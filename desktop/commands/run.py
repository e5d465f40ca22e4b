"""`nonparam run`: one analysis, with no window."""

import argparse
import json
from dataclasses import replace
from pathlib import Path

from desktop.commands.files import add_file_flags, add_standards_flags, read, with_standards_given
from desktop.commands.keeping import old_file, say_kept
from desktop.commands.output import (
    add_output_flags,
    as_json,
    check_outputs,
    for_terminal,
    print_csv,
    progress_shown,
    save_report,
)
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.cells.table import Table
from nonparam_core.errors import InputError
from nonparam_core.requests.choosing import GROUPED_BY, ONLY, chosen, only_these, require_valid_choice
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request, takes_standards
from nonparam_core.requests.series import Outcomes
from nonparam_core.requests.text.advice import perform_with_advice
from nonparam_core.requests.text.flags import add_flags, takes_data
from nonparam_core.requests.text.parsing import request_from
from nonparam_core.requests.text.reading import questions_as_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "nonparam run ANALYSIS [FILE] [options]"
    parser.epilog = '"nonparam run ANALYSIS --help" explains the options of one analysis.'
    parser.add_argument("analysis", metavar="ANALYSIS", help='one of those that "nonparam list" names')
    parser.add_argument(
        "rest", nargs=argparse.REMAINDER, metavar="...", help="its file and its options"
    ).required = False
    parser.set_defaults(new_parser=type(parser))


def add_run_flags(parser: argparse.ArgumentParser, analysis: AnyAnalysis) -> None:
    add_flags(parser, analysis)
    output = add_output_flags(parser)
    output.add_argument("--csv", action="store_true", help="print the table of results")
    output.add_argument("--figure", type=Path, metavar="OUT", help="save the first plot as .png, .svg or .pdf")
    output.add_argument("--title", metavar="TEXT", help="the title of the figure")
    output.add_argument("--log", action="store_true", help="give the figure a logarithmic axis of values")
    if takes_data(analysis):
        which = 'of many series, show and report only these, such as increasing, exceeds, significant or "attention"'
        output.add_argument("--only", nargs="+", type=str.casefold, metavar="VERDICT", help=which)
        output.add_argument("--grouped-by", metavar="COL", help="the --by column that leads the table and the charts")
        parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a workbook, delimited text or a report")
        add_file_flags(parser)
    if takes_standards(analysis):
        add_standards_flags(parser)


def run(arguments: argparse.Namespace) -> int:
    analysis = catalog.find(arguments.analysis)
    parser = arguments.new_parser(
        prog=f"nonparam run {analysis.name}",
        usage=f"%(prog)s {'FILE ' * takes_data(analysis)}[options]",
        description=f"{analysis.title}. {analysis.question}",
    )
    add_run_flags(parser, analysis)
    given = parser.parse_args(arguments.rest)
    source: Path | None = getattr(given, "file", None)
    if given.json and given.csv:
        raise InputError("Give --json or --csv, not both.")
    if getattr(given, ONLY, None) and (given.json or given.csv) and not (given.report or given.figure):
        raise InputError("--csv and --json always hold every series. --only is for the text, a report or a figure.")
    check_outputs(given, source)
    with questions_as_flags():
        table = read(source, given, ask=False) if source else None
        figure = {name: value for name in ("title", "log", ONLY, GROUPED_BY) if (value := getattr(given, name, None))}
        request = replace(request_from(analysis, given, table), figure=figure)
        request = with_standards_given(request, table, given)
        outcome = performed(table, request)
    if isinstance(outcome, Outcomes):
        require_valid_choice(outcome, figure)
    elif figure.keys() & {ONLY, GROUPED_BY}:
        raise InputError("--only and --grouped-by are about many series, so give --by or --each too.")
    caption = ""
    if given.figure:
        from desktop.charts.export import save_figure

        drawn = only_these(outcome, chosen(outcome, figure)) if isinstance(outcome, Outcomes) else outcome
        kept, caption = save_figure(given.figure, drawn, None, request.figure, old_file(given))
        say_kept(given.figure, kept)
    save_report(given, table, [(request, outcome)])
    if given.csv:
        print_csv(request, outcome)
    elif given.json:
        print(json.dumps(as_json(request, outcome), indent=2))
    else:
        print(for_terminal(request, outcome) + (f"\n\nCaption of the figure: {caption}" if caption else ""))
    return 0


def performed(table: Table | None, request: Request) -> AnyOutcome:
    """As in the app, but an error names the flag that helps."""
    with progress_shown():
        return perform_with_advice(table, request)
