"""The configuration that gives Calc its Nonparam menu and toolbar."""

from xml.sax.saxutils import escape

from excel_addin.buttons import COMMANDS

SERVICE = "org.nonparam.Menu"
_BAR = "org.nonparam.toolbar"
_IN_CALC = "com.sun.star.sheet.SpreadsheetDocument"


def node(name: str, *content: str) -> str:
    return f'<node oor:name="{name}" oor:op="replace">{"".join(content)}</node>\n'


def configuration(package: str, name: str, content: str) -> str:
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:name="{name}" oor:package="org.openoffice.{package}">{content}</oor:component-data>\n'
    )


def _properties(**values: str) -> str:
    return "".join(f'<prop oor:name="{name}"><value>{escape(value)}</value></prop>' for name, value in values.items())


def _items() -> str:
    """Calc sorts them by their names."""
    items, group = [], COMMANDS[0].group
    for command in COMMANDS:
        if command.group != group:
            items.append(_properties(URL="private:separator"))
        url, group = f"service:{SERVICE}?{command.name}", command.group
        items.append(_properties(URL=url, Title=command.label, Target="_self", Context=_IN_CALC))
    return "".join(node(f"item{at:02}", item) for at, item in enumerate(items))


def menu_and_toolbar() -> str:
    menu = node(
        SERVICE, _properties(Title="~Nonparam", Context=_IN_CALC), f'<node oor:name="Submenu">{_items()}</node>'
    )
    bars = f'<node oor:name="OfficeMenuBar">{menu}</node><node oor:name="OfficeToolBar">{node(_BAR, _items())}</node>'
    return configuration("Office", "Addons", f'<node oor:name="AddonUI">{bars}</node>')


def toolbar_state() -> str:
    """Without it the toolbar would float, under the name "Add-On 1"."""
    state = _properties(UIName="Nonparam", Docked="true", DockingArea="0", DockPos="0,5", Visible="true", Style="1")
    states = node(f"private:resource/toolbar/addon_{_BAR}", state)
    content = f'<node oor:name="UIElements"><node oor:name="States">{states}</node></node>'
    return configuration("Office.UI", "CalcWindowState", content)
