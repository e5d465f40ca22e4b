"""Finding the table in a file, and saving files safely. No Qt."""
