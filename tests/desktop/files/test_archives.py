"""Tables inside a .zip or a .gz."""

import gzip
import io
import struct
import tarfile
import zipfile

import pytest

from desktop.files.formats import archives
from desktop.files.reading import SUFFIXES, list_tables, read_table
from nonparam_core.cells.choices import AmbiguousFile, ReadOptions
from nonparam_core.errors import InputError, TooLargeError
from tests.desktop.files.support import all_notes, save_book, values

NORTH, SOUTH = b"Well;Zinc\nA;1,5\nB;2,5\nC;4\n", b"Well,Zinc\nA,7\nB,9\nC,8\n"
CLUTTER = {
    "__MACOSX/data/._north.csv": b"\0\5",
    "data/": b"",
    "README.txt": b"1,2",
    ".DS_Store": b"",
    "map.pdf": b"%PDF",
}


def zipped(members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.fixture
def book(tmp_path):
    sheets = {"East": [["Zinc"], [1], [2], [6]], "West": [["Zinc"], [30], [10], [20]]}
    return save_book(tmp_path / "book.xlsx", **sheets).read_bytes()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("wells.zip", zipped({**CLUTTER, "data/north.csv": NORTH})),
        ("wells.zip", zipped({"north": NORTH}, zipfile.ZIP_STORED)),
        ("north.csv.gz", gzip.compress(NORTH)),
        ("download", gzip.compress(NORTH[:16]) + gzip.compress(NORTH[16:])),
    ],
    ids=["zip", "no suffix", "gz", "joined gz"],
)
def test_the_one_table_is_read(read, name, content):
    table = read(content, name)
    assert (values(table)["Zinc"], table.source, table.sheet) == ([1.5, 2.5, 4], name, "")


def test_a_workbook_inside_keeps_its_sheets(read, book):
    for name, content in (("a.zip", zipped({"book.xlsx": book})), ("book.xlsx.gz", gzip.compress(book))):
        assert values(read(content, name))["Zinc"] == [1, 2, 6]
        west = read(content, name, sheet="West")
        assert (values(west)["Zinc"], west.read_as.sheet) == ([30, 10, 20], "West")
        assert "book.xlsx was unpacked" in all_notes(west)


def test_several_files_are_a_choice(tmp_path, book):
    members = {"2024/north.csv": NORTH, "south.csv": SOUTH, "book.xlsx": book, "empty.txt": b""}
    (path := tmp_path / "wells.zip").write_bytes(zipped(members))
    with pytest.raises(AmbiguousFile, match="several files") as asked:
        read_table(path)
    assert (asked.value.field, [choice.value for choice in asked.value.choices]) == ("sheet", list(members))
    firsts = {"2024/north.csv": 1.5, "south.csv": 7, "book.xlsx/East": 1, "book.xlsx/West": 30}
    assert [found.sheet for found in list_tables(path)] == list(firsts)
    for sheet, first in (firsts | {"North.csv": 1.5, "2": 7, "book.xlsx": 1}).items():
        table = read_table(path, ReadOptions(sheet=sheet))
        assert values(table)["Zinc"][0] == values(read_table(path, table.read_as))["Zinc"][0] == first
    with pytest.raises(InputError, match=r'no file "west\.csv"'):
        read_table(path, ReadOptions(sheet="west.csv"))


def test_the_command_line_names_the_flag(nonparam, tmp_path):
    (tmp_path / "wells.zip").write_bytes(zipped({"north.csv": NORTH, "south.csv": SOUTH}))
    assert "--sheet south.csv" in nonparam("columns wells.zip").err
    assert "7 | 9 | 8" in nonparam("columns wells.zip --sheet south.csv").out


def with_field(archive, offset, layout, value):
    """With a field changed in the directory's entry of the first member."""
    changed = bytearray(archive)
    struct.pack_into(layout, changed, archive.index(b"PK\x01\x02") + offset, value)
    return bytes(changed)


def test_unpacking_stops_at_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 5_000_000)
    large = b"1\n" * 10_000_000
    for name, content in (("a.gz", gzip.compress(large, 1)), ("a.zip", zipped({"a.csv": large}))):
        (path := tmp_path / name).write_bytes(content)
        with pytest.raises(TooLargeError, match="larger than the 5 MB"):
            read_table(path, progress=lambda done: done < 0.025 or pytest.fail("It unpacked over half."))


def tarred():
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"))
    return file.getvalue()


FAULTS = {
    "false size": (with_field(zipped({"a.csv": SOUTH * 1000}), 24, "<I", len(SOUTH)), "damaged"),
    "cut zip": (zipped({"a.csv": SOUTH})[:-30], "damaged"),
    "cut gz": (gzip.compress(SOUTH)[:-10], "damaged"),
    "password": (with_field(zipped({"a.csv": SOUTH}), 8, "<H", 1), "password"),
    "bzip2": (zipped({"a.csv": SOUTH}, zipfile.ZIP_BZIP2), "Unpack it first"),
    "empty": (zipped({}), "holds no workbook"),
    "no table": (zipped({"readme.txt": b"x", "a.png": b"", "b.png": b""}), "holds no workbook"),
    "zip in zip": (zipped({"a.zip": zipped({"a.csv": SOUTH})}), "archive inside another"),
    "gz in gz": (gzip.compress(gzip.compress(SOUTH)), "archive inside another"),
    "tar": (tarred(), "tar archive"),
    "prism": (zipped({"document.json": b"{}", "data/tables/1/data.csv": b"1,2"}), "save a copy as .pzfx"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_what_cannot_be_unpacked_says_why(read, fault):
    with pytest.raises(InputError, match=FAULTS[fault][1]):
        read(FAULTS[fault][0], "data.zip")


def test_the_file_dialog_offers_them():
    assert {".zip", ".gz", ".pzfx"} <= set(SUFFIXES)
