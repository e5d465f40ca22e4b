"""Two independent samples."""
