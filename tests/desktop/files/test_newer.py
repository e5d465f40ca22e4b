"""Newer data are read as the first were."""

import json
from pathlib import Path

import openpyxl
import pytest

from desktop.reports import record
from desktop.reports.workbook import open_report

RISING, FALLING = [1, 2, 3, 4, 5, 6], [9, 8, 7, 5, 4, 2]
TREND = "run mann-kendall old.xlsx --y Lead --time Year --report work.xlsx"


@pytest.fixture(autouse=True)
def quick_plots(monkeypatch):
    monkeypatch.setattr("desktop.charts.plots.available", lambda _: [])


def book(name, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, values in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in values if isinstance(values[0], list) else [["Year", "Lead"], *enumerate(values, 2001)]:
            sheet.append(row)
    workbook.save(name)


def again(nonparam, flags):
    ran = nonparam(f"rerun work.xlsx {flags} --json")
    assert ran.status == 0, ran.err
    (answer,) = json.loads(ran.out)
    return answer, " ".join(check["text"] for check in answer["checks"] if check["status"] == "warning")


def test_the_sheet_and_the_missing_codes_are_kept(nonparam):
    book("old.xlsx", North=RISING, South=FALLING)
    book("new.xlsx", North=RISING, South=[*FALLING, 777, 1])
    nonparam(f"{TREND} --sheet South --missing 777")
    answer, warnings = again(nonparam, "new.xlsx")
    assert (answer["statistic"], answer["ledger"]["left_out"], warnings) == (-21, {"marked as missing": 1}, "")
    assert again(nonparam, "new.xlsx --sheet North")[0]["statistic"] == 15


def test_a_report_of_an_earlier_format_knows_them_too(nonparam, monkeypatch):
    book("old.xlsx", North=RISING, South=[*FALLING, 777])
    book("new.xlsx", North=RISING, South=[*FALLING, 777, 1])
    whole, later = record._table_record, ("chosen", "read_as", "set_aside")
    monkeypatch.setattr(record, "_table_record", lambda t: {k: v for k, v in whole(t).items() if k not in later})
    nonparam(f"{TREND} --sheet South --missing 777")
    assert again(nonparam, "new.xlsx")[0]["statistic"] == -21


def test_a_sheet_that_is_gone_is_looked_for(nonparam):
    book("old.xlsx", North=RISING, South=FALLING)
    nonparam(f"{TREND} --sheet South")
    book("new.xlsx", Rain=[["Month", "Rain"], *([month, 3.5 * month] for month in range(1, 9))], Zuid=FALLING)
    answer, warnings = again(nonparam, "new.xlsx")
    assert answer["statistic"] == -15 and '"South"' in warnings and '"Zuid"' in warnings
    book("two.xlsx", North=RISING, Zuid=FALLING)
    assert "--sheet North (the sheet North) or --sheet Zuid" in nonparam("rerun work.xlsx two.xlsx").err


def test_the_separator_and_the_decimal_mark_are_detected_anew(nonparam):
    nonparam(
        "run describe data.csv --columns X --separator semicolon --decimal comma --report work.xlsx",
        "S;X\na;1,5\nb;2,5\n",
    )
    Path("new.csv").write_text("S,X\na,1.125\nb,2.125\nc,3.125\n", encoding="utf-16")
    assert "2.125" in again(nonparam, "new.csv")[0]["sentence"]


def test_the_order_of_dates_serves_where_the_newer_file_leaves_it_open(nonparam):
    nonparam(
        "run mann-kendall data.csv --y X --time D --report work.xlsx", "D,X\n13/01/2024,1\n01/02/2024,2\n02/03/2024,3\n"
    )
    Path("new.csv").write_text("D,X\n03/01/2025,1\n02/02/2025,2\n01/03/2025,3\n")
    assert again(nonparam, "new.csv")[0]["statistic"] == 3


@pytest.mark.parametrize(
    ("old", "new"),
    [("Zinc (mg/L)\n{}", "Zinc (µg/L)\n{}"), ("Zinc,Unit\n{},mg/L", "Zinc,Unit\n{},µg/L")],
)
def test_a_standard_keeps_its_unit(nonparam, old, new):
    def text(pattern, factor):
        heading, row = pattern.split("\n")
        return "\n".join([heading, *(row.format(value * factor) for value in (1, 2, 3, 4, 5, 2, 3, 4))])

    nonparam("run sign data.csv --x Zinc --y 6 --alternative less --report work.xlsx", text(old, 1))
    Path("new.csv").write_text(text(new, 1000), encoding="utf-8")
    answer, _ = again(nonparam, "new.csv --report next.xlsx")
    assert answer["pvalue"] == pytest.approx(1 / 2**8) and answer["ledger"]["changed"] == {"converted from µg/L": 8}
    assert open_report(Path("next.xlsx")).requests[0].in_unit == ("mg/L",)
    Path("new.csv").write_text(text(new.replace("µg/L", "mg/kg"), 1), encoding="utf-8")
    assert "from mg/L to mg/kg" in nonparam("rerun work.xlsx new.csv").err


def test_a_role_is_kept(nonparam):
    text = "Lead,LG\nND,1\n3,1\n4,1\nND,{}\n5,2\n"
    nonparam("run nondetect-summary data.csv --x Lead --role LG limit --report work.xlsx", text.format(2))
    Path("new.csv").write_text(text.format(2.5))
    answer, warnings = again(nonparam, "new.csv")
    assert "no detection limit" not in warnings and "LG gives the limit" in json.dumps(answer)
