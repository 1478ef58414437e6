"""The annual cycle of an environment, which every life-cycle model can run on."""

from calanus.forcing.cycle import Forcing, Profiles

__all__ = ["Forcing", "Profiles"]
