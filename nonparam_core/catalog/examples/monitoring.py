"""Invented example data for background wells, reference limits and floods."""

from nonparam_core.catalog.model import Dataset

_QUARTERS = tuple(f"{year}-{month:02}-15" for year in (2021, 2022, 2023) for month in (2, 5, 8, 11))

# fmt: off
LANDFILL = Dataset(
    "Landfill wells",
    "Three years of quarterly results from three background wells, and two rounds in 2024 from three wells "
    "downstream, with a resample of all substances where one was called for. Is any well beyond the background?",
    "Invented",
    {
        "Well": (*["BG-1"] * 12, *["BG-2"] * 12, *["BG-3"] * 12, *["MW-1"] * 3, *["MW-2"] * 3, *["MW-3"] * 2),
        "Date": (
            *_QUARTERS * 3,
            "2024-02-15", "2024-03-14", "2024-08-15",
            "2024-02-15", "2024-08-15", "2024-09-12",
            "2024-02-15", "2024-08-15",
        ),
        "Arsenic": (
            4.2, 6.4, 5.7, 5.6, 8, "<4", "<4", "<4", 4, 6.3, 4.2, 5.1,
            "<4", 4.5, "<4", 8.5, 6, 6.1, 4.1, 5.4, 5.5, "<4", "<4", 4,
            "<4", "<4", "<4", "<4", 5.7, "<4", 5.8, "<4", "<4", "<4", "<4", "<4",
            9.4, 4.4, 4.9, 5.1, 14.2, 16.8, 4.9, "<4",
        ),
        "Chloride": (
            45, 37, 42, 42, 35, 27, 36, 42, 35, 41, 45, 34,
            47, 39, 46, 32, 46, 57, 51, 38, 42, 47, 29, 32,
            41, 41, 29, 27, 36, 37, 38, 43, 47, 40, 42, 31,
            71, 41, 39, 47, 88, 93, 42, 44,
        ),
        "Benzene": (*["<1"] * 43, 1.6),
        "Background wells": ("BG-1", "BG-2", "BG-3"),
    },
)
OUTFALL = Dataset(
    "Zinc at an outfall",
    "Three years of quarterly samples from an outfall, whose permit allows 50 µg/L of zinc. Does it comply?",
    "Invented",
    {"Date": _QUARTERS, "Zinc (µg/L)": (31, 24, "<10", 38, 62, 27, 19, "<10", 44, 35, 41, 57)},
)
HEALTHY_ADULTS = Dataset(
    "Enzyme in healthy adults",
    "The activity of a liver enzyme, in U/L, in 160 healthy adults. Which results should a laboratory flag?",
    "Invented",
    {
        "Enzyme": (
            23, 10.4, 17.4, 47.1, 28.3, 29.3, 35, 28.4, 19.4, 12, 26.1, 14.4, 21.5, 42.9, 27, 22.5, 22.6, 29, 31.2,
            13.3, 23.6, 42.2, 29.3, 16.4, 17, 10, 16.3, 40.5, 21.4, 15.9, 17.7, 21.1, 21.1, 19.2, 16.4, 28, 39.5,
            17.7, 17.9, 34.6, 12.6, 17.6, 19.1, 23.4, 19.8, 15.7, 24.8, 14, 11.3, 10.2, 29.2, 11.4, 26.1, 28.4, 29.9,
            20.6, 17.9, 22.7, 17.6, 13.5, 35.4, 15.7, 43.5, 26.8, 18.5, 26, 35.1, 13, 15.5, 14.8, 23.4, 25.7, 22.2,
            16.7, 18, 34.5, 33.6, 23.1, 13.4, 27.9, 24.5, 24.2, 42.5, 30, 15.2, 15.2, 37.2, 23.8, 30.8, 21.1, 15.3,
            24.9, 40.7, 25.6, 14.7, 20, 18.7, 24.2, 33.4, 48, 24.8, 19.4, 23.5, 22.9, 19.4, 23, 22.8, 14.6, 28.1,
            19.9, 15.7, 27.5, 19, 44.2, 27.3, 23.5, 17.1, 19.5, 31.4, 17.5, 30.3, 10.2, 24.5, 30.9, 25.8, 22.6, 33.2,
            16.4, 15.6, 23.6, 35.7, 26.7, 21, 25.4, 26.8, 14.1, 7.8, 15.3, 12.8, 18.2, 14.3, 16.3, 26.7, 23.5, 22.5,
            42.6, 19.1, 19.7, 36.8, 14.9, 12.2, 37.4, 25.9, 28.6, 29.1, 32.2, 19.1, 22.2, 15, 24.1,
        ),
    },
)
RIVER_PEAKS = Dataset(
    "Yearly floods",
    "The highest flow of a river in each of 60 years, in cubic metres a second. How high is the 100-year flood?",
    "Invented",
    {
        "Year": tuple(range(1964, 2024)),
        "Peak flow": (
            544, 319, 266, 375, 327, 416, 263, 337, 561, 372, 584, 435, 246, 391, 261, 221, 377, 171, 212, 316, 260,
            398, 287, 277, 360, 352, 492, 474, 594, 238, 214, 435, 318, 212, 354, 298, 270, 398, 427, 282, 399, 273,
            528, 318, 338, 256, 335, 287, 452, 246, 355, 319, 561, 394, 364, 250, 235, 377, 572, 226,
        ),
    },
)
# fmt: on
