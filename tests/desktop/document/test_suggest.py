import pytest

from desktop.document.editing import turned
from desktop.document.entries import read_number
from desktop.document.suggest import carried_over, suggest
from desktop.files.reading import read_pasted
from nonparam_core import catalog
from nonparam_core.catalog.model import Kind, Layout
from nonparam_core.meaning.ordering import likely_order

LONG = "ID;Dose;Sex;Weight / 1;high;f;9.5 / 2;low;m;4.1 / 3;none;f;3.3 / 4;high;m;8.2 / 5;low;f;5.9 / 6;none;m;2.8"
SERIES = "Station;Year;Flow / 7;2001;31.5 / 7;2002;28.1 / 7;2003;40.2 / 7;2005;37.7"
YEARS = "Rate 2023;Notes;Size;Rate 2024 / 9.1;a;400;9.3 / 8.7;b;520;8.1 / 7.7;a;310;8.8 / 9.5;b;150;9.9"
LOGGER = "Date;Time;Level / 2024-05-01;10:00;1.2 / 2024-05-01;10:15;1.4 / 2024-05-01;10:30;1.3"
TRIAL = "Arm;Site;Cured;Rash / a;N;yes;no / b;N;no;no / a;S;yes;yes / b;S;yes;no / a;N;no;no / b;S;no;yes"
WIDE = "Sample;A;B;C / 1;1.2;2.5;3.1 / 2;1.4;2.2;3.9 / 3;1.1;2.8;3.3 / 4;1.9;2.1;3.4 / 5;1.3;2.0;3.5"
PLANNED = "Sorte;Dichte;Masse / " + " / ".join(
    f"{(310, 742)[at // 12]};1.{at // 4 % 3};{at * 7 % 24}.5" for at in range(24)
)
REPLICATES = "Replicate;Wild;Mutant / 1;5.1;2.2 / 1;6.3;1.4 / 1;4.8;3.1 / 2;7.2;2.9 / 2;5.5;0.7 / 2;6.1;1.8"
TREATED = "Shift;Treatment;Yield / am;old;3.1 / pm;old;2.7 / am;new;4.4 / pm;new;4.9 / am;old;3.3 / pm;new;5.2"
AGED = "Age;Line;Cells / " + " / ".join(f"{(2, 20)[at > 2]};{'ab'[at % 2]};{at * 7 % 12}.5" for at in range(12))
WON = "Won;Points / " + " / ".join(f"{at * at % 3};{80 + at * 7 % 20}" for at in range(20))
SHADED = "Site;Light;Seeds / " + " / ".join(f"{'abc'[at % 3]};{(30, 10, 90)[at * at % 7 % 3]};{at}" for at in range(21))


def suggested(name, text, **more):
    return suggest(catalog.find(name), read_pasted(text.replace(" / ", "\n")), **more)


@pytest.mark.parametrize(
    ("name", "text", "columns"),
    [
        ("wilcoxon", LONG, {"x": ("Weight",), "groups": ("Sex",)}),
        ("kruskal", LONG, {"values": ("Weight",), "groups": ("Dose",)}),
        ("wilcoxon", PLANNED, {"x": ("Masse",), "groups": ("Sorte",)}),
        ("wilcoxon", REPLICATES, {"x": ("Wild",), "y": ("Mutant",)}),
        ("wilcoxon", TREATED, {"x": ("Yield",), "groups": ("Treatment",)}),
        ("wilcoxon", WON, {"x": ("Points",), "groups": ("Won",)}),
        ("kruskal", SHADED, {"values": ("Seeds",), "groups": ("Site",)}),
        ("wilcoxon", AGED, {"x": ("Cells",), "groups": ("Line",)}),
        ("kruskal", WIDE, {"values": ("A", "B", "C")}),
        ("friedman", WIDE, {"table": ("A", "B", "C")}),
        ("wilcoxon", WIDE, {"x": ("A",), "y": ("B",)}),
        ("mann-kendall", SERIES, {"y": ("Flow",), "time": ("Year",)}),
        ("theil", SERIES, {"y": ("Flow",), "x": ("Year",)}),
        ("theil", WIDE, {"y": ("B",), "x": ("A",)}),
        ("signed-rank", YEARS, {"x": ("Rate 2023",), "y": ("Rate 2024",)}),
        ("wilcoxon", YEARS, {"x": ("Rate 2023",), "y": ("Rate 2024",)}),
        ("mann-kendall", LOGGER, {"y": ("Level",)}),
        ("fisher", "Line;Good;Broken / A;40;2 / B;31;6 / C;44;1", {"table": ("Line", "Good", "Broken")}),
        ("fisher", TRIAL, {"table": ("Arm", "Cured")}),
        ("mcnemar", TRIAL, {"x": ("Cured",), "y": ("Rash",)}),
        ("outliers", SERIES, {"x": ("Flow",)}),
        ("outliers", "Size;Count / 4.5;2 / 5.5;9 / 6.5;4", {"x": ("Size",), "counts": ("Count",)}),
        ("outliers", "Year;Count / 2001;2 / 2002;9 / 2003;4", {"x": ("Count",)}),
    ],
)
def test_the_likely_columns_are_chosen(name, text, columns):
    assert suggested(name, text).columns == columns


def test_columns_selected_in_the_grid_come_first():
    assert suggested("wilcoxon", WIDE, selected=["B", "C"]).columns == {"x": ("B",), "y": ("C",)}


@pytest.mark.parametrize("text", [LONG, WIDE, SERIES])
def test_a_runner_up_gets_only_arguments_that_it_has(text):
    table = read_pasted(text.replace(" / ", "\n"))
    for analysis in catalog.ANALYSES.values():
        other = catalog.find(analysis.runner_up[0])
        request = carried_over(suggest(analysis, table), other, table)
        allowed = {argument.name for argument in other.arguments}
        allowed |= {"groups", "order"} if other.layout is Layout.TWO_SAMPLES or request.subject else set()
        assert {*request.options, *request.columns} <= allowed, analysis.name


def test_a_runner_up_that_needs_an_order_gets_one():
    table = read_pasted(LONG.replace(" / ", "\n"))
    request = carried_over(suggested("kruskal", LONG), catalog.find("jonckheere"), table)
    assert request.options["order"] == ["none", "low", "high"]


def test_groups_are_put_in_their_natural_order():
    assert suggested("jonckheere", LONG).options["order"] == ["none", "low", "high"]


@pytest.mark.parametrize(
    "order",
    [
        ["Strongly disagree", "disagree", "Neutral", "agree"],
        ["F", "C+", "B-", "B", "A-", "A", "A+"],
        ["5 mg", "10 mg", "100 mg"],
        ["Jan", "Feb", "April"],
    ],
)
def test_an_order_is_read_from_the_words(order):
    assert likely_order(sorted(order, reverse=True)) == order


@pytest.mark.parametrize(
    "labels", [["A", "B", "C"], ["north", "south"], ["5 mg", "1 g"], ["low", "medium", "moderate"]]
)
def test_no_order_is_made_up(labels):
    assert likely_order(labels) is None


@pytest.mark.parametrize(("text", "share"), [("95%", 0.95), ("95", 0.95), ("0,95", 0.95), ("0.5%", 0.005), ("x", "x")])
def test_a_share_is_typed_in_any_usual_way(text, share):
    assert read_number(text, Kind.FRACTION) == share


def _rows(headings, line, count=12):
    return " / ".join([headings, *map(line, range(count))])


WELLS = _rows(
    "WellName;Constituent;SampleDate;Result;Units;Flags",
    lambda at: (
        f"MW-0{at % 2};{('BENZENE', 'GW')[at // 2 % 2]};{37560 + at // 4 * 90};"
        f"{('ND<5', 7.5, 9)[at % 3]};{('ug/l', 'Level')[at // 2 % 2]};"
    ),
)
RAIN = _rows("STN;YYYYMMDD;RD;SX", lambda at: f"550;{20000101 + at};{at * 7 % 5};{at % 2}")
PEAKS = _rows(
    "agency_cd;site_no;peak_dt;peak_tm;peak_va;peak_cd;gage_ht",
    lambda at: f"USGS;01594440;{2000 + at}-03-2{at % 9};;{3000 + at * 977 % 4000};5;{11 + at % 5}.2",
)
METER = _rows(
    "Datum;Uhrzeit;Füllstand [m];Geschw. [m/s];Durchfluss [l/s];T [°C];v1 [m/s]",
    lambda at: f"2011-05-01;10:{at:02}:00;0.{at + 11};0.{at % 7 + 1};{at * 3 % 11}.5;1{at % 3}.1;0.{at % 5 + 2}",
)
SONDE = _rows(
    "Date;Time;Site Name;Chlorophyll RFU;ODO mg/L;Sal psu;Turbidity FNU;Temp °C",
    lambda at: f"2017-10-20;17:{at:02}:05;Pond;0.{at % 4};8.{at % 7};0.{at % 2};1.{at % 5};2{at % 3}.1",
)
SHARES = _rows("DMA;NFL;NBA;MLB", lambda at: f"Market {at};{30 + at % 5}%;{20 + at % 7}%;{10 + at % 3}%")
POLLS = _rows(
    "ID;Pollster;Polls;Average Error;538 Grade",
    lambda at: f"{at * 17 % 50};Firm {at};{at * 5 % 7 + 1};{at % 5}.{at % 3};{('A+', 'B', 'C-')[at % 3]}",
)
PENGUINS = _rows(
    "Species;Sex;Bill length (mm);Body mass (g)",
    lambda at: (
        f"{('Adelie', 'Gentoo', 'Chinstrap')[at % 3]};{('female', 'male')[at % 2]};{38 + at % 7}.1;{3400 + at * 91}"
    ),
)
STATES = _rows(
    "Names;MMR 2009-10;FOOTNOTES;MMR 2010-11;TARGET",
    lambda at: f"State {at};9{at % 7}.1;{'†' * (at % 2)};9{at % 5}.3;95",
)


@pytest.mark.parametrize(
    ("name", "text", "columns", "by"),
    [
        ("mann-kendall", WELLS, {"y": ("Result",), "time": ("SampleDate",)}, ("WellName", "Constituent")),
        ("theil", WELLS, {"y": ("Result",), "x": ("SampleDate",)}, ("WellName", "Constituent")),
        ("wilcoxon", WELLS, {"x": ("Result",), "groups": ("WellName",)}, ("Constituent",)),
        (
            "regional-trend",
            WELLS,
            {"y": ("Result",), "time": ("SampleDate",), "sites": ("WellName",)},
            ("Constituent",),
        ),
        ("quantile", WELLS, {"x": ("Result",)}, ("Constituent",)),
        ("mann-kendall", RAIN, {"y": ("RD",), "time": ("YYYYMMDD",)}, ()),
        ("return-level", PEAKS, {"x": ("peak_va",)}, ()),
        ("pettitt", PEAKS, {"y": ("peak_va",), "time": ("peak_dt",)}, ()),
        ("kendall", PEAKS, {"x": ("peak_va",), "y": ("gage_ht",)}, ()),
        ("spearman", METER, {"x": (), "y": ()}, ()),
        ("grubbs", SONDE, {"x": ()}, ()),
        ("friedman", SHARES, {"table": ("NFL", "NBA", "MLB")}, ()),
        ("jonckheere", POLLS, {"values": ("Polls",), "groups": ("538 Grade",)}, ()),
        ("wilcoxon", PENGUINS, {"x": ("Bill length (mm)",), "groups": ("Sex",)}, ()),
        ("kruskal", PENGUINS, {"values": ("Bill length (mm)",), "groups": ("Species",)}, ()),
        ("signed-rank", STATES, {"x": ("MMR 2009-10",), "y": ("MMR 2010-11",)}, ()),
    ],
)
def test_exports_start_from_the_right_columns_or_from_none(name, text, columns, by):
    request = suggested(name, text)
    assert (request.columns, request.by) == (columns, by)
    assert request.dates == ("SampleDate",) * any("SampleDate" in names for names in columns.values())


def test_bands_of_age_name_groups_in_order():
    ages, answers = ("35+", "18-24", "25-34"), ("agree", "disagree")
    text = "Age;Opinion / " + " / ".join(f"{ages[at % 3]};{answers[at % 2]}" for at in range(12))
    assert suggested("kruskal", text).columns == {"values": ("Opinion",), "groups": ("Age",)}
    assert suggested("jonckheere", text).options["order"] == ["18-24", "25-34", "35+"]


def test_replicates_in_one_row_become_groups_when_the_table_is_turned():
    table = turned(read_pasted("Sham;;;Low;;;High;;\n1.5;2.5;1.1;3.2;4.4;3.9;6.1;7.3;5.8"))
    assert list(table.column("Name").cells) == ["Sham"] * 3 + ["Low"] * 3 + ["High"] * 3
    assert suggest(catalog.find("kruskal"), table).columns == {"values": ("Row 2",), "groups": ("Name",)}
