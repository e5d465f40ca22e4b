"""Running a declared analysis, and reading its result as the declaration says."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from nonparam_core.catalog import words
from nonparam_core.catalog.model import AnyAnalysis, Check, Status, Style, Value
from nonparam_core.catalog.rows import Row, p_notes, plain, read_rows, run_checks
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.common.results import TestResult
from nonparam_core.version import __version__


class Listed(NamedTuple):
    title: str
    columns: tuple[tuple[str, Style], ...]
    rows: Sequence[Sequence[Value]]


@dataclass(frozen=True)
class Outcome:
    """Everything there is to show of one analysis, fully computed."""

    analysis: AnyAnalysis
    options: Mapping[str, Any]
    """The arguments that were given and are not data."""
    result: Any
    sentence: str
    rows: tuple[Row, ...]
    listings: tuple[Listed, ...]
    checks: tuple[Check, ...]

    @property
    def paragraph(self) -> str:
        """Methods and results, to paste into a paper."""
        data, result = self.result.data, self.result
        text = f"Method: {self.analysis.title} ({self.analysis.source}), computed with Nonparam {__version__}"
        if isinstance(result, TestResult):
            sides = "two-sided" if result.alternative == "two-sided" else "one-sided"
            text += f"; the p-value is {sides}, method: {result.method}"
        if data.samples:
            text += ". Data: " + ", ".join(f"{sample.name} (n = {len(sample):,})" for sample in data.samples[:12])
            text += f"; cells left out: {data.left_out_text}" if data.left_out else ""
        return f"{text}. Result: {self.sentence}"


def run(analysis: AnyAnalysis, given: Mapping[str, Any]) -> Outcome:
    """Compute an analysis from its arguments by name. None stands for an argument that was left out."""
    given = {name: value for name, value in given.items() if value is not None}
    declared = {argument.name: argument for argument in analysis.arguments}
    if unknown := [name for name in given if name not in declared]:
        raise InputError(f'{analysis.title} has no option "{unknown[0]}".')
    if absent := [argument for name, argument in declared.items() if argument.required and name not in given]:
        raise InputError(f"{analysis.title} needs {absent[0].name}: {absent[0].help}")
    result = analysis.compute(**given)
    rows, notes = read_rows(analysis, result)
    listings = []
    for listing in analysis.listings:
        try:
            body = [[plain(value) for value in row] for row in listing.read(result)]
            listings.append(Listed(listing.title, listing.columns, body))
        except ImpossibleError as error:
            notes.append(str(error))
    notes += [note for note in result.notes if note not in result.data.notes + result.data.warnings]
    checks = run_checks(analysis, result)
    checks += [Check("Note", Status.NOTE, note) for note in dict.fromkeys(notes + p_notes(result))]
    options = {name: value for name, value in given.items() if not declared[name].kind.is_data}
    sentence = analysis.sentence(result)
    return Outcome(analysis, options, result, sentence, tuple(rows), tuple(listings), tuple(checks))


def as_text(outcome: Outcome) -> str:
    """An outcome for a terminal or the clipboard."""
    width = max(len(row.label) for row in outcome.rows)
    lines = [outcome.analysis.title, "", outcome.sentence, ""]
    lines += [f"{row.label:<{width}}  {words.shown(row.value, row.style)}" for row in outcome.rows]
    for title, columns, rows in outcome.listings:
        table = [[heading for heading, _ in columns]]
        table += [[words.shown(v, style) for v, (_, style) in zip(row, columns, strict=True)] for row in rows]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines += ["", title, *("  ".join(map(str.ljust, row, widths)).rstrip() for row in table)]
    lines += ["", *(f"{check.title} ({check.status}): {check.text}" for check in outcome.checks)]
    return "\n".join(lines).rstrip()
