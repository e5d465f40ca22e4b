"""What the user has answered about a table holds for its later analyses too."""

from collections.abc import Sequence

from nonparam_core.catalog.model import Check, Fix
from nonparam_core.requests.request import Request

REMEMBERED = ("one_per", "independent")
"""The fields of a request that say something of the table, whatever the analysis."""


def has_answer(request: Request) -> bool:
    return any(getattr(request, name) for name in REMEMBERED)


def answer_given(warnings: Sequence[Check], others: Sequence[Request]) -> Fix | None:
    """The fix among those offered that the user has chosen for another analysis; the latest, if they differ."""
    offered = [fix for check in warnings for fix in check.fixes]
    answers = [fix for fix in offered if fix.request and not fix.options and set(fix.request) <= set(REMEMBERED)]
    for request in reversed(others):
        for fix in answers:
            if all(getattr(request, name) == value for name, value in fix.request.items()):
                return fix
    return None
