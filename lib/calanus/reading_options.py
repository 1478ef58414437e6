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

    station: str | None = _option(
        None, "NAME", "Read only this station. Give 'all' to average all the stations."
    )
    where: Mapping[str, Any] | Sequence[str] = _option(
        (),
        "COLUMN=VALUE",
        "Keep only the rows that have this value in this column, as in layer=surface. You can "
        "repeat this option. 'COLUMN=*' keeps all the rows and averages them.",
        action="append",
    )
    latitude: float | None = _option(
        None, "DEG", "The latitude in degrees north. By default it is taken from the file."
    )
    date: str | None = _option(
        None,
        "COLUMN",
        "The column that holds the dates. Give its name, or its number counted from 1. If the "
        "year, month and day are in three columns, give all three, as in 1,2,3.",
    )
    temperature: str | None = _option(
        None, "COLUMN", "The name or number of the column that holds the water temperature."
    )
    chlorophyll: str | None = _option(
        None, "COLUMN", "The name or number of the column that holds the chlorophyll."
    )
    depth: str | None = _option(
        None,
        "COLUMN",
        "The name or number of the column that holds the depth of each sample. Give 'none' if "
        "all the samples are from the surface.",
    )
    sheet: str | None = _option(
        None,
        "NAME",
        "Read only this sheet of a workbook, or this file of a zip archive. Give 'all' to read "
        "them all.",
    )
    flags: str | None = _option(
        None,
        "SCHEME|1,2",
        "Say what the quality flags mean. Give the name of their scheme, such as QARTOD or WOCE, "
        "or list the flags whose values you want to keep. Give 'all' to keep every value.",
    )
    date_order: str | None = _option(
        None,
        "dmy|mdy|ymd",
        "The order of the day (d), month (m) and year (y) in a date such as 01/02/03.",
    )
    temperature_units: str | None = _option(
        None,
        "C|K|F",
        "The units of the temperature. By default they are taken from the file. If the file "
        "gives none, °C is assumed, or K for values near 280.",
    )
    chlorophyll_units: str | None = _option(
        None,
        "UNITS",
        "The units of the chlorophyll, such as ug/l. By default they are taken from the file. If "
        "the file gives none, mg/m3 is assumed.",
    )
    surface_depth: float = _option(
        20.0,
        "METRES",
        "Samples down to this depth are averaged to make the surface cycle. The default is 20.",
    )
    max_gap: float = _option(
        65.0,
        "DAYS",
        "The longest part of the year that may have no samples. A gap is filled with a straight "
        "line. The default is 65.",
    )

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
