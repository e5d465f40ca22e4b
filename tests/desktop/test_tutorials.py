"""The tutorials print what they show, and their buttons exist."""

import re
import shutil
from pathlib import Path

import pytest

from nonparam_core.catalog.chooser import paths

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("path", sorted(DOCS.glob("tutorial-*.md")), ids=lambda path: path.stem)
def test_the_tutorial(nonparam, path):
    page = path.read_text(encoding="utf-8")
    for name in re.findall(r"\((data/.*?)\)", page):
        shutil.copy(DOCS / name, ".")
    examples = re.findall(r"(?s)\n1\. (.*?)\n2\. .*?\$ nonparam (.*?)\n(.*?)```", page)
    assert examples
    for first_step, line, shown in examples:
        pattern = ".*".join(map(re.escape, shown.strip().split("...")))
        assert re.fullmatch(pattern, nonparam(line).out.strip(), re.DOTALL)
        _, *clicks = re.findall(r"\*\*(.*?)\*\*", " ".join(first_step.split()))
        assert (clicks, line.split()[1]) in [([reply.text for reply in way], way[-1].then) for way in paths()]


def test_the_readmes_job_is_the_tutorials():
    line = re.search(r"nonparam run .*", (DOCS / "tutorial-trends.md").read_text(encoding="utf-8"))[0]
    assert line.replace("invented", "docs/data/invented") in (DOCS.parent / "README.md").read_text(encoding="utf-8")
