"""The UNO components: the menu, and one with a method for each function in the extension's type library."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import unohelper  # type: ignore[import-not-found]
from org.nonparam import XFunctions  # type: ignore[import-not-found]

from .functions import Functions
from .menu import Menu

_SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
_FUNCTIONS = Functions(_SETTINGS["command"], _SETTINGS["zero_is_blank"])


def _call(name: str, *arguments: Any) -> Any:
    document, *own = arguments if name in _SETTINGS["with_document"] else (None, *arguments)
    rows = _FUNCTIONS.call(name, document, own)
    return rows[0][0] if name in _SETTINGS["one_text"] else rows


class Component(unohelper.Base, XFunctions):  # type: ignore[misc]
    def __init__(self, context: Any) -> None:
        pass

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in _SETTINGS["zero_is_blank"]:
            raise AttributeError(name)
        return partial(_call, name)


g_ImplementationHelper = unohelper.ImplementationHelper()  # the name that LibreOffice's loader looks for
g_ImplementationHelper.addImplementation(Component, _SETTINGS["service"], (_SETTINGS["service"],))
g_ImplementationHelper.addImplementation(
    lambda context, *_: Menu(context, _SETTINGS["menu_commands"]), _SETTINGS["menu"], (_SETTINGS["menu"],)
)
