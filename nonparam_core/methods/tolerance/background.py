"""A verdict for each well, against a limit from the background wells or from its own past."""

import datetime
import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import cycle, groupby
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.codes import combined
from nonparam_core.cells.labels import Labels, label_key, read_labels
from nonparam_core.cells.ranges import as_cells, is_range
from nonparam_core.cells.scan import read_cell, serial_days
from nonparam_core.cells.text import Meaning
from nonparam_core.cells.values import as_moment, cell_text, listed
from nonparam_core.distributions.extremes.retesting import PLANS
from nonparam_core.errors import Code, ImpossibleError, InputError
from nonparam_core.meaning.times import are_years
from nonparam_core.methods.common.order_statistics import Reading, outer_limit
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.common.solving import size
from nonparam_core.methods.tolerance import soundness
from nonparam_core.methods.tolerance.prediction import (
    LIMIT_SIDES,
    PLAN_NAMES,
    shared_risk,
)
from nonparam_core.methods.tolerance.well_limits import FREE, MODELS, Terms, WellLimit, limit_of, plan_for, skew_score
from nonparam_core.tables.duplicates import as_duplicates, best_of_each, highest_first
from nonparam_core.tables.layouts import read_labelled
from nonparam_core.tables.samples import Data, Sample

PASS, RESAMPLE, INCONCLUSIVE, EXCEEDS = VERDICTS = ("pass", "resample", "inconclusive", "exceeds")


class Round(NamedTuple):
    """A first value with its resamples, as places in the sample."""

    verdict: str
    places: tuple[int, ...]


class Well(NamedTuple):
    name: str
    places: Ints
    """All its values, in order of time."""
    rounds: Sequence[Round]
    """Those that were judged."""
    surplus: Sequence[Round]
    """Those that followed the planned number of rounds."""
    limit: WellLimit

    @property
    def deciding(self) -> Round:
        """The last of its worst rounds."""
        return max(reversed(self.rounds), key=lambda one: VERDICTS.index(one.verdict))

    @property
    def verdict(self) -> str:
        return self.deciding.verdict


@dataclass(frozen=True, kw_only=True, eq=False)
class Background(Result):
    limits: tuple[WellLimit, ...] = field(repr=False)
    """The one that all wells share, or each well's own."""
    until: float | None
    """Where each well is judged against its own past: the last time that belongs to it."""
    model: str
    """As it was asked for."""
    risk: float | None
    """The real chance of any false alarm for this substance. None where the background has no detected value."""
    accepted_risk: float
    """This substance's share of the site's risk."""
    plan: str
    side: str
    comparisons: int
    rounds: int
    rounds_were_counted: bool
    wells: tuple[Well, ...] = field(repr=False)
    absent: tuple[str, ...] = field(repr=False)
    """Background wells that have no value."""
    unjudged: tuple[str, ...] = field(repr=False)
    """Wells without a past of their own."""
    labels: Labels = field(repr=False)
    in_background: Flags = field(repr=False)

    @property
    def sample(self) -> Sample:
        return self.data.samples[0]

    @property
    def time(self) -> Sample | None:
        return self.data.samples[1] if self.data.samples[1:] else None

    @property
    def limit(self) -> Reading | None:
        """None where each well has its own. So are the rank and k."""
        return self.limits[0].value if self.until is None else None

    @property
    def rank(self) -> int | None:
        return self.limits[0].rank if self.until is None else None

    @property
    def k(self) -> float | None:
        return self.limits[0].k if self.until is None else None

    @property
    def needed(self) -> int | None:
        """The size of background that the accepted risk takes, if one is too small."""
        return max((one.needed for one in self.limits if one.needed), default=None)

    @cached_property
    def background(self) -> Sample:
        return self.sample.taken(self.in_background)

    @property
    def basis(self) -> str:
        """How to take the risk: ties and detection limits can only lower it."""
        free = [one.background for one in self.limits if one.model == FREE]
        is_plain = all(one.marks is None and len(np.unique(one.values)) == len(one) for one in free)
        return "exact" if is_plain else "at most"

    @property
    def verdicts(self) -> dict[str, str]:
        return {well.name: well.verdict for well in self.wells}

    @cached_property
    def drift(self) -> tuple[float, float]:
        """S and p for a trend within the background wells."""
        time = self.time.values[self.in_background] if self.time else None
        return soundness.drift(self.background, time, self.labels.codes[self.in_background])

    @property
    def wells_alike_pvalue(self) -> float:
        """For whether the background wells show the same level."""
        return soundness.site_difference(self.background, self.labels.codes[self.in_background])

    @property
    def strays(self) -> Sample:
        """Background values that stand apart, on the side of the limit."""
        sign = 1 if self.side == "upper" else -1
        rows = [one.background.rows[soundness.strays(one.background, sign)] for one in self.limits]
        return self.background.taken(np.isin(self.background.rows, np.concatenate(rows)))

    def skew(self, model: str) -> float | None:
        """How far the backgrounds lean to the side of the limit under a model, in standard errors."""
        score = skew_score([one.background for one in self.limits], model)
        return score if score is None or self.side == "upper" else -score

    @property
    def judged(self) -> list[int]:
        """The places of all values that were judged."""
        return [at for well in self.wells for one in well.rounds for at in one.places]

    @property
    def behind(self) -> tuple[str, ...]:
        """Wells whose verdict is from an earlier year than that of the others."""
        years = {well.name: _year(self.time, int(well.places[-1])) or 0 for well in self.wells}
        return tuple(name for name, year in years.items() if year < max(years.values()))

    @property
    def undecidable(self) -> tuple[str, ...]:
        """Wells with a judged value that passes only because its detection limit lies beyond the limit."""
        return tuple(
            well.name
            for well in self.wells
            if any(one.verdict == PASS and well.limit.hidden(self.sample)[one.places[0]] for one in well.rounds)
        )

    @property
    def unseen_before(self) -> tuple[str, ...]:
        """Wells that alarm with a value which most of the background's detection limits would have hidden."""
        return tuple(
            well.name
            for well in self.wells
            if well.verdict != PASS
            and well.limit.is_undetected
            and (
                self.sample.taken(np.array(well.deciding.places)).measured < np.median(well.limit.background.values)
            ).any()
        )


def rounds_of(places: Sequence[int], beyond: Flags, plan: str, hidden: Flags | None = None) -> Iterator[Round]:
    """Follow a plan through one well's values. A round that the values leave open calls for a resample.

    A resample that is `hidden` under too high a detection limit shows nothing. It uses up none of the plan's.
    """
    waiting, is_median = deque(places), PLANS[plan].stages[0] > 1
    while waiting:
        taken, verdict, was_hidden = list[int](), EXCEEDS, False
        for stage, length in enumerate(PLANS[plan].stages):
            found: list[bool] = []
            # Three values make a median, while resamples stop as soon as two of them agree.
            while waiting and len(found) < length and (is_median or len(found) != 2 or found[0] != found[1]):
                taken.append(waiting.popleft())
                if stage and hidden is not None and hidden[taken[-1]]:
                    was_hidden = True
                else:
                    found.append(bool(beyond[taken[-1]]))
            if 2 * sum(found) < length:
                verdict = PASS if 2 * found.count(False) > length else INCONCLUSIVE if was_hidden else RESAMPLE
                break
        yield Round(verdict, tuple(taken))


def _year(time: Sample | None, at: int) -> int | None:
    if time is None:
        return None
    if time.is_date and (moment := as_moment(float(time.days[at]))):
        return moment.year
    return int(time.values[at]) if are_years(time.values) else None


def _by_year(rounds: Iterator[Round], time: Sample | None) -> list[list[Round]]:
    """Rounds by the calendar year in which they end; all together if the time tells no years."""
    return [list(year) for _, year in groupby(rounds, lambda one: _year(time, one.places[-1]))]


def _one_a_day(data: Data, wells: Ints, side: str) -> Data:
    """A duplicate is no resample. Of one well's values of one day, the one furthest on the tested side stands."""
    (sample, time), sign = data.samples, 1 if side == "upper" else -1
    days = combined([wells, np.unique(np.floor(time.values), return_inverse=True)[1]])
    is_duplicate = np.ones(len(sample), bool)
    is_duplicate[best_of_each(days, *highest_first(sign * sample.values, sign * sample.all_marks))] = False
    reason = as_duplicates(f"the {'highest' if side == 'upper' else 'lowest'} was kept")
    return data.without(is_duplicate, reason) if is_duplicate.any() else data


def _read(x: Any, wells: Any, time: Any, terms: Terms) -> tuple[Data, Labels]:
    ranges = {"x": x} if time is None else {"x": x, "time": time}
    data, found = read_labelled(wells, "wells", limits=("x",), **ranges)
    if time is not None:
        data = replace(data, samples=(data.samples[0], data.samples[1].as_time()))
        # The three values of a median may well be taken on one day.
        if data.samples[1].is_date and PLANS[terms.plan].stages[0] == 1:
            data = _one_a_day(data, found.codes, terms.side)
    cells, rows = as_cells(wells).upright(), as_cells(x).upright().rows
    label_of = dict(zip(range(1, cells.height + 1) if rows is None else rows.tolist(), cells.columns[0], strict=False))
    kept = [label_of[row] for row in data.samples[0].rows.tolist()]
    return data, read_labels(replace(cells, columns=(kept,)), np.ones(len(kept), bool))


def _chosen(labels: Labels, background: Any) -> tuple[list[int], tuple[str, ...]]:
    """The codes of the background wells, and the names of those that are not there."""
    cells = [c for column in as_cells(background).columns for c in column] if is_range(background) else [background]
    named = {key: cell_text(cell) for cell in cells if (key := label_key(cell)) is not None}
    if not named:
        raise InputError(f"Name the background wells. The wells are: {listed(labels.names, 10)}.")
    keys = list(map(label_key, labels.names))
    codes = [code for code, key in enumerate(keys) if key in named]
    if not codes:
        raise ImpossibleError(
            f"There is no value from the background ({listed(list(named.values()))}). "
            f"The wells with values are: {listed(labels.names, 10)}.",
            code=Code.TOO_FEW,
        )
    return codes, tuple(name for key, name in named.items() if key not in keys)


def _end_of_the_past(until: Any, time: Sample | None) -> float:
    """The last moment of that day. Beside dates, a year stands for all its days."""
    reading = read_cell(until)
    if reading.meaning is not Meaning.NUMBER or not math.isfinite(reading.value):
        raise InputError(f'The end of the background must be a date, written as 2024-03-31, not "{until}".')
    if time is None:
        raise InputError("To judge each well against its own past, give the dates too.")
    if not time.is_date:
        if reading.is_date or isinstance(until, datetime.date):
            raise InputError(
                f"The background ends on a date, but {time.name} holds plain numbers.", code=Code.NEEDS_DATES
            )
        return reading.value
    is_year = not reading.is_date and are_years([reading.value])
    day = serial_days(datetime.date(int(reading.value), 12, 31)) if is_year else math.floor(reading.value)
    if is_year or reading.is_date:  # a bare number is in the workbook's own count of days already
        day -= time.day_shift
    return float(np.nextafter(day + 1, 0))


class _Candidate(NamedTuple):
    """A well to judge."""

    name: str
    places: Ints
    """Its values that are no background, in order of time."""
    background: Sample


def _own_pasts(
    data: Data, labels: Labels, order: Ints, in_background: Flags
) -> tuple[list[_Candidate], tuple[str, ...]]:
    """The wells that have values on both sides of the date, and the names of those that have no past."""
    found, unjudged = [], []
    for code, name in enumerate(labels.names):
        own = order[labels.codes[order] == code]
        past, later = own[in_background[own]], own[~in_background[own]]
        found += [_Candidate(name, later, data.samples[0].taken(past))] if len(past) and len(later) else []
        unjudged += [name] if not len(past) else []
    if not found:
        side = "after" if in_background.any() else "up to"
        raise ImpossibleError(
            f"No well has a value {side} the end of the background, and one on its other side.", code=Code.TOO_FEW
        )
    return found, tuple(unjudged)


def _years_of(well: _Candidate, limit: WellLimit, data: Data) -> list[list[Round]]:
    sample, time = data.samples[0], data.samples[1] if data.samples[1:] else None
    return _by_year(rounds_of(well.places.tolist(), limit.beyond(sample), limit.plan, limit.hidden(sample)), time)


def _rounds_seen(wells: Sequence[_Candidate], data: Data, terms: Terms) -> int:
    """The most in any well's year. The latest year may not be over, so the one before counts too."""
    counts = []
    for well in wells:
        widest = WellLimit(
            well.background, outer_limit(well.background, 1, terms.side), terms.side, plan_for(well.background, terms)
        )
        counts += [len(year) for year in _years_of(well, widest, data)[-2:]]
    return max(counts, default=1)


def _risk_of(limits: Sequence[WellLimit]) -> float | None:
    """The limits of different wells are independent."""
    risks = [one.risk for one in limits if one.risk is not None]
    if len(risks) < 2:
        return next(iter(risks), None)
    return 1 - math.prod(1 - risk for risk in risks)


def well_verdicts(
    x: Any,
    wells: Any,
    background: Any = None,
    *,
    time: Any = None,
    plan: str = "1-of-1",
    rounds: int | None = None,
    substances: int = 1,
    risk: float = 0.1,
    side: str = "upper",
    comparisons: int | None = None,
    until: Any = None,
    model: str = FREE,
    rank: int | None = None,
) -> Background:
    """Judge each well against the `background` wells, or against its own values up to the date `until`.

    It judges a well's latest calendar year if `time` holds dates, and else all of it.
    """
    accepted = shared_risk(options.fraction("risk", risk), size("number of substances", substances))
    terms = Terms(
        options.choice("plan", plan, PLAN_NAMES),
        options.choice("side", side, LIMIT_SIDES),
        options.choice("model", model, MODELS),
        None if rank is None else size("rank", rank),
        accepted,
    )
    if until is not None and isinstance(background, list | tuple) and not background:
        background = None
    if (background is None) == (until is None):
        raise InputError("Give either the background wells, or the date up to which each well is its own background.")
    if terms.rank and terms.model != FREE:
        raise InputError("A rank picks one of the background's values as the limit, so it goes with no model.")
    data, labels = _read(x, wells, time, terms)
    sample, moments = data.samples[0], data.samples[1] if data.samples[1:] else None
    order, end = np.argsort(moments.values if moments else sample.rows, kind="stable"), None
    absent = unjudged = tuple[str, ...]()
    if until is None:
        codes, absent = _chosen(labels, background)
        in_background = np.isin(labels.codes, codes)
        shared = sample.taken(in_background)
        judged = [
            _Candidate(name, order[labels.codes[order] == at], shared)
            for at, name in enumerate(labels.names)
            if at not in codes
        ]
    else:
        end = _end_of_the_past(until, moments)
        in_background = data.samples[1].values <= end
        judged, unjudged = _own_pasts(data, labels, order, in_background)
    planned = _rounds_seen(judged, data, terms) if rounds is None else size("number of rounds", rounds)
    total = max(len(judged), 1) * planned if comparisons is None else size("number of comparisons", comparisons)
    if until is None:
        limits = [limit_of(shared, total, terms)]
    else:  # each well has a limit of its own, and so a share of the risk
        own_terms = terms._replace(risk=shared_risk(accepted, max(math.ceil(total / planned), len(judged))))
        limits = [limit_of(well.background, planned, own_terms) for well in judged]
    cut, verdicts = len(sample) if rounds is None else planned, []
    for well, limit in zip(judged, cycle(limits), strict=False):
        year = _years_of(well, limit, data)[-1]
        verdicts.append(Well(well.name, well.places, year[:cut], year[cut:], limit))
    return Background(
        data=data,
        limits=tuple(limits),
        until=end,
        model=terms.model,
        risk=_risk_of(limits),
        accepted_risk=accepted,
        plan=limits[0].plan if until is None else terms.plan,
        side=terms.side,
        comparisons=total,
        rounds=planned,
        rounds_were_counted=rounds is None and comparisons is None,
        wells=tuple(verdicts),
        absent=absent,
        unjudged=unjudged,
        labels=labels,
        in_background=in_background,
    )
