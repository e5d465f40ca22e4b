"""The window's end of its line to the spreadsheet. The other end is excel_addin/calc/inside/exchange.py."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from desktop.in_workbook.snapshot import Snapshot, snapshot_of
from nonparam_core.errors import InputError


class HostConnection:
    def __init__(self, source: int, target: int) -> None:
        """Takes the descriptors of two pipes."""
        self._source, self._target = os.fdopen(source, "rb"), os.fdopen(target, "wb", buffering=0)

    def close(self) -> None:
        self._target.close()

    def listen(self) -> Snapshot | None:
        """None says that the plan was written."""
        heard = json.loads(self._source.readline() or '{"command": "", "problem": "closed"}')
        if heard.get("failure"):
            raise InputError(f"The spreadsheet could not write the result: {heard['failure']}")
        return None if "failure" in heard else snapshot_of(heard)

    def offer(self, plan: Sequence[Sequence[Any]]) -> Snapshot | None:
        """It is written only if the workbook is as in the last snapshot. Else, or for no plan, a new one comes."""
        unsent = json.dumps(plan).encode() + b"\n"
        with suppress(OSError):  # it has gone, which listening will tell
            while unsent:
                unsent = unsent[self._target.write(unsent) :]
        return self.listen()
