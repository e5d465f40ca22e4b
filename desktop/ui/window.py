"""The main window: which page is in view, and how the pages lead to each other."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit, QMainWindow, QStackedWidget

from desktop.charts.nomograms import NomogramQuestion
from desktop.document.document import Document
from desktop.document.examples import example_data, examples
from desktop.ui import prompts, theme
from desktop.ui.computing import BackgroundRunner
from desktop.ui.data.clipboard import pasted_text
from desktop.ui.files import Files
from desktop.ui.handing_in import print_report, save_document
from desktop.ui.icons import app_icon, icon
from desktop.ui.jobs import DRAWING, Jobs
from desktop.ui.pages.functions import FunctionsPage
from desktop.ui.pages.help import HelpWindow
from desktop.ui.pages.welcome import Examples, Welcome
from desktop.ui.pages.wizard import Wizard
from desktop.ui.pages.workspace import Workspace
from desktop.ui.sidebar import Sidebar
from desktop.ui.toast import Toast
from desktop.ui.widgets import Tile, frame, order_tabs, picture, row
from nonparam_core import catalog
from nonparam_core.errors import InputError
from nonparam_core.requests.request import Request, example_request

if TYPE_CHECKING:
    from desktop.ui.nomograms import NomogramPage


class MainWindow(QMainWindow):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        theme.apply(prompts.theme_choice())
        self.setWindowIcon(app_icon())
        self.setAcceptDrops(True)
        self.place = "welcome"
        self.key: int | None = None
        """The analysis or reading in view."""
        self._may_close = self._wizard_waits = False
        self.jobs = Jobs(self)
        self.document = Document(BackgroundRunner(self.jobs))
        self.files = Files(self, self.document, self.jobs)
        self.toast = Toast(self, self.jobs)
        self.sidebar = Sidebar(self.document, self.ask, self.save, self.hand_in)
        self.welcome = Welcome(self._sources, self.ask)
        self.workspace = Workspace(self.document, self.jobs, self.ask, self.files.reread, self.files.use_newer)
        self.wizard = Wizard(self.document, self._sources)
        self.pages = QStackedWidget()
        self.setCentralWidget(frame(row(self.sidebar, self.pages, spacing=0)))
        self._connect()
        self.go("welcome")
        self._follow_document()

    def _connect(self) -> None:
        self.document.changed.connect(self._follow_document)
        self.files.opened.connect(self._show_opened)
        self.files.said.connect(self.toast.say)
        self.sidebar.place_wanted.connect(self.go)
        self.sidebar.item_wanted.connect(self.show_item)
        self.welcome.example_wanted.connect(self._open_example)
        self.welcome.examples_wanted.connect(lambda: self.go("examples"))
        self.welcome.chart_wanted.connect(self.show_chart)
        self.welcome.file_wanted.connect(self.files.open)
        self.wizard.finished.connect(lambda request: self.show_item(self.document.add(request)))
        self.wizard.chart_wanted.connect(self.show_chart)
        self.wizard.example_wanted.connect(self._work_example)
        self.workspace.understood.put_back_wanted.connect(self.files.put_back_rows)
        self.workspace.said.connect(self.toast.say)
        self.workspace.added.connect(self.show_item)
        self.workspace.result.chart_wanted.connect(self._explore)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    # Pages that are made on first use, so that the window appears quickly

    @cached_property
    def nomograms(self) -> "NomogramPage":
        with DRAWING:  # a worker may be loading the same modules
            from desktop.ui.nomograms import NomogramPage

        page = NomogramPage()
        page.set_dark(theme.is_dark())
        page.add_to_report.connect(self._add_reading)
        return page

    @cached_property
    def functions(self) -> FunctionsPage:
        page = FunctionsPage()
        page.example_wanted.connect(self._work_example)
        return page

    @cached_property
    def examples(self) -> Examples:
        page = Examples()
        page.example_wanted.connect(self._open_example)
        return page

    @cached_property
    def help(self) -> HelpWindow:
        manual = HelpWindow(self)
        manual.data_wanted.connect(self.files.open)
        return manual

    # Moving about

    @property
    def grid_in_view(self) -> bool:
        is_on_data = self.pages.currentWidget() is self.workspace and self.workspace.tabs.currentIndex() == 1
        return is_on_data and not self.workspace.grid.isHidden()

    def go(self, place: str, key: int | None = None) -> None:
        """To "welcome", "examples", "data", "wizard", "nomograms", "functions" or "help"."""
        if place == "help":
            self.show_help()
            return
        self.workspace.form.flush()
        self.place, self.key = place, key
        page = self.workspace if place == "data" else getattr(self, place)
        if self.pages.indexOf(page) < 0:
            self.pages.addWidget(page)
        self.pages.setCurrentWidget(page)
        page.setFocus()
        self.workspace.show_analysis(key if place == "data" else None)
        if place == "welcome":
            self.welcome.refresh()
        elif place == "nomograms":
            self.nomograms.set_table(self.document.table if self.document.table.columns else None)
        self.sidebar.point_at(place, key)
        order_tabs(self)
        self.moved.emit()

    def ask(self, *, by_name: bool = False) -> None:
        """Columns that are selected in the grid are offered first. A wizard that went to fetch data goes on."""
        selected = self.workspace.grid.whole_columns() if self.grid_in_view else []
        resumes, self._wizard_waits = self._wizard_waits and self.place == "data" and not by_name, False
        self.go("wizard")
        if resumes:
            self.wizard.refresh()
        else:
            self.wizard.begin(selected, by_name=by_name)

    def show_item(self, key: int) -> None:
        item = self.document.state.items[key]
        self.go("data" if isinstance(item, Request) else "nomograms", key)
        if not isinstance(item, Request):
            self.nomograms.show_reading(item)

    def show_chart(self, name: str) -> None:
        self.go("nomograms")
        self.nomograms.show_nomogram(name)

    def show_help(self, page: str = "app", anchor: str = "") -> None:
        self.help.open(page, anchor)

    def _explore(self) -> None:
        from desktop.charts.nomograms.from_outcome import reading_for

        outcome = self.workspace.result.shown
        if outcome is not None and (reading := reading_for(outcome)) is not None:
            self.go("nomograms")
            self.nomograms.show_reading(reading)
        else:
            self.toast.say("This result lies outside the nomograms.")

    def _add_reading(self, reading: NomogramQuestion) -> None:
        self.document.add(reading)
        self.toast.say("The reading was added to your analyses, and will be in the report.")

    def _show_opened(self) -> None:
        self.workspace.grid.go_to_start()
        if self.place == "wizard" and self.document.table.columns and not self.document.saved.items:
            self.wizard.refresh()
        elif self.document.saved.items and not self.document.past:
            self.show_item(next(iter(self.document.saved.items)))
        else:
            self._go_to_data()

    def _go_to_data(self) -> None:
        self._wizard_waits = self.place == "wizard" and self.wizard.lacks_data
        self.go("data")

    def _follow_document(self) -> None:
        document = self.document
        name = document.report.name if document.report else document.title if document.table.columns else ""
        self.setWindowTitle(f"{name}[*] – Nonparam" if name else "Nonparam[*]")
        self.setWindowModified(document.is_unsaved)
        if self.key is not None and self.key not in document.state.items:
            self.go("data")
        elif self.place == "wizard" and self.wizard.form and self.wizard.form.table is not document.table:
            self.wizard.refresh()

    def set_theme(self, choice: str) -> None:
        prompts.settings().setValue("theme", choice)
        theme.apply(choice)
        self.workspace.result.plot.redraw()
        if "nomograms" in vars(self):
            self.nomograms.set_dark(theme.is_dark())

    def _follow_system(self) -> None:
        self.set_theme(prompts.theme_choice())

    # Data coming in

    def _sources(self) -> list[Tile]:
        return [
            Tile(
                "Open a file",
                "A workbook, CSV or saved report. Or drop it here.",
                self.files.choose,
                picture(icon("open"), 32),
            ),
            Tile("Paste", "Cells that you copied, with their headings.", self.paste_table, picture(icon("paste"), 32)),
            Tile("Type it in", "Start with an empty table.", self._type_in, picture(icon("grid"), 32)),
        ]

    def _type_in(self) -> None:
        if self.document.table.columns:
            self.files.new()
        else:
            self._go_to_data()

    def _open_example(self, title: str) -> None:
        self.files.open_example(examples()[title][0])

    def _work_example(self, name: str) -> None:
        analysis = catalog.find(name)
        if (dataset := example_data(analysis)) is None:
            self.show_item(self.document.add(example_request(analysis)))
        else:
            self.files.open_example(dataset, analysis)

    def paste_table(self) -> None:
        if (text := pasted_text()).strip():
            self.files.open(text)
        else:
            prompts.show_error(
                self, InputError("There are no cells on the clipboard. Copy some in your spreadsheet first.")
            )

    def paste(self) -> None:
        if isinstance(focused := self.focusWidget(), QLineEdit):
            focused.paste()
        elif self.grid_in_view and self.document.table.columns:
            self.workspace.grid.paste(pasted_text())
        else:
            self.paste_table()

    def tell_focused(self, command: str) -> None:
        """Cut, copy or select all, in whichever widget has the keyboard."""
        focused = self.focusWidget()
        if isinstance(focused, QLabel) and command == "copy":
            QApplication.clipboard().setText(focused.selectedText())
        elif method := getattr(focused, command, None):
            method()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.source() is None and (event.mimeData().hasUrls() or event.mimeData().hasText()):
            # A move would make the spreadsheet delete the cells that were dragged from it.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        content, grid = event.mimeData(), self.workspace.grid
        cell = grid.indexAt(grid.viewport().mapFrom(self, event.position().toPoint()))
        if paths := [Path(url.toLocalFile()) for url in content.urls() if url.isLocalFile()]:
            self.files.open(paths[0])
        elif self.grid_in_view and self.document.table.columns and cell.isValid():
            grid.paste(content.text(), (cell.row(), cell.column()))
        else:
            self.files.open(content.text())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.toast.keep_in_place()

    # Leaving

    def _take_in_typing(self) -> None:
        self.workspace.form.flush()
        self.workspace.grid.finish_typing()

    def save(self, *, anew: bool = False) -> None:
        self._take_in_typing()
        if self.document.state.items or self.document.table.columns:
            self.files.save(anew=anew)
        else:
            self.toast.say("There is nothing to save yet.")

    def hand_in(self, suffix: str = ".pdf", *, to_printer: bool = False) -> None:
        self._take_in_typing()
        if not self.document.state.items:
            self.toast.say("There is no result yet. Ask a question first.")
        elif to_printer:
            print_report(self, self.document, self.jobs, self.toast.say)
        else:
            save_document(self, self.document, self.jobs, self.toast.say, suffix)

    def closeEvent(self, event: QCloseEvent) -> None:
        self._take_in_typing()
        if not self._may_close:
            self.files.when_safe(self._allow_closing)
        event.setAccepted(self._may_close)
        if self._may_close:
            self.jobs.drop_all()
            self.files.recovery.discard()
            prompts.settings().setValue("geometry", self.saveGeometry())

    def _allow_closing(self) -> None:
        """At once, or after the save that the user asked for has ended."""
        self._may_close = True
        QTimer.singleShot(0, self, self.close)
