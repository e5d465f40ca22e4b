"""The functions through xlwings' own CallUDF, with arguments as Excel sends them."""

import datetime
from decimal import Decimal

import pytest

from excel_addin.entries import entries, vba_name
from nonparam_core.catalog.examples.ranks import FIRE_ALARMS, PIGEONS
from tests.addin.xlwings_server import OMITTED, error_cell


def column(*cells):
    return tuple((float(cell) if type(cell) is int and cell > 0 else cell,) for cell in cells)


ALARMS = [column(name, *values, None, None) for name, values in FIRE_ALARMS.columns.items()]
ONE, THREE = (column(name, *PIGEONS.columns[name], None) for name in ("Diet I", "Diet III"))


def test_fire_alarms_with_headings_and_trailing_blanks(server):
    assert server.call("KENDALL_TAU", *ALARMS) == pytest.approx(0.575679, abs=5e-7)
    assert server.call("KENDALL_P", *ALARMS, OMITTED, OMITTED) == pytest.approx(0.0153487, abs=5e-8)
    table = dict(server.call("KENDALL_TEST", *ALARMS, OMITTED, None, OMITTED))
    assert table["p-value"] == pytest.approx(0.0153487, abs=5e-8)
    assert table["Method"].startswith("exact")


def test_pigeons_with_their_tie(server):
    assert server.call("WILCOXON_P", ONE, THREE, OMITTED, OMITTED) == pytest.approx(11 / 273)
    table = dict(server.call("WILCOXON_TEST", ONE, THREE, OMITTED, OMITTED, OMITTED))
    assert (table["U"], table["p-value"]) == (8, pytest.approx(11 / 273))


@pytest.mark.parametrize(
    ("given", "n"),
    [((0.95, 0.95, OMITTED), 93), ((0.95, 0.95, 1.0), 59), ((0.75, 0.9, 6.0), 35), ((0.95, 0.95, None), 93)],
)
def test_sample_sizes_of_wilks(server, given, n):
    assert server.call("TOLERANCE_N", *given) == n


def test_a_blank_takes_its_whole_row_out(server):
    x, y = column("x", 1, None, 2, 3, "", 4, 5), column("y", 2, 9, 1, 4, 7, 3, 5)
    assert server.call("KENDALL_TAU", x, y) == pytest.approx(0.6)  # 8 concordant pairs, 2 discordant


@pytest.mark.parametrize("number", [2000, 2007, 2015, 2023, 2029, 2036, 2042, 2043, 2045, 2047, 2050])
@pytest.mark.parametrize("at", [0, 2, 5])
def test_an_error_cell_is_neither_blank_nor_number_nor_heading(server, number, at):
    cells = [1, 2, 3, 4, 5]
    cells.insert(at, error_cell(number))
    assert server.call("WILCOXON_P", column(*cells), THREE) == "#VALUE!"
    assert f"Row {at + 1} of x" in server.call("NONPARAM_WHY", "#VALUE!")


def test_dates_currency_and_a_row_constant(server):
    days = column(*(datetime.datetime(2024, 1, day, tzinfo=datetime.UTC) for day in range(1, 6)))
    assert server.call("KENDALL_TAU", days, (2.0, Decimal("1.5"), 4.0, 3.0, 5.0)) == pytest.approx(0.6)


def test_the_stock_add_in_imports_every_function_with_its_optional_arguments(server):
    code = server.stock_wrappers()
    for entry in entries():
        parameters = ", ".join(("" if one.required else "Optional ") + vba_name(one) for one in entry.arguments)
        assert f"Function {entry.name}({parameters})" in code
    assert code.count("End Function") == len(entries())
