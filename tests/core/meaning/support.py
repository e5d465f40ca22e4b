"""Invented tables, and the way that the command line puts a request to them."""

import csv
import io
import shlex

import numpy as np

from nonparam_core import catalog
from nonparam_core.cells.choices import ReadOptions
from nonparam_core.requests.performing import perform
from nonparam_core.requests.request import with_fix
from nonparam_core.requests.text.flags import add_flags
from nonparam_core.requests.text.parser import Parser
from nonparam_core.requests.text.parsing import request_from
from nonparam_core.requests.text.reading import add_cell_flags, read_options, with_roles_given
from nonparam_core.tables.reading import table_of_cells


def dates(count):
    return [f"{2010 + year}-05-{10 + year % 15}" for year in range(count)]


def table_of(columns, options=None):
    """From a dict of columns, or from the text of a CSV file."""
    if isinstance(columns, str):
        columns = {name: cells for name, *cells in zip(*csv.reader(io.StringIO(columns)), strict=True)}
    return table_of_cells(columns, np.arange(len(next(iter(columns.values())))) + 2, options or ReadOptions())


def asked(columns, text):
    """The table and the request."""
    name, *words = shlex.split(text)
    parser, analysis = Parser(), catalog.find(name)
    add_flags(parser, analysis)
    add_cell_flags(parser)
    given = parser.parse_args(words)
    table = with_roles_given(table_of(columns, read_options(given)), given)
    return table, request_from(analysis, given, table)


def run(columns, text):
    return perform(*asked(columns, text))


def check_of(outcome, title):
    return next((check for check in outcome.checks if check.title == title), None)


def fixed(columns, text, title):
    table, request = asked(columns, text)
    return perform(table, with_fix(request, check_of(perform(table, request), title).fix))
