from dataclasses import replace

from desktop.document.results import Remedy, answer_of, details_of, refusal_of, series_tables
from desktop.document.state import Cancelled
from nonparam_core.catalog.model import Status
from nonparam_core.errors import Code, InputError
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import Request, with_fix
from tests.desktop.document.support import table_of

WELLS = "Well;Year;Level / " + " / ".join(
    f"{well};{2001 + at};{sign * at + 10.5}" for at in range(6) for well, sign in (("A", 1), ("B", -1))
)
TREND = Request("mann-kendall", {"y": ("Level",), "time": ("Year",)})


def test_a_clean_result_has_no_cautions_and_says_that_it_is_exact():
    table = table_of("Old;New / " + " / ".join(f"{at}.5;{at + 10}.5" for at in range(6)))
    outcome = perform(table, Request("wilcoxon", {"x": ("Old",), "y": ("New",)}))
    answer, details = answer_of(outcome), details_of(outcome)
    assert (answer.cautions, answer.link_to_checks) == ((), "No cautions")
    assert (details.numbers[0].basis, details.numbers[0].tone) == ("exact", Status.FINE)
    assert details.numbers[0].text == f"{2 / 924:.3g}"


def test_a_caution_carries_its_fix_which_leads_to_the_grid():
    table = table_of(WELLS)
    (fix,) = next(one.fixes for one in answer_of(perform(table, TREND)).cautions if one.fixes)
    tables = series_tables(perform(table, with_fix(TREND, fix)))
    assert [grade.name for grade, _ in tables.grid.cells.values()] == ["Increasing", "Decreasing"]
    assert len(tables.table.rows) == 2


def test_a_refusal_is_told_by_its_kind_and_never_by_its_words():
    assert refusal_of(Cancelled("x"), TREND).remedy is Remedy.COMPUTE_AGAIN
    assert refusal_of(InputError("You cancelled this."), TREND).remedy is Remedy.CHANGE_THE_FORM
    assert refusal_of(KeyError("x"), TREND).remedy is Remedy.SHOW_DETAILS
    request = replace(TREND, by=("Well",))
    fix = refusal_of(InputError("x", code=Code.UNITS, column="Units"), request).remedy
    assert with_fix(request, fix).by == ("Well", "Units")
