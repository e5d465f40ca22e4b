"""The user's own statistic, for the charts of critical values."""

from collections.abc import Iterable, Sequence

import numpy as np

from desktop.charts.nomograms.model import SAMPLE, OwnSample, Placing, Values
from desktop.charts.numbers import decimal
from nonparam_core.arrays import Floats
from nonparam_core.errors import InputError
from nonparam_core.methods.association.correlation import kendall_s
from nonparam_core.methods.groups.blocks import friedman
from nonparam_core.methods.two_samples.rank_sum import wilcoxon_u
from nonparam_core.tables.layouts import read_paired, read_samples

TIED = ", with ties"


def check_observed(values: Values) -> None:
    """A statistic that these sizes cannot give is a slip, and must not be called significant."""
    m, n = values.get("m", 0), values["n"]
    pairs = n * (n - 1) / 2
    spans = {"kendall": (-pairs, pairs), "wilcoxon": (0, m * n), "friedman": (0, m * m * (n**3 - n) / 12)}
    low, high = spans[values["statistic"]]
    if not low <= values.get("observed", low) <= high:
        raise InputError(f"With these sizes your value must lie between {decimal(low)} and {decimal(high)}.")


def _has_ties(pools: Iterable[Floats]) -> bool:
    return any(len(np.unique(values)) < len(values) for values in pools)


def _described(names: Sequence[str], *, tied: bool) -> str:
    listed = " and ".join(names) if len(names) == 2 else f"{names[0]} to {names[-1]}"
    return listed + TIED if tied else listed


def _kendall(_: Values, own: OwnSample) -> Values:
    data = read_paired(x=own.columns[0], y=own.columns[1])
    described = _described(data.names, tied=_has_ties(data.values))
    return {"n": len(data.values[0]), "observed": kendall_s(*data.values), SAMPLE: described}


def _wilcoxon(_: Values, own: OwnSample) -> Values:
    data = read_samples(x=own.columns[0], y=own.columns[1])
    (m, n), described = map(len, data.values), _described(data.names, tied=_has_ties([np.concatenate(data.values)]))
    return {"m": m, "n": n, "observed": wilcoxon_u(*data.values), SAMPLE: described}


def _friedman(_: Values, own: OwnSample) -> Values:
    result = friedman(own.table, method="chi-squared")
    (m, n), is_tied = result.ranks.shape, bool((np.diff(np.sort(result.ranks)) == 0).any())
    return {"m": m, "n": n, "observed": result.s, SAMPLE: _described(result.data.names, tied=is_tied)}


PLACINGS = {
    "kendall": Placing("Two columns that belong together row by row give n and S.", _kendall, ("n", "observed"), 2),
    "wilcoxon": Placing("Two independent groups give m, n and U.", _wilcoxon, ("m", "n", "observed"), 2),
    "friedman": Placing(
        "A column per object and a row per judge give m, n and S.", _friedman, ("m", "n", "observed"), None
    ),
}
