"""How a result was found: all that it takes to judge it and to repeat it."""

from __future__ import annotations

from collections.abc import Iterator

from desktop.reports.pages.page import Page
from desktop.reports.sheets import cells
from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import cell_text, listed
from nonparam_core.meaning.times import can_be_days
from nonparam_core.methods.common.results import TestResult
from nonparam_core.requests.outcome import Outcome
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import GROUPS, Request
from nonparam_core.tables.duplicates import KEPT


def _shown(argument: Argument, value: object) -> str:
    if argument.kind is Kind.SWITCH:
        return "yes" if value else "no"
    if isinstance(value, list | tuple):
        return listed(list(map(cell_text, value)), 40)
    if argument.is_date and isinstance(value, float) and can_be_days([value]):
        return cell_text(value, "date")
    if argument.kind is Kind.FRACTION and isinstance(value, float):
        return f"{value * 100:.10g}%"
    return dict(zip(argument.choices, argument.wording, strict=False)).get(str(value), cell_text(value))


def _settings(table: Table | None, request: Request, analysis: AnyAnalysis) -> Iterator[tuple[str, str]]:
    """The columns, and whatever does not stand at its default."""
    arguments = {argument.name: argument for argument in analysis.arguments}
    split = GROUPS in request.columns and GROUPS not in arguments
    for name, headings in request.columns.items():
        if headings and table:
            label = (
                "Values" if split and name != GROUPS else arguments[name].label if name in arguments else name.title()
            )
            yield label, listed([table.column(heading).name for heading in headings], 40)
    for name, argument in arguments.items():
        if request.options.get(name) not in (None, argument.default):
            yield argument.label, _shown(argument, request.options[name])
    if request.is_for_each:
        yield "For each", listed([*request.by, *request.each], 40)
        if request.filters:
            yield "Only rows where", " and ".join(map(str, request.filters))
        if request.per:
            yield f"One value per {request.per}", request.take
        if request.duplicates:
            yield "Duplicates of one day", KEPT[request.duplicates]
        if request.tie_limits:
            yield "Detection limits", "tied under the highest"


def write_method(page: Page, table: Table | None, request: Request, outcome: AnyOutcome) -> None:
    analysis = outcome.analysis
    page.section("Method")
    page.paragraph(f"{analysis.title} ({analysis.source_with(request.options)}). {analysis.why}", cells.SMALL)
    said = [f"{label.rstrip('?')}: {text}." for label, text in _settings(table, request, analysis)]
    if isinstance(outcome, Outcome):
        result = outcome.result
        said += result.data.notes
        if isinstance(result, TestResult) and result.p.seed is not None:
            said.append(f"Seed of the simulation: {result.p.seed}.")
    if outcome.ledger and outcome.ledger.left_out:
        said.append(outcome.ledger.left_out_text)
    if said:
        page.paragraph(" ".join(said), cells.SMALL)
    page.paragraph(f"Assumed, and for you to judge: {' '.join(analysis.assumptions)}", cells.SMALL)
