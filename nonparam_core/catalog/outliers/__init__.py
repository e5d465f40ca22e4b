"""Outliers, which are reported and never removed."""
