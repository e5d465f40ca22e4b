"""The table of pairs that follows a test of several groups or treatments."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from nonparam_core.catalog import words
from nonparam_core.catalog.arguments import choice
from nonparam_core.catalog.model import Answer, Argument, Check, Fix, Kind, Listing, Status, Style, Value
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.groups.follow_up import ADJUSTMENTS, PROCEDURE_NAMES, FollowedUp

ADJUST = replace(
    choice("adjust", "Adjustment", "How p-values allow for the number of pairs.", ADJUSTMENTS),
    wording=("Holm", "Bonferroni", "Benjamini-Hochberg (false discovery rate)", "None"),
    rare=True,
)
CONTROL = Argument(
    "control", "Control", "Compare each of the others with this one alone; else all pairs are compared.", Kind.LABEL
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


def _letters(result: FollowedUp) -> list[tuple[str, str]]:
    compared = result.compared
    return list(zip(result.data.names, compared.letters, strict=True)) if compared and compared.has_letters else []


LETTERS: Listing[Any] = Listing(
    "Those that share a letter are not shown to differ", (("Group", Style.TEXT), ("Letters", Style.TEXT)), _letters
)


def procedure(help: str, procedures: tuple[str, ...]) -> Argument:
    names = (PROCEDURE_NAMES[one].removeprefix("the ") for one in procedures)
    wording = tuple(name[0].upper() + name[1:] for name in names)
    return replace(choice("procedure", "Pair by pair", help, procedures), wording=wording)


def under_headings(listing: Listing[Any], rows: Callable[..., Sequence[Sequence[Value]]]) -> Callable[..., Answer]:
    return lambda **given: [[heading for heading, _ in listing.columns], *map(list, rows(**given))]


def _is_followed_up(result: FollowedUp) -> bool:
    return words.is_significant(result) and len(result.data.samples) > 2


def _blindness(result: FollowedUp) -> tuple[str, str | None] | None:
    """If the follow-up cannot show anything at these sizes: that in words, and a procedure that can."""
    alpha, pairwise = 1 - result.confidence, result.pairwise
    try:
        if not _is_followed_up(result) or not pairwise.is_blind(alpha):
            return None
    except ImpossibleError:
        return None
    sharper = pairwise.sharper(alpha)
    text = f"With so few values, {result.follow_up.in_words} cannot reach {words.percent(alpha)} for any pair"
    return f"{text}; {PROCEDURE_NAMES[sharper]} can." if sharper else f"{text}.", sharper


def follow_up_check(*, has_choice: bool = True) -> Callable[[FollowedUp], Check | None]:
    def check(result: FollowedUp) -> Check | None:
        if not (found := _blindness(result)):
            return None
        text, sharper = found
        text += f" However far apart two lay, their p-value would be {words.p_number(result.pairwise.best_adjusted_p)}."
        if not has_choice:
            return Check("Pair by pair", Status.NOTE, f"{text} The Kruskal-Wallis test offers other procedures.")
        fix = Fix(f"Use {PROCEDURE_NAMES[sharper]}", {"procedure": sharper}) if sharper else None
        return Check("Pair by pair", Status.WARNING, text, fix)

    return check


def differing_pairs(result: FollowedUp) -> str:
    """A sentence on the pairs, to follow a significant test."""
    if not _is_followed_up(result) or not (compared := result.compared):
        return ""
    if blindness := _blindness(result):
        return f" {blindness[0]}"
    names, pairs, control = result.data.names, compared.differing, result.follow_up.control
    if control is not None and not pairs:
        return f" Taken one by one, none is shown to differ from {names[control]}."
    if not pairs:
        return " Taken one by one, no pair is shown to differ."
    if len(pairs) <= 3:
        return " Pair by pair, " + "; ".join(f"{names[i]} differs from {names[j]}" for i, j, _ in pairs) + "."
    if control is not None:
        return f" Of the {len(compared.pairs)} others, {len(pairs)} differ from {names[control]}."
    return f" Of the {len(compared.pairs)} pairs, {len(pairs)} differ."
