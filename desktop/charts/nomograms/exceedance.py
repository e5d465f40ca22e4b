"""Levert's chart of the sample's k against the population's kappa."""

from functools import lru_cache
from statistics import NormalDist

import numpy as np

from desktop.charts.nomograms import sketch
from desktop.charts.nomograms.model import SAMPLE, Mode, Nomogram, OwnSample, Placing, Solution, Step, Values
from desktop.charts.nomograms.phrases import chance, formula, typed
from desktop.charts.nomograms.scale import Scale, Stretch
from desktop.charts.nomograms.sketch import Backdrop, Curve, Grip, Handle, Marks, Role, Ruler, Tag
from desktop.charts.numbers import decimal, percentage
from nonparam_core.arrays import Floats
from nonparam_core.catalog import words
from nonparam_core.catalog.model import Argument, Kind, Style
from nonparam_core.catalog.rows import Row
from nonparam_core.errors import ImpossibleError, InputError
from nonparam_core.methods.exceedance import k_factors
from nonparam_core.methods.exceedance.k_factors import normal_point, normal_tail
from nonparam_core.methods.exceedance.models import fit_model
from nonparam_core.methods.outliers.in_sample import outliers
from nonparam_core.tables.layouts import read_samples

N = Argument("n", "Sample size", "The number of measurements.", Kind.WHOLE, default=20)
K = Argument("k", "k", "(threshold - mean) / sd, in the sample.", Kind.NUMBER, default=1.6)
KAPPA = Argument("kappa", "Kappa", "(threshold - mean) / sd, in the population.", Kind.NUMBER, default=1.6)
RISK = Argument(
    "risk", "Risk per side", "Levert used 0.05, 0.025 and 0.005; any other will do.", Kind.FRACTION, default=0.05
)
ALPHA = Argument(
    "alpha",
    "Outlier level",
    "The chance that a sound sample's largest value passes kappa.",
    Kind.FRACTION,
    default=0.05,
)
OBSERVED = Argument("observed", "Your value", "A value of your own, to compare with the criterion.", Kind.NUMBER)
HYPERBOLAS = Argument("hyperbolas", "Levert's hyperbolas", "Lay his approximation over the exact curves.", Kind.SWITCH)

_SIZES = (5, 10, 30, 100)
_KAPPA = Scale("κ = (threshold − μ) / σ, in the population", -1, 5)
_KAPPAS = np.array([*np.arange(-1, 1.3, 0.2), 1.5, 1.8, 2.1, 2.5, 3, 3.5, 4, 5])  # closest where the branches bend
_K = Scale("k = (threshold − mean) / sd, in the sample", -1, 7)
_RAREST, _COMMONEST = NormalDist().cdf(-_KAPPA.end), NormalDist().cdf(-_KAPPA.start)  # scipy would slow the start
_CHANCE = Scale(
    "Chance of passing the threshold",
    _COMMONEST,
    _RAREST,
    Stretch(normal_point, normal_tail),
    (0.5, 0.1, 0.01, 1e-3, 1e-4, 1e-6, 1e-5, 0.8, 0.2, 0.05),
)
_PERIOD = Scale(
    "Return period, in observations",
    1 / _COMMONEST,
    1 / _RAREST,
    Stretch(lambda period: normal_point(1 / period), lambda kappa: 1 / normal_tail(kappa)),
    (2, 10, 100, 1e3, 1e4, 1e6, 1e5, 5, 20),
)
_RULERS = (*sketch.axes(_KAPPA, _K), Ruler(_CHANCE, False, at=1, side=1), Ruler(_PERIOD, False, at=1, side=1, tier=1))


def _confidence(risk: float) -> float:
    if not 1e-12 <= risk < 0.5:
        raise InputError(f"The risk per side must be below 0.5 and at least 1e-12, not {risk:.15g}.")
    return round(1 - 2 * risk, 15)


@lru_cache(maxsize=512)
def _branch(n: int, risk: float, way: int, method: str = "exact") -> tuple[Floats, Floats]:
    """The upper branch, or the lower one if `way` is -1."""
    return _KAPPA.places(_KAPPAS), _K.places(way * k_factors.upper_k(way * _KAPPAS, n, risk, method))


@lru_cache(maxsize=16)
def _outlier_curve(alpha: float, risk: float) -> Curve:
    sizes = np.geomspace(3, 1e6, 90)
    kappas = k_factors.outlier_kappa(sizes, alpha)
    limits = k_factors.upper_k(kappas, sizes, risk)
    return Curve(_KAPPA.places(kappas), _K.places(limits), Role.EXTRA, legend="Outlier curve")


def _hyperbolas(n: int, risk: float) -> list[Curve]:
    try:
        branches = [_branch(n, risk, way, "levert") for way in (1, -1)]
    except ImpossibleError:  # at so small an n his hyperbola turns into an ellipse
        return []
    return [Curve(*branch, Role.APPROXIMATION, legend="Levert's hyperbolas") for branch in branches]


@lru_cache(maxsize=16)
def _backdrop(n: int | None, risk: float, alpha: float, hyperbolas: bool) -> Backdrop:
    confidence, curves = _confidence(risk), []
    chosen = [n] if n is not None and n >= 2 else []
    for size in dict.fromkeys([*chosen, *_SIZES]):
        role, legend = (Role.CHOSEN, f"n = {size:,}") if size == n else (Role.FAMILY, "Sample size n")
        upper, lower = _branch(size, risk, 1), _branch(size, risk, -1)
        curves.append(Curve(*upper, role, f"{size:,}", (0.2, 1, 1.02), legend))
        curves.append(Curve(*lower, role, f"{size:,}", (1, 0, 0.95), legend))
        curves += _hyperbolas(size, risk) if hyperbolas else []
    curves += [Curve(_KAPPA.places(_KAPPAS), _K.places(_KAPPAS), Role.FAMILY, "∞", (1, 0, 0.95))]
    title = f"Levert's chart: risk {decimal(risk)} per side, {percentage(confidence)} between the branches"
    return Backdrop(title, _RULERS, [*curves, _outlier_curve(alpha, risk)])


def _period(value: float) -> float | None:
    return 1 / value if value > 1e-300 else None


def _periods(low: float, high: float) -> str:
    shortest, longest = _period(high), _period(low)
    if shortest is None or longest is None:
        return ""
    return f" That is once in {words.number(shortest, 3)} to {words.number(longest, 3)} observations."


def _solve_chance(values: Values) -> Solution:
    k, n, confidence = values["k"], values["n"], _confidence(values["risk"])
    estimate, low, high, *_ = k_factors.exceedance_bounds(k, n, confidence=confidence)
    rows = [
        Row("Chance, estimate", estimate, Style.NUMBER),
        Row("Chance, low", low, Style.NUMBER),
        Row("Chance, high", high, Style.NUMBER),
        Row("Return period, shortest", _period(high), Style.NUMBER),
        Row("Return period, longest", _period(low), Style.NUMBER),
    ]
    if values.get("hyperbolas"):
        rough = k_factors.exceedance_bounds(k, n, confidence=confidence, method="levert")
        rows += [Row("By hyperbola, low", rough.low, Style.NUMBER), Row("By hyperbola, high", rough.high, Style.NUMBER)]
    sentence = (
        f"With k = {words.number(k)} in a normal sample of {n:,}, the chance of passing the threshold lies between "
        f"{chance(low)} and {chance(high)}, with {percentage(confidence)} confidence.{_periods(low, high)}"
    )
    return Solution(sentence, formula("EXCEEDANCE_BOUNDS", k, n, confidence), rows, {"low": low, "high": high})


def _mark_chance(values: Values, found: Values) -> Marks:
    level = _K.place(values["k"])
    handle = Handle(
        (_KAPPA.place(values["k"]) if not found else 0, level), [Grip("k", True, _K.value), Grip("n", False, least=2)]
    )
    tags = [Tag((0, level), f"k = {words.number(values['k'])}")]
    if not found:
        return Marks([handle], tags=tags)
    high, low = ((_CHANCE.place(found[end]), level) for end in ("high", "low"))
    tags += [
        Tag((high[0], 1), chance(found["high"]), (-1, -1), True),
        Tag((low[0], 1), chance(found["low"]), (1, -1), True),
    ]
    return Marks([handle], [[(0, level), end, (end[0], 1)] for end in (high, low)], [high, low], tags)


def _solve_k(values: Values) -> Solution:
    kappa, n, confidence = values["kappa"], values["n"], _confidence(values["risk"])
    low, high = k_factors.k_limits(kappa, n, confidence=confidence)
    rows = [Row("k, low", low, Style.NUMBER), Row("k, high", high, Style.NUMBER)]
    if values.get("hyperbolas") and _hyperbolas(n, values["risk"]):
        rough = k_factors.k_limits(kappa, n, confidence=confidence, method="levert")
        rows += [Row("By hyperbola, low", rough.low, Style.NUMBER), Row("By hyperbola, high", rough.high, Style.NUMBER)]
    sentence = (
        f"Where κ = {words.number(kappa)}, {percentage(confidence)} of all normal samples of {n:,} give a k "
        f"between {words.number(low)} and {words.number(high)}."
    )
    return Solution(sentence, formula("K_LIMITS", kappa, n, confidence), rows, {"low": low, "high": high})


def _mark_k(values: Values, found: Values) -> Marks:
    place = _KAPPA.place(values["kappa"])
    handle = Handle((place, 0), [Grip("kappa", False, _KAPPA.value), Grip("n", True, least=2)])
    ends = {end: (place, _K.place(k)) for end, k in found.items()}
    tags = [Tag((place, 0), f"κ = {words.number(values['kappa'])}")]
    tags += [
        Tag((0, at[1]), words.number(found[end]), (1, 1 if end == "high" else -1), True) for end, at in ends.items()
    ]
    return Marks([handle], [[(place, 0), at, (0, at[1])] for at in ends.values()], list(ends.values()), tags)


def _solve_outlier(values: Values) -> Solution:
    n, alpha, risk, observed = values["n"], values["alpha"], values["risk"], values.get("observed")
    limit = k_factors.outlier_k(n, alpha=alpha, risk=risk)
    rows = [Row("Outlier criterion", limit, Style.NUMBER)]
    if values.get("hyperbolas") and _hyperbolas(n, risk):
        rows.append(Row("By hyperbola", k_factors.outlier_k(n, alpha=alpha, risk=risk, method="levert"), Style.NUMBER))
    sentence = (
        f"Among {n:,} normal values, the most extreme is an outlier if it lies more than {words.number(limit)} "
        "standard deviations from the mean, both taken from the other values."
    )
    if observed is not None:
        sentence += f" Yours, at {words.number(observed)}, is {'one' if abs(observed) > limit else 'not'}."
    return Solution(sentence, formula("OUTLIER_K", n, alpha, risk), rows, {"limit": limit})


def _mark_outlier(values: Values, found: Values) -> Marks:
    n, alpha = values["n"], values["alpha"]
    sizes = np.geomspace(2, 1e6, 400)
    places = _KAPPA.places(k_factors.outlier_kappa(sizes, alpha))
    grip = Grip("n", False, lambda place: float(np.interp(place, places, sizes)), least=2)
    place = _KAPPA.place(float(k_factors.outlier_kappa(max(n, 1), alpha)))
    if not found:
        return Marks([Handle((place, 0), [grip])])
    point = (place, _K.place(found["limit"]))
    tags = [Tag((place, 0), f"n = {n:,}"), Tag((0, point[1]), words.number(found["limit"]), is_answer=True)]
    observed = (place, _K.place(abs(values["observed"]))) if "observed" in values else None
    tags += [Tag(observed, f"Yours: {words.number(values['observed'])}", (1, 0))] if observed else []
    branch = Curve(*_branch(n, values["risk"], 1), Role.CHOSEN)
    return Marks([Handle(point, [grip])], [[(place, 0), point, (0, point[1])]], (), tags, [branch], observed)


def _place_threshold(_: Values, own: OwnSample) -> Values:
    (sample,) = read_samples(x=own.columns[0]).samples
    k = float(fit_model(sample, "normal", own.tail).score(own.threshold))
    return {"unknown": "chance", "k": float(typed(k)), "n": len(sample), SAMPLE: f"{sample.name} {own.beyond}"}


def _place_suspect(_: Values, own: OwnSample) -> Values:
    search = outliers(own.columns[0], criterion="levert")
    (sample,), suspect = search.data.samples, search.suspects[0]
    if not suspect.sd:
        raise ImpossibleError(f"All other values of {sample.name} are equal, so there is no spread to go by.")
    where = f"{sample.name}: {words.number(suspect.value)} in row {suspect.row}"
    return {"n": len(sample), "observed": float(typed(suspect.k)), SAMPLE: where}


_THRESHOLD = Placing("Its mean and sd turn a threshold into k.", _place_threshold, ("k", "n"), needs_threshold=True)
_SUSPECT = Placing("Its most extreme value is held against the outlier curve.", _place_suspect, ("n", "observed"))

NOMOGRAM = Nomogram(
    name="exceedance",
    title="Levert's exceedance chart",
    short_title="Exceedance",
    purpose="The chance of passing a threshold, its return period, and when a value is an outlier.",
    source="Levert, 1956, sections 4 and 5.1",
    modes={
        "chance": Mode(
            "Chance, from k",
            "go right from k to both branches for your n, then up to the chance and the return period.",
            (K, N, RISK, HYPERBOLAS),
            _solve_chance,
            _mark_chance,
            _THRESHOLD,
        ),
        "k": Mode(
            "Limits on k, from kappa",
            "go up from κ to both branches for your n, then left.",
            (KAPPA, N, RISK, HYPERBOLAS),
            _solve_k,
            _mark_k,
            _THRESHOLD,
        ),
        "outlier": Mode(
            "Outlier criterion",
            "follow the upper branch for your n to the outlier curve, then go left.",
            (N, ALPHA, RISK, OBSERVED, HYPERBOLAS),
            _solve_outlier,
            _mark_outlier,
            _SUSPECT,
        ),
    },
    backdrop=lambda values: _backdrop(
        None if values["unknown"] == "outlier" else values["n"],
        values["risk"],
        values.get("alpha", 0.05),
        bool(values.get("hyperbolas")),
    ),
    lesson=(
        Step(
            "In 20 normal measurements, a threshold lies 1.6 standard deviations above the mean. Go right from "
            "k = 1.6 to both branches for n = 20, and up: the chance of passing it lies between 0.0159 and 0.1527.",
            {"k": 1.6, "n": 20, "risk": 0.05},
        ),
        Step(
            "If the population is known, start from κ below. Go up to both branches, and left: 90% of all samples "
            "of 20 give a k between 1.136 and 2.338.",
            {"kappa": 1.6, "n": 20, "risk": 0.05},
        ),
        Step(
            "Where the upper branch for n meets the outlier curve, go left for the criterion. Among 20 values, one "
            "that lies more than 3.927 standard deviations from the rest is an outlier.",
            {"unknown": "outlier", "n": 20, "risk": 0.05},
        ),
    ),
)
