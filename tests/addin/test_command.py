"""`nonparam addin` on a system without Excel, with the real LibreOffice."""

import sys
from pathlib import Path

import pytest

from excel_addin import examples, template
from excel_addin.calc import doctor, oxt, setup
from excel_addin.findings import Verdict
from nonparam_core.errors import InputError
from tests.addin.commands import addin, addin_command
from tests.addin.headless_calc import copy_of


@pytest.fixture
def own_profile(installed, tmp_path, monkeypatch):
    for name, value in copy_of(installed, tmp_path).items():
        monkeypatch.setenv(name, value)


@pytest.mark.usefixtures("own_profile")
def test_upgrade_install_twice_and_remove_twice(capsys, monkeypatch):
    monkeypatch.setattr(oxt, "__version__", "99.0.0")
    assert addin("doctor") == 1
    assert "belongs to another version" in capsys.readouterr().out
    assert (addin("install"), addin("install"), addin("doctor")) == (0, 0, 0)
    said = capsys.readouterr().out
    assert "Excel for Windows is not on this computer" in said
    assert said.endswith("No problem was found.\n")
    assert (addin("remove"), addin("remove")) == (0, 0)
    assert capsys.readouterr().out.splitlines()[1::2] == [
        "Nonparam was removed from LibreOffice Calc.",
        "Nonparam is not installed in LibreOffice Calc.",
    ]


def test_doctor_repeats_why_the_worker_does_not_start(monkeypatch):
    monkeypatch.setattr(oxt, "worker_command", lambda: [sys.executable, "-c", "import no_such_package"])
    monkeypatch.setattr(setup, "listing", str)
    _, extension, worker = doctor.examine()
    assert (extension.verdict, worker.verdict) == (Verdict.PROBLEM, Verdict.PROBLEM)
    assert "no_such_package" in worker.text


def test_an_active_python_environment_is_warned_of(monkeypatch, tmp_path):
    (tmp_path / "lib/python3.11/site-packages").mkdir(parents=True)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/python3").symlink_to(sys.executable)
    monkeypatch.setenv("PATH", f"{tmp_path}/bin:/usr/bin")
    assert str(tmp_path) in next(doctor.examine()).text
    monkeypatch.setenv("PATH", "/usr/bin")
    assert next(doctor.examine()).verdict is Verdict.FINE


@pytest.mark.parametrize("action", ["install", "remove", "doctor"])
def test_without_excel_it_says_so_and_offers_calc(action, monkeypatch):
    with pytest.raises(InputError, match=f"Excel for Windows is not .*nonparam addin {action} --host calc"):
        addin(action, "--host", "excel")
    monkeypatch.setattr(setup, "extension_manager", lambda: None)
    with pytest.raises(InputError, match=r"Excel for Windows is not .* LibreOffice was not found"):
        addin(action)


def test_a_build_is_the_same_every_time(tmp_path):
    first, second = tmp_path / "first", tmp_path / "a new" / "folder"
    assert addin_command(None, "build", "--out", first).returncode == addin("build", "--out", str(second)) == 0
    names = {
        "Nonparam.xlam",
        "Nonparam.oxt",
        examples.FOR_EXCEL,
        examples.FOR_CALC,
        template.FOR_EXCEL,
        template.FOR_CALC,
    }
    assert {path.name for path in first.iterdir()} == names
    assert all((first / name).read_bytes() == (second / name).read_bytes() for name in names)


def test_a_folder_that_cannot_be_made_gets_one_line():
    done = addin_command(None, "build", "--out", Path(__file__, "below a file"))
    assert (done.returncode, len(done.stderr.splitlines())) == (2, 1)
    assert "cannot be written" in done.stderr
