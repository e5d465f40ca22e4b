"""Background against compliance: one limit from the background wells, and a verdict for every other well."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from nonparam_core import options
from nonparam_core.arrays import Flags, Ints
from nonparam_core.cells.labels import Labels, label_key, read_labels
from nonparam_core.cells.ranges import as_cells, is_range
from nonparam_core.cells.text import ABOVE, BELOW
from nonparam_core.cells.values import as_moment, cell_text, listed
from nonparam_core.distributions.extremes.retesting import PLANS
from nonparam_core.errors import Code, ImpossibleError, InputError
from nonparam_core.meaning.times import are_years
from nonparam_core.methods.common.order_statistics import Reading, is_strict, least, most, outer_limit
from nonparam_core.methods.common.results import Result
from nonparam_core.methods.common.solving import size
from nonparam_core.methods.tolerance import soundness
from nonparam_core.methods.tolerance.prediction import (
    LIMIT_SIDES,
    PLAN_NAMES,
    deepest_rank,
    limit_at,
    prediction_n,
    shared_risk,
)
from nonparam_core.tables.layouts import read_labelled
from nonparam_core.tables.samples import Data, Sample

PASS, RESAMPLE, EXCEEDS = VERDICTS = ("pass", "resample", "exceeds")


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

    @property
    def deciding(self) -> Round:
        """The last of its worst rounds."""
        return max(reversed(self.rounds), key=lambda one: VERDICTS.index(one.verdict))

    @property
    def verdict(self) -> str:
        return self.deciding.verdict


@dataclass(frozen=True, kw_only=True, eq=False)
class Background(Result):
    limit: Reading
    rank: int
    risk: float | None
    """The real chance of any false alarm for this substance. None where the background has no detected value."""
    accepted_risk: float
    """This substance's share of the site's risk."""
    needed: int | None
    """The size of background that the accepted risk takes, if this one is too small."""
    plan: str
    side: str
    comparisons: int
    rounds: int
    rounds_were_counted: bool
    wells: tuple[Well, ...] = field(repr=False)
    absent: tuple[str, ...] = field(repr=False)
    """Background wells that have no value."""
    labels: Labels = field(repr=False)
    in_background: Flags = field(repr=False)

    @property
    def sample(self) -> Sample:
        return self.data.samples[0]

    @property
    def time(self) -> Sample | None:
        return self.data.samples[1] if self.data.samples[1:] else None

    @cached_property
    def background(self) -> Sample:
        return self.sample.taken(self.in_background)

    @property
    def basis(self) -> str:
        """How to take the risk: ties and detection limits can only lower it."""
        is_plain = self.background.marks is None and len(np.unique(self.background.values)) == len(self.background)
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
        return self.background.taken(soundness.strays(self.background, 1 if self.side == "upper" else -1))

    @property
    def behind(self) -> tuple[str, ...]:
        """Wells whose verdict is from an earlier year than that of the others."""
        years = {well.name: _year(self.time, int(well.places[-1])) or 0 for well in self.wells}
        return tuple(name for name, year in years.items() if year < max(years.values()))

    @property
    def undecidable(self) -> tuple[str, ...]:
        """Wells with a judged value that passes only because its detection limit lies beyond the limit."""
        sign, edge = _edge(self.limit, self.side)
        hides = (sign * self.sample.all_marks == BELOW) & (sign * self.sample.values > edge)
        return tuple(well.name for well in self.wells if any(hides[list(one.places)].any() for one in well.rounds))


def _edge(limit: Reading, side: str) -> tuple[int, float]:
    """The sign that turns a side into the upper one, and the farthest out that the limit can then lie."""
    return (1, most(limit)) if side == "upper" else (-1, -least(limit))


def _beyond(sample: Sample, limit: Reading, side: str) -> Flags:
    """Which values certainly lie beyond a limit. One that equals it does not."""
    sign, edge = _edge(limit, side)
    values, marks = sign * sample.values, sign * sample.all_marks
    on_edge = (values == edge) & ((marks == ABOVE) | is_strict(limit))
    return np.asarray((marks != BELOW) & ((values > edge) | on_edge))


def rounds_of(places: Sequence[int], beyond: Flags, plan: str) -> Iterator[Round]:
    """Follow a plan through one well's values. A round that the values leave open calls for a resample."""
    start, is_median = 0, PLANS[plan].stages[0] > 1
    while start < len(places):
        end, verdict = start, EXCEEDS
        for length in PLANS[plan].stages:
            # Three values make a median, while resamples stop as soon as two of them agree.
            found = [bool(beyond[at]) for at in places[end : end + length]]
            found = found[:2] if not is_median and found[:1] == found[1:2] else found
            end += len(found)
            if 2 * sum(found) < length:
                verdict = PASS if 2 * found.count(False) > length else RESAMPLE
                break
        yield Round(verdict, tuple(places[start:end]))
        start = end


def _year(time: Sample | None, at: int) -> int | None:
    if time is None:
        return None
    if time.is_date and (moment := as_moment(float(time.values[at]))):
        return moment.year
    return int(time.values[at]) if are_years(time.values) else None


def _by_year(rounds: Iterator[Round], time: Sample | None) -> list[list[Round]]:
    """Rounds by the calendar year in which they end; all together if the time tells no years."""
    return [list(year) for _, year in groupby(rounds, lambda one: _year(time, one.places[-1]))]


def _read(x: Any, wells: Any, time: Any) -> tuple[Data, Labels]:
    ranges = {"x": x} if time is None else {"x": x, "time": time}
    data, _ = read_labelled(wells, "wells", limits=("x",), **ranges)
    if time is not None:
        data = replace(data, samples=(data.samples[0], data.samples[1].as_time()))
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


def well_verdicts(
    x: Any,
    wells: Any,
    background: Any,
    *,
    time: Any = None,
    plan: str = "1-of-1",
    rounds: int | None = None,
    substances: int = 1,
    risk: float = 0.1,
    side: str = "upper",
    comparisons: int | None = None,
) -> Background:
    """Judge each well that is not in `background`: its latest calendar year if `time` holds dates, else all of it."""
    plan, side = options.choice("plan", plan, PLAN_NAMES), options.choice("side", side, LIMIT_SIDES)
    accepted = shared_risk(options.fraction("risk", risk), size("number of substances", substances))
    data, labels = _read(x, wells, time)
    sample, moments = data.samples[0], data.samples[1] if data.samples[1:] else None
    codes, absent = _chosen(labels, background)
    in_background = np.isin(labels.codes, codes)
    past, order = sample.taken(in_background), np.argsort(moments.values if moments else sample.rows, kind="stable")
    others = {name: order[labels.codes[order] == code] for code, name in enumerate(labels.names) if code not in codes}
    is_undetected = side == "upper" and bool((past.all_marks == BELOW).all())
    if is_undetected and (PLANS[plan].stages[0] > 1 or plan == "1-of-1"):
        plan = "1-of-2"  # a first measured value calls for a resample, and a second confirms it

    def years_at(limit: Reading) -> dict[str, list[list[Round]]]:
        beyond = sample.all_marks != BELOW if is_undetected else _beyond(sample, limit, side)
        return {name: _by_year(rounds_of(places.tolist(), beyond, plan), moments) for name, places in others.items()}

    if rounds is None:  # the latest year may not be over, so the one before counts too
        seen = years_at(outer_limit(past, 1, side)).values()
        planned = max((len(year) for years in seen for year in years[-2:]), default=1)
    else:
        planned = size("number of rounds", rounds)
    in_table = max(len(others), 1) * planned
    total = in_table if comparisons is None else size("number of comparisons", comparisons)
    rank = deepest_rank(len(past), total, plan, accepted) if len(past.measured) else 1
    found, cut = limit_at(past, rank or 1, total, plan, side), len(sample) if rounds is None else planned
    latest = {name: years[-1] for name, years in years_at(found.limit).items()}
    return Background(
        data=data,
        **found._asdict(),
        accepted_risk=accepted,
        needed=None if rank else prediction_n(accepted, total, plan=plan),
        plan=plan,
        side=side,
        comparisons=total,
        rounds=planned,
        rounds_were_counted=rounds is None and comparisons is None,
        wells=tuple(Well(name, others[name], year[:cut], year[cut:]) for name, year in latest.items()),
        absent=absent,
        labels=labels,
        in_background=in_background,
    )
