"""The forcing type, and what it assumes where a station has no depths."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calanus.biology import DAYS_PER_YEAR, Values
from calanus.errors import CalanusError

TEMPERATURE_RANGE = (-3.0, 45.0)  # °C
CHLOROPHYLL_RANGE = (0.0, 1000.0)  # mg m⁻³

# The water column that is assumed without profiles, in metres.
MIXED_LAYER_DEPTH = 25.0  # surface values hold down to here
FADING_DEPTH = 20.0  # below it they fade to deep temperature and no food, by 1/e over this distance


@dataclass(frozen=True, eq=False, kw_only=True)
class Profiles:
    """Temperature and chlorophyll by day (rows) and depth (columns).

    Attributes
    ----------
    depth : array
        Metres, increasing.
    temperature, chlorophyll : array
        °C and mg m⁻³, with one row for each day of the `Forcing` that holds them.
    """

    depth: Values
    temperature: Values
    chlorophyll: Values

    def __post_init__(self) -> None:
        _freeze(self, "depth", (np.size(self.depth),), (0, 12_000), increasing=True)
        shape = (len(self.temperature), self.depth.size)
        _freeze(self, "temperature", shape, TEMPERATURE_RANGE)
        _freeze(self, "chlorophyll", shape, CHLOROPHYLL_RANGE)


@dataclass(frozen=True, eq=False, kw_only=True)
class Forcing:
    """One year of an environment, which repeats. Values are linear between the given days.

    Attributes
    ----------
    day : array
        Days since the start of 1 January, increasing, from 0 to below 365.
    temperature, chlorophyll : array or float
        In the surface layer, °C and mg m⁻³.
    deep_temperature : array or float, optional
        At the depth of dormancy, °C. By default it is the year's coldest surface temperature,
        since winter mixing makes the deep water.
    profiles : Profiles, optional
        The whole water column, where it was measured.
    latitude : float, optional
        Degrees north. Models that use daylength need it.
    name : str
        What to call the place.
    account : str
        How it was made: for one read from a file, what was used, dropped and assumed.
    """

    day: Values
    temperature: Values
    chlorophyll: Values
    deep_temperature: Values = None
    profiles: Profiles | None = None
    latitude: float | None = None
    name: str = "unnamed water"
    account: str = ""

    def __post_init__(self) -> None:
        shape = (np.size(self.day),)
        _freeze(self, "day", shape, (0, DAYS_PER_YEAR - 1e-9), increasing=True)
        _freeze(self, "temperature", shape, TEMPERATURE_RANGE)
        _freeze(self, "chlorophyll", shape, CHLOROPHYLL_RANGE)
        if self.deep_temperature is not None:
            _freeze(self, "deep_temperature", shape, TEMPERATURE_RANGE)
        if self.profiles is not None and len(self.profiles.temperature) != self.day.size:
            raise CalanusError(f"profiles must have a row for each of the {self.day.size} days.")
        if self.latitude is not None and not -90 <= self.latitude <= 90:
            raise CalanusError(f"latitude must be from -90 to 90 degrees, not {self.latitude}.")

    def temperature_at(self, day: ArrayLike) -> Values:
        """Surface temperature, °C, on any day of any year.

        >>> sea = Forcing(day=[0, 100], temperature=[2, 8], chlorophyll=[1, 5])
        >>> sea.temperature_at([50, 365])
        array([5., 2.])
        """
        return self._at(day, self.temperature)

    def chlorophyll_at(self, day: ArrayLike) -> Values:
        """Surface chlorophyll, mg m⁻³, on any day of any year.

        >>> sea = Forcing(day=[0, 100], temperature=[2, 8], chlorophyll=[1, 5])
        >>> sea.chlorophyll_at([50, 365])
        array([3., 1.])
        """
        return self._at(day, self.chlorophyll)

    def deep_temperature_at(self, day: ArrayLike) -> Values:
        """Temperature at the depth of dormancy, °C, on any day of any year.

        >>> sea = Forcing(day=[0, 100], temperature=[2, 8], chlorophyll=[1, 5])
        >>> sea.deep_temperature_at([50])  # none was given, so it is the coldest of the surface
        array([2.])
        """
        if self.deep_temperature is None:
            return np.full(np.shape(day), self.temperature.min())
        return self._at(day, self.deep_temperature)

    def profiles_at(self, day: ArrayLike, depth: ArrayLike) -> Profiles:
        """The water column on these days and depths: measured if it was, otherwise assumed.

        >>> sea = Forcing(day=[0, 100], temperature=[2, 8], chlorophyll=[1, 5])
        >>> sea.profiles_at([50], [0, 20, 200]).temperature.shape
        (1, 3)
        """
        days, depths = np.atleast_1d(day), np.atleast_1d(depth)
        if (measured := self.profiles) is not None:

            def regridded(values: np.ndarray) -> np.ndarray:
                by_depth = np.array([np.interp(depths, measured.depth, row) for row in values])
                return np.column_stack([self._at(days, series) for series in by_depth.T])

            temperature, chlorophyll = map(regridded, (measured.temperature, measured.chlorophyll))
        else:
            surface_share = np.exp(-np.maximum(depths - MIXED_LAYER_DEPTH, 0) / FADING_DEPTH)
            temperature = np.outer(self.temperature_at(days), surface_share)
            temperature += np.outer(self.deep_temperature_at(days), 1 - surface_share)
            chlorophyll = np.outer(self.chlorophyll_at(days), surface_share)
        return Profiles(depth=depths, temperature=temperature, chlorophyll=chlorophyll)

    def _at(self, day: Values, values: np.ndarray) -> Values:
        first = self.day[0]
        days = np.concatenate((self.day, [first + DAYS_PER_YEAR]))
        whole_years = np.floor(np.subtract(day, first) / DAYS_PER_YEAR)
        closed = np.concatenate((values, values[:1]))
        return np.interp(day - DAYS_PER_YEAR * whole_years, days, closed)


def _freeze(
    owner: object,
    name: str,
    shape: tuple[int, ...],
    within: tuple[float, float],
    increasing: bool = False,
) -> None:
    """Replace a field by a checked, read-only array."""
    try:
        values = np.full(shape, np.asarray(getattr(owner, name), dtype=float))
    except (TypeError, ValueError):
        raise CalanusError(f"{name} must be numbers, in the shape {shape}.") from None
    low, high = within
    if not (values.size and low <= values.min() and values.max() <= high):
        outside = values[~((values >= low) & (values <= high))]
        found = f"{outside[0]:g}" if outside.size else "nothing"
        raise CalanusError(f"{name} must hold numbers from {low:g} to {high:g}, not {found}.")
    if increasing and (values[1:] <= values[:-1]).any():
        raise CalanusError(f"{name} must increase.")
    values.flags.writeable = False
    object.__setattr__(owner, name, values)
