"""Results in Python: printed as their sentence, and as a table in a notebook."""

import html
import inspect
import textwrap
from functools import cache
from typing import Any

from nonparam_core.catalog import ANALYSES, words
from nonparam_core.catalog.model import AnyAnalysis, Style
from nonparam_core.methods.common.shown import Rows
from nonparam_core.requests.lines import lines_of
from nonparam_core.requests.outcome import Outcome


def _returned_by(function: Any) -> str:
    """The name of the type that a function gives."""
    annotation = inspect.signature(function).return_annotation
    return annotation if isinstance(annotation, str) else getattr(annotation, "__name__", "")


@cache
def _analysis_of(kind: type) -> AnyAnalysis | None:
    found = (one for base in kind.__mro__ for one in ANALYSES.values() if _returned_by(one.compute) == base.__name__)
    return next(found, None)


def _outcome(result: Any) -> Outcome | None:
    analysis = _analysis_of(type(result))  # type: ignore[arg-type]
    return Outcome(analysis, {}, result) if analysis else None


def _said(outcome: Outcome) -> list[str]:
    data = outcome.result.data
    left_out = [f"Cells left out: {data.left_out_text}."] if data.left_out else []
    return [outcome.sentence, *(f"Warning: {check.text}" for check in outcome.warnings), *left_out]


def in_words(result: Any) -> str:
    outcome = _outcome(result)
    return "\n".join(textwrap.fill(text, 100) for text in _said(outcome)) if outcome else ""


def in_html(answer: Any) -> str | None:
    if isinstance(answer, Rows):
        rows = [[words.shown(value, Style.NUMBER) for value in row] for row in answer]
        return words.html_table([answer[0]._fields, *rows], "") if answer else None
    if not (outcome := _outcome(answer)):
        return None
    parts = [f"<p>{html.escape(text)}</p>" for text in _said(outcome)]
    lines = [(line.name, line.text) for line in lines_of(outcome.rows, answer)]
    parts.append(words.html_table([("Result", "Value"), *lines], outcome.title))
    for title, columns, listed in (listing for listing in outcome.listings if listing.rows):
        rows = [[words.shown(value, style) for value, (_, style) in zip(row, columns, strict=True)] for row in listed]
        parts.append(words.html_table([[heading for heading, _ in columns], *rows], title))
    return "".join(parts)
