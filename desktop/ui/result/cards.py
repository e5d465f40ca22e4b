"""The parts of a result's page: the ledger, the numbers, the tables, the checks and the reasons."""

import html
from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from desktop.document.results import Details, NumberLine, Phrase
from desktop.ui.data.clipboard import Shown, copy_table, system_decimal
from desktop.ui.result.about import reasons
from desktop.ui.result.grades import GridView
from desktop.ui.result.listing import ListingView
from desktop.ui.widgets import Part, button, card, label, named, pill, row, stack

CHECKS = "checks"
"""The object name of the card of checks, by which the page scrolls to it."""


def ledger_line(phrases: Sequence[Phrase], follow: Callable[[Phrase], object]) -> QWidget:
    """One line of text, in which each phrase that has rows is a link."""
    pieces = (
        html.escape(one.text) if one.rows is None else f'<a href="{at}">{html.escape(one.text)}</a>'
        for at, one in enumerate(phrases)
    )
    line = named(label(role="muted"), "Ledger")
    line.setTextFormat(Qt.TextFormat.RichText)
    line.setText("".join(pieces))
    line.setAccessibleDescription("".join(one.text for one in phrases))
    if any(one.rows is not None for one in phrases):
        line.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
    line.linkActivated.connect(lambda at: follow(phrases[int(at)]))
    return line


def _titled(title: str, link: QWidget, body: Part) -> QWidget:
    heading = row(label(title, "heading"), link)
    heading.setStretch(0, 1)
    return card("", heading, body)


def copyable(title: str, view: ListingView | GridView, *notes: str, above: Part = None) -> QWidget:
    copy = named(button("Copy", view.copy, "link"), f"Copy {title}")
    return _titled(title, copy, stack(*([above] if above else []), view, *(label(note, "hint") for note in notes)))


def _copy_numbers(details: Details) -> None:
    def value(line: NumberLine) -> Shown:
        is_bare = line.is_number and " " not in line.text
        return Shown(line.text.replace(",", "").replace(".", system_decimal()) if is_bare else line.text, is_bare)

    copy_table(("Quantity", "Value", "Basis"), [(Shown(n.name), value(n), Shown(n.basis)) for n in details.numbers])


def _numbers(details: Details) -> QWidget:
    table = QGridLayout()
    table.setHorizontalSpacing(18)
    table.setVerticalSpacing(7)
    for at, line in enumerate(details.numbers):
        value = label(line.text, "strong" if line.is_number else "", wrap=not line.is_number, selectable=True)
        basis = [pill(line.basis, line.tone.value), None] if line.basis else []
        table.addWidget(label(line.name, "muted"), at, 0)
        table.addLayout(row(value, *basis), at, 1)
    table.setColumnStretch(0, 1)
    table.setColumnStretch(1, 1)
    copy = named(button("Copy", lambda: _copy_numbers(details), "link"), "Copy the numbers")
    return _titled("The numbers", copy, table)


def _checks(details: Details) -> QWidget:
    table = QGridLayout()
    table.setSpacing(10)
    for at, check in enumerate(details.checks):
        table.addWidget(pill(check.badge, check.status.value), at, 0, Qt.AlignmentFlag.AlignTop)
        title = [label(check.title, "strong")] if check.title else []
        table.addLayout(stack(*title, label(check.text, selectable=True), spacing=1), at, 1)
    table.setColumnStretch(1, 1)
    made = card("Checks", table)
    made.setObjectName(CHECKS)
    return made


def _bullet(text: str) -> Part:
    dot = label("•", wrap=False)
    line = row(dot, label(text))
    line.setStretch(1, 1)
    line.setAlignment(dot, Qt.AlignmentFlag.AlignTop)
    return line


def detail_cards(details: Details, switch: Callable[[str], object]) -> list[Part]:
    """`switch` is told the runner-up's name if the user prefers it."""
    analysis = details.analysis
    return [
        _numbers(details),
        *(copyable(listed.title, ListingView(listed)) for listed in details.listings),
        *([_checks(details)] if details.checks else []),
        card("What only you can judge", *map(_bullet, analysis.assumptions)),
        card("Why this method", *reasons(analysis, switch), label(f"Source: {details.source}", "hint")),
    ]
