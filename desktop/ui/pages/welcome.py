"""The first page, and the page of all examples."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal

from desktop.charts.nomograms import NOMOGRAMS
from desktop.document.examples import examples
from desktop.ui import prompts
from desktop.ui.icons import icon
from desktop.ui.widgets import Part, Sheet, Tile, button, card, label, picture, row, stack, tiled, tip


class Welcome(Sheet):
    example_wanted = Signal(str)
    examples_wanted = Signal()
    chart_wanted = Signal(str)
    file_wanted = Signal(Path)

    def __init__(self, sources: Callable[[], list[Tile]], ask: Callable[[], object]) -> None:
        super().__init__(spacing=12)
        self._sources, self._ask = sources, ask

    def refresh(self) -> None:
        heading = row(
            stack(
                label("From a question to an answer you can defend", "title"),
                label("Exact statistics that need no normal curve. Your data never leave this computer.", "muted"),
                spacing=2,
            ),
            button("Start from a question", self._ask, "primary"),
        )
        heading.setStretch(0, 1)
        lower = row(self._examples(), stack(self._charts(), self._recent(), spacing=12), spacing=14)
        lower.setStretch(0, 2)
        lower.setStretch(1, 1)
        self.show_parts(heading, tiled(self._sources(), 3, 14), lower, None)

    def _examples(self) -> Part:
        everything = examples()
        tiles = [
            Tile(title, analysis.question, partial(self.example_wanted.emit, title))
            for title, (_, analysis) in list(everything.items())[:8]
        ]
        more = button(f"All {len(everything)} examples", self.examples_wanted.emit, "link")
        return card("", row(label("Try an example", "heading", wrap=False), None, more), tiled(tiles, 2), None)

    def _link(self, text: str, hint: str, action: Callable[[], object]) -> Part:
        link = button(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, 250), action, "link")
        link.setAccessibleName(text)
        link.setToolTip(tip(hint))
        return link

    def _charts(self) -> Part:
        links = [
            self._link(one.title, one.purpose, partial(self.chart_wanted.emit, name)) for name, one in NOMOGRAMS.items()
        ]
        return card("Read it off a nomogram", stack(*links, spacing=0))

    def _recent(self) -> Part:
        links = [
            self._link(path.name, str(path), partial(self.file_wanted.emit, path)) for path in prompts.recent_files()
        ]
        return card(
            "Recent files",
            stack(*links[:5], spacing=0) if links else label("Files that you open or save appear here.", "muted"),
            None,
        )


class Examples(Sheet):
    example_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        tiles = [
            Tile(title, dataset.story, partial(self.example_wanted.emit, title), picture(icon("flask"), 28))
            for title, (dataset, _) in examples().items()
        ]
        self.show_parts(
            label("Examples", "title"),
            label("Each opens with its story and its source.", "muted"),
            tiled(tiles, 2),
            None,
        )
