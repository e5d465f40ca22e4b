"""Invented records for the trend tests."""

from nonparam_core.catalog.model import Dataset

_INVENTED = "Invented for Nonparam"

THREE_LAKES = Dataset(
    "Chloride in three lakes",
    "Six yearly samples from each of three lakes beside a salted road.",
    _INVENTED,
    {
        "Lake": [name for name in ("North", "Middle", "South") for _ in range(6)],
        "Year": [2018, 2019, 2020, 2021, 2022, 2023] * 3,
        "Chloride (mg/L)": [21, 24, 23, 27, 29, 28, 48, 47, 52, 55, 54, 60, 12, 15, 14, 16, 19, 18],
    },
)
WEIR = Dataset(
    "Flow before and after a weir",
    "The lowest flow of each year in a river where a weir was built.",
    _INVENTED,
    {"Year": list(range(2011, 2021)), "Low flow (m3/s)": [4.1, 3.6, 4.4, 3.9, 4.8, 2.7, 3.1, 2.4, 3.7, 2.9]},
)
ARSENIC = Dataset(
    "Arsenic in a well",
    "Twelve samples, analysed by two laboratories with different detection limits.",
    _INVENTED,
    {"Arsenic (ug/L)": ["<2", 3.1, 2.4, "<2", 7.5, "<5", 5.8, 12, "<5", 4.2, 6.6, 9.3]},
)
