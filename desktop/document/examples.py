"""The example data that the catalog's analyses come with."""

from nonparam_core import catalog
from nonparam_core.catalog.model import AnyAnalysis, Dataset, Picked


def example_data(analysis: AnyAnalysis) -> Dataset | None:
    return next((value.dataset for value in analysis.example.values() if isinstance(value, Picked)), None)


def examples() -> dict[str, tuple[Dataset, AnyAnalysis]]:
    """Each set of example data by its title, with the first analysis that uses it. The featured ones come first."""
    found: dict[str, tuple[Dataset, AnyAnalysis]] = {}
    for analysis in sorted(catalog.ANALYSES.values(), key=lambda one: (not one.featured, one.featured)):
        if dataset := example_data(analysis):
            found.setdefault(dataset.title, (dataset, analysis))
    return found
