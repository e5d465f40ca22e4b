"""How answers print, and show in a notebook. The words are the catalog's, which is lent to them from above."""

from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

T = TypeVar("T")


class Shown:
    in_words: ClassVar[Callable[[Any], str]] = staticmethod(lambda _: "")
    in_html: ClassVar[Callable[[Any], str | None]] = staticmethod(lambda _: None)

    def _repr_html_(self) -> str | None:
        return Shown.in_html(self)


class Rows(tuple[T, ...], Shown):
    """Named tuples of one kind, which a notebook shows as a table."""
