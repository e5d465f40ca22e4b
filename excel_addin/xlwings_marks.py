"""Marks a function for xlwings' server, without importing xlwings for those who call it from Python."""

import inspect
import sys
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])


def served(function: F, argument_help: Mapping[str, str] | None = None) -> F:
    """The server has imported xlwings before it loads a module of ours."""
    xlwings = sys.modules.get("xlwings")
    if xlwings is None:
        return function
    function.__annotations__ = {}  # xlwings would take them for converters
    for name in inspect.signature(function).parameters:
        # Raw, because the default converter turns an error cell into a blank.
        xlwings.arg(name, "raw", doc=(argument_help or {}).get(name, name))(function)
    xlwings.func(function, category="Nonparam")  # last, as each call of arg resets the category
    return function
