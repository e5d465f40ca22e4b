"""Kendall's and Spearman's statistics."""
