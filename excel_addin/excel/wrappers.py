"""The VBA that is generated from the catalog: one wrapper for each function, and the function wizard's help."""

import re
import textwrap

from excel_addin.entries import WHY, FunctionEntry, argument_help, entries, fitted, vba_name

FILE_NAME = "Nonparam.xlam"


def _literal(text: str) -> str:
    """A VBA string. Source is kept in a code page, so whatever is not ASCII goes by its number."""
    quoted = '"' + text.replace('"', '""') + '"'
    return re.sub(r"[^ -~]", lambda found: f'" & ChrW({ord(found[0])}) & "', quoted)


def _wrapper(entry: FunctionEntry) -> str:
    parameters = ", ".join(
        f"{'' if one.required else 'Optional '}{vba_name(one)} As Variant" for one in entry.arguments
    )
    packed = ", ".join(f"Packed({vba_name(argument)})" for argument in entry.arguments)
    answer = "ReasonFor(cell)" if entry is WHY else f'NonparamCall("{entry.name}", Array({packed}))'
    return f"Public Function {entry.name}({parameters}) As Variant\n    {entry.name} = {answer}\nEnd Function\n"


def functions_module() -> str:
    return "\n".join(["' Generated from Nonparam's catalog.\nOption Explicit\n", *map(_wrapper, entries())])


def _description(entry: FunctionEntry) -> str:
    options = [
        f"Macro:=\"'{FILE_NAME}'!{entry.name}\"",
        'Category:="Nonparam"',
        f"Description:={_literal(fitted(entry.summary))}",
    ]
    if entry.arguments:
        texts = ", _\n            ".join(_literal(argument_help(argument)) for argument in entry.arguments)
        options.append(f"ArgumentDescriptions:=Array({texts})")
    call = ", _\n        ".join(options)
    return f"Private Sub Describe_{entry.name}()\n    Application.MacroOptions {call}\nEnd Sub\n"


def _names() -> str:
    lines = textwrap.wrap(" ".join(entry.name for entry in entries()), 400)
    joined = ' " & _\n        "'.join(lines)
    return f'Public Function FunctionNames() As String\n    FunctionNames = "{joined}"\nEnd Function\n'


def help_module() -> str:
    """A procedure for each function, because VBA limits the size of one."""
    calls = "".join(f"    Describe_{entry.name}\n" for entry in entries())
    opening = "' Generated from Nonparam's catalog.\nOption Explicit\nOption Private Module\n"
    describing = f"Public Sub DescribeFunctions()\n{calls}End Sub\n"
    return "\n".join([opening, _names(), describing, *map(_description, entries())])
