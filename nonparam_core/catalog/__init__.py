"""Every analysis, declared once. A declaration counts as soon as it stands in a module of a family's folder.

Loading them all takes longer than most answers, so `ANALYSES` and `FUNCTIONS` are gathered on first use.
"""

import importlib
import pkgutil
from functools import cache
from typing import TYPE_CHECKING

from nonparam_core.catalog.homes import HOMES
from nonparam_core.catalog.model import Analysis, AnyAnalysis, Family, Function
from nonparam_core.catalog.questions import place_of
from nonparam_core.errors import InputError

ANALYSES: dict[str, AnyAnalysis]
FUNCTIONS: dict[str, Function]


def declaring_modules() -> list[str]:
    names = [module.name for module in pkgutil.walk_packages(__path__, f"{__name__}.")]
    return [name for name in names if name.count(".") > __name__.count(".") + 1]


def declared_in(module: str) -> list[AnyAnalysis]:
    return [one for one in vars(importlib.import_module(module)).values() if isinstance(one, Analysis)]


@cache
def _analyses() -> dict[str, AnyAnalysis]:
    """By family, and within one as the wizard offers them."""
    found = {one.name: one for module in declaring_modules() for one in declared_in(module)}
    in_order = sorted(found.values(), key=lambda one: (list(Family).index(one.family), place_of(one.leaves[0])))
    return {analysis.name: analysis for analysis in in_order}


@cache
def _functions() -> dict[str, Function]:
    return {function.name: function for analysis in _analyses().values() for function in analysis.functions}


if not TYPE_CHECKING:

    def __getattr__(name):
        if name not in ("ANALYSES", "FUNCTIONS"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return _analyses() if name == "ANALYSES" else _functions()


def find_function(name: str) -> Function | None:
    """A worksheet function. Until all are needed, only its own module is loaded."""
    if name in HOMES and not _functions.cache_info().currsize:
        for analysis in declared_in(f"{__name__}.{HOMES[name]}"):
            for function in (function for function in analysis.functions if function.name == name):
                return function
    return _functions().get(name)


def find(name: str) -> AnyAnalysis:
    """An analysis by its name, with dashes or underscores."""
    try:
        return _analyses()[name.strip().lower().replace("_", "-")]
    except KeyError:
        raise InputError(f'There is no analysis "{name}". The command "nonparam list" names them all.') from None
