"""From a grid of cells to tables: where they stand, what heads them and what their cells mean."""
