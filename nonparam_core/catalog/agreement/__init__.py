"""Declarations: whether two methods of measurement agree."""
