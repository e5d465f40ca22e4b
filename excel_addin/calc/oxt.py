"""Builds Nonparam.oxt from the catalog."""

import hashlib
import json
from importlib import resources
from xml.sax.saxutils import escape

from excel_addin import archive
from excel_addin.buttons import WINDOW, python_command
from excel_addin.calc import menus
from excel_addin.calc.menus import configuration, node
from excel_addin.calc.typelib import Method, type_library
from excel_addin.entries import FunctionEntry, argument_help, entries
from nonparam_core.catalog import FUNCTIONS
from nonparam_core.catalog.model import Argument, Kind
from nonparam_core.version import __version__

FILE_NAME = "Nonparam.oxt"
IDENTIFIER = "org.nonparam.calc"
SERVICE = "org.nonparam.Functions"
INTERFACE = "org.nonparam.XFunctions"
SAVED_PREFIX = f"{SERVICE.upper()}."
"""What Calc writes before a function's name in a file. Saved workbooks depend on it."""

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MANIFEST = f"""{_XML}<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">
<manifest:file-entry manifest:full-path="types.rdb"
 manifest:media-type="application/vnd.sun.star.uno-typelibrary;type=RDB"/>
<manifest:file-entry manifest:full-path="nonparam.components"
 manifest:media-type="application/vnd.sun.star.uno-components"/>
<manifest:file-entry manifest:full-path="CalcAddIns.xcu"
 manifest:media-type="application/vnd.sun.star.configuration-data"/>
<manifest:file-entry manifest:full-path="Addons.xcu"
 manifest:media-type="application/vnd.sun.star.configuration-data"/>
<manifest:file-entry manifest:full-path="CalcWindowState.xcu"
 manifest:media-type="application/vnd.sun.star.configuration-data"/>
</manifest:manifest>
"""
_DESCRIPTION = f"""{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">
<identifier value="{IDENTIFIER}"/>
<version value="{{version}}"/>
<display-name><name lang="en">Nonparam</name></display-name>
</description>
"""
_COMPONENTS = f"""{_XML}<components xmlns="http://openoffice.org/2010/uno-components">
<component loader="com.sun.star.loader.Python" uri="./component.py">
<implementation name="{SERVICE}"><service name="{SERVICE}"/></implementation>
<implementation name="{menus.SERVICE}"><service name="{menus.SERVICE}"/></implementation>
</component>
</components>
"""


def worker_command() -> list[str]:
    return python_command("excel_addin.calc.worker")


def _is_reference(argument: Argument) -> bool:
    """A reference makes whole columns quick, but Calc lets only a parameter of type `any` be left out."""
    return argument.required and argument.kind.is_data


def _zero_is_blank(argument: Argument) -> bool:
    """Calc hands over a blank cell as 0, which can be told from a value only where 0 is none."""
    return not argument.required and argument.kind not in (Kind.NUMBER, Kind.SWITCH, Kind.COLUMN_OR_NUMBER)


def _gives_one_text(name: str) -> bool:
    """Calc finds a text in an add-in's table equal to no other text, so a lone one must not go as a table."""
    return name in FUNCTIONS and FUNCTIONS[name].expected_at is None and isinstance(FUNCTIONS[name].expected, str)


def _needs_document(entry: FunctionEntry) -> bool:
    """Data may be dates, and only the document knows from which day they count."""
    return any(argument.kind.is_data for argument in entry.arguments)


def _parameter_name(argument: Argument) -> str:
    return "a" + argument.name.title().replace("_", "")


def methods() -> list[Method]:
    found = []
    for entry in entries():
        parameters = [
            (_parameter_name(argument), "com.sun.star.table.XCellRange" if _is_reference(argument) else "any")
            for argument in entry.arguments
        ]
        # Calc fills a parameter of this type with the document, and does not show it.
        document = [("document", "com.sun.star.beans.XPropertySet")] if _needs_document(entry) else []
        found.append(Method(entry.name, "any" if _gives_one_text(entry.name) else "[][]any", document + parameters))
    return found


def _wording(name: str, text: str) -> str:
    return f'<prop oor:name="{name}"><value xml:lang="en-US">{escape(text)}</value></prop>'


def _function_node(entry: FunctionEntry) -> str:
    parameters = "".join(
        node(_parameter_name(one), _wording("DisplayName", one.name), _wording("Description", argument_help(one)))
        for one in entry.arguments
    )
    return node(
        entry.name,
        _wording("DisplayName", entry.name),
        _wording("Description", entry.summary),
        '<prop oor:name="Category"><value>Add-In</value></prop>',
        _wording("CompatibilityName", entry.name),
        f'<node oor:name="Parameters">{parameters}</node>',
    )


def _function_help() -> str:
    functions = f'<node oor:name="AddInFunctions">{"".join(map(_function_node, entries()))}</node>'
    content = f'<node oor:name="AddInInfo">{node(SERVICE, functions)}</node>'
    return configuration("Office", "CalcAddIns", content)


def _parts() -> dict[str, bytes]:
    settings = {
        "service": SERVICE,
        "command": worker_command(),
        "menu": menus.SERVICE,
        "menu_commands": {
            "window": python_command(WINDOW),
            "functions": python_command("desktop", "--page", "functions"),
            "doctor": python_command("excel_addin", "doctor", "--host", "calc"),
        },
        "with_document": [entry.name for entry in entries() if _needs_document(entry)],
        "one_text": list(filter(_gives_one_text, FUNCTIONS)),
        "zero_is_blank": {entry.name: list(map(_zero_is_blank, entry.arguments)) for entry in entries()},
    }
    texts = {
        "META-INF/manifest.xml": _MANIFEST,
        "nonparam.components": _COMPONENTS,
        "CalcAddIns.xcu": _function_help(),
        "Addons.xcu": menus.menu_and_toolbar(),
        "CalcWindowState.xcu": menus.toolbar_state(),
        "component.py": "from nonparam_calc.component import g_ImplementationHelper\n",
        "pythonpath/nonparam_calc/settings.json": json.dumps(settings),
    }
    for source in sorted(resources.files("excel_addin.calc.inside").iterdir(), key=lambda source: source.name):
        if source.name.endswith(".py"):
            texts[f"pythonpath/nonparam_calc/{source.name}"] = source.read_text(encoding="utf-8")
    return {name: text.encode() for name, text in texts.items()} | {"types.rdb": type_library(INTERFACE, methods())}


def version() -> str:
    """The product's version, then a number that changes with the functions and the path of Python."""
    digest = hashlib.sha256(b"".join(_parts().values())).hexdigest()
    return f"{__version__}.{int(digest[:7], 16)}"


def build() -> bytes:
    """The extension. It computes in the Python that built it."""
    return archive.pack(_parts() | {"description.xml": _DESCRIPTION.format(version=version()).encode()})
