"""The notices that must go with what the installer holds, also of the code inside its compiled libraries."""

import json
import re
import subprocess
from pathlib import Path

from installer.tools import ROOT, run

_COMMON = Path("/usr/share/common-licenses")
INSIDE_QT = {
    "libqt6core6": "Qt's base modules, and the code of others that they hold",
    "libqt6svg6": "Qt SVG",
    "libpcre2-16-0": "PCRE2",
    "libharfbuzz0b": "HarfBuzz",
    "libfreetype6": "FreeType",
    "libpng16-16": "libpng",
    "libjpeg62-turbo": "libjpeg-turbo",
    "zlib1g": "zlib",
    "libdouble-conversion3": "double-conversion",
    "libmd4c0": "MD4C",
    "libb2-1": "BLAKE2",
}
"""Qt's wheels carry no such notices. Debian's package of each library has them in full."""
_QT_CREDITS = (
    "Qt and PySide6 are copyright The Qt Company Ltd. and other contributors, and are passed on under the LGPL 3.\n"
    "This software is based in part on the work of the Independent JPEG Group and of the FreeType Team.\n"
)
_TERMS = {
    "Apache-2.0": _COMMON / "Apache-2.0",
    "BSD-3-Clause": _COMMON / "BSD",
    "MIT": ROOT / "LICENSE",
}
_TERMS_IN_DEBIAN = {"Zlib": "zlib1g", "Unicode-3.0": "libicu72"}
_NO_NOTICE_ASKED = {"Unlicense", "LLVM-exception"}


def debian_notice(package: str, scratch: Path) -> str:
    folder = scratch / package
    if not folder.exists():
        folder.mkdir(parents=True)
        subprocess.run(["apt-get", "download", "-qq", package], cwd=folder, check=True, capture_output=True)
        run("dpkg-deb", "--extract", next(folder.glob("*.deb")), folder)
    return (folder / "usr/share/doc" / package / "copyright").read_text(encoding="utf-8")


def _inside_qt(scratch: Path) -> str:
    notices = (f"===== {name} =====\n\n{debian_notice(package, scratch)}" for package, name in INSIDE_QT.items())
    return "\n".join([_QT_CREDITS, *notices])


def _terms(name: str, scratch: Path) -> str:
    if name in _TERMS_IN_DEBIAN:
        return debian_notice(_TERMS_IN_DEBIAN[name], scratch)
    if name not in _TERMS:
        raise SystemExit(f"A library is under the licence {name}. Add its text in installer/licences.py.")
    return re.sub(r"(?m)^Copyright \(c\).*", "Copyright (c) the authors named above", _TERMS[name].read_text())


def _parts_inside(bill: Path, scratch: Path) -> str:
    """From a wheel's bill of materials: each library that was compiled into it, and then the terms of all."""
    lines, names = ["These libraries are compiled into it:\n"], set[str]()
    for part in json.loads(bill.read_text(encoding="utf-8"))["components"]:
        terms = " AND ".join(one["expression"] for one in part["licenses"])
        holders = part.get("author") or f"the authors of {part['name']}"
        lines.append(f"{part['name']} {part['version']}, copyright {holders}, under {terms}")
        names |= set(re.findall(r"[\w.-]+", terms)) - {"AND", "OR", "WITH"} - _NO_NOTICE_ASKED
    return "\n".join([*lines, *(f"\n===== {name} =====\n\n{_terms(name, scratch)}" for name in sorted(names))])


def _of_package(info: Path, scratch: Path) -> list[str]:
    files = [path for path in sorted(info.rglob("*")) if path.is_file()]
    found = [path for path in files if "licen" in str(path.relative_to(info)).lower()]
    if info.name.lower().startswith(("pyside6", "shiboken6")):
        # Their wheels carry only the commercial terms; they are passed on under the LGPL.
        found = [_COMMON / "LGPL-3", _COMMON / "GPL-3"]
    texts = [path.read_text(encoding="utf-8", errors="replace") for path in found or [info / "METADATA"]]
    return [*texts, *(_parts_inside(path, scratch) for path in files if path.name.endswith(".cyclonedx.json"))]


def gather(runtime: Path, site: Path, folder: Path, origin: str, scratch: Path) -> None:
    """Writes a file for each part into the folder. `origin` says where the Python came from."""
    packages = [info for info in sorted(site.glob("*.dist-info")) if not info.name.startswith("nonparam")]
    qt = next(info.stem.rpartition("-")[2] for info in packages if info.name.lower().startswith("pyside6"))
    texts = {info.stem: "\n\n".join(_of_package(info, scratch)) for info in packages} | {
        "Nonparam": (ROOT / "LICENSE").read_text(encoding="utf-8"),
        "Python": (runtime / "LICENSE.txt").read_text(encoding="utf-8", errors="replace"),
        "Inside Qt": _inside_qt(scratch),
        "README": f"One file for each part of Nonparam. Its Python is {origin}.\n"
        f"Qt and PySide6 {qt} are unchanged libraries that you may replace. Their source is in the archives "
        f"qtbase-everywhere-src-{qt}, qtsvg-everywhere-src-{qt} and pyside-setup-everywhere-src-{qt}. You can have "
        "those from whoever gave you this installer, and from https://download.qt.io.\n",
    }
    folder.mkdir(exist_ok=True)
    for name, text in texts.items():
        (folder / f"{name}.txt").write_text(text, encoding="utf-8")
