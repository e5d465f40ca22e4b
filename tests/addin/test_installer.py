"""The parts of the installer's build that need neither Wine nor a network."""

import io
import json
import re
import tomllib
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement

from installer import build, licences, payload
from installer.tools import HERE, ROOT


def make(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def test_the_lock_meets_every_dependency_with_hashes_and_names_no_host():
    text = (HERE / "requirements.txt").read_text()
    locked = dict(re.findall(r"^([\w-]+)==(\S+) \\\n +--hash=sha256:", text, re.MULTILINE))
    assert len(locked) == text.count("==")
    assert "://" not in text
    for wanted in map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]):
        assert locked[wanted.name.lower()] in wanted.specifier, "python -m installer.build --lock"


def test_nothing_that_the_product_imports_is_left_out():
    sources = (path for name in ("nonparam_core", "excel_addin", "desktop") for path in (ROOT / name).rglob("*.py"))
    text = "\n".join(path.read_text() for path in sources)
    assert "Widgets" in set(re.findall(r"PySide6(?:\.| import )Qt(\w+)", text)) <= set(payload.QT_MODULES)
    assert not {f"scipy/{name}" for name in re.findall(r"scipy(?:\.| import )(\w+)", text)} & set(payload.UNUSED)


def test_pruning_takes_the_pro_parts_and_unused_qt(tmp_path):
    kept = ["PySide6/Qt6Core.dll", "PySide6/plugins/platforms/qwindows.dll", "xlwings/udfs.py"]
    make(
        tmp_path, *kept, "PySide6/Qt6Quick.dll", "xlwings/pro/reports.py", "xlwings/xlwingslib.pyd", "scipy/tests/a.py"
    )
    payload.prune(tmp_path)
    assert sorted(path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")) == kept


def test_the_uninstaller_names_each_file_and_empties_no_folder_wholesale(tmp_path):
    make(tmp_path, "a/b/$c.txt")
    assert build.removal_script(tmp_path).splitlines() == [
        r'Delete "$INSTDIR\a\b\$$c.txt"',
        r'RMDir "$INSTDIR\a\b"',
        r'RMDir "$INSTDIR\a"',
    ]
    assert "RMDir /r" not in (HERE / "Nonparam.nsi").read_text()


def test_the_notices_name_the_libraries_inside_qt_and_calamine(tmp_path, monkeypatch):
    monkeypatch.setattr(licences, "debian_notice", lambda package, _: f"Notice of {package}")
    make(tmp_path, "LICENSE.txt", "PySide6_Essentials-6.8.3.dist-info/METADATA", "python_calamine-1.dist-info/LICENSE")
    (bill,) = (one.read_text() for one in metadata.files("python-calamine") if one.name.endswith(".cyclonedx.json"))
    (tmp_path / "python_calamine-1.dist-info/bill.cyclonedx.json").write_text(bill, encoding="utf-8")
    licences.gather(tmp_path, tmp_path, tmp_path / "out", "a trial", tmp_path)
    texts = {path.stem: path.read_text(encoding="utf-8") for path in (tmp_path / "out").iterdir()}
    for name in ("The Qt Company", "PCRE2", "HarfBuzz", "FreeType", "libpng", "libjpeg-turbo", "Notice of zlib1g"):
        assert name in texts["Inside Qt"]
    assert all(
        f"{one['name']} {one['version']}" in texts["python_calamine-1"] for one in json.loads(bill)["components"]
    )
    assert "Apache License" in texts["python_calamine-1"] and "qtbase-everywhere-src-6.8.3" in texts["README"]


def test_another_zip_than_the_pinned_python_is_refused(tmp_path):
    make(tmp_path, payload.OFFICIAL_PYTHON[0])
    with pytest.raises(SystemExit, match="SHA-256 differs"):
        payload.unpack_python(tmp_path / payload.OFFICIAL_PYTHON[0], tmp_path / "runtime", tmp_path)


def test_the_launcher_starts_the_private_python_without_a_shell():
    program = payload.launcher(b"MZ")
    assert program.startswith(b"MZ#!<launcher_dir>\\Nonparam-runtime\\python.exe -I\n")
    assert zipfile.ZipFile(io.BytesIO(program)).read("__main__.py") == b"import desktop.__main__\n"
