"""Critical values, power and sample size."""
