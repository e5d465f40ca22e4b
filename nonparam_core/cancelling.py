"""Progress and cancelling: long loops call `checkpoint`, and whoever waits for them holds the handle."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

T = TypeVar("T")


class Stopped(Exception):
    """Raised inside work that was cancelled. It is no NonparamError, so nothing takes it for an answer."""


@dataclass(eq=False)
class Handle:
    cancelled: bool = False
    share: float | None = None
    """How much is done, where the work can tell."""


_handle: ContextVar[Handle | None] = ContextVar("handle", default=None)


@contextmanager
def watched_by(handle: Handle) -> Iterator[None]:
    token = _handle.set(handle)
    try:
        yield
    finally:
        _handle.reset(token)


def checkpoint(share: float | None = None) -> None:
    if (handle := _handle.get()) is None:
        return
    if handle.cancelled:
        raise Stopped
    if share is not None:
        handle.share = share


def stoppable(items: Iterable[T]) -> Iterator[T]:
    """The items, with a checkpoint before each."""
    for item in items:
        checkpoint()
        yield item
