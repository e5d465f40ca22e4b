"""The way that the user has come through the wizard, and what was filled in along it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from desktop.document.suggest import carried_over, suggest
from nonparam_core import catalog
from nonparam_core.catalog import questions
from nonparam_core.catalog.chooser import START, Chart, Question, Reply
from nonparam_core.catalog.model import AnyAnalysis
from nonparam_core.cells.table import Table
from nonparam_core.requests.request import Request, takes_standards

BY_NAME = Question("Which analysis?", ())
"""The list of all analyses, in the place of a question."""


def shortcut(then: Question | str, text: str = "") -> Reply:
    """A step that answers none of the questions."""
    return Reply(questions.START, 0, text, "", then=then)


TO_THE_LIST = shortcut(BY_NAME, "All analyses")


class Trail:
    def __init__(self, selected: Sequence[str] = ()) -> None:
        """`selected` names the columns that were selected in the grid."""
        self.answers: list[Reply] = []
        self._selected = selected
        self._given: dict[int, Reply] = {}
        """The last answer to each question, by the question's identity."""
        self._drafts: dict[str, tuple[Table, Request]] = {}

    @property
    def place(self) -> Question | Chart | str:
        return self.answers[-1].then if self.answers else START

    @property
    def analysis(self) -> AnyAnalysis | None:
        """The analysis at which the answers have arrived."""
        return catalog.find(self.place) if isinstance(self.place, str) else None

    @property
    def crumbs(self) -> str:
        return "  ›  ".join(answer.text for answer in self.answers if answer.text) or "New analysis"

    @property
    def offers_search(self) -> bool:
        return self.place is START or self.place is BY_NAME

    def choose(self, answer: Reply) -> None:
        """A nomogram opens on a page of its own, so the trail stays at the question."""
        self._given[id(self.place)] = answer
        if not isinstance(answer.then, Chart):
            self.answers.append(answer)

    def go_back(self) -> None:
        self.answers = self.answers[:-1]

    def go_to_list(self) -> None:
        self.answers = [TO_THE_LIST]

    def was_chosen(self, answer: Reply) -> bool:
        """Whether this is what the user answered to the present question before going back."""
        return self._given.get(id(self.place)) is answer

    def switch(self, name: str, request: Request | None, table: Table) -> None:
        """Go on to another analysis, with the columns that were chosen for this one."""
        self.answers.append(shortcut(name))
        if request is not None:
            self.keep(carried_over(request, catalog.find(name), table), table)

    def keep(self, request: Request, table: Table) -> None:
        self._drafts[self._draft_key()] = (table, request)

    def draft(self, table: Table, others: Iterable[Request] = ()) -> Request:
        """What was filled in before going back, as long as the data are the same. Otherwise a suggestion.

        `others` are the analyses of the work so far. Standards that were brought in for one of them serve again.
        """
        assert self.analysis is not None
        of_table, request = self._drafts.get(self._draft_key(), (None, None))
        if request is not None and of_table is table:
            return request
        present = [column.name for column in table.columns if column.name in self._selected]
        selected = present if len(present) < len(table.columns) else ()
        last = self.answers[-1]
        request = suggest(self.analysis, table, last.options, selected, last.request)
        if takes_standards(self.analysis) and (brought := [one for one in others if one.standards]):
            return replace(request, standards=brought[-1].standards, matches=brought[-1].matches)
        return request

    def _draft_key(self) -> str:
        return f"{self.place} {self.answers[-1].options}"
