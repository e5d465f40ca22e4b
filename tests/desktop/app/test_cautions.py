"""Warnings in the window: few lines, the rest at a click, and the result still in view."""

import pytest
from PySide6.QtCore import QPoint

from desktop.ui.result.grades import GridView
from nonparam_core.cells.table import from_columns
from nonparam_core.requests.request import Request

FLAT = [5, 9, 1, 7, 3, 10, 2, 8, 6, 4]


def show(user, columns, request):
    user.window.resize(1366, 700)  # what a screen of 768 leaves beside its task bar and the title
    user.window.document.set_table("typing", from_columns(columns))
    user.window.show_item(user.window.document.add(request))
    user.wait()


def room_below_the_top_of(user, widget):
    return user.window.height() - widget.mapTo(user.window, QPoint()).y()


def test_three_lines_stand_over_the_figure_and_all_is_a_click_away(user, unpainted):
    columns = {"Lead": [1, 2, 3, 4, 5, 6, 7, 8, 9, 900, "<999"], "Well": [*"BBBBBBBBBBW"]}
    options = {"background": ["B", "X"], "substances": 9}
    show(user, columns, Request("background", {"x": ("Lead",), "wells": ("Well",)}, options))
    page, warnings = user.window.workspace.result, user.outcome.warnings
    assert room_below_the_top_of(user, page.plot) > 250
    assert f"Detection limits: {warnings[-1].text}" not in user.reads and warnings[-1].title == "Detection limits"
    user.click("2 more cautions, and the details")
    assert all(f"{check.title}: {check.text}" in user.reads for check in warnings)
    user.click(next(check for check in warnings if check.title == "Background").fix.label)
    assert user.outcome.result.plan != "1-of-1"


@pytest.fixture
def wells(user, unpainted):
    years = {"East": [2000 + at // 2 for at in range(10)], "North": list(range(2000, 2010))}
    years["West"] = years["East"]
    columns = {"Well": [well for well in years for _ in FLAT], "Year": [t for own in years.values() for t in own]}
    show(user, columns | {"Lead": FLAT * 3}, Request("mann-kendall", {"y": ("Lead",), "time": ("Year",)}, by=("Well",)))


def test_a_warning_about_many_series_leads_to_their_rows(user, wells):
    def shown():
        model = user.find("Each series").model()
        return [model.index(row, 0).data() for row in range(model.rowCount())]

    assert room_below_the_top_of(user, user.visible(GridView)[0]) > 200
    user.click("2 series have repeated dates.")
    assert shown() == ["East", "West"]
    user.find("Each series").selectRow(1)
    user.wait()
    assert user.window.workspace.result.shown.subject == "Lead in West"
    user.click("Show all series")
    assert shown() == ["East", "North", "West"]
