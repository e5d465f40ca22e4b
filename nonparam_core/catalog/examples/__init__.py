"""Example data that ship with the product."""
