"""Order statistics, and the models for tails."""
