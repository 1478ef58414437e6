"""The options that settle how a forcing file is read.

The command line offers each as a flag. They stand outside `calanus.forcing` so that ``--help``
need not load NumPy.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from calanus.errors import CalanusError, unknown

DATE_ORDERS = ("dmy", "mdy", "ymd")


def _option(default: Any, metavar: str, about: str, **more: str) -> Any:
    return field(default=default, metadata={"metavar": metavar, "help": about, **more})


@dataclass(frozen=True, kw_only=True)
class Options:
    """See `read_forcing`."""

    station: str | None = _option(None, "NAME", "the station to read, or 'all' to pool them")
    where: Mapping[str, Any] | Sequence[str] = _option(
        (), "COLUMN=VALUE", "keep only the rows with this value; may be repeated", action="append"
    )
    latitude: float | None = _option(None, "DEG", "degrees north; default: the file's")
    date: str | None = _option(None, "COLUMN", "the column of dates, or three: YEAR,MONTH,DAY")
    temperature: str | None = _option(None, "COLUMN", "the column of temperature")
    chlorophyll: str | None = _option(None, "COLUMN", "the column of chlorophyll")
    depth: str | None = _option(None, "COLUMN", "the column of sample depth, or 'none'")
    sheet: str | None = _option(None, "NAME", "the sheet, or the file in a zip, or 'all'")
    flags: str | None = _option(
        None, "SCHEME|1,2", "the scheme of the quality flags, or the flags to keep, or 'all'"
    )
    date_order: str | None = _option(None, "dmy|mdy|ymd", "how to read a date like 01/02/03")
    temperature_units: str | None = _option(None, "C|K|F", "default: the file's, or else °C")
    chlorophyll_units: str | None = _option(None, "UNITS", "default: the file's, or else mg/m3")
    surface_depth: float = _option(20.0, "METRES", "the depth of the surface layer; default: 20")
    max_gap: float = _option(65.0, "DAYS", "the longest gap in the year to bridge; default: 65")

    def __post_init__(self) -> None:
        if self.date_order not in (None, *DATE_ORDERS):
            raise unknown("date order", str(self.date_order), DATE_ORDERS)
        for name, (low, high) in RANGES.items():
            if (value := getattr(self, name)) is not None and not low <= value <= high:
                raise CalanusError(f"{flag(name)} must be from {low} to {high}, not {value:g}.")
        self.conditions()

    def conditions(self) -> dict[str, list[str]]:
        """The values that `where` allows in each column.

        >>> Options(where=["layer=surface", "layer=top"]).conditions()
        {'layer': ['surface', 'top']}
        """
        if isinstance(self.where, Mapping):
            return {
                str(column): list(map(str, v if isinstance(v, list | tuple | set) else [v]))
                for column, v in self.where.items()
            }
        allowed: dict[str, list[str]] = {}
        for text in [self.where] if isinstance(self.where, str) else self.where or ():
            column, equals, value = map(str.strip, text.partition("="))
            if not (column and equals):
                raise CalanusError(
                    f"--where needs COLUMN=VALUE, as in layer=surface, not {text!r}."
                )
            allowed.setdefault(column, []).append(value)
        return allowed


RANGES = {"latitude": (-90, 90), "surface_depth": (0, 12_000), "max_gap": (1, 365)}


def flag(option: str) -> str:
    """An option as the command line spells it."""
    return "--" + option.replace("_", "-")
