"""Install, remove and doctor for Excel, with a dictionary for the registry. installer/check.py runs them under Wine."""

from pathlib import Path

import pytest

from excel_addin import archive
from excel_addin.calc import setup as calc_setup
from excel_addin.excel import doctor, server, setup, windows, xlam
from excel_addin.findings import Verdict
from tests.addin.commands import addin

USER, MACHINE = windows.USER, windows.MACHINE
EXCEL = r"C:\Program Files\Microsoft Office\root\Office16\EXCEL.EXE"
APP_PATH = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
OPTIONS = r"Software\Microsoft\Office\16.0\Excel"
POLICIES = r"Software\Policies\Microsoft"
RULE = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
WIN32_RULE = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"


@pytest.fixture
def registry(monkeypatch, tmp_path):
    keys = {(MACHINE, APP_PATH): {"": EXCEL}}

    def read(hive, key):
        return {name.lower(): value for name, value in keys.get((hive, key), {}).items()}

    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setattr(calc_setup, "extension_manager", lambda: None)
    monkeypatch.setattr(windows, "on_windows", lambda: True)
    monkeypatch.setattr(windows, "read_values", read)
    monkeypatch.setattr(windows, "write_values", lambda key, values: keys.setdefault((USER, key), {}).update(values))
    monkeypatch.setattr(windows, "delete_key", lambda key: keys.pop((USER, key), None))
    return keys


@pytest.fixture
def sound(registry, monkeypatch, addin_file):
    """The registry of a computer with the add-in installed. The checks that need Windows itself are left out."""
    parts, content = archive.unpack(addin_file.read_bytes()), addin_file.read_bytes()
    monkeypatch.setattr(xlam, "parts", lambda: parts)
    monkeypatch.setattr(xlam, "build", lambda: content)
    monkeypatch.setattr(doctor, "_IN_PYTHON", ())
    setup.install()
    return registry


def files(folder):
    return sorted(path.name for path in folder.rglob("*") if path.is_file())


def problems():
    found = [finding for finding in doctor.examine() if finding.verdict is Verdict.PROBLEM]
    assert all(finding.advice for finding in found)
    return [finding.text for finding in found]


def test_install_over_an_older_version_twice_and_remove_twice(registry, tmp_path, addin_file, capsys):
    start = tmp_path / "Microsoft/Excel/XLSTART"
    start.mkdir(parents=True)
    (start / "PERSONAL.XLSB").write_text("the user's own")
    (start / "Nonparam.xlam").write_text("an older version")
    registry[USER, setup.SETTINGS_KEY] = {"Python": r"C:\old\pythonw.exe"}
    assert (addin("install"), addin("install")) == (0, 0)
    assert (start / "Nonparam.xlam").read_bytes() == addin_file.read_bytes()
    assert files(tmp_path) == ["Nonparam.xlam", "PERSONAL.XLSB"]
    assert registry[USER, setup.SETTINGS_KEY] == server.settings() | {"Addin": str(start / "Nonparam.xlam")}
    assert (addin("remove"), addin("remove")) == (0, 0)
    assert capsys.readouterr().out.endswith("removed from Excel.\nNonparam is not installed for Excel.\n")
    assert (files(tmp_path), list(registry)) == (["PERSONAL.XLSB"], [(MACHINE, APP_PATH)])


def test_while_excel_holds_the_add_in_nothing_changes(sound, tmp_path, monkeypatch, capsys):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", refuse)
    assert addin("install") == 2
    assert "Close every Excel window" in capsys.readouterr().err
    assert (files(tmp_path), problems()) == (["Nonparam.xlam"], [])


@pytest.mark.parametrize(
    ("hive", "key", "values", "said"),
    [
        (MACHINE, APP_PATH, {"": r"C:\Program Files\WindowsApps\Office\EXCEL.exe"}, "Microsoft Store"),
        (MACHINE, APP_PATH, {}, "was not found"),
        (USER, rf"{OPTIONS}\Options", {"OPEN1": r'"D:\Nonparam.xlam"'}, "also loads"),
        (USER, rf"{OPTIONS}\Resiliency\DisabledItems", {"A1": r"c:\nonparam.xlam".encode("utf-16-le")}, "disabled"),
        (USER, rf"{POLICIES}\Office\16.0\Excel\Security", {"RequireAddinSig": 1}, "only signed"),
        (USER, rf"{OPTIONS}\Security", {"DisableAllAddins": 1}, "switched off"),
        (USER, rf"{POLICIES}\Cloud\Office\16.0\Excel\Security", {"requireaddinsig": 1}, "only signed"),
        (MACHINE, rf"{POLICIES}\Windows Defender\Policy Manager", {"ASRRules": f"{WIN32_RULE}=1"}, "from a macro"),
        (MACHINE, rf"{POLICIES}\Office\16.0\Common", {"VBAOff": 1}, "VBA is switched off"),
        (MACHINE, rf"{POLICIES}\Windows Defender\Windows Defender Exploit Guard\ASR\Rules", {RULE: "1"}, "Defender"),
        (MACHINE, rf"{POLICIES}\Windows Defender\Policy Manager", {"ASRRules": f"x=0|{RULE.upper()}=1"}, "Defender"),
        (USER, r"Software\Microsoft\Windows NT\CurrentVersion\AppCompatFlags\Layers", {EXCEL: "~ RUNASADMIN"}, "admin"),
        (USER, setup.SETTINGS_KEY, {"Python": r"C:\old\pythonw.exe"}, r"starts C:\old"),
    ],
)
def test_doctor_finds_each_setting_that_is_in_the_way(sound, hive, key, values, said):
    assert problems() == []
    sound[hive, key] = values
    (found,) = problems()
    assert said in found


def test_doctor_heeds_only_the_office_that_is_installed(sound):
    sound[USER, r"Software\Microsoft\Office\14.0\Excel\Security"] = {"DisableAllAddins": 1}
    assert problems() == []
    sound[MACHINE, APP_PATH] = {"": EXCEL.replace("16", "14")}
    assert "switched off" in problems()[0]


def test_doctor_finds_that_the_users_folders_are_not_trusted(sound):
    sound[USER, rf"{POLICIES}\Office\16.0\Common\Security\Trusted Locations"] = {"allow user locations": 0}
    assert any("does not trust its start-up folder" in finding.text for finding in doctor.examine())
    sound[USER, rf"{OPTIONS}\Security"] = {"VBAWarnings": 4}
    assert "no unsigned macros" in problems()[0]


def test_the_start_up_folder_goes_by_its_local_name_and_is_remembered(sound, tmp_path):
    general = USER, r"Software\Microsoft\Office\16.0\Common\General"
    sound[general] = {"Xlstart": "XLINICIO"}
    assert (addin("install"), problems()) == (0, [])
    assert [path.parent.name for path in tmp_path.rglob("*.xlam")] == ["XLINICIO"]
    del sound[general]
    assert (addin("remove"), files(tmp_path)) == (0, [])


def test_doctor_finds_a_marked_damaged_or_absent_add_in(sound):
    path = setup.addin_path()
    Path(f"{path}:Zone.Identifier").touch()
    assert "downloaded" in problems()[0]
    path.write_bytes(archive.pack(xlam.parts() | {"xl/vbaProject.bin": b"older"}))
    assert "another version" in problems()[0]
    path.unlink()
    assert "not installed" in problems()[0]


def test_doctor_finds_a_missing_or_changed_library_and_goes_on_after_a_failed_check(registry, monkeypatch, tmp_path):
    paths = server.settings() | {"Libraries": str(tmp_path), "Console": str(tmp_path / "gone.exe")}
    monkeypatch.setattr(server, "settings", lambda: paths)
    assert any(text.endswith(".dll is missing.") for text in problems())
    (tmp_path / server.library_names()[0]).write_text("changed")
    *_, library, start_up, live_call = problems()
    assert "not the file that xlwings shipped" in library
    assert "gone.exe" in start_up
    assert live_call.startswith("The live call check failed")
