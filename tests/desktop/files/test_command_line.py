"""The `nonparam` command, with its answers and its refusals."""

import csv
import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from desktop import cli
from nonparam_core import catalog
from nonparam_core.cells.values import cell_text
from nonparam_core.requests.request import example_request
from nonparam_core.requests.text.flags import flag_of
from tests.desktop.files.support import DATA, example_pvalue, example_table

PIGEONS = "One,Three\n1.42,3.02\n2.22,3.42\n1.68,6.43\n1.68,2.93\n2.6,2.23\n2.54,7.85\n7.8,\n2.28,\n"
LONG = "Dose,Size <2 mm,2019\nlow,1,4\nhigh,8,5\nmid,4,1\nlow,2,3\nmid,5,9\nhigh,9,2\n"


def answer(ran):
    assert (ran.status, ran.err) == (0, "")
    return json.loads(ran.out)


@pytest.mark.parametrize("analysis", catalog.ANALYSES.values(), ids=catalog.ANALYSES)
def test_every_analysis_runs_its_example_with_every_default_spelled_out(nonparam, analysis):
    request, words = example_request(analysis), ["run", analysis.name]
    if table := example_table(analysis):
        with open("data.csv", "w", newline="", encoding="utf-8") as file:  # noqa: PTH123
            csv.writer(file).writerows(zip(*([c.name, *map(cell_text, c.cells)] for c in table.columns), strict=True))
        words.append("data.csv")
    for argument in analysis.arguments:
        value = request.columns.get(argument.name) or request.options.get(argument.name, argument.default)
        if value is not None:
            words += [flag_of(argument), *map(cell_text, value if isinstance(value, list | tuple) else [value])]
    result = answer(nonparam(shlex.join([*words, "--json"])))
    assert result["sentence"]
    if (pvalue := example_pvalue(analysis)) is not None:
        assert next(iter(result["results"].values())) == pytest.approx(pvalue, rel=1e-3)
    if "p-value" in result["results"]:  # one that has several gives them only there
        assert (result["pvalue"], result["method"]) == (result["results"]["p-value"], result["results"]["Method"])
    assert flag_of(analysis.arguments[0]) in nonparam("list").out.partition(f" {analysis.name}: ")[2][:400]


def test_the_main_job_as_a_process(tmp_path):
    (tmp_path / "pigeons.csv").write_text(PIGEONS)
    line = "run wilcoxon pigeons.csv --x One --y Three --json --report out.xlsx"
    ran = subprocess.run(
        [sys.executable, "-m", "desktop", *line.split()], cwd=tmp_path, capture_output=True, check=True
    )
    result = json.loads(ran.stdout)
    assert (result["statistic"], result["pvalue"], result["method"][:5]) == (8, pytest.approx(11 / 273), "exact")
    assert (tmp_path / "out.xlsx").stat().st_size > 10_000


@pytest.mark.parametrize("columns", ["--x a --y b", "--columns One Three", "--columns A:B", "--columns one,three"])
def test_ways_to_name_columns(nonparam, columns):
    assert answer(nonparam(f"run wilcoxon data.csv {columns} --json", PIGEONS))["statistic"] == 8


def test_ordered_groups(nonparam):
    line = "run jonckheere data.csv --x B --groups Dose --alternative greater --json"
    assert "--order" in nonparam(line, LONG).err
    assert answer(nonparam(f"{line} --order low mid high"))["pvalue"] == pytest.approx(1 / 90)  # 6! / 2!2!2! orders


def test_where_takes_a_heading_with_an_operator_in_it(nonparam):
    result = answer(nonparam("run sign data.csv --x C --where 'Size <2 mm>=2' --where 'Dose=low|MID' --json", LONG))
    assert result["samples"][0] == {"name": "2019", "n": 3}


def test_a_heading_wins_over_a_number(nonparam):
    assert answer(nonparam("run sign data.csv --x B --y 2019 --json", LONG))["columns"]["y"] == ["2019"]
    assert answer(nonparam("run sign data.csv --x B --y 2019.0 --json"))["options"] == {"y": 2019}
    assert answer(nonparam("run sign data.csv --x B --y -1e3 --json"))["pvalue"] == pytest.approx(2 / 2**6)


def test_columns_as_json(nonparam):
    ran = nonparam(
        "columns data.csv --json --missing -999", "Day;Site;V\n13/01/2024;A;1,5\n;n/a;-999\n01/02/2024;B;<1\n"
    )
    assert json.loads(ran.out) == [
        {"name": "Day", "kind": "date", "values": ["2024-01-13", None, "2024-02-01"], "role": "time", "unit": None},
        {"name": "Site", "kind": "text", "values": ["A", None, "B"], "role": "label", "unit": None},
        {"name": "V", "kind": "number", "values": [1.5, None, "<1"], "role": "measurement", "unit": None},
    ]
    assert '"<1" in row 4' in ran.err


def test_a_question_about_one_column_does_not_hold_up_the_others(nonparam):
    text = "Day,A,B\n01/02/2024,1,2\n02/02/2024,2,3\n03/02/2024,3,5\n"
    assert answer(nonparam("run kendall data.csv --x A --y B --json", text))["statistic"] == 1
    assert "--date-order day-first" in nonparam("run kendall data.csv --x Day --y B").err
    assert answer(nonparam("run theil data.csv --x Day --y A --date-order day-first --json"))["sentence"]


def test_a_report_serves_as_data(nonparam):
    nonparam("run quantile data.csv --x One --q 0.5 --report work.xlsx", PIGEONS)
    assert answer(nonparam("run wilcoxon work.xlsx --x One --y Three --json"))["statistic"] == 8


@pytest.mark.parametrize(
    ("line", "data", "cause"),
    [
        ("colums x", None, 'no file or command "colums"'),
        ("run", None, "ANALYSIS"),
        ("run student", None, "nonparam list"),
        ("run kendall absent.csv --x A --y B", None, "There is no file"),
        ("run kendall", None, "needs data"),
        ("run kendall data.csv --x One", PIGEONS, "needs --y"),
        ("run kendall data.csv --x Onee --y B", PIGEONS, 'Did you mean "One"'),
        ("run kendall data.csv --x A --y B --method best", PIGEONS, '"exact"'),
        ("run kendall data.csv --x A --y B --colour red", PIGEONS, "--colour"),
        ("run kendall data.csv --x A --y B --confidence 95", PIGEONS, "0.95"),
        ("run kendall data.csv --x A --y B --where One", PIGEONS, "a comparison"),
        ("run kendall data.csv --x A --y B --report data.csv", PIGEONS, "never changes"),
        ("run kendall data.csv --x A --y B --report no/out.xlsx", PIGEONS, "no folder"),
        ("run kendall data.csv --x A --y B", "A,B\n1,5\n2,5\n3,5\n", "B"),
        ("run kendall data.csv --x A --y B", "A,B\n1,\n2,\n3,\n", "no numbers in B"),
        ("run theil data.csv --columns A B", PIGEONS, "--y and --x"),
        ("run tolerance-n --coverage 0.9", None, "needs --confidence"),
        ("run tolerance-n --coverage most --confidence 0.9", None, "must be a number"),
        ("run sign data.csv", "V\n1\n<0.5\n3\n", "either side of 0"),
        ("run grubbs data.csv", "V\n1\n<0.5\n3\n4\n", "--replace"),
        ("run sign data.csv", 'V\n1\n"lo\nst"\n3\n', "--missing"),
        ("run kendall data.csv --x A --y B", LONG, "--scale"),
        ("columns data.csv", "A;B\nx;1,234\n", "--decimal comma"),
        ("columns data.csv", "1,5\n2,25\n", "--separator none"),
        ("columns data.csv --encoding klingon", PIGEONS, "no encoding"),
        ("columns data.csv --table 3", PIGEONS, "no table 3"),
        (f"columns '{DATA / 'wells.ods'}'", None, "--hidden-rows exclude"),
        ("nomogram sundial --out a.png", None, "sundial"),
        ("addin mend", None, "mend"),
    ],
)
def test_bad_input_ends_with_one_line_and_status_2(nonparam, line, data, cause):
    ran = nonparam(line, data)
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert cause in ran.err


@pytest.mark.parametrize(
    "words", [[], *([name] for name in cli.COMMANDS), *(["run", name] for name in catalog.ANALYSES)], ids=str
)
def test_help(words, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main([*words, "--help"])
    assert capsys.readouterr().out.startswith(" ".join(["usage: nonparam", *words]))


def test_without_a_command_the_app_opens_even_without_a_console(monkeypatch):
    opened = []
    monkeypatch.setattr("desktop.ui.app.launch", lambda *given: opened.append(given) or 0)
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert cli.main([]) == cli.main(["--page", "wizard", str(DATA / "lims.csv")]) == 0
    assert opened == [(None, None), (DATA / "lims.csv", "wizard")]


@pytest.mark.parametrize("flags", ["--columns Arm Cured", "--x Arm --y Cured", "--x Cured --groups Arm"])
def test_answers_by_group(nonparam, flags):
    Path("trial.csv").write_text("Arm,Cured\n" + "new,yes\n" * 4 + "old,no\n" * 4)
    assert "is higher for new than for old (exact p = 0.0286)" in nonparam(f"run fisher trial.csv {flags}").out  # 2/70


def test_each_of_several_answers_by_group(nonparam):
    Path("trial.csv").write_text("Arm,Cured,Rash\n" + "new,yes,no\nnew,yes,yes\nold,no,no\nold,no,yes\n" * 2)
    series = json.loads(nonparam("run fisher trial.csv --each B:C --groups Arm --json").out)["series"]
    assert [(one["labels"], one["pvalue"]) for one in series] == [(["Cured"], pytest.approx(2 / 70)), (["Rash"], 1)]


def test_a_second_table_under_the_same_headings_is_a_warning_until_one_is_chosen(nonparam):
    Path("two.csv").write_text("A,B\n1,7\n2,8\n3,9\n\nA,B\n90,0\n91,1\n")
    assert "(warning): Another table has the same headings" in nonparam("run wilcoxon two.csv --x A --y B").out
    assert "Another table" not in nonparam("run wilcoxon two.csv --x A --y B --table 1").out


def test_groups_that_only_capitals_tell_apart_are_named_when_one_is_left(nonparam):
    Path("genes.csv").write_text("Type,Size\nAA,1\nAa,2\naa,3\n")
    assert '"AA" and "Aa" and "aa" were taken as one' in nonparam("run kruskal genes.csv --x Size --groups Type").err


def test_decision_levels_are_in_the_unit_of_the_established_method(nonparam):
    Path("units.csv").write_text("Old (mg/L),New (ug/L)\n" + "".join(f"{n},{1100 * n}\n" for n in range(1, 11)))
    assert "At 5 the bias is 0.5 " in nonparam("run method-comparison units.csv --x A --y B --levels 5").out
