"""`nonparam nomogram`: a chart as a file, and its reading as text."""

import argparse
import json
from pathlib import Path
from typing import Any

from desktop.charts.nomograms import NOMOGRAMS, NomogramQuestion, Readout, answer
from desktop.charts.nomograms.model import Nomogram
from desktop.charts.nomograms.readings import changed, completed, placed
from desktop.commands.keeping import add_overwrite_flag, old_file, say_kept
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Argument, Kind
from nonparam_core.cells.values import cell_from_text
from nonparam_core.errors import InputError


def _options(nomogram: Nomogram) -> dict[str, Argument]:
    modes = reversed(list(nomogram.modes.values()))
    return {argument.name: argument for mode in modes for argument in mode.arguments}


def _add_chart(parser: argparse.ArgumentParser, nomogram: Nomogram) -> None:
    formats = ".png, .svg or .pdf (A4)" + ("; .csv or .xlsx for the table" if nomogram.table else "")
    parser.add_argument("--out", metavar="FILE", type=Path, required=True, help=formats)
    parser.add_argument("--blank", action="store_true", help="the chart alone, with no reading marked")
    parser.add_argument("--dark", action="store_true", help="light lines on a dark ground")
    parser.add_argument("--json", action="store_true", help="print the reading as JSON")
    add_overwrite_flag(parser)
    reading = parser.add_argument_group("the reading")
    if len(nomogram.modes) > 1:
        choices = f"{', '.join(nomogram.modes)}; by default the first that takes all the values given"
        reading.add_argument(f"--{nomogram.selector}", metavar="WORD", help=choices)
    for name, argument in _options(nomogram).items():
        flag, text = "--" + name.replace("_", "-"), argument.help.replace("%", "%%")
        if argument.kind is Kind.SWITCH:
            reading.add_argument(flag, action="store_true", default=None, help=text)
        elif argument.kind is Kind.CHOICE:
            reading.add_argument(flag, metavar="WORD", help=f"{text} One of: {', '.join(argument.choices)}.")
        else:
            reading.add_argument(flag, metavar="NUMBER", type=cell_from_text, help=text)
    own = parser.add_argument_group("your own sample")
    own.add_argument("--data", metavar="FILE", type=Path, help="a workbook or text file")
    own.add_argument("--columns", metavar="COL", nargs="+", help="by heading or letter")
    own.add_argument("--sheet", metavar="S")
    if any(mode.placing.needs_threshold for mode in nomogram.modes.values()):
        own.add_argument("--threshold", metavar="NUMBER", type=cell_from_text, help="in the units of the column")
        own.add_argument("--tail", metavar="WORD", help="upper (default) or lower")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    charts = parser.add_subparsers(dest="nomogram", metavar="NAME", required=True)
    for name, nomogram in NOMOGRAMS.items():
        chart = charts.add_parser(name, help=nomogram.purpose, description=nomogram.purpose, allow_abbrev=False)
        _add_chart(chart, nomogram)


def _reading(given: dict[str, Any]) -> NomogramQuestion:
    nomogram = NOMOGRAMS[given["nomogram"]]
    asked = {name: given[name] for name in (nomogram.selector, *_options(nomogram)) if name in given}
    reading = completed(NomogramQuestion(nomogram.name, asked))
    if not given.keys() & {"data", "columns", "sheet", "threshold", "tail"}:
        return reading
    if not given.keys() >= {"data", "columns"}:
        raise InputError("To put a sample on the chart, give both --data and --columns.")
    from desktop.files.reading import read_table
    from nonparam_core.cells.choices import ReadOptions

    table = read_table(given["data"], ReadOptions(sheet=given.get("sheet")), ask=False)
    fixed = placed(reading, table, given["columns"], given.get("threshold"), given.get("tail", "upper"))
    if clash := next((name for name in fixed if name in asked and asked[name] != fixed[name]), None):
        raise InputError(f"Your sample settles --{clash}. Leave one of them out.")
    return changed(reading, fixed)


def _as_text(found: Readout) -> str:
    width = max(len(row.label) for row in found.rows)
    rows = [f"{row.label:<{width}}  {words.shown(row.value, row.style)}" for row in found.rows]
    return "\n".join([found.title, "", found.sentence, "", *rows, "", found.formula])


def _as_json(reading: NomogramQuestion, found: Readout) -> str:
    said = {"sentence": found.sentence, "formula": found.formula}
    results = {row.label: row.value for row in found.results}
    return json.dumps({"nomogram": reading.name, "given": reading.values, "results": results, **said}, indent=2)


def run(arguments: argparse.Namespace) -> int:
    from desktop.charts.export import save_nomogram

    reading = _reading({name: value for name, value in vars(arguments).items() if value is not None})
    # An impossible reading is refused before any file is written.
    found = None if arguments.blank else answer(reading)
    kept = save_nomogram(arguments.out, reading, blank=arguments.blank, dark=arguments.dark, old=old_file(arguments))
    say_kept(arguments.out, kept)
    if found is not None:
        print(_as_json(reading, found) if arguments.json else _as_text(found))
    return 0
