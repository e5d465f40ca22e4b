"""What the command line does about a file that is in the way."""

import argparse
import sys
from pathlib import Path
from typing import Any

from desktop.files.saving import Old


def add_overwrite_flag(parser: Any) -> None:
    parser.add_argument("--overwrite", action="store_true", help="keep no copy of a file that is replaced")


def old_file(given: argparse.Namespace) -> Old:
    return Old.REPLACE if given.overwrite else Old.KEEP_UNLESS_OURS


def say_kept(path: Path, kept: Path | None) -> None:
    if kept:
        print(f"What was in {path.name} is kept as {kept.name}.", file=sys.stderr)
