"""Look-alikes of what instruments, laboratories and statistics offices export. All numbers are made up."""

import pytest

from desktop.files.reading import list_tables, read_table
from nonparam_core.cells.choices import ReadOptions
from tests.desktop.files.support import DATA, all_notes, values

EXPORTS = {
    "weather_prose.txt": {
        "YYYYMMDD": ["2001-01-01", "2001-01-02", "2001-01-03"],
        "RD": [11, 0, 42],
        "SX": [0, 0, None],
    },
    "gauge.rdb": {"site_no": ["01234567"] * 3, "peak_va": [3100, 870, 12400], "gage_ht": [10.5, None, 17.25]},
    "flow_meter.TXT": {"Füllstand [m]": [0.032, 0.038, 1.04], "Durchfluss [l/s]": [1.5, "#-1", 2.125]},
    "sonde.csv": {"Date (MM/DD/YYYY)": ["2020-03-04"] * 3, "ODO mg/L": [9.25, 8.5, 8.75]},
    "shares.csv": {"Tea": [0.45, 0.32, 0.4], "Coffee": [0.21, 0.305, 0.02]},
    "grades.tsv": {"Firm": ["Able, Baker & Co.", "Cole", "Dunn, Inc."], "3rd Grade": ["A+", "B-", "A"]},
    "logger.dat": {"AirT_Avg": [1.25, "NAN", 0.875, -0.5], "RH": [88.1, 87.5, 90, 91.2]},
    "plate.txt": {"1": [0.051, 0.102, 0.21, 0.42], "3": [1.204, "OVRFLW", 0.874, 0.333]},
    "chromatograph.txt": {"R.Time": [2.154, 3.871, 5.002], "Area": [10234, 220145, 5120]},
    "lims.csv": {"Result": ["<0.50", 1.2, "ND", 1200, 3.4], "Sampled": ["2024-03-01"] * 2 + ["2024-03-14"] * 3},
    "flagged.tsv": {"2020": [6, 5.8, 6.1, ": c", 3.7], "2022": [4.8, 5.6, 4.3, 6.8, 3.1]},
    "indicators.csv": {"1960": [None, 47.1, 54.3], "2022": [74.9, 58.1, 82.7]},
    "population.csv": {"31.12.2020": [131401, 36640, 6801], "31.12.2021": [131769, 36774, "x"]},
    "station.txt": {"tmin": [2.7, -1.8, -0.6, 4.5, 6.1], "sun": ["---", 71.2, 110.4, 150, 190.3]},
    "survey.csv": {"How old are you?": [34, 51, 28]},
    "french.csv": {"Débit (m³/s)": [1234.5, 987.25, -3.5], "Coût": [12.5, 1200, 8], "Taux": [0.045, 0.12, 0.005]},
}


@pytest.mark.parametrize("name", EXPORTS)
def test_exports(name):
    found = values(read_table(DATA / name))
    assert {heading: found.get(heading) for heading in EXPORTS[name]} == EXPORTS[name]


def test_a_second_table_is_mentioned_and_can_be_chosen():
    path = DATA / "sonde.csv"
    assert "table 2" in all_notes(read_table(path))
    assert [found.height for found in list_tables(path)] == [3, 4]
    second = values(read_table(path, ReadOptions(table=2)))
    assert (second["Sal psu (C)"], second["Sal psu (D)"]) == ([0.25, 0.5, 0.75, 1.25], [0.2, 0.4, 0.7, 1.1])


@pytest.mark.parametrize(
    ("text", "expected", "mention"),
    [
        ("Run,V\n1,10\n2,12\n3,17\n,\nMean,13\nSD,3.6\n", [10, 12, 17], "Mean"),
        ("G,V\nA,1\nA,5\nMean A,3\nB,4\nB,8\nMean B,6\n", [1, 5, 4, 8], "Mean A"),
        ("G,V\nTotal,9\nA,1\nB,5\nC,3\n", [1, 5, 3], "Total"),
        ("V\n10\n12\n9\n14\n11\n13\n69\n", [10, 12, 9, 14, 11, 13], "row 8"),
        ("V\n10\n12\n17\nMean\n13\n", [10, 12, 17], "Mean"),
        ("G,V\nA,1\nB,5\nC,3\n,9\n", [1, 5, 3], "row 5"),
        ("Part,V\nNominal,10\nUSL,10.2\nLSL,9.8\nP1,10.01\nP2,9.97\nP3,10\n", [10.01, 9.97, 10], "USL"),
        ("G,V\nS1,0.5\nS2,0.7\nS3,0.4\nGuideline value,3\n", [0.5, 0.7, 0.4], "Guideline"),
        ("G,V\nA,1\nB,2\nC,4\nMin,1\nMax,4\n", [1, 2, 4], "Max"),
        ("A,V\n1.2,2.2\n1.5,2.8\n1.1,2.6\n1.4,2.1\n\n1.3,2.43\n0.18,0.33\n", [2.2, 2.8, 2.6, 2.1], "row 8"),
        ("Batch,17\nSite,V\nA,1\nB,2\nC,5\n", [1, 2, 5], "Batch"),
        ("G,V\nA,1\nB,5\nSource: survey 2023,\n", [1, 5], "Source"),
        ("Year,V\n2020,1\n2021,2\n2022,7\n\n1,Provisional figure\n", [1, 2, 7], "row 6"),
        ("# x,V\n1,2.5\n# gap\n3,4.5\n", [2.5, 4.5], "# gap"),
        ("G,V\nA,1\nB,2\nG,V\nC,7\n", [1, 2, 7], "repeated headings"),
        ("A,V,,,\n1,2,,Mean,4\n3,4,,Sum,5\n5,9,,,\n", [2, 4, 9], "column E"),
    ],
)
def test_what_is_left_out_is_mentioned(read, text, expected, mention):
    table = read(text)
    assert values(table)["V"] == expected
    assert mention in all_notes(table)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Rating,V\nPoor,1\nAverage,5\nGood,7\nBest,9\n", [1, 5, 7, 9]),
        ("Analyte,V\nNitrate,1.2\nTotal phosphorus,0.3\nAmmonia,0.4\nTotal nitrogen,2.2\n", [1.2, 0.3, 0.4, 2.2]),
        ("Part,V\nTotal,5\nDissolved,2\nTotal,9\nDissolved,3\nTotal,4\n", [5, 2, 9, 3, 4]),
        ("State,V\nND,1\nNE,2\nRI,7\nSD,4\n", [1, 2, 7, 4]),
        ("V\n0\n1\n1\n0\n1\n3\n", [0, 1, 1, 0, 1, 3]),
        ("V\n2\n3\n4\n3\n\n3\n5\n", [2, 3, 4, 3, None, 3, 5]),
        ("Setting,V\nNominal,1\nHigh,2\nMax,7\n", [1, 2, 7]),
        ("Rating,V\nAverage,5\nGood,7\nPoor,1\n", [5, 7, 1]),
        ("Sample,V\n#1,2\n#A3,4\n*S4,1\n#5,9\n", [2, 4, 1, 9]),
        ("V\nND\n<0.5\n1.2\nND\n", ["ND", "<0.5", 1.2, "ND"]),
        ("V\nT\n0.12\n0.3\nT\n", ["T", 0.12, 0.3, "T"]),
        ("A,V\nlost,spilled\n1,3\n3,5\nbroken,lost\n", ["spilled", 3, 5, "lost"]),
        ("A,V\n1,2\n3,4\n\n\n5,9\n", [2, 4, 9]),
        ("A,,V\n1.1,,2.5\n1.4,,2.2\n,,3.3\n", [2.5, 2.2, 3.3]),
        (
            "Sample name    V   Lead\nWell one     1.5      3\nWell two              4\nWell six     2.0\n",
            [1.5, None, 2],
        ),
        ("| Site | V |\n|---|---:|\n| A | 1.5 |\n| B | 2.5 |\n", [1.5, 2.5]),
        ("```\nSite,V\nA,1.5\nB,2.5\n```\n", [1.5, 2.5]),
        ('"V"\t"W"\n"1"\t1.5\t7\n"2"\t2.5\t8\n', [1.5, 2.5]),
    ],
)
def test_data_that_look_like_something_else_stay(read, text, expected):
    assert values(read(text))["V"] == expected


def test_totals_can_be_kept(read):
    assert values(read("G,V\nA,1\nB,5\nTotal,6\n", keep_totals=True))["V"] == [1, 5, 6]


def test_a_label_over_empty_cells_counts_for_them(read):
    assert values(read("Site,V\nNorth,1\n,2\nSouth,3\n,4\n,5\n"))["Site"] == ["North"] * 2 + ["South"] * 3
    assert values(read("Site,V\nNorth,1\n,2\nSouth,3\nNorth,4\n"))["Site"] == ["North", None, "South", "North"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("A,A,\n1,2,3\n4,5,7\n", ["A (A)", "A (B)", "Column C"]),
        ("1.5,2.5\n3.5,0.5\n", ["Column A", "Column B"]),
        (
            ",Zinc,,Lead,\nSite,before,after,before,after\nA,1,2,3,4\n",
            ["Site", "Zinc before", "Zinc after", "Lead before", "Lead after"],
        ),
        ("Site,2019,2020\nA,15,17\nB,14,19\n", ["Site", "2019", "2020"]),
        ("5%,10%\n10.5,20.1\n12.5,22.3\n", ["5%", "10%"]),
        ("<2 mm,>2 mm\n10.5,20.1\n12.5,22.3\n", ["<2 mm", ">2 mm"]),
        ("0 mg,10 mg\n1.2,1.5\n1.1,1.7\n", ["0 mg", "10 mg"]),
    ],
)
def test_headings(read, text, names):
    assert list(values(read(text))) == names
