"""Write an invented station, with the untidiness of a real one, and invented counts for it."""

from pathlib import Path

import numpy as np
import pandas as pd


def example() -> pd.DataFrame:
    random = np.random.default_rng(1)
    dates = pd.date_range("2021-01-08", "2022-12-31", freq="15D")
    day = dates.day_of_year.to_numpy()

    def bloom(peak: float, middle: float, width: float) -> np.ndarray:
        return peak * np.exp(-(((day - middle) / width) ** 2))

    surface = 7.5 + 4 * np.cos(2 * np.pi * (day - 225) / 365) + random.normal(0, 0.3, day.size)
    food = (0.08 + bloom(11, 125, 35) + bloom(3, 200, 55)) * random.lognormal(0, 0.15, day.size)
    table = pd.DataFrame({
        "Station": "Synthetic Sound",
        "Latitude": 61.0,
        "Date": dates.strftime("%d/%m/%Y"),
        "Temp (°C)": surface.round(1),
        "Chl a (µg/L)": food.round(2),
    })  # fmt: skip
    table.loc[[5, 31], "Chl a (µg/L)"] = -999
    return table


def example_counts() -> pd.DataFrame:
    """Six years of monthly hauls. No model made them: each stage is a bell curve on a floor."""
    random = np.random.default_rng(2)
    dates = pd.date_range("2017-01-01", "2022-12-01", freq="MS") + pd.Timedelta(days=11)
    day = dates.day_of_year.to_numpy() + np.repeat(random.normal(0, 12, 6), 12)
    waves = {  # the floor, and the peak's height, day and width
        "CI-CIII": (20, 9000, 145, 35),
        "CIV": (300, 4000, 175, 45),
        "CV": (900, 6000, 260, 85),
        "Females": (60, 900, 100, 45),
        "Males": (10, 250, 70, 35),
    }
    table = pd.DataFrame({"Date": dates.strftime("%Y-%m-%d")})
    for name, (floor, peak, middle, width) in waves.items():
        apart = (day - middle + 182.5) % 365 - 182.5
        mean = floor + peak * np.exp(-((apart / width) ** 2))
        table[name] = (mean * random.lognormal(0, 0.4, day.size)).round().astype(int)
    return table


if __name__ == "__main__":
    example().to_csv(Path(__file__).with_name("example_station.csv"), index=False)
    example_counts().to_csv(Path(__file__).with_name("example_counts.csv"), index=False)
