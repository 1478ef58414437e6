"""The annual cycle of an environment, which every life-cycle model can run on."""

from calanus.forcing.cycle import Forcing, Profiles
from calanus.forcing.reading import read_forcing

__all__ = ["Forcing", "Profiles", "read_forcing"]
