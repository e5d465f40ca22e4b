"""Designed experiments: two factors, strata, and the time to an event."""
