"""The files that follow from the catalog."""
