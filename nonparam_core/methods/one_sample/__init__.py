"""One sample, or pairs."""
