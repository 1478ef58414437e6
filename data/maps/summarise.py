"""Regrid ETOPO5 for the site maps: python summarise.py DIR (see README.md)."""

import sys
from pathlib import Path

import numpy as np
import xarray as xr

# Longitudes, latitudes, and how many 5-minute cells go into one of ours.
GRIDS = {
    "north": ((-180, 180), (34, 90), 6),
    "atlantic": ((-82, 46), (34, 82), 2),
    "shelf": ((-73, -53), (38, 53), 1),
}

if __name__ == "__main__":
    relief = xr.open_dataset(Path(sys.argv[1]) / "etopo5.cdf").ROSE
    relief = relief.rename(ETOPO05_X="longitude", ETOPO05_Y="latitude")
    relief = relief.assign_coords(longitude=(relief.longitude + 180) % 360 - 180).sortby(
        "longitude"
    )
    for name, (longitudes, latitudes, cells) in GRIDS.items():
        window = relief.sel(longitude=slice(*longitudes), latitude=slice(*latitudes))
        mean = window.coarsen(longitude=cells, latitude=cells, boundary="trim").mean()
        # Maps shade only the coast and the upper slope, so coarse steps keep the files small.
        metres = (np.floor(mean.clip(-1500, 200).values / 20) * 20 + 10).astype("int16")
        axes = {axis: mean[axis].values.astype("float32") for axis in mean.dims}
        np.savez_compressed(Path(__file__).with_name(f"{name}.npz"), elevation=metres, **axes)
