"""What is asked of a table, and its outcome: the one way in for every face."""
