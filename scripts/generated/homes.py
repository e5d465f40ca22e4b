"""Where each worksheet function is declared, so that a formula need not load the others."""

from nonparam_core import catalog

_OPENING = '''\
# Made by python -m scripts.generate. Change the catalog, not this file.
"""The module that declares each worksheet function."""
'''


def module() -> str:
    homes: dict[str, str] = {}
    for name in catalog.declaring_modules():
        for function in (function for analysis in catalog.declared_in(name) for function in analysis.functions):
            homes.setdefault(function.name, name.removeprefix(f"{catalog.__name__}."))
    return "\n".join(
        [_OPENING, "HOMES = {", *(f'    "{name}": "{home}",' for name, home in sorted(homes.items())), "}", ""]
    )
