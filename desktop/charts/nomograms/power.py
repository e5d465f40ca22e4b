"""The power of Wilcoxon's test against the shift, with a curve for each sample size."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from desktop.charts.nomograms import sketch
from desktop.charts.nomograms.model import SAMPLE, Mode, Nomogram, OwnSample, Placing, Solution, Step, Values
from desktop.charts.nomograms.phrases import counted, formula, unless_default
from desktop.charts.nomograms.scale import EVEN, Scale, share_scale
from desktop.charts.nomograms.sketch import Backdrop, Curve, Grip, Handle, Marks, Role, Tag
from desktop.charts.numbers import percentage
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.arguments import ALPHA, ALTERNATIVE
from nonparam_core.catalog.model import Argument, Kind, Style
from nonparam_core.catalog.rows import Row
from nonparam_core.methods.planning import previews
from nonparam_core.methods.planning.critical import sample_size, sides_of
from nonparam_core.methods.planning.power import SHIFT_DISTRIBUTIONS, Power, power_of, size_for
from nonparam_core.tables.layouts import read_samples

SHIFT = Argument(
    "shift", "Shift", "How far x lies above y: in standard deviations, or in widths if uniform.", Kind.NUMBER, default=1
)
POWER = Argument("power", "Power", "The wanted chance to show the shift.", Kind.FRACTION, default=0.8)
N = Argument("n", "Size per group", "The number of values in each group.", Kind.WHOLE, default=10)
M = Argument("m", "Size of x", "If the first group has another size than the second.", Kind.WHOLE)
DISTRIBUTION = Argument(
    "distribution", "Distribution", "The shape of both groups.", Kind.CHOICE, False, "normal", SHIFT_DISTRIBUTIONS
)
_TEST = (DISTRIBUTION, ALPHA, replace(ALTERNATIVE, help="Whether a shift either way counts, or only one."))

_SIZES = (5, 7, 10, 15, 20, 30, 50, 100, 300)
_POWER = share_scale("Power: the chance of a significant result", 0, 1, EVEN)
_UNITS = {"normal": ("standard deviation", 3), "uniform": ("width", 1)}


class _Test(NamedTuple):
    distribution: str
    alpha: float
    sides: int
    way: int
    """1 if the chart shows shifts upwards, -1 if downwards."""

    @classmethod
    def of(cls, values: Values) -> "_Test":
        way = {"greater": 1, "less": -1}.get(values["alternative"], -1 if values["shift"] < 0 else 1)
        return cls(values["distribution"], values["alpha"], sides_of(values["alternative"]), way)

    def power(self, m: int, n: int, shifts: Sequence[float]) -> Floats:
        return previews.power_curve(m, n, np.abs(shifts), self.distribution, self.alpha, self.sides)

    @property
    def scale(self) -> Scale:
        unit, largest = _UNITS[self.distribution]
        return Scale(f"Shift, in {unit}s", 0, self.way * largest)


@lru_cache(maxsize=512)
def _line(m: int, n: int, test: _Test) -> tuple[Floats, Floats]:
    # Most of the points go where the curve rises, which for large samples is soon.
    rise = min(2.3 * (1 / m + 1 / n) ** 0.5, 1)
    places = sorted({*(rise * step / 40 for step in range(41)), 1})
    return np.array(places), test.power(m, n, [test.scale.end * place for place in places])


@lru_cache(maxsize=16)
def _backdrop(chosen: tuple[int, int] | None, test: _Test) -> Backdrop:
    curves, label_line = [], (-0.6, 1, 0.45)
    if chosen is not None:
        m, n = chosen
        label, legend = (f"{n:,}", f"{n:,} per group") if m == n else ("", f"{m:,} against {n:,}")
        curves.append(Curve(*_line(m, n, test), Role.CHOSEN, label, label_line, legend))
    lines = {size: _line(size, size, test) for size in _SIZES if (size, size) != chosen}
    curves += [
        Curve(*line, Role.FAMILY, str(size), label_line, "Size per group")
        for size, line in lines.items()
        if line[1].any()
    ]
    sides = "two-sided" if test.sides == 2 else "one-sided"
    title = f"Power of Wilcoxon's test: {test.distribution} data, {sides} at {percentage(test.alpha)}"
    return Backdrop(title, sketch.axes(test.scale, _POWER), curves)


def _sizes(values: Values) -> tuple[int, int]:
    return sample_size("size of x", values.get("m", values["n"])), sample_size("size per group", values["n"])


def _options(values: Values) -> Values:
    return {argument.name: values[argument.name] for argument in _TEST}


def _shift(values: Values) -> str:
    unit, shift = _UNITS[values["distribution"]][0], values["shift"]
    return f"a shift of {words.number(shift)} {unit}{'' if abs(shift) == 1 else 's'}"


def _rows(result: Power) -> list[Row]:
    return [
        Row("Power reached", result.power, Style.PERCENT),
        Row("Real significance level", result.size, Style.P),
        Row("Method", result.method, Style.TEXT),
    ]


def _power_sentence(values: Values, power: str) -> str:
    return "With {:,} against {:,} values, the chance to show {} is {}.".format(*_sizes(values), _shift(values), power)


def _solve_power(values: Values) -> Solution:
    result = power_of(*_sizes(values), values["shift"], **_options(values))
    sentence = _power_sentence(values, words.percent(result.power))
    sentence += "" if result.size else " So few values can never be significant at this level."
    call = formula("WILCOXON_POWER", *_sizes(values), values["shift"], *unless_default(_TEST, values))
    return Solution(sentence, call, _rows(result), {"power": result.power})


def _preview_power(values: Values) -> Solution | None:
    test = _Test.of(values)
    if values["shift"] * test.way <= 0:
        return None
    power = float(test.power(*_sizes(values), [values["shift"]])[0])
    return Solution(_power_sentence(values, f"about {power:.0%}"), "", (), {"power": power})


def _solve_size(values: Values) -> Solution:
    result = size_for(values["shift"], power=values["power"], **_options(values))
    sentence = f"Measure {result.n:,} in each group. "
    sentence += f"The chance to show {_shift(values)} is then {words.percent(result.power)}."
    call = formula("WILCOXON_N", values["shift"], values["power"], *unless_default(_TEST, values))
    return Solution(sentence, call, [Row("Size per group", result.n, Style.COUNT), *_rows(result)], {"n": result.n})


def _preview_size(values: Values) -> Solution | None:
    test = _Test.of(values)
    n = values["shift"] * test.way > 0 and previews.size_preview(abs(values["shift"]), values["power"], *test[:3])
    return Solution(f"Measure about {n:,} in each group, to show {_shift(values)}.", "", (), {"n": n}) if n else None


def _marks(values: Values, found: Values) -> Marks:
    test, known = _Test.of(values), {**values, **found}
    point = (test.scale.place(values["shift"]), known.get("power", 0))
    # At 0 the chart could not tell which way it faces.
    shift = Grip("shift", False, test.scale.value, *sorted((test.way * 0.01, test.way * float("inf"))))
    tags, guides = [Tag((point[0], 0), f"Shift {words.number(values['shift'])}")], [sketch.from_below(point)]
    if values["unknown"] == "power":
        if found:
            tags.append(Tag((0, point[1]), words.percent(found["power"]), is_answer=True))
            guides.append(sketch.from_left(point)[::-1])
        return Marks([Handle(point, [shift, Grip("n", True)])], guides, (), tags)
    tags.append(Tag((0, point[1]), percentage(values["power"])))
    tags += [Tag(point, f"{n:,} per group", (1, -1), is_answer=True) for n in found.values()]
    curves = [Curve(*_line(n, n, test), Role.CHOSEN) for n in found.values()]
    handle = Handle(point, [shift, Grip("power", True, _POWER.value, 0.1, 0.999)])
    return Marks([handle], [*guides, sketch.from_left(point)], (), tags, curves)


def _place(_: Values, own: OwnSample) -> Values:
    x, y = read_samples(x=own.columns[0], y=own.columns[1]).samples
    described = f"{x.name} ({counted(len(x), 'value')}) and {y.name} ({len(y):,})"
    return {"unknown": "power", "m": len(x), "n": len(y), SAMPLE: described}


_ROUGH = "The curves are good to about two percentage points."
_PLACING = Placing("The sizes of two groups go on the chart, which tells what they can show.", _place, ("m", "n"), 2)

NOMOGRAM = Nomogram(
    name="power",
    title="Power of Wilcoxon's test",
    short_title="Power",
    purpose="How many to measure in each group, and what difference a sample can show.",
    source="Wilcoxon, 1945; Kemperman, 1950",
    modes={
        "n": Mode(
            "Sample size",
            f"find where the shift and the power meet. Take the first curve above. {_ROUGH}",
            (SHIFT, POWER, *_TEST),
            _solve_size,
            _marks,
            _PLACING,
            _preview_size,
        ),
        "power": Mode(
            "Power",
            f"go up from the shift to the curve for your size, then left. {_ROUGH}",
            (SHIFT, N, M, *_TEST),
            _solve_power,
            _marks,
            _PLACING,
            _preview_power,
        ),
    },
    backdrop=lambda values: _backdrop(_sizes(values) if "n" in values else None, _Test.of(values)),
    lesson=(
        Step(
            "Two groups of 10 may differ by 1 standard deviation. Go up from 1 to the curve for 10, and left: "
            "the test shows such a difference in only 51.3% of all trials.",
            {"shift": 1, "n": 10},
        ),
        Step(
            "To be 80% sure, find where the shift 1 meets 80%. The first curve above that point is for 18 per group.",
            {"shift": 1, "power": 0.8},
        ),
        Step("Half the shift takes about four times as many: 68 per group.", {"shift": 0.5, "power": 0.8}),
    ),
)
