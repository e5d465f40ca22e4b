"""`nonparam list`: the analyses and their options."""

import argparse
import json
import textwrap
from typing import Any

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Family
from nonparam_core.requests.text.flags import arguments_of, flag_of, takes_data, usage

_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the list as JSON")


def run(arguments: argparse.Namespace) -> int:
    if arguments.json:
        print(json.dumps(list(map(_described, catalog.ANALYSES.values())), indent=2))
        return 0
    for family in Family:
        print(family.upper())
        for analysis in catalog.ANALYSES.values():
            if analysis.family is family:
                print(_entry(analysis))
        print()
    print('"nonparam run ANALYSIS --help" explains each option, and those for reading files.')
    return 0


def _entry(analysis: AnyAnalysis) -> str:
    # No-break spaces keep a flag on one line with its value.
    flags = [usage(argument).replace(" ", "\xa0") for argument in arguments_of(analysis)]
    call = " ".join(["FILE"] * takes_data(analysis) + flags)
    lines = textwrap.wrap(f"{analysis.name}: {analysis.title}. {analysis.question}", _WIDTH, subsequent_indent="  ")
    lines += [f"    {line}" for line in textwrap.wrap(call, _WIDTH - 4, break_on_hyphens=False, break_long_words=False)]
    return textwrap.indent("\n".join(lines), "  ").replace("\xa0", " ")


def _described(analysis: AnyAnalysis) -> dict[str, Any]:
    options = [
        {
            "flag": flag_of(argument),
            "kind": argument.kind.name.lower().replace("_", "-"),
            "required": argument.required,
            "default": argument.default,
            "choices": argument.choices,
            "help": argument.help,
        }
        for argument in arguments_of(analysis)
    ]
    return {
        "name": analysis.name,
        "title": analysis.title,
        "family": analysis.family,
        "question": analysis.question,
        "options": options,
    }
