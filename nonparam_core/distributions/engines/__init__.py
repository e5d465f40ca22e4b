"""Ways of counting and approximating that several statistics share."""
