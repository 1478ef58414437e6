"""The model's fourteen stages and their constants (Table 2)."""

import numpy as np
import pandas as pd

_ = np.nan  # not defined, or declared in `Parameters`

# a1–a3 set the moulting mass, a5–a7 growth and a10 the time without feeding. k is mortality (d⁻¹),
# speed the fastest swimming (m h⁻¹) and depth the target (m), by day for those that migrate.
# fmt: off
TABLE = pd.DataFrame.from_dict(orient="index", columns=[
            "a1",  "a2",  "a3", "a5",  "a6",  "a7", "a10", "k", "speed", "depth"], data={
    "egg":  (0.23,  0,     0,    _,     _,     _,    595,  _,     0.3,   _),
    "N1–2": (0.23,  0,     0,    _,     _,     _,    969,  _,     1.0,   5),
    "N3":   (0.5,   0,     0,    0.015, 0.025, 0.04, _,    0.25,  1.1,   5),
    "N4":   (0.76,  0,     0,    0.015, 0.025, 0.04, _,    0.15,  1.6,   5),
    "N5":   (1.14,  0,     0,    0.015, 0.025, 0.04, _,    0.10,  2.2,   5),
    "N6":   (1.8,   0,     0,    0.015, 0.025, 0.04, _,    0.08,  2.7,   5),
    "C1":   (3.4,  -0.06,  0,    0.07,  _,     0.03, _,    0.05,  3.2,   5),
    "C2":   (9.4,  -0.28,  0,    0.065, 0.028, 0.03, _,    0.04,  4.7,   5),
    "C3":   (28.9, -1.09,  0,    0.05,  0.027, 0.03, _,    0.03,  6.1,   5),
    "C4":   (94,   -4.71,  0.25, 0.055, 0.015, 0.02, _,    0.03,  7.6, 100),
    "C5":   (332,  -18.8,  0.5,  0.025, 0.01,  0.02, _,    0.02,  9.4, 100),
    "C5d":  (_,     _,     _,    _,     _,     _,    _,    _,     9.4, 200),
    "C6f":  (262,  -6.26,  0.5,  _,     _,     _,    _,    _,    10.8, 100),
    "C6m":  (_,     _,     _,    _,     _,     _,    _,    0.04, 10.8, 100),
})
# fmt: on

#: Cells that are our inference, since the table that we have is scrambled.
INFERRED = (("C1", "a6"), *((stage, "speed") for stage in ("N4", "N5", "N6", "C1")))

NAMES = tuple(TABLE.index)
EGG, N12, N3, N4, N5, N6, C1, C2, C3, C4, C5, DORMANT, FEMALE, MALE = range(len(NAMES))
MIGRANTS = [C4, C5, FEMALE]
EGG_MASS = 0.23  # µg C
