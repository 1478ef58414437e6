"""Summarise real years for Figure 7: python summarise.py DIR (see README.md)."""

import sys
from pathlib import Path

import pandas as pd

MID_MARCH = 74  # the ice-retreat index counts days from here
FILLED_IN = [2018, 2019]  # identical rows in the source, evidently not observed
FEWEST_HAULS = 5


def summarise(originals: Path) -> dict[str, pd.DataFrame]:
    temperature = pd.read_csv(originals / "bering_sst_daily.csv").groupby("year").meansst
    annual_mean = temperature.mean()[temperature.count() >= 360]
    ice = pd.read_csv(originals / "bering_ice_indices.csv", index_col="Year").IRI.drop(FILLED_IN)
    retreat = (MID_MARCH + ice).where(ice > 0, 0)
    years = pd.DataFrame({"mean_temperature": annual_mean.round(3), "ice_retreat_day": retreat})
    return {
        "bering_years.csv": years.dropna().loc[:2012].rename_axis("year").reset_index(),
        "bering_abundance.csv": abundance(pd.read_csv(originals / "bering_calanus_hauls.csv")),
    }


def abundance(rows: pd.DataFrame) -> pd.DataFrame:
    """Yearly statistics of stages C3 to adult on the middle shelf in late summer, per m²."""
    one_net = rows.query("GEAR_NAME == '60BON' and MESH == 333 and MIN_GEAR_DEPTH == 0")
    chosen = one_net.query("8 <= MONTH <= 10 and 50 <= BOTTOM_DEPTH <= 100")
    hauls = chosen.groupby(["YEAR", "HAUL_ID"]).EST_NUM_PERM2.sum()
    years = hauls.groupby("YEAR").agg(hauls="size", mean="mean", sd="std").round(1)
    return years[years.hauls >= FEWEST_HAULS].rename_axis("year").reset_index()


if __name__ == "__main__":
    for name, table in summarise(Path(sys.argv[1])).items():
        table.to_csv(Path(__file__).with_name(name), index=False)
