"""Line icons, drawn at whatever size the screen needs."""

from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from desktop.ui.theme import ASSETS

BLUE = "#4680f0"  # stands out on both themes
PALE = "#c4d0e6"  # for the sidebar, which is dark in both


def _dots(*places: tuple[float, float]) -> str:
    return "".join(f"M{x - 0.7} {y}a.7 .7 0 1 0 1.4 0a.7 .7 0 1 0-1.4 0" for x, y in places)


_AXES = "M3 3v18h18"
_RING = "M3 12a9 9 0 1 0 18 0a9 9 0 1 0-18 0"
_PATHS = {
    "home": "M3 11l9-8 9 8M5 10v10h5v-6h4v6h5V10",
    "grid": "M3 4h18v16H3zM3 9.5h18M3 15h18M9.5 4v16",
    "open": "M3 19V5h6l2 3h8v3M3 19l3-8h16l-3 8z",
    "paste": "M8 5H5v16h14V5h-3M8 3h8v4H8zM9 12h6M9 16h4",
    "save": "M12 3v12M7 10l5 5 5-5M4 16v4h16v-4",
    "plus": "M12 5v14M5 12h14",
    "help": _RING + "M9.5 9.5a2.5 2.5 0 1 1 3.6 2.3c-.8.4-1.1 1-1.1 1.7M12 17v.1",
    "function": "M15 4c-3-1-4 1-4.5 4l-1.5 9c-.5 3-2 4-4.5 3M7 10h7M15 14l5 6M20 14l-5 6",
    "nomogram": "M5 3v18M12 3v18M19 3v18M2 17L22 7",
    "two": "M4 12h6v6H4zM7 9v3M7 18v3M14 6h6v6h-6zM17 3v3M17 12v4",
    "several": "M3 20v-7h4v7zM10 20V5h4v15zM17 20V9h4v11z",
    "related": _AXES + _dots((8, 16), (11, 11), (15, 13), (16, 8), (20, 5)),
    "trend": "M3 18l6-7 4 4 8-9M16 6h5v5",
    "judges": "M9 21V10h6v11M3 21v-7h6M15 16h6v5H3" + _dots((12, 5)),
    "target": _RING + "M7.5 12a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0M12 12v.1",
    "limits": "M6 4H3v16h3M18 4h3v16h-3" + _dots((8, 13), (12, 9), (12, 15), (16, 11)),
    "level": "M2 9h3M8 9h2M19 9h3M2 19c3 0 2-5 4.5-5s2 3 3.5 3c3 0 2-13 4.5-13S17 19 22 19",
    "outlier": _dots((4, 18), (9, 20), (8, 14), (13, 17), (18, 6)) + "M14 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "count": "M6 5v14M10 5v14M14 5v14M18 5v14M3 16l18-8",
    "shares": _RING + "M12 3v9l7.8 4.5",
    "list": "M8 6h13M8 12h13M8 18h13M3.5 6h.1M3.5 12h.1M3.5 18h.1",
    "flask": "M8 3h8M10 3v6L4 20h16L14 9V3M7 15h10",
    "ask": "M4 4h16v13h-9l-5 4v-4H4zM10 8.5a2 2 0 1 1 2.8 1.8c-.6.3-.8.7-.8 1.2M12 14v.1",
}


@cache
def icon(name: str, colour: str = BLUE) -> QIcon:
    drawing = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="{_PATHS[name]}" fill="none" '
        f'stroke="{colour}" stroke-width="1.7" stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    renderer, made = QSvgRenderer(QByteArray(drawing.encode())), QIcon()
    for size in (16, 32, 64, 96):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            renderer.render(painter)
        made.addPixmap(pixmap)
    return made


def app_icon() -> QIcon:
    return QIcon(str(ASSETS / "icon.png"))
