"""The public functions carry the full help that is written from the catalog. Each is loaded on first use."""

import functools
import importlib
import inspect
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")


def with_help(method: Callable[P, R]) -> Callable[P, R]:
    """A public twin of a method. The method itself stays as it is."""
    from nonparam_core.help_texts import HELP

    @functools.wraps(method)
    def public(*arguments: P.args, **named: P.kwargs) -> R:
        return method(*arguments, **named)

    own, more = inspect.cleandoc(method.__doc__ or ""), HELP.get(method.__name__, "")
    public.__doc__ = own if more in own else f"{own}\n\n{more}"
    public.__module__ = "nonparam_core"  # where pickle looks it up
    return public


def on_first_use(
    names: dict[str, Any], homes: Mapping[str, str]
) -> tuple[Callable[[str], Any], Callable[[], list[str]]]:
    """The `__getattr__` and `__dir__` of a package whose public names are defined in the modules `homes`."""

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {names['__name__']!r} has no attribute {name!r}")
        found = getattr(importlib.import_module(homes[name]), name)
        return names.setdefault(name, with_help(found) if inspect.isfunction(found) else found)

    return load, lambda: sorted({*names, *homes})
