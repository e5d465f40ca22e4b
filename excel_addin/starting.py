"""Starts a program of Nonparam's, and says why if it cannot. So nothing compiled may be imported here."""

import ctypes
import importlib
import sys

BLOCKED = (
    "Windows may have blocked it: Smart App Control and some company policies allow only signed libraries, and "
    '"Run anyway" does not lift that. Ask your IT to allow {folder}. If nothing blocks it, install Nonparam again.'
)
_MISSING = "Install Nonparam again, and the system libraries that its README names."
_ERROR_ICON = 0x10


def advice() -> str:
    return BLOCKED.format(folder=sys.prefix) if sys.platform == "win32" else _MISSING


def not_loaded(error: BaseException) -> str:
    """For a library that does not load. numpy wraps the cause in a page of advice for programmers."""
    while cause := error.__cause__ or error.__context__:
        error = cause
    said = " ".join(str(error).split()).rstrip(".")
    return f"{said}." if sys.maxsize < 2**32 else f"A part of Nonparam cannot be loaded: {said}. {advice()}"


def tell(message: str) -> None:
    """On the console, or in a box where there is none, as when started from a shortcut or from Excel."""
    if sys.stderr is not None:
        print(message, file=sys.stderr, flush=True)
    elif sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, message, "Nonparam", _ERROR_ICON)


def _run(module: str) -> int:
    try:
        main = importlib.import_module(module).main
    except (ImportError, OSError) as error:
        tell(not_loaded(error))
        return 2
    return int(main())


def start(module: str) -> int:
    """The exit status of that module's `main`."""
    status = _run(module)
    if "doctor" in sys.argv and "--wait" in sys.argv:  # its window would close at once
        print("Press Enter to close.", flush=True)
        sys.stdin.readline()
    return status


def nonparam() -> int:
    return start("desktop.cli")
