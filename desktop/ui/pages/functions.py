"""The worksheet functions, to look up and copy."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QListWidget, QWidget

from desktop.document.search import matches
from desktop.ui.widgets import Part, Sheet, button, card, label, named, row, search_box, stack
from excel_addin.entries import signature
from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Argument, Function
from nonparam_core.options import either

_INTRODUCTION = (
    "With the add-in installed, these work in Excel and LibreOffice Calc. "
    "If one gives an error, =NONPARAM_WHY(cell) says why."
)


def _explained(argument: Argument) -> str:
    text = argument.help
    if argument.choices:
        text += f" One of {either(argument.choices)}."
    return text if argument.default is None else f"{text} If left out: {argument.default}."


class FunctionsPage(QWidget):
    example_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._owners = {f.name: analysis for analysis in catalog.ANALYSES.values() for f in analysis.functions}
        self.search = search_box("Search the functions")
        self.names = named(QListWidget(), "Worksheet functions")
        self.detail = Sheet(margin=0)
        for part in (self.search, self.names):
            part.setFixedWidth(260)
        self.search.textChanged.connect(self._filter)
        self.names.currentTextChanged.connect(self._show)
        self.setLayout(
            stack(
                label("Worksheet functions", "title"),
                label(_INTRODUCTION, "muted"),
                row(stack(self.search, self.names), self.detail, spacing=14),
                spacing=12,
                margin=24,
            )
        )
        self._filter("")

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.search.setFocus()

    def _filter(self, query: str) -> None:
        self.names.clear()
        self.names.addItems(
            [
                name
                for name, owner in sorted(self._owners.items())
                if matches(query, name, catalog.FUNCTIONS[name].summary, owner.title, *owner.keywords)
            ]
        )
        self.names.setCurrentRow(0)

    def _show(self, name: str) -> None:
        if name:
            self.detail.show_parts(*self._cards(catalog.FUNCTIONS[name], self._owners[name]), None)
        else:
            self.detail.show_parts(label("No function matches. Try a shorter word.", "muted"), None)

    def _cards(self, function: Function, owner: AnyAnalysis) -> list[Part]:
        actions = row(button("Show an example", lambda: self.example_wanted.emit(owner.name)), None)
        arguments = [
            stack(label(one.name, "strong"), label(_explained(one), "muted"), spacing=1) for one in function.arguments
        ]
        return [
            card(
                "",
                label(f"={signature(function)}", "lead", selectable=True),
                label(function.summary),
                actions,
                role="answer",
            ),
            card("Arguments", *arguments),
            card(owner.title, label(owner.why), label(f"Source: {owner.source}", "hint")),
        ]
