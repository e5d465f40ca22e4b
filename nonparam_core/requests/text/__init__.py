"""A request as text: the flags of the command line, which a cell takes too."""

PARTS = ("table", "grid", "sentence", "warnings", "ledger", "latest", "numbers")
"""Of an answer in a cell."""
