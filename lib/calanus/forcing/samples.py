"""From one table to dated samples of temperature and chlorophyll, with an account of each step."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing import columns, dates, units
from calanus.reading_options import Options, flag
from calanus.tables import Table, each_distinct, listed, to_numbers

VARIABLES = ("temperature", "chlorophyll", "deep_temperature")
WHEN = ("date", "day_of_year", "year", "month", "day")
WHERE = ("depth", "station", "latitude", "longitude")
LONG_FORM = ("variable", "value", "units")
BAD_FLAGS = ("3", "4", "3.0", "4.0")  # doubtful and bad in the SeaDataNet, Argo and WOCE schemes
BAD_ODV_FLAGS = ("4", "8")
UNREADABLE_SHARE = 0.1  # more unreadable cells than this is a misunderstanding, not a few slips
ONE_PLACE = 0.5  # degrees that the positions of one station may span


@dataclass
class Samples:
    """What one table held.

    `values` has, for each variable found, the columns date, depth (NaN if none is given) and value.
    """

    values: dict[str, pd.DataFrame] = field(default_factory=dict)
    account: list[str] = field(default_factory=list)
    station: str | None = None
    latitude: float | None = None


class Reader:
    """Reads one table. Anything ambiguous is an error that names the option which settles it."""

    def __init__(self, table: Table, options: Options) -> None:
        self.table, self.options, self.header = table, options, table.header
        self.places = {role: self._places(role) for role in (*VARIABLES, *WHEN, *WHERE, *LONG_FORM)}
        self.is_long = bool(self.places["variable"] and self.places["value"])
        self.is_odv = [columns.plain(name) for name in self.header[:2]] == ["cruise", "station"]
        self.samples = Samples()

    def read(self) -> Samples:
        measured = sorted({place for variable in VARIABLES for place in self.places[variable]})
        if not measured and not self.is_long:
            return self.samples
        if both := set(self.places["temperature"]) & set(self.places["chlorophyll"]):
            raise CalanusError(
                f"{self.table.name}: {listed([self.header[min(both)]])} is one column, but stands "
                "for two variables. Is each row in one cell? Otherwise name their columns with "
                "--temperature and --chlorophyll."
            )
        flags = [columns.quality_column(self.header, place) for place in measured]
        wanted = [place for places in self.places.values() for place in places]
        wanted += [place for place in flags if place is not None]
        self.cells = self.table.columns(wanted, dict.fromkeys(self.places["date"], dates.CLOCK))
        self.units = self._take_units_row(measured or self.places["value"])
        self._say(f"{self.table.name} ({self.table.layout}): {len(self.cells):,} rows")
        if self.cells.empty:
            raise CalanusError(f"{self.table.name} has a header and no rows.")
        if self.is_odv:
            self._fill_down()
        self._choose_station()
        self.when = self._dates()
        self.depth = self._depths()
        used = np.zeros(len(self.cells), bool)
        for variable in VARIABLES:
            used |= self._read_variable(variable)
        self._say(f"  rows: {used.sum():,} hold usable values, {(~used).sum():,} dropped")
        return self.samples

    def _say(self, line: str) -> None:
        self.samples.account.append(line)

    def _places(self, role: str, names: list[str] | None = None) -> list[int]:
        names = self.header if names is None else names
        wanted = getattr(self.options, role) if role in ("date", "depth", *VARIABLES[:2]) else None
        return (wanted and columns.named(names, wanted)) or columns.candidates(names, role)

    def _only(self, role: str, names: list[str]) -> None:
        if len(names) > 1:
            advice = (
                f"Choose one with {flag(role)}." if hasattr(self.options, role) else "Keep one."
            )
            raise CalanusError(
                f"{self.table.name}: {listed(names)} could each be the {role}. {advice}"
            )

    def _numbers(self, place: int) -> np.ndarray:
        return each_distinct(self.cells[place], to_numbers)

    def _unit_word(self, place: int) -> str:
        """The last word of a column's units, or of its name if it states none."""
        name = self.header[place]
        stated = self.units.get(place) or columns.bracketed(name) or name
        return columns.plain(stated).rpartition(" ")[2]

    def _filled(self, role: str) -> list[int]:
        """The role's columns that are not empty."""
        return [
            p for p in self.places[role] if not each_distinct(self.cells[p], units.is_missing).all()
        ]

    def _take_units_row(self, measured: list[int]) -> dict[int, str]:
        """Remove a first row of words, as ERDDAP writes, and return them by column."""
        first = self.cells.iloc[:1].astype(object)
        words = first[measured].stack()
        if (
            first.empty
            or self.is_long
            or units.is_missing(words).all()
            or to_numbers(words.str.lstrip("<")).notna().any()
        ):
            return {}
        self.cells = self.cells.iloc[1:]
        return first.iloc[0].to_dict()

    def _fill_down(self) -> None:
        """ODV gives a station's metadata on its first row only."""
        continued = self.cells[1] == ""
        for role in "station", "latitude", "longitude", "date", "year", "month", "day":
            for place in self.places[role]:
                column = self.cells[place]
                if (column[continued] == "").all():
                    self.cells[place] = column.mask(continued).ffill().fillna(column)

    def _choose_station(self) -> None:
        wanted = self.options.station
        labels = [self.cells[place] for place in self._filled("station")] or self._positions()
        dated = np.zeros(len(self.cells), bool)  # a total or a footnote is not a station
        for place in (place for role in WHEN for place in self.places[role]):
            dated |= (self.cells[place] != "").to_numpy()
        names = [name for name in labels[0][dated].unique() if name] if labels else []
        matches = [
            each_distinct(c, lambda n: n.str.casefold() == str(wanted).strip().casefold())
            for c in labels
        ]
        chosen = next((rows for rows in matches if rows.any()), None) if wanted else None
        if chosen is not None and len(names) > 1:
            self.cells, self.samples.station = self.cells[chosen], wanted
            self._say(f"  station: {wanted!r}; {(~chosen).sum():,} rows of others dropped")
        elif wanted == "all" and len(names) > 1:
            self._say(f"  stations: all {len(names)} pooled")
        elif wanted not in (None, "all") and names and chosen is None:
            raise CalanusError(
                f"{self.table.name} has no station {wanted!r}. It has {listed(names)}."
            )
        elif len(names) > 1:
            raise CalanusError(
                f"{self.table.name} holds {len(names)} stations: {listed(names)}. "
                "Choose one with --station, or pool them with --station all."
            )
        elif names:
            self.samples.station = names[0]
            self._say(f"  station: {names[0]!r}")
        for place in self.places["latitude"][:1]:
            south = self._unit_word(place) in ("s", "south")
            north = -np.abs(self._numbers(place)) if south else self._numbers(place)
            if (north := north[(np.abs(north) <= 90) & (north != 0)]).size:
                self.samples.latitude = round(float(np.median(north)), 3)

    def _positions(self) -> list[pd.Series]:
        """Station names made from positions, if those are far apart."""
        axes = [
            self._numbers(p) for role in ("latitude", "longitude") for p in self.places[role][:1]
        ]
        known = [axis[(np.abs(axis) <= 360) & (axis != 0)] for axis in axes]
        if not any(
            axis.size and np.ptp(np.percentile(axis, [2, 98])) > ONE_PLACE for axis in known
        ):
            return []
        codes, places = pd.MultiIndex.from_arrays(np.nan_to_num(axes).round(1)).factorize()
        names = [" ".join(f"{x:g}{side}" for x, side in zip(p, "NE", strict=False)) for p in places]
        return [pd.Series(pd.Categorical.from_codes(codes, names), self.cells.index)]

    def _dates(self) -> np.ndarray:
        """From a column of dates if there is one, otherwise from its parts."""
        named = self.options.date and columns.named(self.header, self.options.date)
        found = {}
        for place in self._filled("date"):
            name, column = self.header[place], self.cells[place].cat.remove_unused_categories()
            texts = pd.Series(column.cat.categories, dtype=object)
            try:
                days, how = dates.parse(
                    texts, name, self.units.get(place, ""), self.options.date_order
                )
            except dates.AmbiguousDates:
                if named or not (self._filled("month") and self._filled("day")):
                    raise
                continue
            if not np.isnat(days).all():
                found[name] = days[column.cat.codes], how
        if not found:
            return self._dates_from_parts(named or [])
        (name, (when, how)), *others = found.items()
        if any((other.astype(int) != when.astype(int)).any() for _, (other, _) in others):
            self._only("date", list(found))
        self._say(f"  date: {name!r}, read {how}")
        return when

    def _dates_from_parts(self, named: list[int]) -> np.ndarray:
        part = {role: self._filled(role)[:1] for role in ("year", "month", "day", "day_of_year")}
        year = (
            self._numbers(*part["year"])
            if part["year"]
            else np.full(len(self.cells), dates.UNDATED_YEAR)
        )
        if (
            named
            and named not in (part["month"], part["year"])
            and not (named == part["day"] and part["month"])
        ):
            part |= {"month": [], "day_of_year": named}
        elif part["day"] and (not part["month"] or (self._numbers(*part["day"]) > 31).mean() > 0.5):
            part |= {"day_of_year": part["day_of_year"] or part["day"], "day": []}
        if part["month"] and (part["day"] or not part["day_of_year"]):
            month = each_distinct(self.cells[part["month"][0]], dates.month_numbers)
            day = self._numbers(*part["day"]) if part["day"] else np.full(len(month), 15)
            when, places = dates.from_parts(year, month, day), part["month"] + part["day"]
            how = "" if part["day"] else ", each placed on the 15th"
        elif places := part["day_of_year"]:
            when, how = (
                dates.from_day_of_year(year, self._numbers(*places)),
                ", as days of the year",
            )
        else:
            raise CalanusError(
                f"{self.table.name}: no column holds dates that can be read. Name a column of "
                f"dates or days of the year with --date. The columns are {listed(self.header)}."
            )
        self._say(f"  date: {listed([self.header[p] for p in part['year'] + places])}{how}")
        return when

    def _depths(self) -> np.ndarray:
        places = self._filled("depth")
        self._only("depth", [self.header[place] for place in places])
        if not places:
            self._say("  depth: none given, so all samples are taken as surface samples")
            return np.full(len(self.cells), np.nan)

        name, depth = self.header[places[0]], each_distinct(self.cells[places[0]], units.depths)
        depth[np.isin(depth, [-99, -999, -9999, 9999]) | (np.abs(depth) > 12_000)] = np.nan
        if (depth < 0).sum() > (depth > 0).sum():  # heights, negative downwards
            depth = -depth
        scale = {"ft": 0.3048, "feet": 0.3048, "cm": 0.01}.get(self._unit_word(places[0]), 1)
        depth = np.where(depth > -2, np.maximum(depth, 0) * scale, np.nan)
        if np.isnan(depth).all():
            raise CalanusError(
                f"{self.table.name}: {name!r} holds no depths. Name another with --depth."
            )
        self._say(f"  depth: {name!r}, {np.nanmin(depth):g} to {np.nanmax(depth):g} m")
        return np.nan_to_num(depth, nan=-1)

    def _source(self, variable: str) -> tuple[str, int, np.ndarray, str] | None:
        """A variable's name, its column, the rows that hold it, and its stated units."""
        if places := self._filled(variable):
            self._only(variable, [self.header[place] for place in places])
            rows = np.ones(len(self.cells), bool)
            return self.header[places[0]], places[0], rows, self.units.get(places[0], "")
        if not self.is_long:
            return None
        labels = self.cells[self.places["variable"][0]]
        names = list(labels.unique())
        names = [names[place] for place in self._places(variable, names)]
        self._only(variable, names)
        if not names:
            return None
        rows = (labels == names[0]).to_numpy()
        stated = [
            unit for p in self.places["units"][:1] for unit in self.cells[p][rows].unique() if unit
        ]
        self._only(
            f"{variable}_units", [] if getattr(self.options, f"{variable}_units", "") else stated
        )
        return names[0], self.places["value"][0], rows, "".join(stated[:1])

    def _read_variable(self, variable: str) -> np.ndarray:
        """Keep a variable's good values, account for the rest, and return the rows used."""
        if (source := self._source(variable)) is None:
            return np.zeros(len(self.cells), bool)
        name, place, rows, stated = source
        texts = self.cells[place]
        kept = rows & ~each_distinct(texts, units.is_missing)
        present, dropped = kept.sum(), []

        def drop(bad: np.ndarray, reason: str, limit: float = 1, advice: str = "") -> None:
            if count := (kept & bad).sum():
                row = texts.index[(kept & bad).argmax()]
                if count > limit * present:
                    raise CalanusError(
                        f"{self.table.name}: {count:,} of {present:,} values of {name!r} are "
                        f"{reason}, the first in row {row}. {advice}"
                    )
                dropped.append(f"{count:,} {reason} (first in row {row})")
                kept[bad] = False

        numbers = each_distinct(texts, lambda t: to_numbers(t.str.lstrip("<≤ ")))
        drop(
            np.isnan(numbers),
            "not numbers",
            UNREADABLE_SHARE,
            f"Mend them, or name another column with {flag(variable)}.",
        )
        drop(units.is_fill(numbers), "fill values")
        flags = columns.quality_column(self.header, place)
        if flags is not None and flags in self.cells:
            is_odv = (
                columns.plain(self.header[flags]) in ("qf", "qv odv")
                or "QV:ODV" in self.header[flags]
            )
            drop(
                self.cells[flags].isin(BAD_ODV_FLAGS if is_odv else BAD_FLAGS).to_numpy(),
                "flagged as doubtful or bad",
            )
        if variable == "chlorophyll":
            values, told = units.milligrams(
                np.where(kept, numbers, np.nan), name, stated, self.options.chlorophyll_units
            )
        else:
            values, told = units.celsius(
                np.where(kept, numbers, np.nan), name, stated, self.options.temperature_units
            )
        drop(np.isnan(values), "impossible")
        drop(
            np.isnat(self.when),
            "without a readable date",
            UNREADABLE_SHARE,
            "Mend the dates, or give --date or --date-order.",
        )
        drop(self.depth < 0, "without a depth")
        found = pd.DataFrame({"date": self.when, "depth": self.depth, "value": values})
        drop(self.cells.repeat.to_numpy(), "in repeated rows")
        if kept.any():
            self.samples.values[variable] = found[kept]
        limits = (kept & each_distinct(texts, lambda t: t.str.startswith(("<", "≤")))).sum()
        self._say(
            f"  {variable.replace('_', ' ')}: {name!r} in {told}; "
            + f"{kept.sum():,} of {present:,} values kept"
            + (f", {limits:,} of them at their detection limit" if limits else "")
            + (f"; dropped {', '.join(dropped)}" if dropped else "")
        )
        return kept
