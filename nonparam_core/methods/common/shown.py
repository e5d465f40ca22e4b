"""How answers show in a notebook."""

from typing import TypeVar

T = TypeVar("T")


class Shown:
    def _repr_html_(self) -> str | None:
        from nonparam_core.requests.showing import in_html  # its words are the catalog's, which lies above

        return in_html(self)


class Rows(tuple[T, ...], Shown):
    """Named tuples of one kind, which a notebook shows as a table."""
