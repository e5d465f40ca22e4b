"""How often a level is passed."""
