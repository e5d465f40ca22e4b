"""The sheets of a report."""
