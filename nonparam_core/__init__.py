# Made by python -m scripts.generate. Change the catalog, not this file.
# isort: skip_file
"""Exact distribution-free statistics. The names listed here are the public Python interface."""

from nonparam_core.documented import with_help as _with_help
from nonparam_core.errors import ImpossibleError, InputError, MismatchError, NonparamError, TooLargeError
from nonparam_core.methods.agreement.comparison import agreement_limits, method_comparison, passing_bablok
from nonparam_core.methods.association.correlation import (
    kendall,
    kendall_ci,
    kendall_compare,
    kendall_s,
    kendall_tau,
    spearman,
    spearman_rho,
)
from nonparam_core.methods.common.results import Interval, TestResult
from nonparam_core.methods.common.shifts import shift_ci
from nonparam_core.methods.counts.independent import fisher_exact
from nonparam_core.methods.counts.matched import cochran_q, mcnemar
from nonparam_core.methods.exceedance.fitting import model_fit
from nonparam_core.methods.exceedance.k_factors import exceedance_bounds, k_limits, outlier_k, tolerance_k
from nonparam_core.methods.exceedance.tails import (
    exceedance,
    exceedance_ci,
    free_bands,
    return_level,
    return_level_ci,
    return_levels,
    return_period,
    return_period_ci,
)
from nonparam_core.methods.groups.block_pairs import friedman_posthoc
from nonparam_core.methods.groups.blocks import consensus_ranks, friedman, kendall_w, page
from nonparam_core.methods.groups.group_pairs import group_letters, posthoc
from nonparam_core.methods.groups.independent import jonckheere, kruskal, terpstra, terpstra_u2
from nonparam_core.methods.lines.fits import line_fit, theil, theil_ci, theil_intercept, theil_region, theil_slope
from nonparam_core.methods.one_sample.description import describe
from nonparam_core.methods.one_sample.kolmogorov import kolmogorov
from nonparam_core.methods.one_sample.nondetects import nondetect_summary
from nonparam_core.methods.one_sample.paired import sign, signed_rank
from nonparam_core.methods.one_sample.quantiles import estimate_quantile, fraction_ci, median_ci, quantile_ci
from nonparam_core.methods.outliers.in_sample import grubbs, outliers
from nonparam_core.methods.outliers.regression import regression_outliers
from nonparam_core.methods.planning.critical import friedman_crit, kendall_crit, wilcoxon_crit, wilcoxon_dist
from nonparam_core.methods.planning.power import wilcoxon_n, wilcoxon_power
from nonparam_core.methods.tolerance.background import well_verdicts
from nonparam_core.methods.tolerance.future import tolerance_future, tolerance_joint
from nonparam_core.methods.tolerance.plans import tolerance_confidence, tolerance_coverage, tolerance_cuts, tolerance_n
from nonparam_core.methods.tolerance.prediction import prediction_limit, prediction_n, prediction_risk
from nonparam_core.methods.tolerance.reference import reference_limits
from nonparam_core.methods.tolerance.regions import tolerance_limits, tolerance_region
from nonparam_core.methods.trends.mann_kendall import mann_kendall, regional_kendall, trend_class
from nonparam_core.methods.trends.pettitt import pettitt
from nonparam_core.methods.two_samples.medians import median, median_diff_ci
from nonparam_core.methods.two_samples.rank_sum import brunner_munzel, wilcoxon, wilcoxon_u
from nonparam_core.methods.two_samples.smirnov import smirnov, smirnov_d
from nonparam_core.requests.for_each import for_each
from nonparam_core.version import __version__

__all__ = [
    "ImpossibleError",
    "InputError",
    "Interval",
    "MismatchError",
    "NonparamError",
    "TestResult",
    "TooLargeError",
    "__version__",
    "agreement_limits",
    "brunner_munzel",
    "cochran_q",
    "consensus_ranks",
    "describe",
    "estimate_quantile",
    "exceedance",
    "exceedance_bounds",
    "exceedance_ci",
    "fisher_exact",
    "for_each",
    "fraction_ci",
    "free_bands",
    "friedman",
    "friedman_crit",
    "friedman_posthoc",
    "group_letters",
    "grubbs",
    "jonckheere",
    "k_limits",
    "kendall",
    "kendall_ci",
    "kendall_compare",
    "kendall_crit",
    "kendall_s",
    "kendall_tau",
    "kendall_w",
    "kolmogorov",
    "kruskal",
    "line_fit",
    "mann_kendall",
    "mcnemar",
    "median",
    "median_ci",
    "median_diff_ci",
    "method_comparison",
    "model_fit",
    "nondetect_summary",
    "outlier_k",
    "outliers",
    "page",
    "passing_bablok",
    "pettitt",
    "posthoc",
    "prediction_limit",
    "prediction_n",
    "prediction_risk",
    "quantile_ci",
    "reference_limits",
    "regional_kendall",
    "regression_outliers",
    "return_level",
    "return_level_ci",
    "return_levels",
    "return_period",
    "return_period_ci",
    "shift_ci",
    "sign",
    "signed_rank",
    "smirnov",
    "smirnov_d",
    "spearman",
    "spearman_rho",
    "terpstra",
    "terpstra_u2",
    "theil",
    "theil_ci",
    "theil_intercept",
    "theil_region",
    "theil_slope",
    "tolerance_confidence",
    "tolerance_coverage",
    "tolerance_cuts",
    "tolerance_future",
    "tolerance_joint",
    "tolerance_k",
    "tolerance_limits",
    "tolerance_n",
    "tolerance_region",
    "trend_class",
    "well_verdicts",
    "wilcoxon",
    "wilcoxon_crit",
    "wilcoxon_dist",
    "wilcoxon_n",
    "wilcoxon_power",
    "wilcoxon_u",
]

agreement_limits = _with_help(agreement_limits)
brunner_munzel = _with_help(brunner_munzel)
cochran_q = _with_help(cochran_q)
consensus_ranks = _with_help(consensus_ranks)
describe = _with_help(describe)
estimate_quantile = _with_help(estimate_quantile)
exceedance = _with_help(exceedance)
exceedance_bounds = _with_help(exceedance_bounds)
exceedance_ci = _with_help(exceedance_ci)
fisher_exact = _with_help(fisher_exact)
for_each = _with_help(for_each)
fraction_ci = _with_help(fraction_ci)
free_bands = _with_help(free_bands)
friedman = _with_help(friedman)
friedman_crit = _with_help(friedman_crit)
friedman_posthoc = _with_help(friedman_posthoc)
group_letters = _with_help(group_letters)
grubbs = _with_help(grubbs)
jonckheere = _with_help(jonckheere)
k_limits = _with_help(k_limits)
kendall = _with_help(kendall)
kendall_ci = _with_help(kendall_ci)
kendall_compare = _with_help(kendall_compare)
kendall_crit = _with_help(kendall_crit)
kendall_s = _with_help(kendall_s)
kendall_tau = _with_help(kendall_tau)
kendall_w = _with_help(kendall_w)
kolmogorov = _with_help(kolmogorov)
kruskal = _with_help(kruskal)
line_fit = _with_help(line_fit)
mann_kendall = _with_help(mann_kendall)
mcnemar = _with_help(mcnemar)
median = _with_help(median)
median_ci = _with_help(median_ci)
median_diff_ci = _with_help(median_diff_ci)
method_comparison = _with_help(method_comparison)
model_fit = _with_help(model_fit)
nondetect_summary = _with_help(nondetect_summary)
outlier_k = _with_help(outlier_k)
outliers = _with_help(outliers)
page = _with_help(page)
passing_bablok = _with_help(passing_bablok)
pettitt = _with_help(pettitt)
posthoc = _with_help(posthoc)
prediction_limit = _with_help(prediction_limit)
prediction_n = _with_help(prediction_n)
prediction_risk = _with_help(prediction_risk)
quantile_ci = _with_help(quantile_ci)
reference_limits = _with_help(reference_limits)
regional_kendall = _with_help(regional_kendall)
regression_outliers = _with_help(regression_outliers)
return_level = _with_help(return_level)
return_level_ci = _with_help(return_level_ci)
return_levels = _with_help(return_levels)
return_period = _with_help(return_period)
return_period_ci = _with_help(return_period_ci)
shift_ci = _with_help(shift_ci)
sign = _with_help(sign)
signed_rank = _with_help(signed_rank)
smirnov = _with_help(smirnov)
smirnov_d = _with_help(smirnov_d)
spearman = _with_help(spearman)
spearman_rho = _with_help(spearman_rho)
terpstra = _with_help(terpstra)
terpstra_u2 = _with_help(terpstra_u2)
theil = _with_help(theil)
theil_ci = _with_help(theil_ci)
theil_intercept = _with_help(theil_intercept)
theil_region = _with_help(theil_region)
theil_slope = _with_help(theil_slope)
tolerance_confidence = _with_help(tolerance_confidence)
tolerance_coverage = _with_help(tolerance_coverage)
tolerance_cuts = _with_help(tolerance_cuts)
tolerance_future = _with_help(tolerance_future)
tolerance_joint = _with_help(tolerance_joint)
tolerance_k = _with_help(tolerance_k)
tolerance_limits = _with_help(tolerance_limits)
tolerance_n = _with_help(tolerance_n)
tolerance_region = _with_help(tolerance_region)
trend_class = _with_help(trend_class)
well_verdicts = _with_help(well_verdicts)
wilcoxon = _with_help(wilcoxon)
wilcoxon_crit = _with_help(wilcoxon_crit)
wilcoxon_dist = _with_help(wilcoxon_dist)
wilcoxon_n = _with_help(wilcoxon_n)
wilcoxon_power = _with_help(wilcoxon_power)
wilcoxon_u = _with_help(wilcoxon_u)
