"""Keeps the latest answers. A function wizard, and cells that are not yet calculated, make a host repeat its calls."""

import hashlib
import io
import pickle
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


def _digest(question: object) -> bytes:
    pickler = pickle.Pickler(held := io.BytesIO())
    pickler.fast = True  # equal cells then give equal bytes, whether or not they are one object
    pickler.dump(question)
    return hashlib.sha256(held.getbuffer()).digest()


class Recent(Generic[T]):
    def __init__(self, most: int) -> None:
        self._most = most
        self._answers: dict[bytes, T] = {}

    def answer(self, question: object, work: Callable[[], T]) -> T:
        """`question` holds all that the answer depends on. Work that raises leaves nothing behind."""
        key = _digest(question)
        self._answers[key] = self._answers.pop(key) if key in self._answers else work()
        if len(self._answers) > self._most:
            del self._answers[next(iter(self._answers))]
        return self._answers[key]
