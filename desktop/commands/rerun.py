"""`nonparam rerun`: a report's analyses on newer data."""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import replace
from pathlib import Path

from desktop.commands.files import add_file_flags, read
from desktop.commands.output import add_output_flags, as_json, check_outputs, for_terminal, save_report
from desktop.commands.run import performed
from desktop.reports.workbook import open_report
from nonparam_core.errors import InputError
from nonparam_core.requests.newer import carried_over, series_changes
from nonparam_core.requests.series import Outcomes
from nonparam_core.requests.text.reading import questions_as_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("saved", type=Path, metavar="REPORT", help="a report that holds the analyses")
    parser.add_argument("file", type=Path, metavar="FILE", help="the newer data, with the same headings")
    add_output_flags(parser)
    add_file_flags(parser)


def run(given: argparse.Namespace) -> int:
    check_outputs(given, given.file)
    work, analyses = open_report(given.saved), []
    if not work.requests:
        raise InputError(f"The report {given.saved.name} holds no analyses.")
    with questions_as_flags():
        table = read(given.file, given, ask=False, earlier=work.table)
        for old in work.requests:
            request = carried_over(old, work.table, table)
            outcome = performed(table, request)
            if isinstance(outcome, Outcomes):
                outcome = replace(outcome, more_checks=series_changes(request, work.table, table))
                for check in outcome.more_checks if given.json else ():
                    print(f"{check.title}. {check.text}", file=sys.stderr)
            analyses.append((request, outcome))
    save_report(given, table, analyses, nomograms=work.nomograms, about=work.about)
    if given.json:
        print(json.dumps([as_json(*pair) for pair in analyses], indent=2))
    else:
        print("\n\n\n".join(for_terminal(*pair) for pair in analyses))
    return 0
