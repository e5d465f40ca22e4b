"""Results in the user's own workbook: what is written there, decided once for Excel and Calc. No Qt."""
