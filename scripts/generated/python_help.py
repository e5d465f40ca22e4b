"""The arguments, the result and an example of each public function, from the catalog."""

import importlib
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from functools import cached_property
from typing import Any, NamedTuple

from nonparam_core.catalog import ANALYSES
from nonparam_core.catalog.model import Argument, Given, Kind, Picked
from nonparam_core.methods.common.results import Result
from nonparam_core.options import either
from scripts.generated.exports import definitions, twin

_OPENING = '''\
# Made by python -m scripts.generate. Change the catalog, not this file.
# ruff: noqa: E501
"""What help() adds to each public function's own docstring."""

HELP = {
'''
_PLAIN = re.compile(r"\b(float|int|str|bool|Interval|Reading|Comparison|Standing)\b")
_LONG_NUMBER = re.compile(r"(\d\.0*\d{4})\d+")


class _Declared(NamedTuple):
    arguments: dict[str, Argument]
    example: Given
    summary: str


def _declared(name: str) -> _Declared | None:
    for analysis in ANALYSES.values():
        own = [function for function in analysis.functions if twin(function.name) == name]
        if own or name in (*analysis.exports, getattr(analysis.compute, "__name__", "")):
            arguments = {a.name: a for source in (analysis, *own) for a in source.arguments}
            return _Declared(arguments, (own[0] if own else analysis).example, own[0].summary if own else "")
    return None


def _filled(text: str, first: str = "    ", later: str = "    ") -> str:
    return textwrap.fill(text, 108, initial_indent=first, subsequent_indent=later, break_on_hyphens=False)


def _argument(argument: Argument) -> str:
    choices = f" {'Or ' * argument.kind.is_range}{either(argument.choices)}." if argument.choices else ""
    return _filled(f"{argument.name}: {argument.help}{choices}", later=" " * 8)


def _attributes(kind: type) -> list[str]:
    """Those of a result that hold plain values."""
    annotations = {field.name: field.type for field in fields(kind)}
    for name, member in inspect.getmembers(kind):
        if isinstance(member, property | cached_property):
            annotations[name] = (member.fget if isinstance(member, property) else member.func).__annotations__["return"]
    return [
        name
        for name, shape in annotations.items()
        if name[0] != "_" and _PLAIN.search(str(shape)) and "ndarray" not in str(shape)
    ]


def _result(answer: Any, summary: str) -> str:
    kind = type(answer)
    if isinstance(answer, Result):
        return f"{kind.__name__}, which prints what it found. It has {', '.join(_attributes(kind))}."
    if hasattr(answer, "_fields"):
        return f"{kind.__name__}, a named tuple of {', '.join(answer._fields)}."
    if isinstance(answer, tuple):
        return f"A named tuple for each row, of {', '.join(answer[0]._fields)}."
    return f"{'dict' if isinstance(answer, dict) else 'str' if isinstance(answer, str) else 'A number'}. {summary}"


def _data(picked: Picked, argument: Argument) -> Any:
    columns = {name: list(picked.dataset.columns[name]) for name in picked.names}
    return columns if len(columns) > 1 or argument.kind is Kind.COLUMNS else next(iter(columns.values()))


def _literal(value: Any) -> str:
    return repr(value).replace("'", '"')


def _example(name: str, given: Mapping[str, Any], answer: Any) -> Iterator[str]:
    yield "    >>> import nonparam_core as npc"
    tables = {key: value for key, value in given.items() if isinstance(value, list | dict)}
    for key, value in tables.items():
        # A no-break space keeps each text on one line.
        kept = re.sub(r'"[^"]*"', lambda text: text[0].replace(" ", "\xa0"), _literal(value))
        yield _filled(f"{key} = {kept}", "    >>> ", "    ...     ").replace("\xa0", " ")
    call = f"npc.{name}({', '.join(f'{key}={key if key in tables else _literal(v)}' for key, v in given.items())})"
    if isinstance(answer, dict):
        call, answer = f"{call}[{(key := next(iter(answer)))!r}]", answer[key]
    elif isinstance(answer, tuple) and not hasattr(answer, "_fields"):
        call, answer = f"{call}[0]", answer[0]
    elif "array(" in repr(answer):
        call, answer = f"[float(part[0]) for part in {call}]", [float(part[0]) for part in answer]
    shown = repr(answer) if isinstance(answer, Result) else _LONG_NUMBER.sub(r"\1...", repr(answer))
    yield f"    >>> {call}" + "  # doctest: +ELLIPSIS" * ("..." in shown)
    yield textwrap.indent(shown, "    ")


def _help(name: str, function: Callable[..., Any], declared: _Declared) -> str:
    parameters = inspect.signature(function).parameters
    given = {
        key: _data(value, declared.arguments[key]) if isinstance(value, Picked) else value
        for key, value in declared.example.items()
        if key in parameters
    }
    answer = function(**given)
    arguments = [_argument(declared.arguments[key]) for key in parameters if key in declared.arguments]
    result = _filled(_result(answer, declared.summary))
    return "\n".join(["Arguments:", *arguments, "", "Returns:", result, "", "Example:", *_example(name, given, answer)])


def module(names: list[str]) -> str:
    homes, entries = dict(definitions(names)), []
    for name in names:
        if declared := _declared(name):
            text = _help(name, getattr(importlib.import_module(homes[name]), name), declared)
            entries.append(f'    "{name}": """\\\n{text}\n""",\n')
    return f"{_OPENING}{''.join(entries)}}}\n"
