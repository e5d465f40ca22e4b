"""What the page of a result holds, from the sentence down to the reasons for the method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from desktop.document.state import Cancelled
from excel_addin.starting import not_loaded
from nonparam_core.arrays import Ints
from nonparam_core.catalog.concerns import MOST_SHOWN, in_one_line
from nonparam_core.catalog.model import AnyAnalysis, Check, Fix, Plot, Status, Style
from nonparam_core.cells.values import counted
from nonparam_core.errors import Code, NonparamError
from nonparam_core.requests.grades import GradeGrid, grid_of
from nonparam_core.requests.lines import lines_of
from nonparam_core.requests.outcome import Listed, Outcome, changes_in_words
from nonparam_core.requests.performing import AnyOutcome
from nonparam_core.requests.request import Request
from nonparam_core.requests.series import Outcomes
from nonparam_core.tables.ledger import Ledger

_BADGES = {Status.FINE: "✓ Fine", Status.NOTE: "Note", Status.WARNING: "! Caution"}


class Caution(NamedTuple):
    line: str
    text: str
    """In full."""
    status: Status
    fixes: tuple[Fix, ...]
    """A button for each."""
    series: tuple[int, ...] = ()
    """The rows that it leads to, in a table of many series."""


class Phrase(NamedTuple):
    """A piece of the ledger's line."""

    text: str
    rows: Ints | None = None
    """The source's rows to which it leads."""


@dataclass(frozen=True)
class Answer:
    """The card at the top."""

    sentence: str
    cautions: tuple[Caution, ...]
    ledger: tuple[Phrase, ...]
    has_chart: bool = False
    """Whether a nomogram gives the same answer."""

    link_to_checks: str = ""
    changes: tuple[str, ...] = ()
    """What newer data have changed, in a line for each kind. It stands above the sentence."""

    @property
    def link_to_cautions(self) -> str:
        """It unfolds what their lines leave unsaid."""
        if more := len(self.cautions[MOST_SHOWN:]):
            return f"{counted(more, 'more caution')}, and the details"
        return "" if all(one.text.endswith(one.line) for one in self.cautions) else "Details"


class NumberLine(NamedTuple):
    name: str
    text: str
    is_number: bool
    basis: str
    """Whether it is exact, in a word."""
    tone: Status


class CheckLine(NamedTuple):
    badge: str
    status: Status
    title: str
    text: str


@dataclass(frozen=True)
class Details:
    """What stands under the plot of one result."""

    numbers: tuple[NumberLine, ...]
    listings: tuple[Listed, ...]
    checks: tuple[CheckLine, ...]
    analysis: AnyAnalysis
    source: str


@dataclass(frozen=True)
class SeriesTables:
    """What stands under the sentence about many series."""

    grid: GradeGrid | None
    counts: str
    """How often each verdict occurs."""
    grid_notes: tuple[str, ...]
    table: Listed
    table_notes: tuple[str, ...]


class Remedy(Enum):
    """What the user can do about an analysis that has no result."""

    CHANGE_THE_FORM = auto()
    COMPUTE_AGAIN = auto()
    SHOW_DETAILS = auto()


class Refusal(NamedTuple):
    text: str
    remedy: Remedy | Fix


def _caution(check: Check) -> Caution:
    return Caution(in_one_line(check), f"{check.title}: {check.text}", check.status, tuple(check.fixes), check.series)


def _phrases(ledger: Ledger | None) -> tuple[Phrase, ...]:
    """The line, cut at each of its items. An analysis without data has none."""
    if ledger is None:
        return ()
    phrases, rest = list[Phrase](), ledger.line
    for item in (*ledger.changed_items, *ledger.left_out_items):
        before, _, rest = rest.partition(item.text)
        phrases += [Phrase(before), Phrase(item.text, item.rows)]
    return *phrases, Phrase(rest)


def answer_of(outcome: AnyOutcome) -> Answer:
    return replace(_answer(outcome), changes=tuple(changes_in_words(outcome.changes, most=2)))


def changes_table(outcome: AnyOutcome) -> Listed | None:
    """All of them, where the lines above the sentence name only the first."""
    rows = [[title, item] for title, items in outcome.changes or () for item in items]
    is_cut = any(len(items) > 2 for _, items in outcome.changes or ())
    return Listed("What changed", (("Change", Style.TEXT), ("Series", Style.TEXT)), rows) if is_cut else None


def _answer(outcome: AnyOutcome) -> Answer:
    warnings = outcome.warnings
    if isinstance(outcome, Outcomes):
        news = [check for check in outcome.more_checks if check not in warnings]
        return Answer(outcome.sentence, tuple(map(_caution, (*warnings, *news))), _phrases(outcome.ledger))
    summary = "All checks" if warnings else "No cautions"
    return Answer(
        outcome.sentence,
        tuple(map(_caution, warnings)),
        _phrases(outcome.ledger),
        has_chart=Plot.NOMOGRAM in outcome.analysis.plots,
        link_to_checks=summary if outcome.checks else "",
    )


def _check_line(check: Check) -> CheckLine:
    badge = _BADGES[check.status]
    # A title that only repeats its badge would stand there twice.
    return CheckLine(badge, check.status, "" if check.title == badge else check.title, check.text)


def details_of(outcome: Outcome) -> Details:
    numbers = tuple(
        NumberLine(line.name, line.text, line.is_number, line.basis, Status.FINE if line.is_exact else Status.NOTE)
        for line in lines_of(outcome.rows, outcome.result)
    )
    listings = tuple(listed for listed in outcome.listings if listed.rows)
    checks, analysis = tuple(map(_check_line, outcome.checks)), outcome.analysis
    return Details(numbers, listings, checks, analysis, analysis.source_with(outcome.options))


def series_tables(outcomes: Outcomes, positions: Sequence[int] | None = None) -> SeriesTables:
    """The notes stand under the grid if there is one, and otherwise under the table."""
    notes = [one.text for one in outcomes.checks if one.status is Status.NOTE and one not in outcomes.more_checks]
    hint = "Choose a row for its full result, or a heading to sort."
    if (grid := grid_of(outcomes, positions)) is None:
        return SeriesTables(None, "", (), outcomes.shown_table, (hint, *notes))
    marked = ["* has a caution. Click it to read on."] if any(one.warnings for one in outcomes.series) else []
    return SeriesTables(grid, outcomes.counts_line, (*marked, *notes), outcomes.shown_table, (hint,))


def explain(error: BaseException) -> str:
    if isinstance(error, NonparamError):
        return str(error)
    if isinstance(error, ImportError):
        return not_loaded(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for this. Your data are unchanged."
    return f"Nonparam ran into a fault of its own ({type(error).__name__}). Your data and analyses are still here."


def refusal_of(error: Exception, request: Request) -> Refusal:
    remedy: Remedy | Fix = Remedy.CHANGE_THE_FORM
    if isinstance(error, Cancelled):
        remedy = Remedy.COMPUTE_AGAIN
    elif not isinstance(error, NonparamError):
        remedy = Remedy.SHOW_DETAILS
    elif error.code is Code.UNITS and error.column:
        remedy = Fix(f"For each {error.column}", request={"by": (*request.by, error.column)})
    elif error.offers:
        remedy = Fix(*next(iter(error.offers.items())))
    return Refusal(explain(error), remedy)
