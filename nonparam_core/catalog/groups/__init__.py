"""Several groups, or several treatments within blocks."""
