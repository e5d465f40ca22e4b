"""Invented example data for comparing methods, and for answers such as yes and no."""

from nonparam_core.catalog.model import Dataset

# fmt: off
ANALYSERS = Dataset(
    "Two glucose analysers",
    "44 samples, each measured in mmol/L on the old analyser and on the new one. Can the new one replace the old?",
    "Invented",
    {
        "Old": (
            4, 7.8, 13.4, 14.8, 3, 3, 14.6, 4.8, 9.8, 9.5, 7.3, 7.2, 14, 4.5, 17.1, 3.3, 15.6, 5.5, 4, 8.1, 5.1,
            3.3, 19, 18.6, 9.7, 4.5, 3, 13.8, 14.7, 9.4, 11.2, 4.9, 5.1, 7.9, 8.7, 5, 7.5, 7, 16, 4.2, 4.5, 16.1, 8,
            6.1,
        ),
        "New": (
            4.2, 8.1, 14.2, 14.2, 3, 3.2, 14.4, 5.1, 9.9, 10.5, 7.4, 7.8, 14.4, 4.4, 18.6, 3.4, 16.6, 5.5, 4.1, 8.1,
            5.7, 3.3, 20.9, 20.2, 10.1, 4.6, 3.2, 13.7, 16.1, 10.1, 11.5, 5, 5.2, 8.3, 8.9, 5.1, 7.8, 7.1, 17.5,
            4.4, 4.6, 17.5, 8.5, 6.1,
        ),
    },
)
# fmt: on

SEALS = Dataset(
    "Leaking seals",
    "Seals of two makes went through a pressure test. Does one make leak more often?",
    "Invented",
    {"Make": ("Standard", "Reinforced"), "Leaked": (9, 2), "Held": (11, 18)},
)

_RESULTS = {"+": "positive", "-": "negative"}
SWABS = Dataset(
    "Three tests on the same swabs",
    "Each of 20 swabs was tested by PCR, by culture and by a rapid test. Do they find equally many positives?",
    "Invented",
    {
        "PCR": tuple(map(_RESULTS.__getitem__, "++-+++-++++-+++-++-+")),
        "Culture": tuple(map(_RESULTS.__getitem__, "+--+-+--+-+--+--+-+-")),
        "Rapid test": tuple(map(_RESULTS.__getitem__, "+--+----+++------+--")),
    },
)
