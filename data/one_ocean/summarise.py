"""Statistics of the stations and of the North Atlantic: python summarise.py DIR (README.md)."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import DAYS_PER_MONTH, MID_MONTH, solar_declination
from calanus.comparison.atlantic import BOX_HEIGHT, BOX_WIDTH
from calanus.comparison.sites import SITES
from calanus.comparison.stations import STAGES, STATIONS
from calanus.forcing import read_forcing

GULF, GYRE, GRIDS = (
    f"models/{m}/data" for m in ("gulf_of_maine", "lipid_dormancy", "diapause_cues")
)
MONTH_STARTS = np.cumsum(DAYS_PER_MONTH) - DAYS_PER_MONTH
HALIFAX_DEPTH = 150  # m: the deepest level sampled all year

AZMP = {"HL2": "halifax", "AG": "anticosti", "CG": "gaspe", "Riki": "rimouski", "SH": "shediac"}
CHLOROPHYLL_DEPTH = 55  # m: the chlorophyll of the top 100 m, over that near the surface

LOWEST_SUN = 15  # degrees at noon; in darker months the satellite grid is extrapolated
DORMANCY_DEPTH = 600  # m, where the sea is so deep
SOUTH, NORTH, WEST, EAST = 39, 78, -72, 30
LEAST_SEA = 1 / 3  # of a box
# Mediterranean and Baltic: south, north and west edges.
INLAND_SEAS = ((35, 43, -6), (35, 47, 0), (52, 60, 10), (52, 66, 16))


def summarise(originals: Path) -> dict[str, pd.DataFrame]:
    halifax, profiles = halifax_water(originals)
    water = pd.concat(
        {"halifax": halifax, "wilkinson": wilkinson_water(originals)}, names=["station"]
    )
    counts = {"halifax": halifax_hauls, "wilkinson": wilkinson_hauls, "anticosti": anticosti_hauls}
    stages = {name: monthly_means(hauls(originals)) for name, hauls in counts.items()}
    visits = azmp_visits(originals)
    return {
        "contest_water.csv": contest_water(visits, wilkinson_water(originals)).round(3),
        "contest_counts.csv": contest_counts(visits, wilkinson_hauls(originals)).round(1),
        "water.csv": water.reset_index("station").round(3),
        "halifax_profiles.csv": profiles.round(3),
        "stages.csv": pd.concat(stages, names=["station"]).reset_index().round(1),
        "boxes.csv": box_means(originals / GRIDS).round(3),
    }


def azmp_visits(originals: Path) -> pd.DataFrame:
    """The visits to five fixed stations. The transects repeat some of their hauls."""
    rows = pd.read_csv(originals / "models/one_ocean/data/azmp_stages_1999_2012.csv")
    rows = rows[(rows.Surveys_type == "FIXED") & rows.STATION.isin(AZMP)]
    counts = rows[[f"Cfin_C{numeral}" for numeral in ("I", "II", "III", "IV", "V", "VI")]]
    return counts.set_axis(STAGES, axis="columns").assign(
        station=rows.STATION.map(AZMP),
        date=pd.to_datetime(rows[["YEAR", "MONTH", "DAY"]]),
        temperature=rows.T_SURF,
        chlorophyll=rows.CHL0_100 / CHLOROPHYLL_DEPTH,
        deep_temperature=rows.T_NB,
    )


def contest_water(visits: pd.DataFrame, wilkinson: pd.DataFrame) -> pd.DataFrame:
    """Monthly means. A winter without visits gets the surface water of the Gaspé Current."""
    names, waters = ["temperature", "chlorophyll", "deep_temperature"], {"wilkinson": wilkinson}
    means = visits.groupby(["station", visits.date.dt.month])[names].mean()
    winter = means.loc["gaspe"].loc[1:3, ["temperature", "chlorophyll"]]
    for station in AZMP.values():
        months = means.loc[station].reindex(range(1, 13)).fillna(winter)
        filled = {
            name: np.interp(MID_MONTH, MID_MONTH[column.notna()], column.dropna(), period=365)
            for name, column in months.items()
        }
        waters[station] = pd.DataFrame({"day": MID_MONTH, **filled})
    return pd.concat({name: waters[name] for name in SITES}, names=["station"]).reset_index(0)


def contest_counts(visits: pd.DataFrame, wilkinson: pd.DataFrame) -> pd.DataFrame:
    """The mean counts of each month with two hauls or more: in all years, and in half of them."""
    hauls = pd.concat([visits, wilkinson.assign(station="wilkinson")], ignore_index=True)
    hauls = hauls.dropna(subset=[*STAGES, "date"])
    hauls = hauls.assign(month=hauls.date.dt.month, day=hauls.date.dt.day_of_year - 0.5)
    odd, tables = hauls.date.dt.year % 2 == 1, {}
    for years, chosen in {"all": hauls, "odd": hauls[odd], "even": hauls[~odd]}.items():
        months = chosen.groupby(["station", "month"])[["day", *STAGES]]
        tables[years] = months.mean().assign(n=months.size()).query("n >= 2")
    return pd.concat(tables, names=["years"])[["n", "day", *STAGES]].reset_index()


def halifax_water(originals: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Half-monthly means of the cycle that `read_forcing` makes: at the surface, and by depth."""
    forcing = read_forcing(originals / "stations/azmp_stations.csv", station="HL2")
    half_month = forcing.day * 24 // 365
    names = "day", "temperature", "chlorophyll", "deep_temperature"
    surface = pd.DataFrame({name: getattr(forcing, name) for name in names})
    column = forcing.profiles
    levels = [
        surface[["day"]]
        .assign(
            depth=depth, temperature=column.temperature[:, i], chlorophyll=column.chlorophyll[:, i]
        )
        .groupby(half_month)
        .mean()
        for i, depth in enumerate(column.depth)
        if depth <= HALIFAX_DEPTH
    ]
    return surface.groupby(half_month).mean(), pd.concat(levels)


def wilkinson_water(originals: Path) -> pd.DataFrame:
    station = STATIONS["wilkinson"]
    place = {"lat": station.latitude, "lon": station.longitude}
    regions = pd.read_csv(originals / GULF / "oisst_gom_regions_monthly_1981_1999.csv")
    basin = regions[regions.region == "Wilkinson Basin"]
    chlorophyll = grid(originals / GRIDS, "chlorophyll_monthly_1deg").sel(place, method="nearest")
    # The atlas's own cell ends at 30 m. This is the nearest one in the Gulf that reaches 150 m.
    deep = grid(originals / GRIDS, "temperature_monthly_2deg").sel(lat=42.5, lon=-67.5, depth=150)
    return pd.DataFrame({
        "day": MID_MONTH,
        "temperature": basin["mean"].groupby(basin.date.str[5:7]).mean().to_numpy(),
        "chlorophyll": chlorophyll,
        "deep_temperature": deep,
    })  # fmt: skip


def halifax_hauls(originals: Path) -> pd.DataFrame:
    hauls = pd.read_csv(originals / GULF / "halifax2_calanus_stages.csv").dropna()
    day = pd.to_datetime(hauls[["YEAR", "MONTH", "DAY"]]).dt.day_of_year - 0.5
    return hauls.filter(like="Cfin").set_axis(STAGES, axis="columns").assign(day=day)


def wilkinson_hauls(originals: Path) -> pd.DataFrame:
    found = pd.read_csv(originals / GULF / "wbts_calanus_occurrence.csv")
    dates = pd.read_csv(originals / GULF / "wbts_events.csv", index_col="eventID").eventDate
    hauls = found.pivot_table("organismQuantity", "eventID", "lifeStage", "sum", fill_value=0)
    hauls = hauls[["CI", "CII", "CIII", "CIV", "CV", "adult"]].set_axis(STAGES, axis="columns")
    when = pd.to_datetime(dates).dt.tz_localize(None)
    return hauls.assign(date=when, day=when.dt.day_of_year - 0.5)


def anticosti_hauls(originals: Path) -> pd.DataFrame:
    hauls = pd.read_csv(originals / GYRE / "ag_observations.csv").query("padding_row == 0")
    return hauls.assign(C6=hauls.C6f + hauls.C6m, day=hauls.yearday - 0.5)[
        [*STAGES, "day"]
    ].dropna()


def monthly_means(hauls: pd.DataFrame) -> pd.DataFrame:
    month = pd.Series(np.searchsorted(MONTH_STARTS, hauls.day), hauls.index, name="month")
    # A lone haul is no statistic: it joins the month before.
    months = hauls.groupby(month.where(month.duplicated(keep=False), month - 1))[["day", *STAGES]]
    return months.mean().assign(n=months.size())[["n", "day", *STAGES]]


def grid(folder: Path, name: str) -> xr.DataArray:
    return xr.load_dataarray(folder / f"{name}.nc").astype(float)


def box_means(folder: Path) -> pd.DataFrame:
    """Means over the 1° cells of each box that hold no land. Dark months have no chlorophyll."""
    chlorophyll = grid(folder, "chlorophyll_monthly_1deg").sel(
        lat=slice(SOUTH, NORTH), lon=slice(WEST, EAST)
    )
    lat, lon = chlorophyll.lat.astype(float), chlorophyll.lon.astype(float)

    def on_cells(field: xr.DataArray) -> xr.DataArray:
        return field.sel(lat=lat, lon=lon, method="nearest").assign_coords(lat=lat, lon=lon)

    sea = on_cells(grid(folder, "relief_20min").coarsen(lat=3, lon=3).max()) < 0
    for south, north, west in INLAND_SEAS:
        sea &= ~((lat > south) & (lat < north) & (lon > west))
    column = on_cells(grid(folder, "temperature_monthly_2deg")).sel(depth=slice(DORMANCY_DEPTH))
    deepest = (column.notnull().all("month").sum("depth") - 1).clip(0)
    declination = xr.DataArray(solar_declination(MID_MONTH), {"month": chlorophyll.month})
    cells = xr.Dataset({
        "temperature": on_cells(grid(folder, "sst_coads_monthly_2deg")),
        "chlorophyll": chlorophyll.where(90 - lat + declination >= LOWEST_SUN),
        "deep_temperature": column.isel(depth=deepest).drop_vars("depth"),
    })  # fmt: skip
    boxes = cells.where(sea).assign(sea=sea).coarsen(lat=BOX_HEIGHT, lon=BOX_WIDTH).mean()
    # Ships miss the winters of icy seas, so a year of temperatures also rules those out.
    whole_year = (boxes.temperature + boxes.deep_temperature).notnull().all("month")
    table = boxes.assign(kept=whole_year & (boxes.sea >= LEAST_SEA)).to_dataframe(
        ["lat", "lon", "month"]
    )
    table = table[table.kept].rename_axis(["latitude", "longitude", "month"])
    return table[list(cells)].reset_index()


if __name__ == "__main__":
    for name, table in summarise(Path(sys.argv[1])).items():
        table.to_csv(Path(__file__).with_name(name), index=False)
