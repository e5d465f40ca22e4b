"""Critical values for Kendall's S, Wilcoxon's U and the m rankings: three printed tables, as curves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from desktop.charts.nomograms import critical_samples, sketch
from desktop.charts.nomograms.model import SAMPLE, Mode, Nomogram, Solution, Step, Values
from desktop.charts.nomograms.phrases import formula, unless_default
from desktop.charts.nomograms.scale import Scale, root_scale, size_scale
from desktop.charts.nomograms.sketch import Backdrop, Curve, Grip, Handle, Marks, Role, Tag
from desktop.charts.numbers import decimal, percentage
from nonparam_core import catalog
from nonparam_core.catalog.arguments import ALPHA, ALTERNATIVE
from nonparam_core.catalog.model import Argument, Kind, Style
from nonparam_core.errors import ImpossibleError
from nonparam_core.methods.planning import critical, previews
from nonparam_core.requests.outcome import Listed, run

ROWS = Argument("n", "Rows", "The number of rows, or of values in y, or of objects ranked.", Kind.WHOLE, default=12)
FIRST = Argument("m", "Size of x", "The number of values in x, or of rankings.", Kind.WHOLE, default=8)
SECOND = Argument("n", "Size of y", "The number of values in the second sample.", Kind.WHOLE, default=6)
RANKINGS = Argument("m", "Rankings", "The number of judges or blocks.", Kind.WHOLE, default=3)
OBJECTS = Argument("n", "Objects", "The number of objects or treatments ranked.", Kind.WHOLE, default=5)
OBSERVED = Argument("observed", "Your value", "A statistic of your own, to compare with the critical one.", Kind.NUMBER)


class _Entry(NamedTuple):
    value: float
    is_exact: bool = True


@dataclass(frozen=True)
class _Table:
    """Critical values for the sizes along one axis, with a curve and a column for each value of `between`."""

    name: str
    along: str
    across: Scale
    between: str
    curves: Sequence[float]
    columns: Sequence[float]
    legend: str
    upward: Scale
    entry: Callable[..., _Entry]
    """Takes the sizes and options by name."""

    @property
    def sizes(self) -> range:
        return range(int(self.across.start), int(self.across.end) + 1)

    def label(self, value: float) -> str:
        return percentage(value) if self.between == "alpha" else f"{value:,}"

    def heading(self, value: float) -> str:
        return f"{self.between} = {self.label(value)}"


def _friedman(m: int, n: int, alpha: float) -> _Entry:
    if (rough := previews.friedman_preview(m, n, alpha)) is not None:
        return _Entry(rough, is_exact=False)
    return _Entry(critical.friedman_crit(m, n, alpha=alpha))


_TABLES = {
    "kendall": _Table(
        "Kendall's S",
        "n",
        Scale("Number of rows n", 4, 40, whole=True),
        "alpha",
        (0.2, 0.1, 0.05, 0.01, 0.001),
        (0.2, 0.1, 0.05, 0.025, 0.02, 0.01, 0.005, 0.001),
        "Significance level",
        root_scale("The smallest significant S", 300),
        lambda **given: _Entry(critical.kendall_crit(**given)),
    ),
    "wilcoxon": _Table(
        "Wilcoxon's U",
        "n",
        Scale("Size of y, n", 2, 25, whole=True),
        "m",
        (3, 5, 10, 15, 20, 25),
        range(2, 26),
        "Size of x, m",
        root_scale("The largest significant U", 300),
        lambda **given: _Entry(critical.wilcoxon_crit(**given)),
    ),
    "friedman": _Table(
        "S for m rankings of n objects",
        "m",
        Scale("Number of rankings m", 2, 20, whole=True),
        "n",
        (3, 4, 5, 6, 7, 10),
        range(3, 11),
        "Number of objects n",
        size_scale("The smallest significant S", 10, 5000),
        _friedman,
    ),
}
_Settings = tuple[tuple[str, float | str], ...]


def _settings(values: Values, *left_out: str) -> _Settings:
    """The sizes and options, in a form that a cache can keep."""
    names = ("m", "n", "alpha", "alternative")
    return tuple((name, values[name]) for name in names if name in values and name not in left_out)


@lru_cache(maxsize=8192)
def _entry(statistic: str, **given: float | str) -> _Entry | None:
    try:
        return _TABLES[statistic].entry(**given)
    except ImpossibleError:
        return None


def _column(statistic: str, settings: _Settings, between: float) -> list[_Entry | None]:
    table = _TABLES[statistic]
    given = ({**dict(settings), table.between: between, table.along: size} for size in table.sizes)
    return [_entry(statistic, **dict(_settings(each))) for each in given]


def _title(table: _Table, settings: _Settings) -> str:
    given = dict(settings)
    sides = {"": "", "two-sided": ", two-sided"}.get(str(given.get("alternative", "")), ", one-sided")
    level = "" if table.between == "alpha" else f" at {percentage(float(given['alpha']))}"
    return f"Critical values of {table.name}{sides}{level}"


@lru_cache(maxsize=16)
def _backdrop(statistic: str, settings: _Settings) -> Backdrop:
    table, curves = _TABLES[statistic], []
    chosen, xs = float(dict(settings)[table.between]), table.across.places(table.sizes)
    chosen = chosen if table.between == "alpha" else int(chosen)
    for each in dict.fromkeys([chosen, *table.curves] if chosen <= 100 else table.curves):
        entries = _column(statistic, settings, each)
        ys = table.upward.places([entry.value if entry else np.nan for entry in entries])
        role, legend = (Role.CHOSEN, table.heading(each)) if each == chosen else (Role.FAMILY, table.legend)
        curves.append(Curve(xs, ys, role, table.label(each), (1, 0, 0.93), legend, dotted=True))
    return Backdrop(_title(table, settings), sketch.axes(table.across, table.upward), curves)


@lru_cache(maxsize=8)
def _listed(statistic: str, settings: _Settings, chosen: float) -> Listed:
    table = _TABLES[statistic]
    betweens = sorted({*table.columns, chosen}, reverse=True) if table.between == "alpha" else table.columns
    columns = [_column(statistic, settings, each) for each in betweens]
    cells = [
        [entry and (entry.value if entry.is_exact else f"≈ {entry.value:g}") for entry in line] for line in columns
    ]
    headings = ((table.along, Style.COUNT), *((table.heading(each), Style.NUMBER) for each in betweens))
    title = f"{_title(table, settings)}: {table.upward.title[0].lower()}{table.upward.title[1:]}, without ties"
    title += " (≈ is approximate)" if any(entry and not entry.is_exact for line in columns for entry in line) else ""
    return Listed(title, headings, list(zip(table.sizes, *cells, strict=True)))


def _against(values: Values) -> float:
    """The user's statistic, mirrored into the tail that the chart shows."""
    observed, alternative = float(values["observed"]), values.get("alternative", "")
    if values["statistic"] == "friedman":
        return observed
    if values["statistic"] == "kendall":
        return {"greater": observed, "less": -observed}.get(alternative, abs(observed))
    mirrored = float(values["m"] * values["n"] - observed)
    return {"greater": mirrored, "less": observed}.get(alternative, min(observed, mirrored))


def _solve(options: Sequence[Argument], values: Values) -> Solution:
    statistic = values["statistic"]
    critical_samples.check_observed(values)
    analysis = catalog.find(f"{statistic}-critical")
    outcome = run(analysis, dict(_settings(values)))
    limit, sentence = outcome.result.value, outcome.sentence
    if "observed" in values and values.get(SAMPLE, "").endswith(critical_samples.TIED):
        sentence += f" Yours is {decimal(values['observed'])}, but your data have ties: run the test itself on them."
    elif "observed" in values:
        passes = _against(values) <= limit if statistic == "wilcoxon" else _against(values) >= limit
        sentence += f" Yours, {decimal(values['observed'])}, is{'' if passes else ' not'} significant."
    call = formula(analysis.functions[0].name, *outcome.result.sizes, *unless_default(options, values))
    return Solution(sentence, call, outcome.rows, {"limit": limit})


def _preview_friedman(values: Values) -> Solution | None:
    on_chart = 2 <= values["m"] <= 20 and 2 <= values["n"] <= 100
    entry = _entry("friedman", **dict(_settings(values))) if on_chart else None
    if entry is None:
        return None
    critical_samples.check_observed(values)
    return Solution(f"The critical S is about {decimal(entry.value)}.", "", (), {"limit": entry.value})


def _marks(values: Values, found: Values) -> Marks:
    table = _TABLES[values["statistic"]]
    size = values[table.along]
    point = (table.across.place(size), table.upward.place(found["limit"]) if found else 0)
    grips = [Grip(table.along, False, table.across.value)]
    grips += [] if table.between == "alpha" else [Grip(table.between, True, least=2)]
    tags, guides, observed = [Tag((point[0], 0), f"{table.along} = {size:,}")], [], None
    if found:
        guides = [sketch.from_below(point), sketch.from_left(point)[::-1]]
        tags.append(Tag((0, point[1]), decimal(found["limit"]), is_answer=True))
    if found and "observed" in values:
        shown, own = _against(values), values["observed"]
        observed = (point[0], table.upward.place(shown))
        mirrored = "" if shown == own else f", mirrored {decimal(shown)}"
        tags.append(Tag(observed, f"Yours: {decimal(own)}{mirrored}", (1, 1 if observed[1] > point[1] else -1)))
    return Marks([Handle(point, grips)], guides, (), tags, observed=observed)


def _mode(statistic: str, label: str, sizes: Sequence[Argument], *options: Argument) -> Mode:
    table = _TABLES[statistic]
    significant = "on or below" if statistic == "wilcoxon" else "on or above"
    how = f"go up from {table.along} to the curve for your {table.between}, then left. "
    how += f"What lies {significant} the curve is significant."
    how += " For many rankings of 5 or more objects the curves are approximate." if statistic == "friedman" else ""
    arguments = (*sizes, *options, OBSERVED)
    return Mode(label, how, arguments, partial(_solve, options), _marks, critical_samples.PLACINGS[statistic])


def _chart(values: Values) -> Backdrop:
    return _backdrop(values["statistic"], _settings(values, _TABLES[values["statistic"]].along))


def _table(values: Values) -> Listed:
    table = _TABLES[values["statistic"]]
    return _listed(values["statistic"], _settings(values, table.along, table.between), values["alpha"])


NOMOGRAM = Nomogram(
    name="critical",
    title="Critical values",
    short_title="Critical values",
    purpose="From which value on Kendall's S, Wilcoxon's U or the agreement of rankings is significant.",
    source="Kendall, 1938; Mann and Whitney, 1947; Kendall and Babington Smith, 1939",
    selector="statistic",
    modes={
        "kendall": _mode("kendall", "Kendall's S", (ROWS,), ALPHA, ALTERNATIVE),
        "wilcoxon": _mode("wilcoxon", "Wilcoxon's U", (FIRST, SECOND), ALPHA, ALTERNATIVE),
        "friedman": replace(
            _mode("friedman", "S of m rankings", (RANKINGS, OBJECTS), ALPHA), preview=_preview_friedman
        ),
    },
    backdrop=_chart,
    table=_table,
    lesson=(
        Step(
            "In 12 rows, Kendall's S came to 34. Go up from 12 to the curve for 5%, and left: 30. "
            "Yours lies above the curve, so it is significant.",
            {"statistic": "kendall", "n": 12, "observed": 34},
        ),
        Step(
            "For Wilcoxon's U, small is significant. With 8 against 6 values the chart reads 8, so a U of 11 is not.",
            {"statistic": "wilcoxon", "m": 8, "n": 6, "observed": 11},
        ),
        Step(
            "3 judges rank 5 objects. S sums the squared deviations of the rank totals from their mean. "
            "From 64 on, the judges agree more than chance explains.",
            {"statistic": "friedman", "m": 3, "n": 5},
        ),
    ),
)
