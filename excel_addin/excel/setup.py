"""Installs and removes the Excel add-in for one user: a file in its start-up folder, and the paths that it looks up."""

import os
import re
from pathlib import Path
from typing import Any

from excel_addin.excel import server, windows, xlam
from nonparam_core.errors import InputError

_PRODUCT_KEY = r"Software\VB and VBA Program Settings\Nonparam"
SETTINGS_KEY = rf"{_PRODUCT_KEY}\Addin"
"""Where VBA's GetSetting("Nonparam", "Addin", ...) reads."""
_EXCEL_KEY = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
_HELD = "Excel is using the Nonparam add-in. Close every Excel window, then try again."


def excel_program() -> str | None:
    paths = (windows.read_values(hive, _EXCEL_KEY).get("") for hive in (windows.MACHINE, windows.USER))
    return next(filter(None, paths), None)


def office_values(subkey: str, hive: str = windows.USER) -> dict[str, Any]:
    """Settings of the Office that is installed, as an older one leaves its keys behind. Policies override them."""
    found = re.search(r"office(\d\d)\\excel\.exe", (excel_program() or "").lower())
    values: dict[str, Any] = {}
    for root in (r"Software\Microsoft", r"Software\Policies\Microsoft", r"Software\Policies\Microsoft\Cloud"):
        values |= windows.read_values(hive, rf"{root}\Office\{found[1] if found else 16}.0\{subkey}")
    return values


def addin_path() -> Path:
    """Excel opens, and trusts, whatever stands in its start-up folder. Some languages have their own name for that."""
    name = str(office_values(r"Common\General").get("xlstart") or "XLSTART")
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", name, xlam.FILE_NAME)


def _copies() -> set[Path]:
    """Where the add-in is, or was put before."""
    recorded = windows.read_values(windows.USER, SETTINGS_KEY).get("addin")
    return {addin_path(), *([Path(recorded)] if recorded and Path(recorded).name == xlam.FILE_NAME else [])}


def install() -> str:
    path = addin_path()
    path.parent.mkdir(parents=True, exist_ok=True)
    # Beside XLSTART, not in it: Excel would try to open a file that was left half-written there.
    fresh = path.parent.with_name(f"{xlam.FILE_NAME}.new")
    fresh.write_bytes(xlam.build())
    try:
        for other in _copies() - {path}:
            other.unlink(missing_ok=True)
        fresh.replace(path)
    except PermissionError:
        fresh.unlink()
        raise InputError(_HELD) from None
    windows.write_values(SETTINGS_KEY, server.settings() | {"Addin": str(path)})
    return f"Nonparam is installed for Excel ({path}). Start Excel afresh and type =NONPARAM_VERSION()."


def remove() -> str:
    was_there = [path for path in _copies() if path.exists()]
    try:
        for path in was_there:
            path.unlink()
    except PermissionError:
        raise InputError(_HELD) from None
    windows.delete_key(SETTINGS_KEY)
    windows.delete_key(_PRODUCT_KEY)
    return "Nonparam was removed from Excel." if was_there else "Nonparam is not installed for Excel."
