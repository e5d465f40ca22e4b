from functools import partial

import pytest
from PySide6.QtCore import QSettings

from excel_addin.excel import xlam
from tests.addin.commands import addin_command
from tests.addin.headless_calc import NEEDS, HeadlessCalc, copy_of, private_environment
from tests.addin.relay import Relay
from tests.addin.simulated_excel import read_modules
from tests.addin.xlwings_server import Server


@pytest.fixture(scope="session")
def server():
    running = Server()
    yield running
    running.close()


@pytest.fixture(scope="session")
def addin_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("built") / xlam.FILE_NAME
    path.write_bytes(xlam.build())
    return path


@pytest.fixture(scope="session")
def modules(addin_file):
    """The VBA, read back from the built file."""
    return read_modules(addin_file)


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The folder of a LibreOffice profile into which the command has installed the extension."""
    folder = tmp_path_factory.mktemp("installed")
    done = addin_command(private_environment(folder), "install", "--host", "calc")
    assert done.returncode == 0, f"{done.stderr} {NEEDS}"
    return folder


@pytest.fixture(scope="session")
def relay(tmp_path_factory):
    return Relay(tmp_path_factory.mktemp("relay"))


@pytest.fixture
def at_window(relay, qtbot, tmp_path, monkeypatch):
    """Gives someone at the window that a command of the spreadsheet opens."""
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr("desktop.ui.result.plot_view.PlotView.redraw", lambda _: None)
    yield partial(relay.attend, tmp_path, monkeypatch)
    relay.close_windows(qtbot)


@pytest.fixture(scope="session")
def running_calc(installed, relay, tmp_path_factory):
    folder = tmp_path_factory.mktemp("running")
    environment = copy_of(installed, folder) | {"QT_QPA_PLATFORM": "offscreen"}
    relay.stand_in_for_calc(folder)
    with HeadlessCalc(environment) as calc:
        yield calc


@pytest.fixture
def calc(running_calc):
    """Calc with a new, empty document."""
    running_calc.do("open")
    return running_calc


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr("desktop.charts.plots.available", lambda *_, **__: [])
