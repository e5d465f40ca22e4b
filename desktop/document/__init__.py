"""The work in hand, as plain data that the widgets draw. No Qt."""
