"""The kinds of field that forms are made of. Each has one drawer in `desktop.ui.forms.drawers`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from desktop.document.forms.form import Fold, Form
from nonparam_core.catalog.model import Kind
from nonparam_core.cells.table import Table
from nonparam_core.meaning.standards import Standard

Items = tuple[tuple[str, Any], ...]
"""What a list offers: each text, with the value that it stands for."""


@dataclass(frozen=True)
class Field:
    caption: str
    """No two fields of a form share one. It is also the name that a screen reader says."""

    value: Any
    put: Callable[[Form, Any], Form] = field(compare=False)
    """Gives the form with a new value in this field."""

    hint: str = field(default="", kw_only=True)
    """Stands under the field."""

    tip: str = field(default="", kw_only=True)
    fold: Fold | None = field(default=None, kw_only=True)
    is_enabled: bool = field(default=True, kw_only=True)
    is_narrow: bool = field(default=False, kw_only=True)
    """Whether it shares its line with a narrow neighbour."""

    continues: bool = field(default=False, kw_only=True)
    """Whether it belongs under the caption of the field before it, and shows none of its own."""

    is_set: bool = field(default=False, kw_only=True, compare=False)
    """Whether it differs from its default, so that its fold must start open."""


@dataclass(frozen=True)
class Choice(Field):
    items: Items


@dataclass(frozen=True)
class Pictures(Field):
    """A choice among a few sketches of a sheet."""

    items: Items
    """Each arrangement, with its picture."""


@dataclass(frozen=True)
class Number(Field):
    """One number or a few, typed as `entries.read_number` reads them."""

    kind: Kind
    default: Any
    placeholder: str
    is_date: bool = False


@dataclass(frozen=True)
class Switch(Field):
    text: str = ""
    """What stands beside the box, if that is not the caption."""


@dataclass(frozen=True)
class Ticks(Field):
    """Some of a list of names. The value is a tuple of those that are ticked."""

    names: tuple[str, ...]
    is_ordered: bool = True


@dataclass(frozen=True)
class Order(Field):
    """All of a list of names, in an order. The value is a tuple of those whose place is settled."""

    names: tuple[str, ...]


@dataclass(frozen=True)
class Levels(Field):
    """Two words to type for each of some columns. The value holds a tuple of them for each of the two factors."""

    names: tuple[str, ...]


@dataclass(frozen=True)
class Filters(Field):
    lead: str
    """The words that open each condition."""

    columns: Items
    labels_of: Callable[[str | None], list[str]] = field(compare=False)
    """The values to offer for a column."""


@dataclass(frozen=True)
class Meanings(Field):
    """What each text among the numbers stands for."""

    counts: Mapping[str, int]
    """How often each occurs, the commonest first."""


@dataclass(frozen=True)
class StandardsTable(Field):
    """Standards that the user brings from a file or the clipboard."""

    read: Callable[[Table], tuple[Standard, ...]] = field(compare=False)


@dataclass(frozen=True)
class Alert(Field):
    """Something to read. The value is its text."""
