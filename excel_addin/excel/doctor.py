"""Checks the known ways in which an xlwings add-in fails."""

import base64
import hashlib
import importlib
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

import excel_addin
from excel_addin import archive
from excel_addin.excel import server, setup, windows, xlam
from excel_addin.findings import REINSTALL, Finding, fine, note, problem, run_checks
from excel_addin.incoming import RANGE_TAG

_USE_THE_APP = "The Nonparam app and LibreOffice Calc work without it."
_BARRED = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "starting other programs",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "calling Windows from a macro",
}
_RULES = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_SLOW_SECONDS = 0.25


def _edition() -> Finding:
    program = setup.excel_program()
    if program is None:
        return problem("Excel for Windows was not found.", f"Install Excel 2010 or later. {_USE_THE_APP}")
    if "windowsapps" in program.lower():
        advice = f"Install Excel from office.com instead. {_USE_THE_APP}"
        return problem("This Excel comes from the Microsoft Store, and cannot reach Nonparam's Python.", advice)
    return fine(f"Excel is at {program}.")


def _add_in_file() -> Finding:
    path = setup.addin_path()
    if not path.exists():
        return problem(f"The add-in is not installed for this user: there is no {path}.", REINSTALL)
    if not zipfile.is_zipfile(path) or archive.unpack(path.read_bytes()) != xlam.parts():
        return problem("The add-in belongs to another version of Nonparam, or is damaged.", REINSTALL)
    if Path(f"{path}:Zone.Identifier").exists():
        return problem("Windows marks the add-in as downloaded, so Excel blocks it.", REINSTALL)
    return fine(f"The add-in is in {path.parent}, and matches this version of Nonparam.")


def _second_copy() -> Finding:
    for name, value in setup.office_values(r"Excel\Options").items():
        if name.startswith("open") and xlam.FILE_NAME.lower() in str(value).lower():
            return problem(f"Excel also loads {value}.", "Untick it under File > Options > Add-ins > Excel Add-ins.")
    return fine("Excel's list of add-ins holds no second copy.")


def _disabled_items() -> Finding:
    items = (
        value for value in setup.office_values(r"Excel\Resiliency\DisabledItems").values() if isinstance(value, bytes)
    )
    if any(xlam.FILE_NAME.lower().encode("utf-16-le") in item.lower() for item in items):
        return problem("Excel has disabled the add-in.", "Enable it under File > Options > Add-ins > Disabled Items.")
    return fine("Excel has not disabled the add-in.")


def _macro_policy() -> Finding:
    security = setup.office_values(r"Excel\Security")
    vba_off = any(setup.office_values("Common", hive).get("vbaoff") for hive in (windows.USER, windows.MACHINE))
    distrusted = (
        setup.office_values(r"Excel\Security\Trusted Locations").get("alllocationsdisabled")
        or setup.office_values(r"Common\Security\Trusted Locations").get("allow user locations") == 0
    )
    for blocked, text in (
        (vba_off, "VBA is switched off in Office."),
        (security.get("disablealladdins"), "All add-ins are switched off in Excel."),
        (security.get("requireaddinsig"), "Excel accepts only signed add-ins, and Nonparam's is not signed."),
        (distrusted and security.get("vbawarnings") in (3, 4), "Excel runs no unsigned macros from your folders."),
    ):
        if blocked:
            return problem(text, f"Change that in File > Options > Trust Center, or ask your IT. {_USE_THE_APP}")
    if distrusted and security.get("vbawarnings") != 1:
        return note("Excel does not trust its start-up folder.", "Choose Enable Macros when Excel asks about Nonparam.")
    return fine("Excel's macro settings allow the add-in.")


def _defender_rules() -> Finding:
    states = [
        rule
        for root in ("Software", r"Software\Policies")
        for rule in windows.read_values(windows.MACHINE, rf"{root}\{_RULES}").items()
    ]
    # Intune keeps all rules in one text, as "rule=state|rule=state".
    managed = windows.read_values(windows.MACHINE, r"Software\Policies\Microsoft\Windows Defender\Policy Manager")
    states += [rule.partition("=")[::2] for rule in str(managed.get("asrrules")).lower().split("|")]
    if barring := sorted({rule for rule, state in states if rule in _BARRED and str(state) in ("1", "6")}):
        text = f"Microsoft Defender bars Office from {' and from '.join(_BARRED[rule] for rule in barring)}."
        files = f"{setup.addin_path()} and {server.settings()['Python']}"
        return problem(text, f"Only your IT can allow {files} under rule {' and '.join(barring)}. {_USE_THE_APP}")
    return fine("No Defender rule that this user can see is in the add-in's way.")


def _breaking_away() -> Finding:
    """xlwings starts Python outside Excel's job object. Started from the ribbon, doctor is in that job too."""
    try:
        subprocess.run(
            [sys.executable, "-S", "-c", ""], creationflags=getattr(subprocess, "CREATE_BREAKAWAY_FROM_JOB", 0)
        )
    except PermissionError:
        text = "The program that started this one, such as a sandbox or a launcher, forbids the way Python is started."
        return problem(text, f"Start Excel from the Start menu, or ask your IT. {_USE_THE_APP}")
    return fine("Python may be started as a process of its own.")


def _elevation() -> Finding:
    layers = windows.read_values(windows.USER, r"Software\Microsoft\Windows NT\CurrentVersion\AppCompatFlags\Layers")
    for program in (setup.excel_program() or "", server.settings()["Python"]):
        if "RUNASADMIN" in layers.get(program.lower(), ""):
            return problem(f"{program} always runs as administrator.", "Untick that under Properties > Compatibility.")
    if windows.is_elevated():
        return note("This check runs as administrator.", "Run it, and Excel, as the user who will use the functions.")
    return fine("Neither Excel nor Python is set to run as administrator.")


def _paths() -> Finding:
    wanted = server.settings()
    stored = windows.read_values(windows.USER, setup.SETTINGS_KEY)
    if any(stored.get(name.lower()) != path for name, path in wanted.items()):
        return problem(f"The add-in starts {stored.get('python', 'nothing')}, not this copy of Nonparam.", REINSTALL)
    if not windows.fits_code_page(wanted["Python"]):
        advice = "Install Nonparam in a folder with a plain name, such as C:\\Nonparam."
        return problem("Excel cannot pass on some of the characters in the name of Nonparam's folder.", advice)
    return fine(f"The add-in starts {wanted['Python']}.")


def _recorded_digests() -> dict[str, str]:
    rows = (line.split(",") for line in (metadata.distribution("xlwings").read_text("RECORD") or "").splitlines())
    return {row[0].rpartition("/")[2]: row[1].removeprefix("sha256=") for row in rows if len(row) > 1}


def _libraries() -> Finding:
    recorded = _recorded_digests()
    advice = "Restore it from the virus scanner's quarantine, or install Nonparam itself again."
    for name in server.library_names():
        path = Path(server.settings()["Libraries"], name)
        if not path.exists():
            return problem(f"{path} is missing.", advice)
        digest = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest()).decode().rstrip("=")
        if digest != recorded.get(name):
            return problem(f"{path} is not the file that xlwings shipped.", advice)
    return fine("Both of xlwings' DLLs are present and unchanged.")


def _start_up() -> Finding:
    """The server's own imports, in a console, where their errors can be read."""
    start = f"from {server.SERVER_MODULE} import import_xlwings; import_xlwings().serve"
    code = f"{start}; import excel_addin.udfs; print(ascii(excel_addin.__file__))"
    # A file, not a pipe: a service that COM starts on the way may inherit it, and keep it open.
    with tempfile.TemporaryFile() as said:
        done = subprocess.run([server.settings()["Console"], "-I", "-c", code], stdout=said, stderr=said, timeout=300)
        said.seek(0)
        last_line = said.read().decode(errors="replace").strip().rpartition("\n")[2]
    if done.returncode:
        return problem(f"Nonparam's Python stops at start-up: {last_line}", "Install Nonparam itself again.")
    if last_line.lower() != ascii(excel_addin.__file__).lower():
        advice = "Give Nonparam a Python environment of its own."
        return problem(f"Another package hides Nonparam's: {last_line}.", advice)
    return fine(f"Nonparam's Python starts, and finds its functions in {Path(excel_addin.__file__).parent}.")


def _com_cache() -> Finding:
    for cache in Path(tempfile.gettempdir(), "gen_py").glob("*/00020813-*"):
        if cache.is_dir() and not (cache / "__init__.py").exists():
            return note(f"pywin32's cache of Excel's types, {cache}, is damaged.", "Delete that folder.")
    return fine("pywin32's cache of Excel's types is sound or absent.")


def _running_servers() -> Finding:
    query = "SELECT CommandLine FROM Win32_Process WHERE Name = 'pythonw.exe' OR Name = 'excel.exe'"
    try:
        processes = importlib.import_module("win32com.client").GetObject("winmgmts:").ExecQuery(query)
        lines = [str(process.CommandLine).lower() for process in processes]
    except Exception:  # pywin32's own errors; many offices close this service to users
        return note("The running servers could not be counted.")
    servers = len({line.partition(server.SERVER_MODULE)[2] for line in lines} - {""})
    if servers > sum("excel.exe" in line for line in lines):
        return note(f"{servers} Nonparam servers are running.", "If Excel is slow, close it and end pythonw.exe.")
    return fine("There is at most one server for each running Excel.")


def _live_call() -> Finding:
    x, y = ((RANGE_TAG, tuple((cell,) for cell in cells), 5, 1, 1, 1) for cells in ((1, 2, 3, 4, 5), (2, 1, 4, 3, 5)))
    try:
        connection = server.Connection()
    except server.ServerError as error:
        advice = f"Mend the problems above first; else ask your IT to allow {server.settings()['Python']}."
        return problem(f"The server does not start: {' '.join(str(error).split())}", advice)
    connection.call("KENDALL_TAU", x, y)
    started = time.perf_counter()
    tau = connection.call("KENDALL_TAU", x, y)
    seconds = time.perf_counter() - started
    if not isinstance(tau, float) or abs(tau - 0.6) > 1e-12:
        return problem(f"KENDALL_TAU gave {tau} where 0.6 is right.", REINSTALL)
    text = f"KENDALL_TAU gave 0.6 through xlwings' DLL and COM server, in {seconds * 1000:.0f} ms."
    return note(text, "That is slow: see what else keeps the computer busy.") if seconds > _SLOW_SECONDS else fine(text)


_IN_EXCEL = (_edition, _add_in_file, _second_copy, _disabled_items, _macro_policy, _defender_rules, _elevation, _paths)
_IN_PYTHON = (_breaking_away, _libraries, _start_up, _com_cache, _running_servers, _live_call)


def examine() -> Iterator[Finding]:
    return run_checks((*_IN_EXCEL, *_IN_PYTHON))
