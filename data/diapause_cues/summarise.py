"""Monthly means at the four sites: python summarise.py DIR (see README.md)."""

import sys
from pathlib import Path

import pandas as pd
import xarray as xr

from calanus.biology import MID_MONTH, solar_declination
from calanus.models.diapause_cues.water import SITES

LOWEST_SUN = 15  # degrees at noon; in darker months the satellite grid is extrapolated
REPORTING_LIMIT = 0.16  # mg chl m⁻³, the lowest value of the fjord's samples


def from_grids(originals: Path, name: str) -> pd.DataFrame:
    site = SITES[name]

    def at_site(file: str, variable: str) -> pd.Series:
        grid = xr.load_dataset(originals / file)[variable].astype(float)
        return grid.interp(lat=site.latitude, lon=site.longitude).to_series()

    dark = 90 - site.latitude + solar_declination(MID_MONTH) < LOWEST_SUN
    return pd.DataFrame({
        "temperature": at_site("sst_coads_monthly_2deg.nc", "sst"),
        "chlorophyll": at_site("chlorophyll_monthly_1deg.nc", "chl").mask(dark, 0),
        "unmeasured_share": dark.astype(float),
    })  # fmt: skip


def from_samples(originals: Path) -> pd.DataFrame:
    samples = pd.read_csv(originals / "straumsfjorden_vr54.csv", parse_dates=["date"])
    too_low = samples.KLFA <= REPORTING_LIMIT
    columns = pd.DataFrame({
        "temperature": samples.TEMP,
        "chlorophyll": samples.KLFA.mask(too_low, 0),
        "unmeasured_share": too_low.astype(float).where(samples.KLFA.notna()),
    })  # fmt: skip
    return columns.groupby(samples.date.dt.month).mean()


def summarise(originals: Path) -> dict[str, pd.DataFrame]:
    sites = {
        name: from_samples(originals) if name == "malangen" else from_grids(originals, name)
        for name in SITES
    }
    months = pd.concat(sites, names=["site", "month"])
    return {"site_months.csv": months.round(3).round({"temperature": 2}).reset_index()}


if __name__ == "__main__":
    for name, table in summarise(Path(sys.argv[1])).items():
        table.to_csv(Path(__file__).with_name(name), index=False)
