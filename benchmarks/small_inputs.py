"""Seeded data of up to 50 rows for every analysis that takes data, with all kinds of ties and detection limits."""

from typing import Any

import numpy as np

from nonparam_core.catalog.model import AnyAnalysis, Argument, Kind, Layout, Limits, Picked, Purpose

_SPREADS = (0.4, 1, 2, 4, 10, 30, 1e6)
"""In steps of rounding: from a few different values to no ties at all."""


def _column(generator: np.random.Generator, signal: Any, spread: float, hidden: float) -> list[float | str]:
    values = np.rint(spread * (signal + generator.normal(size=len(signal))))
    values += 1 - values.min()
    limits = generator.choice(np.quantile(values, hidden * generator.uniform(0.3, 1.3, 3), method="lower"), len(values))
    pairs = zip(values.tolist(), limits.tolist(), strict=True)
    return [f"<{limit:.0f}" if hidden and value < limit else value for value, limit in pairs]


def _labels(generator: np.random.Generator, rows: int, most: int) -> Any:
    count = min(int(generator.integers(2, most + 1)), rows)
    if generator.random() < 0.5:
        return np.arange(rows) % count
    return np.append(np.arange(count), generator.choice(count, rows - count, p=generator.dirichlet([1.5] * count)))


def _of_a_design(
    analysis: AnyAnalysis, argument: Argument, generator: np.random.Generator, signal: Any, spread: Any, widest: int
) -> Any:
    rows = len(signal)
    if argument.purpose in (Purpose.EVENT, Purpose.TWO_GROUPS, Purpose.FACTOR):
        return generator.integers(2, size=rows).tolist()
    if argument.kind is Kind.LABELS:
        return [f"group {label}" for label in _labels(generator, rows, widest)]
    if argument.purpose is Purpose.ITEMS:
        return {f"item {at}": generator.integers(1, 6, rows) for at in range(widest)}
    if argument.kind is Kind.COLUMNS and not any(one.purpose is Purpose.FACTOR for one in analysis.arguments):
        return {f"column {at}": _column(generator, signal, spread, 0) for at in range(widest)}
    values = _column(generator, signal, spread, 0)
    return np.abs(values) if argument.purpose is Purpose.DURATION else values


def _years(generator: np.random.Generator, rows: int) -> Any:
    years = np.sort(generator.integers(1, generator.choice([0.3, 1, 2, 3, 5]) * rows + 2, rows))
    return 1900.0 + (years if generator.random() < 0.8 else np.arange(rows))


def _answers(argument: Argument, generator: np.random.Generator, rows: int, widest: int) -> Any:
    answers = [_labels(generator, rows, widest if argument.kind is Kind.COLUMNS else 2) for _ in "xy"]
    texts = {
        name: [f"answer {one}" for one in generator.permutation(own)] for name, own in zip("xy", answers, strict=True)
    }
    return texts if argument.kind is Kind.COLUMNS else texts["x"]


def small_input(
    analysis: AnyAnalysis, generator: np.random.Generator, fewest: int = 6, most: int = 50, widest: int = 8
) -> dict[str, Any]:
    """Arguments by name, with up to `widest` groups, answers or columns. The analysis may well refuse them."""
    rows, effect = int(generator.integers(fewest, most + 1)), generator.choice([0, 0.5, 2])
    spread = generator.choice(_SPREADS)
    hidden = generator.choice([0, 0, 0.3, 0.6]) if analysis.limits is not Limits.REFUSED else 0
    labels = _labels(generator, rows, widest)
    signal = effect * (labels if analysis.layout is Layout.GROUPS else np.arange(rows) / rows)

    def data(argument: Argument) -> Any:
        if analysis.layout is Layout.DESIGN:
            return _of_a_design(analysis, argument, generator, signal, spread, widest)
        if argument.name == "time":
            return _years(generator, rows)
        if argument.kind in (Kind.LABELS, Kind.LABELS_OR_NUMBER):
            return [f"group {label}" for label in labels]
        if argument.categories and analysis.layout is Layout.PAIRED:
            return _answers(argument, generator, rows, widest)
        if analysis.layout is Layout.BLOCKS:
            width = int(generator.integers(2, widest + 1))
            cells = _column(generator, effect * np.tile(np.arange(width), rows) / width, spread, hidden)
            cells = (
                [float(float(cell) > np.median(np.array(cells))) for cell in cells] if argument.categories else cells
            )
            return {f"column {at}": cells[at::width] for at in range(width)}
        if analysis.layout is Layout.TWO_SAMPLES:
            return _column(
                generator,
                np.full(generator.integers(2, most + 1), effect * (argument.name == "x")),
                spread,
                hidden,
            )
        own = spread if generator.random() < 0.5 else generator.choice(_SPREADS)
        return _column(generator, signal, own, hidden)

    given = {name: value for name, value in analysis.example.items() if not isinstance(value, Picked)}
    given |= {"coverage": 0.6} if any(argument.name == "coverage" for argument in analysis.arguments) else {}
    for argument in analysis.arguments:
        is_needed = argument.required or argument.name in analysis.example or argument.name in ("groups", "time")
        if argument.kind is Kind.ORDER:
            given[argument.name] = (
                ["group 0"] if argument.required else [f"group {at}" for at in range(labels.max() + 1)]
            )
        elif argument.kind.is_data and (
            is_needed or (argument.kind is Kind.LABELS_OR_NUMBER and generator.random() < 0.3)
        ):
            given[argument.name] = data(argument)
        elif argument.kind is Kind.CHOICE and argument.name != "method" and generator.random() < 0.4:
            given[argument.name] = str(generator.choice(argument.choices))
    return given


def takes_data(analysis: AnyAnalysis) -> bool:
    return any(isinstance(value, Picked) for value in analysis.example.values())
