"""Sums over strata, and sums of scores that are no whole numbers."""
