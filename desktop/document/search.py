"""Finding an analysis or a worksheet function by what one remembers of it."""

import re

from nonparam_core import catalog
from nonparam_core.catalog.chooser import Reply, paths
from nonparam_core.catalog.lacking import LACKING
from nonparam_core.catalog.model import AnyAnalysis

_FILLERS = ("test", "tests", "analysis", "method", "statistic", "coefficient", "the", "of", "s")
_NOTHING = "No analysis goes by that name. Go back, and start from your question instead."


def _plain(text: str) -> str:
    return re.sub(r"[\W_]+", " ", text.casefold()).strip()


def _phrase(text: str) -> str:
    """Without the words that any name may have or lack. "Cohens" is "Cohen's" too."""
    words = _plain(text).split()
    kept = [word for word in words if word not in _FILLERS] or words
    return " ".join(word.removesuffix("s") if len(word) > 4 else word for word in kept)


def matches(query: str, *texts: str) -> bool:
    """Whether each word of the query starts a word of the texts."""
    words = " " + _plain(" ".join(texts))
    return all(f" {word}" in words for word in _plain(query).split())


def _names(analysis: AnyAnalysis) -> list[str]:
    """Those that it goes by, the most telling first."""
    return [analysis.name, analysis.title, *analysis.keywords, *(function.name for function in analysis.functions)]


def _lacking(query: str) -> str | None:
    """What to say if the query names a method that Nonparam has not."""
    phrase = _phrase(query)
    known = [_phrase(name) for analysis in catalog.ANALYSES.values() for name in _names(analysis)]
    if phrase in known:
        return None
    return next((text for names, text in LACKING for name in names if f" {_phrase(name)} " in f" {phrase} "), None)


def find_replies(query: str) -> list[Reply]:
    """The wizard's answers that go by a name of their own. They fill in more than their analysis would."""
    ends = (path[-1] for path in paths() if path[-1].keywords)
    return [reply for reply in ends if _plain(query).strip() and matches(query, *reply.keywords)]


def find_analyses(query: str) -> list[AnyAnalysis]:
    """Those with a name that holds the query; else those whose names hold its words; else those whose question does."""
    every, phrase = list(catalog.ANALYSES.values()), _phrase(query)
    if not phrase or _lacking(query):
        return [] if phrase else every

    def distance(one: AnyAnalysis) -> tuple[bool, bool, bool]:
        names = list(map(_phrase, _names(one)))
        return phrase not in names[:2], phrase not in names, not matches(phrase, one.title)

    found = (
        [one for one in every if any(f" {phrase}" in f" {_phrase(name)}" for name in _names(one))]
        or [one for one in every if matches(phrase, *_names(one))]
        or [one for one in every if matches(phrase, one.question, one.family)]
    )
    return sorted(found, key=distance)


def why_none(query: str) -> str:
    """For a search that finds nothing."""
    return _lacking(query) or _NOTHING
