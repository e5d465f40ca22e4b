"""The fields of a request that any analysis can have. A new field of `Request` needs one entry here."""

import calendar
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from typing import Any

from desktop.document.arrangement import needs_subject
from desktop.document.candidates import time_axes
from desktop.document.forms import offers
from desktop.document.forms.fields import Choice, Field, Items, Switch
from desktop.document.forms.form import Fold, Form
from desktop.document.forms.offers import Offer
from desktop.document.profile import profile
from nonparam_core.cells.labels import EXACT, IGNORE_CASE
from nonparam_core.cells.values import counted
from nonparam_core.meaning.roles import Role
from nonparam_core.meaning.traits import traits
from nonparam_core.meaning.understanding import with_role
from nonparam_core.requests.request import GROUPS, NONE, TIME, Request, can_tie_limits

Condition = Callable[[Form], bool]
_DEFAULTS = Request("")


def _always(_: Form) -> bool:
    return True


@dataclass(frozen=True)
class Setting:
    """A box to tick if the request's field is true or false, and otherwise a list to choose from."""

    name: str
    """The field of `Request`."""

    caption: str
    items: Items | Callable[[Form], Items] = ()
    columns: Offer | None = None
    """The columns that are listed after the items."""

    shown: Condition = _always
    """A setting that differs from its default is always shown, so that it can be taken back."""

    enabled: Condition = _always
    fold: Fold | None = Fold.MORE
    hint: str = ""
    is_narrow: bool = False
    then: Callable[[Form], Form] = lambda form: form
    """What else must change with it."""

    def put(self, form: Form, value: Any) -> Form:
        return self.then(form.changed(**{self.name: value}))

    def fields(self, form: Form) -> Iterator[Field]:
        value, default = getattr(form.request, self.name), getattr(_DEFAULTS, self.name)
        if not form.has_data or not (self.shown(form) or value != default):
            return
        looks: dict[str, Any] = {
            "fold": None if self.fold is Fold.MORE and self.name in form.given_at_first else self.fold,
            "hint": self.hint,
            "is_narrow": self.is_narrow,
            "is_enabled": self.enabled(form) or value != default,
            "is_set": value != default,
        }
        if isinstance(default, bool):
            yield Switch(self.caption, value, self.put, **looks)
        else:
            columns = self.columns.items(form.table, [value]) if self.columns else ()
            items = self.items(form) if callable(self.items) else self.items
            yield Choice(self.caption, value, self.put, items + columns, **looks)


def _takes_a_time(form: Form) -> bool:
    return any(argument.name == TIME for argument in form.analysis.arguments)


def _has_periods(form: Form) -> bool:
    return bool(form.request.per)


def _without_unused_dates(form: Form) -> Form:
    needs_dates = _has_periods(form) or form.request.duplicates or form.request.window or form.analysis.heeds_dates
    return form if needs_dates or _takes_a_time(form) else form.with_columns(TIME, None)


def _windows(form: Form) -> Items:
    days = sorted({1, 3, 4, 7, 10, 14, 30, 60, 90, form.request.window} - {0})
    return ("No moving mean", 0), *((counted(count, "day"), count) for count in days)


def _units(form: Form) -> Items:
    """Those that the table names, and those that are chosen already."""
    named = [unit for column in with_role(form.table, Role.UNIT) for unit in profile(column).levels]
    named += [traits(column).unit for column in with_role(form.table, Role.MEASUREMENT)]
    choices = dict.fromkeys([form.request.in_unit, *((unit,) for unit in named if unit)])
    return ("Found by itself", ()), *((", ".join(units), units) for units in choices if units)


_FOUND_OR_NONE = (("Found by itself", ""), ("None", NONE))

SUBJECTS = Setting(
    "subject",
    "Subjects",
    ((offers.CHOOSE, ""),),
    offers.LABELS,
    shown=lambda form: needs_subject(form.request),
    fold=None,
    hint="Rows of one subject belong together.",
)

SETTINGS = (
    Setting(
        "duplicates",
        "Duplicates on one day",
        (
            ("As they come", ""),
            ("Keep the highest", "max"),
            ("Take their mean", "mean"),
            ("Keep the original", "first"),
        ),
        shown=lambda form: bool(time_axes(form.table)),
        fold=Fold.PERIODS,
    ),
    Setting(
        "window",
        "First take a moving mean of",
        _windows,
        shown=_has_periods,
        fold=Fold.PERIODS,
    ),
    Setting(
        "per",
        "One value per",
        (
            ("Use every row", ""),
            ("Time (replicates)", "time"),
            ("Month", "month"),
            ("Quarter", "quarter"),
            ("Year", "year"),
        ),
        shown=lambda form: bool(time_axes(form.table)),
        fold=Fold.PERIODS,
        then=_without_unused_dates,
    ),
    Setting(
        "take",
        "Take",
        (
            ("The median", "median"),
            ("The mean", "mean"),
            ("The highest", "max"),
            ("The lowest", "min"),
            ("The sum", "sum"),
        ),
        shown=_has_periods,
        fold=Fold.PERIODS,
        is_narrow=True,
    ),
    Setting(
        "year_start",
        "Years start in",
        tuple((calendar.month_name[month], month) for month in range(1, 13)),
        shown=lambda form: form.request.per in ("year", "quarter"),
        fold=Fold.PERIODS,
        is_narrow=True,
    ),
    Setting(
        "complete_only",
        "Leave out periods with too few values",
        shown=lambda form: _has_periods(form) and not form.request.window,
        fold=Fold.PERIODS,
    ),
    Setting(
        "across",
        "Adjust p-values across the series",
        (("Benjamini and Hochberg", "bh"), ("Holm", "holm"), ("Not at all", NONE)),
        enabled=lambda form: form.request.is_for_each,
    ),
    Setting(
        "one_per",
        "One median for each subject in",
        (("Use every row", ""),),
        offers.LABELS,
        then=lambda form: form.changed(independent=False) if form.request.one_per else form,
    ),
    Setting(
        "independent",
        "Rows with one label are independent",
        shown=lambda form: GROUPS in form.request.columns,
        then=lambda form: form.changed(one_per="") if form.request.independent else form,
    ),
    Setting("in_unit", "Convert the values to", _units, shown=lambda form: len(_units(form)) > 1),
    Setting("unit", "Column of units", _FOUND_OR_NONE, offers.UNITS),
    Setting("qualifier", "Column that marks detection limits", _FOUND_OR_NONE, offers.QUALIFIERS),
    Setting(
        "labels",
        "Capitals in labels",
        (("Ignore them, but warn", ""), ("Ignore them", IGNORE_CASE), ("Rr and rr differ", EXACT)),
    ),
    Setting("tie_limits", "Tie all under the highest limit", shown=lambda form: can_tie_limits(form.analysis)),
)


def names_set(request: Request) -> set[str]:
    return {one.name for one in fields(Request) if getattr(request, one.name) != getattr(_DEFAULTS, one.name)}


def unfolded_fields(form: Form) -> Iterator[Field]:
    """What the answer to a warning has set stands near the top, where it is seen and can be taken back."""
    return (field for setting in SETTINGS for field in setting.fields(form) if field.fold is None)


def folded_fields(form: Form) -> Iterator[Field]:
    return (field for setting in SETTINGS for field in setting.fields(form) if field.fold is not None)


def date_fields(form: Form) -> Iterator[Field]:
    """Periods need dates, also in an analysis that takes no time itself."""

    def put(form: Form, name: str | None) -> Form:
        return form.with_columns(TIME, (name,) if name else None)

    heeds_dates = form.analysis.heeds_dates and bool(time_axes(form.table))
    if (_has_periods(form) or form.request.window or heeds_dates) and not _takes_a_time(form):
        chosen = form.request.columns.get(TIME, ())
        items = (("Found by itself", None), *offers.TIMES.items(form.table, chosen))
        yield Choice("Dates", next(iter(chosen), None), put, items, fold=Fold.PERIODS)
