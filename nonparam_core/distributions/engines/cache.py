"""Distributions kept for the next formula, within a fixed number of bytes."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar, cast

from numpy.typing import NDArray

A = TypeVar("A", bound=NDArray[Any])

_ENTRY_OVERHEAD = 500


class Cache:
    """Drops what was used longest ago."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.bytes = 0
        self._entries: OrderedDict[Hashable, tuple[NDArray[Any], int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: tuple[Hashable, ...], compute: Callable[[], A]) -> A:
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return cast(A, self._entries[key][0])
        values = compute()
        values.flags.writeable = False
        size = values.nbytes + _ENTRY_OVERHEAD + sum(len(part) for part in key if isinstance(part, bytes))
        with self._lock:
            if key not in self._entries and size <= self.limit:
                self._entries[key] = values, size
                self.bytes += size
            while self.bytes > self.limit:
                self.bytes -= self._entries.popitem(last=False)[1][1]
        return values


CACHE = Cache(limit=96 * 2**20)
