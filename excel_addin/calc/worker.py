"""The process that computes for Calc: one JSON line in, one JSON line out, until Calc goes."""

import json
import os
import queue
import threading
from typing import BinaryIO

from excel_addin.calls import call_from_a_sheet, first_error
from excel_addin.entries import VERSION
from nonparam_core.version import __version__


def reply_to(request: bytes) -> bytes:
    name, values = json.loads(request)
    answer = __version__ if name == VERSION.name else call_from_a_sheet(name, values)
    error = first_error(answer)
    rows = answer if isinstance(answer, list) else [[answer]]
    return json.dumps([rows, error.reason if error else ""]).encode() + b"\n"


def take_over(descriptor: int) -> int:
    """A private copy of a standard stream, so that no library can read from it or print into it."""
    private, nothing = os.dup(descriptor), os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, descriptor)
    os.close(nothing)
    return private


def _listen(source: BinaryIO, requests: queue.SimpleQueue[bytes]) -> None:
    for line in source:
        requests.put(line)
    os._exit(0)  # the pipe closes however Calc ends, and a long calculation must not outlive it


def serve() -> None:
    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    source, replies = os.fdopen(take_over(0), "rb"), os.fdopen(take_over(1), "wb")
    threading.Thread(target=_listen, args=(source, requests), daemon=True).start()
    while True:
        replies.write(reply_to(requests.get()))
        replies.flush()


if __name__ == "__main__":
    serve()
