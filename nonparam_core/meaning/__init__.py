"""The only place that guesses what a column means."""
