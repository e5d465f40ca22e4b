"""The public names of nonparam_core: a twin for each worksheet function, and what the analyses export."""

import ast
import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from nonparam_core.catalog import ANALYSES, FUNCTIONS

_CORE = Path(__file__).parents[2] / "nonparam_core"
_OPENING = '''\
# Made by python -m scripts.generate. Change the catalog, not this file.
# isort: skip_file
"""Exact distribution-free statistics. The names listed here are the public Python interface."""
'''
_ALSO_NAMED = {"mann_whitney": "wilcoxon"}
_WIDTH = 120


def twin(function: str) -> str:
    """The Python function for a worksheet function."""
    name = re.sub("_(P|TEST)$", "", function).lower()
    return _ALSO_NAMED.get(name, name)


def wanted() -> set[str]:
    return {"for_each", *(name for one in ANALYSES.values() for name in one.exports), *map(twin, FUNCTIONS)}


def definitions(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each of these names with the module that defines it."""
    for path in sorted((*_CORE.glob("methods/*/*.py"), *_CORE.glob("requests/*.py"), *_CORE.glob("[a-z]*.py"))):
        module = ".".join(path.relative_to(_CORE.parent).with_suffix("").parts)
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name in names:
                yield node.name, module


def _in_order(names: Iterable[str]) -> list[str]:
    """As ruff sorts them: classes first."""
    return sorted(names, key=lambda name: (not name[0].isupper(), name))


def module(names: Iterable[str]) -> str:
    public, homes = set(names), {"nonparam_core.version": ["__version__"]}
    for name, home in definitions(public):
        homes.setdefault(home, []).append(name)
    found = [name for own in homes.values() for name in own]
    if doubtful := [name for name in sorted(public) if found.count(name) != 1]:
        raise LookupError(f"Each of these must be defined in exactly one module of the methods: {doubtful}")
    lines = [
        _OPENING,
        "from typing import TYPE_CHECKING",
        "",
        "from nonparam_core import documented as _documented",
        "",
    ]
    lines += ["if TYPE_CHECKING:"]
    for home, own in sorted(homes.items()):
        line = f"    from {home} import {', '.join(_in_order(own))}"
        listed = [f"    from {home} import (", *(f"        {name}," for name in _in_order(own)), "    )"]
        lines += [line] if len(line) <= _WIDTH else listed
    lines += ["", "__all__ = [", *(f'    "{name}",' for name in _in_order(public)), "]", "", "_HOMES = {"]
    lines += sorted(f'    "{name}": "{home}",' for home, own in homes.items() for name in own)
    lines += [
        "}",
        "",
        "if not TYPE_CHECKING:",
        "    __getattr__, __dir__ = _documented.on_first_use(globals(), _HOMES)",
    ]
    return "\n".join([*lines, ""])
