"""The annual cycle of an environment, which every life-cycle model can run on."""

from calanus.forcing.cycle import Forcing, Profiles
from calanus.forcing.reading import Station, read_forcing, read_station

__all__ = ["Forcing", "Profiles", "Station", "read_forcing", "read_station"]
