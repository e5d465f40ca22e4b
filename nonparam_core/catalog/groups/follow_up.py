"""The table of pairs that follows a test of several groups or treatments."""

from collections.abc import Callable, Sequence
from typing import Any

from nonparam_core.catalog import words
from nonparam_core.catalog.arguments import choice
from nonparam_core.catalog.model import Answer, Listing, Style
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.groups.blocks import FriedmanResult
from nonparam_core.methods.groups.follow_up import ADJUSTMENTS, Comparison
from nonparam_core.methods.groups.independent import GroupsResult

ADJUST = choice(
    "adjust", "Adjustment", "How p-values allow for the number of pairs; bh is Benjamini-Hochberg.", ADJUSTMENTS
)
COMPARISONS: Listing[Any] = Listing(
    "Pair by pair",
    (
        ("First", Style.TEXT),
        ("Second", Style.TEXT),
        ("Difference", Style.NUMBER),
        ("Statistic", Style.NUMBER),
        ("p-value", Style.P),
        ("Adjusted p-value", Style.P),
        ("Method", Style.TEXT),
    ),
    lambda result: result.comparisons,
)


def comparison_table(compare: Callable[..., Sequence[Comparison]]) -> Callable[..., Answer]:
    return lambda **given: [[heading for heading, _ in COMPARISONS.columns], *map(list, compare(**given))]


def differing_pairs(result: GroupsResult | FriedmanResult) -> str:
    """A sentence on the pairs, to follow a significant test."""
    if not words.is_significant(result) or len(result.data.samples) < 3:
        return ""
    try:
        pairs = [pair for pair in result.comparisons if pair.adjusted <= 1 - result.confidence]
    except ImpossibleError:
        return ""
    if not pairs:
        return " The data are too few to tell which pairs differ."
    if len(pairs) > 3:
        return f" Of the {len(result.comparisons)} pairs, {len(pairs)} differ."
    return " Pair by pair, " + "; ".join(f"{pair.first} differs from {pair.second}" for pair in pairs) + "."
