"""Charts to read an answer from. What is imported here needs no matplotlib."""

from desktop.charts.nomograms.model import NomogramQuestion
from desktop.charts.nomograms.readings import NOMOGRAMS, Readout, answer, table_of

__all__ = ["NOMOGRAMS", "NomogramQuestion", "Readout", "answer", "table_of"]
