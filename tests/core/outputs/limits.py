"""What the examples of limits, extremes and outliers must give. Each function has the name of an analysis."""

import itertools
import math
from types import SimpleNamespace

import numpy as np
from scipy import integrate, optimize, special, stats

from tests.core.outputs import common
from tests.core.outputs.common import ELSEWHERE, interval

_BANDS = "Without a model: the chance of reaching values of the sample"
_LOCATION, _SCALE = "Location (mean, mean of ln, or mode)", "Scale (sd, sd of ln, or Gumbel scale)"
_SHAPE = "Shape (GEV; below 0 is a heavy tail)"


def tolerance_confidence(n, coverage, cuts):
    return {"Confidence": stats.beta.sf(coverage, n - cuts + 1, cuts), "Coverage": coverage, "n": n, "Cuts": cuts}


def tolerance_coverage(n, confidence, cuts):
    return tolerance_confidence(n, stats.beta.isf(confidence, n - cuts + 1, cuts), cuts)


def tolerance_cuts(n, coverage, confidence, step=1):
    plans = (tolerance_confidence(n, coverage, cuts) for cuts in range(step, n, step))
    return [plan for plan in plans if plan["Confidence"] >= confidence][-1]


def tolerance_n(coverage, confidence):
    plans = (tolerance_confidence(n, coverage, 2) for n in itertools.count(2))
    return next(plan for plan in plans if plan["Confidence"] >= confidence)


def tolerance_k(n, coverage, confidence, sides):
    return {"k": stats.nct.ppf(confidence, n - 1, stats.norm.ppf(coverage) * n**0.5) / n**0.5, "Sides": 1, "n": n}


def _second_sample(n, future, at_least, inside):
    sizes = {"Sample size": n, "New items": future, "Number inside, at least": at_least}
    return {"Confidence": np.mean(np.array(inside) >= at_least), "Number inside, on average": np.mean(inside), **sizes}


def _orders(n, future):
    """The ranks of the old items and of the new ones, in every order."""
    for new in itertools.permutations(range(n + future), future):
        yield sorted(set(range(n + future)) - set(new)), np.array(new)


def tolerance_future(n, future, at_least):
    inside = [((old[0] < new) & (new < old[-1])).sum() for old, new in _orders(n, future)]
    return {**_second_sample(n, future, at_least, inside), "Cuts": 2}


def tolerance_joint(n, future, at_least, r, s):
    first, second = (np.array([new > old[rank - 1] for old, new in _orders(n, future)], int) for rank in (r, s))
    return _second_sample(n, future, at_least, (first @ second.T).ravel())


def tolerance_limits(x, coverage, confidence):
    plan, verdict = tolerance_cuts(len(x), coverage, confidence, 2), ("Verdict", "Verdict, confidence")
    low, high = np.sort(x)[[plan["Cuts"] // 2 - 1, -plan["Cuts"] // 2]]
    limits = {"Lower limit": low, "Upper limit": high, "Confidence is": "at least"}
    return {**plan, **limits, **dict.fromkeys((*verdict, "Outside the specification", "Model", "k"))}


def lot_plan(coverage, confidence):
    n = math.ceil(math.log(1 - confidence, coverage))
    curve = [[1 - chance ** (1 / n), chance] for chance in (0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.01)]
    plan = {"n": n, "Items allowed outside": 0, "Confidence": 1 - coverage**n, "Coverage": coverage}
    return {**plan, "The operating curve": curve}


def capability(x, lower_spec, upper_spec):
    low, median, high = x.min(), np.median(x), x.max()
    return {
        "Share outside": 0,
        "Share outside, upper bound": 1 - 0.05 ** (1 / len(x)),
        "Ppk": min((upper_spec - median) / (high - median), (median - lower_spec) / (median - low)),
        "Pp": (upper_spec - lower_spec) / (high - low),
        "Confidence": 0.95,
        "n": len(x),
        "Outside the specification": 0,
        "Lower specification limit": lower_spec,
        "Upper specification limit": upper_spec,
        "Low point (0.135%)": low,
        "Median": median,
        "High point (99.865%)": high,
    }


def tolerance_region(table, coverage, confidence):
    plan, (x, y) = tolerance_cuts(272, coverage, confidence, 2), table.values()
    kept = np.argsort(x)[5:-5]  # of the nine pairs of cuts, the first column gets five
    limits = [[1, "Eruption", *np.sort(x)[[4, -5]]], [1, "Wait", *np.sort(y[kept])[[3, -4]]]]
    title = "The region: a point is inside if it keeps all the limits of one part"
    return {**plan, "Shape": "box", "Confidence is": "at least", title: [[*row, plan["Confidence"]] for row in limits]}


def prediction_plan(n, comparisons, plan, rank=1):
    passing = integrate.quad(lambda q: (1 - q * q) ** comparisons * stats.beta.pdf(q, rank, n - rank + 1), 0, 1)[0]
    return {"Risk": 1 - passing, "n": n, "Comparisons": comparisons, "Rank": rank}


def background(x, wells, background, time, plan):
    measured = sorted(float(cell) for cell in x[np.isin(wells, background)] if cell[0] != "<")
    risks = [prediction_plan(36, 3 * 2, plan, rank)["Risk"] for rank in range(1, 9)]
    rank = sum(risk <= 0.1 for risk in risks)
    return {
        "Limit": measured[-rank],
        "Rank": rank,
        "Risk": risks[rank - 1],
        "Accepted risk": 0.1,
        "Background values": 36,
        "Share detected": len(measured) / 36,
        "Comparisons": 6,
        "Plan": plan,
        "Period judged": "2024-02-15 to 2024-09-12",
        "k": None,
        "Each well's verdict, and the round that decided it": [
            ["MW-1", "pass", 2, "4.9", "2024-08-15"],
            ["MW-2", "exceeds", 2, "14.2; 16.8", "2024-09-12"],
            ["MW-3", "pass", 2, "<4", "2024-08-15"],
        ],
    }


def reference_limits(x):
    found = {"Coverage": 0.95, "n": len(x)}
    for name, q in (("Lower limit", 0.025), ("Upper limit", 0.975)):
        found |= {
            name: np.quantile(x, q, method="weibull"),
            **interval(name, *common.quantile_limits(x, q, 0.9), "at least"),
        }
    return found


def _k(chance, kappa, n):
    return stats.nct.isf(chance, n - 1, kappa * n**0.5) / n**0.5


def exceedance_bounds(k, n, confidence):
    risks = (1 + confidence) / 2, (1 - confidence) / 2
    kappas = [optimize.brentq(lambda kappa, risk=risk: _k(risk, kappa, n) - k, 0, 4) for risk in risks]
    return {"Chance": stats.norm.sf(k), **interval("Chance", *stats.norm.sf(kappas), confidence, "exact")}


def k_limits(kappa, n, confidence):
    rows = [[chance, _k(chance, kappa, n)] for chance in (0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.01)]
    points = {"k, low": rows[1][1], "k, median": rows[4][1], "k, high": rows[7][1]}
    return {**points, "Chance of at least the given k": None, "The distribution of k": rows}


def _gev(x):
    """By L-moments, with Hosking's equations."""
    n, ordered = len(x), np.sort(x)
    b0, b1, b2 = (np.mean(ordered * special.comb(range(n), r)) / special.comb(n - 1, r) for r in range(3))
    k = optimize.brentq(lambda k: (1 - 3**-k) / (1 - 2**-k) - (3 * b2 - b0) / (2 * b1 - b0), -0.91, 0.9)
    scale = (2 * b1 - b0) * k / (1 - 2**-k) / math.gamma(1 + k)
    return stats.genextreme(k, b0 - scale * (1 - math.gamma(1 + k)) / k, scale)


def _log_pearson(x):
    logarithms = np.log(x)
    curve = stats.pearson3(stats.skew(logarithms, bias=False), logarithms.mean(), logarithms.std(ddof=1))
    return SimpleNamespace(sf=lambda level: curve.sf(np.log(level)), isf=lambda chance: np.exp(curve.isf(chance)))


def _models(x, read, verdicts):
    curves = {
        "normal": stats.norm(x.mean(), x.std(ddof=1)),
        "lognormal": stats.lognorm(np.log(x).std(ddof=1), 0, np.exp(np.log(x).mean())),
        "Gumbel": stats.gumbel_r(*stats.gumbel_r.fit(x)),
        "GEV": _gev(x),
        "log-Pearson III": _log_pearson(x),
    }
    fits = ["poor fit" if name == verdicts else "no misfit found" for name in curves]
    rows = [[name, read(curve), ELSEWHERE, fit] for (name, curve), fit in zip(curves.items(), fits, strict=True)]
    fit = {"Fit, Anderson-Darling statistic": ELSEWHERE, "Fit, p-value": ELSEWHERE}
    return {"The models side by side": rows, "n": len(x), "Skew of ln": None, **fit, _BANDS: ELSEWHERE}


def _gev_model(x, read):
    return {
        "Model": "GEV",
        **dict(zip((_SHAPE, _LOCATION, _SCALE), _gev(x).args, strict=True)),
        **_models(x, read, "normal"),
    }


def exceedance(x, threshold, confidence):
    k = (threshold - x.mean()) / x.std(ddof=1)
    found = exceedance_bounds(k, len(x), confidence)
    return {
        **found,
        **_models(x, lambda curve: curve.sf(threshold), "lognormal"),
        "Return period": 1 / found["Chance"],
        "Return period, low": 1 / found["Chance, high"],
        "Return period, high": 1 / found["Chance, low"],
        "Values that pass": (x > threshold).sum(),
        "k, the threshold's score": k,
        "Model": "normal",
        _LOCATION: x.mean(),
        _SCALE: x.std(ddof=1),
        _SHAPE: None,
    }


def return_period(x, threshold, model):
    return {
        **_gev_model(x, lambda curve: 1 / curve.sf(threshold)),
        **interval("Return period", ELSEWHERE, ELSEWHERE),
        **dict.fromkeys(("Chance, low", "Chance, high"), ELSEWHERE),
        "Return period": 1 / _gev(x).sf(threshold),
        "Chance": _gev(x).sf(threshold),
        "Values that pass": (x > threshold).sum(),
        "k, the threshold's score": None,
    }


def return_level(x, period, model):
    usual = [[years, _gev(x).isf(1 / years), ELSEWHERE, ELSEWHERE, 0.95] for years in (2, 5, 10, 25, 50, 100)]
    own = {"Level": _gev(x).isf(1 / period), "The usual return periods": usual}
    return {**own, **interval("Level", ELSEWHERE, ELSEWHERE), **_gev_model(x, lambda curve: curve.isf(1 / period))}


def _grubbs_limit(n, risk):
    t = stats.t.isf(risk / n, n - 2)
    return (n - 1) / n**0.5 * t / math.sqrt(n - 2 + t * t)


def _with_and_without(x, what):
    return {
        "n": len(x),
        "Mean of all": x.mean(),
        "SD of all": x.std(ddof=1),
        f"Mean without {what}": x[1:].mean(),
        f"SD without {what}": x[1:].std(ddof=1),
        "Normal fit, p-value": ELSEWHERE,
    }


def outliers(x):
    suspects, others = [], []
    for row, verdict in ((1, "outlier"), (2, "not an outlier")):  # the values are in rising order
        (value, *_), rest, n = x[row - 1 :], x[row:], len(x) - row + 1
        suspects.append([row, value, -stats.zscore(x[row - 1 :], ddof=1)[0], _grubbs_limit(n, 0.025), verdict])
        edge = rest.mean() - stats.t.isf(0.025 / n, n - 2) * rest.std(ddof=1) * math.sqrt(n / (n - 1))
        others.append([row, value, rest.mean(), rest.std(ddof=1), edge])
    return {
        **_with_and_without(x, "outliers"),
        "Outliers": 1,
        "Criterion": "grubbs",
        "Chance of a false alarm, at most": 0.05,
        "Suspects, tried in turn": suspects,
        "The other values, without this suspect and those before it": others,
    }


def grubbs(x):
    n, offset = len(x), x[0] - x[1:].mean()
    error = x[1:].std(ddof=1) * math.sqrt(n / (n - 1))
    return {
        **_with_and_without(x, "the suspect"),
        **interval("Offset", *stats.t.interval(1 - 0.05 / n, n - 2, offset, error)),
        "p-value": 2 * n * stats.t.cdf(offset / error, n - 2),
        "Method": "upper bound (Bonferroni)",
        "G": -stats.zscore(x, ddof=1)[0],
        "Critical G": _grubbs_limit(n, 0.025),
        "Suspect": x[0],
        "Suspect's row": 1,
        "Offset from the others": offset,
    }


def regression_outliers(y, x):
    def tried(kept, at):
        rest = [row for row in kept if row != at]
        both, line = stats.linregress(x[kept], y[kept]), stats.linregress(x[rest], y[rest])
        predicted, spread = line.intercept + line.slope * x[at], ((x[rest] - x[rest].mean()) ** 2).sum()
        k = (
            abs(y[at] - predicted)
            / line.stderr
            / math.sqrt(spread * (1 + 1 / len(rest)) + (x[at] - x[rest].mean()) ** 2)
        )
        limit = stats.t.isf(0.025 / len(kept), len(kept) - 3)
        lines = [getattr(one, name) for name in ("slope", "intercept", "rvalue") for one in (both, line)]
        return [at + 1, y[at], k, limit, "outlier" if k > limit else "not an outlier", x[at], predicted, *lines]

    kept, rows = list(range(len(x))), []
    while not rows or rows[-1][4] == "outlier":
        rows.append(max((tried(kept, at) for at in kept), key=lambda row: row[2]))
        kept = [at for at in kept if at != rows[-1][0] - 1 or rows[-1][4] != "outlier"]
    found = {"Outliers": len(rows) - 1, "n": len(x), "Criterion": "prediction", "Normal fit, p-value": ELSEWHERE}
    for name, line in (("of all", stats.linregress(x, y)), ("without outliers", stats.linregress(x[kept], y[kept]))):
        found |= {f"Slope {name}": line.slope, f"Intercept {name}": line.intercept, f"r {name}": line.rvalue}
    found |= {"Its standard error": line.stderr, "Chance of a false alarm, at most": 0.05}
    return {**found, "Suspects, tried in turn, and the line with and without each": rows}


def outlier_k(n):
    kappa = stats.norm.ppf(0.95 ** (1 / n))
    k = _k(0.05, kappa, n)
    return {
        "k_u": k,
        "Kappa, the limit if mean and sd were known": kappa,
        "False alarms on one side, at most": n * stats.t.sf(k * math.sqrt((n - 1) / n), n - 2),
        "Grubbs' one-sided limit, with the suspect included": _grubbs_limit(n, 0.05),
    }


def standards(x, time, upper):
    return {
        "Verdict": "exceeds",
        "Latest value": 57,
        "Latest date": "2023-11-15",
        "Upper standard": upper,
        "Lower standard": None,
        "n": 12,
        "Exceedances": 2,
        "Highest value": 62,
        "Highest date": "2022-02-15",
        "Median": (31 + 35) / 2,
        "Median against the standard": "shown below",  # 10 of 12 are below: one-sided p = 79 / 4096
    }
