"""Columns, rows and samples."""
