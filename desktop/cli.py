"""The `nonparam` command."""

import argparse
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from excel_addin.starting import not_loaded, tell
from nonparam_core.errors import InputError, NonparamError
from nonparam_core.requests.text.parser import Parser
from nonparam_core.version import __version__

# Each module has `add_arguments(parser)` and `run(arguments)`. Only the one that is asked for is loaded.
COMMANDS = {
    "list": ("desktop.commands.listing", "the analyses and their options"),
    "run": ("desktop.commands.run", "one analysis, with no window"),
    "rerun": ("desktop.commands.rerun", "a report's analyses on newer data"),
    "columns": ("desktop.commands.columns", "how a file is read"),
    "nomogram": ("desktop.charts.command", "a chart as .png, .svg or .pdf"),
    "addin": ("excel_addin.command", "install, remove, check or build the spreadsheet add-ins"),
    "menu": ("desktop.menu", "add Nonparam to the Linux menu, or remove it"),
}
_BAD_INPUT, _INTERRUPTED = 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a pipe on Windows lacks most of Unicode
    try:
        status = _command(words[0], words[1:]) if words and words[0] in COMMANDS else _app(words)
        print(end="", flush=True)
    except NonparamError as error:
        return _fail(str(error))
    except ImportError as error:
        return _fail(not_loaded(error))
    except MemoryError:
        return _fail("This computer has too little free memory for that. Close other programs, or use less data.")
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:  # as under `| head`; Python would complain again when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status


def _fail(message: str) -> int:
    tell("".join(char if char.isprintable() else " " for char in message))
    return _BAD_INPUT


def _command(name: str, words: list[str]) -> int:
    module_name, summary = COMMANDS[name]
    module = importlib.import_module(module_name)
    parser = Parser(prog=f"nonparam {name}", description=f"{summary[0].upper()}{summary[1:]}.")
    module.add_arguments(parser)
    gc.set_threshold(50_000)  # a table's many small objects all stay, so looking for garbage among them only costs time
    return int(module.run(parser.parse_args(words)))


def _app(words: list[str]) -> int:
    commands = "\n".join(f"  {name:<10}{summary}" for name, (_, summary) in COMMANDS.items())
    parser = Parser(
        prog="nonparam",
        usage="nonparam [FILE]\n       nonparam COMMAND ...",
        description="Exact distribution-free statistics. Without a command, the app opens.",
        epilog=f"commands, each with its own --help:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="data or a report to open")
    parser.add_argument("--page", choices=("wizard", "nomograms", "functions"), help="where the app starts")
    parser.add_argument("--version", action="version", version=f"Nonparam {__version__}")
    given, surplus = parser.parse_known_args(words)
    # Without a console, as from a shortcut, the window must tell what is wrong with the file.
    if given.file and sys.stderr and not os.path.exists(given.file):  # noqa: PTH110  (Path.exists can raise)
        raise InputError(f'There is no file or command "{given.file}". The commands are: {", ".join(COMMANDS)}.')
    if surplus:
        parser.error(f"unrecognized arguments: {' '.join(surplus)}")
    screen = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))
    if sys.platform == "linux" and not screen:
        raise InputError('There is no screen to open the app on. "nonparam run" works without one.')
    from desktop.ui.app import launch

    return launch(given.file, given.page)
