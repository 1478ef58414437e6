"""Read a researcher's stage counts, with the reader of station files."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import MID_MONTH
from calanus.comparison.stage_names import Label, group_name, parse
from calanus.errors import CalanusError
from calanus.forcing import columns, dating, selection
from calanus.forcing.questions import Inquiry, Question
from calanus.forcing.reading import Station, station_from
from calanus.forcing.samples import UNREADABLE_SHARE, Column, Sieve, drop_flagged
from calanus.forcing.sources import Source, open_source, refuse_idle_options
from calanus.forcing.survey import Survey
from calanus.reading_options import Options
from calanus.tables import Table, listed

OPTIONS = ("station", "where", "date_order")  # those of the station reader that apply to counts
NINES = (9999, 99_999, 999_999, 9_999_999)

_STAGE = r"(life |dev\w* |copepodite )?(stage|stadium|stade)( name| code)?|lifestage"
_COUNT = r".*\b(abund\w*|counts?|density|quantity|conc\w*|number|ind\w*)\b(?! ?(type|unit)).*|n"
_SPECIES = r"species|taxon|taxa|(scientific|taxon|species) name|scientificname"
_OURS = r"finm|\bc?fin\b|\bcf\b|calfin"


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


def _holds(table: Table, _inquiry: Inquiry) -> set[str]:
    has = len(_stage_columns(table.header)) > 1 or _named(table.header, _STAGE)
    return {"counts"} if has else set()


def _hauls(table: Table, inquiry: Inquiry) -> pd.DataFrame:
    """A row for each haul, under its date, and a column for each group of stages."""
    header, wide = table.header, _stage_columns(table.header)
    stage = _named(header, _STAGE) or columns.candidates(header, "variable")
    values = columns.candidates(header, "value") or _named(header, _COUNT)
    is_wide = len(wide) > 1
    if not (is_wide or (stage and values)):
        raise CalanusError(
            f"{table.name} has no stage counts that can be read. Give a column for each stage "
            "(C1 to C6, or CI to CVI), or a column 'stage' and a column 'count'. "
            f"The columns are {listed([name for name in header if name])}."
        )
    survey = Survey(table, inquiry, wide if is_wide else [*stage, *values])
    selection.apply_conditions(survey)
    selection.choose_station(survey)
    _choose_species(survey)
    survey.when = dating.row_dates(survey)
    if is_wide:
        wide = [place for place in wide if place not in survey.flagging]
        chosen = _one_series([header[p] for p in wide], survey)
        hauls = pd.DataFrame({header[wide[i]]: _numbers(survey, wide[i]) for i in chosen})
        hauls = hauls.set_axis(survey.when).dropna(how="all")
    else:
        hauls = _from_long(survey, stage[0], values)
    return _complete(_grouped(hauls, survey), survey)


def _choose_species(survey: Survey) -> None:
    for place in set(_named(survey.header, _SPECIES)) - set(survey.strata):
        names = survey.values_in(place)
        if len(names) < 2:
            continue
        if len(ours := [name for name in names if re.search(_OURS, name.lower())]) != 1:
            survey.inquiry.ask(
                f"{survey.name} has the species {listed(names)}. Choose one with --where.",
                *("--where", f"{survey.header[place]}={names[0]}"),
            )
        chosen = (ours or names)[0]
        survey.cells = survey.cells[survey.matching(place, [chosen])]
        survey.inquiry.say(f"  species: {chosen!r}; {len(names) - 1} others dropped")


def _numbers(survey: Survey, place: int) -> np.ndarray:
    """A column's counts, and NaN where there is none that can be used."""
    name, values = survey.header[place], survey.numbers(place)
    sieve = Sieve(survey, Column(name, place, np.ones(len(values), bool)))
    if survey.cells[place].str.fullmatch(r"[1-9]\d{0,2}(,\d{3})+").any():
        texts = survey.cells[place].astype(str)
        if texts.str.fullmatch(r"\d{1,3}(,\d{3})*(\.\d+)?|[^,]*").all():  # no decimal commas
            values = pd.to_numeric(texts.str.replace(",", ""), errors="coerce").to_numpy()
            survey.inquiry.say(f"  {name!r}: a comma is taken to separate thousands")
    sieve.drop(np.isnan(values), "not numbers", UNREADABLE_SHARE, "Correct them.")
    nines = np.isin(values, NINES)  # one of them may be a true count
    sieve.drop((values <= -9) | (values > 1e15) | (nines & (nines.sum() > 2)), "fill values")
    sieve.drop(values < 0, "negative", UNREADABLE_SHARE, "Give counts, not their logarithms.")
    drop_flagged(sieve)
    advice = "Correct the dates, or give --date-order."
    sieve.drop(np.isnat(survey.when), "without a readable date", UNREADABLE_SHARE, advice)
    if sieve.tally:
        survey.inquiry.say(f"  {name!r}: dropped {', '.join(sieve.tally)}")
    return np.where(sieve.kept, values, np.nan)


def _from_long(survey: Survey, stage: int, values: list[int]) -> pd.DataFrame:
    if len(values := [p for p in values if np.isfinite(survey.numbers(p)).any()] or values) > 1:
        raise CalanusError(
            f"{survey.name}: {listed([survey.header[p] for p in values])} could each hold the "
            "counts. Name the right one 'value'."
        )
    names = survey.cells[stage].astype(str)
    for place in _named(survey.header, "sex")[:1]:
        sex = survey.cells[place].astype(str).str.extract("(?i)^([fm])")[0]
        names = (names + " " + sex.fillna("")).str.strip()
    rows = pd.DataFrame({"date": survey.when, "name": names, "n": _numbers(survey, values[0])})
    rows = rows[selection.chosen_among(survey, np.ones(len(rows), bool))]
    distinct = list(rows.name.unique())
    if others := [name for name in distinct if not parse(name)]:
        survey.inquiry.say(f"  passed over, as no stage from C1 to C6: {listed(others)}")
    staged = [name for name in distinct if parse(name)]
    rows = rows[rows.name.isin([staged[i] for i in _one_series(staged, survey)])]
    hauls = rows.groupby(["date", "name"]).n.agg(lambda n: n.sum(skipna=False))
    # Spellings of one stage are one column, and a stage without a row on a date was not found.
    first: dict[Any, str] = {}
    same = {name: first.setdefault(_label(name)[:2], name) for name in hauls.index.unique("name")}
    hauls = (
        hauls.rename(same, level="name").groupby(level=[0, 1]).agg(lambda n: n.sum(skipna=False))
    )
    survey.inquiry.say("  a stage that has no row on a date is counted as 0")
    return hauls.unstack(fill_value=0)


def _label(name: str) -> Label:
    label = parse(name)
    assert label
    return label


def _one_series(names: list[str], survey: Survey) -> list[int]:
    """The names that belong together, where there are several species or other measures."""
    series: dict[str, list[int]] = defaultdict(list)
    for index, name in enumerate(names):
        series[_label(name).rest].append(index)

    def stages(rest: str) -> set[frozenset[int]]:
        return {_label(names[index]).stages for index in series[rest]}

    if not (likely := [rest for rest in series if len(stages(rest)) > 1]):
        raise CalanusError(
            f"{survey.name} needs counts of at least two stages from C1 to C6, named alike. "
            f"It has {listed(names) or 'none'}."
        )
    likely = [rest for rest in likely if re.search(_OURS, rest)] or likely
    words = [set(rest.split()) for rest in likely]  # "Cfin" comes before "Cfin biomass"
    likely = [rest for rest in likely if set(rest.split()) == set.intersection(*words)] or likely
    if len(likely) > 1:
        raise CalanusError(
            f"{survey.name} has {len(likely)} sets of stages, which start with "
            f"{listed([names[series[rest][0]] for rest in likely])}. Keep one of them in the file."
        )
    chosen, covered = series[likely[0]], set().union(*stages(likely[0]))
    if likely[0]:  # a plain "females" may follow the stages of a named species
        chosen = chosen + [i for i in series[""] if not _label(names[i]).stages & covered]
    if others := [name for index, name in enumerate(names) if index not in chosen]:
        survey.inquiry.say(f"  passed over, as other species or measures: {listed(others, 12)}")
    if len({_label(names[i])[:2] for i in chosen}) < len(chosen) and set(names) <= set(
        survey.header
    ):
        raise CalanusError(
            f"{survey.name} has two columns for one stage, among "
            f"{listed([names[i] for i in chosen])}. Keep one of them in the file."
        )
    return chosen


def _grouped(hauls: pd.DataFrame, survey: Survey) -> pd.DataFrame:
    """One column for each group of stages, so that no animal is counted twice."""
    names: dict[frozenset[int], list[str]] = defaultdict(list)
    for name in hauls.dropna(axis="columns", how="all"):
        names[_label(str(name)).stages].append(str(name))
    groups: dict[frozenset[int], pd.Series] = {}
    for stages in sorted(names, key=len):
        names[stages] = _without_parts_of_a_total(hauls, names[stages])
        total = hauls[names[stages]].sum(axis=1, skipna=False)
        inside = [group for group in groups if group & stages]
        if any(not group < stages for group in inside):
            raise CalanusError(
                f"{survey.name}: {listed(names[stages])} overlaps another group of stages. "
                "Keep only groups that share no stage."
            )
        if set().union(*inside) == stages:
            summed = pd.DataFrame([groups[group].to_numpy() for group in inside]).sum(skipna=False)
            in_parts = pd.Series(summed.to_numpy(), total.index)
            if not ((total > 0) & ~(in_parts > 0)).any():
                continue  # only a total of finer counts
            total = total.where(total > 0, in_parts.to_numpy())  # pooled in some of the hauls
        groups = {group: groups[group] for group in groups if group not in inside} | {stages: total}
    for stages in (order := sorted(groups, key=min)):
        survey.inquiry.say(f"  {group_name(stages)}: {' + '.join(map(repr, names[stages]))}")
    if lacking := frozenset(range(1, 7)).difference(*groups):
        survey.inquiry.say(f"  not counted, and so left out of the shares: {group_name(lacking)}")
    if len(groups) < 2:
        raise CalanusError(f"{survey.name} needs counts of at least two separate groups of stages.")
    return pd.DataFrame({group_name(s): groups[s].to_numpy() for s in order}, hauls.index)


def _without_parts_of_a_total(hauls: pd.DataFrame, names: list[str]) -> list[str]:
    """Beside the sexes, a stage without a sex may be their total or the animals left unsexed."""
    sexed = [name for name in names if _label(name).part in ("female", "male")]
    if not (sexed and (unsexed := [name for name in names if not _label(name).part])):
        return names
    whole, parts = hauls[unsexed[0]], hauls[sexed].sum(axis=1)
    return unsexed if (whole.fillna(np.inf) + 1 >= 0.99 * parts).all() and whole.any() else names


def _complete(hauls: pd.DataFrame, survey: Survey) -> pd.DataFrame:
    """The hauls in which every group was counted, and in which there are animals."""
    whole = hauls.dropna()
    if len(whole) < len(hauls) / 2:
        raise CalanusError(
            f"{survey.name}: {len(hauls) - len(whole):,} of {len(hauls):,} hauls lack a count of "
            "some stage. An empty cell means that the stage was not counted. Write 0 where it was "
            "counted and none was found."
        )
    if not len(kept := whole[whole.sum(axis=1) > 0]):
        raise CalanusError(f"{survey.name} has no haul with any animal in it.")
    dropped = {"lack a stage": len(hauls) - len(whole), "have no animals": len(whole) - len(kept)}
    told = "".join(f"; {count:,} dropped that {why}" for why, count in dropped.items() if count)
    survey.inquiry.say(f"  {len(kept):,} hauls kept{told}")
    return kept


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
