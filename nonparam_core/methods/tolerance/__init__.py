"""Limits that enclose a share of a population."""
