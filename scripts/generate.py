"""Writes every file that follows from the catalog: python -m scripts.generate"""

import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).parents[1]
RECORD = "tests/data/public-interface.json"


def released_record() -> str:
    """That of the main branch, as only what is there has been released. Without git, the one in this folder."""
    with suppress(OSError, subprocess.CalledProcessError):
        command = ["git", "show", f"main:{RECORD}"]
        return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=True).stdout
    return (ROOT / RECORD).read_text(encoding="utf-8")


def files(released: str) -> dict[str, str]:
    """What each generated file must hold, by its path. `released` is the record of the interface to add to."""
    from scripts.generated import choosing, exports, function_reference, homes, interface, python_help

    record = interface.extended(released)
    return {
        "nonparam_core/__init__.py": exports.module(record["python"]),
        "nonparam_core/help_texts.py": python_help.module(record["python"]),
        "nonparam_core/catalog/homes.py": homes.module(),
        "docs/functions.md": function_reference.reference(),
        "docs/choosing.md": choosing.page((ROOT / "docs/choosing.md").read_text(encoding="utf-8")),
        RECORD: interface.as_text(record),
    }


if __name__ == "__main__":
    # The package's own __init__.py is among the files to write, and may name what has moved.
    sys.modules["nonparam_core"] = ModuleType("nonparam_core")
    sys.modules["nonparam_core"].__path__ = [str(ROOT / "nonparam_core")]
    for name, text in files(released_record()).items():
        (ROOT / name).write_text(text, encoding="utf-8")
