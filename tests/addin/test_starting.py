"""A library that does not load, and a Python that is too small."""

import ctypes
import subprocess
import sys
from types import SimpleNamespace

import pytest

from excel_addin import starting

POLICY = "An Application Control policy has blocked this file"


def started(blocked, module, *words, first=""):
    code = f"""
import runpy, sys
class Policy:
    def find_spec(self, name, *_):
        if name.startswith({blocked!r}):
            raise ImportError("DLL load failed: {POLICY}.")
sys.meta_path.insert(0, Policy())
{first}
runpy.run_module({module!r}, run_name="__main__")"""
    return subprocess.run([sys.executable, "-c", code, *words], input="\n", capture_output=True, text=True)


@pytest.mark.parametrize("blocked", ["numpy._core._multiarray_umath", "PySide6.QtWidgets"])
def test_the_app_says_why_it_does_not_start(blocked):
    done = started(blocked, "desktop", first="import os; os.environ['QT_QPA_PLATFORM'] = 'offscreen'")
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert POLICY in done.stderr


@pytest.mark.parametrize("blocked", ["numpy._core._multiarray_umath", "scipy.special", "PySide6", "matplotlib"])
def test_doctor_names_the_library_and_keeps_its_window_open(blocked):
    done = started(blocked, "excel_addin", "doctor", "--host", "excel", "--wait")
    assert POLICY in done.stdout + done.stderr
    assert done.returncode and done.stdout.endswith("Press Enter to close.\n")


def test_without_a_console_windows_shows_a_box(monkeypatch):
    boxes = []
    user32 = SimpleNamespace(MessageBoxW=lambda _, text, *__: boxes.append(text))
    with monkeypatch.context() as patch:
        patch.setattr(ctypes, "windll", SimpleNamespace(user32=user32), raising=False)
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "stderr", None)
        assert starting.start("no_such_library") == 2
    assert "no_such_library" in boxes[0] and "Smart App Control" in boxes[0]


def test_a_formula_names_the_library():
    code = "from excel_addin.calls import call; sys.exit(call('FRACTION_CI', [3, 41]).reason)"
    assert POLICY in started("scipy.special", "desktop", first=code).stderr


def test_a_32_bit_python_is_refused():
    done = started("nothing", "desktop", "list", first="import numpy; sys.maxsize = 2**31 - 1")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("Nonparam needs a 64-bit Python")


def test_a_first_formula_loads_only_its_own_family():
    code = "from excel_addin import udfs; udfs.WILCOXON_P([1, 2], [3, 4]); sys.exit(' '.join(sys.modules))"
    loaded = started("nothing", "desktop", first=code).stderr.split()
    assert "nonparam_core.catalog.two_samples.rank_sum" in loaded
    assert not [name for name in loaded if name.startswith(("scipy", "nonparam_core.catalog.trends"))]
