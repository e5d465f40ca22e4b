import shlex
from typing import NamedTuple

import pytest

from desktop.cli import main
from desktop.files.reading import read_table
from nonparam_core.cells.choices import ReadOptions


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as the content of a file."""

    def read_content(content, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, ReadOptions(**options))

    return read_content


@pytest.fixture
def nonparam(tmp_path, monkeypatch, capsys):
    """Runs a command line in an empty folder. With `data`, the file data.csv is written there first."""
    monkeypatch.chdir(tmp_path)

    def run(line, data=None):
        if data is not None:
            (tmp_path / "data.csv").write_text(data, encoding="utf-8")
        return Ran(main(shlex.split(line)), *capsys.readouterr())

    return run
