"""From a question in everyday words to a filled-in analysis."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from desktop.document.document import Document
from desktop.document.excerpt import put_first
from desktop.document.search import find_analyses, find_replies, why_none
from desktop.document.trail import BY_NAME, TO_THE_LIST, Trail, shortcut
from desktop.ui.data.grid import CellView
from desktop.ui.forms.form import RequestForm
from desktop.ui.forms.pictures import Sketch
from desktop.ui.icons import icon
from desktop.ui.result.about import reasons
from desktop.ui.widgets import (
    Part,
    Sheet,
    Tile,
    button,
    card,
    frame,
    label,
    picture,
    pill,
    row,
    search_box,
    stack,
    tiled,
)
from nonparam_core import catalog
from nonparam_core.catalog.chooser import START, Chart, Question, Reply
from nonparam_core.catalog.model import AnyAnalysis, Family, Layout
from nonparam_core.cells.table import Table
from nonparam_core.requests.request import Request, column_names

_MOST_ABOVE_DATA = 4


def _image(answer: Reply) -> QWidget | None:
    if answer.picture:
        return Sketch(answer.picture)
    return picture(icon(answer.icon), 36) if answer.icon else None


def _signpost(answer: Reply) -> list[QWidget]:
    """Where an answer leads, so that people pick up the names as they go."""
    parts: list[QWidget] = [pill("The usual choice", "note")] if answer.usual else []
    if isinstance(answer.then, str):
        parts.append(label(catalog.find(answer.then).title, "hint", wrap=False))
    return [*parts, label("›", "arrow", wrap=False)]


class _Preview(CellView):
    def __init__(self, table: Table) -> None:
        super().__init__("Your data")
        self._whole = table
        self.setMinimumHeight(150)
        self.show_table(table)

    def put_first(self, request: Request) -> None:
        names = column_names(request)
        self.show_table(put_first(self._whole, names))
        self.mark(names)


class Wizard(QWidget):
    finished = Signal(Request)
    chart_wanted = Signal(str)
    example_wanted = Signal(str)

    def __init__(self, document: Document, sources: Callable[[], list[Tile]]) -> None:
        """`sources` makes the buttons that bring in data."""
        super().__init__()
        self._document, self._sources = document, sources
        self.trail = Trail()
        self.form: RequestForm | None = None
        self._crumbs, self._title = label(role="muted"), label(role="title")
        self.search = search_box("Search for a test by name")
        self.search.setFixedWidth(250)
        self.search.textEdited.connect(self._search)
        self.search.returnPressed.connect(self._take_first)
        self.sheet = Sheet(widest=4000)
        self.sheet.body.setContentsMargins(24, 4, 24, 12)
        self.back = button("Back", self.go_back)
        self.problem = label(role="problem")
        self.problem.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.go = button("Show the result", self._finish, "primary")
        head, foot = (
            row(stack(self._crumbs, self._title, spacing=2), self.search),
            row(self.back, self.problem, self.go),
        )
        head.setContentsMargins(24, 18, 24, 8)
        foot.setContentsMargins(24, 4, 24, 14)
        foot.setStretch(1, 1)
        whole = frame(stack(head, self.sheet, foot, spacing=4))
        whole.setMaximumWidth(1240)
        self.setLayout(row(whole))
        QShortcut(QKeySequence.StandardKey.Back, self, self.go_back)

    @property
    def lacks_data(self) -> bool:
        """Whether the questions are answered, and only the data are missing."""
        return self.trail.analysis is not None and self.form is None

    def begin(self, selected: Sequence[str] = (), *, by_name: bool = False) -> None:
        self.trail = Trail(selected)
        if by_name:
            self.trail.go_to_list()
        self.search.clear()
        self.refresh()
        if by_name:
            self.search.setFocus()

    def go_back(self) -> None:
        if self.form is not None:
            self.form.flush()
        self.trail.go_back()
        if not self.trail.answers:
            self.search.clear()
        self.refresh()

    def choose(self, answer: Reply) -> None:
        self.trail.choose(answer)
        if isinstance(answer.then, Chart):
            self.chart_wanted.emit(answer.then.name)
        self.refresh()

    def refresh(self, *, focus: bool = True) -> None:
        place, self.form = self.trail.place, None
        self._crumbs.setText(self.trail.crumbs)
        self.problem.clear()
        self.back.setVisible(bool(self.trail.answers))
        self.search.setVisible(self.trail.offers_search)
        if isinstance(place, Question):
            self._title.setText(place.text)
            first = self._show_list() if place is BY_NAME else self._show_question(place)
        else:
            first = self._show_analysis(catalog.find(str(place)))
        self.go.setVisible(self.form is not None)
        if focus:
            first.setFocus()

    def _show_question(self, question: Question) -> QWidget:
        tiles = []
        for answer in question.answers:
            after = [] if question is START else _signpost(answer)
            tiles.append(Tile(answer.text, answer.example, partial(self.choose, answer), _image(answer), *after))
            tiles[-1].setCheckable(True)
            tiles[-1].setChecked(self.trail.was_chosen(answer))
            tiles[-1].setMinimumHeight(114 if question is START or answer.picture else 72)
        if question is START:
            text = "I know the name of the test."
            tiles.append(Tile("List all analyses", text, partial(self.choose, TO_THE_LIST), picture(icon("list"), 32)))
        # Many of the questions are about the data, and are easier with the data in view.
        table = self._document.table
        shows_data = table.columns and len(tiles) <= _MOST_ABOVE_DATA
        below: list[Part] = [label("Your data", "muted"), _Preview(table)] if shows_data else [None]
        self.sheet.show_parts(tiled(tiles, 3 if question is START else 1), *below)
        return next((tile for tile in tiles if tile.isChecked()), self.sheet)

    def _search(self) -> None:
        self.trail.go_to_list()
        self.refresh(focus=False)

    def _take_first(self) -> None:
        if replies := find_replies(self.search.text()):
            self.choose(replies[0])
        elif self.search.text() and (found := find_analyses(self.search.text())):
            self._take(found[0].name)

    def _take(self, name: str) -> None:
        self.choose(shortcut(name))

    def _switch(self, name: str) -> None:
        """Go on to the runner-up, with the columns that were chosen."""
        self.trail.switch(name, self.form.request if self.form else None, self._document.table)
        self.refresh()

    def _show_list(self) -> QWidget:
        found, replies = find_analyses(self.search.text()), find_replies(self.search.text())
        families = {family.value: [one for one in found if one.family is family] for family in Family}
        parts: list[Part] = []
        for title, members in (
            {f"{len(found) + len(replies)} found": found} if self.search.text() else families
        ).items():
            tiles = [Tile(one.text, one.example, partial(self.choose, one)) for one in replies]
            tiles += [Tile(one.title, one.question, partial(self._take, one.name)) for one in members]
            parts += [label(title, "heading"), tiled(tiles, 3)] if tiles else []
        nothing = label(why_none(self.search.text()), "muted")
        self.sheet.show_parts(*(parts or [nothing]), None)
        return self.search

    def _show_analysis(self, analysis: AnyAnalysis) -> QWidget:
        self._title.setText(analysis.title)
        table = self._document.table
        about: list[Part] = [card("Why this one", *reasons(analysis, self._switch), role="answer")]
        if analysis.layout is not Layout.NONE and not table.columns:
            example = partial(self.example_wanted.emit, analysis.name)
            tiles = [
                *self._sources(),
                Tile("See an example", "With data that come along.", example, picture(icon("flask"), 32)),
            ]
            self.sheet.show_parts(*about, label("Now bring in your data", "heading"), tiled(tiles, 2), None)
            return tiles[0]
        self.form = form = RequestForm()
        form.load(table, self.trail.draft(table, self._document.state.requests.values()))
        form.edited.connect(self._keep)
        if is_plan := analysis.layout is Layout.NONE:
            about += [card("It assumes", *map(label, analysis.assumptions)), None]
        else:
            preview = _Preview(table)
            preview.put_first(form.request)
            form.edited.connect(preview.put_first)
            about.append(preview)
        panel = card("Your numbers" if is_plan else "Check the columns", form, None)
        panel.setFixedWidth(420)
        self.sheet.show_parts(row(stack(*about, spacing=12), panel, spacing=14), *([None] if is_plan else []))
        return self.go

    def _keep(self, request: Request) -> None:
        self.trail.keep(request, self._document.table)
        self.problem.clear()

    def _finish(self) -> None:
        if self.form is None:
            return
        self.form.flush()
        if problem := self.form.form.problem():
            self.problem.setText(problem)
        else:
            self.finished.emit(self.form.request)
