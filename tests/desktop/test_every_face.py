"""One table through the command line, the app's document, a formula and Python."""

import csv
import io
import json

import numpy as np
import openpyxl
import pytest

import nonparam_core as npc
from desktop.cli import main
from desktop.document.state import State, compute
from desktop.files.reading import read_table
from desktop.reports.workbook import open_report
from excel_addin import udfs
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.requests.request import Request
from nonparam_core.requests.text.writing import as_text
from nonparam_core.tables.filters import Filter

CASES = {
    "mann-kendall": ("MANN_KENDALL_P", {"y": "Lead", "time": "Day"}),
    "pettitt": ("PETTITT_P", {"y": "Lead"}),
    "spearman": ("SPEARMAN_P", {"x": "Zinc", "y": "Lead"}),
    "wilcoxon": ("WILCOXON_P", {"x": "Lead", "y": "Zinc"}),
    "sign": ("SIGN_P", {"x": "Lead", "y": "Zinc"}),
    "kruskal": ("KRUSKAL_P", {"values": "Lead", "groups": "Depth"}),
}


def random_table(seed):
    generator = np.random.default_rng(seed)

    def cell():
        value, kind = round(float(generator.lognormal(1)), 1), generator.random()
        return None if kind < 0.06 else "n/a" if kind < 0.1 else f"<{generator.choice([1, 2])}" if kind < 0.3 else value

    return {
        "Well": generator.permutation(["North", " north", "m²", "m²", "m2", "m2"] * 4).tolist(),
        "Depth": generator.choice(["top", "Top ", "deep"], 24).tolist(),
        "Day": generator.permutation(24).astype(float).tolist(),
        "Lead": [cell() for _ in range(24)],
        "Zinc": [cell() for _ in range(24)],
    }


def saved(path, table):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([list(table), *zip(*table.values(), strict=True)])
    return str(path)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("name", CASES)
def test_every_face_gives_the_same_answers(name, seed, tmp_path, capsys):
    (function, columns), table, path = CASES[name], random_table(seed), tmp_path / "wells.csv"
    flags = [word for argument, column in columns.items() for word in (f"--{argument}", column)]
    assert main(["run", name, saved(path, table), *flags, "--by", "Well", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)["series"]
    request = Request(name, {argument: (column,) for argument, column in columns.items()}, by=("Well",))
    ranges = [[[heading], *([cell] for cell in table[heading])] for heading in ("Well", *columns.values())]
    faces = [
        [(one["labels"][0], one.get("pvalue"), one.get("adjusted_pvalue")) for one in printed],
        *(
            [(one.labels[0], one.pvalue, one.adjusted_pvalue) for one in outcomes.series]
            for outcomes in (
                compute(State(read_table(path, ReadOptions())), request),
                npc.for_each(name, table, by="Well", **columns),
            )
        ),
        [
            (label, *(None if isinstance(p, str) else p for p in both))
            for label, *both in udfs.NONPARAM_BY(function, *ranges)[1:]
        ],
    ]
    assert all(face == faces[0] for face in faces)
    assert len(faces[0]) == 3
    for label, pvalue, _ in (one for one in faces[0] if one[1]):
        rows = [at for at, well in enumerate(table["Well"]) if well.strip().lower() == label.lower()]
        own = {argument: [table[column][at] for at in rows] for argument, column in columns.items()}
        assert getattr(npc, name.replace("-", "_"))(**own).pvalue == pvalue


def test_empty_rows_count_as_time_in_a_file_as_in_a_formula(tmp_path, capsys):
    (tmp_path / "gaps.csv").write_text("Y,Z\n1,5\n2,3\n,\n4,4\n5,1\n,\n7,2\n")
    main(["run", "mann-kendall", str(tmp_path / "gaps.csv"), "--y", "Y", "--json"])
    answer = json.loads(capsys.readouterr().out)
    assert (
        answer["results"]["Slope"]
        == dict(udfs.MANN_KENDALL_TEST([[1], [2], [None], [4], [5], [None], [7]]))["Slope"]
        == 1
    )
    assert "2 empty rows" in answer["checks"][0]["text"]


def test_a_report_of_many_series_and_its_rerun(tmp_path, capsys):
    table = {
        "Well": ["A"] * 5 + ["B"] * 5,
        "Date": [40000 + 365.25 * at for at in range(5)] * 2,
        "Lead": [1, 2, 3, 4, 5, 9, 7, 5, 3, 1],
    }
    report, flags = tmp_path / "site.xlsx", ["--y", "Lead", "--time", "Date", "--dates", "Date", "--by", "Well"]
    main(["run", "mann-kendall", saved(tmp_path / "q1.csv", table), *flags, "--report", str(report), "--csv"])
    rows = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert [(row["Well"], float(row["Slope"]), row["Class"]) for row in rows] == [
        ("A", pytest.approx(1), "Increasing"),
        ("B", pytest.approx(-2), "Decreasing"),
    ]
    book = openpyxl.load_workbook(report)
    assert book.sheetnames[:4] == ["Summary", "1. Mann-Kendall trend test", "1. Table", "1. Charts"]
    assert book["1. Table"].auto_filter.ref == "A1:N3"
    assert [row[:2] for row in book["1. Table"].values] == [("Well", "n"), ("A", 5), ("B", 5)]
    assert ("B", "▼ Decreasing") in [row[:2] for row in book.worksheets[1].values]
    assert '=NONPARAM_BY("MANN_KENDALL_TEST",Data!B2:B11,Data!D2:D11,Data!C2:C11)' in [
        row[1] for row in book.worksheets[1].values
    ]
    assert open_report(report).requests[0].by == ("Well",)
    newer = {"Lead": table["Lead"][::-1], "Date": table["Date"], "Well": ["A"] * 5 + ["C"] * 5}
    assert main(["rerun", str(report), saved(tmp_path / "q2.csv", newer), "--json"]) == 0
    (answer,) = json.loads(capsys.readouterr().out)
    assert [(one["labels"], one["statistic"]) for one in answer["series"]] == [(["A"], 10), (["C"], -10)]
    assert [check["text"] for check in answer["checks"][:2]] == [
        "Not in the earlier data: C.",
        "Only in the earlier data: B.",
    ]


def test_a_warning_names_the_flags_that_mend_it(tmp_path, capsys):
    table = {"Site name": ["N"] * 4 + ["S"] * 4, "Year": [2001, 2002, 2003, 2004] * 2, "V": [4, 3, 2, 1, 6, 7, 8, 9]}
    main(["run", "mann-kendall", saved(tmp_path / "a.csv", table), "--y", "V", "--time", "Year"])
    assert capsys.readouterr().out.splitlines()[3].endswith("For each Site name: --by 'Site name'")


def test_a_workbook_in_the_reports_place_is_kept_unless_overwritten(tmp_path, capsys):
    other, words = (
        tmp_path / "out" / "other.xlsx",
        ["run", "tolerance-n", "--coverage", "0.9", "--confidence", "0.9", "--report"],
    )
    other.parent.mkdir()
    for more, count in ((["--overwrite"], 1), ([], 2)):
        openpyxl.Workbook().save(other)
        assert main([*words, str(other), *more]) == 0
        assert len(list(other.parent.iterdir())) == count
    assert "is kept as" in capsys.readouterr().err


def awkward_export(seed):
    """With marks and units in columns of their own, blanks of the laboratory, gaps, codes and an empty row."""
    generator, rows = np.random.default_rng(seed), []
    for at in range(36):
        value, kind = round(float(generator.lognormal(1)), 1) + 0.1, generator.random()
        value, unit = (round(value, 1), "ug/L") if generator.random() < 0.8 else (round(value / 1000, 4), "mg/L")
        result = None if kind < 0.15 else "n/a" if kind < 0.2 else -999 if kind < 0.25 else value
        rows.append(
            {
                "Well": str(generator.choice(["MW-1", "mw-1 ", "MW-2"])),
                "Sample type": "Trip blank" if generator.random() < 0.1 else "Normal",
                "Zone": str(generator.choice(["up", "down"])),
                "Date": None if generator.random() < 0.05 else f"{1990 + at}-{generator.integers(1, 13):02}-15",
                "Result": result,
                "Unit": unit,
                "Qualifier": "U" if kind < 0.08 or kind > 0.85 else None,
                "Reporting limit": 0.5 if unit == "ug/L" else 0.0005,
            }
        )
    rows.insert(int(generator.integers(1, 30)), dict.fromkeys(rows[0]))
    return {name: [row[name] for row in rows] for name in rows[0]}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("mann-kendall", {"y": "Result", "time": "Date"}),
        ("mann-kendall", {"y": "Result", "time": "Date", "where": "Zone=up"}),
        ("wilcoxon", {"x": "Result", "groups": "Zone"}),
        ("nondetect-summary", {"x": "Result"}),
    ],
)
def test_every_face_reads_an_awkward_export_alike(name, given, seed, tmp_path, capsys):
    table, path = awkward_export(seed), tmp_path / "export.csv"
    flags = [
        *(word for key, value in given.items() for word in (f"--{key}", value)),
        "--by",
        "Well",
        "--missing",
        "-999",
    ]
    assert main(["run", name, saved(path, table), *flags, "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert main(["run", name, str(path), *flags, "--csv"]) == 0
    rows = list(csv.reader(io.StringIO(capsys.readouterr().out)))

    in_python = npc.for_each(name, table, by="Well", missing=[-999], **given)
    columns = {key: (value,) for key, value in given.items() if key != "where"}
    request = Request(name, columns, filters=(Filter("Zone", "=", ("up",)),) if "where" in given else (), by=("Well",))
    opened = read_table(path, ReadOptions(missing=("-999",)))
    in_the_app = compute(State(opened), request)
    cells = [list(table), *map(list, zip(*table.values(), strict=True))]
    in_a_cell = udfs.NONPARAM_RUN(cells, as_text(request, opened))

    for face in (
        in_a_cell,
        *([list(row) for row in (next(iter(one)), *map(dict.values, one))] for one in (in_python, in_the_app)),
    ):
        assert [["" if v is None else v if isinstance(v, str) else f"{v:.15g}" for v in row] for row in face] == rows
    assert printed["ledger"] == in_python.ledger.counts() == in_the_app.ledger.counts()
    assert udfs.NONPARAM_RUN(cells, " ".join([name, *flags]), "ledger") == in_python.ledger.line
    assert printed["ledger"]["cells"] == 36 == printed["ledger"]["used"] + sum(printed["ledger"]["left_out"].values())
    for one in (one for one in printed["series"] if "samples" in one):
        assert one["ledger"]["used"] == sum(sample["n"] for sample in one["samples"] if sample["name"] != "Date")


def test_csv_gives_the_warnings_of_the_whole_table_on_standard_error(nonparam):
    text = "Site,Analyte,X\n" + "".join(
        f"{site},{what},{at}\n" for at, (site, what) in enumerate(zip("aaaabbbb", "pq" * 4, strict=True))
    )
    ran = nonparam("run describe data.csv --columns X --by Site --csv", text)
    assert "--by Site Analyte" in ran.err and ran.out.startswith("Site,")
    assert nonparam("run describe data.csv --columns X --by Site Analyte --csv").err == ""
