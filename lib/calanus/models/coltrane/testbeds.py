"""The three testbeds. Bering and Disko follow the authors' program, for want of the Appendix."""

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.forcing import Forcing
from calanus.models.coltrane.parameters import Parameters

DAY = np.arange(float(DAYS_PER_YEAR))
FREEZING = -1.8  # °C
LAST_OPEN_WATER_RETREAT = 75  # ice that leaves by this day brings no early bloom


def _bloom(peak: float, day: float, width: float) -> np.ndarray:
    return peak * np.exp(-(((DAY - day) / width) ** 2))


def _between(first: float, last: float) -> np.ndarray:
    return (first < DAY) & (last > DAY)


def global_ocean(p: Parameters) -> Forcing:
    """Constant temperature, and one window of prey at midsummer (Eq 37)."""
    return Forcing(
        day=DAY,
        temperature=p.surface_temperature,
        deep_temperature=0.4 * p.surface_temperature,
        chlorophyll=_bloom(10, DAYS_PER_YEAR / 2, max(p.bloom_width, 0.01)),  # by then, no prey
        name="global testbed",
    )


def bering_sea(p: Parameters) -> Forcing:
    """The middle shelf, from a year's mean temperature and its day of ice retreat."""
    mean, retreat = p.mean_temperature, p.ice_retreat_day
    amplitude = np.where(_between(154, 336), 9.6 - 0.62 * mean, 0.76 * mean + 0.2)
    surface = 1.5 * mean - 3.1 + amplitude * np.cos(2 * np.pi * (DAY - 245) / DAYS_PER_YEAR)
    season = 2 * DAY / DAYS_PER_YEAR - 1
    deep = 0.51 * mean - 0.97 + 1.75 * (season - season**5)

    bloom_day = retreat + 10 if retreat > LAST_OPEN_WATER_RETREAT else 150
    background = np.where(_between(bloom_day, 265), 1.6, 0.1)
    ice_algae = p.ice_algae * _between(45, min(bloom_day, retreat + 10))
    prey = [background, ice_algae, _bloom(16, bloom_day, 20), _bloom(8, 265, 20)]
    return Forcing(
        day=DAY,
        temperature=np.maximum(surface, FREEZING),
        deep_temperature=np.maximum(deep, FREEZING),
        chlorophyll=np.max(prey, axis=0),
        name="Bering Sea",
    )


DISKO_BAY = Forcing(
    day=DAY,
    temperature=np.interp(DAY, [0, 105, 250, 365], [-0.7, FREEZING, 3.7, -0.7]),
    deep_temperature=1.0,
    chlorophyll=np.max(
        [np.where(_between(150, 225), 0.65, 0.1), _bloom(13, 150, 15), _bloom(5, 225, 30)], axis=0
    ),
    name="Disko Bay",
)


def disko_bay(p: Parameters) -> Forcing:
    """The idealised cycle of 1996–97, which no parameter changes."""
    return DISKO_BAY
