"""The manual says what the app does."""

import re

from PySide6.QtCore import QUrl
from PySide6.QtGui import QAction

from desktop.ui.pages.help import folder
from nonparam_core import catalog


def page(name):
    return (folder() / f"{name}.md").read_text(encoding="utf-8")


def test_the_tutorial_can_be_followed(user, tmp_path, file_picker, unpainted):
    """Bold words are buttons to press, and what is set as code must then be in view."""
    report = file_picker(tmp_path / "tutorial.xlsx")
    tutorial = " ".join(page("app").split("## Five-minute tutorial")[1].split("\n## ")[0].split())
    for pressed, seen in re.findall(r"\*\*(.+?)\*\*|`(.+?)`", tutorial):
        if pressed:
            user.click(pressed)
        else:
            assert seen in user.reads
    assert report.exists()


def test_the_keys_are_as_listed(user):
    user.click("Data")
    keys = {
        key.toString(): action.text().replace("&", "").rstrip("…")
        for action in user.window.findChildren(QAction)
        for key in action.shortcuts()
    }
    listed = dict(re.findall(r"^\| (Ctrl\S+|F\d) \| (.+) \|$", page("app"), re.MULTILINE))
    assert listed
    assert listed.items() <= keys.items()


def test_the_guide_to_choosing_names_every_analysis():
    assert set(re.findall(r"`([a-z-]+)`", page("choosing"))) == set(catalog.ANALYSES)


def test_help_opens_offline_at_the_heading_that_was_asked_for(user):
    user.menu("Five-minute tutorial")
    text = user.window.help.text
    assert "Do pigeons on one diet" in text.toPlainText()
    assert text.verticalScrollBar().value() > 0
    for image in re.findall(r"!\[.*?\]\((.+?)\)", page("app")):
        assert (folder() / image).is_file()


def test_a_tutorials_data_open_from_its_link(user):
    user.window.help.open("tutorial-trends")
    user.window.help.text.anchorClicked.emit(QUrl(re.search(r"\((data/.*?)\)", page("tutorial-trends"))[1]))
    user.wait()
    assert "invented-wells" in user.window.windowTitle()
