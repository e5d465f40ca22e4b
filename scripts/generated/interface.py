"""The record of the public interface. Entries are only ever added, so a test notices when one is broken."""

import json
from typing import Any

from excel_addin.calls import call
from excel_addin.example_calls import example_arguments
from nonparam_core.catalog import ANALYSES, FUNCTIONS
from nonparam_core.catalog.model import Argument, Function
from scripts.generated import exports


def spelled(argument: Argument) -> str:
    return argument.name if argument.required else f"{argument.name}={argument.default}"


def outputs(function: Function) -> list[Any]:
    """The labels of a table's rows or columns; for one row, a blank per column."""
    answer = call(function.name, example_arguments(function))
    if not isinstance(answer, list):
        return []
    if len(answer) == 1:
        return [""] * len(answer[0])
    has_headings = all(isinstance(cell, str) for cell in answer[0])
    return answer[0] if has_headings else [row[0] for row in answer]


def extended(text: str) -> dict[str, Any]:
    """The record in this text, with what is new since at the end of each list."""
    record = json.loads(text)
    record["python"] = sorted({*record["python"], *exports.wanted()})
    for name, function in FUNCTIONS.items():
        arguments, labels = record["functions"].setdefault(name, [[], []])
        arguments += map(spelled, function.arguments[len(arguments) :])
        labels += outputs(function)[len(labels) :]
    for name, analysis in ANALYSES.items():
        for argument in analysis.arguments:
            choices = record["analyses"].setdefault(name, {}).setdefault(argument.name, [])
            choices += [choice for choice in argument.choices if choice not in choices]
    return record


def as_text(record: dict[str, Any]) -> str:
    """An entry to a line, so that a change shows plainly."""
    parts = [f'"python": {json.dumps(record["python"])}']
    for kind in ("functions", "analyses"):
        lines = ",\n".join(f'  "{name}": {json.dumps(entry)}' for name, entry in record[kind].items())
        parts.append(f'"{kind}": {{\n{lines}\n}}')
    return "{\n" + ",\n".join(parts) + "\n}\n"
