"""The extension in a real, headless LibreOffice Calc. These tests are never skipped."""

import os
import signal
import time

import pytest
from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from excel_addin import examples, udfs
from excel_addin.calls import ERROR_MEANINGS
from excel_addin.entries import entries
from excel_addin.example_calls import WITH_EXAMPLES, as_typed, example_arguments
from nonparam_core import __version__
from tests.addin.headless_calc import WORKER, HeadlessCalc, copy_of

PAIRS = [["x", "y"], [1, 2], [2, 1], [3, 4], [4, 3], [5, 5]]  # tau is (8 - 2) / 10
NA, NUM, VALUE = ({"error": name} for name in ("#N/A", "#NUM!", "#VALUE!"))


@pytest.fixture
def pairs(calc):
    calc.do("put", "A1", PAIRS)
    return calc


def shown(entry):
    return {"error": entry} if entry in ERROR_MEANINGS else entry


@pytest.mark.parametrize("function", WITH_EXAMPLES.values(), ids=WITH_EXAMPLES)
def test_every_function_agrees_with_the_core_in_every_cell(running_calc, function):
    values, texts, left = example_arguments(function), [], 30
    for value in values:
        if isinstance(value, list):
            first, last = get_column_letter(left), get_column_letter(left + len(value[0]) - 1)
            running_calc.do("put", f"{function.name}!{first}1", value)
            texts.append(f"{first}1:{last}{len(value)}")
            left += len(value[0])
        else:
            texts.append(as_typed(value))
    answer = getattr(udfs, function.name)(*values)
    rows = answer if isinstance(answer, list) else [[answer]]
    cells = f"{function.name}!A1:{get_column_letter(len(rows[0]))}{len(rows)}"
    running_calc.do("put_array", cells, f"={function.name}({';'.join(texts)})")
    assert running_calc.do("get", cells) == [list(map(shown, row)) for row in rows]


def test_the_example_workbook_passes_its_own_test(calc, tmp_path):
    path = tmp_path / examples.FOR_CALC
    path.write_bytes(examples.workbooks()[path.name])
    calc.do("open", path.as_uri())
    assert calc.value("Start!A2") == examples.PASSED
    assert all("Nonparam" not in reason for (reason,) in calc.do("get", "Errors!E4:E6"))
    calc.do("put", "Association!C4", [[123]])
    assert calc.value("Start!A2") == "Formulas that do not give their expected values: 1."


def test_the_function_wizard_has_help_for_every_argument(calc):
    assert calc.evaluate("=NONPARAM_VERSION()") == __version__
    for entry in entries():
        summary, arguments = calc.do("describe", entry.name)
        assert summary == entry.summary
        assert [name for name, _, _ in arguments] == [argument.name for argument in entry.arguments]
        assert all(text for _, text, _ in arguments)


def test_whole_columns_follow_an_edit_an_appended_row_and_a_precedent(pairs):
    assert pairs.evaluate("=KENDALL_TAU(A:A;B:B)") == pytest.approx(0.6)
    pairs.do("put", "B2", [[0]])
    assert pairs.value("Z1") == pytest.approx((9 - 1) / 10)
    pairs.do("put", "A7", [[6, "=K1+6"]])
    assert pairs.value("Z1") == pytest.approx((14 - 1) / 15)
    pairs.do("put", "K1", [[-9]])
    assert pairs.value("Z1") == pytest.approx((9 - 6) / 15)


def test_columns_of_two_sheets_stay_aligned(pairs):
    pairs.do("put", "Other!C3", [[-row] for row in range(3, 10)])
    # Rows 3 to 6 are shared: 1, 4, 3, 5 against a fall.
    assert pairs.evaluate("=KENDALL_TAU(B:B;Other.C:C)") == pytest.approx((1 - 5) / 6)


def test_a_blank_cell_and_a_skipped_argument_mean_the_default(pairs):
    assert pairs.evaluate("=TOLERANCE_N(0.95;0.95;K1)") == 93
    assert pairs.evaluate('=KENDALL_P(A:A;B:B;;" Exact")') == pytest.approx(28 / 120)  # Kendall's table, n = 5, S = 6
    assert pairs.evaluate("=KENDALL_P(A:A;B:B;K1)") == pytest.approx(28 / 120)


@pytest.mark.parametrize(
    ("formula", "error", "reason"),
    [
        ('KENDALL_P(A:A;B:B;"sideways")', VALUE, 'not "sideways"'),
        ("KENDALL_TAU(A:A;K:K)", VALUE, "empty"),
        ("KENDALL_TAU(A2:A4;D2:D4)", VALUE, "Row 3 of y"),
        ("WILCOXON_P(A:A;D:D)", VALUE, "is an error value"),
        ("KENDALL_TAU(A2:A4;C2:C4)", NUM, "equal"),
        ("KENDALL_TAU(A:A;B1:B50000)", NA, "50,000"),
        ("KENDALL_TAU(Short;$Sheet1.$B$2:$B$6)", NA, "x has 3 cells"),
        ("1+ROUND(TOLERANCE_N(95%;95);0)", VALUE, "write 0.95"),
        ("TOLERANCE_N(0.95;90+7)", VALUE, "not 97"),
        ("KENDALL_TAU({1;2;3};{1;3;2})", {"error": "Err:504"}, "must be ranges"),
        ("KENDALL_TAU(A2:A4)", {"error": "Err:504"}, "needs y"),
        ("1/0", {"error": "#DIV/0!"}, "does not come from Nonparam"),
    ],
)
def test_errors_are_real_and_have_their_reason(pairs, formula, error, reason):
    pairs.do("put", "C2", [[7, 1], [7, "=1/0"], [7, 3]])
    pairs.do("name", "Short", "$Sheet1.$A$2:$A$4")
    assert pairs.evaluate(f"={formula}") == error
    pairs.evaluate("=TOLERANCE_N(0.5;-1)", "Z5")  # a later failure elsewhere
    assert reason in pairs.evaluate("=NONPARAM_WHY(Z1)", "Z2")
    pairs.do("recalculate")
    assert reason in pairs.value("Z2")


def test_why_follows_its_cell(pairs):
    pairs.do("put", "K1", [[95, "=NONPARAM_WHY(M1)", "=TOLERANCE_N(K1;0.95)"]])
    assert "not 95" in pairs.value("L1")
    pairs.do("put", "K1", [[0.95]])
    assert pairs.do("get", "L1:M1") == [["That cell holds no error.", 93]]


def test_texts_can_be_compared_and_looked_up_as_the_manual_says(pairs):
    assert pairs.evaluate('=TREND_CLASS(A1:A6)="Increasing"') == 1
    assert pairs.evaluate("=TREND_CLASS(A1:A6;B1:B2)") == NA
    pairs.do("put_array", "E1:F9", "=MANN_KENDALL_TEST(A1:A6)")
    pairs.do("put_array", "H1:H1", '=INDEX(F1:F9;MATCH("S";E1:E9&"";0))')
    assert pairs.value("H1") == 10


def test_each_series_of_whole_columns_from_two_sheets(calc):
    calc.do("put", "A3", [["Well"], ["A"], ["B"], ["A"], ["B"], ["A"], ["B"], ["B"]])
    calc.do("put", "Other!B3", [["Lead"], [1], [50], [None], [70], [3], [90]])
    calc.do("put_array", "D1:E3", '=NONPARAM_BY("MEDIAN_CI";A:A;Other.B:B;0.5)')
    assert calc.do("get", "D1:E3") == [["Well", "Estimate"], ["A", 2], ["B", 70]]


def test_a_saved_document_computes_again(pairs, tmp_path):
    pairs.evaluate("=KENDALL_TAU(A:A;B:B)")
    url = (tmp_path / "saved.ods").as_uri()
    pairs.do("save", url)
    pairs.do("open", url)
    pairs.do("put", "B2", [[0]])
    assert pairs.value("Z1") == pytest.approx(0.8)


def test_replacing_the_equals_sign_wakes_the_formulas_of_an_excel_workbook(calc, tmp_path):
    book = Workbook()
    for row in [*PAIRS, [None, None, "=KENDALL_TAU(A:A,B:B)"]]:
        book.active.append(row)
    book.save(tmp_path / "excel.xlsx")
    calc.do("open", (tmp_path / "excel.xlsx").as_uri())
    calc.do("replace_all", "=", "=")
    assert calc.value("C7") == pytest.approx(0.6)


def test_an_empty_cell_differs_from_zero_when_it_is_given_as_a_range(pairs):
    # Of the 10 ways to rank 2 values among 5, 2 give U = 2, and 4 give at most that.
    assert pairs.evaluate("=WILCOXON_DIST(2;2;3;K1)") == pytest.approx(2 / 10)
    assert pairs.evaluate("=WILCOXON_DIST(2;2;3;K1:K1)") == pytest.approx(4 / 10)


def test_optional_ranges_may_be_whole_columns(pairs):
    pairs.do("put", "C1", [["z"], [0], [0], [0], [None], [0]])
    assert pairs.evaluate("=SIGN_P(A:A;C:C)") == pytest.approx(2 / 2**4)


def test_a_killed_worker_is_restarted(pairs):
    assert pairs.evaluate("=TOLERANCE_N(0.95;0.95)") == 93
    (first,) = pairs.processes(WORKER)
    os.kill(first, signal.SIGKILL)
    assert pairs.evaluate("=TOLERANCE_N(0.95;0.95;1)") == 59
    (second,) = pairs.processes(WORKER)
    assert second != first


@pytest.mark.parametrize("ending", ["quit", "crash"])
def test_no_worker_outlives_calc(installed, tmp_path, ending):
    with HeadlessCalc(copy_of(installed, tmp_path)) as calc:
        assert calc.evaluate("=NONPARAM_VERSION()") == __version__
        assert calc.processes(WORKER)
        if ending == "quit":
            calc.do("quit")
        else:
            os.kill(*calc.processes("soffice.bin"), signal.SIGKILL)
        for _ in range(600):
            if not calc.processes(WORKER):
                return
            time.sleep(0.1)
        pytest.fail("The worker still runs.")
