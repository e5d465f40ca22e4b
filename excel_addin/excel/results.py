"""Excel's side of Analyse, Edit and Refresh. NonparamResults.bas calls these through xlwings' server.

No call waits for the user, as Excel would freeze meanwhile. The VBA asks every second how things stand.
"""

import base64
import contextlib
import tempfile
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from openpyxl.utils import range_boundaries

from excel_addin.buttons import WINDOW, python_command
from excel_addin.calc.inside.exchange import ENDED, NO_WINDOW, Exchange
from excel_addin.excel.windows import plain_path
from excel_addin.incoming import to_cells
from excel_addin.xlwings_marks import served

_LONGEST_ADDRESS = 250  # Range takes no more than 255 characters
_LEFT, _CENTRE = -4131, -4108


@dataclass
class _Session:
    exchange: Exchange
    steps: deque[list[Any]] = field(default_factory=deque)
    values: list[list[Any]] = field(default_factory=list)
    pictures: list[Path] = field(default_factory=list)


_sessions: list[_Session] = []
"""Holds the latest one."""


def _rows(cells: Any) -> list[list[Any]]:
    return [[None if cell == "" else cell for cell in row] for row in zip(*to_cells(cells).columns, strict=True)]


def _corners(address: str) -> list[int]:
    left, top, right, bottom = range_boundaries(address)
    return [(top or 1) - 1, (left or 1) - 1, (bottom or 1_048_576) - 1, (right or 16_384) - 1]


def _lines(text: str) -> list[list[str]]:
    return [line.split("\t") for line in text.split("\n") if line]


def _part(sheet: str, address: str, cells: Any) -> dict[str, Any]:
    top, left, _, _ = _corners(address)
    return {"sheet": sheet, "top": top, "left": left, "values": _rows(cells)}


def _selection(told: Sequence[Any]) -> dict[str, Any]:
    sheet, address, cells, height, looks, hidden_rows, hidden_columns, pieces, day_shift = told
    return _part(sheet, address, cells) | {
        "height": int(height),
        "looks": [[*_corners(area), code, struck == "1"] for area, struck, _, code in _lines(looks)],
        "merged": [_corners(area) for area in dict.fromkeys(merged for _, _, merged, _ in _lines(looks) if merged)],
        "hidden_rows": [int(number) - 1 for number in hidden_rows.split()],
        "hidden_columns": [int(number) - 1 for number in hidden_columns.split()],
        "pieces": [_corners(area) for area in pieces.split()] if len(pieces.split()) > 1 else [],
        "day_shift": int(day_shift),
    }


def _snapshot(told: Sequence[Any]) -> dict[str, Any]:
    command, problem, sheets, data, result = told
    parts = {"data": data and _selection(data), "result": result and _part(*result)}
    return {"command": command, "problem": problem, "sheets": [name for (name,) in _lines(sheets)], **parts}


@served
def open_window(snapshot: Sequence[Any]) -> str:
    _sessions[:] = [_Session(Exchange(python_command(WINDOW), _snapshot(snapshot)))]
    return ""


@served
def window_state() -> str:
    """One of "waiting", "asking" and "ended", or else a message. A server that was started anew has no window."""
    if not _sessions:
        return ENDED
    exchange = _sessions[0].exchange
    return NO_WINDOW if exchange.state == ENDED and exchange.has_failed else exchange.state


@served
def count_steps(snapshot: Sequence[Any]) -> float:
    """How many steps there are to write, now that the workbook is like this."""
    session = _sessions[0]
    session.steps = deque(own for step in session.exchange.plan_for(_snapshot(snapshot)) for own in _for_vba(*step))
    return float(len(session.steps))


@served
def next_step() -> list[Any]:
    return [one if isinstance(one, str) else float(one) for one in _sessions[0].steps.popleft()]


@served
def step_values() -> list[list[Any]]:
    """Apart from their step, as xlwings returns no array inside another."""
    return _sessions[0].values


@served
def report(failure: str) -> str:
    session = _sessions[0]
    for path in session.pictures:
        with contextlib.suppress(OSError):
            path.unlink()
    session.exchange.report(failure)
    return ""


def _for_vba(step: str, places: str, *arguments: Any) -> Iterator[list[Any]]:
    session, own = _sessions[0], list(arguments)
    if step == "values":
        # Without the apostrophe, Excel would take "=1+1" for a formula and "1-2" for a date.
        session.values = [[f"'{one}" if one and isinstance(one, str) else one for one in row] for row in own.pop()]
    elif step == "look":
        own[3:7] = [*map(_blue_first, own[3:6]), _LEFT if own[6] == "left" else _CENTRE]
    elif step == "picture":
        with tempfile.NamedTemporaryFile(prefix="Nonparam", suffix=".png", delete=False) as file:
            file.write(base64.b64decode(own[0]))
        session.pictures.append(Path(file.name))
        own[0] = plain_path(Path(file.name))
    for some in _short_addresses(places):
        yield [step, some, *own]


def _blue_first(colour: int) -> int:
    return colour if colour < 0 else int.from_bytes(colour.to_bytes(3, "big"), "little")


def _short_addresses(places: str) -> Iterator[str]:
    while len(places) > _LONGEST_ADDRESS:
        some = places[:_LONGEST_ADDRESS].rpartition(",")[0]
        yield some
        places = places[len(some) + 1 :]
    yield places
