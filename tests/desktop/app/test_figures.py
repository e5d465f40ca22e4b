"""Editing a figure, and choosing which series to see."""

from PIL import Image
from PySide6.QtWidgets import QApplication, QTableView

from nonparam_core.requests.request import Request


def add(user, text, request):
    user.paste(text)
    user.window.show_item(user.window.document.add(request))
    user.wait()


def test_the_preview_is_the_figure_that_is_exported(user, tmp_path, file_picker):
    rows = "".join(f"{at}\t{at + 9}\t{at + 20}\n" for at in range(8))
    add(user, f"a\tb\tc\n{rows}", Request("kruskal", {"values": tuple("abc")}))
    view = user.window.workspace.result.plot
    user.click("Edit figure", "One column", "c: Earlier")
    user.type("Name of c", "Treated")
    user.pick("Comparisons", "Brackets with stars")
    user.click("In the report")
    figure = user.window.workspace.request.figure
    assert (figure["groups"], figure["group_names"], figure["plots"]) == (["a", "c", "b"], ["", "Treated", ""], [])
    user.type("Resolution (dpi)", "96")
    path = file_picker(tmp_path / "figure.png")
    view.save()
    user.wait()
    exported = Image.open(path)
    assert exported.size == (336, 264)  # 89 by 70 mm
    assert exported.tobytes() == bytes(view.canvas.image.constBits())
    view.copy_caption()
    assert "* p ≤ 0.05" in QApplication.clipboard().text()


def test_the_series_are_sorted_for_people_and_can_be_narrowed(user):
    slopes = {"MW-10": 1, "MW-2": 1, "MW-3": -1}
    rows = "".join(f"{well}\t{9 + at * slope}\n" for well, slope in slopes.items() for at in range(6))
    add(user, f"Well\tLead\n{rows}", Request("mann-kendall", {"y": ("Lead",)}, by=("Well",)))

    def wells():
        model = user.find("Each series", QTableView).model()
        return [model.index(row, 0).data() for row in range(model.rowCount())]

    assert wells() == ["MW-2", "MW-3", "MW-10"]
    user.pick("Show here and in the report", "Only increasing: 2")
    assert (wells(), user.find("The grid").model().rowCount()) == (["MW-2", "MW-10"], 2)
    assert "Charts 1 to 2 of 2" in user.reads
    assert user.window.workspace.request.figure == {"only": ["increasing"]}


def test_choosing_series_keeps_the_page_and_the_focus_where_they_were(user):
    rows = "".join(f"MW-{well}\t{9 + at * (-1) ** well}\n" for well in range(12) for at in range(6))
    add(user, f"Well\tLead\n{rows}", Request("mann-kendall", {"y": ("Lead",)}, by=("Well",)))
    name = "Show here and in the report"
    user.window.activateWindow()
    user.find(name).setFocus()
    user.wait()
    user.pick(name, "Only increasing: 6")
    user.wait()
    assert user.window.workspace.result.verticalScrollBar().value() == 0
    assert user.find(name).hasFocus()
