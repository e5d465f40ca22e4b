"""Builds Nonparam-Setup.exe: python -m installer.build"""

import argparse
import tempfile
from pathlib import Path

from installer import payload
from installer.tools import HERE, ROOT, require, run
from nonparam_core.version import __version__

DEFAULT_SETUP = ROOT / "dist" / "Nonparam-Setup.exe"


def removal_script(folder: Path) -> str:
    """Each file by its name, and each folder only if it is empty then, so that nothing else is ever removed."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = str(path.relative_to(folder)).replace("/", "\\").replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def make_setup(folder: Path, setup: Path) -> None:
    removal = folder.with_suffix(".nsh")
    removal.write_text(removal_script(folder), encoding="utf-8")
    setup.parent.mkdir(parents=True, exist_ok=True)
    defines = {
        "VERSION": __version__,
        "PAYLOAD": folder,
        "RUNTIME": payload.RUNTIME,
        "REMOVAL": removal,
        "SETUP": setup.resolve(),
        "KILOBYTES": sum(path.stat().st_size for path in folder.rglob("*")) // 1024,
    }
    options = (f"-D{name}={value}" for name, value in defines.items())
    run("makensis", "-V2", "-WX", "-INPUTCHARSET", "UTF8", *options, HERE / "Nonparam.nsi")


def lock() -> None:
    options = ("--generate-hashes", "--no-header", "--no-annotate", "-c", HERE / "constraints.txt")
    locked = run("uv", "pip", "compile", ROOT / "pyproject.toml", *payload.WINDOWS_WHEELS, *options)
    (HERE / "requirements.txt").write_text(f'# Written by "python -m installer.build --lock".\n{locked}')


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m installer.build", description="Builds the Windows installer.")
    parser.add_argument("--python-zip", type=Path, help=f"python.org's {payload.OFFICIAL_PYTHON[0]}")
    parser.add_argument("--trial", action="store_true", help="take conda-forge's Python instead")
    parser.add_argument("--out", type=Path, default=DEFAULT_SETUP, help="the file to write")
    parser.add_argument("--lock", action="store_true", help="only renew requirements.txt")
    given = parser.parse_args()
    require("uv")
    if given.lock:
        lock()
        return
    if not (given.python_zip or given.trial):
        parser.error(f"a release needs --python-zip {payload.OFFICIAL_PYTHON[0]}; to try the build, give --trial")
    require("makensis", "wine")
    if given.python_zip and not given.python_zip.is_file():
        parser.error(f"there is no file {given.python_zip}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "payload")
        print(f"Python: {payload.assemble(folder, given.python_zip, Path(scratch))}", flush=True)
        make_setup(folder, given.out)
    print(f"{given.out}: {given.out.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
