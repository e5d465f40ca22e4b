"""The fonts of figures and pages, and the room that a text takes in them. All lengths are in points."""

import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.ft2font import FT2Font, LoadFlags

DEFAULT = "DejaVu Sans"
"""It comes with matplotlib, so it is always at hand."""

_SANS = ("Arial", "Helvetica", "Liberation Sans", "Nimbus Sans")
_TWINS = (_SANS, ("Times New Roman", "Times", "Liberation Serif", "Nimbus Roman"), ("Calibri", "Carlito"))
"""Fonts with the same widths, of which a system usually has one."""

_FOR_OTHER_SCRIPTS = (
    *("Segoe UI", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Nirmala UI", "Leelawadee UI"),
    *("Arial Unicode MS", "PingFang SC", "Hiragino Sans", "Noto Sans CJK JP", "Noto Sans CJK SC"),
)
_HINTING = 1.04  # on a screen, letters are widened to whole pixels


@cache
def _installed() -> list[str]:
    """The likeliest first. Matplotlib's own list lacks any font that was installed after its first start."""
    for path in set(font_manager.findSystemFonts()) - {one.fname for one in font_manager.fontManager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):  # a font that it cannot read
            font_manager.fontManager.addfont(path)
    # The font of last resort has a box for every character.
    names = {name for name in font_manager.get_font_names() if not name.startswith("Last Resort")}
    return [*(name for name in _FOR_OTHER_SCRIPTS if name in names), *sorted(names - set(_FOR_OTHER_SCRIPTS))]


@cache
def at_hand(wanted: str) -> str:
    if wanted in ("", DEFAULT):
        return DEFAULT
    twins = next((twins for twins in _TWINS if wanted in twins), ())
    return next((name for name in (wanted, *twins) if name in _installed()), DEFAULT)


@cache
def _file(family: str, is_bold: bool) -> str:
    return font_manager.findfont(FontProperties(family=[family], weight="bold" if is_bold else "normal"))


def _has(family: str, char: str) -> bool:
    try:
        path = next(one.fname for one in font_manager.fontManager.ttflist if one.name == family)
        return bool(font_manager.get_font(path).get_char_index(ord(char)))
    except (OSError, RuntimeError):  # a font that was removed, or is damaged
        return False


@cache
def _family_with(char: str, first: str) -> str:
    usual = next((family for family in (first, DEFAULT) if _has(family, char)), None)
    return usual or next((family for family in _installed() if _has(family, char)), first)


@cache
def _opened(family: str, is_bold: bool) -> FT2Font:
    font = FT2Font(_file(family, is_bold))
    font.set_size(100, 72)
    return font


@cache
def _advance(char: str, family: str, is_bold: bool) -> float:
    """As a share of the font's size."""
    font = _opened(family, is_bold)
    if not font.get_char_index(ord(char)):
        return 0 if unicodedata.combining(char) else 1
    glyph = font.load_char(ord(char), LoadFlags.NO_HINTING)
    font.clear()
    return glyph.linearHoriAdvance / 65536 / 100


class Font(NamedTuple):
    size: float
    is_bold: bool = False
    family: str = DEFAULT

    def families(self, text: str) -> list[str]:
        """Its own, and then a font of the system for each character that it lacks."""
        others = (_family_with(char, self.family) for char in text if not char.isascii())
        return list(dict.fromkeys((self.family, *others)))

    def width(self, text: str) -> float:
        """Of the longest line."""
        lines = (sum(_advance(char, self.family, self.is_bold) for char in line) for line in text.split("\n"))
        return _HINTING * self.size * max(lines)

    def lines(self, text: str, room: float) -> list[str]:
        """Broken at spaces only, so never within a number or a date, unless one word is wider than the room."""
        found, space = [], self.width(" ")
        for paragraph in text.split("\n"):
            line, used = list[str](), -space
            for word in (piece for whole in paragraph.split(" ") if whole for piece in self._pieces(whole, room)):
                if line and used + space + self.width(word) > room:
                    found.append(" ".join(line))
                    line, used = [], -space
                line.append(word)
                used += space + self.width(word)
            found.append(" ".join(line))
        return found

    def _pieces(self, word: str, room: float) -> list[str]:
        if self.width(word) <= room:
            return [word]
        pieces = [""]
        for char in word:
            if pieces[-1] and self.width(pieces[-1] + char) > room:
                pieces.append("")
            pieces[-1] += char
        return pieces

    def fitted(self, text: str, room: float, most_lines: int) -> str:
        """In at most so many lines. If that is too few, the middle goes."""
        lines, length = self.lines(text[:2000], room), min(len(text), 400)
        while len(lines) > most_lines and length > 2:
            length = min(length - 1, int(length * (most_lines + 0.9) / len(lines)))
            lines = self.lines(shortened(text, max(length, 2)), room)
        return "\n".join(lines)


def shortened(text: str, most: int) -> str:
    """One line of at most so many characters. The middle goes, as similar headings tend to differ at the end."""
    line = text.replace("\r", " ").replace("\n", " ").replace("\t", " ")
    tail = most // 3
    return line if len(line) <= most else f"{line[: most - tail - 1]}…{line[len(line) - tail :]}"


def _shared_words(names: Sequence[Sequence[str]]) -> int:
    """With how many words they all begin."""
    return len(list(takewhile(lambda words: len(set(words)) == 1, zip(*names, strict=False))))


def told_apart(names: Sequence[str], fit: Callable[[str], str]) -> list[str]:
    """Names made to fit, of which no two become the same. What they all share goes first."""
    fitted = list(map(fit, names))
    if len(set(fitted)) == len(set(names)):
        return fitted
    split = [name.split(" ") for name in names]
    start = _shared_words(split)
    end = _shared_words([words[start:][::-1] for words in split])
    fitted = [fit(f"{'…' if start else ''}{' '.join(w[start : len(w) - end])}{'…' if end else ''}") for w in split]
    if len(set(fitted)) == len(set(names)):
        return fitted
    return [fit(f"{number}. {name}") for number, name in enumerate(names, 1)]
