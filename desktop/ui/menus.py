"""The menu bar and its shortcuts."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from desktop.ui import prompts, theme
from desktop.ui.handing_in import edit_about
from desktop.ui.window import MainWindow
from nonparam_core.version import __version__

Key = QKeySequence.StandardKey


def _add(menu: QMenu, text: str, action: Callable[[], object], *keys: Key | str) -> QAction:
    made = menu.addAction(text)
    shortcuts = (
        one for key in keys for one in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    )
    # The same shortcut twice is ambiguous to Qt, and then does nothing.
    made.setShortcuts(list({one.toString(): one for one in shortcuts}.values()))
    made.triggered.connect(lambda: action())
    return made


def new_window() -> MainWindow:
    """The main window with its menus, which the window itself knows nothing of."""
    window = MainWindow()
    bar = window.menuBar()
    _file(bar.addMenu("&File"), window)
    edit = _edit(bar.addMenu("&Edit"), window)
    bar.addMenu(window.workspace.grid.menu)
    analysis = _analysis(bar.addMenu("&Analysis"), window)
    _view(bar.addMenu("&View"), window)
    _help(bar.addMenu("&Help"), window)

    def update() -> None:
        undo, redo = edit
        for action, word, steps in ((undo, "&Undo", window.document.past), (redo, "&Redo", window.document.future)):
            action.setText(f"{word} {steps[-1][0]}" if steps else word)
            action.setEnabled(bool(steps))
        for action in window.workspace.grid.menu.actions():
            action.setEnabled(window.grid_in_view)
        for action in analysis:
            action.setEnabled(window.key is not None)

    for signal in (window.document.changed, window.moved, window.workspace.view_changed):
        signal.connect(lambda *_: update())
    update()
    return window


def _file(menu: QMenu, window: MainWindow) -> None:
    files = window.files
    _add(menu, "&New table", files.new, Key.New)
    _add(menu, "&Open…", files.choose, Key.Open)
    recent = menu.addMenu("Open &recent")

    def list_recent() -> None:
        recent.clear()
        for path in prompts.recent_files():
            _add(recent, str(path).replace("&", "&&"), partial(files.open, path))
        recent.setEnabled(not recent.isEmpty())

    menu.aboutToShow.connect(list_recent)
    _add(menu, "Open an e&xample…", partial(window.go, "examples"))
    _add(menu, "&Paste as a new table", window.paste_table, "Ctrl+Shift+V")
    _add(menu, "&Use newer data…", files.use_newer)
    _add(menu, "A&dd a round…", partial(files.use_newer, as_round=True))
    menu.addSeparator()
    _add(menu, "&Title, author and notes…", partial(edit_about, window, window.document))
    _add(menu, "&Save report", window.save, Key.Save)
    _add(menu, "Save report &as…", partial(window.save, anew=True), "Ctrl+Shift+S")
    _add(menu, "Save as P&DF…", window.hand_in)
    _add(menu, "Save as &Word document…", partial(window.hand_in, ".docx"))
    _add(menu, "Pr&int…", partial(window.hand_in, to_printer=True), Key.Print)
    menu.addSeparator()
    _add(menu, "&Quit", window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)


def _edit(menu: QMenu, window: MainWindow) -> tuple[QAction, QAction]:
    undo = _add(menu, "&Undo", window.document.undo, Key.Undo)
    redo = _add(menu, "&Redo", window.document.redo, Key.Redo, "Ctrl+Y")
    menu.addSeparator()
    _add(menu, "Cu&t", partial(window.tell_focused, "cut"), Key.Cut)
    _add(menu, "&Copy", partial(window.tell_focused, "copy"), Key.Copy)
    _add(menu, "&Paste", window.paste, Key.Paste)
    _add(menu, "Select &all", partial(window.tell_focused, "selectAll"), Key.SelectAll)
    _add(menu, "&Find in the data", partial(_find, window), Key.Find)
    return undo, redo


def _find(window: MainWindow) -> None:
    if not window.grid_in_view:
        window.go("data")
    window.workspace.finder.begin()


def _analysis(menu: QMenu, window: MainWindow) -> list[QAction]:
    """Gives the actions that need an analysis in view."""
    _add(menu, "&New analysis", window.ask, "Ctrl+T")
    _add(menu, "&Find by name", partial(window.ask, by_name=True), "Ctrl+K")
    menu.addSeparator()
    return [
        _add(menu, "Copy for a &paper", window.workspace.result.copy_paragraph, "Ctrl+Shift+C"),
        _add(menu, "Copy as f&ormula", window.workspace.copy_formula, "Ctrl+Shift+F"),
        _add(menu, "&Remove this analysis", window.sidebar.remove),
    ]


def _view(menu: QMenu, window: MainWindow) -> None:
    for number, place in enumerate(("welcome", "data", "nomograms", "functions"), 1):
        _add(menu, f"&{place.capitalize()}", partial(window.go, place), f"Ctrl+{number}")
    menu.addSeparator()
    group = QActionGroup(menu)
    for choice, text in zip(theme.CHOICES, ("Colours as the &system", "&Light", "Dar&k"), strict=True):
        action = group.addAction(_add(menu, text, partial(window.set_theme, choice)))
        action.setCheckable(True)
        action.setChecked(choice == prompts.theme_choice())


def _help(menu: QMenu, window: MainWindow) -> None:
    _add(menu, "&Help", window.show_help, Key.HelpContents, "F1")
    _add(menu, "Five-minute &tutorial", partial(window.show_help, "app", "five-minute-tutorial"))
    _add(menu, "&Choosing a test", partial(window.show_help, "choosing"))
    menu.addSeparator()
    text = (
        f"<h3>Nonparam {__version__}</h3><p>Exact distribution-free statistics for people who live in spreadsheets.</p>"
        "<p>Free software under the MIT licence. Its windows use Qt, under the LGPL.</p>"
    )
    about = _add(menu, "&About Nonparam", lambda: QMessageBox.about(window, "About Nonparam", text))
    about.setMenuRole(QAction.MenuRole.AboutRole)
