"""Warnings in short: which do most harm, and each in one line."""

import re
from collections.abc import Iterable

from nonparam_core.catalog.model import Check

MOST_SHOWN = 3
"""So many warnings stand under a sentence."""

_SHORTEST_CLAUSE, _LONGEST_LINE = 25, 100
_ANY_OTHER = ""
_CONCERNS = {
    # The data may not be what they were taken for.
    "Earlier rounds": "earlier rounds that the newer data lack",
    "Sent twice": "results that were sent again with other values",
    "Standards": "names that nearly match a standard",
    "Shared standards": "one standard for several substances",
    "Unused standards": "standards that match nothing",
    "Unit of the standard": "a standard whose unit is in doubt",
    "Missing series": "no values in the newer data",
    "Non-detects": "values that may be non-detects",
    "Layout": "counts that may be codes",
    "Pooled rows": "rows of several kinds pooled",
    "Different forms": "values of different forms",
    "Order of the rows": "rows out of the order of time",
    "Rows apart": "rows that may be blanks or spikes",
    "A step": "a step where a label changes",
    "Cells": "cells that may be misread",
    "Labels": "labels that may be mistyped",
    "Names": "a name that looks like another",
    "Wells": "wells without values",
    "Rounds": "rounds that the verdict or its risk leaves out",
    "Period": "a period that is not in years",
    "Values taken": "the wrong value of each period",
    "Years": "years that start in the wrong month",
    "Missing years": "years without a value",
    "Incomplete years": "incomplete years",
    "Missing days": "years that lack some days",
    "Gaps": "gaps in the record",
    "Empty rows": "empty rows that count as time",
    "Categories": "ratings that do not match",
    "Direction": "values that point the other way",
    # The finding may be false.
    "Same subjects": "the same subjects in several groups",
    "Repeated subjects": "several rows for one subject",
    "Repeated times": "repeated dates",
    "Background": "too small a background",
    "Lower detection limits": "an alarm that may only come from lower detection limits",
    "Outlier": "values that stand far apart",
    "Rounding": "results that are rounded too coarsely",
    "Model fit": "a model that fits poorly",
    "Model": "a background that does not fit the model",
    "Skew": "values too skewed for this method",
    "At this level": "a model that misses the data at this level",
    "Below zero": "a level below zero",
    "Background wells": "background wells that differ",
    "Trend": "a trend where a steady record is needed",
    "Stability": "values that drift",
    "Moving mean": "means that overlap",
    "Serial correlation": "values that may follow each other",
    "Season of the year": "seasons that change the verdict",
    "Seasons": "seasons that go opposite ways",
    "Sites": "sites that go opposite ways",
    "Detection limits": "detection limits that could change the verdict",
    "Linearity": "a relation that bends",
    "Spread": "samples that scatter unequally",
    "Common effect": "strata that go opposite ways",
    "Hazards": "hazards that reverse",
    "Censoring": "groups that are censored differently",
    "Visits": "many missing visits",
    "Ratings": "a rater who gave only one rating",
    "Masking": "outliers that may hide each other",
    "Range": "methods that rise together only loosely",
    "Differences": "a difference that the line does not show",
    "Ties": "ties that the model never gives",
    _ANY_OTHER: "",
    # The finding is weaker than it looks.
    "Precision": "a bias that may come from noise",
    "Intervals": "a bias that is in doubt",
    "Other models": "models that disagree",
    "Ppk": "too few values for Ppk",
    "Record": "too short a record",
    "Equal values": "too many equal values for a slope",
    "Zeros": "mostly zero differences",
    "Mean": "a mean that is little more than a bound",
    "Strata": "strata with only one group",
    "Events": "too few events",
    "Specification": "non-detects on either side of the specification",
    "Decision levels": "decision levels outside the data",
    "False alarms": "more false alarms than their stated level",
    "Expected counts": "counts too small for the approximation",
    "Approximation": "too few rows for the approximation",
    "Pairs": "columns that do not vary",
    "Pair by pair": "groups too small to compare in pairs",
    "Sample size": "too small a sample for a firm result",
}
"""By the title of a check, the most harmful first: what a series with that warning is said to have."""
_PLACES = {title: place for place, title in enumerate(_CONCERNS)}


def concern(check: Check) -> str:
    return _CONCERNS.get(check.title) or f'the warning "{check.title}"'


def by_harm(warnings: Iterable[Check]) -> list[Check]:
    return sorted(warnings, key=lambda check: _PLACES.get(check.title, _PLACES[_ANY_OTHER]))


def in_one_line(check: Check) -> str:
    """A warning's text begins with what is wrong: as many sentences as fit, or the first clause of a long one."""
    if check.line:
        return check.line
    text = check.text
    sentences = [text[: found.end()] for found in re.finditer(r'(?<![A-Z])[.?](?= [A-Z0-9"])', text)]
    clauses = [f"{text[: found.start()]}." for found in re.finditer(r": |; |, (?:so|but|which|and) ", text)]
    for candidates in ([*sentences, text], [clause for clause in clauses if len(clause) >= _SHORTEST_CLAUSE]):
        if fitting := [line for line in candidates if len(line) <= _LONGEST_LINE]:
            return fitting[-1]
    return f"The data have {concern(check)}." if check.title in _CONCERNS else f"{check.title}: see the details."
