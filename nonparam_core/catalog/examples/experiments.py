"""Invented example data for designed experiments, raters and questionnaires."""

from nonparam_core.catalog.model import Dataset

# fmt: off
KNOCKOUTS = Dataset(
    "Two genotypes, at rest and after exercise",
    "An enzyme was measured in 28 mice, 7 for each combination. Does exercise raise it in both genotypes alike?",
    "Invented",
    {
        "Enzyme": (
            3.1, 4.4, 2.7, 3.8, 5.0, 3.5, 4.1, 6.9, 5.4, 7.7, 4.8, 6.2, 8.1, 6.5,
            3.9, 2.5, 4.6, 3.3, 2.9, 4.9, 3.6, 4.2, 3.0, 5.2, 3.7, 4.5, 2.6, 5.6,
        ),
        "Genotype": ("Wild type",) * 14 + ("Knockout",) * 14,
        "Activity": (("Rest",) * 7 + ("Exercise",) * 7) * 2,
    },
)

LITTERS = Dataset(
    "A supplement, tried in three litters",
    "In each litter some pups got a supplement. The litters differ much more than the pups within them.",
    "Invented",
    {
        "Gain": (
            21.4, 23.0, 19.8, 18.9, 20.3, 17.5, 31.2, 28.7, 33.5, 27.9, 29.4, 26.1, 30.0, 14.6, 13.1, 12.2, 13.8, 11.0,
        ),
        "Feed": tuple({"s": "Supplement", "p": "Plain"}[sign] for sign in "sssppp" + "ssspppp" + "ssppp"),
        "Litter": ("First",) * 6 + ("Second",) * 7 + ("Third",) * 5,
    },
)

CLINICS = Dataset(
    "A new dressing in two clinics",
    "Did the wound heal within a month? The clinics see very different patients, so each is compared with itself.",
    "Invented",
    {
        "Healed": tuple({"y": "yes", "n": "no"}[sign] for sign in "yyyyyyyyynyyyyynnnnyyyyynnnyynnnnnnnnn"),
        "Dressing": ("New",) * 10 + ("Usual",) * 9 + ("New",) * 8 + ("Usual",) * 11,
        "Clinic": ("North",) * 19 + ("South",) * 19,
    },
)

TUMOURS = Dataset(
    "Survival of treated mice",
    "16 mice with a tumour were followed for up to 60 days. Do the treated ones live longer?",
    "Invented",
    {
        "Days": (11, 14, 17, 17, 22, 26, 31, 44, 19, 28, 35, 39, 47, 55, 60, 60),
        "Status": tuple({"d": "died", "a": "alive"}[sign] for sign in "dddddadd" + "ddadddaa"),
        "Group": ("Control",) * 8 + ("Treated",) * 8,
    },
)

SLIDES = Dataset(
    "Two pathologists grade the same slides",
    "Each graded 32 slides from 1 to 3, without knowing the other's grades. How well do they agree?",
    "Invented",
    {
        "First reader": tuple(map(int, "11111111111222222222222333333333")),
        "Second reader": tuple(map(int, "11111111222112222222233223333333")),
    },
)

MARKER = Dataset(
    "A blood marker for a disease",
    "A marker was measured in 12 patients and 15 healthy people. How well does it tell them apart?",
    "Invented",
    {
        "Marker": (
            6.8, 4.1, 9.3, 5.5, 12.0, 3.2, 7.4, 5.0, 8.1, 4.6, 10.7, 6.1,
            2.1, 3.6, 4.1, 1.8, 5.2, 2.9, 3.3, 2.4, 6.4, 3.0, 1.5, 4.4, 2.7, 3.9, 2.2,
        ),
        "Diagnosis": ("diseased",) * 12 + ("healthy",) * 15,
    },
)

SOILS = Dataset(
    "Four properties of nine soils",
    "Clay, organic matter, moisture and pH were measured in each soil. Which go together?",
    "Invented",
    {
        "Clay": (12, 18, 25, 9, 31, 22, 15, 36, 28),
        "Organic matter": (2.1, 2.6, 3.9, 1.4, 3.5, 3.1, 2.8, 4.8, 4.2),
        "Moisture": (14, 16, 24, 11, 30, 27, 19, 33, 26),
        "pH": (6.8, 5.9, 7.1, 6.2, 6.5, 7.4, 5.6, 6.0, 6.9),
    },
)

_ANSWERS = dict(zip("12345", ("Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"), strict=True))
COURSE = Dataset(
    "Opinions of a course",
    "16 students, from the day class and the evening class, answered three statements about their course.",
    "Invented",
    {
        "It was useful": tuple(map(_ANSWERS.__getitem__, "4554435445345443")),
        "It was easy": tuple(map(_ANSWERS.__getitem__, "4354345421223121")),
        "It was too long": tuple(map(_ANSWERS.__getitem__, "2132242332423153")),
        "Class": ("Day",) * 8 + ("Evening",) * 8,
    },
)
# fmt: on
