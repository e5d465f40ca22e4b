"""From a request, or a change to one, back to its flags."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import Any

from nonparam_core import catalog
from nonparam_core.catalog.model import Check, Fix
from nonparam_core.cells.table import Table
from nonparam_core.cells.values import cell_text
from nonparam_core.meaning.times import can_be_days
from nonparam_core.requests.request import Request, with_fix
from nonparam_core.requests.text.flags import arguments_of, flag_of
from nonparam_core.requests.text.reading import MARK_WORDS, flag
from nonparam_core.tables.filters import Filter

_PLAIN_WORD = re.compile(r"[\w.,:%+/=-]+")
_ROW_TESTS = {"filters": "--where", "nondetects": "--nondetects"}
_CELL_OPTIONS = ("missing", "decimal", "date_order", "first_year", "stored_dates", "keep_totals")


def _flag(name: str, value: Any) -> list[str]:
    values = [] if value is True else value if isinstance(value, tuple | list) else [value]
    return [name, *map(cell_text, values)]


def _test(rule: Filter) -> str:
    return f"{rule.column}{rule.operator}{'|'.join(rule.values)}"


def _words(request: Request, before: Request) -> list[str]:
    """The flags of all that `request` has and `before` has not."""
    flags = {argument.name: flag_of(argument) for argument in arguments_of(catalog.find(request.analysis))}
    words, known = list[str](), {**before.options, **before.columns}
    for name, value in {**request.columns, **request.options}.items():
        if value not in (None, (), []) and value != known.get(name):
            words += _flag(flags.get(name, flag(name)), _option(request, name, value))
    for name in (one.name for one in fields(Request) if one.name not in ("analysis", "columns", "options", "figure")):
        if (value := getattr(request, name)) != (old := getattr(before, name)):
            words += _setting(name, value, old)
    return words


def _option(request: Request, name: str, value: Any) -> Any:
    if isinstance(value, bool):
        return value or "no"
    if any(one.name == name and one.is_date for one in catalog.find(request.analysis).arguments):
        return cell_text(value, "date" if isinstance(value, float) and can_be_days([value]) else "number")
    is_data = any(one.name == name and one.kind.is_data for one in catalog.find(request.analysis).arguments)
    return repr(float(value)) if is_data and isinstance(value, int | float) else value  # a bare 5 may be a heading


def _setting(name: str, value: Any, old: Any) -> list[str]:
    if name in _ROW_TESTS:
        return [word for rule in value if rule not in old for word in (_ROW_TESTS[name], _test(rule))]
    if name == "meanings":
        replaced = (
            _flag("--missing", text) if new is None else _flag("--replace", (text, new)) for text, new in value.items()
        )
        return [word for words in replaced for word in words]
    if name == "matches":
        return [word for label, own in value.items() if old.get(label) != own for word in ("--match", label, own)]
    if name == "standards":
        return []  # they are a table, which each face takes in a way of its own
    if isinstance(value, Mapping):  # such as the scales
        return [word for key, own in value.items() for word in _flag(flag(name.removesuffix("s")), (key, *own))]
    return _flag(flag(name), value) if value else []


def _quoted_for_a_cell(word: str) -> str:
    """A formula must double every double quote, so single ones are easier to read."""
    if _PLAIN_WORD.fullmatch(word):
        return word
    return shlex.quote(word) if "'" not in word or '"' in word else f'"{word}"'


def _joined(words: list[str], quote: Callable[[str], str] = shlex.quote) -> str:
    return " ".join(map(quote, words))


def as_flags(request: Request, fix: Fix) -> str:
    """What to type for a fix."""
    new = with_fix(request, fix)
    if new.analysis == request.analysis:
        return _joined(_words(new, request))
    return f"nonparam run {_joined([new.analysis, *_words(new, Request(new.analysis))])}"


def with_flags(request: Request, check: Check) -> str:
    """A check's text, and what to type for each of its fixes."""
    fixes = [f"{fix.label}: {as_flags(request, fix)}" for fix in check.fixes]
    return f"{check.text} {'. '.join(fixes)}" if fixes else check.text


def as_text(request: Request, table: Table | None = None, headings: Sequence[str] = ()) -> str:
    """The whole request as NONPARAM_RUN takes it, with what the user said of the table's cells and columns."""
    words = [request.analysis, *_words(request, Request(request.analysis))]
    for name in _CELL_OPTIONS if table else ():
        if table and (value := getattr(table.chosen, name)):
            named = {mark: word for word, mark in MARK_WORDS.get(name, {}).items()}
            words += _flag(flag(name), named.get(value, value))
    for column in table.columns if table else ():
        words += ["--role", column.name, column.role] if column.role else []
    return _joined([*words, "--headings", *headings] if headings else words, _quoted_for_a_cell)
