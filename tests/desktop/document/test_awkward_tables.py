"""Whatever the table, every analysis opens its form, and ends in a result or in a message."""

from contextlib import suppress

import pytest

from desktop.document.arrangement import arrangements
from desktop.document.forms.contents import fields_of, in_view, opened
from desktop.document.state import State, compute
from desktop.document.suggest import arranged, suggest
from nonparam_core import catalog
from nonparam_core.catalog.model import Layout
from nonparam_core.errors import NonparamError
from tests.desktop.document.support import table_of

AWKWARD = {
    "only limits": "Lead / <1 / <1 / <1",
    "limits beside numbers": "Lead;Zinc / <1;2 / <1;3 / <1;5 / <1;7",
    "limits beside labels": "Site;Lead / a;<1 / a;<1 / b;<1 / b;<1",
    "limits beside counts": "Kind;Yes;No;Lead / a;3;4;<1 / b;5;1;<1",
    "words for limits": "Lead;Zinc / ND;>5 / ND;>5 / ND;>5",
    "one row": "Lead;Zinc / 1;2",
    "only text": "Name;Town / Ann;Oslo / Bo;Rome / Cy;Lima",
    "only dates": "From;To / 2024-01-01;2024-02-01 / 2024-01-05;2024-03-01",
    "all equal": "Lead;Zinc / 0;0 / 0;0 / 0;0",
    "errors and gaps": "Lead;Empty;Zinc / #DIV/0!;;1 / 2;;n/a / three;;-4 / 5;;",
    "huge": "Lead;Zinc / 1e300;-1e300 / 1e-300;2 / 3;1e300",
}
WITH_DATA = [analysis for analysis in catalog.ANALYSES.values() if analysis.layout is not Layout.NONE]


@pytest.mark.parametrize("text", AWKWARD.values(), ids=AWKWARD)
def test_every_form_opens_and_every_analysis_answers_or_says_why_not(text):
    table = table_of(text)
    for analysis in WITH_DATA:
        request = suggest(analysis, table)
        form = opened(table, request)
        assert fields_of(form), analysis.name
        in_view(form)
        form.problem()
        with suppress(NonparamError):
            assert compute(State(table), request).sentence, analysis.name
        for other in arrangements(analysis):
            assert fields_of(opened(table, arranged(request, table, other))), analysis.name
