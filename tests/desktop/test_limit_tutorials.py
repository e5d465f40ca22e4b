"""The tutorials on limits print what they show, and their buttons exist."""

import re
import shutil
from pathlib import Path

import pytest

from nonparam_core.catalog.chooser import paths

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("name", ["landfill", "floods", "reference-limits"])
def test_the_tutorial(nonparam, name):
    page = (DOCS / f"tutorial-{name}.md").read_text(encoding="utf-8")
    shutil.copy(DOCS / re.search(r"\((data/.*?)\)", page)[1], ".")
    line, shown = re.search(r"(?s)\$ nonparam (.*?)\n(.*?)```", page).groups()
    assert re.fullmatch(".*".join(map(re.escape, shown.strip().split("..."))), nonparam(line).out.strip(), re.DOTALL)
    _, *clicks = re.findall(r"\*\*(.*?)\*\*", " ".join(page.partition("\n2. ")[0].split()))
    assert (clicks, line.split()[1]) in [([reply.text for reply in path], path[-1].then) for path in paths()]
