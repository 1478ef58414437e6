"""Rows of counts that share a date: repeats, layers of one water column, or different nets."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from calanus.comparison.stage_names import label
from calanus.forcing import columns, mixtures
from calanus.forcing.survey import Survey
from calanus.tables import listed

MATERIAL = 0.25  # the least difference in mean stage by which two nets count as different

_LIKE_DEPTH = r"dep(th|h)|layer|strat(um|a)|dy[pb]|tiefe|\b(z|top|upper|lower|bottom|from|to)\b"
_RANGE = r"^(\d+(?:\.\d+)?) ?(?:[-–]|to) ?(\d+(?:\.\d+)?) ?m?$"


class Rows(NamedTuple):
    """The rows of a table that hold counts."""

    numbers: pd.DataFrame  # by the row's position in the survey, with a column for each name
    names: pd.Series | None  # in a long table, the name that each row counts
    places: list[int]  # the table's columns that gave these
    per: str  # "m²" or "m³", if the table says


def as_hauls(rows: Rows, survey: Survey) -> pd.DataFrame:
    """The counts under their dates. Layers, and the rows of a long table, are added by date."""
    numbers = rows.numbers[~_repeats(rows, survey)]
    cells = survey.cells.iloc[numbers.index].set_axis(numbers.index)
    date = pd.Series(survey.when[numbers.index], numbers.index, name="date")
    same = [date] if rows.names is None else [date, rows.names[numbers.index]]
    others = sorted(set(range(len(survey.header))) - {*rows.places, *survey.locators})
    splitting = []
    if (shared := pd.concat(same, axis=1).duplicated(keep=False)).any():
        kinds = cells[others][shared].groupby([key[shared] for key in same]).nunique().max()
        splitting = [place for place in others if kinds[place] > 1]
        survey.inquiry.say(
            f"  dates with several samples, which are added: {date[shared].nunique():,}"
        )
    depths = [p for p in splitting if re.search(_LIKE_DEPTH, columns.plain(survey.header[p]))]
    if layered := _are_layers(cells[depths][shared], date[shared]):
        numbers = numbers.mul(_layer_weights(cells[depths], rows.per, survey), axis=0)
    strata = [place for place in splitting if place in survey.strata or place in depths * layered]
    for place in splitting:
        if place not in strata and _differ(numbers, date, cells[strata], cells[place]):
            _ask(survey, place, survey.values_in(place, numbers.index.to_numpy()))
            strata.append(place)  # columns that only repeat this one are not asked about
    if rows.names is None and not layered:
        return numbers.set_axis(date)
    return numbers.groupby(date).sum().mask(numbers.isna().groupby(date).any())


def _repeats(rows: Rows, survey: Survey) -> np.ndarray:
    """The rows that were entered twice."""
    at = rows.numbers.index
    date, found = survey.when[at], survey.cells.iloc[at].duplicated().to_numpy()
    if rows.names is None:  # two hauls do not agree by chance in three different counts
        telling = rows.numbers[rows.numbers > 0].nunique(axis=1) >= 3
        found = found | (rows.numbers.assign(date=date).duplicated() & telling).to_numpy()
    else:  # they may well agree in one stage, but not in all that both have
        again = pd.DataFrame({"date": date, "name": rows.names}).duplicated()
        found = found & ~(again & ~found).groupby(date).transform("any").to_numpy()
    if found.any():
        first = survey.cells.index[at[found.argmax()]]
        survey.inquiry.say(
            f"  repeated rows, which are dropped: {found.sum():,} (first in row {first})"
        )
    return found


def _bounds(depths: pd.DataFrame) -> np.ndarray | None:
    """The top and bottom of each row's layer, from a column such as "0-50" or from two columns."""
    texts = [depths[place].astype(str).str.replace(",", ".") for place in depths]
    pairs = [text.str.extract(_RANGE).astype(float) for text in texts]
    numbers = [pd.to_numeric(text, errors="coerce") for text in texts]
    if len(numbers := [each for each in numbers if each.notna().any()]) == 2:
        pairs.append(pd.concat(numbers, axis=1))
    whole = [np.sort(np.abs(pair.to_numpy())) for pair in pairs if pair.notna().all(axis=None)]
    return whole[0] if whole else None


def _are_layers(depths: pd.DataFrame, date: pd.Series) -> bool:
    """Whether most dates' samples lie below each other, and neither overlap nor share a depth."""
    if (bounds := _bounds(depths)) is not None:
        layers = pd.DataFrame(bounds, date.index, ["top", "bottom"]).assign(date=date)
        layers = layers.drop_duplicates().sort_values(["top", "bottom"])
        above = layers.groupby("date").shift().dropna()
        middle = (above.top + above.bottom) / 2
        return bool((layers.top[above.index] > middle).mean() > 0.5)
    for place in depths:
        metres = pd.to_numeric(depths[place].astype(str), errors="coerce").abs().groupby(date)
        if (metres.max() <= 1.25 * metres.min()).mean() < 0.5:  # words count as layers
            return True
    return False


def _layer_weights(depths: pd.DataFrame, per: str, survey: Survey) -> np.ndarray | float:
    """What turns each layer's count into its part of the whole water column."""
    names = listed([survey.header[place] for place in depths])
    if per == "m³" and (bounds := _bounds(depths)) is not None:
        survey.inquiry.say(f"  layers: {names}; numbers per m³ are multiplied by their thickness")
        return bounds[:, 1] - bounds[:, 0]
    if per == "m²":
        survey.inquiry.say(f"  layers: {names}; their numbers per m² are added")
    else:
        survey.inquiry.warn(
            f"{survey.name}: the layers in {names} were added with equal weight, which is right "
            "only for numbers per m². For numbers per m³, put m-3 in the names of the counts, and "
            "give each layer's top and bottom, as in 0-50."
        )
    return 1.0


def _differ(numbers: pd.DataFrame, date: pd.Series, strata: pd.DataFrame, group: pd.Series) -> bool:
    """Whether the groups of a column catch older or younger animals, date after date."""
    cell = strata.groupby(list(strata), observed=True).ngroup() if strata.shape[1] else 0
    keys = pd.DataFrame({"date": date, "cell": cell, "group": group.cat.codes})
    totals = numbers.groupby([keys[name] for name in keys]).sum()
    stage = [np.mean([*label(name).stages]) for name in numbers]
    mean_stage = (totals @ stage / totals.sum(axis=1)).dropna()
    return mixtures.differ(mean_stage.reset_index(name="value"), MATERIAL)


def _ask(survey: Survey, place: int, values: list[str]) -> None:
    column = survey.spelling(place)
    survey.inquiry.ask(
        f"{survey.name}: the column {survey.header[place]!r} splits the hauls into groups whose "
        f"stages differ on the same dates: {listed(values, 12)}. To keep one group, give --where "
        f"{column + '=' + values[0]!r}, for example. To add them, give --where {column + '=*'!r}.",
        *("--where", f"{column}={values[0]}"),
    )
