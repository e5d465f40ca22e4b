# Made by python -m scripts.generate. Change the catalog, not this file.
# isort: skip_file
"""Exact distribution-free statistics. The names listed here are the public Python interface."""

from typing import TYPE_CHECKING

from nonparam_core import documented as _documented

if TYPE_CHECKING:
    from nonparam_core.errors import ImpossibleError, InputError, MismatchError, NonparamError, TooLargeError
    from nonparam_core.methods.agreement.comparison import agreement_limits, method_comparison, passing_bablok
    from nonparam_core.methods.agreement.kappa import kappa, kappa_ci
    from nonparam_core.methods.agreement.roc import auc_ci, roc
    from nonparam_core.methods.association.correlation import (
        kendall,
        kendall_ci,
        kendall_compare,
        kendall_s,
        kendall_tau,
        spearman,
        spearman_rho,
    )
    from nonparam_core.methods.association.matrix import correlation_matrix, correlations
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
    from nonparam_core.methods.experiments.factorial import factorial
    from nonparam_core.methods.experiments.questionnaire import questionnaire
    from nonparam_core.methods.experiments.strata import mantel_haenszel, stratified
    from nonparam_core.methods.experiments.survival import logrank
    from nonparam_core.methods.groups.block_pairs import friedman_posthoc
    from nonparam_core.methods.groups.blocks import consensus_ranks, friedman, kendall_w, page
    from nonparam_core.methods.groups.group_pairs import group_letters, posthoc
    from nonparam_core.methods.groups.independent import jonckheere, kruskal, terpstra, terpstra_u2
    from nonparam_core.methods.lines.fits import line_fit, theil, theil_ci, theil_intercept, theil_region, theil_slope
    from nonparam_core.methods.one_sample.description import describe
    from nonparam_core.methods.one_sample.kolmogorov import kolmogorov
    from nonparam_core.methods.one_sample.mean_limit import mean_ucl
    from nonparam_core.methods.one_sample.nondetects import nondetect_summary
    from nonparam_core.methods.one_sample.paired import sign, signed_rank
    from nonparam_core.methods.one_sample.quantiles import estimate_quantile, fraction_ci, median_ci, quantile_ci
    from nonparam_core.methods.outliers.in_sample import grubbs, outliers
    from nonparam_core.methods.outliers.regression import regression_outliers
    from nonparam_core.methods.planning.critical import friedman_crit, kendall_crit, wilcoxon_crit, wilcoxon_dist
    from nonparam_core.methods.planning.power import wilcoxon_n, wilcoxon_power
    from nonparam_core.methods.planning.sizes import fisher_n, signed_rank_n
    from nonparam_core.methods.tolerance.background import well_verdicts
    from nonparam_core.methods.tolerance.capability import capability
    from nonparam_core.methods.tolerance.future import tolerance_future, tolerance_joint
    from nonparam_core.methods.tolerance.lots import lot_plan
    from nonparam_core.methods.tolerance.plans import (
        tolerance_confidence,
        tolerance_coverage,
        tolerance_cuts,
        tolerance_n,
    )
    from nonparam_core.methods.tolerance.prediction import prediction_limit, prediction_n, prediction_risk
    from nonparam_core.methods.tolerance.reference import reference_limits
    from nonparam_core.methods.tolerance.regions import tolerance_limits, tolerance_region
    from nonparam_core.methods.tolerance.well_limits import prediction_k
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
    "auc_ci",
    "brunner_munzel",
    "capability",
    "cochran_q",
    "consensus_ranks",
    "correlation_matrix",
    "correlations",
    "describe",
    "estimate_quantile",
    "exceedance",
    "exceedance_bounds",
    "exceedance_ci",
    "factorial",
    "fisher_exact",
    "fisher_n",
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
    "kappa",
    "kappa_ci",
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
    "logrank",
    "lot_plan",
    "mann_kendall",
    "mantel_haenszel",
    "mcnemar",
    "mean_ucl",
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
    "prediction_k",
    "prediction_limit",
    "prediction_n",
    "prediction_risk",
    "quantile_ci",
    "questionnaire",
    "reference_limits",
    "regional_kendall",
    "regression_outliers",
    "return_level",
    "return_level_ci",
    "return_levels",
    "return_period",
    "return_period_ci",
    "roc",
    "shift_ci",
    "sign",
    "signed_rank",
    "signed_rank_n",
    "smirnov",
    "smirnov_d",
    "spearman",
    "spearman_rho",
    "stratified",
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

_HOMES = {
    "ImpossibleError": "nonparam_core.errors",
    "InputError": "nonparam_core.errors",
    "Interval": "nonparam_core.methods.common.results",
    "MismatchError": "nonparam_core.errors",
    "NonparamError": "nonparam_core.errors",
    "TestResult": "nonparam_core.methods.common.results",
    "TooLargeError": "nonparam_core.errors",
    "__version__": "nonparam_core.version",
    "agreement_limits": "nonparam_core.methods.agreement.comparison",
    "auc_ci": "nonparam_core.methods.agreement.roc",
    "brunner_munzel": "nonparam_core.methods.two_samples.rank_sum",
    "capability": "nonparam_core.methods.tolerance.capability",
    "cochran_q": "nonparam_core.methods.counts.matched",
    "consensus_ranks": "nonparam_core.methods.groups.blocks",
    "correlation_matrix": "nonparam_core.methods.association.matrix",
    "correlations": "nonparam_core.methods.association.matrix",
    "describe": "nonparam_core.methods.one_sample.description",
    "estimate_quantile": "nonparam_core.methods.one_sample.quantiles",
    "exceedance": "nonparam_core.methods.exceedance.tails",
    "exceedance_bounds": "nonparam_core.methods.exceedance.k_factors",
    "exceedance_ci": "nonparam_core.methods.exceedance.tails",
    "factorial": "nonparam_core.methods.experiments.factorial",
    "fisher_exact": "nonparam_core.methods.counts.independent",
    "fisher_n": "nonparam_core.methods.planning.sizes",
    "for_each": "nonparam_core.requests.for_each",
    "fraction_ci": "nonparam_core.methods.one_sample.quantiles",
    "free_bands": "nonparam_core.methods.exceedance.tails",
    "friedman": "nonparam_core.methods.groups.blocks",
    "friedman_crit": "nonparam_core.methods.planning.critical",
    "friedman_posthoc": "nonparam_core.methods.groups.block_pairs",
    "group_letters": "nonparam_core.methods.groups.group_pairs",
    "grubbs": "nonparam_core.methods.outliers.in_sample",
    "jonckheere": "nonparam_core.methods.groups.independent",
    "k_limits": "nonparam_core.methods.exceedance.k_factors",
    "kappa": "nonparam_core.methods.agreement.kappa",
    "kappa_ci": "nonparam_core.methods.agreement.kappa",
    "kendall": "nonparam_core.methods.association.correlation",
    "kendall_ci": "nonparam_core.methods.association.correlation",
    "kendall_compare": "nonparam_core.methods.association.correlation",
    "kendall_crit": "nonparam_core.methods.planning.critical",
    "kendall_s": "nonparam_core.methods.association.correlation",
    "kendall_tau": "nonparam_core.methods.association.correlation",
    "kendall_w": "nonparam_core.methods.groups.blocks",
    "kolmogorov": "nonparam_core.methods.one_sample.kolmogorov",
    "kruskal": "nonparam_core.methods.groups.independent",
    "line_fit": "nonparam_core.methods.lines.fits",
    "logrank": "nonparam_core.methods.experiments.survival",
    "lot_plan": "nonparam_core.methods.tolerance.lots",
    "mann_kendall": "nonparam_core.methods.trends.mann_kendall",
    "mantel_haenszel": "nonparam_core.methods.experiments.strata",
    "mcnemar": "nonparam_core.methods.counts.matched",
    "mean_ucl": "nonparam_core.methods.one_sample.mean_limit",
    "median": "nonparam_core.methods.two_samples.medians",
    "median_ci": "nonparam_core.methods.one_sample.quantiles",
    "median_diff_ci": "nonparam_core.methods.two_samples.medians",
    "method_comparison": "nonparam_core.methods.agreement.comparison",
    "model_fit": "nonparam_core.methods.exceedance.fitting",
    "nondetect_summary": "nonparam_core.methods.one_sample.nondetects",
    "outlier_k": "nonparam_core.methods.exceedance.k_factors",
    "outliers": "nonparam_core.methods.outliers.in_sample",
    "page": "nonparam_core.methods.groups.blocks",
    "passing_bablok": "nonparam_core.methods.agreement.comparison",
    "pettitt": "nonparam_core.methods.trends.pettitt",
    "posthoc": "nonparam_core.methods.groups.group_pairs",
    "prediction_k": "nonparam_core.methods.tolerance.well_limits",
    "prediction_limit": "nonparam_core.methods.tolerance.prediction",
    "prediction_n": "nonparam_core.methods.tolerance.prediction",
    "prediction_risk": "nonparam_core.methods.tolerance.prediction",
    "quantile_ci": "nonparam_core.methods.one_sample.quantiles",
    "questionnaire": "nonparam_core.methods.experiments.questionnaire",
    "reference_limits": "nonparam_core.methods.tolerance.reference",
    "regional_kendall": "nonparam_core.methods.trends.mann_kendall",
    "regression_outliers": "nonparam_core.methods.outliers.regression",
    "return_level": "nonparam_core.methods.exceedance.tails",
    "return_level_ci": "nonparam_core.methods.exceedance.tails",
    "return_levels": "nonparam_core.methods.exceedance.tails",
    "return_period": "nonparam_core.methods.exceedance.tails",
    "return_period_ci": "nonparam_core.methods.exceedance.tails",
    "roc": "nonparam_core.methods.agreement.roc",
    "shift_ci": "nonparam_core.methods.common.shifts",
    "sign": "nonparam_core.methods.one_sample.paired",
    "signed_rank": "nonparam_core.methods.one_sample.paired",
    "signed_rank_n": "nonparam_core.methods.planning.sizes",
    "smirnov": "nonparam_core.methods.two_samples.smirnov",
    "smirnov_d": "nonparam_core.methods.two_samples.smirnov",
    "spearman": "nonparam_core.methods.association.correlation",
    "spearman_rho": "nonparam_core.methods.association.correlation",
    "stratified": "nonparam_core.methods.experiments.strata",
    "terpstra": "nonparam_core.methods.groups.independent",
    "terpstra_u2": "nonparam_core.methods.groups.independent",
    "theil": "nonparam_core.methods.lines.fits",
    "theil_ci": "nonparam_core.methods.lines.fits",
    "theil_intercept": "nonparam_core.methods.lines.fits",
    "theil_region": "nonparam_core.methods.lines.fits",
    "theil_slope": "nonparam_core.methods.lines.fits",
    "tolerance_confidence": "nonparam_core.methods.tolerance.plans",
    "tolerance_coverage": "nonparam_core.methods.tolerance.plans",
    "tolerance_cuts": "nonparam_core.methods.tolerance.plans",
    "tolerance_future": "nonparam_core.methods.tolerance.future",
    "tolerance_joint": "nonparam_core.methods.tolerance.future",
    "tolerance_k": "nonparam_core.methods.exceedance.k_factors",
    "tolerance_limits": "nonparam_core.methods.tolerance.regions",
    "tolerance_n": "nonparam_core.methods.tolerance.plans",
    "tolerance_region": "nonparam_core.methods.tolerance.regions",
    "trend_class": "nonparam_core.methods.trends.mann_kendall",
    "well_verdicts": "nonparam_core.methods.tolerance.background",
    "wilcoxon": "nonparam_core.methods.two_samples.rank_sum",
    "wilcoxon_crit": "nonparam_core.methods.planning.critical",
    "wilcoxon_dist": "nonparam_core.methods.planning.critical",
    "wilcoxon_n": "nonparam_core.methods.planning.power",
    "wilcoxon_power": "nonparam_core.methods.planning.power",
    "wilcoxon_u": "nonparam_core.methods.two_samples.rank_sum",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = _documented.on_first_use(globals(), _HOMES)
