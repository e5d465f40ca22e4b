"""Running a declared analysis, and reading its result as the declaration says."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

from nonparam_core.catalog import words
from nonparam_core.catalog.checks import CELLS
from nonparam_core.catalog.concerns import MOST_SHOWN, by_harm, in_one_line
from nonparam_core.catalog.model import AnyAnalysis, Change, Check, Status, Style, Value
from nonparam_core.catalog.rows import Row, p_notes, plain, read_rows, run_checks
from nonparam_core.cells.values import counted, listed
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.meaning.standards import Standard
from nonparam_core.requests.accounts import Account
from nonparam_core.requests.lines import lines_of
from nonparam_core.tables.ledger import Ledger
from nonparam_core.tables.samples import titled


class Listed(NamedTuple):
    title: str
    columns: tuple[tuple[str, Style], ...]
    rows: Sequence[Sequence[Value]]


@dataclass(frozen=True, eq=False)
class Outcome:
    """Everything there is to show of one analysis. Each part is read from the result on first use."""

    analysis: AnyAnalysis
    options: Mapping[str, Any]
    """The arguments that were given and are not data."""
    result: Any
    table_checks: tuple[Check, ...] = ()
    """What was noticed of the table. Each replaces the analysis's own check of that title."""

    subject: str = ""
    """Such as "Benzene in MW-02", where the rows are only a part of the table."""

    account: Account | None = None
    standard: Standard | None = None
    """From the user's table of standards, in the unit of the values."""

    changes: tuple[Change, ...] | None = None
    """What newer data have changed, if there were earlier ones."""

    @cached_property
    def ledger(self) -> Ledger | None:
        """What became of each cell, if the data came from a table."""
        return self.account.ledger(self.result.data) if self.account and self.account.names else None

    @cached_property
    def sentence(self) -> str:
        sentence = " ".join([self.analysis.sentence(self.result), *(one.aside for one in self._verdicts if one.aside)])
        return sentence if self.subject in sentence else f"{self.subject}: {sentence}"

    @property
    def about(self) -> str:
        """What was analysed, with its unit."""
        data = self.result.data
        if self.subject or data.measured:
            return titled(self.subject or data.measured, next((s.unit for s in data.samples if s.unit), ""))
        names = [sample.title for sample in data.samples if sample.has_heading and not sample.is_time]
        return " and ".join(names) if len(names) < 3 else listed(names, 3 if sum(map(len, names[:3])) < 50 else 1)

    @property
    def title(self) -> str:
        return f"{self.analysis.title}: {self.about}" if self.about else self.analysis.title

    @cached_property
    def _read(self) -> tuple[tuple[Row, ...], tuple[Listed, ...], list[str]]:
        """The rows, the listings, and why any is missing."""
        rows, reasons = read_rows(self.analysis, self.result)
        listings = []
        for listing in self.analysis.listings:
            try:
                body = [[plain(value) for value in row] for row in listing.read(self.result)]
                columns = tuple(listing.columns_of(self.result)) if listing.columns_of else listing.columns
                listings.append(Listed(listing.title, columns, body))
            except ImpossibleError as error:
                reasons.append(str(error))
        return tuple(rows), tuple(listings), reasons

    @property
    def rows(self) -> tuple[Row, ...]:
        return self._read[0]

    @property
    def listings(self) -> tuple[Listed, ...]:
        return self._read[1]

    @cached_property
    def _verdicts(self) -> list[Check]:
        replaced = {check.title for check in self.table_checks}
        return [*self.table_checks, *(c for c in run_checks(self.analysis, self.result) if c.title not in replaced)]

    @property
    def warnings(self) -> list[Check]:
        """The most harmful first."""
        return by_harm(check for check in self._verdicts if check.status is Status.WARNING)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        result = self.result
        own = [note for note in result.notes if note not in result.data.notes + result.data.warnings]
        notes = dict.fromkeys([*self._read[2], *own, *p_notes(result)])
        return *map(self._with_ledger, self._verdicts), *(Check("Note", Status.NOTE, note) for note in notes)

    def _with_ledger(self, check: Check) -> Check:
        """The method knows only of the cells that reached it."""
        if self.ledger is None or check.title != CELLS or check.status is Status.WARNING:
            return check
        status = Status.NOTE if self.ledger.left_out else check.status
        return replace(check, status=status, text=" ".join((self.ledger.rows_text, *self.result.data.notes)))

    def complete(self) -> Self:
        """With all parts read, so that showing it takes no time."""
        _ = self.sentence, self.checks
        return self


def checked(analysis: AnyAnalysis, given: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments by name, without those that were left out as None."""
    given = {name: value for name, value in given.items() if value is not None}
    declared = {argument.name: argument for argument in analysis.arguments}
    if unknown := [name for name in given if name not in declared]:
        raise InputError(f'{analysis.title} has no option "{unknown[0]}".')
    if absent := [argument for name, argument in declared.items() if argument.required and name not in given]:
        raise InputError(f"{analysis.title} needs {absent[0].name}: {absent[0].help}")
    return given


def started(
    analysis: AnyAnalysis,
    given: Mapping[str, Any],
    checks: tuple[Check, ...] = (),
    subject: str = "",
    account: Account | None = None,
) -> Outcome:
    given = checked(analysis, given)
    data = {argument.name for argument in analysis.arguments if argument.kind.is_data}
    options = {name: value for name, value in given.items() if name not in data}
    return Outcome(analysis, options, analysis.compute(**given), checks, subject, account)


def run(analysis: AnyAnalysis, given: Mapping[str, Any]) -> Outcome:
    """Compute an analysis in full, from its arguments by name."""
    return started(analysis, given).complete()


def aligned(table: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]


def changes_in_words(changes: Sequence[Change] | None, most: int = 6) -> list[str]:
    """A line for each kind of change, with the first few of each."""
    if changes is None:
        return []
    lines = []
    for title, items in changes:
        more = f"; and {len(items) - most:,} more" if len(items) > most else ""
        lines.append(f"{title}{f' ({len(items):,})' if len(items) > 1 else ''}: {'; '.join(items[:most])}{more}.")
    return lines or ["The newer data bring no new exceedance, detection or highest value, and change no verdict."]


Worded = Callable[[Check], str]
"""How a face words a check, with what to do about it."""


def _text(check: Check) -> str:
    return check.text


def short_warnings(warnings: Sequence[Check], worded: Worded = _text) -> list[str]:
    """What stands under a sentence in plain text: a line for each of the first, and how many more there are."""
    lines = [f"Warning: {worded(replace(check, text=in_one_line(check)))}" for check in warnings[:MOST_SHOWN]]
    return [*lines, f"And {counted(more, 'more warning')}."] if (more := len(warnings[MOST_SHOWN:])) else lines


def in_full(checks: Iterable[Check], worded: Worded = _text) -> list[str]:
    return [f"{check.heading}: {worded(check)}" for check in checks]


def as_text(outcome: Outcome, worded: Worded = _text) -> str:
    """An outcome for a terminal or the clipboard. Warnings stand under the sentence, and in full at the end."""
    lines = [outcome.title, "", outcome.sentence, *short_warnings(outcome.warnings, worded)]
    lines += [outcome.ledger.line, ""] if outcome.ledger else [""]
    lines += aligned([(line.name, line.text) for line in lines_of(outcome.rows, outcome.result)])
    for title, columns, rows in (listing for listing in outcome.listings if listing.rows):
        table = [[heading for heading, _ in columns]]
        table += [[words.shown(v, style) for v, (_, style) in zip(row, columns, strict=True)] for row in rows]
        lines += ["", title, *aligned(table)]
    others = [check for check in outcome.checks if check.status is not Status.WARNING]
    lines += ["", *in_full([*outcome.warnings, *others], worded)]
    return "\n".join(lines).rstrip()
