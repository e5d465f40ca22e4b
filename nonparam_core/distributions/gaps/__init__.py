"""The largest gap between two distributions."""
