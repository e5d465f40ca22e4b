"""Formulas as they must be typed where the separators differ."""

import pytest

from excel_addin.excel import setup, windows
from excel_addin.local_formulas import Dialect, as_typed_in, caution, dialect
from tests.addin.headless_calc import HeadlessCalc, copy_of

DUTCH = Dialect(";", ",")


@pytest.mark.parametrize(
    ("formula", "typed"),
    [
        ("=WILCOXON_CRIT(8,6)", "=WILCOXON_CRIT(8;6)"),
        ('=F(A1:A9,,"a,b ""1.5"", c",1.5E-07,TRUE)', '=F(A1:A9;;"a,b ""1.5"", c";1,5E-07;1)'),
        ("=F('It''s 1.5, \"x'!A1:A9,Data2!B1,{0.5;\"b\"})", "=F('It''s 1.5, \"x'!A1:A9;Data2!B1;{0,5;\"b\"})"),
    ],
)
def test_only_separators_and_decimal_marks_change(formula, typed):
    assert as_typed_in(formula, DUTCH) == typed


@pytest.mark.parametrize(
    ("decimal", "separator", "own", "expected"),
    [
        (".", ",", {}, Dialect()),
        (",", ";", {}, DUTCH),
        (".", ";", {}, Dialect(";")),
        (",", ",", {}, DUTCH),
        (".", ",", {"usesystemseparators": 0, "decimalseparator": ","}, DUTCH),
    ],
)
def test_excel_follows_windows_unless_it_has_separators_of_its_own(monkeypatch, decimal, separator, own, expected):
    monkeypatch.setattr(setup, "excel_program", lambda: "EXCEL.EXE")
    monkeypatch.setattr(windows, "read_values", lambda _, key: own if "Options" in key else {"slist": separator})
    assert dialect(decimal, is_english=False) == expected


def test_functions_with_local_names_are_pointed_out():
    filtered = '=SIGN_P(FILTER(A1:A9,ISNUMBER(B1:B9)*(C1:C9="IF(")))'
    assert "replace FILTER, ISNUMBER by" in caution(filtered, DUTCH, is_english=False)
    assert "needs Excel" in caution(filtered, Dialect(is_calc=True), is_english=True)
    assert caution(filtered, Dialect(), is_english=True) == caution("=SIGN_P(A:A)", DUTCH, is_english=False) == ""


@pytest.mark.parametrize(("language", "decimal"), [("en_US", "."), ("nl_NL", ","), ("de_CH", ".")])
def test_a_real_calc_takes_them(installed, tmp_path, language, decimal):
    wanted = dialect(decimal, is_english=language == "en_US")
    with HeadlessCalc(copy_of(installed, tmp_path) | {"LC_ALL": f"{language}.UTF-8"}) as calc:
        calc.do("put", "My data!A1", [[1, "a"], [2, "b"], [3, "c"], [4, "c"]])
        assert calc.do("type", "A1", f"=1{decimal}5+1") == 2.5
        for formula, value in (
            ("=WILCOXON_CRIT(8,6)", 8),
            ("=TOLERANCE_N(0.95,0.95,1)", 59),
            ("=WILCOXON_DIST(2,2,3,TRUE)", 0.4),
            ("=SIGN_P('My data'!A1:A4,0.5)", 2 / 16),
            ('=JONCKHEERE_P(\'My data\'!A1:A4,\'My data\'!B1:B4,"greater",,{"a";"b";"c"})', 1 / 12),
        ):
            assert calc.do("type", "A1", as_typed_in(formula, wanted)) == pytest.approx(value), formula
