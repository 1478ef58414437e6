"""Write example_station.csv: an invented station, with the untidiness of a real one."""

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


if __name__ == "__main__":
    example().to_csv(Path(__file__).with_name("example_station.csv"), index=False)
