"""Declarations: counts, and answers such as yes and no."""
