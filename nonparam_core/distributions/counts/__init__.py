"""Null distributions of tables of counts."""
