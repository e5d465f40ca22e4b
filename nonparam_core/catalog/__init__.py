"""Every analysis, declared once. A declaration counts as soon as it stands in a module of a family's folder."""

import importlib
import pkgutil

from nonparam_core.catalog.model import Analysis, AnyAnalysis, Family, Function
from nonparam_core.catalog.questions import place_of
from nonparam_core.errors import InputError


def _declared() -> list[AnyAnalysis]:
    """By family, and within one as the wizard offers them."""
    names = [module.name for module in pkgutil.walk_packages(__path__, f"{__name__}.")]
    modules = [importlib.import_module(name) for name in names if name.count(".") > __name__.count(".") + 1]
    found = {one.name: one for module in modules for one in vars(module).values() if isinstance(one, Analysis)}
    return sorted(found.values(), key=lambda one: (list(Family).index(one.family), place_of(one.leaves[0])))


ANALYSES: dict[str, AnyAnalysis] = {analysis.name: analysis for analysis in _declared()}
FUNCTIONS: dict[str, Function] = {f.name: f for analysis in ANALYSES.values() for f in analysis.functions}


def find(name: str) -> AnyAnalysis:
    """An analysis by its name, with dashes or underscores."""
    try:
        return ANALYSES[name.strip().lower().replace("_", "-")]
    except KeyError:
        raise InputError(f'There is no analysis "{name}". The command "nonparam list" names them all.') from None
