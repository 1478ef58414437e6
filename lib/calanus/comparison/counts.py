"""Read a researcher's stage counts, with the reader of station files."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import MID_MONTH
from calanus.comparison.count_cells import counts_in
from calanus.comparison.hauls import Rows, as_hauls
from calanus.comparison.stage_groups import grouped
from calanus.comparison.stage_names import label, parse, per
from calanus.errors import CalanusError
from calanus.forcing import columns, dating, selection
from calanus.forcing.dates import UNDATED_YEAR
from calanus.forcing.questions import Inquiry, Question
from calanus.forcing.reading import Station, station_from
from calanus.forcing.samples import UNREADABLE_SHARE
from calanus.forcing.sources import Source, open_source, refuse_idle_options
from calanus.forcing.survey import Survey
from calanus.reading_options import Options
from calanus.tables import Table, each_distinct, listed

OPTIONS = ("station", "where", "date_order")  # those of the station reader that apply to counts
MOST_OF_A_YEAR = 9  # months

_STAGE = r"(life |dev\w* |copepodite )?(stage|stadium|stade)( name| code)?|lifestage"
_COUNT = r".*\b(abund\w*|counts?|density|quantity|conc\w*|number|ind\w*)\b(?! ?(type|unit)).*|n"
_SPECIES = r"species|taxon|taxa|(scientific|taxon|species) name|scientificname"
_OURS = r"finm|\bc?fin\b|\bcf\b|calfin"
_OURS_IN_FULL = r"(c|cal|calanus)?[ ._]*finmarchicus( \(gunn.*)?|c(al)?[ ._]*fin"
_RELATIVES = r"\bc?(gla|hyp|hel|mar|pac)"
_NO_COUNT = r"\b(ln|log\d*|sqrt|biomass|weight|mass|carbon|[mu]gc?|dw|length)\b"


def read_counts(
    source: Source,
    *,
    station: str | None = None,
    where: Mapping[str, Any] | Sequence[str] = (),
    date_order: str | None = None,
) -> xr.DataArray:
    """The stages' shares of each month's animals, in each year of a table of net hauls.

    Parameters
    ----------
    source : path or pandas.DataFrame
        Dated counts, with a column for each stage, or a column of stages and one of counts.
    station, where, date_order
        As in `calanus.forcing.read_forcing`.

    Returns
    -------
    xarray.DataArray
        By ``year``, ``month`` and ``stage``. The coordinate ``day`` is the mean day of each month's
        hauls, and the attribute ``account`` says what was read.

    Examples
    --------
    >>> hauls = pd.DataFrame({"date": ["2020-05-14"], "CI-CIV": 6, "CV": 2, "female": 1, "male": 1})
    >>> read_counts(hauls).sel(year=2020, month=5).to_series().to_dict()
    {'C1+C2+C3+C4': 0.6, 'C5': 0.2, 'C6': 0.2}
    """
    inquiry = Inquiry(Options(station=station, where=where, date_order=date_order))
    return _read(source, inquiry, alone=True)


def read_beside(
    water: Sequence[Source], source: Source, options: Options
) -> tuple[Station, xr.DataArray]:
    """A station's water and its counts. An option needs to have an effect on only one of them."""
    inquiry = Inquiry(Options(**{name: getattr(options, name) for name in OPTIONS}))
    counts = _read(source, inquiry, alone=False)
    return station_from(water, Inquiry(options, used=inquiry.used - {"flags"})), counts


def _read(source: Source, inquiry: Inquiry, alone: bool) -> xr.DataArray:
    tables = open_source(source, inquiry, _holds, _header_score)
    with inquiry.step():
        hauls = _hauls(tables[0], inquiry)
        if alone:
            refuse_idle_options(inquiry, tables)
    try:
        inquiry.settle()
    except Question as question:
        if not re.search(r"--(sheet|date\b(?!-))", str(question)):
            raise
        raise CalanusError(
            f"{question}\nOnly --station, --where and --date-order apply to a file of counts. "
            "Please settle the rest in the file itself."
        ) from None
    return _by_month(hauls).assign_attrs(account="\n".join(inquiry.account))


def _named(header: list[str], pattern: str) -> list[int]:
    return [p for p, name in enumerate(header) if re.fullmatch(pattern, columns.plain(name))]


def _stage_columns(header: list[str]) -> list[int]:
    names = columns.spelt_out(header)  # beside Y and D, an M is no male
    return [p for p, name in enumerate(names) if not name[:1].isdigit() and parse(name)]


def _header_score(row: list[str]) -> int:
    return min(len(_stage_columns(row)), 6) + len(_named(row, _STAGE) + _named(row, _COUNT)[:1])


def _is_wide(header: list[str]) -> bool:
    return len({label(header[place]).stages for place in _stage_columns(header)}) > 1


def _holds(table: Table, _inquiry: Inquiry) -> set[str]:
    return {"counts"} if _is_wide(table.header) or _named(table.header, _STAGE) else set()


def _hauls(table: Table, inquiry: Inquiry) -> pd.DataFrame:
    """A row for each haul, under its date, and a column for each group of stages."""
    header = table.header
    wide = _stage_columns(header) if _is_wide(header) else []
    stage = _named(header, _STAGE) or columns.candidates(header, "variable")
    stage = stage or _named(header, _SPECIES)  # as in "Calanus finmarchicus CV"
    values = columns.candidates(header, "value") or _named(header, _COUNT)
    if not (wide or (stage and values)):
        raise CalanusError(
            f"{table.name} has no stage counts that can be read. Give a column for each stage "
            "(C1 to C6, or CI to CVI), or a column 'stage' and a column 'count'. "
            f"The columns are {listed([name for name in header if name])}."
        )
    survey = Survey(table, inquiry, wide or [*stage, *values])
    selection.apply_conditions(survey)
    selection.choose_station(survey)
    _choose_species(survey, but=[] if wide else stage)
    survey.when = dating.row_dates(survey)
    rows = _from_wide(survey, wide) if wide else _from_long(survey, stage, values)
    return _complete(grouped(as_hauls(rows, survey), survey), survey)


def _choose_species(survey: Survey, but: list[int]) -> None:
    """Keep the rows of *C. finmarchicus*, if a column tells species apart."""
    titled = _named(survey.header, _SPECIES)
    for place in sorted(set(range(len(survey.header))) - {*survey.strata, *but}):
        names = [name for name in survey.values_in(place) if name]
        ours = [name for name in names if re.fullmatch(_OURS_IN_FULL, name.lower())]
        if not (names and (ours or place in titled)):
            continue
        likely = [name for name in names if re.search(_OURS, name.lower())]
        if not ours and len(likely or names) > 1:
            survey.inquiry.ask(
                f"{survey.name} has the species {listed(names)}. Choose one with --where.",
                *("--where", f"{survey.header[place]}={(likely or names)[0]}"),
            )
        chosen = ours or (likely or names)[:1]
        rows = survey.matching(place, chosen)
        if len(chosen) == len(names):  # the name may stand in the first row only
            rows |= survey.missing(place)
        others = f"; {(~rows).sum():,} rows of others dropped" if not rows.all() else ""
        survey.inquiry.say(f"  species: {listed(chosen)}{others}")
        survey.cells = survey.cells[rows]
        if not (ours or likely) and len(names) == 1:
            survey.inquiry.warn(f"The models are set for C. finmarchicus, not {names[0]!r}.")


def _from_wide(survey: Survey, places: list[int]) -> Rows:
    sexed = {place for place in places if label(survey.header[place]).part}
    survey.flagging -= sexed  # C6F is no flag of C6
    survey.flags_of = {p: sorted(set(flags) - sexed) for p, flags in survey.flags_of.items()}
    places = [place for place in places if place not in survey.flagging]
    places = [places[i] for i in _one_series([survey.header[p] for p in places], survey)]
    names = [survey.header[place] for place in places]
    if len({label(name)[:2] for name in names}) < len(names):
        raise CalanusError(
            f"{survey.name} has two columns for one stage, among {listed(names)}. "
            "Keep one of them in the file."
        )
    numbers = pd.DataFrame(dict(zip(names, counts_in(survey, places), strict=True)))
    return Rows(numbers.dropna(how="all"), None, places, _one_unit(names, survey))


def _from_long(survey: Survey, stages: list[int], values: list[int]) -> Rows:
    if len(values := [p for p in values if np.isfinite(survey.numbers(p)).any()] or values) > 1:
        raise CalanusError(
            f"{survey.name}: {listed([survey.header[p] for p in values])} could each hold the "
            "counts. Name the right one 'value'."
        )
    stage = max(stages, key=lambda place: sum(bool(parse(n)) for n in survey.values_in(place)))
    names, sexes = survey.cells[stage].astype(str), _named(survey.header, "sex( name)?")
    for place in sexes:
        sex = each_distinct(
            survey.cells[place], lambda t: [getattr(parse(x), "part", "") for x in t]
        )
        names = (names + " " + sex.astype(object)).str.strip()
    (counted,) = counts_in(survey, values)
    allowed = selection.chosen_among(survey, np.ones(len(names), bool))
    names = names.reset_index(drop=True)[allowed & ~np.isnat(survey.when)]
    distinct = list(names.unique())
    if others := [name for name in distinct if not parse(name)]:
        survey.inquiry.say(f"  passed over, as no stage from C1 to C6: {listed(others)}")
    staged = [name for name in distinct if parse(name)]
    chosen = [staged[i] for i in _one_series(staged, survey)]
    first: dict[Any, str] = {}  # spellings of one stage are one column
    same = {name: first.setdefault(label(name)[:2], name) for name in chosen}
    names = names[names.isin(chosen)].map(same)
    numbers = pd.DataFrame(
        {name: np.where(names == name, counted[names.index], 0) for name in first.values()},
        names.index,
    )
    units = [survey.header[values[0]]]
    for place in survey.places("units")[:1]:
        units = survey.values_in(place, names.index.to_numpy())
        if len(set(units) - {""}) > 1 and place not in survey.strata:
            survey.inquiry.ask(
                f"{survey.name} has counts in the units {listed(units)}. Choose one with --where.",
                *("--where", f"{survey.header[place]}={units[0]}"),
            )
            units = units[:1]
    survey.inquiry.say(f"  counts: {survey.header[values[0]]!r}")
    survey.inquiry.say("  a stage that has no row on a date is counted as 0")
    return Rows(numbers, names, [*stages, *sexes, *values], _one_unit([*units, *chosen], survey))


def _one_unit(names: list[str], survey: Survey) -> str:
    """What the counts are per, if the names say. Refuse those whose shares would mean nothing."""
    if others := [name for name in names if re.search(_NO_COUNT, columns.opened(name))]:
        raise CalanusError(
            f"{survey.name}: {listed(others[:1])} is not a number of animals. Give counts or "
            "abundances, not weights, lengths or logarithms."
        )
    if len(units := {per(name) for name in names} - {""}) > 1:
        raise CalanusError(
            f"{survey.name}: some of {listed(names)} are per m² and some per m³. "
            "Give all stages in the same unit."
        )
    return units.pop() if units else ""


def _one_series(names: list[str], survey: Survey) -> list[int]:
    """The names that belong together, where there are several species or other measures."""
    series: dict[str, list[int]] = defaultdict(list)
    has_females = any(label(name)[1:] == ("female", "") for name in names)
    for index, name in enumerate(names):
        is_metres = name.lower() == "m" and not has_females
        series["m" if is_metres else label(name).rest].append(index)

    def stages(rest: str) -> set[frozenset[int]]:
        return {label(names[index]).stages for index in series.get(rest, ())}

    likely = [rest for rest in series if len(stages(rest)) > 1]
    ours = [rest for rest in series if re.search(_OURS, rest)]
    likely = likely or [rest for rest in ours if len(stages(rest) | stages("")) > 1]
    if not likely:
        raise CalanusError(
            f"{survey.name} needs counts of at least two stages from C1 to C6, named alike. "
            f"It has {listed(names) or 'none'}."
        )
    likely = [rest for rest in likely if rest in ours] or likely
    words = [set(rest.split()) for rest in likely]  # "Cfin" comes before "Cfin biomass"
    likely = [rest for rest in likely if set(rest.split()) == set.intersection(*words)] or likely
    if len(likely) > 1:
        raise CalanusError(
            f"{survey.name} has {len(likely)} sets of stages, which start with "
            f"{listed([names[series[rest][0]] for rest in likely])}. Keep one of them in the file."
        )
    chosen, covered = series[likely[0]], set().union(*stages(likely[0]))
    if likely[0] not in ours and re.search(_RELATIVES, likely[0]):
        survey.inquiry.warn(f"The models are set for C. finmarchicus, not {names[chosen[0]]!r}.")
    if likely[0]:  # a plain "females" may follow the stages of a named species
        chosen = chosen + [i for i in series[""] if not label(names[i]).stages & covered]
    if others := [name for index, name in enumerate(names) if index not in chosen]:
        survey.inquiry.say(f"  passed over, as other species or measures: {listed(others, 12)}")
    return chosen


def _complete(hauls: pd.DataFrame, survey: Survey) -> pd.DataFrame:
    """The hauls in which every group was counted, and in which there are animals."""
    whole = hauls.dropna()
    lacking = (
        f"{survey.name}: {len(hauls) - len(whole):,} of {len(hauls):,} hauls lack a count of some "
        "stage, and cannot be used. An empty cell means that the stage was not counted. Write 0 "
        "where it was counted and none was found."
    )
    if len(whole) < len(hauls) / 2:
        raise CalanusError(lacking)
    if len(whole) < (1 - UNREADABLE_SHARE) * len(hauls):
        survey.inquiry.warn(lacking)
    if not len(kept := whole[whole.sum(axis=1) > 0]):
        raise CalanusError(f"{survey.name} has no haul with any animal in it.")
    dropped = {"lack a stage": len(hauls) - len(whole), "have no animals": len(whole) - len(kept)}
    told = "".join(f"; {count:,} dropped that {why}" for why, count in dropped.items() if count)
    years = pd.DatetimeIndex(kept.index).year
    period = " to ".join(str(year) for year in sorted({years.min(), years.max()}))
    period = "no stated year, and so taken as one year" if years.max() == UNDATED_YEAR else period
    survey.inquiry.say(f"  {len(kept):,} hauls kept, from {period}{told}")
    _warn_of_absent_stages(kept, survey)
    return kept


def _warn_of_absent_stages(hauls: pd.DataFrame, survey: Survey) -> None:
    """A stage that is never found in a well-sampled year was probably not counted."""
    when = pd.DatetimeIndex(hauls.index)
    sampled = pd.Series(when.month).groupby(when.year).nunique() >= MOST_OF_A_YEAR
    for group, totals in hauls.groupby(when.year).sum()[sampled].items():
        if years := [str(year) for year in totals.index[totals == 0]]:
            survey.inquiry.warn(
                f"{survey.name} has no {group} in any haul of {', '.join(years)}. If that stage "
                "was not counted then, remove those years, or that stage, from the file."
            )


def _by_month(hauls: pd.DataFrame) -> xr.DataArray:
    when = pd.DatetimeIndex(hauls.index)
    totals = hauls.groupby([when.year.rename("year"), when.month.rename("month")]).sum()
    shares = totals.div(totals.sum(axis=1), axis=0).to_xarray().reindex(month=range(1, 13))
    days = pd.Series(when.day_of_year - 0.5).groupby(when.month).mean().reindex(range(1, 13))
    counts = shares.to_dataarray("stage").transpose(..., "stage")
    return counts.assign_coords(
        day=("month", np.where(days.isna(), MID_MONTH, days)),
        weight=counts.notnull().any("stage").sum("month"),
    )
