"""The programs that building and checking call on."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parent
_SOURCES = {
    "uv": "pip install uv",
    "makensis": "apt-get install nsis",
    "wine": "apt-get install wine wine64",
    "micromamba": "see mamba.readthedocs.io",
    "ld": "apt-get install binutils",
}


def require(*programs: str) -> None:
    for program in programs:
        if not shutil.which(program):
            raise SystemExit(f"{program} is needed: {_SOURCES[program]}")


def run(*command: str | Path, environment: dict[str, str] | None = None) -> str:
    """What the command prints. A failure ends the script, with the command's own words."""
    done = subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace")
    if done.returncode:
        raise SystemExit(f"{' '.join(map(str, command))} failed ({done.returncode}):\n{done.stdout}{done.stderr}")
    return done.stdout


def download(requirement: str, digest: str, folder: Path, *options: str) -> Path:
    """One file from the package index, which pip refuses unless it has this SHA-256."""
    folder.mkdir(parents=True)
    wanted = folder / "wanted.txt"
    wanted.write_text(f"{requirement} --hash=sha256:{digest}\n")
    pip = ("uv", "tool", "run", "--python", sys.executable, "pip")
    run(*pip, "download", "--no-deps", "-r", wanted, "-d", folder, *options)
    return next(path for path in folder.iterdir() if path != wanted)


def windows_path(path: Path) -> str:
    return "Z:" + str(path.resolve()).replace("/", "\\")


@contextmanager
def fresh_wine(prefix: Path) -> Iterator[dict[str, str]]:
    """The environment of a new Windows 10 in that folder. Whatever still runs in it is ended afterwards."""
    environment = os.environ | {
        "WINEPREFIX": str(prefix),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,winemenubuilder.exe=",
        "LC_ALL": "C.UTF-8",
    }
    try:
        run("wine", "winecfg", "-v", "win10", environment=environment)
        yield environment
    finally:
        subprocess.run(["wineserver", "--kill"], env=environment, check=False)
