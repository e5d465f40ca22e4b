"""`nonparam addin`: install, remove, check or build the spreadsheet add-ins."""

import argparse
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from excel_addin import libraries
from excel_addin.findings import Finding, Verdict
from nonparam_core.errors import InputError, NonparamError

_NO_EXCEL = "Excel for Windows is not on this computer. The same functions work in LibreOffice Calc."
_NO_CALC = "LibreOffice was not found: install it (it is free), then run this command again."


@dataclass(frozen=True)
class Host:
    title: str
    install: Callable[[], str]
    remove: Callable[[], str]
    examine: Callable[[], Iterator[Finding]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True, metavar="install|remove|doctor|build")
    for name, summary in (
        ("install", "add the functions to Excel and LibreOffice Calc"),
        ("remove", "take the functions out again"),
        ("doctor", "check the installation, and say what to do about each fault"),
    ):
        action = actions.add_parser(name, help=summary, description=summary)
        action.add_argument("--host", choices=("excel", "calc"), help="only this program (default: each one found)")
    # excel_addin.starting does the waiting, as it must also when this module cannot be loaded.
    actions.choices["doctor"].add_argument("--wait", action="store_true", help="wait for Enter at the end")
    build = actions.add_parser("build", help="write both add-ins, the example workbooks and the templates")
    build.add_argument("--out", type=Path, default=Path(), metavar="DIR", help="the folder (default: this one)")


def run(arguments: argparse.Namespace) -> int:
    try:
        if arguments.action == "build":
            return _build(arguments.out)
        if arguments.action == "doctor":
            return _doctor(arguments.host)
        return _change(arguments.action, arguments.host)
    except OSError as error:
        raise InputError(f"{error.filename or 'A file'} cannot be written: {error.strerror or error}.") from None


def main() -> int:
    parser = argparse.ArgumentParser(prog="nonparam addin")
    add_arguments(parser)
    try:
        return run(parser.parse_args())
    except NonparamError as error:
        print(error, file=sys.stderr)
        return 2


def _hosts(wanted: str | None, action: str) -> list[Host]:
    """The programs to work on. Excel for Windows counts when asked for by name, as it may be installed later."""
    from excel_addin.calc import doctor as calc_doctor
    from excel_addin.calc import setup as calc_setup
    from excel_addin.excel import doctor as excel_doctor
    from excel_addin.excel import setup as excel_setup
    from excel_addin.excel import windows

    hosts = []
    if wanted != "calc":
        found = excel_setup.excel_program() is not None
        if windows.on_windows() and (found or wanted or excel_setup.addin_path().exists()):
            hosts.append(Host("Excel", excel_setup.install, excel_setup.remove, excel_doctor.examine))
        elif wanted:
            raise InputError(f'{_NO_EXCEL} Run "nonparam addin {action} --host calc".')
    if wanted != "excel" and calc_setup.extension_manager():
        hosts.append(Host("LibreOffice Calc", calc_setup.install, calc_setup.remove, calc_doctor.examine))
    if not hosts:
        raise InputError(_NO_CALC if wanted else f"{_NO_EXCEL} {_NO_CALC}")
    if wanted != "calc" and not found:
        print(_NO_EXCEL)
    return hosts


def _change(action: str, wanted: str | None) -> int:
    """A failure in one program does not keep the other from getting its turn."""
    status = 0
    for host in _hosts(wanted, action):
        try:
            print(host.install() if action == "install" else host.remove())
        except NonparamError as error:
            print(error, file=sys.stderr)
            status = 2
    return status


def _report(title: str, findings: Iterator[Finding]) -> int:
    print(title, flush=True)
    problems = 0
    for finding in findings:
        print(finding, flush=True)
        problems += finding.verdict is Verdict.PROBLEM
    return problems


def _doctor(wanted: str | None) -> int:
    problems = _report("Nonparam itself", libraries.examine())
    problems += sum(_report(host.title, host.examine()) for host in _hosts(wanted, "doctor"))
    print(f"Problems found: {problems}." if problems else "No problem was found.")
    return 1 if problems else 0


def _build(folder: Path) -> int:
    from excel_addin import examples, template
    from excel_addin.calc import oxt
    from excel_addin.excel import xlam

    folder.mkdir(parents=True, exist_ok=True)
    add_ins = {xlam.FILE_NAME: xlam.build(), oxt.FILE_NAME: oxt.build()}
    for name, content in (add_ins | examples.workbooks() | template.workbooks()).items():
        (folder / name).write_bytes(content)
        print(folder / name)
    return 0
