"""Sums of ranks and of signs."""
