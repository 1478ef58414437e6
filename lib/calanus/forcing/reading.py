"""Read a researcher's temperature and chlorophyll into a `Forcing`.

The steps are: open the files and find their headers (`calanus.tables`); give each column its role
(`columns`, `survey`); choose and locate the rows (`sources`); drop bad values (`samples`, `flags`,
`units`); make sure that the rest are alike (`mixtures`); and average them (`climatology`).
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from calanus.errors import CalanusError, unknown
from calanus.forcing import climatology, mixtures, selection
from calanus.forcing.cycle import Forcing
from calanus.forcing.questions import Inquiry
from calanus.forcing.samples import KEPT, SCALES, TOO_DEEP, find, read_variable
from calanus.forcing.sources import Source, locate, open_source, refuse_idle_options, variables_in
from calanus.forcing.survey import VARIABLES, Survey, named_in
from calanus.reading_options import Options, flag
from calanus.tables import Table, listed

NEEDED = VARIABLES[:2]


class Station(NamedTuple):
    """A cycle, with the samples behind it.

    `samples` has a table for each variable, with every value that was read: `date`, `depth`,
    `value` and `fate`. The fate is "kept", or the reason why the surface cycle does not use it.
    """

    forcing: Forcing
    samples: dict[str, pd.DataFrame]


class _Place(NamedTuple):
    """What is kept of a survey once its cells have been read."""

    name: str
    station: str | None
    position: dict[str, float]


def read_forcing(*sources: Source, **options: Any) -> Forcing:
    """The mean annual cycle in one or more tables of temperature and chlorophyll.

    Parameters
    ----------
    *sources : path or pandas.DataFrame
        Text, workbooks, NetCDF or archives, of up to 250 MB each. Several are pooled, so the two
        variables may come in two files.
    **options
        They settle what a file leaves open, and are the flags of ``calanus forcing`` with
        underscores: `station`, `where`, `latitude`, `date`, `temperature`, `chlorophyll`, `depth`,
        `sheet`, `flags`, `date_order`, `temperature_units`, `chlorophyll_units`, `surface_depth`
        and `max_gap`. `where` is a dictionary, such as ``{"layer": "surface"}``.

    Returns
    -------
    Forcing
        Its `account` says what was read, dropped and assumed.

    Raises
    ------
    CalanusError
        If the tables are ambiguous or insufficient. The message lists every open question, with
        the option that settles it.

    Examples
    --------
    >>> months = {"month": range(1, 13), "temperature": range(2, 14), "chlorophyll": 0.5}
    >>> float(read_forcing(pd.DataFrame(months)).temperature_at(14))
    2.0
    """
    return read_station(*sources, **options).forcing


def read_station(*sources: Source, **options: Any) -> Station:
    """Like `read_forcing`, but with the samples that were kept and dropped.

    >>> months = {"month": range(1, 13), "temperature": [-999, *range(3, 14)], "chlorophyll": 0.5}
    >>> read_station(pd.DataFrame(months)).samples["temperature"].fate[:2].tolist()
    ['fill values', 'kept']
    """
    known = [option.name for option in fields(Options)]
    if strangers := options.keys() - set(known):
        raise unknown("option", min(strangers), known)
    if not sources:
        raise CalanusError("Give at least one file or DataFrame.")
    given = {name: value for name, value in options.items() if value is not None}
    return station_from(sources, Inquiry(Options(**given)))


def station_from(sources: Sequence[Source], inquiry: Inquiry) -> Station:
    """The same, for an inquiry in which another file may have used some of the options."""
    tables = [table for source in sources for table in open_source(source, inquiry)]
    places, parts = _read_tables(tables, inquiry)

    samples, kept, cycles = {}, {}, {}
    for variable, found in parts.items():
        _guard_pooling(variable, found, inquiry)
        samples[variable] = every = _joined([rows for _, rows in found])
        good = every.fate == KEPT
        kept[variable] = (every if good.all() else every[good]).drop(columns="fate")
        if variable in NEEDED:
            with inquiry.step():
                cycles[variable] = _surface_cycle(variable, kept[variable], every, inquiry.options)
    inquiry.settle()
    for variable in NEEDED:
        every, layer = samples[variable], inquiry.options.surface_depth
        fate = every.fate.cat.add_categories(below := f"{TOO_DEEP} {layer:g} m")
        every["fate"] = fate.mask(every.depth > layer, below)
    return Station(_as_forcing(kept, cycles, places, inquiry), samples)


def _read_tables(
    tables: list[Table], inquiry: Inquiry
) -> tuple[list[_Place], dict[str, list[tuple[_Place, pd.DataFrame]]]]:
    """Each table's place, and each variable's samples by table."""
    places, parts, useful = [], defaultdict(list), []
    for table in (table for table in tables if variables_in(table, inquiry)):
        with inquiry.step():
            survey = locate(table, inquiry)
            places.append(place := _Place(table.name, survey.station, survey.position))
            found = {v: column for v in VARIABLES if (column := find(survey, v))}
            useful += [table] if found else []
            _refuse_shared_column(survey, [found[v].name for v in NEEDED if v in found])
            for variable, column in found.items():
                with inquiry.step():
                    if ((rows := read_variable(survey, variable, column)).fate == KEPT).any():
                        parts[variable].append((place, rows))
    if len(tables) > 1 and inquiry.options.station == "all":
        inquiry.used.add("station")
    if not inquiry.cut_short:  # otherwise what seems to be lacking may only not have been reached
        if lacking := [variable for variable in NEEDED if variable not in parts]:
            inquiry.ask(_not_found(lacking, tables, inquiry))
        elif idle := [table.name for table in tables if table not in useful]:
            inquiry.ask(f"{idle[0]} has neither temperature nor chlorophyll.")
        if places:
            refuse_idle_options(inquiry, tables, but=lacking)
    return places, parts


def _refuse_shared_column(survey: Survey, names: list[str]) -> None:
    if len(names) == 2 and names[0] == names[1]:
        raise CalanusError(
            f"{survey.name}: {listed(names[:1])} is one column, but stands for two variables. "
            "Name their columns with --temperature and --chlorophyll."
        )


def _not_found(lacking: list[str], tables: list[Table], inquiry: Inquiry) -> str:
    header = listed([name for table in tables for name in table.header if name])
    for variable in lacking:
        wanted = getattr(inquiry.options, variable)
        if wanted and not any(named_in(table, wanted) for table in tables):
            return f"{flag(variable)}: there is no column {wanted!r}. There are {header}."
    if bare := [table for table in tables if table.numbered]:
        return (
            f"{bare[0].name} has no header row. Name its {len(bare[0].header)} columns by number, "
            "as in --date 1 --temperature 2 --chlorophyll 3."
        )
    files = " or ".join(f"{table.name} ({table.layout})" for table in tables)
    return (
        f"There is no {' and no '.join(lacking)} in {files}. Name the column with "
        f"{' and '.join(map(flag, lacking))}, or give a second file that has it. "
        f"The columns are {header}."
    )


def _joined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    if len(parts) == 1:
        return parts[0]
    return pd.concat(parts, ignore_index=True).astype({"fate": "category"})


def _guard_pooling(
    variable: str, found: list[tuple[_Place, pd.DataFrame]], inquiry: Inquiry
) -> None:
    """Ask before pooling one variable from tables of different places, or whose values differ."""
    if len(found) < 2 or inquiry.options.station == "all":
        return
    places, scale = [place for place, _ in found], SCALES[variable]
    rows = pd.concat([each.assign(group=n) for n, (_, each) in enumerate(found)], ignore_index=True)
    rows = rows[(rows.fate == KEPT) & ~(rows.depth > inquiry.options.surface_depth)]
    rows = rows.assign(
        cell=mixtures.layer_of(rows.depth.to_numpy()), value=scale.of(rows.value.to_numpy())
    )
    positions = pd.DataFrame([place.position for place in places])
    if len(names := {place.station.casefold() for place in places if place.station}) > 1:
        reason = f"is from {len(names)} stations"
    elif (positions.max() - positions.min() > selection.ONE_PLACE).any():
        reason = "is from positions that are far apart"
    elif len(rows) and mixtures.differ_in_season(rows, scale.material):
        reason = "differs at the same time of year"
    else:
        return
    inquiry.ask(
        f"The {variable.replace('_', ' ')} in {listed([place.name for place in places])} {reason}. "
        "Give only the files that belong together, or pool them with --station all."
    )


def _surface_cycle(
    variable: str, kept: pd.DataFrame, every: pd.DataFrame, options: Options
) -> tuple[np.ndarray, str]:
    """The cycle. If there is none, the message says whether flags took away much of the data."""
    try:
        return climatology.surface_cycle(variable, kept, options)
    except CalanusError as error:
        if flagged := every.fate.str.startswith("flagged").sum():
            removed = f"Quality flags removed {flagged:,} of its {len(every):,} values"
            error.args = (f"{error} {removed}; see --flags.",)
        raise


def _as_forcing(
    samples: dict[str, pd.DataFrame],
    cycles: dict[str, tuple[np.ndarray, str]],
    places: list[_Place],
    inquiry: Inquiry,
) -> Forcing:
    options = inquiry.options
    account = [*inquiry.account, "The annual cycle", *(cycles[each][1] for each in NEEDED)]
    surface = {variable: cycle for variable, (cycle, _) in cycles.items()}
    levels = {each: climatology.cycles_by_level(samples[each], options) for each in NEEDED}

    deep, deepest = None, max(levels["temperature"], default=0)
    if "deep_temperature" in samples:
        deep, line = climatology.surface_cycle(
            "deep temperature", samples["deep_temperature"].assign(depth=np.nan), options
        )
    elif deepest >= climatology.SHALLOWEST_REFUGE:
        deep = levels["temperature"][deepest]
        line = f"  deep temperature: {deep.min():.3g} to {deep.max():.3g} °C, at {deepest} m"
    else:
        coldest = surface["temperature"].min()
        line = f"  deep temperature: assumed to be the coldest at the surface, {coldest:.3g} °C"
    profiles = climatology.profiles(levels["temperature"], levels["chlorophyll"])
    account += [line, f"  water column: {'as measured' if profiles else 'an assumed shape'}"]

    latitude = options.latitude
    in_file = next((s.position["latitude"] for s in places if "latitude" in s.position), None)
    if latitude is None and in_file is not None:
        latitude = in_file
        account.append(f"  latitude: {latitude:g}, from the file")
    elif latitude is not None and in_file is not None and abs(latitude - in_file) > 1:
        account.append(f"  latitude: {latitude:g} as given, but the file says {in_file:g}")
    return Forcing(
        day=climatology.DAYS,
        temperature=surface["temperature"],
        chlorophyll=surface["chlorophyll"],
        deep_temperature=deep,
        profiles=profiles,
        latitude=latitude,
        name=next((each.station for each in places if each.station), places[0].name),
        account="\n".join(account),
    )


def cycle_table(forcing: Forcing) -> pd.DataFrame:
    """The surface cycle by day of the year (1 to 365). Reading it back gives the same values."""
    days = climatology.DAYS
    values = {
        "temperature": forcing.temperature_at(days),
        "chlorophyll": forcing.chlorophyll_at(days),
    }
    return pd.DataFrame({"day": days + 1, **values})
