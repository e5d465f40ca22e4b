"""What was understood of a table, line by line, with what one click can change about each line."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from desktop.document.profile import profile
from nonparam_core.cells.table import Column, Table
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import corrected, understand
from nonparam_core.requests.understood import Finding, findings

_MOST_EXPLAINED = 4


class Correction(NamedTuple):
    """A column with a tick if it belongs to the line. A click takes it out, or puts it in."""

    column: str
    is_ticked: bool
    role: str
    """What the click makes of the column. An empty role leaves that to Nonparam again."""


@dataclass(frozen=True)
class UnderstoodLine:
    finding: Finding
    evidence: str
    prompt: str
    """What the ticks stand for, or that there is no column to tick."""

    corrections: tuple[Correction, ...]
    can_put_back: bool = False
    """Whether rows with values were left out in reading, which reading again can take in."""

    @property
    def is_empty(self) -> bool:
        return not (self.finding.columns or self.finding.rows)


class _Question(NamedTuple):
    prompt: str
    if_none: str
    could_be: Callable[[Column], bool]


def _could_be_labels(column: Column) -> bool:
    own = traits(column)
    is_named = column.kind == "text" or (column.kind == "number" and (own.are_whole or own.are_in_blocks))
    return is_named and 1 < len(own.distinct) < len(own.glance)


_QUESTIONS = {
    Role.MEASUREMENT: _Question("The values are in", "No column holds numbers", lambda column: column.kind == "number"),
    Role.TIME: _Question(
        "The time is in", "No column holds dates or numbers", lambda column: column.kind in ("date", "number")
    ),
    Role.LABEL: _Question(
        "One series for each",
        "No column holds labels that repeat",
        _could_be_labels,
    ),
    Role.QUALIFIER: _Question(
        "Non-detects are marked in",
        "No other column holds marks such as < or U",
        lambda column: column.kind != "date" and bool(traits(column).marks),
    ),
    Role.UNIT: _Question(
        "The units are in",
        "No column could hold units; a heading can, as in Lead (mg/L)",
        lambda column: column.kind == "text" and bool(profile(column).levels),
    ),
}


def lines_understood(table: Table) -> list[UnderstoodLine]:
    return [
        _about_columns(table, finding, finding.role) if finding.role else _about_rows(table, finding)
        for finding in findings(table)
    ]


def _about_columns(table: Table, finding: Finding, role: Role) -> UnderstoodLine:
    def could_join(column: Column) -> bool:
        return question.could_be(column) or (role is Role.MEASUREMENT and column in understanding.grades)

    understanding, question = understand(table), _QUESTIONS[role]
    # Marks and units can stand in the values' own cells or heading. No role can take those away.
    own = understanding.values if role in (Role.QUALIFIER, Role.UNIT) else []
    ticked = [column for column in table.columns if column.name in finding.columns and column not in own]
    others = [column for column in table.columns if column not in (*ticked, *own) and could_join(column)]
    others.sort(key=lambda column: understanding.role(column) is not role)
    corrections = (
        *(Correction(column.name, True, Role.OTHER) for column in ticked),
        *(Correction(column.name, False, role) for column in others),
    )
    evidence = "\n".join(f"{one.name}: {understanding.guess(one).why}." for one in ticked[:_MOST_EXPLAINED])
    return UnderstoodLine(finding, evidence, question.prompt if corrections else question.if_none, corrections)


def _about_rows(table: Table, finding: Finding) -> UnderstoodLine:
    def would_mark_rows(column: Column) -> bool:
        return any(one.column == column.name for one in understand(corrected(table, column.name, "")).controls)

    dismissed = [column for column in table.columns if column.role == Role.OTHER and would_mark_rows(column)]
    corrections = (
        *(Correction(name, True, Role.OTHER) for name in finding.columns),
        *(Correction(column.name, False, "") for column in dismissed),
    )
    prompt = "Blanks and spikes are set aside by" if corrections else "No column marks blanks or spikes"
    return UnderstoodLine(finding, "", prompt, corrections, can_put_back=any(table.set_aside.values()))


def with_correction(table: Table, correction: Correction) -> Table:
    """A table has one time, so naming it takes back what was said of an earlier one."""
    if correction.role == Role.TIME:
        columns = (replace(column, role="") if column.role == Role.TIME else column for column in table.columns)
        table = replace(table, columns=tuple(columns))
    return corrected(table, correction.column, correction.role)
