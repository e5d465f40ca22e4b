"""The manual is true: its examples run, its links lead somewhere, and what is generated is current."""

import doctest
import re
from pathlib import Path

import pytest

import nonparam_core as npc
from excel_addin import udfs
from nonparam_core.catalog import FUNCTIONS
from nonparam_core.catalog.examples.ranks import FIRE_ALARMS, PIGEONS
from scripts import generate
from scripts.generated.exports import twin

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_what_is_generated_is_current():
    for name, content in generate.files(text(generate.RECORD)).items():
        assert text(name) == content, "Run python -m scripts.generate"


def test_the_python_page():
    failed, tried = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, encoding="utf-8")
    assert tried and not failed


def test_every_function_has_a_python_twin_and_a_method():
    methods = "".join(text(page) for page in PAGES if page.name.startswith("methods"))
    for name in FUNCTIONS:
        assert twin(name) in npc.__all__
        assert name.endswith("_TEST") or f"`{name}`" in methods


def test_the_formulas_of_the_readme():
    columns = [PIGEONS.columns["Diet I"], PIGEONS.columns["Diet III"], (), *FIRE_ALARMS.columns.values()]
    ranges = {
        f"{letter}:{letter}": [[value] for value in column] for letter, column in zip("ABCDE", columns, strict=True)
    }
    found = re.findall(r"\| `=(\w+)\((.+?)\)` \| ([\d.]+) \|", text("README.md"))
    assert len(found) == 3
    for name, arguments, shown in found:
        values = [ranges.get(argument) or float(argument) for argument in arguments.split(",")]
        assert round(getattr(udfs, name)(*values), 4) == float(shown)


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), anchor
    assert page.name == "README.md" or f"docs/{page.name}" in text("README.md")
