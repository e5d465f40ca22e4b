"""The process that computes for Excel. xlwings' DLL starts it, with the id of the COM class to serve."""

import atexit
import sys
from typing import Any

_UNUSED_EXTRAS = ("matplotlib", "pandas", "PIL", "plotly", "polars")


def import_xlwings() -> Any:
    """Without the packages that xlwings loads wherever it finds them, which make the first formula wait seconds."""
    hidden = [name for name in _UNUSED_EXTRAS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]  # None makes an import fail
    try:
        import xlwings
    finally:
        for name in hidden:
            del sys.modules[name]
    drop_exit_hook()
    return xlwings


def drop_exit_hook() -> None:
    """When Python ends, xlwings kills every Excel that shows no workbook, such as one that another program uses."""
    if on_windows := sys.modules.get("xlwings._xlwindows"):
        atexit.unregister(on_windows.cleanup)


if __name__ == "__main__":
    import_xlwings().serve(sys.argv[1])
