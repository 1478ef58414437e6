"""Place real years in the plane of Fig 7: python summarise.py DIR (see README.md)."""

import sys
from pathlib import Path

import pandas as pd

MID_MARCH = 74  # the ice-retreat index counts days from here
FILLED_IN = [2018, 2019]  # identical rows in the source, evidently not observed


def summarise(originals: Path) -> dict[str, pd.DataFrame]:
    temperature = pd.read_csv(originals / "bering_sst_daily.csv").groupby("year").meansst
    annual_mean = temperature.mean()[temperature.count() >= 360]
    ice = pd.read_csv(originals / "bering_ice_indices.csv", index_col="Year").IRI.drop(FILLED_IN)
    retreat = (MID_MARCH + ice).where(ice > 0, 0)
    years = pd.DataFrame({"mean_temperature": annual_mean.round(3), "ice_retreat_day": retreat})
    return {"bering_years.csv": years.dropna().loc[:2012].rename_axis("year").reset_index()}


if __name__ == "__main__":
    for name, table in summarise(Path(sys.argv[1])).items():
        table.to_csv(Path(__file__).with_name(name), index=False)
