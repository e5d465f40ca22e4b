"""Methods that people search for and Nonparam does not have. A name that an analysis goes by comes first."""

LACKING: tuple[tuple[tuple[str, ...], str], ...] = (
    (
        ("three-way", "3-way", "three factors", "MANOVA", "PERMANOVA", "ANOSIM"),
        'Nonparam takes one measurement at a time, and at most two factors. For those, search for "two-way".',
    ),
    (
        ("ANCOVA", "covariance", "covariates", "Quade"),
        'Nonparam cannot adjust for a measured covariate. For batches and other classes, search for "stratified".',
    ),
    (
        ("mixed model", "mixed effects", "random effects", "multilevel", "GEE", "nested"),
        'Nonparam has no mixed models. For groups that are followed over time, search for "repeated measures".',
    ),
    (
        ("Cox", "proportional hazards", "competing risks", "Weibull regression"),
        'Nonparam has no regression for times to an event. To compare groups, search for "log-rank".',
    ),
    (
        (
            "logistic",
            "probit",
            "GLM",
            "multiple regression",
            "Poisson regression",
            "nonlinear",
            "IC50",
            "EC50",
            "loess",
        ),
        'Nonparam fits only straight lines, with one predictor. For those, search for "Theil".',
    ),
    (
        ("Cronbach", "Cronbach alpha", "factor loadings", "exploratory factor", "confirmatory factor", "PCA"),
        'Nonparam does not build or test scales. To see which items go together, search for "correlation matrix".',
    ),
    (
        ("principal components", "cluster", "clustering", "k-means", "NMDS", "discriminant"),
        "Nonparam has no methods for ordination or clustering.",
    ),
    (
        ("Fleiss", "Krippendorff", "ICC", "intraclass", "Gwet"),
        'Nonparam lacks that measure of agreement. It has "kappa" for two raters, and "Kendall\'s W" for rankings.',
    ),
    (
        ("partial correlation", "Pearson correlation", "Pearson r", "polychoric"),
        'Nonparam has only plain rank correlations. Search for "Kendall" or "Spearman".',
    ),
    (
        (
            "Levene",
            "Bartlett test variances",
            "Fligner",
            "Brown-Forsythe",
            "Ansari",
            "Siegel-Tukey",
            "F test variances",
        ),
        "Nonparam has no test of equal spreads by itself. Its tests of groups warn where spreads clearly differ.",
    ),
    (
        ("Shapiro", "Anderson-Darling", "Jarque-Bera", "D'Agostino"),
        'Nonparam lacks that test of normality. It has another: search for "Kolmogorov".',
    ),
    (
        ("control chart", "Shewhart", "EWMA", "gauge R&R", "gage R&R"),
        "Nonparam has no control charts or gauge studies.",
    ),
    (("ARIMA", "forecast", "forecasting", "Fourier"), "Nonparam does not forecast. It tests for trends and steps."),
    (("meta-analysis", "forest plot"), "Nonparam does not combine published studies."),
    (("Bayesian", "Bayes factor"), "Nonparam has no Bayesian methods."),
    (("runs", "Wald-Wolfowitz"), "Nonparam has no runs test."),
)
"""The names that are searched for, and what to say."""
