"""Example data for the rank methods: the papers' own where they print any."""

from nonparam_core.catalog.model import Dataset

COURSE = "Mathematisch Centrum (1952), Cursus Parametervrije Methoden"

FIRE_ALARMS = Dataset(
    "False fire alarms",
    "Malicious fire alarms in Amsterdam, month by month, in two years. Do the same months stand out in both? "
    "The course warns that this question was put after seeing the data.",
    f"{COURSE}, chapter I",
    {
        "Alarms 1948": (1, 5, 1, 3, 6, 4, 5, 8, 12, 2, 3, 2),
        "Alarms 1949": (1, 4, 1, 2, 1, 3, 4, 4, 5, 1, 3, 4),
    },
)
PIGEONS = Dataset(
    "Pigeons on three diets",
    "Body fat, in percent, of pigeons on three diets. One bird on the first diet is far fatter than the rest, "
    "which blinds Student's t but hardly moves a rank test.",
    f"{COURSE}, chapter III",
    {
        "Diet I": (1.42, 2.22, 1.68, 1.68, 2.6, 2.54, 7.8, 2.28),
        "Diet II": (3.36, 3.77, 4.47, 3.89, 1.63, 4.75),
        "Diet III": (3.02, 3.42, 6.43, 2.93, 2.23, 7.85),
    },
)
RABBITS = Dataset(
    "Rabbits' blood through the day",
    "Red blood cells of three rabbits, each counted at two places in its chamber, at four hours of the day. "
    "The rabbits differ a lot, so each row is ranked by itself. Is there a daily rhythm?",
    f"{COURSE}, chapter II",
    {
        "02:00 h": (321, 295, 265, 316.5, 294.5, 258),
        "08:00 h": (297.6, 278, 234.6, 301.3, 272, 236.3),
        "14:00 h": (272.6, 276.3, 247.3, 269, 274, 237.3),
        "20:00 h": (298, 289.6, 257.6, 299.6, 290.6, 258),
    },
)
DIVIDENDS = Dataset(
    "Late replies to a survey",
    "Fifteen firms were asked what dividend, in percent, they expected. If those with high dividends are slow to "
    "answer, closing the survey early biases it. Does the dividend rise with the order of the replies?",
    f"{COURSE}, chapter I, after Kendall (1948)",
    {
        "Reply": tuple(range(1, 16)),
        "Dividend": (7.5, 6.5, 6, 8, 12.5, 4, 4.5, 7, 8.5, 5.5, 9, 10, 5, 10.5, 9.5),
    },
)

INVENTED = "Invented to show the method"

CALIBRATION = Dataset(
    "A calibration line",
    "An instrument's signal at twelve known concentrations. One reading is too high, which Theil's line ignores.",
    INVENTED,
    {
        "Concentration": (1, 2, 4, 5, 7, 8, 10, 13, 14, 16, 19, 20),
        "Signal": (2.9, 4.4, 5.1, 7.6, 8, 10.9, 11.2, 15.8, 14.1, 25, 21.3, 23.5),
    },
)
DOSES = Dataset(
    "Three doses",
    "The response of three plants to each of three doses. Using the order of the doses finds an effect "
    "that a test for any difference misses.",
    INVENTED,
    {"Low dose": (1.2, 3.4, 2.2), "Middle dose": (2.9, 5.1, 4.0), "High dose": (6.3, 3.8, 7.7)},
)
FILTERS = Dataset(
    "Before and after a filter",
    "The turbidity of ten water samples, each measured before and after a new filter.",
    INVENTED,
    {
        "Before": (4.2, 6.1, 3.8, 9.5, 5.0, 7.3, 2.9, 5.6, 12.4, 4.7),
        "After": (3.5, 4.9, 4.0, 6.2, 4.3, 5.1, 2.8, 4.6, 7.9, 5.0),
    },
)
TWO_RIVERS = Dataset(
    "Rain and flow in two rivers",
    "Rainfall and peak flow for eight storms in each of two catchments. Does flow follow rain more closely in one?",
    INVENTED,
    {
        "Rain, town": (12, 18, 25, 31, 36, 44, 52, 60),
        "Flow, town": (3.1, 4.4, 6.9, 6.5, 9.2, 11.8, 13.0, 16.4),
        "Rain, forest": (10, 17, 23, 30, 38, 41, 55, 63),
        "Flow, forest": (2.4, 1.6, 3.3, 2.0, 2.9, 1.8, 4.1, 2.7),
    },
)
