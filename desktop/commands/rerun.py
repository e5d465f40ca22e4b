"""`nonparam rerun`: a report's analyses on newer data."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path

from desktop.commands.files import add_file_flags, add_standards_flags, read, with_standards_given
from desktop.commands.output import add_output_flags, as_json, check_outputs, for_terminal, save_report
from desktop.commands.run import performed
from desktop.reports.workbook import open_report
from nonparam_core.errors import InputError
from nonparam_core.requests.newer import carried_over, with_round
from nonparam_core.requests.news import with_news
from nonparam_core.requests.series import Outcomes
from nonparam_core.requests.text.reading import questions_as_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("saved", type=Path, metavar="REPORT", help="a report that holds the analyses")
    parser.add_argument("file", type=Path, metavar="FILE", help="the newer data, with the same headings")
    parser.add_argument("--append", action="store_true", help="add the file's rows to the saved ones, as a new round")
    add_output_flags(parser)
    add_standards_flags(parser)
    add_file_flags(parser)


def run(given: argparse.Namespace) -> int:
    check_outputs(given, given.file)
    work, analyses = open_report(given.saved), []
    if not work.requests:
        raise InputError(f"The report {given.saved.name} holds no analyses.")
    with questions_as_flags():
        table = read(given.file, given, ask=False, earlier=work.table)
        added = with_round(work.table, table, work.requests) if given.append and work.table else None
        table = added.table if added else table
        for old in work.requests:
            request = with_standards_given(carried_over(old, work.table, table), table, given)
            outcome = performed(table, request)
            outcome = with_news(outcome, request, table, work.table, added) if work.table else outcome
            for check in outcome.more_checks if given.json and isinstance(outcome, Outcomes) else ():
                print(f"{check.title}. {check.text}", file=sys.stderr)
            analyses.append((request, outcome))
    save_report(given, table, analyses, nomograms=work.nomograms, about=work.about)
    if given.json:
        print(json.dumps([as_json(*pair) for pair in analyses], indent=2))
    else:
        print("\n\n\n".join(for_terminal(*pair) for pair in analyses))
    return 0
