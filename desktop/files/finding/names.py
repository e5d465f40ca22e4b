"""A name for every column, from headings that may be stacked, merged, repeated or absent."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from desktop.files.finding.block import Block
from desktop.files.finding.marks import BLANK
from nonparam_core.cells.table import column_letter
from nonparam_core.cells.values import cell_text, plain_cell
from nonparam_core.meaning.surveys import is_placeholder

_NOTE_MARK = re.compile(r"\s*\[(?:foot)?notes? ?[\d, ]+\]", re.IGNORECASE)
_COMMENT_MARK = re.compile(r"^#+ ?(?!of\b)(?=\w)")
_UPPER_ROWS = 3
_LONGEST_TITLE = 80


class Named(NamedTuple):
    name: str
    headings: tuple[str, ...]


def heading_rows(block: Block) -> list[int]:
    """The row of names and the rows right above it that head the same columns, from the top."""
    if block.heading is None:
        return []
    strip, rows = block.strip, [block.heading.row]
    first = int((strip.marks[block.heading.row : block.end] != BLANK).any(axis=0).argmax())
    for row in range(rows[0] - 1, max(block.top, rows[0] - _UPPER_ROWS) - 1, -1):
        is_title = strip.filled[row] == 1 and strip.marks[row, first] != BLANK and strip.marks[rows[0], first] != BLANK
        is_factor = names_the_factors(block, first) and strip.filled[row] == strip.filled[rows[0]]
        if not strip.filled[row] or (strip.comments[row] and not is_factor) or is_title:
            break
        rows.insert(0, row)
    return rows


def names_the_factors(block: Block, column: int) -> bool:
    """Whether a column has no data, and only says what each row of headings gives, such as "Genotype:"."""
    strip = block.strip
    is_empty = not strip.marks[block.start : block.end, column].any()
    return block.heading is not None and is_empty and strip.text(block.heading.row, column).endswith(":")


def title_of(block: Block) -> str:
    """The topmost text box over a table, or else a lone text shortly above its headings."""
    strip, top = block.strip, min(heading_rows(block), default=block.start)
    lone = [row for row in range(max(block.top, top - 2), top) if strip.filled[row] == 1]
    texts = [*_boxes_over(block, block.top, top).values(), *(max(strip.texts(row)) for row in reversed(lone))]
    return next((text for text in texts if len(text) <= _LONGEST_TITLE and any(map(str.isalpha, text))), "")


def _boxes_over(block: Block, top: int, end: int) -> dict[tuple[int, int], str]:
    strip, boxes = block.strip, sorted(block.strip.grid.details.text_boxes.items())
    return {
        (row, at - strip.left): text for (row, at), text in boxes if top <= row < end and strip.left <= at < strip.right
    }


def _layer_of_boxes(block: Block, row: int, columns: list[int], layers: list[list[str]]) -> list[str]:
    """Where the headings repeat in equal runs, and one text box stands over each run, it heads that run."""
    boxes = sorted((at, text) for (_, at), text in _boxes_over(block, max(block.top, row - _UPPER_ROWS), row).items())
    width = len(columns) // len(boxes) if len(boxes) > 1 else 0
    repeat = width > 0 and all(layer == layer[:width] * len(boxes) for layer in layers)
    if not repeat or any(at not in columns[n * width : (n + 1) * width] for n, (at, _) in enumerate(boxes)):
        return [""] * len(columns)
    return [text for _, text in boxes for _ in range(width)]


def _layers(block: Block, columns: list[int]) -> list[list[str]]:
    """What each row of headings gives each column, from the top."""
    rows = heading_rows(block)
    layers = [_layer(block, row, columns, spread=row != rows[-1]) for row in rows]
    if block.heading and block.heading.over_replicates:
        for at in range(1, len(columns)):
            for layer in layers if not any(layer[at] for layer in layers) else ():
                layer[at] = layer[at - 1]
    if columns[0] and names_the_factors(block, columns[0] - 1):
        factors = [block.strip.text(row, columns[0] - 1) for row in rows]
        layers = [[f"{name} {text}".strip() for text in layer] for name, layer in zip(factors, layers, strict=True)]
    return [_layer_of_boxes(block, rows[0], columns, layers), *layers] if rows else []


def name_columns(block: Block, columns: list[int]) -> list[Named]:
    """`columns` count from the strip's left."""
    layers = _layers(block, columns)
    stacks = [[layer[at] for layer in layers if layer[at]] for at in range(len(columns))]
    letters = [column_letter(block.strip.left + column) for column in columns]
    is_survey = bool(layers) and all(not text or is_placeholder(text) for text in layers[-1][:1])
    names = [_own_name(stack, is_survey=is_survey) or f"Column {to}" for stack, to in zip(stacks, letters, strict=True)]
    for layer in reversed(layers[:-1]):
        names = _told_apart(names, _telling_words(layer))
    counts = Counter(names)
    seen: set[str] = set()
    named = []
    for name, letter, stack in zip(names, letters, stacks, strict=True):
        unique = f"{name} ({letter})" if counts[name] > 1 else name
        while unique in seen:
            unique = f"{unique} ({letter})"
        seen.add(unique)
        named.append(Named(unique, tuple(stack)))
    return named


def _own_name(stack: list[str], *, is_survey: bool) -> str:
    """The lowest heading that says something: a survey's question, and not the word "Response" under it."""
    if is_survey and len(stack) > 1 and is_placeholder(stack[-1]):
        return stack[-2]
    return _NOTE_MARK.sub("", stack[-1]) or stack[-1] if stack else ""


def _heading_text(block: Block, row: int, column: int) -> str:
    """`column` counts from the grid's left."""
    cell, is_date = plain_cell(block.strip.grid.columns[column][row])
    text = " ".join(cell_text(cell, "date" if is_date else "number").split())
    return _COMMENT_MARK.sub("", text) if column == block.strip.left else text


def _layer(block: Block, row: int, columns: list[int], *, spread: bool) -> list[str]:
    """The heading that one row gives each column. Where nothing is merged, an upper one reaches to the next."""
    left = block.strip.left
    texts = {left + column: _heading_text(block, row, left + column) for column in columns}
    merged = [area for area in block.strip.grid.details.merged if area.top == row and area.right > area.left]
    for area in merged:
        inside = [column for column in texts if area.left <= column <= area.right]
        texts |= dict.fromkeys(inside, _heading_text(block, row, area.left) if inside else "")
    layer = list(texts.values())
    if spread and not merged and block.heading:
        has_own = block.strip.marks[block.heading.row, columns] != BLANK
        for at in np.flatnonzero(has_own[1:] & has_own[:-1]).tolist():
            layer[at + 1] = layer[at + 1] or layer[at]
    return layer


def _telling_words(layer: list[str]) -> list[str]:
    """Long headings without the words that they all open or close with."""
    distinct = [text.split() for text in dict.fromkeys(layer) if text]
    if len(distinct) < 2 or max(map(len, layer)) < 25:
        return layer
    room = min(map(len, distinct)) - 1
    opening = next((at for at in range(room) if len({words[at] for words in distinct}) > 1), room)
    closing = next((at for at in range(room - opening) if len({w[-1 - at] for w in distinct}) > 1), room - opening)
    return [" ".join(text.split()[opening : -closing or None]) for text in layer]


def _told_apart(names: list[str], uppers: list[str]) -> list[str]:
    """Put the upper heading before each name that it tells from its namesakes."""
    above: dict[str, set[str]] = {}
    for name, upper in zip(names, uppers, strict=True):
        above.setdefault(name, set()).add(upper)
    return [
        f"{upper} {name}".strip() if len(above[name]) > 1 and upper != name else name
        for name, upper in zip(names, uppers, strict=True)
    ]
