"""What the cells of a column are, where only the whole column can tell: numbers, dates, durations and codes."""
