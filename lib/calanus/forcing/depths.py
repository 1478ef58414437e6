"""Which column gives the depth of the samples, and not that of the seabed."""

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing import columns, units
from calanus.forcing.survey import Survey
from calanus.tables import each_distinct

_METRES = {"ft": 0.3048, "feet": 0.3048, "cm": 0.01, "km": 1000, "bar": 10, "kpa": 0.1, "pa": 1e-4}


def row_depths(survey: Survey) -> np.ndarray:
    """Each row's depth in metres: −1 if the row gives none, and NaN if the table gives none."""
    wanted, inquiry = survey.options.depth or "", survey.inquiry
    places = survey.filled("depth")
    if wanted == "none" and places and not survey.named(wanted):
        inquiry.used.add("depth")
        places = []
    if not places:
        inquiry.say("  depth: none given, so all samples are taken as surface samples")
        return np.full(len(survey.cells), np.nan)
    if not survey.named(wanted):
        places = _without_seabed(survey, places)
    place = survey.only("depth", places)
    name, depth = survey.header[place], _metres(survey, place)
    if np.isnan(depth).all():
        raise CalanusError(
            f"{survey.name}: {name!r} holds no depths. Name another column with --depth, or give "
            "--depth none."
        )
    if not survey.named(wanted) and _may_be_seabed(survey, place, depth):
        inquiry.ask(
            f"{survey.name}: {name!r} ({np.nanmin(depth):g} to {np.nanmax(depth):g} m) never "
            "changes within a visit, so it may be the depth of the seabed. If the samples are all "
            "from the surface, give --depth none. If it is their depth, name it with --depth.",
            *("--depth", "none"),
        )
        return np.full(len(survey.cells), np.nan)
    inquiry.used.add("surface_depth")
    survey.locators.append(place)
    inquiry.say(f"  depth: {name!r}, {np.nanmin(depth):g} to {np.nanmax(depth):g} m")
    return np.nan_to_num(depth, copy=False, nan=-1)


def _metres(survey: Survey, place: int) -> np.ndarray:
    depth = each_distinct(survey.cells[place], units.depths)
    size = np.abs(depth)
    depth[np.isin(depth, [-99, -999, -9999, 9999]) | ((size > 0) & (size < 1e-20))] = np.nan
    if (depth < 0).sum() > (depth > 0).sum():  # heights, negative downwards
        depth *= -1
    depth *= _METRES.get(survey.unit_word(place), 1)
    depth[(depth <= -2) | (depth > 12_000)] = np.nan
    return np.maximum(depth, 0, out=depth)


def _stations(survey: Survey) -> list[np.ndarray]:
    return [survey.cells[place].array.codes for place in survey.strata]


def _is_steady(survey: Survey, depth: np.ndarray) -> bool:
    """Whether a depth stays nearly the same within a visit to a station, as the seabed's does."""
    visits = pd.Series(depth).groupby([survey.when.view(int), *_stations(survey)])
    return (visits.min() < 0.8 * visits.max() - 1).mean() < 0.1


def _without_seabed(survey: Survey, places: list[int]) -> list[int]:
    """Pass over a column that is steady, and always deeper than a pressure or a rival depth."""
    ranks = columns.ranked(survey.labels, "depth")
    pressures = [p for p in ranks if columns.is_pressure(survey.labels[p]) and p not in places]
    unusual = [
        p
        for p in ranks
        if ranks[p] == 2 and p not in places and "water" in survey.labels[places[0]].lower()
    ]
    rivals = [p for p in places + pressures + unusual if not survey.missing(p).all()]
    if len(rivals) < 2 or ranks[places[0]] == 0:
        return places
    depths = {place: _metres(survey, place) for place in rivals}

    def is_seabed(place: int) -> bool:
        depth = depths[place]
        return any(
            (depth > 1.05 * other + 3).sum() > 0.5 * np.isfinite(depth + other).sum()
            and (depth < 0.9 * other - 3).mean() < 0.05
            for other in depths.values()
        ) and _is_steady(survey, depth)

    for place in (seabeds := list(filter(is_seabed, places))):
        survey.inquiry.say(f"  {survey.header[place]!r} is taken as the depth of the seabed")
    left = [place for place in rivals if place not in seabeds]
    return [p for p in left if p in places] or [p for p in left if p in pressures] or left or places


def _may_be_seabed(survey: Survey, place: int, depth: np.ndarray) -> bool:
    """Whether a doubtful column would drop whole visits or stations as too deep."""
    label, deep = survey.labels[place], depth > survey.options.surface_depth
    if not deep.any() or deep.all() or columns.is_pressure(label) or "sampl" in label.lower():
        return False
    by_station = _stations(survey) and pd.Series(deep).groupby(_stations(survey)).mean().max() > 0.9
    return bool(by_station or "water" in label.lower()) and _is_steady(survey, depth)
