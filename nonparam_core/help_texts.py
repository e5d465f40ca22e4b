# Made by python -m scripts.generate. Change the catalog, not this file.
# ruff: noqa: E501
"""What help() adds to each public function's own docstring."""

HELP = {
    "agreement_limits": """\
Arguments:
    y: What the method on trial measured.
    x: What the other method measured on the same samples, row by row.
    coverage: The share of the differences that the limits are to hold.
    confidence: The confidence of the interval.

Returns:
    Agreement, which prints what it found. It has coverage, confidence, median_difference, median_interval,
    n, notes, pairs_for_limits.

Example:
    >>> import nonparam_core as npc
    >>> y = [4.2, 8.1, 14.2, 14.2, 3, 3.2, 14.4, 5.1, 9.9, 10.5, 7.4, 7.8, 14.4, 4.4, 18.6, 3.4, 16.6, 5.5,
    ...     4.1, 8.1, 5.7, 3.3, 20.9, 20.2, 10.1, 4.6, 3.2, 13.7, 16.1, 10.1, 11.5, 5, 5.2, 8.3, 8.9, 5.1,
    ...     7.8, 7.1, 17.5, 4.4, 4.6, 17.5, 8.5, 6.1]
    >>> x = [4, 7.8, 13.4, 14.8, 3, 3, 14.6, 4.8, 9.8, 9.5, 7.3, 7.2, 14, 4.5, 17.1, 3.3, 15.6, 5.5, 4, 8.1,
    ...     5.1, 3.3, 19, 18.6, 9.7, 4.5, 3, 13.8, 14.7, 9.4, 11.2, 4.9, 5.1, 7.9, 8.7, 5, 7.5, 7, 16, 4.2,
    ...     4.5, 16.1, 8, 6.1]
    >>> npc.agreement_limits(y=y, x=x)
    Agreement(median_difference=0.2, lower_limit=-0.55, upper_limit=1.8625)
""",
    "auc_ci": """\
Arguments:
    values: What the test measured in each subject.
    outcome: Whether the subject has the condition: 1 or yes, 0 or no.
    confidence: The confidence of the interval.
    event_is: The outcome that the test is to find. If left out: 1, yes, TRUE or diseased.

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> values = [6.8, 4.1, 9.3, 5.5, 12.0, 3.2, 7.4, 5.0, 8.1, 4.6, 10.7, 6.1, 2.1, 3.6, 4.1, 1.8, 5.2,
    ...     2.9, 3.3, 2.4, 6.4, 3.0, 1.5, 4.4, 2.7, 3.9, 2.2]
    >>> outcome = ["diseased", "diseased", "diseased", "diseased", "diseased", "diseased", "diseased",
    ...     "diseased", "diseased", "diseased", "diseased", "diseased", "healthy", "healthy", "healthy",
    ...     "healthy", "healthy", "healthy", "healthy", "healthy", "healthy", "healthy", "healthy",
    ...     "healthy", "healthy", "healthy", "healthy"]
    >>> npc.auc_ci(values=values, outcome=outcome)  # doctest: +ELLIPSIS
    Interval(estimate=0.9083..., low=0.7227..., high=0.9741..., confidence=0.95, basis='nominal')
""",
    "brunner_munzel": """\
Arguments:
    x: The first sample.
    y: The second sample, independent of the first.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    BrunnerMunzelResult, which prints what it found. It has statistic, alternative, confidence, degrees,
    by_risk_sets, interval, m, method, n, notes, placements, pvalue, shares, smallest_pvalue, superiority,
    superiority_interval.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> y = [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]
    >>> npc.brunner_munzel(x=x, y=y)
    BrunnerMunzelResult(statistic=-2.741674401, pvalue=0.035964, method='permutation (all arrangements)', alternative='two-sided')
    x tends to be lower than y (permutation p = 0.036). The chance that a value of x exceeds one of y is
    16.7% (95% interval 3.5% to 52.3%). Here the interval and the test disagree; go by the p-value.
""",
    "capability": """\
Arguments:
    x: The measurements.
    lower_spec: The least that an item may be.
    upper_spec: The most that an item may be.
    confidence: The confidence of the interval.
    counts: For a frequency table: how many times each value occurred.

Returns:
    Capability, which prints what it found. It has confidence, outside, unknown, bound, n, notes, pp, ppk,
    share.

Example:
    >>> import nonparam_core as npc
    >>> x = [505.2, 508.2, 504.5, 506.4, 506.9, 509.2, 506.7, 504.3, 507.1, 504.8, 503.5, 506, 502, 504.2,
    ...     502.5, 507.3, 503.7, 506.8, 506.4, 504.7, 505.9, 507.8, 503.8, 502.2, 506.3, 508.7, 506.6,
    ...     507.4, 506.5, 502.2, 504.6, 504.2, 505.9, 506.5, 506.2, 507.8, 504.7, 508.3, 502.4, 506.2,
    ...     503.2, 502.8, 508.4, 504.5, 505.6, 510.8, 504, 509.3, 503.7, 505.1, 503.7, 505.8, 504.6, 504.1,
    ...     504.7, 508.5, 511.1, 504.2, 508.5, 503.5, 506.5, 504.5, 505.5, 505.1, 504.3, 501.8, 507, 506.4,
    ...     508.5, 507.6, 503.7, 504.1, 504, 505.7, 502, 505.6, 506.4, 503.7, 506.9, 511.2, 506, 506.4,
    ...     505.5, 502.5, 507.9, 505.4, 506.5, 505.8, 505.3, 504.8, 506, 506.4, 507.2, 503.7, 504, 504,
    ...     503.5, 505.2, 505.1, 510, 506.2, 502.6, 507.5, 505.7, 505.3, 505.9, 506.6, 507, 503.1, 509.7,
    ...     504.1, 504.2, 505.3, 505.5, 503.7, 502.5, 507.1, 505, 504.6, 505.4, 504.2, 506.4, 502.5, 504.7,
    ...     507.5, 504.3, 507.4, 507.7, 506.9, 507, 501.8, 506.5, 505.9, 509.2, 506.3, 502.9, 505.9, 506.5,
    ...     502, 505.7, 505.5, 506.2, 508.1, 505.8, 503.2, 509.1, 504.5, 504.1, 503.8, 502.4]
    >>> npc.capability(x=x, lower_spec=500, upper_spec=515)
    Capability
    You can be 95% sure that at most 1.98% of all values of x lie outside the specification (500 to
    515); 0 of the 150 measured are outside it. Ppk is 1.48, from percentiles.
    Warning: Ppk rests on the 0.135% and 99.865% points, which take 740 values. Here the extremes of 150
    stand in for them, so it tends to look better than it is. Go by the bound on the share outside.
""",
    "cochran_q": """\
Arguments:
    table: A row per subject and a column per treatment, with two answers such as yes and no.
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.
    event_is: The answer whose share is given. If left out: yes, pass, TRUE or 1, or else the first answer
        or column.

Returns:
    CochranResult, which prints what it found. It has statistic, alternative, confidence, changing, event,
    method, n, notes, pvalue, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> table = {"PCR": ["positive", "positive", "negative", "positive", "positive", "positive", "negative",
    ...     "positive", "positive", "positive", "positive", "negative", "positive", "positive", "positive",
    ...     "negative", "positive", "positive", "negative", "positive"], "Culture": ["positive", "negative",
    ...     "negative", "positive", "negative", "positive", "negative", "negative", "positive", "negative",
    ...     "positive", "negative", "negative", "positive", "negative", "negative", "positive", "negative",
    ...     "positive", "negative"], "Rapid test": ["positive", "negative", "negative", "positive",
    ...     "negative", "negative", "negative", "negative", "positive", "positive", "positive", "negative",
    ...     "negative", "negative", "negative", "negative", "negative", "positive", "negative", "negative"]}
    >>> npc.cochran_q(table=table)
    CochranResult(statistic=11.16666667, pvalue=0.0028338, method='exact', alternative='two-sided')
    The share of "positive" differs between the 3 treatments (exact p = 0.00283). It runs from 30% (6 of
    20) for Rapid test to 75% (15 of 20) for PCR.
""",
    "consensus_ranks": """\
Arguments:
    table: A row per block (judge, subject), a column per treatment.

Returns:
    A named tuple for each row, of name, rank_total, mean_rank, consensus_rank.

Example:
    >>> import nonparam_core as npc
    >>> table = {"02:00 h": [321, 295, 265, 316.5, 294.5, 258], "08:00 h": [297.6, 278, 234.6, 301.3, 272,
    ...     236.3], "14:00 h": [272.6, 276.3, 247.3, 269, 274, 237.3], "20:00 h": [298, 289.6, 257.6, 299.6,
    ...     290.6, 258]}
    >>> npc.consensus_ranks(table=table)[0]  # doctest: +ELLIPSIS
    Standing(name='02:00 h', rank_total=23.5, mean_rank=3.9166..., consensus_rank=4.0)
""",
    "correlation_matrix": """\
Arguments:
    table: A column for each variable, and a row for each item.
    kind: Which rank correlation. "kendall" or "spearman".
    adjust: How p-values allow for the number of pairs. "holm", "bonferroni", "bh" or "none".
    confidence: The confidence of the interval.

Returns:
    CorrelationMatrix, which prints what it found. It has kind, adjust, confidence, notes.

Example:
    >>> import nonparam_core as npc
    >>> table = {"Clay": [12, 18, 25, 9, 31, 22, 15, 36, 28], "Organic matter": [2.1, 2.6, 3.9, 1.4, 3.5,
    ...     3.1, 2.8, 4.8, 4.2], "Moisture": [14, 16, 24, 11, 30, 27, 19, 33, 26], "pH": [6.8, 5.9, 7.1,
    ...     6.2, 6.5, 7.4, 5.6, 6.0, 6.9]}
    >>> npc.correlation_matrix(table=table)
    CorrelationMatrix
    Of 6 pairs of columns, 3 are shown to go together, at 5% with Holm's adjustment. The strongest are
    "Clay" and "Organic matter", which rise together: Kendall's tau is 0.83 (95% interval 0.10 to 0.98).
""",
    "correlations": """\
Arguments:
    table: A column for each variable, and a row for each item.
    kind: Which rank correlation. "kendall" or "spearman".
    adjust: How p-values allow for the number of pairs. "holm", "bonferroni", "bh" or "none".

Returns:
    A named tuple for each row, of first, second, n, coefficient, pvalue, adjusted.

Example:
    >>> import nonparam_core as npc
    >>> table = {"Clay": [12, 18, 25, 9, 31, 22, 15, 36, 28], "Organic matter": [2.1, 2.6, 3.9, 1.4, 3.5,
    ...     3.1, 2.8, 4.8, 4.2], "Moisture": [14, 16, 24, 11, 30, 27, 19, 33, 26], "pH": [6.8, 5.9, 7.1,
    ...     6.2, 6.5, 7.4, 5.6, 6.0, 6.9]}
    >>> npc.correlations(table=table)[0]  # doctest: +ELLIPSIS
    Correlation(first='Clay', second='Organic matter', n=9, coefficient=0.8333..., pvalue=0.0008542..., adjusted=0.005125...)
""",
    "describe": """\
Arguments:
    values: A column per group, or one column with labels in groups.
    groups: The group of each value, if the values are in one column.
    confidence: The confidence of the interval.

Returns:
    Description, which prints what it found. It has confidence, missing, notes.

Example:
    >>> import nonparam_core as npc
    >>> values = {"Before": [4.2, 6.1, 3.8, 9.5, 5.0, 7.3, 2.9, 5.6, 12.4, 4.7], "After": [3.5, 4.9, 4.0,
    ...     6.2, 4.3, 5.1, 2.8, 4.6, 7.9, 5.0]}
    >>> npc.describe(values=values)
    Description
    The median is 5.3 for Before (n = 10), 4.75 for After (n = 10).
""",
    "estimate_quantile": """\
Arguments:
    x: The measurements.
    q: The share of the values below it: 0.5 for the median.
    confidence: The confidence of the interval.
    side: A lower limit can show that a standard is passed, an upper one that it is kept. "both", "lower" or
        "upper".
    standard: A level to judge it against, such as a legal limit.

Returns:
    QuantileResult, which prints what it found. It has q, confidence, estimate, side, standard, interval,
    notes.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> npc.estimate_quantile(x=x, q=0.5)
    QuantileResult
    The median of x is 2.25 (99.22% interval 1.42 to 7.8).
""",
    "exceedance": """\
Arguments:
    x: The measurements.
    threshold: The level whose passing matters.
    confidence: The confidence of the interval.
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".
    model: GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit
        flows, also with dry years. "normal", "lognormal", "gumbel", "gev", "lp3" or "free".
    method: The approximation serves to reproduce older reports. "exact" or "levert".
    counts: For a frequency table: how many times each value occurred.

Returns:
    Exceedance, which prints what it found. It has model, tail, confidence, threshold, chance, is_positive,
    notes, period, quartiles, sign, usual_levels.

Example:
    >>> import nonparam_core as npc
    >>> x = [42.7, 114.4, 70.6, 7.6, 70.7, 131.5, 58.1, 163, 92.9, 65.9, 51.7, 14.5, 19, 41.4, 116.1, 15.9,
    ...     57.3, 128.2, 12.9, 124, 83.7, 103.1, 58.6, 48.5, 95.9, 41.8, 81.7, 144.8, 109.8, 74.2, 2, 62.7,
    ...     81.2, 146.3, 25.7, 98.2, 143.7, 113.6, 63.6, 34.7, 99.9, 70.9, 91.4, 56.6, 16.6, 79.2, 52.5,
    ...     70.4, 77.1, 50.6, 66.3, 13.9, 161.2, 65.3, 99.1, 44.4, 120.4, 87, 69.5, 67.5, 91.2, 95.2, 31.4,
    ...     85.1, 37.6, 57.2, 107.7, 65.2, 120, 7.2, 46.4, 103.2, 124.3, 106.3]
    >>> npc.exceedance(x=x, threshold=120, confidence=0.9)
    Exceedance
    Under the normal model, the chance that x exceeds 120 is 12.4% (90% interval 8.1% to 18.3%).
""",
    "exceedance_bounds": """\
Arguments:
    k: (threshold - mean) / sd, from the sample. For a lower limit, change its sign.
    n: The number of values in the sample.
    confidence: The confidence of the interval.
    method: The approximation serves to reproduce older reports. "exact" or "levert".

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> npc.exceedance_bounds(k=1.6, n=20, confidence=0.9)  # doctest: +ELLIPSIS
    Interval(estimate=0.05479..., low=0.01587..., high=0.1527..., confidence=0.9, basis='exact')
""",
    "exceedance_ci": """\
Arguments:
    x: The measurements.
    threshold: The level whose passing matters.
    confidence: The confidence of the interval.
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".
    model: GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit
        flows, also with dry years. "normal", "lognormal", "gumbel", "gev", "lp3" or "free".
    method: The approximation serves to reproduce older reports. "exact" or "levert".
    counts: For a frequency table: how many times each value occurred.

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [42.7, 114.4, 70.6, 7.6, 70.7, 131.5, 58.1, 163, 92.9, 65.9, 51.7, 14.5, 19, 41.4, 116.1, 15.9,
    ...     57.3, 128.2, 12.9, 124, 83.7, 103.1, 58.6, 48.5, 95.9, 41.8, 81.7, 144.8, 109.8, 74.2, 2, 62.7,
    ...     81.2, 146.3, 25.7, 98.2, 143.7, 113.6, 63.6, 34.7, 99.9, 70.9, 91.4, 56.6, 16.6, 79.2, 52.5,
    ...     70.4, 77.1, 50.6, 66.3, 13.9, 161.2, 65.3, 99.1, 44.4, 120.4, 87, 69.5, 67.5, 91.2, 95.2, 31.4,
    ...     85.1, 37.6, 57.2, 107.7, 65.2, 120, 7.2, 46.4, 103.2, 124.3, 106.3]
    >>> npc.exceedance_ci(x=x, threshold=120, confidence=0.9)  # doctest: +ELLIPSIS
    Interval(estimate=0.1242..., low=0.08104..., high=0.1831..., confidence=0.9, basis='exact')
""",
    "factorial": """\
Arguments:
    values: One column of measurements; or a column for each combination; or one for each time, with a row
        per subject.
    a: Such as the genotype: a label beside each row, or with a column per combination a label for each
        column.
    b: Such as the treatment or the visit, given like the first. Leave it out if the columns are the times.
    subjects: If each subject was measured at several times: whose value each row is.
    confidence: The confidence of the interval.
    adjust: How the p-values within levels allow for their number. "holm", "bonferroni", "bh" or "none".

Returns:
    FactorialResult, which prints what it found. It has confidence, adjust, chances, n, notes, pvalues,
    subjects, uneven_spreads.

Example:
    >>> import nonparam_core as npc
    >>> values = {"Enzyme": [3.1, 4.4, 2.7, 3.8, 5.0, 3.5, 4.1, 6.9, 5.4, 7.7, 4.8, 6.2, 8.1, 6.5, 3.9, 2.5,
    ...     4.6, 3.3, 2.9, 4.9, 3.6, 4.2, 3.0, 5.2, 3.7, 4.5, 2.6, 5.6]}
    >>> a = ["Wild type", "Wild type", "Wild type", "Wild type", "Wild type", "Wild type", "Wild type",
    ...     "Wild type", "Wild type", "Wild type", "Wild type", "Wild type", "Wild type", "Wild type",
    ...     "Knockout", "Knockout", "Knockout", "Knockout", "Knockout", "Knockout", "Knockout", "Knockout",
    ...     "Knockout", "Knockout", "Knockout", "Knockout", "Knockout", "Knockout"]
    >>> b = ["Rest", "Rest", "Rest", "Rest", "Rest", "Rest", "Rest", "Exercise", "Exercise", "Exercise",
    ...     "Exercise", "Exercise", "Exercise", "Exercise", "Rest", "Rest", "Rest", "Rest", "Rest", "Rest",
    ...     "Rest", "Exercise", "Exercise", "Exercise", "Exercise", "Exercise", "Exercise", "Exercise"]
    >>> npc.factorial(values=values, a=a, b=b)
    FactorialResult(pvalues=(0.0153086, 0.00191051, 0.0380334))
    Enzyme depends on the first factor (approximate p = 0.015): Wild type is higher than Knockout with a
    chance of 71.9% (95% interval 54% to 84.8%). Enzyme depends on the second factor (approximate p =
    0.0019): Exercise is higher than Rest with a chance of 79.6% (95% interval 57.7% to 91.8%). The two
    interact (approximate p = 0.038), so read each within the other. A rank interaction means that one
    factor moves values through the overall order differently at each level of the other, not that their
    effects fail to add in your units. Within single levels: for Exercise, Wild type is higher than
    Knockout; for Wild type, Rest is lower than Exercise.
""",
    "fisher_exact": """\
Arguments:
    table: Counts, with a row per group and a column per answer; or two columns with each subject's group
        and answer.
    alternative: Greater (higher): the first group has the larger share of the event. For 2 by 2.
        "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.
    event_is: The answer whose share is given. If left out: yes, pass, TRUE or 1, or else the first answer
        or column.
    layout: Counts, a row of answers per subject, or a column for each of the groups. "auto", "counts",
        "answers" or "groups".

Returns:
    FisherResult, which prints what it found. It has statistic, alternative, confidence, cramers_v,
    difference, event, interval, method, n, notes, odds_ratio, pvalue, shares_per_group, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> table = {"Make": ["Standard", "Reinforced"], "Leaked": [9, 2], "Held": [11, 18]}
    >>> npc.fisher_exact(table=table)
    FisherResult(statistic=6.144200627, pvalue=0.0309503, method='exact', alternative='two-sided')
    The share of "Leaked" is higher for Standard than for Reinforced (exact p = 0.031). It is 45% (9 of
    20) against 10% (2 of 20), a difference of 35 percentage points (95% interval 3.6 to 59.4). The odds
    ratio is 6.99 (95% interval 1.15 to 78.3).
""",
    "fisher_n": """\
Arguments:
    p1: The share of the event that you expect in one group.
    p2: The share in the other group that you want to show.
    power: The wanted chance to show the effect.

Returns:
    A number. The size per group that Fisher's two-sided 5% test needs to tell two shares apart.

Example:
    >>> import nonparam_core as npc
    >>> npc.fisher_n(p1=0.15, p2=0.6)
    22
""",
    "fraction_ci": """\
Arguments:
    count: How many items had the property.
    n: How many items were looked at.
    confidence: The confidence of the interval.
    side: Both limits, or only the lower or the upper one. "both", "lower" or "upper".

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> npc.fraction_ci(count=3, n=40)  # doctest: +ELLIPSIS
    Interval(estimate=0.075, low=0.01574..., high=0.2038..., confidence=0.95, basis='at least')
""",
    "free_bands": """\
Arguments:
    x: The measurements.
    confidence: The confidence of the interval.
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".
    counts: For a frequency table: how many times each value occurred.

Returns:
    FreeBands, a named tuple of values, reached, binomial_low, binomial_high, position, rank_low, rank_high.

Example:
    >>> import nonparam_core as npc
    >>> x = [42.7, 114.4, 70.6, 7.6, 70.7, 131.5, 58.1, 163, 92.9, 65.9, 51.7, 14.5, 19, 41.4, 116.1, 15.9,
    ...     57.3, 128.2, 12.9, 124, 83.7, 103.1, 58.6, 48.5, 95.9, 41.8, 81.7, 144.8, 109.8, 74.2, 2, 62.7,
    ...     81.2, 146.3, 25.7, 98.2, 143.7, 113.6, 63.6, 34.7, 99.9, 70.9, 91.4, 56.6, 16.6, 79.2, 52.5,
    ...     70.4, 77.1, 50.6, 66.3, 13.9, 161.2, 65.3, 99.1, 44.4, 120.4, 87, 69.5, 67.5, 91.2, 95.2, 31.4,
    ...     85.1, 37.6, 57.2, 107.7, 65.2, 120, 7.2, 46.4, 103.2, 124.3, 106.3]
    >>> [float(part[0]) for part in npc.free_bands(x=x, confidence=0.9)]  # doctest: +ELLIPSIS
    [163.0, 1.0, 0.0006929..., 0.06250..., 0.01333..., 0.0006929..., 0.03967...]
""",
    "friedman": """\
Arguments:
    table: A row per block (judge, subject), a column per treatment.
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected", "monte-carlo", "beta", "fisher-z" or "chi-squared".
    confidence: The confidence of the interval.
    procedure: The test for each pair. The first two are exact; Nemenyi's needs no adjustment.
        "signed-rank", "sign", "dunn", "conover" or "nemenyi".
    adjust: How p-values allow for the number of pairs. "holm", "bonferroni", "bh" or "none".
    control: Compare each of the others with this one alone; else all pairs are compared.

Returns:
    FriedmanResult, which prints what it found. It has statistic, alternative, confidence,
    chi_squared_pvalue, comparisons, interval, limits_differ, method, notes, pvalue, s, smallest_pvalue,
    standings, tied_rows, w.

Example:
    >>> import nonparam_core as npc
    >>> table = {"02:00 h": [321, 295, 265, 316.5, 294.5, 258], "08:00 h": [297.6, 278, 234.6, 301.3, 272,
    ...     236.3], "14:00 h": [272.6, 276.3, 247.3, 269, 274, 237.3], "20:00 h": [298, 289.6, 257.6, 299.6,
    ...     290.6, 258]}
    >>> npc.friedman(table=table)
    FriedmanResult(statistic=14.18644068, pvalue=0.000266244, method='exact', alternative='two-sided')
    The rows agree on an order, in which 02:00 h ranks highest and 14:00 h lowest (exact p = 0.000266).
    Kendall's W is 0.79, where 1 is full agreement. With so few values, Wilcoxon's signed-rank test with
    Holm's adjustment cannot reach 5% for any pair; Dunn's test can.
    Warning: With so few values, Wilcoxon's signed-rank test with Holm's adjustment cannot reach 5% for
    any pair; Dunn's test can. However far apart two lay, their p-value would be 0.188.
""",
    "friedman_crit": """\
Arguments:
    m: The number of blocks or judges.
    n: The number of treatments or objects ranked.
    alpha: The accepted risk of a false alarm.

Returns:
    A number. The smallest significant S for m rankings of n objects.

Example:
    >>> import nonparam_core as npc
    >>> npc.friedman_crit(m=3, n=5)
    64.0
""",
    "friedman_posthoc": """\
Arguments:
    table: A row per block (judge, subject), a column per treatment.
    procedure: The test for each pair. The first two are exact; Nemenyi's needs no adjustment.
        "signed-rank", "sign", "dunn", "conover" or "nemenyi".
    adjust: How p-values allow for the number of pairs. "holm", "bonferroni", "bh" or "none".
    control: Compare each of the others with this one alone; else all pairs are compared.

Returns:
    A named tuple for each row, of first, second, difference, statistic, pvalue, adjusted, method.

Example:
    >>> import nonparam_core as npc
    >>> table = {"02:00 h": [321, 295, 265, 316.5, 294.5, 258], "08:00 h": [297.6, 278, 234.6, 301.3, 272,
    ...     236.3], "14:00 h": [272.6, 276.3, 247.3, 269, 274, 237.3], "20:00 h": [298, 289.6, 257.6, 299.6,
    ...     290.6, 258]}
    >>> npc.friedman_posthoc(table=table)[0]  # doctest: +ELLIPSIS
    Comparison(first='02:00 h', second='08:00 h', difference=22.1, statistic=21.0, pvalue=0.0312..., adjusted=0.1875, method='exact, signed-rank; adjusted: holm')
""",
    "group_letters": """\
Arguments:
    values: A column per group, or one column with labels in groups.
    groups: The group of each value, if the values are in one column.
    procedure: The test for each pair. Wilcoxon's is exact; Steel-Dwass needs no adjustment. "wilcoxon",
        "dunn", "conover" or "steel-dwass".
    adjust: How p-values allow for the number of pairs. "holm", "bonferroni", "bh" or "none".
    alpha: The accepted risk of a false alarm.

Returns:
    A named tuple for each row, of group, letters.

Example:
    >>> import nonparam_core as npc
    >>> values = {"Diet I": [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28], "Diet II": [3.36, 3.77, 4.47,
    ...     3.89, 1.63, 4.75], "Diet III": [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]}
    >>> npc.group_letters(values=values, adjust="none")[0]
    Lettered(group='Diet I', letters='b')
""",
    "grubbs": """\
Arguments:
    x: The measurements.
    alternative: Greater tests the largest value, less the smallest. Choose before seeing the data.
        "two-sided", "less" or "greater".
    confidence: The confidence of the interval.
    counts: For a frequency table: how many times each value occurred.

Returns:
    GrubbsResult, which prints what it found. It has statistic, alternative, confidence, place, method, n,
    notes, offset, pvalue, smallest_pvalue, with_all.

Example:
    >>> import nonparam_core as npc
    >>> x = [1007, 1015, 1015, 1017, 1017, 1017, 1017, 1017, 1017, 1017, 1019, 1019, 1019, 1019, 1019, 1019,
    ...     1019, 1019, 1019, 1019, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021,
    ...     1021, 1021, 1021, 1021, 1021, 1023, 1023, 1023, 1023, 1023, 1023, 1023, 1023, 1023, 1023, 1023,
    ...     1023, 1023, 1025, 1025, 1025, 1025, 1025, 1025, 1025, 1027, 1027]
    >>> npc.grubbs(x=x)
    GrubbsResult(statistic=4.125938363, pvalue=0.000446845, method='upper bound (Bonferroni)', alternative='two-sided')
    For a normal population, the value 1007 (row 1) of x is an outlier (approximate p = 0.0004): the
    others have a mean of 1021.1 and a standard deviation of 2.84. Nothing has been removed: look for a
    cause before leaving a value out.
""",
    "jonckheere": """\
Arguments:
    values: A column per group, or one column with labels in groups.
    groups: The group of each value, if the values are in one column.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    order: The group labels from first to last; needed when they are text.
    confidence: The confidence of the interval.

Returns:
    JonckheereResult, which prints what it found. It has statistic, alternative, confidence, by_risk_sets,
    comparisons, epsilon_interval, epsilon_squared, interval, method, n, notes, pvalue, rising_share,
    shares, smallest_pvalue, t.

Example:
    >>> import nonparam_core as npc
    >>> values = {"Low dose": [1.2, 3.4, 2.2], "Middle dose": [2.9, 5.1, 4.0], "High dose": [6.3, 3.8, 7.7]}
    >>> npc.jonckheere(values=values)
    JonckheereResult(statistic=24, pvalue=0.0214286, method='exact', alternative='two-sided')
    The values tend to rise from Low dose to High dose (exact p = 0.0214). Of all pairs from different
    groups, 88.9% rise and 11.1% fall.
""",
    "k_limits": """\
Arguments:
    kappa: (threshold - true mean) / true sd.
    n: The number of values in the sample.
    confidence: The confidence of the interval.
    method: The approximation serves to reproduce older reports. "exact" or "levert".

Returns:
    KLimits, a named tuple of low, high.

Example:
    >>> import nonparam_core as npc
    >>> npc.k_limits(kappa=1.6, n=20, confidence=0.9)  # doctest: +ELLIPSIS
    KLimits(low=1.1360..., high=2.3375...)
""",
    "kappa": """\
Arguments:
    x: The rating that one rater gave to each item.
    y: That of the other rater, row by row beside it.
    weights: For ratings in an order: how much less a near miss counts against them. "none", "linear" or
        "quadratic".
    confidence: The confidence of the interval.

Returns:
    KappaResult, which prints what it found. It has categories, weights, confidence, agreed,
    chance_agreement, interval, kappa, n, notes, textbook_interval.

Example:
    >>> import nonparam_core as npc
    >>> x = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3]
    >>> y = [1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 2, 2, 3, 3, 3, 3, 3, 3, 3]
    >>> npc.kappa(x=x, y=y)
    KappaResult(kappa=0.574594, weights='none')
    x and y agree more than chance would have them. Kappa is 0.57 (95% interval 0.26 to 0.83), where 1
    is perfect agreement. They gave the same rating to 23 of the 32 items (71.9%).
""",
    "kappa_ci": """\
Arguments:
    x: The rating that one rater gave to each item.
    y: That of the other rater, row by row beside it.
    weights: For ratings in an order: how much less a near miss counts against them. "none", "linear" or
        "quadratic".
    confidence: The confidence of the interval.

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3]
    >>> y = [1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 2, 2, 3, 3, 3, 3, 3, 3, 3]
    >>> npc.kappa_ci(x=x, y=y)  # doctest: +ELLIPSIS
    Interval(estimate=0.5745..., low=0.2610..., high=0.8265..., confidence=0.95, basis='nominal')
""",
    "kendall": """\
Arguments:
    x: The first variable.
    y: The second variable, row by row beside the first.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    KendallResult, which prints what it found. It has statistic, alternative, confidence, interval, method,
    n, notes, pvalue, s, sine, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x = [1, 5, 1, 3, 6, 4, 5, 8, 12, 2, 3, 2]
    >>> y = [1, 4, 1, 2, 1, 3, 4, 4, 5, 1, 3, 4]
    >>> npc.kendall(x=x, y=y)
    KendallResult(statistic=0.5756786992, pvalue=0.0153487, method='exact', alternative='two-sided')
    y tends to rise as x rises (exact p = 0.0153). Tau is 0.58 (95% interval -0.12 to 0.89). Here the
    interval and the test disagree; go by the p-value.
""",
    "kendall_ci": """\
Arguments:
    x: The first variable.
    y: The second variable, row by row beside the first.
    confidence: The confidence of the interval.
    method: Bound is wider, and holds for any relation. "jackknife" or "bound".

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [1, 5, 1, 3, 6, 4, 5, 8, 12, 2, 3, 2]
    >>> y = [1, 4, 1, 2, 1, 3, 4, 4, 5, 1, 3, 4]
    >>> npc.kendall_ci(x=x, y=y)  # doctest: +ELLIPSIS
    Interval(estimate=0.5756..., low=-0.1227..., high=0.8927..., confidence=0.95, basis='nominal')
""",
    "kendall_compare": """\
Arguments:
    x1: The first variable in the first sample.
    y1: The second variable in the first sample, row by row beside x1.
    x2: The first variable in a second, independent sample.
    y2: The second variable in the second sample, row by row beside x2.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    confidence: The confidence of the interval.

Returns:
    KendallComparison, which prints what it found. It has statistic, alternative, confidence,
    standard_error, difference, interval, jackknife_pvalue, method, notes, pvalue, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x1 = [12, 18, 25, 31, 36, 44, 52, 60]
    >>> y1 = [3.1, 4.4, 6.9, 6.5, 9.2, 11.8, 13.0, 16.4]
    >>> x2 = [10, 17, 23, 30, 38, 41, 55, 63]
    >>> y2 = [2.4, 1.6, 3.3, 2.0, 2.9, 1.8, 4.1, 2.7]
    >>> npc.kendall_compare(x1=x1, y1=y1, x2=x2, y2=y2)
    KendallComparison(statistic=1.367171854, pvalue=0.171571, method='asymptotic normal, with the bound on the variance', alternative='two-sided')
    The data do not show that tau differs between x1 with y1 and x2 with y2 (approximate p = 0.17). The
    taus are 0.93 and 0.21, a difference of 0.71 (95% interval -0.31 to 1.74). This does not prove that
    there is no effect.
    Warning: With fewer than 10 rows in a sample the p-value is rough.
""",
    "kendall_crit": """\
Arguments:
    n: The number of pairs of values.
    alpha: The accepted risk of a false alarm.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".

Returns:
    A number. The smallest positive S that is significant.

Example:
    >>> import nonparam_core as npc
    >>> npc.kendall_crit(n=12)
    30
""",
    "kendall_s": """\
Arguments:
    x: The first variable.
    y: The second variable, row by row beside the first.

Returns:
    A number. Concordant minus discordant pairs.

Example:
    >>> import nonparam_core as npc
    >>> x = [1, 5, 1, 3, 6, 4, 5, 8, 12, 2, 3, 2]
    >>> y = [1, 4, 1, 2, 1, 3, 4, 4, 5, 1, 3, 4]
    >>> npc.kendall_s(x=x, y=y)
    33
""",
    "kendall_tau": """\
Arguments:
    x: The first variable.
    y: The second variable, row by row beside the first.
    kind: b allows for ties, a does not, c suits tables that are not square. "b", "a" or "c".

Returns:
    A number. Kendall's rank correlation, from -1 to 1.

Example:
    >>> import nonparam_core as npc
    >>> x = [1, 5, 1, 3, 6, 4, 5, 8, 12, 2, 3, 2]
    >>> y = [1, 4, 1, 2, 1, 3, 4, 4, 5, 1, 3, 4]
    >>> npc.kendall_tau(x=x, y=y)  # doctest: +ELLIPSIS
    0.5756...
""",
    "kendall_w": """\
Arguments:
    table: A row per block (judge, subject), a column per treatment.

Returns:
    A number. Kendall's coefficient of concordance, from 0 to 1.

Example:
    >>> import nonparam_core as npc
    >>> table = {"02:00 h": [321, 295, 265, 316.5, 294.5, 258], "08:00 h": [297.6, 278, 234.6, 301.3, 272,
    ...     236.3], "14:00 h": [272.6, 276.3, 247.3, 269, 274, 237.3], "20:00 h": [298, 289.6, 257.6, 299.6,
    ...     290.6, 258]}
    >>> npc.kendall_w(table=table)  # doctest: +ELLIPSIS
    0.7881...
""",
    "kolmogorov": """\
Arguments:
    x: The measurements.
    distribution: The distribution to compare with. "normal", "uniform", "exponential" or "lognormal".
    a: The mean (of ln x if lognormal), or the low end. Estimated if left out.
    b: The sd (of ln x if lognormal), or the high end. Estimated if left out.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    KolmogorovResult, which prints what it found. It has statistic, alternative, confidence, at,
    is_estimated, interval, method, notes, pvalue, shares, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x = [4.2, 6.1, 3.8, 9.5, 5.0, 7.3, 2.9, 5.6, 12.4, 4.7]
    >>> npc.kolmogorov(x=x, distribution="normal", a=5, b=2)
    KolmogorovResult(statistic=0.1877755273, pvalue=0.810437, method='exact', alternative='two-sided')
    The data do not show that x departs from this normal distribution (exact p = 0.81). The gap is
    widest at 9.5: up to there lies 80% of x, against 98.8% of the model. This does not prove that the
    model is right.
""",
    "kruskal": """\
Arguments:
    values: A column per group, or one column with labels in groups.
    groups: The group of each value, if the values are in one column.
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.
    procedure: The test for each pair. Wilcoxon's is exact; Steel-Dwass needs no adjustment. "wilcoxon",
        "dunn", "conover" or "steel-dwass".
    adjust: How p-values allow for the number of pairs. "holm", "bonferroni", "bh" or "none".
    control: Compare each of the others with this one alone; else all pairs are compared.

Returns:
    KruskalResult, which prints what it found. It has statistic, alternative, confidence, by_risk_sets,
    comparisons, degrees, epsilon_interval, epsilon_squared, method, n, notes, pvalue, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> values = {"Diet I": [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28], "Diet II": [3.36, 3.77, 4.47,
    ...     3.89, 1.63, 4.75], "Diet III": [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]}
    >>> npc.kruskal(values=values)
    KruskalResult(statistic=4.679709054, pvalue=0.0932262, method='exact', alternative='two-sided')
    The data do not show that the groups differ (exact p = 0.0932). Diet III ranks highest and Diet I
    lowest; the groups account for 24.6% of the variation in rank. This does not prove that there is no
    effect.
""",
    "line_fit": """\
Arguments:
    y: The values that depend on x.
    x: The values that y depends on, row by row beside it.
    estimator: How the slope is found. "theil", "wald", "bartlett", "housner-brennan" or "least-squares".

Returns:
    LineResult, which prints what it found. It has estimator, slope, intercept, notes, others.

Example:
    >>> import nonparam_core as npc
    >>> y = [2.9, 4.4, 5.1, 7.6, 8, 10.9, 11.2, 15.8, 14.1, 25, 21.3, 23.5]
    >>> x = [1, 2, 4, 5, 7, 8, 10, 13, 14, 16, 19, 20]
    >>> npc.line_fit(y=y, x=x, estimator="wald")
    LineResult
    The Wald line is y = 1.499 + 1.108 × x.
""",
    "logrank": """\
Arguments:
    time: How long each subject was watched: until the event, or until it was last seen.
    event: 1 or yes if the event was seen, 0 or no if not (censored).
    groups: The group of each subject.
    method: The automatic choice is exact if that is quick, and the groups are censored alike. "auto",
        "exact", "asymptotic", "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.
    event_is: The label that counts as the event. If left out: 1, yes, TRUE, dead or failed.

Returns:
    LogRankResult, which prints what it found. It has statistic, alternative, confidence, event,
    event_heading, censoring_differs, asked_method, degrees, events, hazard_ratio, interval, method, n,
    notes, pvalue, smallest_pvalue, textbook_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> time = [11, 14, 17, 17, 22, 26, 31, 44, 19, 28, 35, 39, 47, 55, 60, 60]
    >>> event = ["died", "died", "died", "died", "died", "alive", "died", "died", "died", "died", "alive",
    ...     "died", "died", "died", "alive", "alive"]
    >>> groups = ["Control", "Control", "Control", "Control", "Control", "Control", "Control", "Control",
    ...     "Treated", "Treated", "Treated", "Treated", "Treated", "Treated", "Treated", "Treated"]
    >>> npc.logrank(time=time, event=event, groups=groups)
    LogRankResult(statistic=6.420974309, pvalue=0.0223776, method='exact', alternative='two-sided')
    The event ("died") comes sooner for Control than for Treated (exact p = 0.0224). The median time is
    19.5 (95% interval from 11 upwards) for Control and 47 (95% interval from 19 upwards) for Treated.
    The hazard ratio, Control against Treated, is 5.21 (95% interval 1.39 to 24.9).
""",
    "lot_plan": """\
Arguments:
    coverage: The share of the population that must lie inside, such as 0.95 (95%).
    confidence: How sure that must be, such as 0.95 (95%).
    failures: How many of the sample may be outside the specification. More take a larger sample, but reject
        fewer good lots.
    lot_size: The number of items in the lot, the sample included. Empty: endless.

Returns:
    LotPlan, which prints what it found. It has n, coverage, confidence, cuts, lot_size, method, notes.

Example:
    >>> import nonparam_core as npc
    >>> npc.lot_plan(coverage=0.95, confidence=0.95)
    LotPlan
    Measure 59, and accept the lot if none is outside the specification, be it one limit or two. Then
    you can be 95.15% sure that at least 95% of it lies within. A lot passes 95 times in 100 only if at
    most 0.087% of its items are outside.
""",
    "mann_kendall": """\
Arguments:
    y: The series.
    time: The date or year of each value; the row's position if left out.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    seasons: The month or quarter of the dates, a season label per row, or the number of rows in a cycle. Or
        "month" or "quarter".
    confidence: The confidence of the interval.
    serial: How to allow for values that follow each other. "none", "years", "prewhiten" or "hamed-rao".

Returns:
    TrendResult, which prints what it found. It has statistic, alternative, confidence, tau, serial,
    variance, by_own_seasons, intercept, interval, latest, method, notes, one_sided_pvalue, pvalue,
    pvalue_by_years, season_count, serial_correlation, share_detected, shuffled_variance, slope,
    slope_in_percent, smallest_pvalue, trend_class, years_differ.

Example:
    >>> import nonparam_core as npc
    >>> y = [7.5, 6.5, 6, 8, 12.5, 4, 4.5, 7, 8.5, 5.5, 9, 10, 5, 10.5, 9.5]
    >>> time = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
    >>> npc.mann_kendall(y=y, time=time)
    TrendResult(statistic=25, pvalue=0.239459, method='exact', alternative='two-sided')
    The data do not show that y has a trend (exact p = 0.239). The slope is 0.2 per unit of time (95.4%
    interval -0.2083 to 0.4444). This does not prove that there is no effect.
""",
    "mantel_haenszel": """\
Arguments:
    outcome: Each subject's answer, such as yes or no.
    groups: Which of the two groups each row is in.
    strata: The batch, litter or centre of each row.
    alternative: Greater (higher): the first group has the larger share of the event. "two-sided", "less" or
        "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.
    event_is: The answer whose share is given. If left out: yes, pass, TRUE or 1, or else the first answer
        or column.

Returns:
    MantelHaenszelResult, which prints what it found. It has statistic, alternative, confidence, event,
    interval, lead, lone_strata, method, n, notes, odds_ratio, pvalue, smallest_pvalue, textbook_odds_ratio,
    unevenness.

Example:
    >>> import nonparam_core as npc
    >>> outcome = ["yes", "yes", "yes", "yes", "yes", "yes", "yes", "yes", "yes", "no", "yes", "yes", "yes",
    ...     "yes", "yes", "no", "no", "no", "no", "yes", "yes", "yes", "yes", "yes", "no", "no", "no",
    ...     "yes", "yes", "no", "no", "no", "no", "no", "no", "no", "no", "no"]
    >>> groups = ["New", "New", "New", "New", "New", "New", "New", "New", "New", "New", "Usual", "Usual",
    ...     "Usual", "Usual", "Usual", "Usual", "Usual", "Usual", "Usual", "New", "New", "New", "New",
    ...     "New", "New", "New", "New", "Usual", "Usual", "Usual", "Usual", "Usual", "Usual", "Usual",
    ...     "Usual", "Usual", "Usual", "Usual"]
    >>> strata = ["North", "North", "North", "North", "North", "North", "North", "North", "North", "North",
    ...     "North", "North", "North", "North", "North", "North", "North", "North", "North", "South",
    ...     "South", "South", "South", "South", "South", "South", "South", "South", "South", "South",
    ...     "South", "South", "South", "South", "South", "South", "South", "South"]
    >>> npc.mantel_haenszel(outcome=outcome, groups=groups, strata=strata)
    MantelHaenszelResult(statistic=4.811897458, pvalue=0.0154109, method='exact', alternative='two-sided')
    The share of "yes" is higher for New than for Usual within each stratum (exact p = 0.0154). The
    common odds ratio is 6.55 (95% interval 1.21 to 49.3).
""",
    "mcnemar": """\
Arguments:
    x: Each subject's first answer; or the first column of a 2 by 2 table of counts.
    y: The second answer, row by row beside the first; or the table's second column.
    alternative: Greater (higher): the event is more frequent among the first answers. "two-sided", "less"
        or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.
    event_is: The answer whose share is given. If left out: yes, pass, TRUE or 1, or else the first answer
        or column.

Returns:
    McNemarResult, which prints what it found. It has statistic, alternative, confidence, first_only,
    second_only, both, changing, difference, event, interval, method, n, notes, odds_ratio, pvalue,
    smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x = ["positive", "positive", "negative", "positive", "positive", "positive", "negative", "positive",
    ...     "positive", "positive", "positive", "negative", "positive", "positive", "positive", "negative",
    ...     "positive", "positive", "negative", "positive"]
    >>> y = ["positive", "negative", "negative", "positive", "negative", "positive", "negative", "negative",
    ...     "positive", "negative", "positive", "negative", "negative", "positive", "negative", "negative",
    ...     "positive", "negative", "positive", "negative"]
    >>> npc.mcnemar(x=x, y=y)
    McNemarResult(statistic=5.444444444, pvalue=0.0390625, method='exact', alternative='two-sided')
    The share of "positive" is higher for x than for y (exact p = 0.0391). It is 75% (15 of 20) against
    40% (8 of 20), a difference of 35 percentage points (95% interval 3.6 to 60.7).
""",
    "mean_ucl": """\
Arguments:
    x: The measurements.
    confidence: How sure you want to be that the true mean is no higher.
    method: The automatic choice is the larger of Student's and the bootstrap's. "auto", "t", "bootstrap-t"
        or "chebyshev".

Returns:
    MeanLimit, which prints what it found. It has limit, mean, standard_error, method, confidence, n,
    detected, is_too_small, is_very_skewed, notes.

Example:
    >>> import nonparam_core as npc
    >>> x = [45, 37, 42, 42, 35, 27, 36, 42, 35, 41, 45, 34, 47, 39, 46, 32, 46, 57, 51, 38, 42, 47, 29, 32,
    ...     41, 41, 29, 27, 36, 37, 38, 43, 47, 40, 42, 31, 71, 41, 39, 47, 88, 93, 42, 44]
    >>> npc.mean_ucl(x=x, method="t")
    MeanLimit
    The mean of x is 42.82, and its 95% upper confidence limit is 46.15, by Student's t. High values
    that were not sampled can make that too low.
""",
    "median": """\
Arguments:
    x: The first sample.
    y: The second sample, independent of the first.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    MedianResult, which prints what it found. It has statistic, alternative, confidence, above, threshold,
    by_risk_sets, difference, interval, is_cut_at_median, method, notes, pvalue, shares, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> y = [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]
    >>> npc.median(x=x, y=y)
    MedianResult(statistic=2, pvalue=0.102564, method='exact', alternative='two-sided')
    The data do not show that the medians of x and y differ (exact p = 0.103). The difference of the
    medians, x minus y, is -0.97 (96.7% interval -4.75 to -0.33). This does not prove that there is no
    effect. Here the interval and the test disagree; go by the p-value.
""",
    "median_ci": """\
Arguments:
    x: The measurements.
    confidence: The confidence of the interval.

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> npc.median_ci(x=x)  # doctest: +ELLIPSIS
    Interval(estimate=2.25, low=1.42, high=7.8, confidence=0.9921..., basis='at least')
""",
    "median_diff_ci": """\
Arguments:
    x: The first sample.
    y: The second sample, independent of the first.
    confidence: The confidence of the interval.

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> y = [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]
    >>> npc.median_diff_ci(x=x, y=y)  # doctest: +ELLIPSIS
    Interval(estimate=-0.97, low=-4.75, high=-0.33, confidence=0.9673..., basis='at least')
""",
    "method_comparison": """\
Arguments:
    y: What the method on trial measured.
    x: What the other method measured on the same samples, row by row.
    levels: Values of the established method at which the bias matters.
    coverage: The share of the differences that the limits are to hold.
    confidence: The confidence of the interval.
    allowable_bias: The largest bias that you accept, in the unit of x.
    allowable_percent: The same as a percentage of the level, such as 10. If both are given, the greater
        counts.

Returns:
    MethodComparison, which prints what it found. It has coverage, confidence, levels, allowable_bias,
    allowable_percent, intercept, intercept_interval, linearity_pvalue, median_difference, median_interval,
    n, notes, pairs_for_limits, slope, slope_interval, verdict.

Example:
    >>> import nonparam_core as npc
    >>> y = [4.2, 8.1, 14.2, 14.2, 3, 3.2, 14.4, 5.1, 9.9, 10.5, 7.4, 7.8, 14.4, 4.4, 18.6, 3.4, 16.6, 5.5,
    ...     4.1, 8.1, 5.7, 3.3, 20.9, 20.2, 10.1, 4.6, 3.2, 13.7, 16.1, 10.1, 11.5, 5, 5.2, 8.3, 8.9, 5.1,
    ...     7.8, 7.1, 17.5, 4.4, 4.6, 17.5, 8.5, 6.1]
    >>> x = [4, 7.8, 13.4, 14.8, 3, 3, 14.6, 4.8, 9.8, 9.5, 7.3, 7.2, 14, 4.5, 17.1, 3.3, 15.6, 5.5, 4, 8.1,
    ...     5.1, 3.3, 19, 18.6, 9.7, 4.5, 3, 13.8, 14.7, 9.4, 11.2, 4.9, 5.1, 7.9, 8.7, 5, 7.5, 7, 16, 4.2,
    ...     4.5, 16.1, 8, 6.1]
    >>> npc.method_comparison(y=y, x=x)
    MethodComparison(median_difference=0.2, lower_limit=-0.55, upper_limit=1.8625)
    y has a proportional bias against x. The slope is 1.071 (95% interval 1.033 to 1.101), and the
    intercept -0.2179 (95% interval -0.3736 to 0.015). The median difference, y minus x, is 0.2, and
    about 95% of the differences lie from -0.55 to 1.8625.
""",
    "model_fit": """\
Arguments:
    x: The measurements.
    model: GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit
        flows, also with dry years. "normal", "lognormal", "gumbel", "gev" or "lp3".
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".
    counts: For a frequency table: how many times each value occurred.

Returns:
    ModelFit, a named tuple of statistic, pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x = [42.7, 114.4, 70.6, 7.6, 70.7, 131.5, 58.1, 163, 92.9, 65.9, 51.7, 14.5, 19, 41.4, 116.1, 15.9,
    ...     57.3, 128.2, 12.9, 124, 83.7, 103.1, 58.6, 48.5, 95.9, 41.8, 81.7, 144.8, 109.8, 74.2, 2, 62.7,
    ...     81.2, 146.3, 25.7, 98.2, 143.7, 113.6, 63.6, 34.7, 99.9, 70.9, 91.4, 56.6, 16.6, 79.2, 52.5,
    ...     70.4, 77.1, 50.6, 66.3, 13.9, 161.2, 65.3, 99.1, 44.4, 120.4, 87, 69.5, 67.5, 91.2, 95.2, 31.4,
    ...     85.1, 37.6, 57.2, 107.7, 65.2, 120, 7.2, 46.4, 103.2, 124.3, 106.3]
    >>> npc.model_fit(x=x)  # doctest: +ELLIPSIS
    ModelFit(statistic=0.2162..., pvalue=0.8394...)
""",
    "nondetect_summary": """\
Arguments:
    x: The measurements.
    confidence: The confidence of the interval.

Returns:
    NondetectSummary, which prints what it found. It has n, detected, confidence, mean, median, notes, sd,
    share_detected, standard_error.

Example:
    >>> import nonparam_core as npc
    >>> x = ["<2", 3.1, 2.4, "<2", 7.5, "<5", 5.8, 12, "<5", 4.2, 6.6, 9.3]
    >>> npc.nondetect_summary(x=x)
    NondetectSummary
    x was detected in 8 of 12 values (66.7%). The median is 4.2, and the mean 5.032.
""",
    "outlier_k": """\
Arguments:
    n: The number of values in the sample.
    alpha: The accepted risk of a false alarm.
    risk: For Levert's criterion: the accepted risk that the sample's mean and sd make the limit too tight.
    method: The approximation serves to reproduce older reports. "exact" or "levert".

Returns:
    A number. Levert's one-sided outlier limit, in standard deviations of the other values; n includes the
    suspect.

Example:
    >>> import nonparam_core as npc
    >>> npc.outlier_k(n=20)  # doctest: +ELLIPSIS
    3.9271...
""",
    "outliers": """\
Arguments:
    x: The measurements.
    alpha: The accepted risk of a false alarm.
    criterion: Grubbs' two-sided test, or Levert's criterion, which in all but small samples raises fewer
        alarms. "grubbs" or "levert".
    risk: For Levert's criterion: the accepted risk that the sample's mean and sd make the limit too tight.
    method: The approximation serves to reproduce older reports. "exact" or "levert".
    counts: For a frequency table: how many times each value occurred.

Returns:
    Outliers, which prints what it found. It has criterion, alpha, false_alarms, outlier_places, masked,
    notes, with_all, without_outliers.

Example:
    >>> import nonparam_core as npc
    >>> x = [1007, 1015, 1015, 1017, 1017, 1017, 1017, 1017, 1017, 1017, 1019, 1019, 1019, 1019, 1019, 1019,
    ...     1019, 1019, 1019, 1019, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021, 1021,
    ...     1021, 1021, 1021, 1021, 1021, 1023, 1023, 1023, 1023, 1023, 1023, 1023, 1023, 1023, 1023, 1023,
    ...     1023, 1023, 1025, 1025, 1025, 1025, 1025, 1025, 1025, 1027, 1027]
    >>> npc.outliers(x=x)
    Outliers
    By Grubbs' test, x has one outlier: 1007 (row 1). Leaving it out would move the mean from 1020.86 to
    1021.1 and the standard deviation from 3.36 to 2.839. Nothing has been removed: look for a cause
    before leaving a value out.
""",
    "page": """\
Arguments:
    table: A row per block (judge, subject), a column per treatment.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    PageResult, which prints what it found. It has statistic, alternative, confidence, score, interval,
    limits_differ, mean_rho, method, notes, pvalue, smallest_pvalue, standings, tied_rows.

Example:
    >>> import nonparam_core as npc
    >>> table = {"02:00 h": [321, 295, 265, 316.5, 294.5, 258], "08:00 h": [297.6, 278, 234.6, 301.3, 272,
    ...     236.3], "14:00 h": [272.6, 276.3, 247.3, 269, 274, 237.3], "20:00 h": [298, 289.6, 257.6, 299.6,
    ...     290.6, 258]}
    >>> npc.page(table=table)
    PageResult(statistic=140.5, pvalue=0.196024, method='exact', alternative='two-sided')
    The data do not show that there is a trend from 02:00 h to 20:00 h (exact p = 0.196). A row's rank
    correlation with that order is -0.32 on average (95% interval -0.87 to 0.23). This does not prove
    that there is no effect.
""",
    "passing_bablok": """\
Arguments:
    y: What the method on trial measured.
    x: What the other method measured on the same samples, row by row.
    confidence: The confidence of the interval.

Returns:
    MethodComparison, which prints what it found. It has coverage, confidence, levels, allowable_bias,
    allowable_percent, intercept, intercept_interval, linearity_pvalue, median_difference, median_interval,
    n, notes, pairs_for_limits, slope, slope_interval, verdict.

Example:
    >>> import nonparam_core as npc
    >>> y = [4.2, 8.1, 14.2, 14.2, 3, 3.2, 14.4, 5.1, 9.9, 10.5, 7.4, 7.8, 14.4, 4.4, 18.6, 3.4, 16.6, 5.5,
    ...     4.1, 8.1, 5.7, 3.3, 20.9, 20.2, 10.1, 4.6, 3.2, 13.7, 16.1, 10.1, 11.5, 5, 5.2, 8.3, 8.9, 5.1,
    ...     7.8, 7.1, 17.5, 4.4, 4.6, 17.5, 8.5, 6.1]
    >>> x = [4, 7.8, 13.4, 14.8, 3, 3, 14.6, 4.8, 9.8, 9.5, 7.3, 7.2, 14, 4.5, 17.1, 3.3, 15.6, 5.5, 4, 8.1,
    ...     5.1, 3.3, 19, 18.6, 9.7, 4.5, 3, 13.8, 14.7, 9.4, 11.2, 4.9, 5.1, 7.9, 8.7, 5, 7.5, 7, 16, 4.2,
    ...     4.5, 16.1, 8, 6.1]
    >>> npc.passing_bablok(y=y, x=x)
    MethodComparison(median_difference=0.2, lower_limit=-0.55, upper_limit=1.8625)
    y has a proportional bias against x. The slope is 1.071 (95% interval 1.033 to 1.101), and the
    intercept -0.2179 (95% interval -0.3736 to 0.015). The median difference, y minus x, is 0.2, and
    about 95% of the differences lie from -0.55 to 1.8625.
""",
    "pettitt": """\
Arguments:
    y: The series.
    time: The date or year of each value; the row's position if left out.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    PettittResult, which prints what it found. It has statistic, alternative, confidence, change_after,
    lead, median_after, median_before, method, notes, pvalue, share_higher, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> y = [4.1, 3.6, 4.4, 3.9, 4.8, 2.7, 3.1, 2.4, 3.7, 2.9]
    >>> time = [2011, 2012, 2013, 2014, 2015, 2016, 2017, 2018, 2019, 2020]
    >>> npc.pettitt(y=y, time=time)
    PettittResult(statistic=23, pvalue=0.0285714, method='exact', alternative='two-sided')
    y steps down after 2015 (exact p = 0.0286). The median is 4.1 before that, and 2.9 after.
""",
    "posthoc": """\
Arguments:
    values: A column per group, or one column with labels in groups.
    groups: The group of each value, if the values are in one column.
    procedure: The test for each pair. Wilcoxon's is exact; Steel-Dwass needs no adjustment. "wilcoxon",
        "dunn", "conover" or "steel-dwass".
    adjust: How p-values allow for the number of pairs. "holm", "bonferroni", "bh" or "none".
    control: Compare each of the others with this one alone; else all pairs are compared.

Returns:
    A named tuple for each row, of first, second, difference, statistic, pvalue, adjusted, method.

Example:
    >>> import nonparam_core as npc
    >>> values = {"Diet I": [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28], "Diet II": [3.36, 3.77, 4.47,
    ...     3.89, 1.63, 4.75], "Diet III": [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]}
    >>> npc.posthoc(values=values)[0]  # doctest: +ELLIPSIS
    Comparison(first='Diet I', second='Diet II', difference=-1.64, statistic=12.0, pvalue=0.1332..., adjusted=0.2664..., method='exact, wilcoxon; adjusted: holm')
""",
    "prediction_k": """\
Arguments:
    n: The number of background values.
    comparisons: The number of wells times the number of rounds in a year.
    plan: What must follow a value beyond the limit before the well fails. "1-of-1", "1-of-2", "1-of-3",
        "1-of-4", "modified-california", "median-1-of-1" or "median-1-of-2".
    risk: The accepted chance of any false alarm.

Returns:
    A number. How many standard deviations above the mean of n normal values a limit with retesting must
    lie.

Example:
    >>> import nonparam_core as npc
    >>> npc.prediction_k(n=10, comparisons=1, risk=0.05)  # doctest: +ELLIPSIS
    1.9225...
""",
    "prediction_limit": """\
Arguments:
    x: The background values.
    comparisons: The number of wells times the number of rounds in a year.
    plan: What must follow a value beyond the limit before the well fails. "1-of-1", "1-of-2", "1-of-3",
        "1-of-4", "modified-california", "median-1-of-1" or "median-1-of-2".
    risk: The accepted chance of any false alarm. Empty: the most extreme value.
    side: High ones for a pollutant, low ones for oxygen. "upper" or "lower".

Returns:
    PredictionLimit, a named tuple of limit, rank, risk.

Example:
    >>> import nonparam_core as npc
    >>> x = [45, 37, 42, 42, 35, 27, 36, 42, 35, 41, 45, 34, 47, 39, 46, 32, 46, 57, 51, 38, 42, 47, 29, 32,
    ...     41, 41, 29, 27, 36, 37, 38, 43, 47, 40, 42, 31, 71, 41, 39, 47, 88, 93, 42, 44]
    >>> npc.prediction_limit(x=x, comparisons=6)  # doctest: +ELLIPSIS
    PredictionLimit(limit=93.0, rank=1, risk=0.1199...)
""",
    "prediction_n": """\
Arguments:
    risk: The accepted chance of any false alarm.
    comparisons: The number of wells times the number of rounds in a year.
    plan: What must follow a value beyond the limit before the well fails. "1-of-1", "1-of-2", "1-of-3",
        "1-of-4", "modified-california", "median-1-of-1" or "median-1-of-2".
    rank: 1 for the largest background value, 2 for the next.

Returns:
    A number. The smallest background that keeps the chance of any false alarm within a risk.

Example:
    >>> import nonparam_core as npc
    >>> npc.prediction_n(risk=0.1, comparisons=4)
    36
""",
    "prediction_risk": """\
Arguments:
    n: The number of background values.
    comparisons: The number of wells times the number of rounds in a year.
    plan: What must follow a value beyond the limit before the well fails. "1-of-1", "1-of-2", "1-of-3",
        "1-of-4", "modified-california", "median-1-of-1" or "median-1-of-2".
    rank: 1 for the largest background value, 2 for the next.

Returns:
    A number. The chance of any false alarm, when wells are compared with the largest of n background
    values.

Example:
    >>> import nonparam_core as npc
    >>> npc.prediction_risk(n=18, comparisons=4)  # doctest: +ELLIPSIS
    0.1818...
""",
    "quantile_ci": """\
Arguments:
    x: The measurements.
    q: The share of the values below it: 0.5 for the median.
    confidence: The confidence of the interval.
    side: A lower limit can show that a standard is passed, an upper one that it is kept. "both", "lower" or
        "upper".

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [2.9, 4.4, 5.1, 7.6, 8, 10.9, 11.2, 15.8, 14.1, 25, 21.3, 23.5]
    >>> npc.quantile_ci(x=x, q=0.4)  # doctest: +ELLIPSIS
    Interval(estimate=9.16, low=4.4, high=15.8, confidence=0.9651..., basis='exact')
""",
    "questionnaire": """\
Arguments:
    items: A column for each item and a row for each person. The answers are words or numbers, all on one
        scale.
    groups: To compare groups: the group of each person.
    points: For answers from 1 upwards: the highest that could be given.
    adjust: How the p-values allow for the number of items. "holm", "bonferroni", "bh" or "none".
    confidence: The confidence of the interval.

Returns:
    Questionnaire, which prints what it found. It has adjust, confidence, grades, notes.

Example:
    >>> import nonparam_core as npc
    >>> items = {"It was useful": ["Agree", "Strongly agree", "Strongly agree", "Agree", "Agree", "Neutral",
    ...     "Strongly agree", "Agree", "Agree", "Strongly agree", "Neutral", "Agree", "Strongly agree",
    ...     "Agree", "Agree", "Neutral"], "It was easy": ["Agree", "Neutral", "Strongly agree", "Agree",
    ...     "Neutral", "Agree", "Strongly agree", "Agree", "Disagree", "Strongly disagree", "Disagree",
    ...     "Disagree", "Neutral", "Strongly disagree", "Disagree", "Strongly disagree"], "It was too long":
    ...     ["Disagree", "Strongly disagree", "Neutral", "Disagree", "Disagree", "Agree", "Disagree",
    ...     "Neutral", "Neutral", "Disagree", "Agree", "Disagree", "Neutral", "Strongly disagree",
    ...     "Strongly agree", "Neutral"]}
    >>> groups = ["Day", "Day", "Day", "Day", "Day", "Day", "Day", "Day", "Evening", "Evening", "Evening",
    ...     "Evening", "Evening", "Evening", "Evening", "Evening"]
    >>> npc.questionnaire(items=items, groups=groups)
    Questionnaire
    Of the 3 items, the answer is most often "Agree" or higher for "It was useful" (median "Agree";
    81.2%), and least often for "It was too long" (median between "Disagree" and "Neutral"; 18.8%). The
    answers of Day and Evening differ for 1 item, at 5% with Holm's adjustment: "It was easy" (Day
    answers higher).
""",
    "reference_limits": """\
Arguments:
    x: One result for each healthy subject.
    coverage: Half of the rest lies on each side.
    confidence: The confidence of each limit's interval.

Returns:
    ReferenceLimits, which prints what it found. It has lower, upper, coverage, confidence, has_intervals,
    lower_interval, needed, notes, upper_interval.

Example:
    >>> import nonparam_core as npc
    >>> x = [23, 10.4, 17.4, 47.1, 28.3, 29.3, 35, 28.4, 19.4, 12, 26.1, 14.4, 21.5, 42.9, 27, 22.5, 22.6,
    ...     29, 31.2, 13.3, 23.6, 42.2, 29.3, 16.4, 17, 10, 16.3, 40.5, 21.4, 15.9, 17.7, 21.1, 21.1, 19.2,
    ...     16.4, 28, 39.5, 17.7, 17.9, 34.6, 12.6, 17.6, 19.1, 23.4, 19.8, 15.7, 24.8, 14, 11.3, 10.2,
    ...     29.2, 11.4, 26.1, 28.4, 29.9, 20.6, 17.9, 22.7, 17.6, 13.5, 35.4, 15.7, 43.5, 26.8, 18.5, 26,
    ...     35.1, 13, 15.5, 14.8, 23.4, 25.7, 22.2, 16.7, 18, 34.5, 33.6, 23.1, 13.4, 27.9, 24.5, 24.2,
    ...     42.5, 30, 15.2, 15.2, 37.2, 23.8, 30.8, 21.1, 15.3, 24.9, 40.7, 25.6, 14.7, 20, 18.7, 24.2,
    ...     33.4, 48, 24.8, 19.4, 23.5, 22.9, 19.4, 23, 22.8, 14.6, 28.1, 19.9, 15.7, 27.5, 19, 44.2, 27.3,
    ...     23.5, 17.1, 19.5, 31.4, 17.5, 30.3, 10.2, 24.5, 30.9, 25.8, 22.6, 33.2, 16.4, 15.6, 23.6, 35.7,
    ...     26.7, 21, 25.4, 26.8, 14.1, 7.8, 15.3, 12.8, 18.2, 14.3, 16.3, 26.7, 23.5, 22.5, 42.6, 19.1,
    ...     19.7, 36.8, 14.9, 12.2, 37.4, 25.9, 28.6, 29.1, 32.2, 19.1, 22.2, 15, 24.1]
    >>> npc.reference_limits(x=x)
    ReferenceLimits
    From 160 values, the central 95% of x has the lower reference limit 10.205 (93.4% interval 7.8 to
    12) and the upper limit 43.485 (93.4% interval 42.2 to 48).
""",
    "regional_kendall": """\
Arguments:
    y: The series.
    time: The date or year of each value.
    sites: The site of each value.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    serial: How to allow for values that follow each other. "years" or "none".
    confidence: The confidence of the interval.

Returns:
    RegionalTrend, which prints what it found. It has statistic, alternative, confidence, tau, serial,
    variance, by_own_seasons, intercept, interval, latest, method, notes, one_sided_pvalue, pvalue,
    pvalue_by_years, season_count, serial_correlation, share_detected, shuffled_variance, slope,
    slope_in_percent, smallest_pvalue, trend_class, years_differ.

Example:
    >>> import nonparam_core as npc
    >>> y = [21, 24, 23, 27, 29, 28, 48, 47, 52, 55, 54, 60, 12, 15, 14, 16, 19, 18]
    >>> time = [2018, 2019, 2020, 2021, 2022, 2023, 2018, 2019, 2020, 2021, 2022, 2023, 2018, 2019, 2020,
    ...     2021, 2022, 2023]
    >>> sites = ["North", "North", "North", "North", "North", "North", "Middle", "Middle", "Middle",
    ...     "Middle", "Middle", "Middle", "South", "South", "South", "South", "South", "South"]
    >>> npc.regional_kendall(y=y, time=time, sites=sites)
    RegionalTrend(statistic=33, pvalue=0.0166667, method='exact', alternative='two-sided')
    y is rising across the sites (exact p = 0.0167). The slope is 1.667 per unit of time (95% interval
    0.5 to 3).
""",
    "regression_outliers": """\
Arguments:
    y: The values that depend on x.
    x: The values that y depends on, row by row beside it.
    alpha: The accepted risk of a false alarm.
    criterion: The prediction interval allows for points far out in x. Levert's parallel lines do not.
        "prediction" or "levert".
    risk: For Levert's criterion: the accepted risk that the sample's mean and sd make the limit too tight.
    method: The approximation serves to reproduce older reports. "exact" or "levert".

Returns:
    RegressionOutliers, which prints what it found. It has criterion, alpha, false_alarms, outlier_places,
    notes.

Example:
    >>> import nonparam_core as npc
    >>> y = [16.083, 48.35, 33.65, 45.6, 62.267, 73.217, 204.617, 36.367, 29.75, 39.75, 192.667, 43.05, 65,
    ...     44.133, 26.933, 72.25, 98.417, 78.65, 17.417, 32.567, 15.95, 27.9, 47.633, 17.933, 18.683,
    ...     26.217, 34.433, 28.567, 50.5, 20.95, 85.583, 32.383, 170.25, 28.1, 159.833]
    >>> x = [2.5, 6, 6, 7.5, 8, 8, 16, 6, 5, 6, 28, 5, 9.5, 6, 4.5, 10, 14, 3, 4.5, 5.5, 3, 3.5, 6, 2, 3, 4,
    ...     6, 5, 6.5, 5, 10, 6, 18, 4.5, 20]
    >>> npc.regression_outliers(y=y, x=x)
    RegressionOutliers
    By the prediction interval, y against x has 3 outliers: 204.617 (row 7), 78.65 (row 18), 170.25 (row
    33). Leaving them out would move the slope from 8.33 to 7.467. Nothing has been removed: look for a
    cause before leaving a value out.
""",
    "return_level": """\
Arguments:
    x: The measurements.
    period: In observations: 100 means 100 years with one value per year.
    model: GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit
        flows, also with dry years. "normal", "lognormal", "gumbel", "gev", "lp3" or "free".
    confidence: The confidence of the interval.
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".
    method: The approximation serves to reproduce older reports. "exact" or "levert".
    counts: For a frequency table: how many times each value occurred.

Returns:
    ReturnLevel, which prints what it found. It has model, tail, confidence, period, level, is_positive,
    notes, quartiles, sign, usual_levels.

Example:
    >>> import nonparam_core as npc
    >>> x = [544, 319, 266, 375, 327, 416, 263, 337, 561, 372, 584, 435, 246, 391, 261, 221, 377, 171, 212,
    ...     316, 260, 398, 287, 277, 360, 352, 492, 474, 594, 238, 214, 435, 318, 212, 354, 298, 270, 398,
    ...     427, 282, 399, 273, 528, 318, 338, 256, 335, 287, 452, 246, 355, 319, 561, 394, 364, 250, 235,
    ...     377, 572, 226]
    >>> npc.return_level(x=x, period=100, model="gev")
    ReturnLevel
    Under the GEV model, x exceeds 690.9 (95% interval 587.4 to 1038) once in 100 observations, on
    average.
""",
    "return_level_ci": """\
Arguments:
    x: The measurements.
    period: In observations: 100 means 100 years with one value per year.
    model: GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit
        flows, also with dry years. "normal", "lognormal", "gumbel", "gev", "lp3" or "free".
    confidence: The confidence of the interval.
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".
    method: The approximation serves to reproduce older reports. "exact" or "levert".
    counts: For a frequency table: how many times each value occurred.

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [42.7, 114.4, 70.6, 7.6, 70.7, 131.5, 58.1, 163, 92.9, 65.9, 51.7, 14.5, 19, 41.4, 116.1, 15.9,
    ...     57.3, 128.2, 12.9, 124, 83.7, 103.1, 58.6, 48.5, 95.9, 41.8, 81.7, 144.8, 109.8, 74.2, 2, 62.7,
    ...     81.2, 146.3, 25.7, 98.2, 143.7, 113.6, 63.6, 34.7, 99.9, 70.9, 91.4, 56.6, 16.6, 79.2, 52.5,
    ...     70.4, 77.1, 50.6, 66.3, 13.9, 161.2, 65.3, 99.1, 44.4, 120.4, 87, 69.5, 67.5, 91.2, 95.2, 31.4,
    ...     85.1, 37.6, 57.2, 107.7, 65.2, 120, 7.2, 46.4, 103.2, 124.3, 106.3]
    >>> npc.return_level_ci(x=x, period=100, model="normal", confidence=0.9)  # doctest: +ELLIPSIS
    Interval(estimate=165.7275..., low=152.9387..., high=182.3050..., confidence=0.9, basis='exact')
""",
    "return_levels": """\
Arguments:
    x: The measurements.
    model: GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit
        flows, also with dry years. "normal", "lognormal", "gumbel", "gev", "lp3" or "free".
    confidence: The confidence of the interval.
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".

Returns:
    dict. The levels passed once in 2, 5, 10, 25, 50 and 100 observations, with their intervals.

Example:
    >>> import nonparam_core as npc
    >>> x = [42.7, 114.4, 70.6, 7.6, 70.7, 131.5, 58.1, 163, 92.9, 65.9, 51.7, 14.5, 19, 41.4, 116.1, 15.9,
    ...     57.3, 128.2, 12.9, 124, 83.7, 103.1, 58.6, 48.5, 95.9, 41.8, 81.7, 144.8, 109.8, 74.2, 2, 62.7,
    ...     81.2, 146.3, 25.7, 98.2, 143.7, 113.6, 63.6, 34.7, 99.9, 70.9, 91.4, 56.6, 16.6, 79.2, 52.5,
    ...     70.4, 77.1, 50.6, 66.3, 13.9, 161.2, 65.3, 99.1, 44.4, 120.4, 87, 69.5, 67.5, 91.2, 95.2, 31.4,
    ...     85.1, 37.6, 57.2, 107.7, 65.2, 120, 7.2, 46.4, 103.2, 124.3, 106.3]
    >>> npc.return_levels(x=x, model="normal", confidence=0.9)[2]  # doctest: +ELLIPSIS
    Interval(estimate=75.0000000000000..., low=67.4469..., high=82.5530..., confidence=0.9, basis='exact')
""",
    "return_period": """\
Arguments:
    x: The measurements.
    threshold: The level whose passing matters.
    model: GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit
        flows, also with dry years. "normal", "lognormal", "gumbel", "gev", "lp3" or "free".
    confidence: The confidence of the interval.
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".
    method: The approximation serves to reproduce older reports. "exact" or "levert".
    counts: For a frequency table: how many times each value occurred.

Returns:
    ReturnPeriod, which prints what it found. It has model, tail, confidence, threshold, chance,
    is_positive, notes, period, quartiles, sign, usual_levels.

Example:
    >>> import nonparam_core as npc
    >>> x = [544, 319, 266, 375, 327, 416, 263, 337, 561, 372, 584, 435, 246, 391, 261, 221, 377, 171, 212,
    ...     316, 260, 398, 287, 277, 360, 352, 492, 474, 594, 238, 214, 435, 318, 212, 354, 298, 270, 398,
    ...     427, 282, 399, 273, 528, 318, 338, 256, 335, 287, 452, 246, 355, 319, 561, 394, 364, 250, 235,
    ...     377, 572, 226]
    >>> npc.return_period(x=x, threshold=550, model="gev")
    ReturnPeriod
    Under the GEV model, x exceeds 550 once in 18.9 observations, on average (95% interval 8.43 to
    47.3).
""",
    "return_period_ci": """\
Arguments:
    x: The measurements.
    threshold: The level whose passing matters.
    model: GEV suits yearly maxima. Lognormal and log-Pearson III (lp3, which is not Bulletin 17C) suit
        flows, also with dry years. "normal", "lognormal", "gumbel", "gev", "lp3" or "free".
    confidence: The confidence of the interval.
    tail: Upper: values above the level. Lower: values below it. "upper" or "lower".
    method: The approximation serves to reproduce older reports. "exact" or "levert".
    counts: For a frequency table: how many times each value occurred.

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [42.7, 114.4, 70.6, 7.6, 70.7, 131.5, 58.1, 163, 92.9, 65.9, 51.7, 14.5, 19, 41.4, 116.1, 15.9,
    ...     57.3, 128.2, 12.9, 124, 83.7, 103.1, 58.6, 48.5, 95.9, 41.8, 81.7, 144.8, 109.8, 74.2, 2, 62.7,
    ...     81.2, 146.3, 25.7, 98.2, 143.7, 113.6, 63.6, 34.7, 99.9, 70.9, 91.4, 56.6, 16.6, 79.2, 52.5,
    ...     70.4, 77.1, 50.6, 66.3, 13.9, 161.2, 65.3, 99.1, 44.4, 120.4, 87, 69.5, 67.5, 91.2, 95.2, 31.4,
    ...     85.1, 37.6, 57.2, 107.7, 65.2, 120, 7.2, 46.4, 103.2, 124.3, 106.3]
    >>> npc.return_period_ci(x=x, threshold=200, confidence=0.9, model="normal")  # doctest: +ELLIPSIS
    Interval(estimate=1481.4558..., low=309.8956..., high=8412.07629..., confidence=0.9, basis='exact')
""",
    "roc": """\
Arguments:
    values: What the test measured in each subject.
    outcome: Whether the subject has the condition: 1 or yes, 0 or no.
    cutoff: The value from which a result counts as positive, itself included.
    confidence: The confidence of the interval.
    event_is: The outcome that the test is to find. If left out: 1, yes, TRUE or diseased.
    positive: Which values point to the condition. Choose beforehand. "high" or "low".

Returns:
    RocResult, which prints what it found. It has event, positive, cutoff, confidence, area, events,
    interval, notes, others.

Example:
    >>> import nonparam_core as npc
    >>> values = [6.8, 4.1, 9.3, 5.5, 12.0, 3.2, 7.4, 5.0, 8.1, 4.6, 10.7, 6.1, 2.1, 3.6, 4.1, 1.8, 5.2,
    ...     2.9, 3.3, 2.4, 6.4, 3.0, 1.5, 4.4, 2.7, 3.9, 2.2]
    >>> outcome = ["diseased", "diseased", "diseased", "diseased", "diseased", "diseased", "diseased",
    ...     "diseased", "diseased", "diseased", "diseased", "diseased", "healthy", "healthy", "healthy",
    ...     "healthy", "healthy", "healthy", "healthy", "healthy", "healthy", "healthy", "healthy",
    ...     "healthy", "healthy", "healthy", "healthy"]
    >>> npc.roc(values=values, outcome=outcome)
    RocResult(area=0.908333)
    The value tends to be higher for diseased than for healthy. The area under the ROC curve is 0.91
    (95% interval 0.72 to 0.97): the chance that the value is higher for diseased.
""",
    "shift_ci": """\
Arguments:
    x: The first sample.
    y: The second sample, independent of the first.
    confidence: The confidence of the interval.

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> y = [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]
    >>> npc.shift_ci(x=x, y=y)  # doctest: +ELLIPSIS
    Interval(estimate=-1.17, low=-4.75, high=-0.01, confidence=0.9573..., basis='at least')
""",
    "sign": """\
Arguments:
    x: The measurements, or the first of each pair.
    y: The second of each pair, or one number to test against (0 if left out).
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    SignResult, which prints what it found. It has statistic, alternative, confidence, reference, estimate,
    interval, lead, method, n, negative, notes, positive, positive_share, pvalue, smallest_pvalue, zeros.

Example:
    >>> import nonparam_core as npc
    >>> x = [4.2, 6.1, 3.8, 9.5, 5.0, 7.3, 2.9, 5.6, 12.4, 4.7]
    >>> y = [3.5, 4.9, 4.0, 6.2, 4.3, 5.1, 2.8, 4.6, 7.9, 5.0]
    >>> npc.sign(x=x, y=y)
    SignResult(statistic=8, pvalue=0.109375, method='exact', alternative='two-sided')
    The data do not show that x differs from y (exact p = 0.109). The median difference, x minus y, is
    0.85 (97.9% interval -0.2 to 3.3). This does not prove that there is no effect.
""",
    "signed_rank": """\
Arguments:
    x: The measurements, or the first of each pair.
    y: The second of each pair, or one number to test against (0 if left out).
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    SignedRankResult, which prints what it found. It has statistic, alternative, confidence, reference,
    estimate, interval, lead, method, n, negative, notes, positive, pvalue, r, rank_biserial,
    smallest_pvalue, z, zeros.

Example:
    >>> import nonparam_core as npc
    >>> x = [4.2, 6.1, 3.8, 9.5, 5.0, 7.3, 2.9, 5.6, 12.4, 4.7]
    >>> y = [3.5, 4.9, 4.0, 6.2, 4.3, 5.1, 2.8, 4.6, 7.9, 5.0]
    >>> npc.signed_rank(x=x, y=y)
    SignedRankResult(statistic=50, pvalue=0.0175781, method='exact', alternative='two-sided')
    x tends to be higher than y (exact p = 0.0176). The typical difference, x minus y, is 1 (95.1%
    interval 0.25 to 2.6).
""",
    "signed_rank_n": """\
Arguments:
    shift: The mean of the differences within pairs, divided by the standard deviation of those differences.
    power: The wanted chance to show the effect.

Returns:
    A number. The pairs that the two-sided 5% signed-rank test needs to show a shift.

Example:
    >>> import nonparam_core as npc
    >>> npc.signed_rank_n(shift=1)
    11
""",
    "smirnov": """\
Arguments:
    x: The first sample.
    y: The second sample, independent of the first.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    SmirnovResult, which prints what it found. It has statistic, alternative, confidence, level, at,
    by_risk_sets, interval, method, notes, pvalue, shares, smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> y = [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]
    >>> npc.smirnov(x=x, y=y)
    SmirnovResult(statistic=0.7083333333, pvalue=0.042624, method='exact', alternative='two-sided')
    x and y are distributed differently (exact p = 0.0426). The gap is widest at 2.6: up to there lies
    87.5% of x, against 16.7% of y.
""",
    "smirnov_d": """\
Arguments:
    x: The first sample.
    y: The second sample, independent of the first.

Returns:
    A number. The largest gap between two empirical distributions.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> y = [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]
    >>> npc.smirnov_d(x=x, y=y)  # doctest: +ELLIPSIS
    0.7083...
""",
    "spearman": """\
Arguments:
    x: The first variable.
    y: The second variable, row by row beside the first.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    SpearmanResult, which prints what it found. It has statistic, alternative, confidence, scale, interval,
    method, n, notes, pvalue, smallest_pvalue, student_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x = [1, 5, 1, 3, 6, 4, 5, 8, 12, 2, 3, 2]
    >>> y = [1, 4, 1, 2, 1, 3, 4, 4, 5, 1, 3, 4]
    >>> npc.spearman(x=x, y=y)
    SpearmanResult(statistic=0.6310177973, pvalue=0.0315945, method='exact', alternative='two-sided')
    y tends to rise as x rises (exact p = 0.0316). Rho is 0.63 (95% interval -0.44 to 0.96). Here the
    interval and the test disagree; go by the p-value.
""",
    "spearman_rho": """\
Arguments:
    x: The first variable.
    y: The second variable, row by row beside the first.

Returns:
    A number. Spearman's rank correlation, from -1 to 1.

Example:
    >>> import nonparam_core as npc
    >>> x = [1, 5, 1, 3, 6, 4, 5, 8, 12, 2, 3, 2]
    >>> y = [1, 4, 1, 2, 1, 3, 4, 4, 5, 1, 3, 4]
    >>> npc.spearman_rho(x=x, y=y)  # doctest: +ELLIPSIS
    0.6310...
""",
    "stratified": """\
Arguments:
    values: The measurements.
    groups: Which of the two groups each row is in.
    strata: The batch, litter or centre of each row.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    StratifiedResult, which prints what it found. It has statistic, alternative, confidence, interval,
    lone_strata, method, notes, pvalue, shift, shift_interval, smallest_pvalue, superiority, unevenness.

Example:
    >>> import nonparam_core as npc
    >>> values = [21.4, 23.0, 19.8, 18.9, 20.3, 17.5, 31.2, 28.7, 33.5, 27.9, 29.4, 26.1, 30.0, 14.6, 13.1,
    ...     12.2, 13.8, 11.0]
    >>> groups = ["Supplement", "Supplement", "Supplement", "Plain", "Plain", "Plain", "Supplement",
    ...     "Supplement", "Supplement", "Plain", "Plain", "Plain", "Plain", "Supplement", "Supplement",
    ...     "Plain", "Plain", "Plain"]
    >>> strata = ["First", "First", "First", "First", "First", "First", "Second", "Second", "Second",
    ...     "Second", "Second", "Second", "Second", "Third", "Third", "Third", "Third", "Third"]
    >>> npc.stratified(values=values, groups=groups, strata=strata)
    StratifiedResult(statistic=2.373861859, pvalue=0.0151429, method='exact', alternative='two-sided')
    Supplement tends to be higher than Plain within each stratum (exact p = 0.0151). The typical
    difference, Supplement minus Plain, is 2.4 (95% interval 0.8 to 3.9).
""",
    "terpstra": """\
Arguments:
    values: A column per group, or one column with labels in groups.
    groups: The group of each value, if the values are in one column.
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    TerpstraResult, which prints what it found. It has statistic, alternative, confidence, uncorrected,
    by_risk_sets, comparisons, degrees, epsilon_interval, epsilon_squared, method, n, notes, pvalue,
    smallest_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> values = {"Low dose": [1.2, 3.4, 2.2], "Middle dose": [2.9, 5.1, 4.0], "High dose": [6.3, 3.8, 7.7]}
    >>> npc.terpstra(values=values)
    TerpstraResult(statistic=6.066666667, pvalue=0.114286, method='exact', alternative='two-sided')
    The data do not show that the groups differ (exact p = 0.114). High dose ranks highest and Low dose
    lowest; the groups account for 63.3% of the variation in rank. This does not prove that there is no
    effect.
""",
    "terpstra_u2": """\
Arguments:
    values: A column per group, or one column with labels in groups.
    groups: The group of each value, if the values are in one column.

Returns:
    A number. Terpstra's U squared, corrected for ties.

Example:
    >>> import nonparam_core as npc
    >>> values = {"Low dose": [1.2, 3.4, 2.2], "Middle dose": [2.9, 5.1, 4.0], "High dose": [6.3, 3.8, 7.7]}
    >>> npc.terpstra_u2(values=values)  # doctest: +ELLIPSIS
    6.06666...
""",
    "theil": """\
Arguments:
    y: The values that depend on x.
    x: The values that y depends on, row by row beside it.
    confidence: The confidence of the interval.
    kind: Complete uses all pairs of points; incomplete uses each point once. "complete" or "incomplete".

Returns:
    TheilResult, which prints what it found. It has confidence, kind, intercept, interval, notes, slope.

Example:
    >>> import nonparam_core as npc
    >>> y = [2.9, 4.4, 5.1, 7.6, 8, 10.9, 11.2, 15.8, 14.1, 25, 21.3, 23.5]
    >>> x = [1, 2, 4, 5, 7, 8, 10, 13, 14, 16, 19, 20]
    >>> npc.theil(y=y, x=x)
    TheilResult
    y changes by 1.067 per unit of x (95.5% interval 0.9167 to 1.23). The line is y = 1.883 + 1.067 × x.
""",
    "theil_ci": """\
Arguments:
    y: The values that depend on x.
    x: The values that y depends on, row by row beside it.
    confidence: The confidence of the interval.
    kind: Complete uses all pairs of points; incomplete uses each point once. "complete" or "incomplete".

Returns:
    Interval, a named tuple of estimate, low, high, confidence, basis.

Example:
    >>> import nonparam_core as npc
    >>> y = [2.9, 4.4, 5.1, 7.6, 8, 10.9, 11.2, 15.8, 14.1, 25, 21.3, 23.5]
    >>> x = [1, 2, 4, 5, 7, 8, 10, 13, 14, 16, 19, 20]
    >>> npc.theil_ci(y=y, x=x)  # doctest: +ELLIPSIS
    Interval(estimate=1.06666..., low=0.9166..., high=1.23, confidence=0.9552..., basis='exact')
""",
    "theil_intercept": """\
Arguments:
    y: The values that depend on x.
    x: The values that y depends on, row by row beside it.

Returns:
    A number. The median of y - slope * x, with Theil's slope.

Example:
    >>> import nonparam_core as npc
    >>> y = [2.9, 4.4, 5.1, 7.6, 8, 10.9, 11.2, 15.8, 14.1, 25, 21.3, 23.5]
    >>> x = [1, 2, 4, 5, 7, 8, 10, 13, 14, 16, 19, 20]
    >>> npc.theil_intercept(y=y, x=x)  # doctest: +ELLIPSIS
    1.8833...
""",
    "theil_region": """\
Arguments:
    y: The values that depend on x.
    x: The values that y depends on, row by row beside it.
    confidence: The confidence of the interval.

Returns:
    Rectangle, a named tuple of slope, intercept, confidence.

Example:
    >>> import nonparam_core as npc
    >>> y = [2.9, 4.4, 5.1, 7.6, 8, 10.9, 11.2, 15.8, 14.1, 25, 21.3, 23.5]
    >>> x = [1, 2, 4, 5, 7, 8, 10, 13, 14, 16, 19, 20]
    >>> npc.theil_region(y=y, x=x)  # doctest: +ELLIPSIS
    Rectangle(slope=Interval(estimate=1.06666..., low=0.8714..., high=1.44, confidence=0.9790..., basis='exact'), intercept=Interval(estimate=1.8833..., low=-6.06, high=6.07142..., confidence=0.9726..., basis='at least'), confidence=0.9726...)
""",
    "theil_slope": """\
Arguments:
    y: The values that depend on x.
    x: The values that y depends on, row by row beside it.

Returns:
    A number. The median of the slopes between all pairs of points.

Example:
    >>> import nonparam_core as npc
    >>> y = [2.9, 4.4, 5.1, 7.6, 8, 10.9, 11.2, 15.8, 14.1, 25, 21.3, 23.5]
    >>> x = [1, 2, 4, 5, 7, 8, 10, 13, 14, 16, 19, 20]
    >>> npc.theil_slope(y=y, x=x)  # doctest: +ELLIPSIS
    1.06666...
""",
    "tolerance_confidence": """\
Arguments:
    n: The number of values in the sample.
    coverage: The share of the population that must lie inside, such as 0.95 (95%).
    cuts: 1 for the smallest or the largest value as a single limit, 2 for both. Each step inwards counts
        one more: 4 for the second-outermost pair, or for a rectangle.
    lot_size: The number of items in the lot, the sample included. Empty: endless.

Returns:
    A number. The chance that the extreme values of a sample enclose a share of any population.

Example:
    >>> import nonparam_core as npc
    >>> npc.tolerance_confidence(n=35, coverage=0.75, cuts=6)  # doctest: +ELLIPSIS
    0.9023...
""",
    "tolerance_coverage": """\
Arguments:
    n: The number of values in the sample.
    confidence: How sure that must be, such as 0.95 (95%).
    cuts: 1 for the smallest or the largest value as a single limit, 2 for both. Each step inwards counts
        one more: 4 for the second-outermost pair, or for a rectangle.
    lot_size: The number of items in the lot, the sample included. Empty: endless.
    method: Exact, or Murphy's approximation. "exact" or "murphy".

Returns:
    A number. The share of any population that the extreme values of a sample enclose.

Example:
    >>> import nonparam_core as npc
    >>> npc.tolerance_coverage(n=17, confidence=0.9, cuts=6)  # doctest: +ELLIPSIS
    0.5219...
""",
    "tolerance_cuts": """\
Arguments:
    n: The number of values in the sample.
    coverage: The share of the population that must lie inside, such as 0.95 (95%).
    confidence: How sure that must be, such as 0.95 (95%).
    lot_size: The number of items in the lot, the sample included. Empty: endless.

Returns:
    A number. The most blocks that tolerance limits may cut off: the lower rank plus the upper rank.

Example:
    >>> import nonparam_core as npc
    >>> npc.tolerance_cuts(n=35, coverage=0.75, confidence=0.9)
    6
""",
    "tolerance_future": """\
Arguments:
    n: The size of the sample that gives the limits.
    future: The number of new items.
    at_least: How many of the new items must pass the limits.
    cuts: 1 for the smallest or the largest value as a single limit, 2 for both. Each step inwards counts
        one more: 4 for the second-outermost pair, or for a rectangle.

Returns:
    A number. The chance that at least so many of a second sample fall inside limits from the first.

Example:
    >>> import nonparam_core as npc
    >>> npc.tolerance_future(n=6, future=5, at_least=4)  # doctest: +ELLIPSIS
    0.5757...
""",
    "tolerance_joint": """\
Arguments:
    n: The size of the sample that gives the limits.
    future: The number of new items.
    at_least: How many of the new items must pass the limits.
    r: The first property's limit is its r-th smallest value.
    s: The second property's limit is its s-th smallest value.

Returns:
    A number. The chance that at least so many of a second sample pass lower limits on two independent
    properties.

Example:
    >>> import nonparam_core as npc
    >>> npc.tolerance_joint(n=5, future=3, at_least=2, r=1, s=2)  # doctest: +ELLIPSIS
    0.5739...
""",
    "tolerance_k": """\
Arguments:
    n: The number of values in the sample.
    coverage: The share of the population that must lie inside, such as 0.95 (95%).
    confidence: How sure that must be, such as 0.95 (95%).
    sides: A lower and an upper limit, or just one of them. "2", "1", "both", "lower" or "upper".

Returns:
    A number. The exact factor k for normal tolerance limits, mean - k sd and mean + k sd.

Example:
    >>> import nonparam_core as npc
    >>> npc.tolerance_k(n=300, coverage=0.99, confidence=0.95, sides="upper")  # doctest: +ELLIPSIS
    2.5218...
""",
    "tolerance_limits": """\
Arguments:
    x: The measurements.
    coverage: The share of the population that must lie inside, such as 0.95 (95%).
    confidence: How sure that must be, such as 0.95 (95%).
    side: Both limits, or only the lower or the upper one. "both", "lower" or "upper".
    lot_size: The number of items in the lot, the sample included. Empty: endless.
    counts: For a frequency table: how many times each value occurred.
    lower_spec: The least that an item may be.
    upper_spec: The most that an item may be.
    model: For a sample that is too small to do without one. Its fit is checked. "free", "normal" or
        "lognormal".

Returns:
    ToleranceLimits, which prints what it found. It has n, coverage, confidence, cuts, low, high, side,
    rank, lot_size, asked_confidence, shortfall, basis, notes.

Example:
    >>> import nonparam_core as npc
    >>> x = [850, 740, 900, 1070, 930, 850, 950, 980, 980, 880, 1000, 980, 930, 650, 760, 810, 1000, 1000,
    ...     960, 960, 960, 940, 960, 940, 880, 800, 850, 880, 900, 840, 830, 790, 810, 880, 880, 830, 800,
    ...     790, 760, 800, 880, 880, 880, 860, 720, 720, 620, 860, 970, 950, 880, 910, 850, 870, 840, 840,
    ...     850, 840, 840, 840, 890, 810, 810, 820, 800, 770, 760, 740, 750, 760, 910, 920, 890, 860, 880,
    ...     720, 840, 850, 850, 780, 890, 840, 780, 810, 760, 810, 790, 810, 820, 850, 870, 870, 810, 740,
    ...     810, 940, 950, 800, 810, 870]
    >>> npc.tolerance_limits(x=x, coverage=0.95, confidence=0.95)
    ToleranceLimits
    You can be 96.29% sure that at least 95% of all values of x lie between 620 and 1070, the smallest
    and the largest of the 100 measured.
    Warning: 650 (row 14), 620 (row 47) stand far apart from the rest, and a limit rests on that.
    Nothing has been removed: look for a cause.
    Warning: x drifts: it is falling from row to row (Mann-Kendall, p = 0.0002). The answer holds only
    for a stable process, so do not rely on it for the items that come next.
""",
    "tolerance_n": """\
Arguments:
    coverage: The share of the population that must lie inside, such as 0.95 (95%).
    confidence: How sure that must be, such as 0.95 (95%).
    cuts: 1 for the smallest or the largest value as a single limit, 2 for both. Each step inwards counts
        one more: 4 for the second-outermost pair, or for a rectangle.
    lot_size: The number of items in the lot, the sample included. Empty: endless.
    method: Exact, or Scheffé and Tukey's approximation, which can be one too high. "exact" or
        "scheffe-tukey".

Returns:
    A number. The smallest sample whose extreme values enclose a share of any population.

Example:
    >>> import nonparam_core as npc
    >>> npc.tolerance_n(coverage=0.95, confidence=0.95)
    93
""",
    "tolerance_region": """\
Arguments:
    table: One column per property, one row per item.
    coverage: The share of the population that must lie inside, such as 0.95 (95%).
    confidence: How sure that must be, such as 0.95 (95%).
    shape: A box, for any number of columns; strips or a polygon, which follow two related columns more
        closely. Choose before seeing the data. "box", "strips" or "polygon".
    diagonal: For the polygon: how many units of the second column match one of the first. Choose before
        seeing the data.

Returns:
    ToleranceRegion, which prints what it found. It has n, coverage, confidence, cuts, shape, diagonal,
    basis, notes.

Example:
    >>> import nonparam_core as npc
    >>> table = {"Eruption": [3.6, 1.8, 3.333, 2.283, 4.533, 2.883, 4.7, 3.6, 1.95, 4.35, 1.833, 3.917, 4.2,
    ...     1.75, 4.7, 2.167, 1.75, 4.8, 1.6, 4.25, 1.8, 1.75, 3.45, 3.067, 4.533, 3.6, 1.967, 4.083, 3.85,
    ...     4.433, 4.3, 4.467, 3.367, 4.033, 3.833, 2.017, 1.867, 4.833, 1.833, 4.783, 4.35, 1.883, 4.567,
    ...     1.75, 4.533, 3.317, 3.833, 2.1, 4.633, 2, 4.8, 4.716, 1.833, 4.833, 1.733, 4.883, 3.717, 1.667,
    ...     4.567, 4.317, 2.233, 4.5, 1.75, 4.8, 1.817, 4.4, 4.167, 4.7, 2.067, 4.7, 4.033, 1.967, 4.5, 4,
    ...     1.983, 5.067, 2.017, 4.567, 3.883, 3.6, 4.133, 4.333, 4.1, 2.633, 4.067, 4.933, 3.95, 4.517,
    ...     2.167, 4, 2.2, 4.333, 1.867, 4.817, 1.833, 4.3, 4.667, 3.75, 1.867, 4.9, 2.483, 4.367, 2.1, 4.5,
    ...     4.05, 1.867, 4.7, 1.783, 4.85, 3.683, 4.733, 2.3, 4.9, 4.417, 1.7, 4.633, 2.317, 4.6, 1.817,
    ...     4.417, 2.617, 4.067, 4.25, 1.967, 4.6, 3.767, 1.917, 4.5, 2.267, 4.65, 1.867, 4.167, 2.8, 4.333,
    ...     1.833, 4.383, 1.883, 4.933, 2.033, 3.733, 4.233, 2.233, 4.533, 4.817, 4.333, 1.983, 4.633,
    ...     2.017, 5.1, 1.8, 5.033, 4, 2.4, 4.6, 3.567, 4, 4.5, 4.083, 1.8, 3.967, 2.2, 4.15, 2, 3.833, 3.5,
    ...     4.583, 2.367, 5, 1.933, 4.617, 1.917, 2.083, 4.583, 3.333, 4.167, 4.333, 4.5, 2.417, 4, 4.167,
    ...     1.883, 4.583, 4.25, 3.767, 2.033, 4.433, 4.083, 1.833, 4.417, 2.183, 4.8, 1.833, 4.8, 4.1,
    ...     3.966, 4.233, 3.5, 4.366, 2.25, 4.667, 2.1, 4.35, 4.133, 1.867, 4.6, 1.783, 4.367, 3.85, 1.933,
    ...     4.5, 2.383, 4.7, 1.867, 3.833, 3.417, 4.233, 2.4, 4.8, 2, 4.15, 1.867, 4.267, 1.75, 4.483, 4,
    ...     4.117, 4.083, 4.267, 3.917, 4.55, 4.083, 2.417, 4.183, 2.217, 4.45, 1.883, 1.85, 4.283, 3.95,
    ...     2.333, 4.15, 2.35, 4.933, 2.9, 4.583, 3.833, 2.083, 4.367, 2.133, 4.35, 2.2, 4.45, 3.567, 4.5,
    ...     4.15, 3.817, 3.917, 4.45, 2, 4.283, 4.767, 4.533, 1.85, 4.25, 1.983, 2.25, 4.75, 4.117, 2.15,
    ...     4.417, 1.817, 4.467], "Wait": [79, 54, 74, 62, 85, 55, 88, 85, 51, 85, 54, 84, 78, 47, 83, 52,
    ...     62, 84, 52, 79, 51, 47, 78, 69, 74, 83, 55, 76, 78, 79, 73, 77, 66, 80, 74, 52, 48, 80, 59, 90,
    ...     80, 58, 84, 58, 73, 83, 64, 53, 82, 59, 75, 90, 54, 80, 54, 83, 71, 64, 77, 81, 59, 84, 48, 82,
    ...     60, 92, 78, 78, 65, 73, 82, 56, 79, 71, 62, 76, 60, 78, 76, 83, 75, 82, 70, 65, 73, 88, 76, 80,
    ...     48, 86, 60, 90, 50, 78, 63, 72, 84, 75, 51, 82, 62, 88, 49, 83, 81, 47, 84, 52, 86, 81, 75, 59,
    ...     89, 79, 59, 81, 50, 85, 59, 87, 53, 69, 77, 56, 88, 81, 45, 82, 55, 90, 45, 83, 56, 89, 46, 82,
    ...     51, 86, 53, 79, 81, 60, 82, 77, 76, 59, 80, 49, 96, 53, 77, 77, 65, 81, 71, 70, 81, 93, 53, 89,
    ...     45, 86, 58, 78, 66, 76, 63, 88, 52, 93, 49, 57, 77, 68, 81, 81, 73, 50, 85, 74, 55, 77, 83, 83,
    ...     51, 78, 84, 46, 83, 55, 81, 57, 76, 84, 77, 81, 87, 77, 51, 78, 60, 82, 91, 53, 78, 46, 77, 84,
    ...     49, 83, 71, 80, 49, 75, 64, 76, 53, 94, 55, 76, 50, 82, 54, 75, 78, 79, 78, 78, 70, 79, 70, 54,
    ...     86, 50, 90, 54, 54, 77, 79, 64, 75, 47, 86, 63, 85, 82, 57, 82, 67, 74, 54, 83, 73, 73, 88, 80,
    ...     71, 83, 56, 79, 78, 84, 58, 83, 43, 60, 75, 81, 46, 90, 46, 74]}
    >>> npc.tolerance_region(table=table, coverage=0.9, confidence=0.95)
    ToleranceRegion
    You can be 98% sure that at least 90% of all items have Eruption between 1.75 and 4.933 and Wait
    between 45 and 92.
""",
    "trend_class": """\
Arguments:
    y: The series.
    time: The date or year of each value; the row's position if left out.

Returns:
    str. The trend in a word or two, such as Increasing, Probably decreasing, Stable or Not detected.

Example:
    >>> import nonparam_core as npc
    >>> y = [4.1, 3.6, 4.4, 3.9, 4.8, 2.7, 3.1, 2.4, 3.7, 2.9]
    >>> time = [2011, 2012, 2013, 2014, 2015, 2016, 2017, 2018, 2019, 2020]
    >>> npc.trend_class(y=y, time=time)
    'Probably decreasing'
""",
    "well_verdicts": """\
Arguments:
    x: The results of one substance, in all wells.
    wells: The well of each result.
    background: The wells that no release can reach.
    time: With dates, each well's latest calendar year is judged; without, all.
    plan: What must follow a value beyond the limit before the well fails. "1-of-1", "1-of-2", "1-of-3",
        "1-of-4", "modified-california", "median-1-of-1" or "median-1-of-2".
    rounds: Not counting resamples. Empty: as many as the table shows.
    substances: They share the site's risk. Empty: the number that is analysed.
    risk: The accepted chance of any false alarm in a year.
    side: High ones for a pollutant, low ones for oxygen. "upper" or "lower".
    comparisons: Wells times rounds, if the table lacks some of the wells.
    until: In place of background wells: a date, such as 2020-12-31. Each well's values up to it are its own
        background.
    model: A model gives a usable limit from few values, but only if it fits. "free", "normal" or
        "lognormal".
    rank: 1 fixes the limit at the highest background value. Empty: as the risk allows.

Returns:
    Background, which prints what it found. It has until, model, risk, accepted_risk, plan, side,
    comparisons, rounds, rounds_were_counted, absent, unjudged, basis, behind, drift, judged, k, limit,
    needed, notes, rank, undecidable, unseen_before, verdicts, wells_alike_pvalue.

Example:
    >>> import nonparam_core as npc
    >>> x = [4.2, 6.4, 5.7, 5.6, 8, "<4", "<4", "<4", 4, 6.3, 4.2, 5.1, "<4", 4.5, "<4", 8.5, 6, 6.1, 4.1,
    ...     5.4, 5.5, "<4", "<4", 4, "<4", "<4", "<4", "<4", 5.7, "<4", 5.8, "<4", "<4", "<4", "<4", "<4",
    ...     9.4, 4.4, 4.9, 5.1, 14.2, 16.8, 4.9, "<4"]
    >>> wells = ["BG-1", "BG-1", "BG-1", "BG-1", "BG-1", "BG-1", "BG-1", "BG-1", "BG-1", "BG-1", "BG-1",
    ...     "BG-1", "BG-2", "BG-2", "BG-2", "BG-2", "BG-2", "BG-2", "BG-2", "BG-2", "BG-2", "BG-2", "BG-2",
    ...     "BG-2", "BG-3", "BG-3", "BG-3", "BG-3", "BG-3", "BG-3", "BG-3", "BG-3", "BG-3", "BG-3", "BG-3",
    ...     "BG-3", "MW-1", "MW-1", "MW-1", "MW-2", "MW-2", "MW-2", "MW-3", "MW-3"]
    >>> background = ["BG-1", "BG-2", "BG-3"]
    >>> time = ["2021-02-15", "2021-05-15", "2021-08-15", "2021-11-15", "2022-02-15", "2022-05-15",
    ...     "2022-08-15", "2022-11-15", "2023-02-15", "2023-05-15", "2023-08-15", "2023-11-15",
    ...     "2021-02-15", "2021-05-15", "2021-08-15", "2021-11-15", "2022-02-15", "2022-05-15",
    ...     "2022-08-15", "2022-11-15", "2023-02-15", "2023-05-15", "2023-08-15", "2023-11-15",
    ...     "2021-02-15", "2021-05-15", "2021-08-15", "2021-11-15", "2022-02-15", "2022-05-15",
    ...     "2022-08-15", "2022-11-15", "2023-02-15", "2023-05-15", "2023-08-15", "2023-11-15",
    ...     "2024-02-15", "2024-03-14", "2024-08-15", "2024-02-15", "2024-08-15", "2024-09-12",
    ...     "2024-02-15", "2024-08-15"]
    >>> npc.well_verdicts(x=x, wells=wells, background=background, time=time, plan="1-of-2")
    Background
    x: MW-2 exceeds the limit; the other 2 pass. The limit is 6.3, the 4th largest of 36 background
    values. Under the 1-of-2 plan, the chance of any false alarm in 6 comparisons is at most 8%.
""",
    "wilcoxon": """\
Arguments:
    x: The first sample.
    y: The second sample, independent of the first.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: The automatic choice is exact whenever that takes about a second. "auto", "exact", "asymptotic",
        "uncorrected" or "monte-carlo".
    confidence: The confidence of the interval.

Returns:
    WilcoxonResult, which prints what it found. It has statistic, alternative, confidence, by_risk_sets,
    estimate, interval, m, method, n, notes, placements, pvalue, pvalue_range, r, shares, smallest_pvalue,
    student, superiority, superiority_interval, z.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> y = [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]
    >>> npc.wilcoxon(x=x, y=y)
    WilcoxonResult(statistic=8, pvalue=0.040293, method='exact', alternative='two-sided')
    x tends to be lower than y (exact p = 0.0403). The typical difference, x minus y, is -1.17 (95.7%
    interval -4.75 to -0.01).
""",
    "wilcoxon_crit": """\
Arguments:
    m: The number of values in x.
    n: The number of values in y.
    alpha: The accepted risk of a false alarm.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".
    method: Exact, the normal curve, or Kemperman's for a small against a large sample. "exact", "normal",
        "kemperman" or "uncorrected".

Returns:
    A number. The largest U that is significant in the lower tail.

Example:
    >>> import nonparam_core as npc
    >>> npc.wilcoxon_crit(m=8, n=6)
    8
""",
    "wilcoxon_dist": """\
Arguments:
    u: The number of pairs with x > y.
    m: The number of values in x.
    n: The number of values in y.
    cumulative: TRUE for P(U <= u), FALSE for P(U = u).
    method: Exact, the normal curve, or Kemperman's for a small against a large sample. "exact", "normal",
        "kemperman" or "uncorrected".

Returns:
    A number. The chance of U when the groups do not differ.

Example:
    >>> import nonparam_core as npc
    >>> npc.wilcoxon_dist(u=34, m=26, n=5)  # doctest: +ELLIPSIS
    0.05136...
""",
    "wilcoxon_n": """\
Arguments:
    shift: How far x lies above y: in standard deviations, or in widths if uniform.
    power: The wanted chance to show the shift.
    distribution: The shape of both groups. "normal" or "uniform".
    alpha: The accepted risk of a false alarm.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".

Returns:
    A number. The size per group that the rank-sum test needs to show a shift.

Example:
    >>> import nonparam_core as npc
    >>> npc.wilcoxon_n(shift=1)
    18
""",
    "wilcoxon_power": """\
Arguments:
    m: The number of values in x.
    n: The number of values in y.
    shift: How far x lies above y: in standard deviations, or in widths if uniform.
    distribution: The shape of both groups. "normal" or "uniform".
    alpha: The accepted risk of a false alarm.
    alternative: Greater (higher): the first sample tends to be larger, or the relation rises. Choose
        beforehand. "two-sided", "less" or "greater".

Returns:
    A number. The chance that the rank-sum test shows a given shift.

Example:
    >>> import nonparam_core as npc
    >>> npc.wilcoxon_power(m=4, n=5, shift=0.3, distribution="uniform")  # doctest: +ELLIPSIS
    0.1513...
""",
    "wilcoxon_u": """\
Arguments:
    x: The first sample.
    y: The second sample, independent of the first.

Returns:
    A number. The pairs with x > y, plus half the tied pairs.

Example:
    >>> import nonparam_core as npc
    >>> x = [1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28]
    >>> y = [3.02, 3.42, 6.43, 2.93, 2.23, 7.85]
    >>> npc.wilcoxon_u(x=x, y=y)
    8.0
""",
}
