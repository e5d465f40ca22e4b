"""The public functions carry the full help that is written from the catalog."""

import functools
import inspect
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from nonparam_core.help_texts import HELP

P = ParamSpec("P")
R = TypeVar("R")


def with_help(method: Callable[P, R]) -> Callable[P, R]:
    """A public twin of a method. The method itself stays as it is."""

    @functools.wraps(method)
    def public(*arguments: P.args, **named: P.kwargs) -> R:
        return method(*arguments, **named)

    own, more = inspect.cleandoc(method.__doc__ or ""), HELP.get(method.__name__, "")
    public.__doc__ = own if more in own else f"{own}\n\n{more}"
    public.__module__ = "nonparam_core"  # where pickle looks it up
    return public
