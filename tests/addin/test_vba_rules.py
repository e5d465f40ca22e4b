"""What Excel's compiler and loader would refuse, as far as that can be told without Excel."""

import json
import re
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pyvbaanalysis import (
    ConditionalCompilationEnvironment,
    ModuleInput,
    ModuleSymbolKind,
    analyze_office_file,
    analyze_project,
)

from excel_addin import archive
from excel_addin.entries import HELP_LIMIT, entries, fitted
from excel_addin.excel.server import library_names

# Read from the DLLs, which only xlwings' Windows wheel has. installer/check.py compares them again.
EXPORTS = json.loads((Path(__file__).parents[1] / "data" / "xlwings_exports.json").read_text())


@pytest.mark.parametrize(("win64", "only"), [(True, None), (False, ["NonparamServer"])])
def test_static_analysis_finds_nothing(addin_file, modules, win64, only):
    assert [name for name, text in modules.items() if "#If" in text] == ["NonparamServer"]
    office = ConditionalCompilationEnvironment({"VBA7": True, "Win64": win64, "Win32": True, "Mac": False})
    found = analyze_office_file(addin_file, only=only, conditional_compilation=office)
    assert "NonparamServer" in found
    assert [(name, one.message) for name, faults in found.items() for one in faults] == []


@pytest.mark.parametrize(
    ("parameters", "value", "fault"),
    [
        ("Optional a, b", "1", "required-param-after-optional"),
        ("scale", "1", "invalid-declaration-name"),
        ("k, K", "1", "duplicate-declaration"),
        ("", "nowhere", "undeclared-variable"),
        ("", f'"{"x" * 1024}"', "line-too-long"),
        ("", "1" + " _\n+ 1" * 25, "invalid-line-continuation"),
    ],
    ids=range(6),
)
def test_the_analysis_would_find_what_a_new_declaration_could_bring(parameters, value, fault):
    source = f"Option Explicit\nFunction F({parameters})\nF = {value}\nEnd Function\n"
    assert fault in [one.code for one in analyze_project([ModuleInput("M", ModuleSymbolKind.STANDARD, source)])["M"]]


def test_names_that_the_analysis_does_not_judge(modules):
    assert all("\nOption Explicit" in text for name, text in modules.items() if name != "Sheet1")
    for entry in entries():
        assert not re.fullmatch(r"[A-Z]{1,3}\d+|R\d*C\d*", entry.name), "Excel would take it for a cell"
        hidden = {entry.name.lower(), "packed", "nonparamcall", "reasonfor"}
        assert not hidden & {argument.name.lower() for argument in entry.arguments}


def test_only_the_functions_show_in_excel(modules):
    shown = [name for name, text in modules.items() if "Public " in text and "Option Private Module" not in text]
    assert shown == ["NonparamFunctions"]


def test_the_declarations_are_those_of_xlwings_and_its_dlls(modules):
    declared = re.findall(r'Declare PtrSafe Function (\w+) Lib "(xlwings.*?)"(.*)\r', modules["NonparamServer"])
    assert sorted(library for _, library, _ in declared) == library_names()
    stock = metadata.distribution("xlwings").locate_file("xlwings/xlwings_custom_addin.bas").read_text("latin-1")
    for name, library, parameters in declared:
        assert f'Declare PtrSafe Function {name} Lib "{library}"{parameters}\n' in stock
        assert name in EXPORTS[library]


def test_no_workbook_has_a_say_in_what_is_started(modules):
    assert not re.search(r"Workbook|Sheet|Range|Environ|CurDir|Application", modules["NonparamServer"])


def test_the_package_is_an_add_in_with_a_ribbon(addin_file, modules):
    parts = archive.unpack(addin_file.read_bytes())
    trees = {name: ElementTree.fromstring(part) for name, part in parts.items() if name.endswith((".xml", ".rels"))}
    assert b"application/vnd.ms-excel.addin.macroEnabled.main+xml" in parts["[Content_Types].xml"]
    targets = {link.get("Type").rpartition("/")[2]: link.get("Target") for link in trees["_rels/.rels"]}
    assert set(targets.values()) <= set(parts)
    buttons = trees[targets["extensibility"]].findall(".//{*}button")
    labels = ["Analyse", "Edit", "Refresh", "Nomograms", "Function reference", "Check installation"]
    assert [button.get("label") for button in buttons] == labels
    assert all(f"Sub {button.get('onAction')}(control" in modules["NonparamRibbon"] for button in buttons)


def test_long_help_is_cut_at_a_sentence():
    assert fitted("One. " + "x" * 300) == "One."
    assert len(fitted("x" * 300)) == HELP_LIMIT
