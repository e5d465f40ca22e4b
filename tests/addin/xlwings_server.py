"""xlwings' real COM server class without Windows. It changes global state, so it runs in a process of its own."""

import ctypes
import datetime
import io
import pickle
import subprocess
import sys
import traceback
from types import SimpleNamespace
from unittest.mock import MagicMock

OMITTED = -2147352572


def error_cell(number):
    """How COM hands over Excel's error of that number."""
    return -2146828288 + number


class Server:
    def __init__(self):
        self._process = subprocess.Popen([sys.executable, __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def _ask(self, *request):
        pickle.dump(request, self._process.stdin)
        self._process.stdin.flush()
        reply, failure = pickle.load(self._process.stdout)
        assert not failure, failure
        return reply

    def call(self, name, *values, module="excel_addin.udfs"):
        return self._ask("call", module, name, values)

    def use_window(self, command):
        """What the server is to start in the place of Nonparam's window."""
        self._ask("window", command)

    def stock_wrappers(self):
        """The VBA that the stock add-in's "Import Functions" would write."""
        return self._ask("wrappers")

    def close(self):
        self._process.communicate()


def _load():
    import scipy.special  # noqa: F401  (before ctypes is tampered with)

    from excel_addin.excel.serve import import_xlwings

    xlwings = import_xlwings()

    for name in ("api", "con", "event", "gui", "process", "timezone", "com", "com.client", "com.server"):
        sys.modules[f"win32{name}"] = MagicMock()
    for name in ("dispatcher", "policy", "util"):
        sys.modules[f"win32com.server.{name}"] = MagicMock()
    sys.modules["win32com"].server.util.unwrap.side_effect = ValueError
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(sys.modules["win32com.client"], name, type(name, (), {}))
    sys.modules["pythoncom"] = MagicMock(__file__="pythoncom.dll")
    sys.modules["pywintypes"] = MagicMock(TimeType=datetime.datetime, com_error=type("com_error", (Exception,), {}))
    sys.modules["pandas"] = None  # only to start sooner
    ctypes.windll = ctypes.oledll = ctypes.PyDLL = MagicMock()

    from xlwings import _xlwindows, com_server, udfs

    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.engines.active = xlwings.engines["excel"]
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret
    return com_server.XLPython(), udfs


def _as_com_returns(value):
    if isinstance(value, list | tuple):
        return [_as_com_returns(item) for item in value]
    assert isinstance(value, str) or type(value) is float, f"COM would garble {value!r}"
    return str(value) if isinstance(value, str) else value


def _reply(server, udfs, action, *arguments):
    if action == "call":
        return _as_com_returns(server.CallUDF(*arguments))
    if action == "window":
        udfs.get_udf_module("excel_addin.excel.results", None).python_command = lambda _: arguments[0]
        return None
    text, module = io.StringIO(), udfs.get_udf_module("excel_addin.udfs", None)
    udfs.generate_vba_wrapper("excel_addin.udfs", module, text, SimpleNamespace(Name="Book.xlsm"))
    return text.getvalue()


def _serve():
    server, udfs = _load()
    while sys.stdin.buffer.peek(1):
        try:
            outcome = _reply(server, udfs, *pickle.load(sys.stdin.buffer)), None
        except Exception:
            outcome = None, traceback.format_exc()
        pickle.dump(outcome, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
