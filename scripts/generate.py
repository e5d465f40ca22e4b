"""Writes every file that follows from the catalog: python -m scripts.generate"""

import sys
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).parents[1]


def files() -> dict[str, str]:
    """What each generated file must hold, by its path."""
    from scripts.generated import choosing, exports, function_reference, homes, interface, python_help

    record = interface.extended((ROOT / "tests/data/public-interface.json").read_text(encoding="utf-8"))
    return {
        "nonparam_core/__init__.py": exports.module(record["python"]),
        "nonparam_core/help_texts.py": python_help.module(record["python"]),
        "nonparam_core/catalog/homes.py": homes.module(),
        "docs/functions.md": function_reference.reference(),
        "docs/choosing.md": choosing.page((ROOT / "docs/choosing.md").read_text(encoding="utf-8")),
        "tests/data/public-interface.json": interface.as_text(record),
    }


if __name__ == "__main__":
    # The package's own __init__.py is among the files to write, and may name what has moved.
    sys.modules["nonparam_core"] = ModuleType("nonparam_core")
    sys.modules["nonparam_core"].__path__ = [str(ROOT / "nonparam_core")]
    for name, text in files().items():
        (ROOT / name).write_text(text, encoding="utf-8")
