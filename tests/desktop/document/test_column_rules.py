"""Each rule has a table for which the choice is right with it, and wrong without it."""

import pytest

from desktop.document import column_rules
from nonparam_core import catalog
from tests.desktop.document.support import table_of

SERIES = "Year;Flow / 2001;31.5 / 2002;28.1 / 2003;40.2 / 2005;37.7"
TWO = "Dose;Effect / 1.5;2.5 / 2.5;2.2 / 1.1;2.8"
SITES = "Site;Year;Flow / N;2001;3.5 / S;2001;2.1 / N;2002;4.2 / S;2002;3.7 / N;2003;1.2 / S;2003;1.7"
CASES = {
    "frequency_table": ("outliers", "Size;Count / 4.5;2 / 5.5;9 / 6.5;4", {"x": ("Size",), "counts": ("Count",)}),
    "other_measurements_of_an_export": (
        "kendall",
        "agency_cd;site_no;peak_dt;peak_va;gage_ht / USGS;01;2001-03-02;310;4.2 / USGS;01;2002-04-09;520;5.1",
        {"x": ("peak_va",), "y": ("gage_ht",)},
    ),
    "columns_of_answers": (
        "fisher",
        "Age;Arm;Cured / 31;a;yes / 45;b;no / 52;a;yes / 38;b;yes / 61;a;no / 29;b;no",
        {"table": ("Arm", "Cured")},
    ),
    "table_of_counts": ("fisher", "Line;Good;Broken / A;40;2 / B;31;6 / C;44;1", {"table": ("Line", "Good", "Broken")}),
    "running_numbers_left_out": (
        "quantile",
        "Bush;Berries / " + " / ".join(f"{at % 6 + 1};{at * 7 % 17 + 20}" for at in range(12)),
        {"x": ("Berries",)},
    ),
    "same_quantity": (
        "wilcoxon",
        "Rate 2023;Size;Rate 2024 / 9.1;400;9.3 / 8.7;520;8.1 / 7.7;310;8.8",
        {"x": ("Rate 2023",), "y": ("Rate 2024",)},
    ),
    "grades_where_numbers_run_out": (
        "kendall",
        "Opinion;Age / agree;50 / disagree;30 / strongly agree;60 / neutral;40",
        {"x": ("Age",), "y": ("Opinion",)},
    ),
    "time_as_the_axis": ("theil", SERIES, {"y": ("Flow",), "x": ("Year",)}),
    "levels_as_the_axis": (
        "theil",
        "Salt;Growth / " + " / ".join(f"{5 * (at // 4)};{at * 7 % 16}.5" for at in range(16)),
        {"y": ("Growth",), "x": ("Salt",)},
    ),
    "x_left_of_y": ("theil", TWO, {"y": ("Effect",), "x": ("Dose",)}),
    "values_from_the_left": ("wilcoxon", TWO, {"x": ("Dose",), "y": ("Effect",)}),
    "time_of_each_value": ("mann-kendall", SERIES, {"y": ("Flow",), "time": ("Year",)}),
    "labels_of_sites": ("regional-trend", SITES, {"y": ("Flow",), "time": ("Year",), "sites": ("Site",)}),
}


@pytest.mark.parametrize("rule", column_rules.RULES, ids=lambda rule: rule.__name__)
def test_each_rule_decides_a_case(rule, monkeypatch):
    name, text, expected = CASES[rule.__name__]
    analysis, table = catalog.find(name), table_of(text)
    assert column_rules.likely_columns(analysis, table) == expected
    monkeypatch.setattr(column_rules, "RULES", [other for other in column_rules.RULES if other is not rule])
    assert column_rules.likely_columns(analysis, table) != expected
