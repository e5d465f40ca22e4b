"""Counts, and answers such as yes and no."""
