"""`nonparam nomogram`, and the examples in its manual."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from desktop.charts.nomograms import NOMOGRAMS, NomogramQuestion, drawing
from desktop.cli import main
from tests.desktop.charts.figures import assert_legible

MANUAL = (Path(__file__).parents[3] / "docs/nomograms.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"^\$ nonparam (.*)\n((?:[^$`].*\n)*)", MANUAL, re.MULTILINE)
OPENINGS = {".png": b"\x89PNG", ".svg": b"<?xml", ".pdf": b"%PDF", ".csv": b"n,m = 2,"}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("rain.csv").write_text("\n".join(["Rain", *map(str, range(1, 21))]))


def test_the_manual_has_an_example_and_the_modes_of_each_chart():
    assert {command.split()[1] for command, _ in EXAMPLES} == set(NOMOGRAMS)
    for name, nomogram in NOMOGRAMS.items():
        modes = f"`--{nomogram.selector} {'`, `'.join(nomogram.modes)}` " * (len(nomogram.modes) > 1)
        assert re.search(rf"^\| `{name}` \|.*\| {modes}\|$", MANUAL, re.MULTILINE)


@pytest.mark.parametrize(("command", "printed"), EXAMPLES)
def test_examples_in_the_manual(command, printed, capsys):
    assert main(shlex.split(command)) == 0
    said, path = capsys.readouterr().out, Path(command.split()[-1])
    assert printed and all(line in said for line in printed.splitlines())
    assert path.read_bytes().startswith(OPENINGS[path.suffix])


@pytest.mark.parametrize(("name", "millimetres"), [("fraction", [297, 210]), ("alignment", [210, 297])])
def test_a_pdf_is_a4_and_all_lines(name, millimetres):
    assert main(["nomogram", name, "--blank", "--out", "chart.PDF"]) == 0
    content = Path("chart.PDF").read_bytes()
    points = re.search(rb"/MediaBox \[ 0 0 (\S+) (\S+) \]", content).groups()
    assert [float(side) / 72 * 25.4 for side in points] == pytest.approx(millimetres)
    assert b"/Subtype /Image" not in content


@pytest.mark.parametrize("name", NOMOGRAMS)
def test_a_printed_page_is_legible(name):
    figure = Figure()
    drawing.draw_page(figure, NomogramQuestion(name, {}), a4=True)
    assert_legible(figure)


def test_a_table_with_approximations_opens_in_excel():
    assert main(shlex.split("nomogram critical --statistic friedman --out a.csv")) == 0
    text = Path("a.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeffm,n = 3,") and "\n3,18,37,64,103.5,≈ " in text


def test_json(capsys):
    assert main(shlex.split("nomogram tolerance --coverage 99% --cuts 1 --json --dark --out a.svg")) == 0
    said = json.loads(capsys.readouterr().out)
    assert said["results"]["Sample size"] == 299 and said["given"]["coverage"] == 0.99  # 0.99^299 < 0.05 < 0.99^298


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("tolerance --out a.jpg", "must end in .png, .svg or .pdf."),
        ("tolerance --out a.csv", "must end in .png, .svg or .pdf."),
        ("tolerance --out nowhere/a.svg", "there is no folder"),
        ("tolerance --coverage 95 --out a.png", "For 95% write 0.95"),
        ("tolerance --n many --out a.png", 'not "many"'),
        ("tolerance --n 9 --coverage .9 --confidence .9 --cuts 1 --out a.png", "Leave out the one"),
        ("tolerance --unknown n --n 9 --out a.png", 'no use for "n"'),
        ("tolerance --unknown cuts --n 9 --out a.png", "needs at least 59"),
        ("exceedance --risk 0.5 --out a.png", "below 0.5"),
        ("fraction --data rain.csv --columns Rain --out a.png", "Give a threshold"),
        ("fraction --data rain.csv --columns Rain --threshold 3 --n 9 --out a.png", "settles --n"),
        ("fraction --threshold 3 --out a.png", "both --data and --columns"),
        ("power --data rain.csv --columns Rain --out a.png", "two columns, not 1"),
        ("ruler --out a.png", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line_and_no_file(words, message, capsys):
    assert main(["nomogram", *words.split()]) == 2
    said = capsys.readouterr()
    assert message in said.err and said.err.count("\n") == 1 and not said.out
    assert [path.name for path in Path().iterdir()] == ["rain.csv"]


def test_the_list_of_nomograms_loads_nothing_heavy():
    code = "import sys, desktop.charts.command; print({'matplotlib', 'scipy', 'PySide6'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True, cwd=Path(__file__).parents[3]) == "set()\n"
