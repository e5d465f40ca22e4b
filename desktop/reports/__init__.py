"""Writing and reopening a report. No Qt."""
