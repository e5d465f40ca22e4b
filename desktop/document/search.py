"""Finding an analysis or a worksheet function by what one remembers of it."""

import re

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", " ", text.casefold())


def matches(query: str, *texts: str) -> bool:
    """Whether each word of the query starts a word of the texts."""
    words = " " + _plain(" ".join(texts))
    return all(f" {word}" in words for word in _plain(query).split())


def find_analyses(query: str) -> list[AnyAnalysis]:
    """First those that go by just that name, then those whose title matches."""
    found = [
        one
        for one in catalog.ANALYSES.values()
        if matches(
            query, one.title, one.name, one.question, one.family, *one.keywords, *(f.name for f in one.functions)
        )
    ]

    def distance(one: AnyAnalysis) -> tuple[bool, bool]:
        names = (one.name, *one.keywords, *(function.name for function in one.functions))
        return _plain(query).strip() not in map(_plain, names), not matches(query, one.title)

    return sorted(found, key=distance)
