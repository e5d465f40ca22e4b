"""One rule for every file that Nonparam writes, and text that stays text."""

import csv
import io
import subprocess
import sys

import pytest
from PIL import Image

from desktop.cli import main
from desktop.files.guarding import guarded
from desktop.files.saving import save
from desktop.files.seals import is_untouched, sealed

RUN = ["run", "wilcoxon", "data.csv", "--x", "A", "--y", "B"]
OUTPUTS = [
    *([*RUN, "--figure", f"out{suffix}"] for suffix in (".png", ".svg", ".pdf")),
    *([*RUN, "--report", f"out{suffix}"] for suffix in (".pdf", ".docx")),
    ["nomogram", "tolerance", "--out", "out.svg"],
]


@pytest.fixture
def folder(tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("desktop.charts.plots.draw", lambda *_, **__: "")
    monkeypatch.setattr("desktop.charts.nomograms.drawing.draw_page", lambda *_, **__: None)
    (tmp_path / "data.csv").write_text("A,B\n1,4\n2,5\n3,7\n")
    return tmp_path


@pytest.mark.parametrize("command", OUTPUTS, ids=lambda command: " ".join(command[-2:]))
def test_only_untouched_output_is_replaced_without_a_copy(folder, command, capsys):
    path = folder / command[-1]
    path.write_text("A thesis")
    main(command)
    (kept,) = folder.glob("out (replaced*")
    assert kept.read_text() == "A thesis"
    assert kept.name in capsys.readouterr().err
    assert is_untouched(path)
    main(command)
    assert list(folder.glob("out (replaced*")) == [kept]
    path.write_text("Another thesis")
    main([*command, "--overwrite"])
    assert list(folder.glob("out (replaced*")) == [kept]


@pytest.mark.parametrize("suffix", ["png", "pdf"])
def test_any_change_breaks_the_seal(tmp_path, suffix):
    Image.new("RGB", (9, 9)).save(made := io.BytesIO(), suffix)
    content, path = sealed(made.getvalue()), tmp_path / f"picture.{suffix}"
    for version, is_ours in ((content, True), (content + b"\n", False), (content[:20] + b"x" + content[21:], False)):
        path.write_bytes(version)
        assert is_untouched(path) == is_ours
    if suffix == "png":
        Image.open(io.BytesIO(content)).verify()


def test_what_is_saved_meanwhile_by_someone_else_is_kept(tmp_path):
    path, theirs = tmp_path / "figure.svg", sealed(b"<?xml theirs")
    assert save(path, lambda file: (path.write_bytes(theirs), file.write(b"ours"))).read_bytes() == theirs


def test_the_draft_of_a_crash_is_cleared_away_but_not_one_in_use(tmp_path):
    crash = "import os, pathlib, sys; from desktop.files.saving import save; "
    crash += "save(pathlib.Path(sys.argv[1]), lambda file: os._exit(1))"
    subprocess.run([sys.executable, "-c", crash, tmp_path / "a.svg"], check=False)
    assert len(list(tmp_path.iterdir())) == 1
    save(tmp_path / "b.svg", lambda _: save(tmp_path / "c.svg", lambda _: None))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["b.svg", "c.svg"]


@pytest.mark.parametrize("text", ["=2+3", " =A1", "+A1", "-2+3", "-1/2", "@SUM(A1)", "-(1)", "+ve", "-2 x|'a'!A0"])
def test_what_could_compute_is_guarded(text):
    assert guarded(text) == f"'{text}"


@pytest.mark.parametrize(
    "text", ["+/+", "-/-", "+/- male", "+/fl", "++", "-", "=", "-5", "+3.2e-5", "-1,5", "-5%", "-20 °C", "<1", "a=b"]
)
def test_what_cannot_compute_stays_as_typed(text):
    assert guarded(text) == text


def test_labels_are_guarded_in_csv_and_not_in_json(folder, capsys):
    rows = "".join(f"{label},{value}\n" for label in ("=2+3", "+/+") for value in range(8))
    (folder / "data.csv").write_text(f"Line,Size\n{rows}")
    command = ["run", "quantile", "data.csv", "--x", "Size", "--by", "Line"]
    main([*command, "--csv"])
    assert [row[0] for row in csv.reader(io.StringIO(capsys.readouterr().out))] == ["Line", "'=2+3", "+/+"]
    main([*command, "--json"])
    assert "'=2+3" not in capsys.readouterr().out
