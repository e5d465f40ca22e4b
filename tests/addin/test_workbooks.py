"""The template, and a workbook of the first release, in a real Calc."""

from pathlib import Path

import pytest

from excel_addin import template

FIRST_RELEASE = Path(__file__).parents[1] / "data" / "first-release-examples.ods"
"""The example workbook of the first release, as Calc saved it with that release's extension."""


def test_a_workbook_of_the_first_release_computes_the_same(calc):
    calc.do("open", FIRST_RELEASE.as_uri())
    saved = calc.do("everything")
    calc.do("recalculate")
    now, compared = calc.do("everything"), 0
    for sheet, rows in saved.items():
        for before, after in zip(rows, now[sheet], strict=True):
            if sheet != "Errors" and before[0] not in ("Notes", "Version of the add-in"):
                assert after == [pytest.approx(old, rel=1e-9) if isinstance(old, float) else old for old in before]
                compared += sum(isinstance(value, float) for value in before)
    assert compared > 1000


def export(well, substance, results, unit="ug/L"):
    return [[well, substance, 40_000 + 365.25 * year, result, unit] for year, result in enumerate(results)]


def test_the_template_gives_the_trends_of_what_is_pasted(calc, tmp_path):
    path = tmp_path / template.FOR_CALC
    path.write_bytes(template.workbooks()[path.name])
    calc.do("open", path.as_uri())
    calc.do("recalculate")
    assert calc.value("Trends!A2").startswith("Paste your export")
    rows = [
        *export("MW-1", "Lead", [2, 4, 6, 8, 10, 12]),
        *export("MW-1", "Zinc", [9, 7, 6, 3, 2, "ND<1"]),
        *export("MW-2", "Lead", ["<1"] * 5),
        *export("MW-2", "Zinc", [5, 6, 7]),
        ["MW-2", "Zinc", 45_000, 0.008, "mg/L"],
        *export(7, "Zinc", [5, "lost", 7]),
    ]
    calc.do("put", "Export!A1", [["Point", "Analyte", "Sampled", "Value", "Units"], *rows])
    assert calc.value("Trends!A2") == "5 series."
    rising, falling, unseen, mixed, faulty, empty = calc.do("get", "Trends!A5:N10")
    assert rising[:9] == ["MW-1", "Lead", "ug/L", "Increasing", 6, 1, 12, 15, pytest.approx(2 / 720)]
    assert rising[10:13] == pytest.approx([2, 2, 2])
    assert calc.evaluate('=COUNTIF(Trends.D5:D9;"Increasing")') == 2
    assert falling[3:8] == ["Decreasing", 6, pytest.approx(5 / 6), "below 1", -15]
    assert unseen[3] == "Not detected"
    assert mixed[2:8] == ["ug/L", "Increasing", 4, 1, 8, 6]  # 5, 6, 7 and 0.008 mg/L
    assert faulty[:4] == ["7", "Zinc", "", "No result"] and '"lost"' in faulty[-1]
    assert not any(empty)
    calc.do("put", "Export!F1", [["Qualifier"], ["U"], ["U"], ["U"]])
    assert calc.do("get", "Trends!F5:H5") == [[0.5, 12, 12]]  # three limits, in no order, under three values that rise
    calc.do("put", f"Export!D{template.MOST_ROWS + 2}", [[1]])
    assert calc.value("Trends!A2").startswith("Rows are left out")
