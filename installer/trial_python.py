"""A stand-in for python.org's embeddable zip, made from conda-forge's build, to try the installer with."""

import zipfile
from pathlib import Path

from installer.tools import require, run

VERSION = "3.13.15"
_PROGRAMS = ("python*.exe", "python3*.dll", "vcruntime140*.dll", "zlib.dll", "DLLs/*.pyd")
_LIBRARIES = ("ffi-*", "libbz2", "libcrypto-*", "libexpat", "liblzma", "libmpdec-*", "libssl-*", "sqlite3", "zlib1")
_UNUSED = ("site-packages", "test", "idlelib", "tkinter", "ensurepip", "venv", "turtledemo")


def trial_zip(scratch: Path) -> Path:
    """It has the flat layout of the real one, with the standard library in a zip of its own."""
    require("micromamba")
    home, target, standard = scratch / "conda", scratch / "trial-python.zip", scratch / "python313.zip"
    run("micromamba", "create", "-y", "-p", home, "--platform", "win-64", "-c", "conda-forge", f"python={VERSION}")
    with zipfile.ZipFile(standard, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in (home / "Lib").rglob("*.py"):
            if (inside := path.relative_to(home / "Lib")).parts[0] not in _UNUSED:
                archive.write(path, inside)
    patterns = (*_PROGRAMS, *(f"Library/bin/{name}.dll" for name in _LIBRARIES))
    with zipfile.ZipFile(target, "w") as archive:
        for path in (standard, *(path for pattern in patterns for path in home.glob(pattern))):
            archive.write(path, path.name)
        archive.write(home / "LICENSE_PYTHON.txt", "LICENSE.txt")
        archive.writestr("python313._pth", "")
    return target
